//! Finds the tables in which two keys that differ in Rust can be one key on the wire. Such keys are *twins*.
//!
//! In `{* key => any}` with `key = small / large`, `small = 0..9` and `large = 5..20`, the variants `Small(7)` and
//! `Large(7)` are different keys of a Rust map. Both are written as `7`, which would give a map with a key twice.

use std::collections::BTreeSet;

use super::arrays;
use crate::model::{Alternative, Control, FirstSet, KeyClass, Kind, Model, NodeId, all_reached, kinds};

/// Whether an entry with this key, which takes up to `most_members`, may write twins.
pub(super) fn may_have_twins(model: &Model, key: NodeId, most_members: u64) -> bool {
    (most_members > 1 && !is_one_to_one(model, key)) || has_json_spellings(model, key)
}

/// Whether a wildcard's key has a constant that JSON spells in its own way. Generated code compares keys as CBOR spells
/// them, so it would not see that two of them are equal in JSON.
fn has_json_spellings(model: &Model, key: NodeId) -> bool {
    let next = |node: NodeId| match model[node].kind {
        Kind::ByFormat(_) => None,
        Kind::Array(_) | Kind::Map(_) | Kind::Tag { .. } => Some(Vec::new()),
        kinds!(reference | group)
        | Kind::Any
        | Kind::Const(_)
        | Kind::Int(..)
        | Kind::Float(_)
        | Kind::FloatRange { .. }
        | Kind::Bytes
        | Kind::Text
        | Kind::Simple(..)
        | Kind::Major { .. }
        | Kind::Choice { .. }
        | Kind::Control { .. } => Some(model.children(node)),
    };
    matches!(model.key_class(key), KeyClass::Wildcard) && !all_reached(key, next)
}

/// Whether different Rust values of a type are always different items, as the keys of a map must be.
fn is_one_to_one(model: &Model, key: NodeId) -> bool {
    all_reached(key, |node| {
        let keeps_values_apart = match &model[node].kind {
            // The runtime has its own types for these, whose values are equal if their items are.
            Kind::Rule(rule) if model[*rule].is_prelude => return Some(Vec::new()),
            Kind::Control { control: Control::Cbor(_) | Control::CborSeq(_), .. } => return Some(Vec::new()),
            // The Rust type is that of the target, except that `.and` may take it from either side.
            Kind::Control { target, control } if !matches!(control, Control::And { .. }) => return Some(vec![*target]),
            Kind::Choice { alternatives, .. } => share_no_item(model, alternatives),
            Kind::Array(group) => arrays::has_one_reading(model, *group),
            Kind::Map(group) => has_one_entry_for_each_key(model, *group),
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Control { .. } => true,
        };
        keeps_values_apart.then(|| model.children(node))
    })
}

/// Whether alternatives differ in their heads or, if they are arrays, in their first elements.
fn share_no_item(model: &Model, alternatives: &[Alternative]) -> bool {
    let head_unless_array = |each: &Alternative| FirstSet { arrays: false, ..model.first_set(each.node).clone() };
    let heads: Vec<_> = alternatives.iter().map(head_unless_array).collect();
    are_disjoint(&heads) && are_disjoint(alternatives.iter().map(|each| model.first_element(each.node)))
}

/// Whether a map is one table, or has only entries with different literal keys.
fn has_one_entry_for_each_key(model: &Model, group: NodeId) -> bool {
    let entries = model.members_of(group);
    let is_table = matches!(entries, [only] if only.key.is_some());
    let literals: Option<BTreeSet<_>> = entries.iter().map(|entry| model.constant(entry.key?)).collect();
    let has_distinct_literals = literals.is_some_and(|keys| keys.len() == entries.len());
    matches!(model[group].kind, Kind::Sequence(_)) && (is_table || has_distinct_literals)
}

/// Compares the union of one half with that of the other, and then each half within itself.
fn are_disjoint<'a>(sets: impl IntoIterator<Item = &'a FirstSet>) -> bool {
    let sets: Vec<_> = sets.into_iter().collect();
    if sets.len() < 2 {
        return true;
    }
    let (left, right) = sets.split_at(sets.len() / 2);
    let all_left = FirstSet::union(left.iter().copied());
    let all_right = FirstSet::union(right.iter().copied());
    let halves_overlap = all_left.overlaps(&all_right) || (all_left.absent && all_right.absent);
    !halves_overlap && are_disjoint(left.to_vec()) && are_disjoint(right.to_vec())
}
