//! Types that are one value, or a short list of them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cddl_runtime::Value;
use cddl_runtime::rt::{self, Atom};

use super::{Entry, Kind, Model, NodeId};
use crate::limits;

/// A value of the schema, with the encoding that an [`Atom`] needs if it is not a scalar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Constant {
    pub value: Value,
    pub encoded: Vec<u8>,
}

impl Constant {
    pub fn new(value: Value) -> Self {
        Self { encoded: rt::unchecked_cbor::<Value>(&value), value }
    }

    pub fn atom(&self) -> Atom<'_> {
        self.value.as_scalar().unwrap_or(Atom::Compound(&self.encoded))
    }
}

/// How a map entry finds its members.
#[derive(Clone, Copy)]
pub(crate) enum KeyClass<'m> {
    Literal(&'m Constant),
    /// A choice of literals.
    Several(&'m [Value]),
    Wildcard,
}

/// Bounds the building of a nested constant, which may refer to itself.
struct Budget {
    items: usize,
    depth: usize,
}

impl Model {
    /// The type's values in order, if it is a choice of scalar literals.
    pub fn scalars(&self, id: NodeId) -> Option<&[Value]> {
        let id = self.essence(id);
        self[id].facts.scalars.get_or_init(|| self.find_scalars(id)).as_deref()
    }

    fn find_scalars(&self, id: NodeId) -> Option<Arc<[Value]>> {
        match &self[id].kind {
            Kind::Const(value) => Some([value.clone()].into()),
            Kind::Choice { alternatives, .. } => {
                let (mut seen, mut values) = (BTreeSet::new(), Vec::new());
                for alternative in alternatives {
                    values.extend(self.scalars(alternative.node)?.iter().filter(|&value| seen.insert(value)).cloned());
                }
                (values.len() <= limits::CONSTANTS).then(|| values.into())
            }
            _ => None,
        }
    }

    /// The type's one value, if it is a scalar literal.
    pub fn scalar(&self, id: NodeId) -> Option<&Value> {
        if let [only] = self.scalars(id)? { Some(only) } else { None }
    }

    /// The type's one value, if it is a literal or is built only from literals.
    pub fn constant(&self, id: NodeId) -> Option<&Constant> {
        let id = self.essence(id);
        let budget = &mut Budget { items: limits::CONSTANT_BYTES / 16, depth: limits::NESTING };
        self[id].facts.constant.get_or_init(|| self.build(id, budget).map(Constant::new)).as_ref()
    }

    fn build(&self, id: NodeId, budget: &mut Budget) -> Option<Value> {
        if let Some(scalar) = self.scalar(id) {
            let length = scalar.as_text().map(str::len).or(scalar.as_bytes().map(<[u8]>::len));
            budget.items = budget.items.checked_sub(1 + length.unwrap_or(0) / 16)?;
            return Some(scalar.clone());
        }
        (budget.items, budget.depth) = (budget.items.checked_sub(1)?, budget.depth.checked_sub(1)?);
        let value = match &self[self.essence(id)].kind {
            Kind::Tag { numbers, content } => {
                Value::Tag(numbers.single()? as u64, Box::new(self.build(*content, budget)?))
            }
            Kind::Array(group) => {
                let entries = self.fixed_entries(*group)?;
                Value::Array(entries.iter().map(|entry| self.build(entry.value, budget)).collect::<Option<_>>()?)
            }
            Kind::Map(group) => {
                let mut members = BTreeMap::new();
                for entry in self.fixed_entries(*group)? {
                    let (key, value) = (self.build(entry.key?, budget)?, self.build(entry.value, budget)?);
                    members.insert(key, value).is_none().then_some(())?;
                }
                Value::Map(members)
            }
            _ => return None,
        };
        budget.depth += 1;
        Some(value)
    }

    /// The entries of a group that has no choice and no occurrence, with its groups written out.
    pub fn fixed_entries(&self, group: NodeId) -> Option<Vec<&Entry>> {
        let Kind::Sequence(entries) = self.peeled(group) else { return None };
        let mut fixed = Vec::new();
        for entry in entries {
            if !entry.is_once() || self.is_recursive_group(entry.value) {
                return None;
            }
            match self.is_group(entry.value) {
                true => fixed.extend(self.fixed_entries(entry.value)?),
                false => fixed.push(entry),
            }
        }
        Some(fixed)
    }

    pub fn key_class(&self, key: NodeId) -> KeyClass<'_> {
        match (self.constant(key), self.scalars(key)) {
            (Some(literal), _) => KeyClass::Literal(literal),
            (None, Some(several @ [_, ..])) => KeyClass::Several(several),
            (None, _) => KeyClass::Wildcard,
        }
    }

    /// The value that `.default` gives a type, and the type that it is given for.
    pub fn default_of(&self, id: NodeId) -> Option<(&Constant, NodeId)> {
        match self.peeled(id) {
            Kind::Control { target, control: super::Control::Default(value) } => {
                Some((self.constant(*value)?, *target))
            }
            Kind::Control { target, control: super::Control::Feature(_) } => self.default_of(*target),
            _ => None,
        }
    }
}
