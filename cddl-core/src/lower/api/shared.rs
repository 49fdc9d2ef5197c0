//! Methods for what all the variants of an enum have.
//!
//! In `output = [address, coin] / {0: address, 1: coin, ? 2: datum}`, both variants have an address, so
//! `output.address()` needs no `match`. A constant that each variant has under one key, such as the
//! `method` of a command, gets a method too.

use std::collections::HashMap;

use cddl_runtime::Value;

use super::is_taken_method;
use crate::lower::items::api::{Access, Returned, SharedMember};
use crate::lower::items::storage::{Generic, Stored};
use crate::lower::items::{Content, ItemId, ItemKind, Items, Payload, Record, Variant};

/// Newtypes and pointers that are looked through to find a struct. A newtype may contain itself.
const MOST_DEREFS: usize = 8;

type MemberAccesses = Vec<(String, Access, Returned)>;

pub(super) fn plan(items: &mut Items) {
    let mut planner = SharedMemberSearch { items, planned: HashMap::new() };
    for id in items.ids() {
        planner.shared_members(id);
    }
    for (id, members) in planner.planned {
        items[id].api.shared_members = members;
    }
}

struct SharedMemberSearch<'a> {
    items: &'a Items,
    planned: HashMap<ItemId, Vec<SharedMember>>,
}

impl SharedMemberSearch<'_> {
    fn shared_members(&mut self, id: ItemId) -> &[SharedMember] {
        if let ItemKind::Enum { variants, .. } = &self.items[id].kind
            && !self.planned.contains_key(&id)
        {
            // An enum that is reached again while it is being planned shares nothing there.
            self.planned.insert(id, Vec::new());
            let members = self.common_to(id, variants);
            self.planned.insert(id, members);
        }
        self.planned.get(&id).map_or(&[], Vec::as_slice)
    }

    fn common_to(&mut self, id: ItemId, variants: &[Variant]) -> Vec<SharedMember> {
        let Some((first, others)) = variants.split_first() else { return Vec::new() };
        let start = |(member, access, returned): (String, Access, Returned)| SharedMember {
            method: method_name(&member),
            member,
            accesses: vec![(access, returned.clone())],
            returned,
        };
        let mut shared: Vec<_> = self.members(first).into_iter().map(start).collect();
        for variant in others {
            if shared.is_empty() {
                break;
            }
            let members = self.members(variant);
            let by_name: HashMap<_, _> =
                members.iter().rev().map(|(name, access, kind)| (name, (access, kind))).collect();
            shared.retain_mut(|common| {
                let Some(&(access, returned)) = by_name.get(&common.member) else { return false };
                common.accesses.push((access.clone(), returned.clone()));
                self.unify(&common.returned, returned).map(|unified| common.returned = unified).is_some()
            });
        }
        let mut methods: std::collections::HashSet<_> =
            self.items[id].api.accessors.iter().map(|(_, name)| name.clone()).collect();
        shared.retain(|common| methods.insert(common.method.clone()));
        shared
    }

    /// What a method can return for both.
    fn unify(&self, a: &Returned, b: &Returned) -> Option<Returned> {
        let is_same = |a: &Stored, b: &Stored| a.is_surely(b, self.items);
        let is_text = |returned: &Returned| match returned {
            Returned::Reference(stored) => matches!(stored.resolved(self.items), Stored::String | Stored::CowText),
            Returned::Text | Returned::ConstantText => true,
            Returned::Optional(_) | Returned::ConstantInt => false,
        };
        match (a, b) {
            (Returned::Reference(first), Returned::Reference(second)) if is_same(first, second) => Some(a.clone()),
            (
                Returned::Reference(first) | Returned::Optional(first),
                Returned::Reference(second) | Returned::Optional(second),
            ) => is_same(first, second).then(|| Returned::Optional(first.clone())),
            (Returned::ConstantText, Returned::ConstantText) | (Returned::ConstantInt, Returned::ConstantInt) => {
                Some(a.clone())
            }
            _ => (is_text(a) && is_text(b)).then_some(Returned::Text),
        }
    }

    fn members(&mut self, variant: &Variant) -> MemberAccesses {
        let mut members = match &variant.payload {
            Payload::Record { record, .. } => of_record(record, Access::Own),
            Payload::Constant(_) | Payload::Item(_) => Vec::new(),
        };
        if let Some(payload) = variant.tuple_payload() {
            // The one field of a tuple variant has no name that users see, and `as_x` gives it.
            members.retain(|(_, access, _)| matches!(access, Access::Constant(_)));
            members.extend(self.inside(&payload));
        }
        members
    }

    /// The members of the struct or the enum that a payload leads to.
    fn inside(&mut self, payload: &Stored) -> MemberAccesses {
        let items = self.items;
        let mut stored = payload.clone();
        for derefs in 0..MOST_DEREFS {
            stored = match stored.resolved(items) {
                Stored::Generic(Generic::Box, _) if items.is_heapless => break,
                Stored::Generic(Generic::Box | Generic::Kept | Generic::Cbor | Generic::CborSeq, parts) => {
                    parts[0].clone()
                }
                // The providing side may have renamed the fields of a reused type, or changed their types.
                Stored::Item(id) if items[id].provider.is_some() => {
                    let ItemKind::Struct(record, _) = &items[id].kind else { break };
                    let mut members = of_record(record, Access::Own);
                    members.retain(|(_, access, _)| matches!(access, Access::Constant(_)));
                    return members;
                }
                Stored::Item(id) => match &items[id].kind {
                    ItemKind::Newtype { repr, .. } => Stored::of(repr),
                    ItemKind::Struct(record, _) => return of_record(record, |_| Access::Field { derefs }),
                    _ => {
                        let member = |each: &SharedMember| {
                            (each.member.clone(), Access::Method { derefs }, each.returned.clone())
                        };
                        return self.shared_members(id).iter().map(member).collect();
                    }
                },
                _ => break,
            };
        }
        Vec::new()
    }
}

fn of_record(record: &Record, access: impl Fn(usize) -> Access) -> MemberAccesses {
    let mut members = Vec::new();
    for (position, slot) in record.slots.iter().enumerate() {
        match (&slot.field, &slot.content, &slot.constant_method) {
            // A name such as `field_1` says only where something is, not what it is.
            (Some(field), ..) if field.name == format!("field_{position}") => {}
            (Some(field), ..) => {
                let stored = Stored::of_field(slot);
                let optional = stored.inside(Generic::Option).cloned().map(Returned::Optional);
                members.push((field.name.clone(), access(position), optional.unwrap_or(Returned::Reference(stored))));
            }
            (None, Content::Constant(constant), Some(name)) => {
                let returned = match &constant.value {
                    Value::Text(_) => Returned::ConstantText,
                    Value::Int(n) if i64::try_from(*n).is_ok() => Returned::ConstantInt,
                    _ => continue,
                };
                members.push((name.clone(), Access::Constant(constant.value.clone()), returned));
            }
            (None, ..) => {}
        }
    }
    members
}

fn method_name(member: &str) -> String {
    // `Ord` has methods that take `self`, and these would be found first.
    let is_taken = is_taken_method(member)
        || ["min", "max", "clamp", "into_inner", "into_iter", "decode_as", "push"].contains(&member);
    // Hardly anyone calls `Hash::hash` as a method, and many protocols have a field of that name.
    if is_taken && member != "hash" { format!("{member}_field") } else { member.into() }
}
