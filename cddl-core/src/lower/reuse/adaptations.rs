//! Where `open` and `cut` join the comparison of the two sides.
//!
//! `cut` only refuses more, so the providing side may always have it alone. `open` accepts more. That is safe in a
//! field, but not where the reusing side tells a reused rule from something else by the data that it knows of.

use std::collections::HashSet;

use cddl_runtime::rt::Cut;

use super::effects::Effect;
use super::{Sharing, can_be_shared};
use crate::model::{KeyClass, Kind, Model, NodeId, all_reached, kinds};

/// The rule as a whole is open, rather than something inside it.
pub(super) fn opened_itself() -> Effect {
    Effect::new("open", "itself")
}

impl Sharing {
    /// `model` is as the two options left it, before it is simplified.
    pub fn note_adaptations(&mut self, model: &Model) {
        let has_any = !(self.declarations.is_empty() || (model.opened.is_empty() && model.with_cuts.is_empty()));
        for rule in model.own_rules().filter(|&rule| has_any && can_be_shared(model, rule)) {
            let name = &model[rule].name;
            let nodes = written_in(model, model[rule].body);
            let entries = |node: &NodeId| model.members_of(*node).iter();
            let mut keys = nodes.iter().flat_map(entries).filter_map(|entry| entry.key);
            let has_wildcard =
                keys.any(|key| matches!(model.key_class(key), KeyClass::Wildcard) && !model.is_unknown(key));
            for node in &nodes {
                if model.opened.contains(node) {
                    self.note(name, Effect::new("open", model.snippet(*node)));
                }
                // A cut only keeps members from wildcards, and a key with a colon had one already.
                if has_wildcard && model.with_cuts.contains(node) && entries(node).any(|entry| entry.cut == Cut::Soft) {
                    self.note(name, Effect::new("cut", model.snippet(*node)));
                }
            }
            if model.opened.contains(&model.peel_annotations(model[rule].body)) {
                self.note(name, opened_itself());
            }
        }
        if !self.homes.is_empty() {
            self.find_told_apart(model);
        }
    }

    fn find_told_apart(&mut self, model: &Model) {
        let own = model.own_rules().filter(|&rule| !self.is_reused(&model[rule].name));
        let nodes: HashSet<_> = own.flat_map(|rule| written_in(model, model[rule].body)).collect();
        let mut seen = HashSet::new();
        let mut waiting: Vec<_> = nodes.into_iter().flat_map(|node| examined_by(model, node)).collect();
        while let Some(node) = waiting.pop() {
            if !seen.insert(node) {
                continue;
            }
            match &model[node].kind {
                Kind::Rule(rule) => {
                    self.told_apart.insert(model[*rule].name.clone());
                    waiting.push(model[*rule].body);
                }
                Kind::Control { target: inner, .. } | Kind::Unwrapped { inner, .. } => waiting.push(*inner),
                Kind::Choice { .. } | Kind::GroupChoice(_) | Kind::Array(_) | Kind::Map(_) => {
                    waiting.extend(model.children(node));
                }
                // Of what is inside an alternative, only constants tell it from the others.
                Kind::Sequence(entries) => {
                    let values = entries.iter().map(|entry| entry.value);
                    waiting.extend(values.filter(|&value| model.is_group(value) || model.scalars(value).is_some()));
                }
                kinds!(leaf) | Kind::Tag { .. } => {}
            }
        }
    }
}

/// The parts of a node whose content decides where the data goes.
fn examined_by(model: &Model, node: NodeId) -> Vec<NodeId> {
    match &model[node].kind {
        Kind::Choice { .. } => {
            let mut alternatives = model.children(node);
            alternatives.retain(|&each| model.scalar(each) != Some(&cddl_runtime::Value::Null));
            // The only alternative that is a map gets every map, whatever members it has.
            let maps = alternatives.iter().filter(|&&each| model.first_set(each).maps).count();
            let is_told_by_head = |each: NodeId| maps == 1 && matches!(model.peeled(each), Kind::Map(_));
            let is_choice = alternatives.len() > 1;
            alternatives.into_iter().filter(|&each| is_choice && !is_told_by_head(each)).collect()
        }
        Kind::GroupChoice(_) => model.children(node),
        Kind::Sequence(entries) => entries.iter().filter_map(|entry| entry.key).collect(),
        kinds!(leaf | container | reference) | Kind::Control { .. } => Vec::new(),
    }
}

/// A type with all that is written inside it: groups and generics, but no other named type.
fn written_in(model: &Model, start: NodeId) -> Vec<NodeId> {
    let found = std::cell::RefCell::new(Vec::new());
    all_reached(start, |node| {
        found.borrow_mut().push(node);
        let is_named_type =
            matches!(model[node].kind, Kind::Rule(rule) if model[rule].args.is_empty() && !model.is_group(node));
        Some(if is_named_type { Vec::new() } else { model.children(node) })
    });
    found.into_inner()
}
