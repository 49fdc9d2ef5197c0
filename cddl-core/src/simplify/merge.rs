//! Unnamed alternatives that Rust would hold in one type become that type, with a check.
//!
//! An enum for `bytes .size 32 / bytes .size 48` would have two variants that differ in nothing, so it
//! becomes `bytes .size (32 / 48)`.

use std::collections::HashMap;

use cddl_runtime::rt::INT_MAX;

use super::Rewriter;
use crate::model::{Alternative, Control, Entry, IntSet, Kind, NodeId, RuleId, kinds};
use crate::subset::MOST_COMPARED;

/// What alternatives have in common if they can be merged.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Base {
    Int,
    Float,
    Bytes,
    Text,
    /// A list of this rule.
    List(RuleId),
}

impl Rewriter<'_> {
    /// Puts what is merged in the place of the first alternative that went into it.
    pub(super) fn merge(&mut self, alternatives: Vec<Alternative>, choice: NodeId) -> Vec<Alternative> {
        let (mut sets, mut places): (Vec<(Option<Base>, Vec<Alternative>)>, _) = (Vec::new(), HashMap::new());
        for each in alternatives {
            let base = if self.is_named(&each) { None } else { self.base(each.node) };
            let earlier = base.and_then(|base| places.get(&base).copied());
            let can_move_to = |&place: &usize| {
                let passed = &sets[place + 1..];
                passed.len() <= MOST_COMPARED
                    && !passed.iter().flat_map(|(_, set)| set).any(|other| self.competes(other, &each))
            };
            let place = earlier.filter(can_move_to).unwrap_or(sets.len());
            places.extend(base.map(|base| (base, place)));
            match sets.get_mut(place) {
                Some((_, set)) => set.push(each),
                None => sets.push((base, vec![each])),
            }
        }
        let mut merged = Vec::new();
        for (base, set) in sets {
            match base.filter(|_| set.len() > 1) {
                Some(base) => merged.push(self.merged(base, set, choice)),
                None => merged.extend(set),
            }
        }
        merged
    }

    /// Whether `later` would take data from `earlier` if it came first. A constant is tried first anyway.
    fn competes(&self, earlier: &Alternative, later: &Alternative) -> bool {
        let first = self.model.first_set(earlier.node);
        let second = self.model.first_set(later.node);
        // In JSON an integer also matches as a float.
        let share_numbers = (first.floats && second.has_numbers()) || (second.floats && first.has_numbers());
        share_numbers || (self.model.scalars(earlier.node).is_none() && first.overlaps(second))
    }

    fn base(&self, node: NodeId) -> Option<Base> {
        let model = &*self.model;
        // A constant is a variant with no payload.
        if model.scalars(node).is_some() {
            return None;
        }
        let mut inner = self.peel(node);
        while let Kind::Control { target, control } = &model[inner].kind {
            // Merging what is merged already would double the checks at each level.
            let is_merged = matches!(control, Control::And { other, .. } if self.checks.contains(other));
            if is_merged || matches!(control, Control::Cbor(_) | Control::CborSeq(_) | Control::Default(_)) {
                return None;
            }
            inner = self.peel(*target);
        }
        let is_prelude = model[inner].owner.is_some_and(|rule| model[rule].is_prelude);
        match model[inner].kind {
            Kind::Int(..) => self.int_base(node),
            Kind::Choice { .. } if is_prelude => self.int_base(node),
            Kind::FloatRange { .. } if inner == node => Some(Base::Float),
            Kind::Bytes => Some(Base::Bytes),
            Kind::Text => Some(Base::Text),
            Kind::Array(_) if inner == node => match model[self.list_entry(node)?.value].kind {
                Kind::Rule(element) => Some(Base::List(element)),
                kinds!(leaf | container | group)
                | Kind::Choice { .. }
                | Kind::Control { .. }
                | Kind::Unwrapped { .. } => None,
            },
            kinds!(container | reference | group)
            | Kind::Any
            | Kind::Const(_)
            | Kind::ByFormat(_)
            | Kind::Float(_)
            | Kind::FloatRange { .. }
            | Kind::Simple(..)
            | Kind::Major { .. }
            | Kind::Choice { .. }
            | Kind::Control { .. } => None,
        }
    }

    /// Where integers are narrowed to `i64`, one beyond it survives only in an unsigned type of its own.
    fn int_base(&self, node: NodeId) -> Option<Base> {
        let (min, max) = self.model.ints(node)?.bounds()?;
        (!self.options.narrows_ints() || min < 0 || max <= i64::MAX.into()).then_some(Base::Int)
    }

    /// The one entry of an array that repeats a type.
    fn list_entry(&self, node: NodeId) -> Option<&Entry> {
        let Kind::Array(group) = self.model[node].kind else { return None };
        let Kind::Sequence(entries) = &self.model[group].kind else { return None };
        let [only] = entries.as_slice() else { return None };
        (only.max > 1 && only.min <= only.max && !self.model.is_group(only.value)).then_some(only)
    }

    fn merged(&mut self, base: Base, set: Vec<Alternative>, choice: NodeId) -> Alternative {
        let nodes: Vec<_> = set.iter().map(|each| each.node).collect();
        let mut merged = set[0].clone();
        for each in &set[1..] {
            merged.comments = merged.comments.or_text_of(&each.comments);
            if each.span.file == merged.span.file && each.span.start > merged.span.start {
                // Only neighbours can be shown as one piece of the schema.
                let between = crate::source::Span {
                    start: merged.span.end.min(each.span.start),
                    end: each.span.start,
                    ..each.span
                };
                if self.model.sources.snippet(between) == "/" {
                    merged.span = merged.span.to(each.span);
                }
            }
        }
        let kind = match base {
            Base::Int => self.merged_ints(&nodes, choice),
            Base::Float => self.merged_floats(&nodes, choice),
            Base::Bytes => self.merged_strings(Kind::Bytes, &nodes, choice),
            Base::Text => self.merged_strings(Kind::Text, &nodes, choice),
            Base::List(_) => self.merged_lists(&nodes, choice),
        };
        Alternative { node: self.add(kind, choice), ..merged }
    }

    /// The values of `target` that also match one of `nodes`.
    fn checked(&mut self, target: Kind, nodes: &[NodeId], choice: NodeId) -> Kind {
        let alternative = |&node: &NodeId| Alternative {
            node,
            label: None,
            comments: Default::default(),
            span: self.model[node].span,
        };
        let other =
            self.add(Kind::Choice { alternatives: nodes.iter().map(alternative).collect(), is_list: false }, choice);
        self.checks.insert(other);
        Kind::Control { target: self.add(target, choice), control: Control::And { other, is_within: false } }
    }

    fn merged_ints(&mut self, nodes: &[NodeId], choice: NodeId) -> Kind {
        let all: IntSet =
            nodes.iter().filter_map(|&node| self.model.ints(node)).flat_map(IntSet::ranges).copied().collect();
        let (min, max) = all.bounds().unwrap_or((1, 0));
        if all.ranges().len() > 1 { self.checked(Kind::Int(min, max), nodes, choice) } else { Kind::Int(min, max) }
    }

    fn merged_floats(&mut self, nodes: &[NodeId], choice: NodeId) -> Kind {
        let mut least = f64::MAX;
        let mut most = f64::MIN;
        for &node in nodes {
            if let Kind::FloatRange { min, max, .. } = self.model[node].kind {
                least = least.min(min);
                most = most.max(max);
            }
        }
        self.checked(Kind::FloatRange { min: least, max: most, inclusive: true }, nodes, choice)
    }

    fn merged_strings(&mut self, string: Kind, nodes: &[NodeId], choice: NodeId) -> Kind {
        let sizes: Vec<_> = nodes.iter().map(|&node| self.sizes(node)).collect();
        let all: IntSet = sizes.iter().flatten().flat_map(IntSet::ranges).copied().collect();
        if all == IntSet::range(0, INT_MAX) {
            string
        } else if sizes.iter().all(Option::is_some) {
            Kind::Control { target: self.add(string, choice), control: Control::Size(all) }
        } else {
            self.checked(string, nodes, choice)
        }
    }

    /// The sizes of a string, if it has no other control.
    fn sizes(&self, node: NodeId) -> Option<IntSet> {
        match self.model.peeled(node) {
            Kind::Control { target, control: Control::Size(sizes) } => Some(self.sizes(*target)?.intersect(sizes)),
            Kind::Control { .. } => None,
            kinds!(leaf | container | reference | group) | Kind::Choice { .. } => Some(IntSet::range(0, INT_MAX)),
        }
    }

    fn merged_lists(&mut self, nodes: &[NodeId], choice: NodeId) -> Kind {
        let entries: Vec<_> = nodes.iter().filter_map(|&node| self.list_entry(node)).cloned().collect();
        let lengths: IntSet = entries.iter().map(|entry| (entry.min.into(), entry.max.into())).collect();
        let (min, max) = lengths.bounds().unwrap_or_default();
        let entry = Entry { min: min as u64, max: max as u64, ..entries[0].clone() };
        let list = Kind::Array(self.add(Kind::Sequence(vec![entry]), choice));
        if lengths.ranges().len() == 1 {
            return list;
        }
        let of_length = |&(min, max): &(i128, i128)| Kind::Major { major: 4, min: min as u64, max: max as u64 };
        let checks: Vec<_> = lengths.ranges().iter().map(|range| self.add(of_length(range), choice)).collect();
        self.checked(list, &checks, choice)
    }
}
