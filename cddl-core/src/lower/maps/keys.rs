//! Finds a map's literal keys, if each has one entry to go to once the choices are made.
//!
//! In `{a: int, (b: int // b: tstr)}` the key `b` is in two alternatives, of which only one is taken, so it can be held
//! until the choice is made. In `{? a: int, (a: tstr // b: int)}` two entries side by side compete for `a`, and the map is
//! left to the planner.

use std::collections::{BTreeMap, BTreeSet};

use cddl_runtime::Value;

use super::{Group, KeyMask, inner_group, records_of};
use crate::lower::items::{Content, Items, KeySet, Slot, SlotKey};
use crate::model::Constant;

/// A group is written out in each map that has it, so there is a limit to its entries and its depth.
const MOST_ENTRIES_IN_GROUPS: usize = 1024;
const DEEPEST: usize = 12;

/// The held keys in the order of their values, each with the entries that can take it.
pub(super) type HeldKeys<'a> = BTreeMap<&'a Constant, Vec<&'a Slot>>;

pub(super) fn held_keys<'a>(items: &'a Items, root: Group<'a>) -> Option<HeldKeys<'a>> {
    let mut search = KeySearch { items, held: BTreeMap::new(), entries_left: MOST_ENTRIES_IN_GROUPS };
    let all = search.keys_in(root, 0)?;
    let are_distinct = |spelling: fn(&Constant) -> &Value| {
        let mut seen = BTreeSet::new();
        all.iter().map(|key| spelling(key)).all(|value| can_be_matched(items, value) && seen.insert(value))
    };
    let fits_mask = search.held.len() <= KeyMask::BITS as usize;
    (fits_mask && are_distinct(|key| &key.value) && are_distinct(Constant::json)).then_some(search.held)
}

/// With a heap a key is matched by its head, and without one by its encoding.
fn can_be_matched(items: &Items, key: &Value) -> bool {
    if items.is_heapless {
        return key.as_scalar().is_some() && !matches!(key, Value::Float(_));
    }
    key.as_text().is_some() || key.as_int().is_some_and(|n| i64::try_from(n).is_ok())
}

struct KeySearch<'a> {
    items: &'a Items,
    held: HeldKeys<'a>,
    entries_left: usize,
}

impl<'a> KeySearch<'a> {
    fn keys_in(&mut self, group: Group<'a>, depth: usize) -> Option<BTreeSet<&'a Constant>> {
        let is_whole_map = depth == 0 && matches!(group, Group::Record(_));
        let mut all = BTreeSet::new();
        for record in records_of(self.items, group) {
            if !is_whole_map {
                self.entries_left = self.entries_left.checked_sub(1 + record.slots.len())?;
            }
            let mut side_by_side = BTreeSet::new();
            for slot in &record.slots {
                for key in self.keys_of(slot, is_whole_map, depth)? {
                    if !side_by_side.insert(key) {
                        return None;
                    }
                }
            }
            all.append(&mut side_by_side);
        }
        Some(all)
    }

    fn keys_of(&mut self, slot: &'a Slot, is_in_whole_map: bool, depth: usize) -> Option<BTreeSet<&'a Constant>> {
        let is_single = slot.is_once() || slot.is_optional();
        match (&slot.key, &slot.key_set) {
            (SlotKey::None, _) => {
                let is_plain = matches!(slot.content, Content::Group { is_nested: false, .. }) && is_single;
                self.keys_in(inner_group(self.items, slot).filter(|_| is_plain && depth < DEEPEST)?, depth + 1)
            }
            (SlotKey::Literal(_) | SlotKey::Keyed(_), _) if !is_single => None,
            (SlotKey::Literal(key), _) if is_in_whole_map => Some([key].into()),
            (_, KeySet::Literals(keys)) => {
                for key in keys {
                    self.held.entry(key).or_default().push(slot);
                }
                Some(keys.iter().collect())
            }
            (_, KeySet::Wildcard(_)) => Some(BTreeSet::new()),
        }
    }
}
