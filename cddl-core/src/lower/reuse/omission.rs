//! Leaves out the items that are needed only inside reused types, since the providing side has those.

use crate::lower::items::api::ConversionInput;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Item, ItemId, ItemKind, Items, Origin};

pub(in crate::lower) fn omit_insides(items: &mut Items) {
    let reused: Vec<_> = items.ids().filter(|&id| items[id].provider.is_some()).collect();
    let is_inside = reached(items, reused, |_| true);
    let own = items.ids().filter(|&id| !is_inside[id.0] || is_own_rule(&items[id])).collect();
    let is_needed = reached(items, own, |item| item.provider.is_none());
    for id in items.ids().filter(|id| !is_needed[id.0]) {
        items[id].is_omitted = true;
        // It must not take a name from a type that is printed.
        if items[id].provider.is_none() {
            items[id].origin = Origin::Hidden;
        }
    }
}

/// A plug is reached from the reused rule that has its socket, but is still this schema's own.
fn is_own_rule(item: &Item) -> bool {
    item.shared_name.is_some() && item.provider.is_none()
}

/// A conversion may start from a reused type that no field holds.
pub(in crate::lower) fn name_what_conversions_need(items: &mut Items) {
    let mut needed = Vec::new();
    for item in items.all.iter().filter(|item| item.provider.is_none() && !item.is_omitted) {
        for conversion in &item.api.conversions {
            if let ConversionInput::Stored(stored) = &conversion.input {
                needed.extend(stored.items());
            }
        }
    }
    for id in needed {
        items[id].is_omitted = false;
    }
}

/// Whether the codec of a type names no item that is left out.
pub(in crate::lower) fn is_printable(items: &Items, repr: &Repr) -> bool {
    let mut mentioned = Vec::new();
    add_mentions(repr, &mut mentioned);
    mentioned.into_iter().all(|id| !items[id].is_omitted)
}

/// For each item, whether it is one of these, or is reached from them through items that are `entered`.
fn reached(items: &Items, mut waiting: Vec<ItemId>, entered: impl Fn(&Item) -> bool) -> Vec<bool> {
    let mut is_reached = vec![false; items.all.len()];
    while let Some(id) = waiting.pop() {
        let item = &items[id];
        if std::mem::replace(&mut is_reached[id.0], true) || !entered(item) {
            continue;
        }
        for repr in item.kind.field_types().into_iter().map(|(repr, _)| repr).chain(&item.wire) {
            add_mentions(repr, &mut waiting);
        }
        if let ItemKind::Enum { variants, .. } = &item.kind {
            waiting.extend(variants.iter().filter_map(|variant| variant.constant_type));
        }
    }
    is_reached
}

fn add_mentions(repr: &Repr, found: &mut Vec<ItemId>) {
    if let Repr::Item(id) = repr {
        found.push(*id);
    }
    if let Repr::And(_, probe) = repr {
        for probed in probe.types() {
            add_mentions(probed, found);
        }
    }
    for (part, _) in repr.parts() {
        add_mentions(part, found);
    }
}
