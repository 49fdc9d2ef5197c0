//! Works out which keys must be absent for each branch of a compiled map to match.
//!
//! A branch may leave a member of another branch behind only if a wildcard takes it. In
//! `{(a: int // 1: int), * tstr => any}`, the first branch is ruled out by a key `1`, which nothing would take. The second
//! may leave `"a"` to the wildcard. Those are the two masks of a [`Foreign`].
//!
//! Only one record may have wildcards. Usually that is the map's own. It may also be each alternative of one choice, as in
//! `{(a: int, * tstr => any) // (b: int)}`, if no other choice stands beside that one.

use cddl_runtime::rt::{Cut, MANY};

use super::keys::HeldKeys;
use super::{
    Branch, CompiledMap, Foreign, Group, HeldKey, KeyMask, MemberSource, Members, Node, inner_group, inner_item,
    records_of,
};
use crate::lower::items::{Items, KeySet, Record, Slot, SlotKey};
use crate::model::{Constant, FirstSet};

pub(super) fn arrange<'a>(items: &'a Items, root: Group<'a>, held: HeldKeys<'a>) -> Option<CompiledMap<'a>> {
    let arranger = Arranger { items, held: held.keys().copied().collect() };
    let own_wildcards = matches!(root, Group::Record(record) if record.slots.iter().any(is_wildcard));
    let holds_others = !own_wildcards && arranger.has_wildcards(root);
    let scope = WildcardScope { open_keys: (!own_wildcards && !holds_others).then_some(0), is_optional: false };
    let node = match root {
        Group::Record(record) => Node::Record(arranger.members(record, scope, true)?),
        Group::Choice(_) => arranger.node(root, scope)?,
    };

    // A value that was read during the pass would be lost if an alternative failed after taking it.
    let inner_groups = match root {
        Group::Record(record) => record.slots.iter().filter_map(|slot| inner_group(items, slot)).collect(),
        Group::Choice(_) => vec![root],
    };
    let keeps_values = !holds_others && inner_groups.into_iter().all(|group| arranger.ends_surely(group));
    let open_keys = arranger.open_keys(root);
    let held = held.into_iter().enumerate().map(|(number, (key, entries))| {
        let is_literal = entries.iter().all(|slot| matches!(slot.key, SlotKey::Literal(_)));
        HeldKey { key, entries, can_be_read_early: keeps_values && is_literal && open_keys & (1 << number) == 0 }
    });
    Some(CompiledMap { root: node, held: held.collect(), holds_others })
}

#[derive(Clone, Copy)]
struct WildcardScope {
    /// The held keys that a wildcard may take, once the record that has the wildcards is known.
    open_keys: Option<KeyMask>,
    /// It is inside an optional group.
    is_optional: bool,
}

struct Arranger<'a> {
    items: &'a Items,
    held: Vec<&'a Constant>,
}

fn is_wildcard(slot: &Slot) -> bool {
    matches!(slot.key_set, KeySet::Wildcard(_))
}

fn is_group(slot: &Slot) -> bool {
    matches!(slot.key, SlotKey::None)
}

