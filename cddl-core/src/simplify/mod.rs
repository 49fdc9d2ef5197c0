//! Rewrites the model to a normal form that accepts the same data, so that lowering does not have to
//! know every way in which authors say one thing.
//!
//! ```cddl
//! digest = either<bytes .size 32, bytes .size 48>    ; becomes  digest = bytes .size (32 / 48)
//! either<a, b> = a / b
//! ```
//!
//! Names, comments and spans stay with what they were written on. The matcher reads a model that has
//! not been through this stage, so the differential tests judge it.
//!
//! Both editions get their choices flattened. The other rewrites show in the generated types, and those
//! of edition 1 are released, so they are made only for edition 2.

mod choices;
mod controls;
mod merge;
mod rules;

use std::collections::{HashMap, HashSet};

use crate::model::{Alternative, Context, Kind, Model, NodeId, RuleId, all_reached, kinds};
use crate::options::{Edition, Options};
use crate::subset;

/// What lowering reads beside the rewritten model.
#[derive(Default)]
pub(crate) struct NormalForm {
    alternatives: HashMap<(NodeId, Option<Context>), Vec<Alternative>>,
    trial_orders: HashMap<NodeId, Vec<usize>>,
    checks: HashSet<NodeId>,
}

impl NormalForm {
    /// The alternatives of a choice that can match, with those of the unnamed choices in it. A group
    /// choice has a context.
    pub fn alternatives(&self, choice: NodeId, context: Option<Context>) -> &[Alternative] {
        self.alternatives.get(&(choice, context)).map_or(&[], Vec::as_slice)
    }

    /// The positions of a type choice's alternatives, in the order in which they are tried.
    pub fn trial_order(&self, choice: NodeId) -> Vec<usize> {
        let as_written = || (0..self.alternatives(choice, None).len()).collect();
        self.trial_orders.get(&choice).cloned().unwrap_or_else(as_written)
    }

    /// Whether a choice holds merged alternatives, and so only checks a value of another type.
    pub fn is_check(&self, choice: NodeId) -> bool {
        self.checks.contains(&choice)
    }
}

pub(crate) fn simplify(model: &mut Model, options: &Options) -> NormalForm {
    let rewrites = options.edition() == Edition::Second;
    let mut form = NormalForm::default();
    if rewrites {
        // A build for fuzzing has the same types as any other.
        let shaping = options.selectors().into_iter().filter(|(option, _)| *option != "arbitrary");
        let selectors = shaping.map(|(_, selector)| selector).collect();
        let mut rewriter = Rewriter { model, options, selectors, checks: HashSet::new() };
        rewriter.see_through_generics();
        rewriter.drop_implied_controls();
        rewriter.hoist_defaults();
        rewriter.tidy_choices();
        rewriter.adopt_definitions();
        form.checks = rewriter.checks;
        model.forget_facts();
        model.warm_facts();
    }
    for node in model.node_ids() {
        let contexts: &[_] = match model[node].kind {
            Kind::Choice { .. } => &[None],
            Kind::GroupChoice(_) => &[Some(Context::Array), Some(Context::Map)],
            kinds!(leaf | container | reference) | Kind::Control { .. } | Kind::Sequence(_) => continue,
        };
        for &context in contexts {
            let alternatives = choices::flatten(model, node, context);
            if rewrites && context.is_none() {
                let nodes: Vec<_> = alternatives.iter().map(|each| each.node).collect();
                form.trial_orders.insert(node, subset::narrower_first(model, &nodes));
            }
            if context.is_none() && has_open_choice_inside(model, &alternatives) {
                // An unknown item belongs to the outer choice. Its own alternative for that is its last.
                let last = alternatives.len() - 1;
                let order = form.trial_orders.entry(node).or_insert_with(|| (0..=last).collect());
                order.sort_by_key(|&position| position != last);
            }
            form.alternatives.insert((node, context), alternatives);
        }
    }
    form
}

/// Whether a choice is open, and so is one of the named choices among its alternatives.
fn has_open_choice_inside(model: &Model, alternatives: &[Alternative]) -> bool {
    let Some((last, others)) = alternatives.split_last() else { return false };
    let is_closed = |start: NodeId| {
        all_reached(start, |node| {
            let node = model.peel_annotations(node);
            let is_choice = matches!(model[node].kind, Kind::Choice { .. });
            (!model.is_unknown(node)).then(|| if is_choice { model.children(node) } else { Vec::new() })
        })
    };
    model.is_unknown(last.node) && !others.iter().all(|each| is_closed(each.node))
}

/// Changes nodes in place. Each keeps its set of values, so what is known about nodes stays true.
struct Rewriter<'a> {
    model: &'a mut Model,
    options: &'a Options,
    selectors: Vec<String>,
    checks: HashSet<NodeId>,
}

impl Rewriter<'_> {
    /// The nodes so far, but for those of the prelude, which lowering knows by name.
    fn own_nodes(&self) -> Vec<NodeId> {
        let model = &*self.model;
        model.node_ids().filter(|&node| model[node].owner.is_some_and(|rule| !model[rule].is_prelude)).collect()
    }

    /// Makes `node` a copy of `other`, in its own place in the schema.
    fn copy(&mut self, node: NodeId, other: NodeId) {
        self.model.nodes[node.0].kind = self.model[other].kind.clone();
        self.model.originals.insert(node, self.model.original(other));
    }

    /// Adds a node in the place of `like`.
    fn add(&mut self, kind: Kind, like: NodeId) -> NodeId {
        self.model.add(kind, self.model[like].span, self.model[like].owner)
    }

    /// Whether an option names the rule or something in it. Such a rule stays as it is.
    fn is_selected(&self, rule: RuleId) -> bool {
        let selects = |selector: &String, name: &String| {
            selector.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        !self.selectors.is_empty()
            && self.model.spellings(rule).iter().any(|name| self.selectors.iter().any(|each| selects(each, name)))
    }

    /// Whether the schema alone says what a type accepts. A replaced rule accepts what its Rust type does.
    fn is_as_written(&self, node: NodeId) -> bool {
        let is_replaced = |node: NodeId| match self.model[node].kind {
            Kind::Rule(rule) => self.options.replaces(&self.model.spellings(rule)),
            kinds!(leaf | container | group) | Kind::Choice { .. } | Kind::Control { .. } | Kind::Unwrapped { .. } => {
                false
            }
        };
        self.options.replace.is_empty()
            || all_reached(node, |node| (!is_replaced(node)).then(|| self.model.children(node)))
    }

    /// As [`Model::peel`], but stops at a rule that an option selects.
    fn peel(&self, mut node: NodeId) -> NodeId {
        loop {
            node = match self.model[node].kind {
                Kind::Rule(rule) if !self.is_selected(rule) => self.model[rule].body,
                Kind::Unwrapped { inner, .. } => inner,
                kinds!(leaf | container | group) | Kind::Choice { .. } | Kind::Control { .. } | Kind::Rule(_) => {
                    return node;
                }
            };
        }
    }
}
