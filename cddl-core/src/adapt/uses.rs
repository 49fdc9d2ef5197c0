//! How each type and group is used, as far as that decides whether it may be opened.
//!
//! To open a type is to let it accept more, which is wrong where the type is not a description of data. In
//! `flags = uint .bits names`, the choice `names` lists the bits that may be set, and must stay as it is written.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Context, Control, Discriminators, KeyClass, Kind, Model, NodeId, kinds};

#[derive(Default)]
pub(super) struct Uses {
    /// What has to stay as it is, since something else depends on what it refuses.
    pub pinned: BTreeSet<NodeId>,
    /// For a type or a group, the choices that have it as an alternative.
    parents: BTreeMap<NodeId, Vec<NodeId>>,
    /// What is also used in some other way.
    standalone: BTreeSet<NodeId>,
    /// What each group is part of, or `None` if it could not take an alternative of any length there.
    contexts: BTreeMap<NodeId, Option<Context>>,
}

impl Uses {
    pub fn of(model: &Model) -> Self {
        let mut uses = Self::default();
        let mut visited = BTreeSet::new();
        for node in model.node_ids() {
            match &model[node].kind {
                Kind::Choice { alternatives, .. } => {
                    for each in alternatives {
                        uses.parents.entry(model.peel_annotations(each.node)).or_default().push(node);
                    }
                    uses.pin_discriminators(
                        model,
                        &leaves(model, node).iter().map(|&leaf| model.discriminators(leaf)).collect::<Vec<_>>(),
                    );
                }
                Kind::GroupChoice(alternatives) => {
                    for each in alternatives {
                        uses.parents.entry(only_group(model, each.node)).or_default().push(node);
                    }
                }
                Kind::Array(group) => uses.visit_group(model, *group, (Context::Array, true), true, &mut visited),
                Kind::Map(group) => uses.visit_group(model, *group, (Context::Map, true), true, &mut visited),
                Kind::Sequence(entries) => {
                    for entry in entries.iter().filter(|entry| !model.is_group(entry.value)) {
                        uses.standalone.insert(model.peel_annotations(entry.value));
                        match entry.key.map(|key| (key, model.key_class(key))) {
                            Some((key, KeyClass::Wildcard)) => _ = uses.standalone.insert(model.peel_annotations(key)),
                            Some((key, KeyClass::Literal(_) | KeyClass::Several(_))) => uses.pin_all(model, key),
                            None => {}
                        }
                    }
                }
                Kind::Control { control, .. } => {
                    for part in values_in(control) {
                        uses.pin_all(model, part);
                    }
                    if !model.is_annotation(control) {
                        uses.standalone
                            .extend(model.children(node).into_iter().map(|part| model.peel_annotations(part)));
                    }
                }
                Kind::Tag { content, .. } => _ = uses.standalone.insert(model.peel_annotations(*content)),
                kinds!(leaf | reference) => {}
            }
        }
        uses
    }

    pub fn context(&self, group: NodeId) -> Option<Context> {
        *self.contexts.get(&group)?
    }

    /// Whether the node is used other than as an alternative, or not at all.
    pub fn stands_alone(&self, node: NodeId) -> bool {
        self.standalone.contains(&node) || !self.parents.contains_key(&node)
    }

    /// The choices that have the node as an alternative, those that have them, and so on.
    pub fn enclosing_choices(&self, node: NodeId) -> BTreeSet<NodeId> {
        let mut found = BTreeSet::new();
        let mut waiting = vec![node];
        while let Some(node) = waiting.pop() {
            waiting.extend(self.parents.get(&node).into_iter().flatten().filter(|&&parent| found.insert(parent)));
        }
        found
    }

    /// Pins a node and all that it is made of.
    pub fn pin_all(&mut self, model: &Model, start: NodeId) {
        let mut waiting = vec![start];
        let mut seen = BTreeSet::from([start]);
        while let Some(node) = waiting.pop() {
            self.pinned.insert(node);
            waiting.extend(model.children(node).into_iter().filter(|&child| seen.insert(child)));
        }
    }

