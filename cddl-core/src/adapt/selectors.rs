//! The parts of the model that the selectors of `open` or `cut` stand for.

use std::collections::BTreeSet;

use crate::diagnostic::{Diagnostic, suggestion};
use crate::model::{Context, Entry, Kind, Model, NodeId, RuleId, kinds};
use crate::options::ALL;

#[derive(Default)]
pub(super) struct SelectorScope {
    pub nodes: BTreeSet<NodeId>,
    pub by_selector: Vec<(String, BTreeSet<NodeId>)>,
    /// The types and groups that a selector names, as opposed to those inside them.
    pub named: BTreeSet<NodeId>,
}

impl SelectorScope {
    pub fn of(model: &Model, option: &str, selectors: &[String], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut scope = Self::default();
        for selector in selectors {
            let nodes = if selector == ALL {
                model.node_ids().filter(|&node| is_own(model, node)).collect()
            } else {
                let starts = find(model, selector);
                if starts.is_empty() {
                    let names = model.own_rules().map(|rule| model[rule].name.as_str());
                    let error = Diagnostic::error(format!("`{selector}` in the option `{option}` selects nothing"));
                    diagnostics.push(error.help_if(suggestion(selector, names)));
                    continue;
                }
                scope.named.extend(starts.iter().map(|&node| model.peel_annotations(node)));
                written_in(model, starts)
            };
            scope.nodes.extend(&nodes);
            scope.by_selector.push((selector.clone(), nodes));
        }
        scope
    }

    /// Selects a new node wherever the one that it comes from is selected.
    pub fn add(&mut self, node: NodeId, origin: NodeId) {
        self.nodes.insert(node);
        for (_, nodes) in self.by_selector.iter_mut().filter(|(_, nodes)| nodes.contains(&origin)) {
            nodes.insert(node);
        }
    }
}

fn is_own(model: &Model, node: NodeId) -> bool {
    model[node].owner.is_some_and(|rule| !model[rule].is_prelude)
}

/// The types or groups that `rule`, `rule.key` and so on name.
fn find(model: &Model, selector: &str) -> Vec<NodeId> {
    let in_rule = |rule: RuleId| {
        let rests = model.spellings(rule).into_iter().filter_map(|name| selector.strip_prefix(&name));
        rests.flat_map(move |rest| follow(model, model[rule].body, rest)).collect::<Vec<_>>()
    };
    model.rule_ids().filter(|&rule| !model[rule].is_prelude).flat_map(in_rule).collect()
}

/// `path` is empty, or has a dot before each key.
fn follow(model: &Model, node: NodeId, path: &str) -> Vec<NodeId> {
    let Some(path) = path.strip_prefix('.') else { return Vec::from_iter(path.is_empty().then_some(node)) };
    let mut found = Vec::new();
    for entry in entries_of(model, node) {
        let literals = entry.key.and_then(|key| model.scalars(key)).unwrap_or_default().iter();
        let mut names: Vec<_> = literals.map(ToString::to_string).collect();
        names.extend(entry.key.and_then(|key| model.key_name(key)).map(String::from));
        names.push(model.element_label(entry).into());
        let rests = names.iter().filter(|name| !name.is_empty()).filter_map(|name| path.strip_prefix(name));
        for rest in rests.collect::<BTreeSet<_>>() {
            found.extend(follow(model, entry.value, rest));
        }
    }
    found
}

/// The entries of the arrays or maps that a type is, in any of their groups.
fn entries_of(model: &Model, start: NodeId) -> Vec<&Entry> {
    let mut found = Vec::new();
    let mut waiting = vec![start];
    let mut seen = BTreeSet::new();
    while let Some(node) = waiting.pop().map(|node| model.peel(node)) {
        if !seen.insert(node) {
            continue;
        }
        if !matches!(model[node].kind, Kind::Sequence(_)) {
            waiting.extend(model.children(node));
        }
        for entry in model.entries(node, Context::Array) {
            if model.is_group(entry.value) { waiting.push(entry.value) } else { found.push(entry) }
        }
    }
    found
}

/// What these stand for, with all that is written inside that: groups and generics, but no other named type.
fn written_in(model: &Model, starts: Vec<NodeId>) -> BTreeSet<NodeId> {
    let mut waiting: Vec<_> = starts.into_iter().map(|node| model.peel_annotations(node)).collect();
    let mut found = BTreeSet::new();
    while let Some(node) = waiting.pop() {
        if !is_own(model, node) || !found.insert(node) {
            continue;
        }
        let is_entered = match model[node].kind {
            Kind::Rule(rule) => model.is_group(node) || !model[rule].args.is_empty(),
            kinds!(leaf | container | group) | Kind::Choice { .. } | Kind::Control { .. } | Kind::Unwrapped { .. } => {
                true
            }
        };
        if is_entered {
            waiting.extend(model.children(node));
        }
    }
    found
}
