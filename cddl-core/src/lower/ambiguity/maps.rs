//! Finds the keys that could be written twice in one map, or be read by another entry than wrote them.
//!
//! A *wildcard* is an entry whose key is not a literal, and its members are held in a table. In
//! `{id: uint, 1: bool, * tstr => any}` the table can hold the key `"id"` but never the key `1`. So the map is read back
//! only if its table has `"id"`.

use std::collections::BTreeSet;

use cddl_runtime::Value;
use cddl_runtime::rt::Cut;

use super::table_keys::may_have_twins;
use crate::lower::items::ReadBack;
use crate::model::{Constant, Control, Entry, FirstSet, KeyClass, Kind, Model, NodeId, all_reached, kinds};

pub(super) fn read_back(model: &Model, group: NodeId) -> ReadBack {
    let Some(keys) = keys_of_group(model, group) else { return ReadBack::Always };
    let on_keys = keys.read_back(model);
    if keys.has_non_empty_run { ReadBack::OnEmptyRun(Box::new(on_keys)) } else { on_keys }
}

/// The keys that a group can write into a map.
#[derive(Default)]
struct WrittenKeys {
    literals: BTreeSet<Constant>,
    wildcards: FirstSet,
    /// Two wildcards may take the same key.
    wildcards_overlap: bool,
    /// Two keys of one wildcard's table may be the same item.
    has_twins: bool,
    /// One of several optional entries has to be present, as in `+ $$socket`.
    has_non_empty_run: bool,
    /// A wildcard has a least number of members, as in `+ tstr => any`.
    needs_wildcard_members: bool,
    /// The key and the type of each optional field with no cut.
    uncut_fields: Vec<(Constant, NodeId)>,
}

impl WrittenKeys {
    /// Adds the keys of an alternative, which is never written together with the others.
    fn add_alternative(&mut self, more: Self) {
        self.literals.extend(more.literals);
        self.wildcards = FirstSet::union([&self.wildcards, &more.wildcards]);
        self.wildcards_overlap |= more.wildcards_overlap;
        self.has_twins |= more.has_twins;
        self.has_non_empty_run |= more.has_non_empty_run;
        self.needs_wildcard_members |= more.needs_wildcard_members;
        self.uncut_fields.extend(more.uncut_fields);
    }

    /// Adds the keys of an entry that is written beside the others.
    fn add_entry(&mut self, more: Self) {
        self.wildcards_overlap |= self.wildcards.overlaps(&more.wildcards);
        self.add_alternative(more);
    }

    /// Which keys in a table make it necessary to read the map back.
    fn read_back(&self, model: &Model) -> ReadBack {
        if self.wildcards_overlap {
            return ReadBack::OnKeys { literals: None, has_twins: false, yielding: Vec::new(), opens_text: false };
        }
        let fits_wildcard = |key: &Value| FirstSet::of_value(key).overlaps(&self.wildcards);
        let reserved: Vec<_> = self.literals.iter().filter(|key| fits_wildcard(&key.value)).cloned().collect();
        if reserved.is_empty() && !self.has_twins {
            return ReadBack::Never;
        }

        // While a field with no cut is absent, a table may use its key: a reader gives the member to the field if the
        // value fits, and otherwise to the wildcard. That holds only while nothing counts the members.
        let counts_members = self.needs_wildcard_members || self.has_non_empty_run;
        let mut yielding = Vec::new();
        let mut opens_text = false;
        for (key, value) in &self.uncut_fields {
            if !counts_members && key.spellings().any(fits_wildcard) && is_cheap_to_try(model, *value) {
                yielding.push(key.clone());
                opens_text = opens_text || may_open_text(model, *value);
            }
        }
        ReadBack::OnKeys { literals: Some(reserved), has_twins: self.has_twins, yielding, opens_text }
    }
}

/// The keys that a group in a map can write, or `None` if only reading tells whether the map is valid.
fn keys_of_group(model: &Model, group: NodeId) -> Option<WrittenKeys> {
    if model.is_recursive_group(group) {
        return None;
    }
    let group = model.peel(group);
    let mut all = WrittenKeys::default();
    match &model[group].kind {
        Kind::GroupChoice(alternatives) => {
            for alternative in alternatives {
                all.add_alternative(keys_of_inner_group(model, alternative.node)?);
            }
        }
        kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } | Kind::Sequence(_) => {
            for entry in model.members_of(group) {
                let keys = keys_of_entry(model, entry)?;
                if !all.literals.is_disjoint(&keys.literals) {
                    return None;
                }
                all.add_entry(keys);
            }
        }
    }
    Some(all)
}

/// As [`keys_of_group`], for a group that gets a Rust type of its own. The record around it cannot look at its fields,
/// and so can test neither whether one is absent nor whether a run of them is empty.
fn keys_of_inner_group(model: &Model, group: NodeId) -> Option<WrittenKeys> {
    let keys = keys_of_group(model, group)?;
    (!keys.has_non_empty_run).then(|| WrittenKeys { uncut_fields: Vec::new(), ..keys })
}

fn keys_of_entry(model: &Model, entry: &Entry) -> Option<WrittenKeys> {
    let Some(key) = entry.key else { return keys_of_group_entry(model, entry) };
    let has_twins = may_have_twins(model, key, entry.max);
    let mut keys = WrittenKeys::default();
    match model.key_class(key) {
        KeyClass::Literal(literal) => {
            keys.literals = literal.spellings().cloned().map(Constant::new).collect();
            if entry.is_optional() && entry.cut == Cut::No {
                keys.uncut_fields.push((literal.clone(), entry.value));
            }
        }
        KeyClass::Several(_) if has_twins => return None,
        KeyClass::Several(several) => keys.literals = several.iter().cloned().map(Constant::new).collect(),
        KeyClass::Wildcard => {
            keys.wildcards = model.first_set(key).clone();
            keys.has_twins = has_twins;
            keys.needs_wildcard_members = entry.min > 0;
        }
    }
    Some(keys)
}

/// For an entry that has no key of its own, because it is a group.
fn keys_of_group_entry(model: &Model, entry: &Entry) -> Option<WrittenKeys> {
    // The entries of a sequence that occurs once become fields of the record around it.
    if entry.is_once() && matches!(model.peeled(entry.value), Kind::Sequence(_)) {
        let mut keys = keys_of_group(model, entry.value)?;
        keys.has_non_empty_run |= entry.non_empty;
        return Some(keys);
    }
    let is_at_most_once = entry.is_once() || entry.is_optional();
    if is_at_most_once && !entry.non_empty { keys_of_inner_group(model, entry.value) } else { None }
}

/// Whether trying a type on a short item stays within the limits: it takes no more levels than the item has
/// bytes, and searches no string.
fn is_cheap_to_try(model: &Model, node: NodeId) -> bool {
    all_reached(node, |node| match &model[node].kind {
        Kind::Control {
            control: Control::CborSeq(_) | Control::Abnf { .. } | Control::Printf { .. } | Control::Join(_),
            ..
        } => None,
        _ if model.is_recursive_group(node) => None,
        kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
            Some(model.children(node))
        }
    })
}

/// Whether trying a type may find an item inside a text. That item can nest deeper than the text does.
fn may_open_text(model: &Model, node: NodeId) -> bool {
    !all_reached(node, |node| match &model[node].kind {
        Kind::Control { control: Control::Encoded(..) | Control::EncodedText(..) | Control::Json(_), .. } => None,
        kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
            Some(model.children(node))
        }
    })
}
