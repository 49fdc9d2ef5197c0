//! Proposes items that an open schema does not know.

use cddl_runtime::Value;

use super::Sampler;
use crate::model::{NamePlace, NodeId, Novelty, Position};

impl Sampler<'_> {
    /// `any` is the type of that name.
    pub(super) fn novel(&mut self, any: NodeId, novelties: &[Novelty]) -> Option<Value> {
        let Novelty { given, place, known } = self.rng.choice(novelties)?;
        let step = self.rng.u8(1..);
        let name = match self.rng.choice(known).map(|constant| &constant.value) {
            Some(Value::Int(n)) if !self.is_json || *place != NamePlace::Key => Value::Int(n + i128::from(step)),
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
        let (mut elements, mut members) = (Vec::new(), std::collections::BTreeMap::new());
        let given = given.iter().map(|(position, name)| (position, name.value.clone()));
        for (position, name) in given.chain([(position, name)]) {
            match position {
                Position::Element(index) => {
                    elements.resize(elements.len().max(index + 1), Value::Null);
                    elements[*index] = name;
                }
                Position::Member(key) => {
                    members.insert(if self.is_json { key.json() } else { &key.value }.clone(), name);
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
