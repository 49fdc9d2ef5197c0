//! The kinds of change that make a near miss.
//!
//! None reads the schema. Each asks whether the whole item is refused with its change, and finds an edge by halving
//! the distance between a value that is accepted and one that is not. So `0..150` gives 151.

use std::collections::BTreeMap;

use cddl_runtime::Value;
use cddl_runtime::rt::{INT_MAX, INT_MIN};

/// Strings and arrays are lengthened by no more than this.
const MOST_ADDED: i128 = 1 << 12;
/// Only so many elements or members are tried for removal.
const MOST_REMOVALS: usize = 32;

/// One part of a valid instance, to be changed.
pub(super) struct ChangeTrial<'t> {
    pub part: &'t Value,
    /// Whether the instance is refused with this in the place of the part.
    pub is_refused: &'t dyn Fn(&Value) -> bool,
    /// Says which of several ways is tried first.
    pub turn: usize,
}

/// The new part, and what was done.
type Changed = Option<(Value, String)>;

pub(super) struct Change {
    pub applies_to: fn(&Value) -> bool,
    pub make: fn(&ChangeTrial<'_>) -> Changed,
}

pub(super) const CHANGES: &[Change] = &[
    Change { applies_to: |_| true, make: other_type },
    Change { applies_to: |part| part.as_int().is_some(), make: |trial| int_beyond(trial, INT_MAX) },
    Change { applies_to: |part| part.as_int().is_some(), make: |trial| int_beyond(trial, INT_MIN) },
    Change { applies_to: |part| matches!(part, Value::Float(_)), make: other_float },
    Change { applies_to: |part| length(part).is_some(), make: |trial| other_length(trial, true) },
    Change { applies_to: |part| length(part) > Some(0), make: |trial| other_length(trial, false) },
    Change { applies_to: |part| matches!(part, Value::Text(_) | Value::Bytes(_)), make: other_content },
    Change { applies_to: |part| matches!(part, Value::Map(_)), make: member_removed },
    Change { applies_to: |part| matches!(part, Value::Map(_)), make: member_added },
    Change { applies_to: |part| matches!(part, Value::Tag(..)), make: other_tag },
];

impl ChangeTrial<'_> {
    /// One of the candidates that is refused, with the words for putting it in the place of the part.
    fn replacement(&self, mut candidates: Vec<Value>) -> Changed {
        let first = self.turn.checked_rem(candidates.len())?;
        candidates.rotate_left(first);
        let found = candidates.into_iter().find(self.is_refused)?;
        let what = format!("changed {} to {}", brief(self.part), brief(&found));
        Some((found, what))
    }

    /// A number on the way from `valid` to `limit` for which `make` is refused, and the one before it is not.
    fn edge(&self, mut valid: i128, limit: i128, make: impl Fn(i128) -> Value) -> Option<i128> {
        // A constant or an excluded value shows at the first step, and a bound shows at the limit.
        let next = valid + (limit - valid).signum();
        let mut refused = [next, limit].into_iter().find(|&n| (self.is_refused)(&make(n)))?;
        while (refused - valid).abs() > 1 {
            let middle = refused.midpoint(valid);
            *if (self.is_refused)(&make(middle)) { &mut refused } else { &mut valid } = middle;
        }
        Some(refused)
    }
}

