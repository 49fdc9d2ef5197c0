//! Finds the types that may be tried on one and the same item.
//!
//! In `{p: b} / {p: c}` and in `[* b, ? c]`, an item that is wrong for `b` is offered to `c`. If `c` is open, it must
//! not take that item as unknown. So what a type's rivals know counts as known to it too.
//!
//! In `[* b, any]`, the last element is there only if `b` refuses it. No list says what `any` knows, so `b` stays closed.

use std::collections::{BTreeMap, BTreeSet};

use cddl_runtime::rt::Cut;

use super::uses::{leaves, only_group};
use crate::model::{Context, Control, Discriminators, Entry, KeyClass, Kind, Model, NodeId, kinds};
use crate::subset::MOST_COMPARED;

/// The search ends after so many pairs, which only a choice of hundreds of alike alternatives comes near.
const MOST_PAIRS: usize = 1 << 20;

pub(super) struct Rivals {
    /// For each type that is no choice, its rivals that are none.
    by_type: BTreeMap<NodeId, BTreeSet<NodeId>>,
    /// The types that, if they were open, could take an item that a later `any` needs.
    pub before_needed_any: BTreeSet<NodeId>,
}

impl Rivals {
    pub fn of(model: &Model) -> Self {
        let mut search = RivalSearch {
            model,
            found: BTreeMap::new(),
            before_needed_any: BTreeSet::new(),
            needed_pairs: BTreeSet::new(),
            waiting: Vec::new(),
            pairs_left: MOST_PAIRS,
        };
        for node in model.node_ids() {
            match &model[node].kind {
                Kind::Choice { .. } => search.add(node, node, Second::Spare),
                Kind::Array(group) => search.add_in_array(*group, &[], &mut BTreeSet::new()),
                Kind::Map(group) => search.add_in_map(*group),
                kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Control { .. } => {}
            }
        }
        while let Some((first, second)) = search.waiting.pop() {
            search.look_inside(first, second);
        }
        Self { by_type: search.found, before_needed_any: search.before_needed_any }
    }

    /// The rivals of any of these types, without the types themselves.
    pub fn of_all(&self, own: &[NodeId]) -> BTreeSet<NodeId> {
        let mut all: BTreeSet<_> = own.iter().filter_map(|leaf| self.by_type.get(leaf)).flatten().copied().collect();
        for leaf in own {
            all.remove(leaf);
        }
        all
    }
}

/// Whether a discriminator shows which of two arrays or maps an item is meant to be.
pub(super) fn are_told_apart(model: &Model, first: NodeId, second: NodeId) -> bool {
    differ(model.discriminators(first), model.discriminators(second))
}

fn differ(own: &Discriminators, theirs: &Discriminators) -> bool {
    own.iter().any(|(position, own)| theirs.get(position).is_some_and(|theirs| !own.values.overlaps(&theirs.values)))
}

/// Whether the second of two rivals can do without the item.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Second {
    Spare,
    /// An array or a map fails if the first takes the item.
    Needed,
}

impl Second {
    fn needed_if(is_needed: bool) -> Self {
        if is_needed { Self::Needed } else { Self::Spare }
    }
}

struct RivalSearch<'m> {
    model: &'m Model,
    found: BTreeMap<NodeId, BTreeSet<NodeId>>,
    before_needed_any: BTreeSet<NodeId>,
    needed_pairs: BTreeSet<(NodeId, NodeId)>,
    waiting: Vec<(NodeId, NodeId)>,
    pairs_left: usize,
}

