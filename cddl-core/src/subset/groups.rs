//! Proofs that one alternative of a group choice matches wherever another does, and takes the same items.
//!
//! In `[int, tstr // 0, tstr]` the first does so for the second, which is thus never taken.

use super::Prover;
use crate::model::{Context, Entry, Kind, NodeId};

/// Where a group choice is used.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ChoicePlace {
    pub context: Context,
    /// The array or the map has nothing else in it.
    pub is_alone: bool,
}

impl Prover<'_> {
    pub(super) fn group_subset(&mut self, part: NodeId, whole: NodeId, place: ChoicePlace) -> bool {
        match (place.context, place.is_alone) {
            (Context::Array, true) => self.array_subset(part, whole),
            (Context::Array, false) => self.subset_by_entries(part, whole),
            (Context::Map, true) => self.map_subset(part, whole),
            (Context::Map, false) => self.map_subset(part, whole) && self.takes_no_other_member(part, whole),
        }
    }

    /// For groups in arrays that differ only in the types of required elements, which cannot change how many are taken.
    pub(super) fn subset_by_entries(&mut self, part: NodeId, whole: NodeId) -> bool {
        let model = self.model;
        if model.peel(part) == model.peel(whole) {
            return true;
        }
        if let Some((part, whole)) = model.fixed_entries(part).zip(model.fixed_entries(whole)) {
            return part.len() == whole.len()
                && part.iter().zip(whole).all(|(part, whole)| self.subset(part.value, whole.value));
        }
        let (Kind::Sequence(part), Kind::Sequence(whole)) = (model.peeled(part), model.peeled(whole)) else {
            return false;
        };
        self.step() && part.len() == whole.len() && part.iter().zip(whole).all(|(a, b)| self.entry_subset(a, b))
    }

    fn entry_subset(&mut self, part: &Entry, whole: &Entry) -> bool {
        (part.min, part.max) == (whole.min, whole.max)
            && match (self.model.is_group(part.value), self.model.is_group(whole.value), part.is_once()) {
                (false, false, true) => self.subset(part.value, whole.value),
                (false, false, false) => self.same_type(part.value, whole.value),
                (true, true, true) => self.subset_by_entries(part.value, whole.value),
                (true, true, false) => self.same_group(part.value, whole.value),
                (true, false, _) | (false, true, _) => false,
            }
    }
}
