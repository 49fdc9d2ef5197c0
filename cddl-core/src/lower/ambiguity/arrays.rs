//! Proves that reading an array gives each entry the elements that were written for it.
//!
//! Reading is greedy: an optional or repeated entry takes the next element whenever it can. So such an entry is
//! *unambiguous* if what can start it differs from all that can follow it. This is the test of FIRST and FOLLOW sets by
//! which a grammar is LL(1). `[* uint, tstr]` passes it, and `[* uint, 0..9]` does not.

use std::collections::HashSet;

use crate::lower::items::ReadBack;
use crate::model::{Entry, FirstSet, Kind, Model, NodeId, kinds};

/// `has_json` says that the array can be written as JSON too, where it may be ambiguous though in CBOR it is not.
pub(super) fn read_back(model: &Model, group: NodeId, has_json: bool) -> ReadBack {
    let in_cbor = ArrayProof::by_heads(model);
    let for_cbor = in_cbor.read_back(group);
    if !has_json {
        return for_cbor;
    }
    let for_json = ArrayProof { numbers: Numbers::OneKind, ..in_cbor }.read_back(group);
    match (&for_cbor, for_json) {
        (ReadBack::Always, _) | (ReadBack::OnGaps, ReadBack::OnGaps) | (_, ReadBack::Never | ReadBack::Spared) => {
            for_cbor
        }
        _ => ReadBack::InJson(Box::new(for_cbor)),
    }
}

/// Whether an array is always read as the very value that was written, and not only as a valid one.
pub(super) fn has_one_reading(model: &Model, group: NodeId) -> bool {
    ArrayProof { needs_one_reading: true, ..ArrayProof::by_heads(model) }.holds_for(group)
}

/// Whether a reader can tell integers from floats.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbers {
    Distinct,
    /// In JSON, `1` is a float and `1.0` is an integer (RFC 8610 Appendix E).
    OneKind,
}

/// Whether a float of one set could be taken for a number of the other in JSON.
fn numbers_meet(ours: &FirstSet, theirs: &FirstSet) -> bool {
    (ours.floats && theirs.has_numbers()) || (theirs.floats && ours.has_numbers())
}

/// What a reader can see of the next element of an array before it decides which entry takes that.
#[derive(Clone)]
struct Lookahead {
    head: FirstSet,
    /// The first element of that element, where it is an array.
    inside: FirstSet,
}

impl Lookahead {
    fn end_of_array() -> Self {
        Self { head: FirstSet { absent: true, ..FirstSet::default() }, inside: FirstSet::default() }
    }

    fn or(&self, other: &Self) -> Self {
        Self {
            head: FirstSet::union([&self.head, &other.head]),
            inside: FirstSet::union([&self.inside, &other.inside]),
        }
    }

    /// Whether one element could look like both.
    fn overlaps(&self, other: &Self, numbers: Numbers) -> bool {
        let ours = &self.inside;
        let theirs = &other.inside;
        let insides_meet = ours.overlaps(theirs) || numbers_meet(ours, theirs) || (ours.absent && theirs.absent);
        // Two arrays look alike only if their first elements do.
        let head = FirstSet { arrays: self.head.arrays && insides_meet, ..self.head.clone() };
        head.overlaps(&other.head) || (numbers == Numbers::OneKind && numbers_meet(&head, &other.head))
    }
}

/// What is to be proved of an array, and by which means.
#[derive(Clone, Copy)]
struct ArrayProof<'m> {
    model: &'m Model,
    numbers: Numbers,
    /// What is written has to be read as the same value, and not only as a valid one.
    needs_one_reading: bool,
    /// Elements that are arrays are told apart by their own first elements, as in `[* [1, tstr], [2, uint]]`.
    looks_inside: bool,
    /// The record's own optional elements are assumed to be present. In `[? uint, * 0..9]`, a first element that is
    /// present is read as itself. Only when it is absent, which is a *gap*, can a later one be read in its place, and
    /// generated code can test a value for gaps.
    ignores_gaps: bool,
}

impl<'m> ArrayProof<'m> {
    /// The simplest proof, which looks only at the head of each element.
    fn by_heads(model: &'m Model) -> Self {
        Self { model, numbers: Numbers::Distinct, needs_one_reading: false, looks_inside: false, ignores_gaps: false }
    }

    /// Tries three proofs, each of which succeeds on more arrays than the one before.
    fn read_back(self, whole_array: NodeId) -> ReadBack {
        let by_first_elements = Self { looks_inside: true, ..self };
        let apart_from_gaps = Self { ignores_gaps: true, ..by_first_elements };
        if self.holds_for(whole_array) {
            ReadBack::Never
        } else if by_first_elements.holds_for(whole_array) {
            ReadBack::Spared
        } else if apart_from_gaps.holds_for(whole_array) {
            ReadBack::OnGaps
        } else {
            ReadBack::Always
        }
    }

    fn holds_for(&self, whole_array: NodeId) -> bool {
        self.is_unambiguous(whole_array, &Lookahead::end_of_array(), true)
    }

