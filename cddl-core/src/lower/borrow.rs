//! The `borrow` option: which items get a lifetime, and which strings become `Cow`.
//!
//! ```cddl
//! note = {title: tstr, sealed: bstr .cbor body}
//! body = [text: tstr]
//! ```
//!
//! `title` becomes a `Cow<'a, str>`, so `Note` gets a lifetime, and so does every item that holds a `Note`. But `Body` keeps
//! its `String`. It is decoded from bytes that the field `sealed` owns, and a value cannot borrow from what holds it.

use super::items::repr::Repr;
use super::items::{Item, ItemId, Items};

/// `owners` are items that are known to stay owned.
pub(super) fn borrow_strings(items: &mut Items, mut owners: Vec<ItemId>) {
    let mut users = vec![Vec::new(); items.all.len()];
    for id in items.ids() {
        for repr in types_of(&items[id]) {
            add_self_contained(repr, &mut owners);
        }
        for used in types_of(&items[id]).flat_map(Repr::items) {
            users[used.0].push(id);
        }
    }
    let mut stays_owned = vec![false; items.all.len()];
    while let Some(id) = owners.pop() {
        if !std::mem::replace(&mut stays_owned[id.0], true) {
            owners.extend(types_of(&items[id]).flat_map(Repr::items));
        }
    }

    let mut borrowers = Vec::new();
    for id in items.ids().filter(|id| !stays_owned[id.0]) {
        let changed: usize = items[id].kind.field_types_mut().into_iter().map(|(repr, _)| make_cows(repr)).sum();
        borrowers.extend((changed > 0).then_some(id));
    }
    while let Some(id) = borrowers.pop() {
        if !std::mem::replace(&mut items[id].borrows, true) {
            borrowers.extend(&users[id.0]);
        }
    }
}

fn types_of(item: &Item) -> impl Iterator<Item = &Repr> {
    item.kind.field_types().into_iter().map(|(repr, _)| repr).chain(&item.wire)
}

/// These hold a copy of their bytes, and a value cannot borrow from what holds it.
fn holds_its_bytes(repr: &Repr) -> bool {
    matches!(repr, Repr::Cbor(_) | Repr::CborSeq(_) | Repr::Kept(_))
}

fn add_self_contained(repr: &Repr, owners: &mut Vec<ItemId>) {
    if holds_its_bytes(repr) {
        owners.extend(repr.items());
    }
    for (part, _) in repr.parts() {
        add_self_contained(part, owners);
    }
    if let Repr::And(_, probe) = repr {
        for probed in probe.types() {
            add_self_contained(probed, owners);
        }
    }
}

/// Gives how many strings it changed.
fn make_cows(repr: &mut Repr) -> usize {
    *repr = match repr {
        Repr::Text => Repr::CowText,
        Repr::Bytes => Repr::CowBytes,
        _ if holds_its_bytes(repr) => return 0,
        _ => return repr.parts_mut().into_iter().map(|(part, _)| make_cows(part)).sum(),
    };
    1
}
