//! Finds the alternatives of inner choices that an earlier choice beside them would never leave an item to.
//!
//! ```cddl
//! result = browser-result / script-result
//! browser-result = windows / empty
//! script-result = realms / empty
//! empty = {* tstr => any}
//! ```
//!
//! Neither inner choice is narrower than the other, so `browser-result` is tried first, and its `empty` takes every map.
//! No item would ever be decoded as `realms`. So `result` tries `windows` and `realms` itself, before its own variants.

use super::items::repr::Repr;
use super::items::{ItemId, ItemKind, Items, Payload, Route};
use crate::model::{Model, NodeId};
use crate::subset::narrower_first;

/// Each alternative is compared with each other, and choices may hold each other in a circle.
const MOST_ALTERNATIVES: usize = 128;
const DEEPEST: usize = 4;

/// For the item of each type choice, the types of its variants.
pub(super) type ChoiceNodes = std::collections::HashMap<ItemId, Vec<NodeId>>;

pub(super) fn try_first(items: &mut Items, model: &Model, choices: &ChoiceNodes) {
    for id in items.ids() {
        let mut innermost = Vec::new();
        if collect(items, choices, id, &Vec::new(), &mut innermost).is_some() {
            items[id].tried_first = up_to_the_last_shadowed(items, model, &innermost);
        }
    }
}

/// Lists the innermost alternatives of a choice, in the order in which they are tried.
fn collect(
    items: &Items,
    choices: &ChoiceNodes,
    id: ItemId,
    outer: &Route,
    innermost: &mut Vec<(Route, NodeId)>,
) -> Option<()> {
    let (ItemKind::Enum { variants, trial_order, .. }, nodes) = (&items[id].kind, choices.get(&id)?) else {
        return None;
    };
    for &variant in trial_order {
        let route = [&outer[..], &[(id, variant)]].concat();
        let is_bare_choice = |inner: &ItemId| {
            choices.contains_key(inner) && items[*inner].wire.is_none() && items[*inner].provider.is_none()
        };
        match item_of(items, &variants[variant].payload).filter(is_bare_choice) {
            Some(inner) if route.len() < DEEPEST => collect(items, choices, inner, &route, innermost)?,
            _ => innermost.push((route, nodes[variant])),
        }
    }
    (innermost.len() <= MOST_ALTERNATIVES).then_some(())
}

/// The alternatives with the narrower ones first, as far as the last that this has moved forward.
fn up_to_the_last_shadowed(items: &Items, model: &Model, innermost: &[(Route, NodeId)]) -> Vec<Route> {
    let nodes: Vec<_> = innermost.iter().map(|&(_, node)| node).collect();
    // What the option `open` adds has an order of its own.
    if innermost.iter().all(|(route, _)| route.len() == 1) || nodes.iter().any(|&node| model.is_unknown(node)) {
        return Vec::new();
    }
    let order = narrower_first(model, &nodes);
    let has_moved = |place: &usize| order[*place..].iter().any(|&later| later < order[*place]);
    let count = (0..order.len()).rfind(has_moved).map_or(0, |last| last + 1);
    let mut seen = Vec::new();
    let routes = order[..count].iter().map(|&position| &innermost[position].0).filter(|route| {
        let Some(payload) = items.payload_at(route) else { return false };
        let is_new = item_of(items, payload).is_none_or(|item| {
            let is_new = !seen.contains(&item);
            seen.push(item);
            is_new
        });
        is_new && !matches!(payload, Payload::Record { .. })
    });
    routes.cloned().collect()
}

fn item_of(items: &Items, payload: &Payload) -> Option<ItemId> {
    let Payload::Item(repr) = payload else { return None };
    if let Repr::Item(id) = items.resolve(repr) { Some(*id) } else { None }
}
