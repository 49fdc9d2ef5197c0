//! Proposes items that an open schema does not know.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::Sampler;
use crate::Value;
use crate::grammar::{NamePlace, NodeId, Novelty, Position};

impl Sampler<'_> {
    /// `any` is the type of that name.
    pub(super) fn novel(&mut self, any: NodeId, novelties: &[Novelty]) -> Option<Value> {
        let Novelty { given, place, known } = self.dice.choice(novelties)?;
        let step = self.dice.u8(1..);
        let name = match self.dice.choice(known) {
            Some(Value::Int(n)) if !self.is_json || !matches!(place, NamePlace::Key) => {
                Value::Int(n + i128::from(step))
            }
            Some(Value::Bytes(bytes)) => [&bytes[..], &[step]].concat().into(),
            Some(Value::Text(text)) => format!("{text}{step}").into(),
            _ => format!("x{step}").into(),
        };
        let position = match place {
            NamePlace::Key | NamePlace::Itself => return Some(name),
            NamePlace::TagNumber => {
                return Some(Value::Tag(u64::try_from(name.as_int()?).ok()?, Box::new(self.value(any, None)?)));
            }
            NamePlace::Inside(position) => position,
        };
        let mut elements = Vec::new();
        let mut members = BTreeMap::new();
        let given = given.iter().map(|(position, name)| (position, name.clone()));
        for (position, name) in given.chain([(position, name)]) {
            match position {
                Position::Element(index) => {
                    elements.resize(elements.len().max(index + 1), Value::Null);
                    elements[*index] = name;
                }
                Position::Member { cbor, json } => {
                    members.insert(if self.is_json { json } else { cbor }.clone(), name);
                }
            }
        }
        let more = self.value(any, None)?;
        if members.is_empty() {
            elements.push(more);
            return Some(elements.into());
        }
        members.entry("more".into()).or_insert(more);
        Some(members.into())
    }
}
