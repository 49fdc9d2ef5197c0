//! The items that a schema spells differently in the other format.
//!
//! JSON has one kind of number (RFC 8610 Appendix E), so `{"level": 20, "count": 1e3}` matches
//! `{level: float, count: uint}`. In CBOR it has to be `{"level": 20.0, "count": 1000}`. The matcher notes which type
//! took each number, and the number is then written as the kind that this type takes in CBOR.

use std::collections::HashSet;

use cddl_runtime::rt::{self, Format, Width};
use cddl_runtime::{Error, Value};

use crate::matcher::Matcher;
use crate::matcher::recorder::{Interest, Notes};
use crate::matcher::rule::Rule;
use crate::model::{Constant, Control, Kind, Model, NodeId};
use crate::options::Edition;
use crate::tools::notation::head::{ARRAY, MAP, TAG};
use crate::tools::notation::wire::{Document, Encoded};

pub(super) struct Spellings<'s> {
    rule: Rule<'s>,
    from: Format,
    notes: Notes,
}

impl<'s> Spellings<'s> {
    /// Matches the document, which is in the format `from`, against the rule if there is one.
    pub fn find(rule: Option<Rule<'s>>, document: &Document<'_>, from: Format) -> Result<Option<Self>, Error> {
        // Only edition 2 has constants with a spelling for each format, and nothing else changes on the way to JSON.
        let can_differ = |rule: &Rule<'_>| from == Format::Json || rule.model.edition != Edition::First;
        let Some(rule) = rule.filter(can_differ) else { return Ok(None) };
        let in_type = if from == Format::Json { matters_for_cbor } else { matters_for_json };
        let record = |id, position| {
            let bytes = document.item_at(position, 0).encoding();
            Matcher::record(rule.model, id, bytes, from, rule.limits, Interest { in_labels: false, in_type })
        };
        let other_sides = |notes: &Notes, start: usize| -> Vec<_> {
            notes.types().filter_map(|(position, id)| Some((other_side(rule.model, id)?, start + position))).collect()
        };
        let mut notes = record(rule.model[rule.id].body, 0)?;
        // The matcher passes over the other side of an `.and` if it remembers the outcome, so that is matched here.
        let mut pending = other_sides(&notes, 0);
        let mut done = HashSet::new();
        while let Some((other, start)) = pending.pop() {
            if done.insert((other, start)) {
                let inner = record(other, start)?;
                pending.extend(other_sides(&inner, start));
                notes.add_types(start, &inner);
            }
        }
        notes.sort();
        Ok(Some(Self { rule, from, notes }))
    }

    /// What to write for an item, and how wide if that is a float. `None` leaves the item as it is.
    pub fn of(&self, item: Encoded<'_>) -> Option<(Value, Width)> {
        let model = self.rule.model;
        let types = self.notes.types_at(item.position);
        let is_scalar = !matches!(item.head.major, ARRAY | MAP | TAG);
        for id in types.clone() {
            if let Kind::ByFormat(constant) = model.peeled(id) {
                let other = if self.from == Format::Json { &constant.value } else { constant.json() };
                return Some((other.clone(), Width::Shortest));
            }
            // Inside an array or a map, `.eq` tells an integer from a float.
            if let Some(constant) = equal_to(model, id).iter().find(|each| !is_scalar && self.is_equal(item, each)) {
                return Some((constant.value.clone(), Width::Shortest));
            }
        }
        if !is_scalar || self.from != Format::Json || types.clone().next().is_none() {
            return None;
        }
        let written = item.scalar();
        let is_in_range = |n| types.clone().all(|id| model.ints(id).is_some_and(|ints| ints.contains(n)));
        if written.as_int().is_some_and(is_in_range) {
            return None;
        }
        let mut candidates = equal_numbers(&written).into_iter().flatten();
        candidates.find_map(|number| self.width_if_taken(&number, types.clone()).map(|width| (number, width)))
    }

    fn is_equal(&self, item: Encoded<'_>, constant: &Constant) -> bool {
        let bytes = item.encoding();
        rt::matches_all(bytes, self.from, |decoder| {
            rt::equality(decoder, constant.atom(), true).map(|()| decoder.seek(bytes.len()))
        })
    }

    /// Whether all the types take a number in CBOR. If so, generated code would write it in this width.
    fn width_if_taken(&self, number: &Value, types: impl Iterator<Item = NodeId>) -> Option<Width> {
        let model = self.rule.model;
        let bytes = rt::unchecked_cbor::<Value>(number);
        let mut width = Width::Shortest;
        for id in types {
            Matcher::accepts(model, id, &bytes, Format::Cbor).then_some(())?;
            if let Value::Float(_) = number {
                let interest = Interest { in_labels: false, in_type: |model, id, _| fixed_width(model, id).is_some() };
                let notes = Matcher::record(model, id, &bytes, Format::Cbor, self.rule.limits, interest).ok()?;
                width = notes.types_at(0).find_map(|id| fixed_width(model, id)).unwrap_or(width);
            }
        }
        Some(width)
    }
}

/// The CBOR numbers that a JSON number can stand for, starting with the kind that it was written as.
fn equal_numbers(written: &Value) -> [Option<Value>; 3] {
    let (other_kind, x) = match *written {
        Value::Int(n) => (Some(Value::Float(n as f64)), n as f64),
        Value::Float(x) => ((x.fract() == 0.0 && x.abs() < u64::MAX as f64).then_some(Value::Int(x as i128)), x),
        _ => return [None, None, None],
    };
    [Some(written.clone()), other_kind, (x == 0.0).then_some(Value::Float(-x))]
}

fn fixed_width(model: &Model, id: NodeId) -> Option<Width> {
    // The prelude's choices of widths, such as `float`, mean the shortest.
    let is_in_prelude_choice = model[id].owner.is_some_and(|rule| model[rule].is_prelude);
    let Kind::Float(bits) = model.peeled(id) else { return None };
    [(32, Width::Single), (64, Width::Double)]
        .into_iter()
        .find(|(own, _)| own == bits && !is_in_prelude_choice)
        .map(|(_, width)| width)
}

fn other_side(model: &Model, id: NodeId) -> Option<NodeId> {
    if let Kind::Control { control: Control::And { other, .. }, .. } = model.peeled(id) { Some(*other) } else { None }
}

/// The values of the type's `.eq`, if it has one.
fn equal_to(model: &Model, id: NodeId) -> &[Constant] {
    let Kind::Control { control, .. } = model.peeled(id) else { return &[] };
    if let Control::EqualAny { wanted: true, values, .. } = control {
        return values;
    }
    let Control::Equal(true, value) = control else { return &[] };
    model.constant(*value).map_or(&[], std::slice::from_ref)
}

fn matters_for_json(model: &Model, id: NodeId, _outer: Option<NodeId>) -> bool {
    matches!(model.peeled(id), Kind::ByFormat(_)) || other_side(model, id).is_some()
}

/// Of the types that took a number, the outermost says what CBOR can have in its place.
fn matters_for_cbor(model: &Model, id: NodeId, outer: Option<NodeId>) -> bool {
    let is_outermost_for_number = outer.is_none() && model.first_set(id).has_numbers();
    is_outermost_for_number || !equal_to(model, id).is_empty() || matters_for_json(model, id, outer)
}