    /// In `{op: "a" / "b"} / {op: "c"}`, an open `"a" / "b"` would take the `"c"` of the other alternative.
    fn pin_discriminators(&mut self, model: &Model, alternatives: &[&Discriminators]) {
        let mut by_position = BTreeMap::<_, Vec<_>>::new();
        for (position, discriminator) in alternatives.iter().copied().flatten() {
            by_position.entry(position).or_default().push(discriminator);
        }
        for all in by_position.values().filter(|all| all.iter().any(|each| each.values != all[0].values)) {
            for &node in all.iter().flat_map(|each| &each.nodes) {
                self.pin_all(model, node);
            }
        }
    }

    /// `can_grow` says that the group occurs at most once, and in an array that nothing follows it.
    fn visit_group(
        &mut self,
        model: &Model,
        group: NodeId,
        (context, can_grow): (Context, bool),
        stands_alone: bool,
        visited: &mut BTreeSet<(NodeId, bool, bool)>,
    ) {
        let group = model.peel(group);
        let can_grow = can_grow && !model.is_recursive_group(group);
        if stands_alone {
            self.standalone.insert(only_group(model, group));
        }
        if !visited.insert((group, context == Context::Map, can_grow)) {
            return;
        }
        let here = can_grow.then_some(context);
        self.contexts.entry(group).and_modify(|known| *known = known.filter(|_| *known == here)).or_insert(here);

        if let Kind::GroupChoice(alternatives) = &model[group].kind {
            let all: Vec<_> =
                leaves(model, group).iter().map(|&leaf| model.discriminators_of_group(leaf, context)).collect();
            self.pin_discriminators(model, &all.iter().collect::<Vec<_>>());
            for each in alternatives {
                self.visit_group(model, each.node, (context, can_grow), false, visited);
            }
        }
        let entries = model.entries(group, context);
        let is_wrapper = only_group(model, group) != group;
        for (index, entry) in entries.iter().enumerate() {
            let later = if context == Context::Array { &entries[index + 1..] } else { &[] };
            if model.is_group(entry.value) {
                let can_grow = can_grow && entry.max == 1 && later.is_empty();
                self.visit_group(model, entry.value, (context, can_grow), !is_wrapper, visited);
            }
        }
    }
}

/// The types that a control takes as values, or as the pieces of a string.
fn values_in(control: &Control) -> Vec<NodeId> {
    match control {
        Control::Equal(_, value) | Control::Default(value) | Control::Bits(_, value) => vec![*value],
        Control::EqualAny { choice, .. } => vec![*choice],
        Control::Base10(_) | Control::Sdnv(..) | Control::Printf { .. } | Control::Join(_) => control.types().to_vec(),
        Control::Cbor(_) | Control::CborSeq(_) | Control::And { .. } | Control::Encoded(..) | Control::Json(_) => {
            Vec::new()
        }
        Control::Size(_) | Control::Regexp { .. } | Control::Compare(..) | Control::Feature(_) => Vec::new(),
        Control::EncodedText(..) | Control::Abnf { .. } | Control::Unknown(_) => Vec::new(),
    }
}

/// The group that is all there is to a group, under whatever names and parentheses.
pub(super) fn only_group(model: &Model, group: NodeId) -> NodeId {
    let mut inner = model.peel(group);
    while let Some(only) = model.sole_group(inner, Context::Array).filter(|only| !model.is_recursive_group(only.value))
    {
        inner = model.peel(only.value);
    }
    inner
}

/// The alternatives of a choice of either kind that can match, with those of the choices in it.
pub(super) fn leaves(model: &Model, choice: NodeId) -> Vec<NodeId> {
    let mut found = Vec::new();
    let mut waiting = vec![choice];
    let mut seen = BTreeSet::new();
    while let Some(node) = waiting.pop() {
        let node = if model.is_group(node) { only_group(model, node) } else { model.peel_annotations(node) };
        match &model[node].kind {
            _ if !seen.insert(node) || model.is_never(node) => {}
            Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => {
                waiting.extend(alternatives.iter().rev().map(|each| each.node));
            }
            kinds!(leaf | container | reference) | Kind::Control { .. } | Kind::Sequence(_) => found.push(node),
        }
    }
    found
}
