//! Works out at compile time which entry of a map takes each member.
//!
//! Members come in any order, so in general the runtime's planner has to search for the alternatives with which a whole
//! map matches. Most maps need no search. If no two entries side by side have the same literal key, a choice cannot affect
//! its siblings. It takes its first alternative that matches and that leaves no key of another alternative behind, unless
//! a wildcard takes that key. Such a map is *compiled*.
//!
//! ```cddl
//! key = {kid: bstr, (n: bstr, e: bstr // x: bstr), * int => any}
//! ```
//!
//! `kid` is read *directly*, as soon as the one pass over the members meets it. `n`, `e` and `x` are *held*: the pass only
//! notes where they are, and sets one bit for each. After it, the first branch is tried if the bits of `n` and `e` are set
//! and that of `x` is not, since the wildcard takes no text.

mod branches;
mod keys;

use std::collections::HashSet;

use super::items::repr::Repr;
use super::items::{Container, Content, ItemId, ItemKind, Items, Payload, Record, Slot};
use crate::model::{Constant, Context};
pub(crate) use branches::has_wildcard_that_overflows;
pub(crate) use cddl_runtime::rt::KeyMask;

/// What a map holds, or a group in it.
#[derive(Clone, Copy)]
pub(crate) enum Group<'a> {
    Record(&'a Record),
    Choice(ItemId),
}

pub(crate) struct CompiledMap<'a> {
    pub root: Node<'a>,
    /// The keys whose members wait until the pass is over. A key's place here is its bit in [`KeyMask`].
    pub held: Vec<HeldKey<'a>>,
    /// Which wildcards there are depends on a choice, so their members wait too.
    pub holds_others: bool,
}

pub(crate) struct HeldKey<'a> {
    pub key: &'a Constant,
    /// The entries that can take it.
    pub entries: Vec<&'a Slot>,
    /// Some entry has to take it, and once an alternative has taken a value, nothing can undo that.
    pub can_be_read_early: bool,
}

pub(crate) enum Node<'a> {
    Record(Members<'a>),
    Choice(Vec<Branch<'a>>),
}

/// How the slots of a record get their members.
pub(crate) struct Members<'a> {
    pub record: &'a Record,
    /// One for each slot.
    pub sources: Vec<MemberSource<'a>>,
    /// Its wildcards, if it has any, get what nothing else takes.
    pub takes_the_rest: bool,
    /// Keys that its entries may leave, and that a wildcard then has to accept.
    pub may_leave: KeyMask,
    /// Keys that its entries may leave, though no wildcard would take them.
    pub must_take: KeyMask,
}

pub(crate) enum MemberSource<'a> {
    /// It is read during the pass. `may_decline` if a wildcard gets a value that does not fit.
    Direct {
        may_decline: bool,
    },
    Held {
        key: usize,
        may_decline: bool,
    },
    /// Its key is a choice of these.
    Several(KeyMask),
    Wildcard,
    /// A group that occurs once.
    Group(ItemId, Node<'a>),
    /// A group that may be absent, with the keys in it.
    Optional {
        keys: KeyMask,
        present: Box<Branch<'a>>,
        absent: Foreign,
    },
}

/// One alternative of a choice, or an optional group that is present.
pub(crate) struct Branch<'a> {
    /// The struct or enum that it gives, and the variant.
    pub item: ItemId,
    pub variant: Option<usize>,
    pub content: Node<'a>,
    pub foreign: Foreign,
}

/// The keys that only the other branches of a choice have.
#[derive(Clone, Copy, Default)]
pub(crate) struct Foreign {
    /// No wildcard would take them.
    pub forbidden: KeyMask,
    /// A wildcard has to accept them.
    pub may_leave: KeyMask,
}

/// Gives `None` if the map needs the planner.
pub(crate) fn compile<'a>(items: &'a Items, root: Group<'a>) -> Option<CompiledMap<'a>> {
    branches::arrange(items, root, keys::held_keys(items, root)?)
}

/// The groups that the planner reads, as part of a map that `is_planned`.
pub(crate) fn planned_groups(items: &Items, is_planned: impl Fn(Group<'_>) -> bool) -> HashSet<ItemId> {
    let is_map = |container: &Container| container.context == Context::Map;
    // A group that is an item can be read as a map by itself. The other maps are plain records.
    let mut waiting = Vec::new();
    let mut plain_maps = Vec::new();
    for id in items.ids() {
        match &items[id].kind {
            ItemKind::Struct(record, container) if is_map(container) && !container.is_group => plain_maps.push(record),
            ItemKind::Struct(_, container) | ItemKind::Enum { container: Some(container), .. } => {
                let needs_plan = is_map(container) && group_of(items, id).is_some_and(&is_planned);
                if needs_plan {
                    waiting.push(id);
                }
            }
            ItemKind::Enum { variants, .. } => {
                for variant in variants {
                    if let Payload::Record { record, container: Some(container), .. } = &variant.payload
                        && is_map(container)
                    {
                        plain_maps.push(record);
                    }
                }
            }
            _ => {}
        }
    }
    for record in plain_maps {
        if is_planned(Group::Record(record)) {
            waiting.extend(inner_items(items, record));
        }
    }

    // The planner reads every group inside a group that it reads.
    let mut planned = HashSet::new();
    while let Some(id) = waiting.pop() {
        if planned.insert(id)
            && let Some(group) = group_of(items, id)
        {
            for record in records_of(items, group) {
                waiting.extend(inner_items(items, record));
            }
        }
    }
    planned
}

/// The structs and enums of the groups in a record.
fn inner_items(items: &Items, record: &Record) -> impl Iterator<Item = ItemId> {
    record.slots.iter().filter_map(|slot| inner_item(items, slot))
}

pub(crate) fn group_of(items: &Items, id: ItemId) -> Option<Group<'_>> {
    match &items[id].kind {
        ItemKind::Struct(record, _) => Some(Group::Record(record)),
        ItemKind::Enum { .. } => Some(Group::Choice(id)),
        _ => None,
    }
}

/// The struct or enum of the group in a slot.
fn inner_item(items: &Items, slot: &Slot) -> Option<ItemId> {
    let Content::Group { repr, .. } = &slot.content else { return None };
    let unboxed = if let Repr::Boxed(inner) = repr { inner } else { repr };
    if let &Repr::Item(id) = items.resolve(unboxed) { Some(id) } else { None }
}

pub(crate) fn inner_group<'a>(items: &'a Items, slot: &Slot) -> Option<Group<'a>> {
    group_of(items, inner_item(items, slot)?)
}

/// A record itself, or the alternatives of a choice.
pub(crate) fn records_of<'a>(items: &'a Items, group: Group<'a>) -> Vec<&'a Record> {
    match group {
        Group::Record(record) => vec![record],
        Group::Choice(id) => {
            let ItemKind::Enum { variants, .. } = &items[id].kind else { return Vec::new() };
            let record =
                |payload: &'a Payload| if let Payload::Record { record, .. } = payload { Some(record) } else { None };
            variants.iter().filter_map(|variant| record(&variant.payload)).collect()
        }
    }
}
