//! Finds the types that have no value, such as a struct that requires a socket with no plug.
//!
//! rustc sees that too, and warns of any code that comes after one has been made.

use crate::lower::items::storage::{Generic, Stored};
use crate::lower::items::{ItemId, ItemKind, Items, Payload, Record};

/// Sets each item's `has_no_value`.
pub(super) fn mark(items: &mut Items) {
    let users = items.users();
    let mut stale: Vec<_> = items.ids().collect();
    while let Some(id) = stale.pop() {
        if !items[id].api.has_no_value && is_empty_by_its_parts(items, id) {
            items[id].api.has_no_value = true;
            stale.extend(&users[id.0]);
        }
    }
}

pub(super) fn has_no_value(items: &Items, stored: &Stored) -> bool {
    match stored {
        Stored::Item(id) => items[*id].api.has_no_value,
        Stored::Generic(Generic::Keyed | Generic::Tagged, parts) => parts.iter().any(|part| has_no_value(items, part)),
        _ => *stored == Stored::Runtime("Never"),
    }
}

fn is_empty_by_its_parts(items: &Items, id: ItemId) -> bool {
    let is_empty_type = |repr| has_no_value(items, &Stored::of(repr));
    let is_empty_record =
        |record: &Record| record.fields().any(|(slot, _)| has_no_value(items, &Stored::of_field(slot)));
    match &items[id].kind {
        ItemKind::Constant(_) | ItemKind::Const(_) => false,
        ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => is_empty_type(repr),
        ItemKind::Struct(record, _) => is_empty_record(record),
        ItemKind::Enum { variants, .. } => variants.iter().all(|variant| match &variant.payload {
            Payload::Constant(_) => false,
            Payload::Item(repr) => is_empty_type(repr),
            Payload::Record { record, .. } => is_empty_record(record),
        }),
    }
}
