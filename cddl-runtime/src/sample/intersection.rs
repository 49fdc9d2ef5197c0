//! Values of several types at once, for `.and` and `.within`.
//!
//! A sample of one side seldom matches the other: in `[* uint] .and [20*20 any]`, one side knows the elements and the
//! other the length. So the sides are taken apart together, and each element is again a value of several types.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use super::controls::narrowed;
use super::{Sampler, TRIES};
use crate::data::MANY;
use crate::grammar::{Context, Control, Entry, FirstSet, IntSet, Kind, NodeId};
use crate::{Encode, Value};

/// What the types ask of a value, once an alternative of each choice is picked.
#[derive(Default)]
struct Demands {
    /// Types that are no choice and no intersection.
    types: Vec<NodeId>,
    /// The groups of those that are arrays or maps, however they are controlled.
    groups: Vec<NodeId>,
    /// The least number of elements or members that a type such as `#4.3` asks for.
    least_entries: u64,
    sizes: Option<IntSet>,
}

impl<'s> Sampler<'s> {
    /// Proposes a value that all the types match.
    pub(super) fn common(&mut self, types: &[NodeId], sizes: Option<&IntSet>) -> Option<Value> {
        let grammar = self.grammar;
        let mut first_set = types.iter().fold(FirstSet::anything(), |all, &id| all.intersect(grammar.first_set(id)));
        // In JSON an integer also matches a float.
        if self.is_json && types.iter().all(|&id| grammar.first_set(id).has_numbers()) {
            first_set.ints = IntSet::all();
            first_set.floats = true;
        }
        let mut demands = Demands { sizes: sizes.cloned(), ..Demands::default() };
        for &id in types {
            self.gather(id, &mut first_set, &mut demands)?;
        }
        // Now and then a sample of one side is tried, for what its structure does not show, such as an `.eq`.
        let whole = match demands.groups.is_empty() {
            true => self.common_content(&demands, &first_set),
            false if self.dice.takes_detour() => None,
            false if first_set.arrays => self.nested(|this| this.common_array(&demands)),
            false => self.nested(|this| this.common_map(&demands)),
        };
        let fits_all = |this: &Self, value: &Value| types.iter().all(|&id| this.fits(id, value));
        if let Some(value) = whole.filter(|value| fits_all(self, value)) {
            return Some(value);
        }
        self.dice.shuffle(&mut demands.types);
        demands
            .types
            .iter()
            .find_map(|&id| self.value(id, demands.sizes.as_ref()).filter(|value| fits_all(self, value)))
    }

    /// As [`common`](Self::common), with a few tries.
    pub(super) fn shared(&mut self, types: &[NodeId]) -> Option<Value> {
        match *types {
            [only] => self.value(only, None),
            _ => (0..3).find_map(|_| self.step(*types.first()?, |this| this.common(types, None))),
        }
    }

    /// Adds what one type asks for, and narrows `first_set` to the alternatives that are picked.
    fn gather(&mut self, id: NodeId, first_set: &mut FirstSet, demands: &mut Demands) -> Option<()> {
        let grammar = self.grammar;
        let id = self.grammar.peel(id);
        let is_number_in_json = self.is_json && grammar.first_set(id).has_numbers() && first_set.has_numbers();
        if !is_number_in_json && !grammar.first_set(id).overlaps(first_set) {
            return None;
        }
        if let Kind::Choice(alternatives) = &grammar[id].kind
            && grammar.ints(id).is_none()
        {
            let is_possible = |node: NodeId| grammar.first_set(node).overlaps(first_set).then_some(node);
            let node = self.choose(id, alternatives, |_, node| is_possible(node))?;
            return self.step(id, |this| this.gather(node, first_set, demands));
        }
        if let Kind::Control { target, control } = &grammar[id].kind {
            demands.sizes = narrowed(demands.sizes.take(), control);
            if let Control::And(other) = control {
                self.step(id, |this| this.gather(*other, first_set, demands))?;
            } else {
                demands.types.push(id);
            }
            return self.step(id, |this| this.gather(*target, first_set, demands));
        }
        if let Kind::Array(group) | Kind::Map(group) = grammar[id].kind {
            demands.groups.push(group);
        }
        if let Kind::Major { min, .. } = grammar[id].kind {
            demands.least_entries = demands.least_entries.max(min);
        }
        if !is_number_in_json {
            *first_set = first_set.intersect(grammar.first_set(id));
        }
        demands.types.push(id);
        Some(())
    }

    /// An integer that is in all the ranges, or a tag or an embedded item whose content matches all that is said of it.
    fn common_content(&mut self, demands: &Demands, first_set: &FirstSet) -> Option<Value> {
        let mut tagged = Vec::new();
        let mut embedded = Vec::new();
        for &id in &demands.types {
            if let Kind::Tag { content, .. } = self.grammar[id].kind {
                tagged.push(content);
            } else if let Kind::Control { control: Control::Cbor(content), .. } = self.grammar[id].kind {
                embedded.push(content);
            }
        }
        if tagged.len() > 1 {
            return self.tagged(&first_set.tags, &tagged);
        }
        if embedded.len() > 1 && !self.is_json {
            return self.nested(|this| this.shared(&embedded))?.to_cbor().ok().map(Value::from);
        }
        let mut sets = demands.types.iter().filter_map(|&id| self.grammar.ints(id));
        let first = sets.next()?.clone();
        self.int_in(&sets.fold(first, |all, set| all.intersect(set))).map(Value::Int)
    }

