//! Proofs that one type is part of another. `false` means only that none was found.

use cddl_runtime::rt::Format;

use crate::matcher::Matcher;
use crate::model::{Entry, Kind, Model, NodeId};

/// Recursive types end the search by using this up.
const STEPS: usize = 500;

struct Prover<'m> {
    model: &'m Model,
    steps: usize,
}

pub(super) fn is_subset(model: &Model, part: NodeId, whole: NodeId) -> bool {
    model.outline(part).overlaps(model.outline(whole)) && Prover { model, steps: STEPS }.subset(part, whole)
}

/// Whether two groups match the same, entry for entry.
pub(super) fn is_same_group(model: &Model, a: NodeId, b: NodeId) -> bool {
    Prover { model, steps: STEPS }.same_group(a, b)
}

impl Prover<'_> {
    fn step(&mut self) -> bool {
        self.steps = self.steps.saturating_sub(1);
        self.steps > 0
    }

    fn subset(&mut self, part: NodeId, whole: NodeId) -> bool {
        let model = self.model;
        let (part, whole) = (model.essence(part), model.essence(whole));
        if part == whole || !self.step() {
            return part == whole;
        }
        if let Some(constant) = model.constant(part) {
            return Matcher::accepts(model, whole, &constant.encoded, Format::Cbor);
        }
        if let Some((part, whole)) = model.ints(part).zip(model.ints(whole)) {
            return !part.overlaps(&whole.complement());
        }
        match (&model[part].kind, &model[whole].kind) {
            (_, Kind::Any)
            | (Kind::Text, Kind::Text)
            | (Kind::Bytes, Kind::Bytes)
            | (Kind::FloatRange { .. }, Kind::Float(64)) => true,
            (Kind::Float(part), Kind::Float(whole)) => part <= whole,
            (Kind::Choice { alternatives, .. }, _) => alternatives.iter().all(|each| self.subset(each.node, whole)),
            (_, Kind::Choice { alternatives, .. }) => alternatives.iter().any(|each| self.subset(part, each.node)),
            (Kind::Control { target, .. }, _) => self.subset(*target, whole),
            (Kind::Tag { numbers, content }, Kind::Tag { numbers: allowed, content: wanted }) => {
                !numbers.overlaps(&allowed.complement()) && self.subset(*content, *wanted)
            }
            (Kind::Array(part), Kind::Array(whole)) => self.array_subset(*part, *whole),
            (Kind::Map(part), Kind::Map(whole)) => self.same_group(*part, *whole),
            _ => false,
        }
    }

    /// Wider elements are safe only where they cannot make a repetition take more.
    fn array_subset(&mut self, part: NodeId, whole: NodeId) -> bool {
        let model = self.model;
        if let Some((part, whole)) = model.fixed_entries(part).zip(model.fixed_entries(whole)) {
            return part.len() == whole.len()
                && part.iter().zip(whole).all(|(part, whole)| self.subset(part.value, whole.value));
        }
        match (&model[part].kind, &model[whole].kind) {
            (Kind::Sequence(a), Kind::Sequence(b))
                if a.len() == 1 && b.len() == 1 && !model.is_group(a[0].value) && !model.is_group(b[0].value) =>
            {
                b[0].min <= a[0].min && a[0].max <= b[0].max && self.subset(a[0].value, b[0].value)
            }
            _ => self.same_group(part, whole),
        }
    }

    fn same_group(&mut self, a: NodeId, b: NodeId) -> bool {
        let model = self.model;
        match (model.peeled(a), model.peeled(b)) {
            _ if model.peel(a) == model.peel(b) => true,
            (Kind::Sequence(a), Kind::Sequence(b)) => {
                self.step() && a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.same_entry(a, b))
            }
            _ => false,
        }
    }

    fn same_entry(&mut self, a: &Entry, b: &Entry) -> bool {
        let is_group = self.model.is_group(a.value) || self.model.is_group(b.value);
        (a.min, a.max, a.cut, a.key.is_some()) == (b.min, b.max, b.cut, b.key.is_some())
            && a.key.zip(b.key).is_none_or(|(a, b)| self.same_type(a, b))
            && if is_group { self.same_group(a.value, b.value) } else { self.same_type(a.value, b.value) }
    }

    fn same_type(&mut self, a: NodeId, b: NodeId) -> bool {
        self.subset(a, b) && self.subset(b, a)
    }
}
