//! The option `heap = false`, under which types borrow from their input or are views over it.
//!
//! Lowering is the same as with a heap, and so are the names. `emit` only spells the types differently: a `String` as
//! `&'a str`, a `Vec` as a `List<'a, T>`, and so on. What is left to decide here is which items get a lifetime and which
//! traits, how long each can be, and what cannot be checked without a heap.
//!
//! For `names = [* tstr .size (1..8)]`, the type holds a `List<'a, &'a str>`, and so gets a lifetime. With `.b64u` in the
//! place of `.size`, the text would have to be decoded into a buffer, so [`refusals`] gives an error.

mod lengths;
mod refusals;

use super::items::repr::Repr;
use super::items::{Indirection, ItemId, Items};
use crate::diagnostic::Diagnostic;

pub(super) fn hold_as_views(items: &mut Items) {
    items.is_heapless = true;
    let borrowing = holders(items, |repr| match repr {
        Repr::Runtime(name) => has_lifetime(name),
        Repr::Text | Repr::Bytes | Repr::ByteArray(_) => true,
        _ => is_view(repr),
    });
    // Comparing views reads them, and an order would have to agree with that for every form of an item.
    let unordered = holders(items, |repr| match repr {
        Repr::Runtime(name) => !matches!(*name, "IntOrText" | "Undefined" | "Never"),
        Repr::Float { .. } => true,
        _ => is_view(repr),
    });
    for (position, item) in items.all.iter_mut().enumerate() {
        item.borrows = borrowing[position];
        item.traits.copy = true;
        item.traits.ordered = !unordered[position];
        item.is_ordered_by_encoding = false;
        item.shared_name = None;
    }
}

/// Works out what needs the finished items, and gives an error for each thing that needs a heap.
pub(super) fn finish(items: &mut Items) -> Vec<Diagnostic> {
    let errors = refusals::find(items);
    lengths::bound(items);
    errors
}

/// Whether the type of `cddl-wire` that has this name borrows.
pub(crate) fn has_lifetime(name: &str) -> bool {
    !matches!(name, "Number" | "Time" | "Undefined" | "Never")
}

fn is_view(repr: &Repr) -> bool {
    matches!(
        repr,
        Repr::List(..)
            | Repr::Groups { .. }
            | Repr::Table(..)
            | Repr::Boxed(_)
            | Repr::Cbor(_)
            | Repr::CborSeq(_)
            | Repr::Kept(_)
    )
}

/// For each item, whether it holds a repeated entry or a type for which `is_sought` is true, however deep.
fn holders(items: &Items, is_sought: impl Fn(&Repr) -> bool + Copy) -> Vec<bool> {
    fn holds(repr: &Repr, is_sought: impl Fn(&Repr) -> bool + Copy) -> bool {
        is_sought(repr) || repr.parts().into_iter().any(|(part, _)| holds(part, is_sought))
    }
    let mut users = vec![Vec::<ItemId>::new(); items.all.len()];
    let mut waiting = Vec::new();
    for id in items.ids() {
        for (repr, indirection) in items[id].kind.field_types() {
            if indirection == Indirection::OnHeap || holds(repr, is_sought) {
                waiting.push(id);
            }
            for used in repr.items() {
                users[used.0].push(id);
            }
        }
    }
    let mut is_holder = vec![false; items.all.len()];
    while let Some(id) = waiting.pop() {
        if !std::mem::replace(&mut is_holder[id.0], true) {
            waiting.extend(&users[id.0]);
        }
    }
    is_holder
}
