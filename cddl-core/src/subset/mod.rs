//! Proofs that one type is part of another. `false` means only that none was found.
//!
//! Lints and `simplify` rest on these. Edition 1 gets fewer proofs wherever a new one would change its types, or under
//! `deny` stop a released program from compiling.

mod groups;
mod maps;

use cddl_runtime::Value;
use cddl_runtime::rt::{Format, MANY, unchecked_cbor};

use crate::matcher::Matcher;
use crate::model::{Context, Control, Entry, IntSet, Kind, Model, NodeId, kinds};
use crate::options::Edition;
pub(crate) use groups::ChoicePlace;

/// Comparing each alternative with each earlier one stops at this many.
pub(crate) const MOST_COMPARED: usize = 300;

/// Recursive types end the search by using this up.
const STEPS: usize = 500;

struct Prover<'m> {
    model: &'m Model,
    steps: usize,
    /// It may use the proofs that edition 1 does not get.
    is_thorough: bool,
}

/// With the proofs that the model's edition gets.
pub(crate) fn is_subset(model: &Model, part: NodeId, whole: NodeId) -> bool {
    model.first_set(part).overlaps(model.first_set(whole)) && Prover::for_edition(model).subset(part, whole)
}

/// With every proof, in any edition.
pub(crate) fn is_subset_by_any_proof(model: &Model, part: NodeId, whole: NodeId) -> bool {
    model.first_set(part).overlaps(model.first_set(whole)) && Prover::thorough(model).subset(part, whole)
}

/// Whether several types together take all that `part` does, by any proof.
pub(crate) fn is_subset_of_union(model: &Model, part: NodeId, wholes: &[NodeId]) -> bool {
    Prover::thorough(model).subset_of_union(part, wholes)
}

/// Whether the group `whole` can stand for `part` in this place, by any proof.
pub(crate) fn is_group_subset(model: &Model, part: NodeId, whole: NodeId, place: ChoicePlace) -> bool {
    Prover::thorough(model).group_subset(part, whole, place)
}

/// Whether two types match the same items.
pub(crate) fn is_same_type(model: &Model, a: NodeId, b: NodeId) -> bool {
    is_subset(model, a, b) && is_subset(model, b, a)
}

/// The positions of a choice's alternatives, with each before those that take all that it does and more.
pub(crate) fn narrower_first(model: &Model, alternatives: &[NodeId]) -> Vec<usize> {
    // Each alternative is put before the first that is wider, and only what is no constant can be that.
    let mut general: Vec<(usize, Vec<usize>)> = Vec::new();
    let mut last = Vec::new();
    for (position, &node) in alternatives.iter().enumerate() {
        let is_wider = |&(other, _): &(usize, Vec<usize>)| {
            is_subset(model, node, alternatives[other]) && !is_subset(model, alternatives[other], node)
        };
        // A float that came first would take JSON's integers, and write other floats at its own width.
        let may_move = !model.first_set(node).floats || model.literal(node).is_some();
        let wider = general.iter().take(if may_move { MOST_COMPARED } else { 0 }).position(is_wider);
        match (model.literal(node), wider) {
            (Some(_), Some(wider)) => general[wider].1.push(position),
            (Some(_), None) => last.push(position),
            (None, Some(wider)) => {
                let constants = std::mem::take(&mut general[wider].1);
                general.insert(wider, (position, constants));
            }
            (None, None) => general.push((position, std::mem::take(&mut last))),
        }
    }
    let ordered = general.into_iter().flat_map(|(position, before)| before.into_iter().chain([position]));
    ordered.chain(last).collect()
}

/// Whether two groups match the same, entry for entry.
pub(crate) fn is_same_group(model: &Model, a: NodeId, b: NodeId) -> bool {
    Prover::for_edition(model).same_group(a, b)
}

impl<'m> Prover<'m> {
    fn for_edition(model: &'m Model) -> Self {
        Self { model, steps: STEPS, is_thorough: model.edition != Edition::First }
    }

    fn thorough(model: &'m Model) -> Self {
        Self { model, steps: STEPS, is_thorough: true }
    }

    fn step(&mut self) -> bool {
        self.steps = self.steps.saturating_sub(1);
        self.steps > 0
    }

    fn subset(&mut self, part: NodeId, whole: NodeId) -> bool {
        let model = self.model;
        let part = model.peel_annotations(part);
        let whole = model.peel_annotations(whole);
        if part == whole || !self.step() {
            return part == whole;
        }
        let is_thorough = self.is_thorough;
        if let Some(constant) = model.literal(part) {
            let in_json = || Matcher::accepts(model, whole, &unchecked_cbor::<Value>(constant.json()), Format::Json);
            return Matcher::accepts(model, whole, &constant.encoded, Format::Cbor) && (!is_thorough || in_json());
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
            (Kind::Control { target, control }, Kind::Control { target: wanted, control: condition })
                if is_thorough && self.implies(control, condition) && self.subset(*target, *wanted) =>
            {
                true
            }
            (Kind::Control { target, .. }, _) => self.subset(*target, whole),
            (Kind::Tag { numbers, content }, Kind::Tag { numbers: allowed, content: wanted }) => {
                !numbers.overlaps(&allowed.complement()) && self.subset(*content, *wanted)
            }
            (Kind::Array(part), Kind::Array(whole)) => self.array_subset(*part, *whole),
            (Kind::Map(part), Kind::Map(whole)) => {
                self.same_group(*part, *whole) || (is_thorough && self.map_subset(*part, *whole))
            }
            (kinds!(leaf | container | reference | group), _) => false,
        }
    }

