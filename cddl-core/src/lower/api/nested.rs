//! Methods for the members that a map has through a choice.
//!
//! In `{? (iv: bstr // partial-iv: bstr)}` the field holds an enum, since only one of the two may be
//! there. People still think of both as members, so the struct has `iv()` and `with_iv`.

use std::collections::HashSet;

use super::is_taken_method;
use crate::lower::items::api::NestedMember;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Content, ItemId, ItemKind, Items, Payload, SlotKey, Variant};
use crate::lower::naming::identifiers::field_name;
use crate::model::Context;

pub(super) fn members(items: &Items, id: ItemId) -> Vec<NestedMember> {
    let ItemKind::Struct(record, container) = &items[id].kind else { return Vec::new() };
    let mut members = Vec::new();
    for (slot, field) in record.fields().filter(|(slot, _)| slot.is_optional() && container.context == Context::Map) {
        if let Content::Group { repr, .. } = &slot.content
            && let &Repr::Item(choice) = items.resolve(repr)
            && let ItemKind::Enum { variants, .. } = &items[choice].kind
        {
            let single = variants.iter().enumerate().filter(|(_, variant)| is_one_member(variant));
            members.extend(single.map(|(variant, Variant { name, .. })| NestedMember {
                name: field_name(name),
                field: field.name.clone(),
                choice,
                variant,
            }));
        }
    }
    // A name that two could have goes to neither, as among fields.
    let mut seen = HashSet::new();
    let mut contested = HashSet::new();
    for name in record.fields().map(|(_, field)| &field.name).chain(members.iter().map(|member| &member.name)) {
        let stem = name.strip_prefix("with_").unwrap_or(name).to_owned();
        if !seen.insert(stem.clone()) {
            contested.insert(stem);
        }
    }
    let is_reserved = |name: &str| is_taken_method(name) || name.starts_with("with_") || name.ends_with("_or_default");
    members.retain(|member| !contested.contains(&member.name) && !is_reserved(&member.name));
    members
}

/// Whether a variant is a tuple of one required member.
fn is_one_member(variant: &Variant) -> bool {
    let Payload::Record { record, is_tuple: true, .. } = &variant.payload else { return false };
    matches!(record.slots.as_slice(), [only] if only.is_once() && only.field.is_some() && matches!(only.key, SlotKey::Literal(_)))
}
