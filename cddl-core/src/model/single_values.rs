//! Types that are one value, or a short list of them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cddl_runtime::Value;

use super::{Constant, Control, Entry, Kind, Model, NodeId, kinds};
use crate::limits;

/// How a map entry finds its members.
#[derive(Clone, Copy)]
pub(crate) enum KeyClass<'m> {
    Literal(&'m Constant),
    /// A choice of literals.
    Several(&'m [Value]),
    Wildcard,
}

/// Bounds the building of a nested constant, which may refer to itself.
struct ConstantBudget {
    items: usize,
    depth: usize,
}

impl Model {
    /// The type's values in order, if it is a choice of scalar literals.
    pub fn scalars(&self, id: NodeId) -> Option<&[Value]> {
        let id = self.peel_annotations(id);
        self[id].facts.scalars.get_or_init(|| self.find_scalars(id)).as_deref()
    }

    fn find_scalars(&self, id: NodeId) -> Option<Arc<[Value]>> {
        match &self[id].kind {
            Kind::Const(value) => Some([value.clone()].into()),
            Kind::ByFormat(constant) => Some(constant.spellings().cloned().collect()),
            Kind::Choice { alternatives, .. } => {
                let mut seen = BTreeSet::new();
                let mut values = Vec::new();
                for alternative in alternatives {
                    values.extend(self.scalars(alternative.node)?.iter().filter(|&value| seen.insert(value)).cloned());
                }
                (values.len() <= limits::CONSTANTS).then(|| values.into())
            }
            kinds!(container | reference | group)
            | Kind::Any
            | Kind::Int(..)
            | Kind::Float(_)
            | Kind::FloatRange { .. }
            | Kind::Bytes
            | Kind::Text
            | Kind::Simple(..)
            | Kind::Major { .. }
            | Kind::Control { .. } => None,
        }
    }

    /// The type's one value, if it is a scalar literal.
    pub fn scalar(&self, id: NodeId) -> Option<&Value> {
        if let [only] = self.scalars(id)? { Some(only) } else { None }
    }

    /// The constant that a type is, if JSON and CBOR spell it differently.
    fn by_format(&self, id: NodeId) -> Option<&Constant> {
        match &self[self.peel_annotations(id)].kind {
            Kind::ByFormat(constant) => Some(constant),
            Kind::Choice { alternatives, .. } if alternatives.len() == 1 => self.by_format(alternatives[0].node),
            kinds!(container | reference | group)
            | Kind::Any
            | Kind::Const(_)
            | Kind::Int(..)
            | Kind::Float(_)
            | Kind::FloatRange { .. }
            | Kind::Bytes
            | Kind::Text
            | Kind::Simple(..)
            | Kind::Major { .. }
            | Kind::Choice { .. }
            | Kind::Control { .. } => None,
        }
    }

    /// As [`constant`](Self::constant), or one with a spelling for each format.
    pub fn literal(&self, id: NodeId) -> Option<&Constant> {
        self.constant(id).or_else(|| self.by_format(id))
    }

    /// As [`literal`](Self::literal), for scalars only.
    pub fn scalar_literal(&self, id: NodeId) -> Option<&Constant> {
        self.scalars(id).and_then(|_| self.literal(id))
    }

    /// The type's one value, if it is a literal or is built only from literals.
    pub fn constant(&self, id: NodeId) -> Option<&Constant> {
        let id = self.peel_annotations(id);
        let budget = &mut ConstantBudget { items: limits::CONSTANT_BYTES / 16, depth: limits::NESTING };
        self[id].facts.constant.get_or_init(|| self.build(id, budget).map(Constant::new)).as_ref()
    }

    /// The type's values, if it is a choice of constants and of ranges of integers that has few enough.
    pub fn constants(&self, id: NodeId) -> Option<Vec<Constant>> {
        let mut values = BTreeSet::new();
        let mut seen = BTreeSet::new();
        let mut pending = vec![id];
        while let Some(id) = pending.pop().map(|id| self.peel_annotations(id)) {
            if !seen.insert(id) {
                continue;
            }
            if let Some(ints) = self.ints(id) {
                let all = ints.ranges().iter().flat_map(|&(min, max)| min..=max);
                values.extend(all.take(limits::CONSTANTS + 1).map(|n| Constant::new(Value::Int(n))));
            } else if let Kind::Choice { alternatives, .. } = &self[id].kind {
                pending.extend(alternatives.iter().map(|each| each.node));
            } else {
                values.insert(self.constant(id)?.clone());
            }
            if values.len() > limits::CONSTANTS {
                return None;
            }
        }
        Some(values.into_iter().collect())
    }

    fn build(&self, id: NodeId, budget: &mut ConstantBudget) -> Option<Value> {
        if let Some(scalar) = self.scalar(id) {
            let length = scalar.as_text().map(str::len).or(scalar.as_bytes().map(<[u8]>::len));
            budget.items = budget.items.checked_sub(1 + length.unwrap_or(0) / 16)?;
            return Some(scalar.clone());
        }
        budget.items = budget.items.checked_sub(1)?;
        budget.depth = budget.depth.checked_sub(1)?;
        let value = match &self[self.peel_annotations(id)].kind {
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
                    let key = self.build(entry.key?, budget)?;
                    let value = self.build(entry.value, budget)?;
                    members.insert(key, value).is_none().then_some(())?;
                }
                Value::Map(members)
            }
            kinds!(leaf | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => return None,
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
        match (self.literal(key), self.scalars(key)) {
            (Some(literal), _) => KeyClass::Literal(literal),
            (None, Some(several @ [_, ..])) => KeyClass::Several(several),
            (None, _) => KeyClass::Wildcard,
        }
    }

    /// For `a / b .default a`, where the control binds only to `b` though it is meant for the whole
    /// choice: that last alternative's own type, and the default.
    pub fn trailing_default(&self, choice: NodeId) -> Option<(NodeId, NodeId)> {
        let Kind::Choice { alternatives, is_list: false } = &self[choice].kind else { return None };
        match self[alternatives.last()?.node].kind {
            Kind::Control { target, control: Control::Default(value) } if !self.strict => Some((target, value)),
            kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => None,
        }
    }

    /// The value that `.default` gives a type, and the type that it is given for.
    pub fn default_of(&self, id: NodeId) -> Option<(&Constant, NodeId)> {
        match self.peeled(id) {
            Kind::Control { target, control: Control::Default(value) } => Some((self.constant(*value)?, *target)),
            Kind::Control { target, control: Control::Feature(_) } => self.default_of(*target),
            kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => None,
        }
    }
}
