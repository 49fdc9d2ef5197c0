//! Rewrites the entries of each sequence as a map sees them.
//!
//! A key occurs only once in a map, so most repetitions there are optional members in disguise:
//! `* (a: 1 // b: 2)` is `? a: 1, ? b: 2`, except that a cut ends only its own alternative.

use std::collections::HashSet;

use cddl_runtime::rt::{Cut, MANY};

use crate::model::{Alternative, Entry, KeyClass, Kind, Model, NEVER, NodeId, kinds};

pub(super) fn normalise(model: &mut Model) {
    for sequence in model.node_ids() {
        if let Kind::Sequence(entries) = &model[sequence].kind {
            let mut members = Vec::new();
            for entry in entries.clone() {
                push(model, entry, &mut members);
            }
            model.members.insert(sequence, members);
        }
    }
}

fn push(model: &mut Model, entry: Entry, out: &mut Vec<Entry>) {
    if !model.is_group(entry.value) {
        return out.extend(member(model, entry));
    }
    if entry.min == 0 && (entry.max == 0 || model.is_never(entry.value)) {
        return;
    }
    if entry.is_once() || entry.min > entry.max {
        return out.push(entry);
    }
    match sole_member(model, entry.value) {
        Some(inner) if inner.is_once() || (entry.is_optional() && inner.min <= 1) => {
            let max = if inner.is_once() { entry.max } else { inner.max };
            out.extend(member(model, lifted(&entry, inner, entry.min, max)));
        }
        _ if entry.max == MANY && entry.min <= 1 => push_plugs(model, &entry, out),
        _ => out.push(entry),
    }
}

/// An entry whose value is a type, unless it can have no effect.
fn member(model: &Model, mut entry: Entry) -> Option<Entry> {
    // An entry with no key matches no member (RFC 8610 Appendix C).
    let key = *entry.key.get_or_insert(NEVER);
    let takes_nothing = entry.max == 0 || model.is_never(entry.value);
    if entry.min == 0 && (model.is_never(key) || (takes_nothing && entry.cut == Cut::No)) {
        return None;
    }
    if entry.max == 0 || entry.min > entry.max {
        entry.min = entry.min.min(1);
        entry.max = 1;
        entry.value = NEVER;
    }
    if let KeyClass::Literal(_) = model.key_class(key) {
        entry.value = if entry.min > 1 { NEVER } else { entry.value };
        entry.min = entry.min.min(1);
        entry.max = 1;
    }
    Some(entry)
}

/// The one entry of a group, taken out of it with a new occurrence.
fn lifted(outer: &Entry, inner: &Entry, min: u64, max: u64) -> Entry {
    let cut = if inner.cut == Cut::Hard { Cut::Soft } else { inner.cut };
    Entry { min, max, cut, comments: outer.comments.clone().over(&inner.comments), ..inner.clone() }
}

fn sole_member(model: &Model, group: NodeId) -> Option<&Entry> {
    match model.peeled(group) {
        _ if model.is_recursive_group(group) => None,
        Kind::GroupChoice(alternatives) if alternatives.len() == 1 => sole_member(model, alternatives[0].node),
        Kind::Sequence(entries) => match entries.as_slice() {
            [only] if !model.is_group(only.value) => Some(only),
            [only] if only.is_once() => sole_member(model, only.value),
            _ => None,
        },
        kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } | Kind::GroupChoice(_) => {
            None
        }
    }
}

/// `* group` or `+ group`: each alternative contributes on its own.
fn push_plugs(model: &mut Model, entry: &Entry, out: &mut Vec<Entry>) {
    let mut plugs = Vec::new();
    add_plugs(model, Entry { min: 0, ..entry.clone() }, &mut HashSet::new(), &mut plugs);
    match plugs.as_mut_slice() {
        _ if entry.min == 0 => {}
        [only] => only.min = 1,
        _ => {
            let value = model.add(Kind::Sequence(plugs.clone()), entry.span, model[entry.value].owner);
            model.members.insert(value, plugs);
            model.min_lengths.insert(value, 0);
            return out.push(Entry { max: 1, value, non_empty: true, ..entry.clone() });
        }
    }
    out.extend(plugs);
}

/// Adds what `* entry.value` stands for.
fn add_plugs(model: &Model, entry: Entry, seen: &mut HashSet<NodeId>, out: &mut Vec<Entry>) {
    if !seen.insert(model.peel(entry.value)) {
        return;
    }
    match model.peeled(entry.value) {
        _ if model.is_recursive_group(entry.value) => out.push(entry),
        Kind::GroupChoice(alternatives) => {
            for Alternative { node, comments, span, .. } in alternatives.iter().cloned() {
                add_plugs(model, Entry { value: node, comments, span, ..entry.clone() }, seen, out);
            }
        }
        Kind::Sequence(entries)
            if entries.iter().all(|inner| inner.min == 0 || (inner.min == 1 && entries.len() == 1)) =>
        {
            for inner in entries.iter().filter(|inner| inner.max > 0) {
                let lifted =
                    if entries.len() == 1 { lifted(&entry, inner, 0, MANY) } else { lifted(inner, inner, 0, MANY) };
                match model.is_group(inner.value) {
                    true => add_plugs(model, lifted, seen, out),
                    false => out.extend(member(model, lifted)),
                }
            }
        }
        _ if needs_a_literal_key(model, entry.value) => out.push(Entry { max: 1, ..entry }),
        kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } | Kind::Sequence(_) => {
            out.push(entry)
        }
    }
}

/// Whether every match of the group has one particular key, so that it cannot occur twice.
fn needs_a_literal_key(model: &Model, group: NodeId) -> bool {
    let Kind::Sequence(entries) = model.peeled(group) else { return false };
    entries.iter().filter(|entry| entry.min > 0).any(|entry| match entry.key {
        Some(key) => model.literal(key).is_some(),
        None => !model.is_recursive_group(entry.value) && needs_a_literal_key(model, entry.value),
    })
}