impl<'m> RivalSearch<'m> {
    fn add(&mut self, first: NodeId, second: NodeId, need: Second) {
        let model = self.model;
        let others = leaves(self.model, second);
        // What takes anything knows nothing.
        let knows = |leaf: &NodeId| !matches!(model[*leaf].kind, Kind::Any);
        if need == Second::Needed && !others.iter().all(knows) {
            self.before_needed_any.insert(first);
        }
        for own in leaves(model, first).into_iter().filter(knows) {
            let kinds = model.first_set(own).kinds();
            for &other in others.iter().filter(|&other| knows(other) && *other != own) {
                let Some(left) = self.pairs_left.checked_sub(1) else { return };
                self.pairs_left = left;
                if !kinds.overlaps(model.first_set(other)) {
                    continue;
                }
                let is_new = self.found.entry(own).or_default().insert(other);
                let is_newly_needed = need == Second::Needed && self.needed_pairs.insert((own, other));
                if is_new || is_newly_needed {
                    self.found.entry(other).or_default().insert(own);
                    self.waiting.push((own, other));
                }
            }
        }
    }

    fn look_inside(&mut self, first: NodeId, second: NodeId) {
        let model = self.model;
        let need = Second::needed_if(self.needed_pairs.contains(&(first, second)));
        match (&model[first].kind, &model[second].kind) {
            _ if are_told_apart(model, first, second) => {}
            (Kind::Map(own), Kind::Map(theirs)) => {
                self.add_by_key(&self.entries(*own, Context::Map), &self.entries(*theirs, Context::Map), need)
            }
            (Kind::Array(own), Kind::Array(theirs)) => self.add_by_element(*own, *theirs, need),
            (Kind::Tag { numbers, content }, Kind::Tag { numbers: theirs, content: other })
                if numbers.overlaps(theirs) =>
            {
                self.add(*content, *other, need);
            }
            (
                Kind::Control { control: Control::Cbor(own), .. },
                Kind::Control { control: Control::Cbor(theirs), .. },
            ) => {
                self.add(*own, *theirs, need);
            }
            (Kind::Control { target, .. }, _) => self.add(*target, second, need),
            (_, Kind::Control { target, .. }) => self.add(first, *target, need),
            (kinds!(leaf | container | reference | group) | Kind::Choice { .. }, _) => {}
        }
    }

    fn add_by_key(&mut self, own: &[&Entry], theirs: &[&Entry], need: Second) {
        let model = self.model;
        for (entry, other) in own.iter().flat_map(|entry| theirs.iter().map(move |other| (entry, other))) {
            if entry
                .key
                .zip(other.key)
                .is_some_and(|(own, theirs)| model.first_set(own).overlaps(model.first_set(theirs)))
            {
                self.add(entry.value, other.value, need);
            }
        }
    }

    fn add_by_element(&mut self, first: NodeId, second: NodeId, need: Second) {
        if let Some((own, theirs)) = self.model.fixed_entries(first).zip(self.model.fixed_entries(second)) {
            for (entry, other) in own.into_iter().zip(theirs) {
                self.add(entry.value, other.value, need);
            }
            return;
        }
        let theirs = self.entries(second, Context::Array);
        for entry in self.entries(first, Context::Array) {
            for other in &theirs {
                self.add(entry.value, other.value, need);
            }
        }
    }