    /// Whether the group takes exactly the elements that were written for it, when `follow` comes next.
    /// `is_last` says that the group ends the array.
    fn is_unambiguous(&self, group: NodeId, follow: &Lookahead, is_last: bool) -> bool {
        if self.model.is_recursive_group(group) {
            return false;
        }
        match self.model.peeled(group) {
            Kind::GroupChoice(alternatives) => {
                let nodes: Vec<_> = alternatives.iter().map(|each| each.node).collect();
                self.is_choice_unambiguous(&nodes, follow, is_last)
            }
            Kind::Sequence(entries) => self.is_sequence_unambiguous(entries, follow, is_last),
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => true,
        }
    }

    fn is_choice_unambiguous(&self, alternatives: &[NodeId], follow: &Lookahead, is_last: bool) -> bool {
        // A choice that ends the array takes an alternative only if that reaches the end. Whichever does so, the
        // array is valid. Anywhere else, the first element has to show which alternative was written.
        let any_alternative_will_do = is_last && !self.needs_one_reading;
        if !any_alternative_will_do {
            let may_be_empty = alternatives.iter().any(|&node| self.model.first_set(node).absent);
            if may_be_empty || self.disjoint_union(alternatives).is_none() {
                return false;
            }
        }
        alternatives.iter().all(|&node| self.for_inner_group().is_unambiguous(node, follow, is_last))
    }

    /// Goes from the last entry to the first, since what follows an entry is made of the entries after it.
    fn is_sequence_unambiguous(&self, entries: &[Entry], follow: &Lookahead, mut is_last: bool) -> bool {
        let mut follow = follow.clone();
        let mut is_rest_fixed = is_last;
        for entry in entries.iter().rev() {
            if !self.is_entry_unambiguous(entry, &follow, is_last, is_rest_fixed) {
                return false;
            }
            let first = self.lookahead(entry.value);
            let may_take_nothing = entry.min == 0 || first.head.absent;
            follow = if may_take_nothing { first.or(&follow) } else { first };
            is_rest_fixed &= entry.is_once() && !self.model.is_group(entry.value);
            is_last = false;
        }
        true
    }

    /// `is_rest_fixed` says that a known number of elements follows the entry, up to the end of the array.
    fn is_entry_unambiguous(&self, entry: &Entry, follow: &Lookahead, is_last: bool, is_rest_fixed: bool) -> bool {
        if entry.is_once() {
            return self.is_unambiguous(entry.value, follow, is_last);
        }
        let first = self.lookahead(entry.value);
        // In `[? uint, uint]`, the `?` leaves room for the last entry, so the length of the array decides.
        let is_decided_by_length = entry.is_optional() && entry.room > 0 && is_rest_fixed;
        let knows_when_to_stop = !first.head.absent
            && (entry.min == entry.max || is_decided_by_length || !first.overlaps(follow, self.numbers));
        let is_assumed_present = self.ignores_gaps && entry.is_optional() && !self.model.is_group(entry.value);
        if !knows_when_to_stop && !is_assumed_present {
            return false;
        }
        match entry.max {
            0 | 1 => self.for_inner_group().is_unambiguous(entry.value, follow, is_last),
            // One occurrence may be followed by the next.
            _ => self.for_inner_group().is_unambiguous(entry.value, &first.or(follow), false),
        }
    }

    /// The proof for a group that gets a Rust type of its own. The record around it cannot test that for gaps.
    fn for_inner_group(&self) -> Self {
        Self { ignores_gaps: false, ..*self }
    }

    /// How any of the alternatives can start, or `None` if two can start alike. Halving spares comparing each pair.
    fn disjoint_union(&self, alternatives: &[NodeId]) -> Option<Lookahead> {
        match alternatives {
            [] => Some(Lookahead::end_of_array()),
            [only] => Some(self.lookahead(*only)),
            _ => {
                let (left, right) = alternatives.split_at(alternatives.len() / 2);
                let left = self.disjoint_union(left)?;
                let right = self.disjoint_union(right)?;
                (!left.overlaps(&right, self.numbers)).then(|| left.or(&right))
            }
        }
    }

    fn lookahead(&self, node: NodeId) -> Lookahead {
        let inside = if self.looks_inside { self.inside_first(node) } else { FirstSet::anything_or_nothing() };
        Lookahead { head: self.model.first_set(node).clone(), inside }
    }

    /// The first elements of the arrays that a type or a group can start with.
    fn inside_first(&self, node: NodeId) -> FirstSet {
        let model = self.model;
        let mut stack = vec![node];
        let mut seen = HashSet::new();
        let mut found = Vec::new();
        while let Some(node) = stack.pop() {
            if !seen.insert(model.peel(node)) {
                continue;
            }
            match model.peeled(node) {
                Kind::GroupChoice(alternatives) => stack.extend(alternatives.iter().map(|each| each.node)),
                Kind::Sequence(entries) => {
                    // Any entry can come first, up to the first one that has to take an element.
                    for entry in entries {
                        stack.push(entry.value);
                        if entry.min > 0 && !model.first_set(entry.value).absent {
                            break;
                        }
                    }
                }
                kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => {
                    found.push(model.first_element(node))
                }
            }
        }
        FirstSet::union(found)
    }
}
