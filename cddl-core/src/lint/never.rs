//! Types and rules that can never match. Each is reported once, where the cause is.

use std::collections::HashSet;

use cddl_runtime::rt::MANY;

use crate::diagnostic::Diagnostic;
use crate::model::{ENDLESS, Heights, Kind, Model, NodeId, RuleId, kinds};
use crate::resolve::in_context;
use crate::source::Span;
use crate::subset::is_subset;

fn never(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::warning("never_matches", message).at(span, "")
}

pub(super) fn lint(model: &Model, diagnostics: &mut Vec<Diagnostic>) {
    let mut in_arrays = HashSet::new();
    for node in model.node_ids() {
        let found = match &model[node].kind {
            // An integer that is too large stays as an empty range, where it serves as a bound.
            Kind::Int(..) | Kind::FloatRange { .. } if model.is_never(node) && model.snippet(node).contains("..") => {
                vec![never("this range is empty, so it can never match", model[node].span)]
            }
            Kind::Control { target, control }
                if model.is_never(node)
                    && ![*target].iter().chain(control.types()).any(|&part| model.is_never(part)) =>
            {
                vec![never("no value passes this control, so it can never match", model[node].span)]
            }
            Kind::Sequence(entries) => {
                let impossible = entries.iter().filter(|entry| entry.min > entry.max);
                impossible
                    .map(|entry| {
                        never("the least occurrence is above the greatest, so this can never match", entry.span)
                    })
                    .collect()
            }
            Kind::Array(group) => starved(model, *group, &mut in_arrays),
            kinds!(leaf | reference)
            | Kind::Tag { .. }
            | Kind::Map(_)
            | Kind::Choice { .. }
            | Kind::Control { .. }
            | Kind::GroupChoice(_) => Vec::new(),
        };
        diagnostics.extend(found.into_iter().map(|warning| in_context(model, node, warning)));
    }
    let heights = Heights::of(model, model.own_rules().map(|rule| model[rule].body));
    let mut explained = HashSet::new();
    let endless = model.own_rules().filter(|&rule| heights.of_node(model[rule].body) == ENDLESS);
    diagnostics.extend(endless.filter_map(|rule| explain(model, &heights, rule, &mut explained)));
}

/// `[* a, a]`: the repetition takes the element that the next entry needs.
fn starved(model: &Model, group: NodeId, seen: &mut HashSet<NodeId>) -> Vec<Diagnostic> {
    let mut stack = vec![group];
    let mut warnings = Vec::new();
    while let Some(group) = stack.pop().map(|group| model.peel(group)) {
        if !seen.insert(group) {
            continue;
        }
        stack.extend(model.children(group).into_iter().filter(|&part| model.is_group(part)));
        let Kind::Sequence(entries) = &model[group].kind else { continue };
        for (greedy, next) in entries.iter().zip(entries.iter().skip(1)) {
            let are_types = !model.is_group(greedy.value) && !model.is_group(next.value);
            if greedy.max == MANY && next.min > 0 && are_types && is_subset(model, next.value, greedy.value) {
                let warning = never("this entry can never match", next.span)
                    .at(greedy.span, "this repetition takes every such element first");
                warnings
                    .push(warning.help("a repetition gives nothing back: put the required entry first, or write `+`"));
            }
        }
    }
    warnings
}

/// Follows what a rule cannot do without, to an empty socket or back to where it has been.
fn explain(model: &Model, heights: &Heights, rule: RuleId, explained: &mut HashSet<NodeId>) -> Option<Diagnostic> {
    let mut node = model[rule].body;
    let mut user = rule;
    let mut path = HashSet::new();
    while explained.insert(node) {
        path.insert(node);
        let name = &model[user].name;
        let parts = match &model[node].kind {
            Kind::Rule(socket) if model[*socket].definitions.is_empty() => {
                let (socket, sign) = (&model[*socket].name, if model.is_group(node) { "//=" } else { "/=" });
                // A rule that is only a socket's name is as much an extension point as the socket.
                return (model[user].body != node || model.root == Some(user)).then(|| {
                    let warning = never(
                        format!("`{name}` can never match: it requires `{socket}`, which has no plug"),
                        model[node].span,
                    );
                    warning.help(format!("add one with `{socket} {sign} …`, or make this entry optional"))
                });
            }
            Kind::Rule(next) if path.contains(&model[*next].body) => {
                return Some(never(
                    format!("`{}` can never match: it always contains itself", model[*next].name),
                    model[node].span,
                ));
            }
            Kind::Rule(next) => {
                user = *next;
                vec![model[*next].body]
            }
            Kind::Sequence(entries) => entries.iter().filter(|entry| entry.min > 0).map(|entry| entry.value).collect(),
            kinds!(leaf | container)
            | Kind::Choice { .. }
            | Kind::Control { .. }
            | Kind::Unwrapped { .. }
            | Kind::GroupChoice(_) => model.children(node),
        };
        node = parts.into_iter().find(|&part| heights.of_node(part) == ENDLESS)?;
    }
    None
}