    /// The entries of a group that are no groups, with those of the groups in it.
    fn entries(&self, group: NodeId, context: Context) -> Vec<&'m Entry> {
        let model = self.model;
        let mut found = Vec::new();
        let mut waiting = vec![group];
        let mut seen = BTreeSet::new();
        while let Some(group) = waiting.pop() {
            for sequence in leaves(model, group).into_iter().filter(|&sequence| seen.insert(sequence)) {
                for entry in model.entries(sequence, context) {
                    if model.is_group(entry.value) { waiting.push(entry.value) } else { found.push(entry) }
                }
            }
        }
        found
    }

    /// Two entries of a map are rivals if the second has to take a member that the first could.
    fn add_in_map(&mut self, group: NodeId) {
        let model = self.model;
        let entries = self.entries(group, Context::Map);
        let is_wildcard =
            |entry: &&Entry| entry.key.is_some_and(|key| matches!(model.key_class(key), KeyClass::Wildcard));
        let counted: Vec<_> = entries.iter().copied().filter(|entry| is_wildcard(entry) && entry.min > 0).collect();
        self.add_by_key(&entries, &counted, Second::Spare);
        for needed in counted {
            let can_leave =
                |entry: &&Entry| entry.min < entry.max && entry.cut == Cut::No && !std::ptr::eq(*entry, needed);
            let others: Vec<_> = entries.iter().copied().filter(can_leave).collect();
            self.add_by_key(&others, &[needed], Second::Needed);
        }

        let groups = model.members_of(only_group(model, group)).iter().filter(|entry| entry.key.is_none());
        for choice in groups.map(|entry| entry.value).chain([group]) {
            for (own, theirs) in self.alike_alternatives(choice, Context::Map) {
                self.add_by_key(&self.entries(own, Context::Map), &self.entries(theirs, Context::Map), Second::Spare);
            }
        }
    }

    /// The pairs of a group choice's alternatives that no discriminator tells apart.
    fn alike_alternatives(&self, choice: NodeId, context: Context) -> Vec<(NodeId, NodeId)> {
        let with_discriminators = |leaf| (leaf, self.model.discriminators_of_group(leaf, context));
        let all: Vec<_> = leaves(self.model, choice).into_iter().take(MOST_COMPARED).map(with_discriminators).collect();
        let pairs =
            all.iter().enumerate().flat_map(|(index, own)| all[index + 1..].iter().map(move |theirs| (own, theirs)));
        pairs.filter(|(own, theirs)| !differ(&own.1, &theirs.1)).map(|(own, theirs)| (own.0, theirs.0)).collect()
    }

    /// An element that need not be there is a rival of those that can come in its place. `next` follow the group.
    fn add_in_array(&mut self, group: NodeId, next: &[NodeId], seen: &mut BTreeSet<NodeId>) {
        let model = self.model;
        for (own, theirs) in self.alike_alternatives(group, Context::Array) {
            self.add_by_element(own, theirs, Second::Spare);
        }
        let sequences: Vec<_> = leaves(model, group).into_iter().filter(|&sequence| seen.insert(sequence)).collect();
        for sequence in sequences {
            let mut following = next.to_vec();
            let mut has_fixed_rest = next.is_empty();
            let mut rest_can_be_empty = next.is_empty();
            for entry in model.entries(sequence, Context::Array).iter().rev() {
                let is_group = model.is_group(entry.value);
                let own = if is_group { self.first_elements(entry.value) } else { vec![entry.value] };
                // A `?` leaves room for what has to follow it, so the length of the array decides.
                let is_decided = entry.min == entry.max || (entry.is_optional() && has_fixed_rest && !model.strict);
                for &first in own.iter().filter(|_| !is_decided) {
                    for &other in &following {
                        self.add(first, other, Second::needed_if(!rest_can_be_empty));
                    }
                }
                rest_can_be_empty &= entry.min == 0 && !is_group;
                if is_group {
                    let again = if entry.max > 1 { &own[..] } else { &[] };
                    self.add_in_array(entry.value, &[again, &following].concat(), seen);
                }
                has_fixed_rest &= entry.min == entry.max && !is_group;
                if entry.min > 0 && model.min_length(entry.value) > 0 {
                    following.clear();
                }
                following.extend(own);
                following.truncate(MOST_COMPARED);
            }
        }
    }

    /// The types that a group's first element can have.
    fn first_elements(&self, group: NodeId) -> Vec<NodeId> {
        let model = self.model;
        let mut found = Vec::new();
        let mut waiting = vec![group];
        let mut seen = BTreeSet::new();
        while let Some(group) = waiting.pop() {
            for sequence in leaves(model, group).into_iter().filter(|&sequence| seen.insert(sequence)) {
                for entry in model.entries(sequence, Context::Array) {
                    if model.is_group(entry.value) {
                        waiting.push(entry.value)
                    } else {
                        found.push(entry.value)
                    }
                    if entry.min > 0 && model.min_length(entry.value) > 0 {
                        break;
                    }
                }
            }
        }
        found
    }
}
