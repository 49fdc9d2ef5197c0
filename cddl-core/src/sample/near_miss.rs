//! Items that are one change away from a valid instance, and that the matcher refuses.

use std::collections::HashMap;

use cddl_runtime::rt::{self, Format};
use cddl_runtime::{Decode, Encode, Error, Limits, Value};

use super::changes::{CHANGES, ChangeTrial};
use super::{SampleError, Sampler, Subject};
use crate::matcher::Matcher;
use crate::matcher::rule::Rule;

/// How many valid instances are tried, and how many places in each for one kind of change.
const INSTANCES: usize = 40;
const PLACES: usize = 24;
/// Each trial checks the whole item, so a large one gets fewer places: as many as it fits into so many bytes.
const BYTES_FOR_PLACES: usize = 2048;

/// How often each of the [`CHANGES`] was tried, by its position.
pub(super) type Tally = HashMap<usize, usize>;

/// An item that does not match its rule. For `cddl generate --invalid`.
#[doc(hidden)]
pub struct NearMiss {
    pub item: Value,
    /// What was done to a valid instance.
    pub change: String,
    /// Why the matcher refuses the item.
    pub error: Error,
}

/// One segment from an item to an item inside it.
#[derive(Clone)]
enum PathSegment {
    Element(usize),
    Member(Value),
    Tagged,
    /// To the item that a byte string encodes.
    Embedded,
}

impl Sampler<'_> {
    /// The next near miss. It is made from the minimal instance if `is_minimal`.
    #[doc(hidden)]
    pub fn near_miss(&mut self, is_minimal: bool) -> Result<NearMiss, SampleError> {
        for tries in 0..if is_minimal { 1 } else { INSTANCES } {
            let valid = if is_minimal { self.minimal() } else { self.sample() }?;
            let mut places = Vec::new();
            find_places(&valid, &mut Vec::new(), &mut places);
            // The kinds of change take turns, so that a few items break many different things.
            let mut kinds: Vec<_> = (0..CHANGES.len()).collect();
            self.series.shuffle(&mut kinds);
            kinds.sort_by_key(|kind| self.changes_tried.get(kind).copied());
            self.series.shuffle(&mut places);
            let most_places = (BYTES_FOR_PLACES / valid.encoded_len().unwrap_or(1)).clamp(2, PLACES);
            let most_places = if is_minimal || tries > 0 { PLACES } else { most_places };
            for kind in kinds {
                *self.changes_tried.entry(kind).or_default() += 1;
                let fitting = places.iter().filter(|(_, part)| (CHANGES[kind].applies_to)(part));
                if let Some(miss) =
                    fitting.take(most_places).find_map(|(path, part)| self.subject.miss(&valid, path, part, kind))
                {
                    return Ok(miss);
                }
            }
        }
        Err(SampleError { is_for_miss: true, ..self.subject.error() })
    }
}

impl Subject<'_> {
    /// Changes the `part` at `path` so that the whole is refused.
    fn miss(&self, valid: &Value, path: &[PathSegment], part: &Value, kind: usize) -> Option<NearMiss> {
        let is_refused = |part: &Value| {
            let encoded = replaced(valid, path, part).and_then(|item| self.encoded(&item));
            let body = self.model[self.rule].body;
            encoded.is_some_and(|encoded| !Matcher::accepts(self.model, body, &encoded, self.format()))
        };
        let (changed, what) = (CHANGES[kind].make)(&ChangeTrial { part, is_refused: &is_refused, turn: turn(valid) })?;
        let item = replaced(valid, path, &changed)?;
        let error = self.refusal(&item)?.at(None);
        let place = describe(path);
        Some(NearMiss { item, change: if place.is_empty() { what } else { format!("{what} at {place}") }, error })
    }

    fn format(&self) -> Format {
        if self.is_json { Format::Json } else { Format::Cbor }
    }

    /// A near miss is well formed, and its format can hold it.
    fn encoded(&self, item: &Value) -> Option<Vec<u8>> {
        item.to_cbor().ok().filter(|_| !self.is_json || item.to_json().is_ok())
    }

    /// The error that `cddl validate` gives for the item.
    fn refusal(&self, item: &Value) -> Option<Error> {
        let rule = Rule { model: self.model, id: self.rule, limits: Limits::new() };
        if self.is_json { rule.check_json(&item.to_json().ok()?) } else { rule.check_cbor(&item.to_cbor().ok()?) }.err()
    }
}

/// A number that differs from one instance to the next.
fn turn(valid: &Value) -> usize {
    rt::unchecked_cbor::<Value>(valid).iter().map(|&byte| usize::from(byte)).fold(0, usize::wrapping_add)
}

/// Lists an item and all that is inside it, each with the way to it.
fn find_places(item: &Value, path: &mut Vec<PathSegment>, places: &mut Vec<(Vec<PathSegment>, Value)>) {
    places.push((path.clone(), item.clone()));
    let mut enter = |segment: PathSegment, inner: &Value| {
        path.push(segment);
        find_places(inner, path, places);
        path.pop();
    };
    if let Value::Array(items) = item {
        for (index, inner) in items.iter().enumerate() {
            enter(PathSegment::Element(index), inner);
        }
    } else if let Value::Map(members) = item {
        for (key, inner) in members {
            enter(PathSegment::Member(key.clone()), inner);
        }
    } else if let Value::Tag(_, inner) = item {
        enter(PathSegment::Tagged, inner);
    } else if let Some(inner) = embedded(item) {
        enter(PathSegment::Embedded, &inner);
    }
}

/// The array or the map that a byte string encodes. Any few bytes may happen to be a scalar.
fn embedded(item: &Value) -> Option<Value> {
    Value::from_cbor(item.as_bytes()?).ok().filter(|inner| inner.as_scalar().is_none())
}

/// `item` with `part` at the end of `path`.
fn replaced(item: &Value, path: &[PathSegment], part: &Value) -> Option<Value> {
    let Some((segment, rest)) = path.split_first() else { return Some(part.clone()) };
    let mut item = item.clone();
    let inner = match (segment, &mut item) {
        (PathSegment::Element(index), Value::Array(items)) => items.get_mut(*index)?,
        (PathSegment::Member(key), Value::Map(members)) => members.get_mut(key)?,
        (PathSegment::Tagged, Value::Tag(_, inner)) => inner,
        (PathSegment::Embedded, string) => {
            return replaced(&embedded(string)?, rest, part)?.to_cbor().ok().map(Value::from);
        }
        (PathSegment::Element(_) | PathSegment::Member(_) | PathSegment::Tagged, _) => return None,
    };
    *inner = replaced(inner, rest, part)?;
    Some(item)
}

/// The path as errors spell one, such as `readings[3].celsius`.
fn describe(path: &[PathSegment]) -> String {
    let is_word = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    let segments = path.iter().map(|segment| match segment {
        PathSegment::Element(index) => format!("[{index}]"),
        PathSegment::Member(Value::Text(name)) if is_word(name) => format!(".{name}"),
        PathSegment::Member(key) => format!("[{}]", super::changes::brief(key)),
        PathSegment::Tagged | PathSegment::Embedded => String::new(),
    });
    segments.collect::<String>().trim_start_matches('.').into()
}
