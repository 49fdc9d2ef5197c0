//! The constructors, conversions and accessors of each item. They are decided here, with all the items
//! in view, because an implementation for one type can conflict with one for another.

mod conversions;
mod emptiness;
mod nested;
mod shared;

use super::items::api::Api;
use super::items::storage::{BYTES, Generic, INT_OR_TEXT, Stored};
use super::items::{ItemId, ItemKind, Items, Payload, Record, Variant};
use super::naming::identifiers::field_name;
use emptiness::has_no_value;

const DEEPEST_DISPLAY: usize = 3;

/// The API of edition 1: `new` where it saves something, and `From` for a payload of one variant.
pub(super) fn plan_minimal(items: &mut Items) {
    for id in items.ids() {
        let mut api = Api::default();
        match &items[id].kind {
            ItemKind::Struct(record, _) => {
                api.has_constructor = items[id].extras.is_non_exhaustive || has_optional(record)
            }
            ItemKind::Enum { variants, .. } => {
                api.conversions = conversions::direct(items, id, variants);
                api.uniform_payload = uniform_payload(items, variants).filter(|_| variants.len() > 1);
            }
            ItemKind::Alias(_) | ItemKind::Newtype { .. } | ItemKind::Constant(_) | ItemKind::Const(_) => {}
        }
        items[id].api = api;
    }
}

/// The API of edition 2.
pub(super) fn plan_full(items: &mut Items) {
    for id in items.ids() {
        let mut api = Api { conversions: conversions::reaching(items, id), ..Api::default() };
        let target = match &items[id].kind {
            ItemKind::Struct(..) => {
                api = Api { has_constructor: true, has_setters: true, has_converting_parameters: true, ..api };
                None
            }
            ItemKind::Enum { variants, .. } => {
                api.accessors = accessors(variants);
                api.one_or_many = one_or_many(items, variants);
                api.uniform_payload = uniform_payload(items, variants);
                api.uniform_payload.clone()
            }
            ItemKind::Newtype { repr, is_checked: false } => Some(Stored::of(repr)),
            ItemKind::Alias(_) | ItemKind::Newtype { .. } | ItemKind::Constant(_) | ItemKind::Const(_) => None,
        };
        if let Some(target) = target.map(|target| target.resolved(items)) {
            api.iterates = matches!(target, Stored::Generic(Generic::Vec | Generic::BTreeMap | Generic::OrderedMap, _));
            api.displays = is_displayed(items, &target);
        }
        api.displays_variant = !api.displays && displays_variant(items, id, DEEPEST_DISPLAY);
        items[id].api = api;
    }
    emptiness::mark(items);
    // What conflicts with these is known only now.
    for id in items.ids() {
        items[id].api.extractions = conversions::extractions(items, id);
        items[id].api.nested_members = nested::members(items, id);
    }
    shared::plan(items);
}

/// Whether a parameter of this type is better taken through `Into`. A number is not, since the type of a
/// literal could then not be inferred, and neither is a type that checks its value.
pub(crate) fn converts(items: &Items, stored: &Stored) -> bool {
    match stored.presumed(items) {
        // Code after this conversion could not be reached, and rustc would warn about it.
        stored if has_no_value(items, &stored) => false,
        Stored::Item(id) => !is_checked_newtype(items, id),
        // A reference coerces to a parameter of its own type, which `Into` would prevent.
        stored if stored.inside(Generic::Option).unwrap_or(&stored).is_reference(items) => false,
        Stored::Generic(Generic::Vec | Generic::BTreeMap | Generic::OrderedMap, _) if items.is_heapless => true,
        Stored::Runtime(_) | Stored::String | Stored::CowText | Stored::CowBytes | Stored::ByteArray(_) => true,
        Stored::Generic(generic, _) => matches!(generic, Generic::Option | Generic::Box | Generic::Kept),
        Stored::External(_) | Stored::Primitive(_) | Stored::Unit => false,
    }
}

