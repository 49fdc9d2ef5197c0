//! The content of arrays and maps.

use std::collections::BTreeMap;

use cddl_runtime::Value;

use super::scalars::LONGEST_BY_CHOICE;
use super::{Sampler, TRIES};
use crate::model::{Entry, Kind, NodeId};

/// The items made so far, with their keys if they are for a map.
struct Content {
    items: Vec<(Option<Value>, Value)>,
    is_map: bool,
}

impl Sampler<'_> {
    pub(super) fn array(&mut self, group: NodeId) -> Option<Value> {
        let mut content = Content { items: Vec::new(), is_map: false };
        self.group(group, &mut content)?;
        Some(Value::Array(content.items.into_iter().map(|(_, value)| value).collect()))
    }

    pub(super) fn map(&mut self, group: NodeId) -> Option<Value> {
        let mut content = Content { items: Vec::new(), is_map: true };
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
        let (model, id, before) = (self.model, self.model.peel(id), content.items.len());
        let made = self.step(id, |this| match &model[id].kind {
            Kind::GroupChoice(alternatives) => this.choose(id, alternatives, |this, node| this.group(node, content)),
            Kind::Sequence(entries) => {
                let entries = if content.is_map { model.members_of(id) } else { entries };
                entries.iter().try_for_each(|entry| this.entry(entry, content))
            }
            _ => None,
        });
        if made.is_none() {
            content.items.truncate(before);
        }
        made
    }

    fn entry(&mut self, entry: &Entry, content: &mut Content) -> Option<()> {
        let wanted = match self.rng.u8(..4) {
            _ if self.is_winding_up() || entry.min >= entry.max => entry.min,
            0 => entry.min,
            1 if i128::from(entry.max) <= LONGEST_BY_CHOICE => entry.max,
            _ => self.rng.u64(entry.min..=entry.max.min(entry.min.saturating_add(3))),
        };
        let before = content.items.len();
        let count = (0..wanted).take_while(|_| self.occurrence(entry, content).is_some()).count();
        if entry.non_empty && content.items.len() == before {
            // Winding up leaves out every plug, so one has to be asked for.
            let plug = self.rng.choice(self.model.members_of(entry.value))?;
            return self.occurrence(plug, content);
        }
        (count as u64 >= entry.min).then_some(())
    }

    fn occurrence(&mut self, entry: &Entry, content: &mut Content) -> Option<()> {
        if self.model.is_group(entry.value) {
            return self.group(entry.value, content);
        }
        let key = match entry.key.filter(|_| content.is_map) {
            Some(key) => Some(self.new_key(key, content)?),
            None => None,
        };
        content.items.push((key, self.value(entry.value, None)?));
        Some(())
    }

    fn new_key(&mut self, id: NodeId, content: &Content) -> Option<Value> {
        let is_json = self.is_json;
        let is_usable = |key: &Value| {
            (!is_json || key.as_text().is_some()) && content.items.iter().all(|(used, _)| used.as_ref() != Some(key))
        };
        (0..TRIES).map_while(|_| self.value(id, None)).find(is_usable)
    }
}