impl<'a> Arranger<'a> {
    /// The slots of a group, with those of the groups in it.
    fn all_slots(&self, group: Group<'a>) -> Vec<&'a Slot> {
        let own = records_of(self.items, group).into_iter().flat_map(|record| &record.slots);
        let inner = |slot| inner_group(self.items, slot).map(|inner| self.all_slots(inner)).unwrap_or_default();
        own.flat_map(|slot| inner(slot).into_iter().chain([slot])).collect()
    }

    fn has_wildcards(&self, group: Group<'a>) -> bool {
        self.all_slots(group).into_iter().any(is_wildcard)
    }

    fn keys_of(&self, slots: impl IntoIterator<Item = &'a Slot>) -> KeyMask {
        let literals = |slot: &'a Slot| if let KeySet::Literals(keys) = &slot.key_set { keys.as_slice() } else { &[] };
        let numbers = slots.into_iter().flat_map(literals).filter_map(|key| self.held.binary_search(&key).ok());
        numbers.fold(0, |keys, number| keys | (1 << number))
    }

    fn wildcards(&self, group: Group<'a>) -> FirstSet {
        let first_set =
            |slot: &'a Slot| if let KeySet::Wildcard(first_set) = &slot.key_set { Some(first_set) } else { None };
        FirstSet::union(self.all_slots(group).into_iter().filter_map(first_set))
    }

    /// The held keys that a wildcard in the group may take.
    fn open_keys(&self, group: Group<'a>) -> KeyMask {
        let wildcards = self.wildcards(group);
        let open = self.held.iter().enumerate().filter(|(_, key)| may_take(&wildcards, key));
        open.fold(0, |keys, (number, _)| keys | (1 << number))
    }

    /// Whether nothing in the group can fail once its innermost branch has matched.
    fn ends_surely(&self, group: Group<'a>) -> bool {
        records_of(self.items, group).into_iter().all(|record| {
            let groups: Vec<_> = record.slots.iter().filter_map(|slot| inner_group(self.items, slot)).collect();
            record.non_empty.is_empty() && groups.len() <= 1 && groups.into_iter().all(|inner| self.ends_surely(inner))
        })
    }

    fn node(&self, group: Group<'a>, scope: WildcardScope) -> Option<Node<'a>> {
        let Group::Choice(item) = group else {
            return self.members(records_of(self.items, group).pop()?, scope, false).map(Node::Record);
        };
        let all_keys = self.keys_of(self.all_slots(group));
        let branches = records_of(self.items, group).into_iter().enumerate().map(|(variant, record)| {
            let others = all_keys & !self.keys_of(self.all_slots(Group::Record(record)));
            let foreign = match scope.open_keys {
                Some(open) => Foreign { forbidden: others & !open, may_leave: others & open },
                // The branch's own wildcards will say whether they take the rest.
                None => Foreign { forbidden: others & !self.open_keys(Group::Record(record)), may_leave: 0 },
            };
            let content = Node::Record(self.members(record, scope, false)?);
            Some(Branch { item, variant: Some(variant), content, foreign })
        });
        branches.collect::<Option<_>>().map(Node::Choice)
    }

    fn members(&self, record: &'a Record, outer: WildcardScope, is_whole_map: bool) -> Option<Members<'a>> {
        let group = Group::Record(record);
        let groups: Vec<_> = record.slots.iter().filter(|slot| is_group(slot)).collect();
        let has_own_wildcards = record.slots.iter().any(is_wildcard);
        let has_inner_wildcards =
            groups.iter().filter_map(|slot| inner_group(self.items, slot)).any(|inner| self.has_wildcards(inner));
        if has_inner_wildcards && (has_own_wildcards || !matches!(groups[..], [only] if only.is_once())) {
            return None;
        }
        let takes_the_rest = !has_inner_wildcards && (outer.open_keys.is_none() || is_whole_map);
        let scope = WildcardScope {
            open_keys: if takes_the_rest { Some(self.open_keys(group)) } else { outer.open_keys },
            ..outer
        };
        // An alternative's wildcards are read last, and would not meet a limit where the planner does.
        if !is_whole_map && record.slots.iter().skip_while(|slot| !is_wildcard(slot)).any(|slot| !is_wildcard(slot)) {
            return None;
        }
        let is_tied = !groups.is_empty() && self.counts_tie_choices(record, scope);
        if is_tied || !are_wildcards_independent(record) {
            return None;
        }

        let wildcards = self.wildcards(group);
        let open_keys = scope.open_keys.unwrap_or_else(|| self.open_keys(group));
        let mut sources = Vec::new();
        let mut left = 0;
        for slot in &record.slots {
            let keys = self.keys_of([slot]);
            let can_decline = slot.min == 0 && slot.cut == Cut::No;
            sources.push(match &slot.key {
                SlotKey::None => self.group(slot, scope, is_whole_map)?,
                SlotKey::Literal(key) if is_whole_map => {
                    MemberSource::Direct { may_decline: can_decline && may_take(&wildcards, key) }
                }
                SlotKey::Literal(_) => {
                    let may_decline = can_decline && keys & open_keys != 0;
                    left |= if may_decline { keys } else { 0 };
                    MemberSource::Held { key: keys.trailing_zeros() as usize, may_decline }
                }
                _ if is_wildcard(slot) => MemberSource::Wildcard,
                // A cut keeps a key from the wildcards only in the format that spells it so.
                _ if scope.is_optional && slot.cut != Cut::No && self.items.has_json_spellings => return None,
                _ => {
                    left |= keys;
                    MemberSource::Several(keys)
                }
            });
        }
        // What is left in the record that has the wildcards, or around it, is offered to them next.
        let left = if takes_the_rest || has_inner_wildcards { 0 } else { left };
        Some(Members { record, sources, takes_the_rest, may_leave: left & open_keys, must_take: left & !open_keys })
    }

    /// Whether a count could fail with one alternative and hold with another, so that choices depend on it.
    fn counts_tie_choices(&self, record: &'a Record, scope: WildcardScope) -> bool {
        let is_counted = |slot: &Slot| is_wildcard(slot) && (slot.min, slot.max) != (0, MANY);
        let has_choice = |slot: &Slot| {
            let inner = inner_group(self.items, slot);
            inner.is_some_and(|inner| {
                matches!(inner, Group::Choice(_)) || self.all_slots(inner).into_iter().any(is_group)
            })
        };
        let mut non_empty = record.non_empty.iter().flat_map(|run| &record.slots[run.clone()]);
        record.slots.iter().any(is_counted)
            || non_empty.any(|slot| is_wildcard(slot) || (has_choice(slot) && scope.open_keys != Some(0)))
    }

    fn group(&self, slot: &'a Slot, scope: WildcardScope, is_in_whole_map: bool) -> Option<MemberSource<'a>> {
        let item = inner_item(self.items, slot)?;
        let group = inner_group(self.items, slot)?;
        if slot.is_once() {
            // Only a branch has a guard that checks the required keys of a record.
            let has_guard = !is_in_whole_map || matches!(group, Group::Choice(_));
            return Some(MemberSource::Group(item, self.node(group, scope).filter(|_| has_guard)?));
        }
        // A key with a cut in an optional group never falls to a wildcard.
        let slots = self.all_slots(group);
        let open = scope.open_keys? & !self.keys_of(slots.iter().copied().filter(|slot| slot.cut != Cut::No));
        let keys = self.keys_of(slots);
        let content = self.node(group, WildcardScope { open_keys: Some(open), is_optional: true })?;
        let present = Box::new(Branch { item, variant: None, content, foreign: Foreign::default() });
        Some(MemberSource::Optional {
            keys,
            present,
            absent: Foreign { forbidden: keys & !open, may_leave: keys & open },
        })
    }
}

fn may_take(wildcards: &FirstSet, key: &Constant) -> bool {
    // In JSON, an integer may be meant as a float.
    key.spellings()
        .any(|value| FirstSet::of_value(value).overlaps(wildcards) || (value.as_int().is_some() && wildcards.floats))
}

/// Whether each member can be placed alone. A wildcard that fills up passes members on by the order of their keys.
fn are_wildcards_independent(record: &Record) -> bool {
    let is_run_optional = |run: &std::ops::Range<usize>| record.slots[run.clone()].iter().all(|slot| slot.min == 0);
    !has_wildcard_that_overflows(record) && record.non_empty.iter().all(is_run_optional)
}

/// Whether a wildcard with a greatest count comes before another wildcard.
pub(crate) fn has_wildcard_that_overflows(record: &Record) -> bool {
    record.slots.iter().filter(|slot| is_wildcard(slot)).rev().skip(1).any(|slot| slot.max != MANY)
}