/// Whether an inherent method with this name would hide one that every generated type has.
pub(crate) fn is_taken_method(name: &str) -> bool {
    const NAMES: &str = "new validate encoded_len into_owned to_json from_json from_json_with clone default into eq ne cmp hash serialize deserialize";
    name.starts_with("to_cbor") || name.starts_with("from_cbor") || NAMES.split(' ').any(|taken| taken == name)
}

fn is_checked_newtype(items: &Items, id: ItemId) -> bool {
    matches!(items[id].kind, ItemKind::Newtype { is_checked: true, .. })
}

fn is_displayed(items: &Items, stored: &Stored) -> bool {
    match *stored {
        Stored::Item(id) => is_checked_newtype(items, id) && items[id].provider.is_none(),
        Stored::ByteArray(_) | Stored::Runtime("Bytes") if items.is_heapless => false,
        Stored::Primitive(_) | Stored::String | Stored::CowText | Stored::ByteArray(_) => true,
        Stored::Runtime(name) if ["Number", "Tdate", "Time", "Uri"].contains(&name) => true,
        _ => [BYTES, INT_OR_TEXT].contains(stored),
    }
}

/// Whether an enum has a payload, and only scalars, perhaps in at most `depth` levels of enums and newtypes.
fn displays_variant(items: &Items, id: ItemId, depth: usize) -> bool {
    let (ItemKind::Enum { variants, container: None, .. }, Some(depth)) = (&items[id].kind, depth.checked_sub(1))
    else {
        return false;
    };
    let shows_payload = |payload: Stored| match payload.resolved(items) {
        Stored::Item(inner) if items[inner].provider.is_some() => false,
        Stored::Item(inner) => match &items[inner].kind {
            ItemKind::Newtype { repr, is_checked } => {
                *is_checked || is_displayed(items, &Stored::of(repr).resolved(items))
            }
            _ => displays_variant(items, inner, depth),
        },
        other => is_displayed(items, &other),
    };
    let is_shown = |variant: &Variant| match &variant.payload {
        Payload::Constant(_) => true,
        Payload::Item(repr) => shows_payload(Stored::of(repr)),
        Payload::Record { .. } => false,
    };
    variants.iter().any(|variant| matches!(variant.payload, Payload::Item(_))) && variants.iter().all(is_shown)
}

fn has_optional(record: &Record) -> bool {
    record.fields().any(|(slot, _)| slot.min == 0)
}

fn uniform_payload(items: &Items, variants: &[Variant]) -> Option<Stored> {
    let first = variants.first()?.tuple_payload()?;
    let is_same = |variant: &Variant| variant.tuple_payload().is_some_and(|payload| payload.is_surely(&first, items));
    variants.iter().all(is_same).then_some(first)
}

fn one_or_many(items: &Items, variants: &[Variant]) -> Option<(usize, usize)> {
    let is_list_of = |list: &Variant, one: &Variant| {
        let element = list.tuple_payload()?.resolved(items).inside(Generic::Vec)?.clone();
        Some(element.is_surely(one.tuple_payload()?.unboxed(items), items))
    };
    let orders = [(0, 1), (1, 0)].into_iter().filter(|_| variants.len() == 2);
    orders.into_iter().find(|&(one, list)| is_list_of(&variants[list], &variants[one]) == Some(true))
}

fn accessors(variants: &[Variant]) -> Vec<(usize, String)> {
    let mut names = std::collections::HashSet::new();
    let with_payload = variants.iter().enumerate().filter(|(_, variant)| variant.sole_payload().is_some());
    let accessors = with_payload.map(|(position, variant)| (position, field_name(&format!("as {}", variant.name))));
    // Variants that differ only in their capitals, such as `AB` and `Ab`, have one name in snake_case.
    accessors.filter(|(_, name)| names.insert(name.clone())).collect()
}