    fn common_array(&mut self, demands: &Demands) -> Option<Value> {
        let least =
            demands.groups.iter().map(|&group| self.grammar.min_length(group)).fold(demands.least_entries, u64::max);
        let mut length = least.saturating_add(if self.is_winding_up() { 0 } else { self.dice.u64(..3) });
        for _ in 0..TRIES {
            let plans: Vec<_> =
                demands.groups.iter().map(|&group| self.plan(group, Context::Array, length)).collect::<Option<_>>()?;
            let count = plans[0].len();
            if plans.iter().all(|plan| plan.len() == count) {
                let types_at = |index: usize| plans.iter().map(|plan| plan[index].value).collect::<Vec<_>>();
                return (0..count).map(|index| self.shared(&types_at(index))).collect::<Option<_>>().map(Value::Array);
            }
            length = self.dice.choice(&plans)?.len() as u64 + self.dice.u64(..2);
        }
        None
    }

    /// Gives each side the members that it requires, with keys and values that the other sides allow.
    fn common_map(&mut self, demands: &Demands) -> Option<Value> {
        let mut members = BTreeMap::new();
        let mut plans = Vec::new();
        for &group in &demands.groups {
            let extra = if self.is_winding_up() { 0 } else { self.dice.u64(..2) };
            plans.push((group, self.plan(group, Context::Map, demands.least_entries.max(extra))?));
        }
        // A literal key can also be a member that a wildcard requires, so those come first.
        for wants_literals in [true, false] {
            for (group, plan) in &plans {
                let others: Vec<_> = demands
                    .groups
                    .iter()
                    .filter(|&other| other != group)
                    .map(|&other| self.keyed_entries(other))
                    .collect();
                let mut claimed = BTreeSet::new();
                for entry in plan {
                    let key_type = entry.key?;
                    let is_free = |(key, value): &(&Value, &Value)| {
                        !claimed.contains(*key) && self.fits(key_type, key) && self.fits(entry.value, value)
                    };
                    if let Some((key, _)) = members.iter().find(is_free) {
                        claimed.insert(key.clone());
                    } else if entry.has_literal_key == wants_literals
                        && let Some((key, value)) = (0..TRIES).find_map(|tried| {
                            self.attempt(tried, members.len(), |this| this.common_member(entry, &others, &members))
                        })
                    {
                        claimed.insert(key.clone());
                        members.insert(key, value);
                    }
                    (self.steps < self.allowed_steps).then_some(())?;
                }
            }
        }
        Some(Value::Map(members))
    }

    /// A new member for `entry`, which one entry of each of the other sides takes too.
    fn common_member(
        &mut self,
        entry: &Entry,
        others: &[Vec<&Entry>],
        members: &BTreeMap<Value, Value>,
    ) -> Option<(Value, Value)> {
        let grammar = self.grammar;
        let mut keys = vec![entry.key?];
        let mut values = vec![entry.value];
        for side in others {
            let meets = |other: &&&Entry| {
                other.key.is_some_and(|key| grammar.first_set(key).overlaps(grammar.first_set(keys[0])))
            };
            let other = *self.dice.choice(side.iter().filter(meets).collect::<Vec<_>>())?;
            keys.push(other.key?);
            values.push(other.value);
        }
        let key = self.shared(&keys).filter(|key| self.can_be_key(key) && !members.contains_key(key))?;
        Some((key, self.shared(&values)?))
    }

    /// Every entry of a map that has a key, whichever group it is in.
    fn keyed_entries(&self, group: NodeId) -> Vec<&'s Entry> {
        let grammar = self.grammar;
        let mut found = Vec::new();
        let mut waiting = Vec::from([group]);
        let mut seen = BTreeSet::new();
        while let Some(group) = waiting.pop().map(|group| grammar.peel(group)) {
            if !seen.insert(group) {
                continue;
            }
            let (keyed, groups): (Vec<_>, Vec<_>) =
                grammar.members_of(group).iter().partition(|entry| entry.key.is_some());
            found.extend(keyed);
            waiting.extend(groups.iter().map(|entry| entry.value));
            if let Kind::GroupChoice(alternatives) = &grammar[group].kind {
                waiting.extend(alternatives);
            }
        }
        found
    }

    /// The entry for each element or member of one match of a group, as near to `length` as its occurrences allow.
    fn plan(&mut self, group: NodeId, context: Context, length: u64) -> Option<Vec<&'s Entry>> {
        let mut plan = Vec::new();
        let mut spare = length.saturating_sub(self.grammar.min_length(group));
        self.extend_plan(group, context, &mut spare, &mut plan).map(|()| plan)
    }

    /// `spare` is how many more entries are wanted than the group requires.
    fn extend_plan(
        &mut self,
        group: NodeId,
        context: Context,
        spare: &mut u64,
        plan: &mut Vec<&'s Entry>,
    ) -> Option<()> {
        let grammar = self.grammar;
        let group = self.grammar.peel(group);
        self.step(group, |this| {
            if let Kind::GroupChoice(alternatives) = &grammar[group].kind {
                let chosen = *this.dice.choice(alternatives)?;
                *spare = spare.saturating_sub(grammar.min_length(chosen).saturating_sub(grammar.min_length(group)));
                return this.extend_plan(chosen, context, spare, plan);
            }
            for entry in grammar.entries(group, context) {
                let each = grammar.min_length(entry.value).max(1);
                let most = (*spare / each).min(entry.max.saturating_sub(entry.min));
                let takes_all = this.dice.u8(..if entry.max == MANY { 8 } else { 3 }) > 0;
                let more = if takes_all { most } else { this.dice.u64(..=most) };
                *spare -= more * each;
                for _ in 0..entry.min + more {
                    match grammar.is_group(entry.value) {
                        true => this.extend_plan(entry.value, context, spare, plan)?,
                        false => plan.push(this.step(entry.value, |_| Some(entry))?),
                    }
                }
            }
            Some(())
        })
    }
}
