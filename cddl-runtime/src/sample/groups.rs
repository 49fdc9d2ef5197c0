//! The content of arrays and maps.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::scalars::LONGEST_BY_CHOICE;
use super::{Sampler, TRIES};
use crate::Value;
use crate::grammar::{Entry, Kind, NodeId, leaves};

/// A map with so many keys has used up those that the sampler comes upon most often.
const MANY_KEYS: usize = 1000;

/// The items made so far, with their keys if they are for a map.
#[derive(Default)]
struct Content {
    items: Vec<(Option<Value>, Value)>,
    keys: BTreeSet<Value>,
    is_map: bool,
}

impl Sampler<'_> {
    pub(super) fn array(&mut self, group: NodeId) -> Option<Value> {
        let mut content = Content::default();
        self.group(group, &mut content)?;
        Some(Value::Array(content.items.into_iter().map(|(_, value)| value).collect()))
    }

    pub(super) fn map(&mut self, group: NodeId) -> Option<Value> {
        let mut content = Content { is_map: true, ..Content::default() };
        self.group(group, &mut content)?;
        content
            .items
            .into_iter()
            .map(|(key, value)| Some((key?, value)))
            .collect::<Option<BTreeMap<_, _>>>()
            .map(Value::Map)
    }

    /// Adds one match of a group, or nothing if it fails.
    fn group(&mut self, id: NodeId, content: &mut Content) -> Option<()> {
        let grammar = self.grammar;
        let id = self.grammar.peel(id);
        let before = content.items.len();
        let made = self.step(id, |this| match &grammar[id].kind {
            Kind::GroupChoice(alternatives) => this.choose(id, alternatives, |this, node| this.group(node, content)),
            Kind::Sequence { elements, members } => {
                let entries = if content.is_map { members } else { elements };
                entries.iter().try_for_each(|entry| this.entry(entry, content))
            }
            leaves!() | Kind::Tag { .. } | Kind::Array(_) | Kind::Map(_) | Kind::Choice(_) => None,
            Kind::Control { .. } | Kind::Name(_) | Kind::Untagged { .. } => None,
        });
        if made.is_none() {
            for key in content.items.drain(before..).filter_map(|(key, _)| key) {
                content.keys.remove(&key);
            }
        }
        made
    }

    fn entry(&mut self, entry: &Entry, content: &mut Content) -> Option<()> {
        // A fuzzer's input is not spent where there is nothing to decide.
        let style = if entry.min < entry.max || !self.dice.is_steered() { self.dice.u8(..) } else { 0 };
        let wanted = match style / 64 {
            _ if self.is_winding_up() || entry.min >= entry.max => entry.min,
            _ if self.dice.is_steered() => self.steered_count(entry, style),
            0 => entry.min,
            1 if i128::from(entry.max) <= LONGEST_BY_CHOICE => entry.max,
            _ => self.dice.u64(entry.min..=entry.max.min(entry.min.saturating_add(3))),
        };
        let before = content.items.len();
        let count = (0..wanted).take_while(|&done| self.occurrence(entry, done < entry.min, content).is_some()).count();
        if entry.non_empty && content.items.len() == before {
            // Winding up leaves out every plug, so one has to be asked for.
            let plug = self.dice.choice(self.grammar.members_of(entry.value))?;
            return self.occurrence(plug, true, content);
        }
        (count as u64 >= entry.min).then_some(())
    }

    fn occurrence(&mut self, entry: &Entry, is_required: bool, content: &mut Content) -> Option<()> {
        if self.grammar.is_group(entry.value) {
            return self.group(entry.value, content);
        }
        let key = match entry.key.filter(|_| content.is_map) {
            Some(key) => Some(self.new_key(key, is_required && !entry.has_literal_key, content)?),
            None => None,
        };
        let value = self.value(entry.value, None)?;
        content.keys.extend(key.clone());
        content.items.push((key, value));
        Some(())
    }

    /// A key that the map does not have yet. If it `persists`, it goes on to the rare ones.
    fn new_key(&mut self, id: NodeId, persists: bool, content: &Content) -> Option<Value> {
        let draw = |this: &mut Self, tries: usize| {
            for tried in 0..tries {
                let key = this.attempt(tried, content.keys.len(), |this| this.value(id, None))?;
                if this.can_be_key(&key) && !content.keys.contains(&key) {
                    return Some(key);
                }
            }
            None
        };
        let usual = draw(self, if content.keys.len() < MANY_KEYS { TRIES } else { 1 });
        if usual.is_some() || !persists {
            return usual;
        }
        // A map may need every key that there is, as `{256*256 (uint .size 1) => null}` does.
        if let Some(ints) = self.grammar.ints(id).filter(|_| !self.is_json) {
            let all = ints.ranges().iter().flat_map(|&(min, max)| min..=max);
            let start = content.items.last().and_then(|(key, _)| key.as_ref()?.as_int()).unwrap_or(0);
            let onward = ints.ranges().iter().flat_map(|&(min, max)| min.max(start)..=max);
            return onward.chain(all).map(Value::Int).find(|key| !content.keys.contains(key));
        }
        let outer = core::mem::replace(&mut self.wants_rare_values, true);
        let rare = draw(self, TRIES * (1 + content.keys.len()));
        self.wants_rare_values = outer;
        rare
    }
}