    fn subset_of_union(&mut self, part: NodeId, wholes: &[NodeId]) -> bool {
        let model = self.model;
        if let Some(ints) = model.ints(part) {
            let taken: IntSet =
                wholes.iter().filter_map(|&whole| model.ints(whole)).flat_map(IntSet::ranges).copied().collect();
            if !ints.overlaps(&taken.complement()) {
                return true;
            }
        }
        if let Kind::Choice { alternatives, .. } = &model[model.peel_annotations(part)].kind {
            return self.step() && alternatives.iter().all(|each| self.subset_of_union(each.node, wholes));
        }
        wholes.iter().any(|&whole| model.first_set(part).overlaps(model.first_set(whole)) && self.subset(part, whole))
    }

    /// Whether all that passes one control passes the other.
    fn implies(&mut self, control: &Control, other: &Control) -> bool {
        if let (Control::Size(sizes), Control::Size(allowed)) = (control, other) {
            return !sizes.overlaps(&allowed.complement());
        }
        if let (Control::Regexp { translated, .. }, Control::Regexp { translated: wanted, .. }) = (control, other) {
            return translated == wanted;
        }
        let (Control::Cbor(content), Control::Cbor(wanted)) = (control, other) else { return false };
        self.subset(*content, *wanted)
    }

    fn array_subset(&mut self, part: NodeId, whole: NodeId) -> bool {
        self.plain_array_subset(part, whole)
            || (self.is_thorough
                && (self.subset_up_to_tail(part, whole)
                    || self.subset_by_head(part, whole)
                    || self.subset_by_entries(part, whole)))
    }

    /// Wider elements are safe only where they cannot make a repetition take more.
    fn plain_array_subset(&mut self, part: NodeId, whole: NodeId) -> bool {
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
            (kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. }, _) => {
                self.same_group(part, whole)
            }
        }
    }

    /// For an array whose last entry alone may be optional or repeated, such as `[uint, * any]`.
    fn subset_up_to_tail(&mut self, part: NodeId, whole: NodeId) -> bool {
        let model = self.model;
        let part = model.entries(part, Context::Array);
        let whole = model.entries(whole, Context::Array);
        let Some((tail, head)) = whole.split_last() else { return false };
        let Some((part_head, part_tail)) = part.split_at_checked(head.len()).filter(|_| !part.is_empty()) else {
            return false;
        };
        let total = |bound: fn(&Entry) -> u64| part_tail.iter().map(bound).fold(0, u64::saturating_add);
        part.iter().chain(whole).all(|entry| !model.is_group(entry.value))
            && part_head.iter().chain(head).all(Entry::is_once)
            && tail.min <= total(|entry| entry.min)
            && (tail.max == MANY || total(|entry| entry.max) <= tail.max)
            && part_head.iter().zip(head).all(|(part, whole)| self.subset(part.value, whole.value))
            && part_tail.iter().all(|part| self.subset(part.value, tail.value))
    }

    /// For an array that takes anything after its first elements, such as `[uint, ? tstr, * any]`.
    fn subset_by_head(&mut self, part: NodeId, whole: NodeId) -> bool {
        let model = self.model;
        let is_one_element = |entry: &Entry| entry.is_once() && !model.is_group(entry.value);
        let whole = model.entries(whole, Context::Array);
        let (head, tail) = whole.split_at(whole.iter().take_while(|entry| is_one_element(entry)).count());
        let is_rest = |entry: &Entry| entry.max == MANY && matches!(model.peeled(entry.value), Kind::Any);
        let Some(part_head) = model.entries(part, Context::Array).get(..head.len()) else { return false };
        tail.last().is_some_and(is_rest)
            && tail.iter().all(|entry| entry.min == 0)
            && part_head
                .iter()
                .zip(head)
                .all(|(part, whole)| is_one_element(part) && self.subset(part.value, whole.value))
    }

    fn same_group(&mut self, a: NodeId, b: NodeId) -> bool {
        let model = self.model;
        match (model.peeled(a), model.peeled(b)) {
            _ if model.peel(a) == model.peel(b) => true,
            (Kind::Sequence(a), Kind::Sequence(b)) => {
                self.step() && a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.same_entry(a, b))
            }
            (kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. }, _) => false,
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