/// A value in diagnostic notation, cut short.
pub(super) fn brief(value: &Value) -> String {
    const LONGEST: usize = 32;
    let text = value.to_string();
    text.char_indices().nth(LONGEST).map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

fn other_type(trial: &ChangeTrial<'_>) -> Changed {
    let array = Value::Array(Vec::new());
    let map = Value::Map(BTreeMap::new());
    let tag = Value::Tag(1000, Box::new(0.into()));
    let others = [0.into(), "a".into(), b"a".into(), 0.5.into(), true.into(), Value::Null, array, map, tag];
    let is_other = |other: &Value| std::mem::discriminant(other) != std::mem::discriminant(trial.part);
    let opposite = if let Value::Bool(flag) = trial.part { Some(Value::Bool(!flag)) } else { None };
    trial.replacement(others.into_iter().filter(is_other).chain(opposite).collect())
}

fn int_beyond(trial: &ChangeTrial<'_>, limit: i128) -> Changed {
    trial.replacement(vec![trial.edge(trial.part.as_int()?, limit, Value::Int)?.into()])
}

fn other_float(trial: &ChangeTrial<'_>) -> Changed {
    let &Value::Float(x) = trial.part else { return None };
    // The finite floats are in the same order as these numbers.
    let rank = |x: f64| i128::from(x.abs().to_bits()) * if x < 0.0 { -1 } else { 1 };
    let float = |rank: i128| Value::Float(f64::from_bits(rank.unsigned_abs() as u64).copysign(rank as f64));
    let edges = [f64::MAX, f64::MIN].into_iter().filter_map(|limit| trial.edge(rank(x), rank(limit), float));
    trial.replacement(edges.map(float).collect())
}

/// In elements, bytes or characters.
fn length(part: &Value) -> Option<usize> {
    let elements = if let Value::Array(items) = part { Some(items.len()) } else { None };
    elements.or(part.as_bytes().map(<[u8]>::len)).or(part.as_text().map(|text| text.chars().count()))
}

fn other_length(trial: &ChangeTrial<'_>, grows: bool) -> Changed {
    /// Cuts off the end, or repeats the last unit.
    fn resized<T: Clone>(mut units: Vec<T>, length: i128, filler: T) -> Vec<T> {
        units.resize(length as usize, units.last().cloned().unwrap_or(filler));
        units
    }
    let with_length = |length: i128| match trial.part {
        Value::Array(items) => Value::Array(resized(items.clone(), length, 0.into())),
        Value::Text(text) => String::from_iter(resized(text.chars().collect(), length, 'a')).into(),
        other => resized(other.as_bytes().unwrap_or_default().into(), length, 0).into(),
    };
    let (unit, most_added) = match trial.part {
        // Each element is copied, and may be large.
        Value::Array(_) => ("elements", MOST_ADDED / 16),
        Value::Text(_) => ("characters", MOST_ADDED),
        _ => ("bytes", MOST_ADDED),
    };
    let old = length(trial.part)? as i128;
    let new = trial.edge(old, if grows { old + most_added } else { 0 }, with_length)?;
    Some((with_length(new), format!("changed the number of {unit} from {old} to {new}")))
}

/// A string of the same length with one unit changed.
fn other_content(trial: &ChangeTrial<'_>) -> Changed {
    let at = trial.turn.checked_rem(length(trial.part)?)?;
    let changed = |unit: u8| match trial.part {
        Value::Text(text) => {
            let characters = text.chars().enumerate().map(|(index, old)| if index == at { unit.into() } else { old });
            String::from_iter(characters).into()
        }
        other => {
            let mut bytes = other.as_bytes().unwrap_or_default().to_vec();
            bytes[at] ^= unit << 1 | 1;
            bytes.into()
        }
    };
    let (found, what) = trial.replacement(b"x0Z! ".map(changed).into())?;
    // The change may be in the part that is not shown.
    Some((found, if what.contains('…') { format!("changed position {at} of the string") } else { what }))
}

fn member_removed(trial: &ChangeTrial<'_>) -> Changed {
    let Value::Map(members) = trial.part else { return None };
    let keys = members.keys().cycle().skip(trial.turn.checked_rem(members.len())?);
    keys.take(members.len().min(MOST_REMOVALS)).find_map(|key| {
        let mut rest = members.clone();
        rest.remove(key);
        Some(Value::Map(rest)).filter(trial.is_refused).map(|map| (map, format!("removed the member {}", brief(key))))
    })
}

fn member_added(trial: &ChangeTrial<'_>) -> Changed {
    let Value::Map(members) = trial.part else { return None };
    let mut keys = [Value::from("unknown"), 99.into(), b"?".into()];
    // A key that is like the others is the nearer miss.
    if members.keys().any(|key| key.as_int().is_some()) {
        keys.swap(0, 1);
    }
    keys.iter().filter(|key| !members.contains_key(key)).find_map(|key| {
        let mut more = members.clone();
        more.insert(key.clone(), members.values().next().cloned().unwrap_or_default());
        Some(Value::Map(more)).filter(trial.is_refused).map(|map| (map, format!("added the member {}", brief(key))))
    })
}

fn other_tag(trial: &ChangeTrial<'_>) -> Changed {
    let Value::Tag(number, content) = trial.part else { return None };
    let tagged = |number: i128| Value::Tag(number as u64, content.clone());
    let renumbered = || {
        let other = trial.edge((*number).into(), INT_MAX, tagged)?;
        Some((tagged(other), format!("changed the tag {number} to {other}")))
    };
    let removed =
        || Some(Value::clone(content)).filter(trial.is_refused).zip(Some(format!("removed the tag {number}")));
    if trial.turn.is_multiple_of(2) { renumbered().or_else(removed) } else { removed().or_else(renumbered) }
}
