//! Rewrites `{a // b}` to `{a} / {b}`, and `[a // b]` to `[a] / [b]`, which match the same.
//!
//! Each alternative of a map can then have a wildcard of its own, and an unknown alternative is one whole item.

use std::collections::BTreeSet;

use super::selectors::SelectorScope;
use super::uses::{leaves, only_group};
use super::{add_sequence, entry, group_choices};
use crate::model::{Alternative, Context, Kind, Model, NodeId};

/// A choice that many maps hold is written out in each, so there is a limit to what that adds.
const MOST_NEW_NODES: usize = 100_000;

pub(super) fn make_type_choices(model: &mut Model, scope: &mut SelectorScope, pinned: &BTreeSet<NodeId>) {
    let most_nodes = model.nodes.len() + MOST_NEW_NODES;
    // The alternatives of an array that is rewritten are rewritten too, whatever tells them apart.
    let mut waiting: Vec<_> = scope.nodes.difference(pinned).map(|&node| (node, false)).collect();
    while let Some((node, is_alternative)) = waiting.pop().filter(|_| model.nodes.len() < most_nodes) {
        let (group, context) = if let Kind::Map(group) = model[node].kind {
            (group, Context::Map)
        } else if let Kind::Array(group) = model[node].kind {
            (group, Context::Array)
        } else {
            continue;
        };
        let choice = only_group(model, group);
        let Kind::GroupChoice(alternatives) = model[choice].kind.clone() else { continue };
        let is_needed =
            context == Context::Map || is_alternative || group_choices::discriminator(model, choice, context).is_some();
        if !is_needed || model.is_recursive_group(choice) || leaves(model, choice).len() < 2 {
            continue;
        }
        let mut containers = Vec::new();
        for each in alternatives {
            let is_sequence = matches!(model[each.node].kind, Kind::Sequence(_));
            let content = if is_sequence {
                each.node
            } else {
                add_sequence(model, each.node, vec![entry(model, None, each.node)])
            };
            let kind = if context == Context::Map { Kind::Map(content) } else { Kind::Array(content) };
            let container = model.add(kind, each.span, model[node].owner);
            scope.add(container, node);
            waiting.push((container, true));
            containers.push(Alternative { node: container, ..each });
        }
        model.nodes[node.0].kind = Kind::Choice { alternatives: containers, is_list: false };
    }
}
