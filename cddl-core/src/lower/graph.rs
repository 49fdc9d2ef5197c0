//! Decisions that need all the items at once: aliases, boxes, derives and what stays hidden.
//!
//! What an item can be depends on the items that it holds, and those may hold it in turn.
//!
//! ```cddl
//! node = {weight: weight, ? next: node}
//! weight = float
//! ```
//!
//! `Node` would have an endless size, so the field that closes the circle becomes `Option<Box<Node>>`. A float has no `Eq`,
//! so `Node` cannot derive that either. `Weight` stays an alias, since `f64` holds exactly its values; with a range it
//! would become a newtype, which can refuse the others.

use std::collections::HashSet;

use super::edition::Policy;
use super::items::repr::{self, Repr};
use super::items::{Content, Indirection, ItemId, ItemKind, Items, Origin, SlotKey, Traits};

pub(super) fn finish(items: &mut Items, root: Option<ItemId>, policy: &Policy) {
    let mut states = vec![VisitState::Waiting; items.all.len()];
    for id in items.ids() {
        settle_alias(items, id, root, &mut states);
    }
    states.fill(VisitState::Waiting);
    for id in items.ids() {
        box_cycles(items, id, &mut states);
    }
    derive(items, policy);
    hide_unreached(items);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum VisitState {
    Waiting,
    InProgress,
    Done,
}

fn make_newtype(items: &mut Items, id: ItemId) {
    if let ItemKind::Alias(repr) = &items[id].kind {
        items[id].kind = ItemKind::Newtype { repr: repr.clone(), is_checked: repr.is_constrained_scalar() };
    }
}

/// Keeps an item an alias only if the Rust type is exactly its rule, and does not contain itself.
fn settle_alias(items: &mut Items, id: ItemId, root: Option<ItemId>, states: &mut [VisitState]) {
    let ItemKind::Alias(repr) = &items[id].kind else { return };
    let repr = repr.clone();
    match states[id.0] {
        VisitState::Done => return,
        VisitState::InProgress => return make_newtype(items, id),
        VisitState::Waiting => states[id.0] = VisitState::InProgress,
    }
    // `f64` is the same set as `float64`; the fields that use the alias keep its width.
    if !(repr.is_plain() || matches!(repr, Repr::Float { bits: 64, .. }))
        || items[id].is_ordered_by_encoding
        || items[id].wants_newtype
    {
        make_newtype(items, id);
    } else {
        for inner in repr.items() {
            settle_alias(items, inner, root, states);
        }
        let target = items.resolve(&repr);
        let loses_width = !matches!(repr, Repr::Item(_))
            && repr.items().iter().any(|&inner| !items.resolve(&Repr::Item(inner)).is_plain());
        if loses_width || (root == Some(id) && !matches!(target, Repr::Item(_) | Repr::Kept(_) | Repr::External { .. }))
        {
            make_newtype(items, id);
        }
    }
    states[id.0] = VisitState::Done;
}

/// Boxes the fields that lead back to an item that holds them. Gives whether `id` is such an item,
/// or an alias of one: the box belongs to the field, not to the alias.
fn box_cycles(items: &mut Items, id: ItemId, states: &mut [VisitState]) -> bool {
    if let ItemKind::Alias(repr) = &items[id].kind {
        return held_inline(&mut repr.clone()).is_some_and(|(inner, _)| box_cycles(items, inner, states));
    }
    if states[id.0] != VisitState::Waiting {
        return states[id.0] == VisitState::InProgress;
    }
    states[id.0] = VisitState::InProgress;
    let mut kind = std::mem::replace(&mut items[id].kind, ItemKind::Newtype { repr: repr::NEVER, is_checked: false });
    for (repr, _) in kind.field_types_mut().into_iter().filter(|(_, held)| *held == Indirection::Inline) {
        if let Some((inner, place)) = held_inline(repr)
            && (box_cycles(items, inner, states) || items[inner].is_boxed)
        {
            *place = Repr::Boxed(Box::new(Repr::Item(inner)));
        }
    }
    items[id].kind = kind;
    states[id.0] = VisitState::Done;
    false
}

fn held_inline(repr: &mut Repr) -> Option<(ItemId, &mut Repr)> {
    match *repr {
        Repr::Item(id) => Some((id, repr)),
        _ => held_inline(repr.parts_mut().into_iter().find(|(_, held)| *held == Indirection::Inline)?.0),
    }
}

/// Starts with every trait and drops what a field lacks, until nothing changes.
fn derive(items: &mut Items, policy: &Policy) {
    let users = items.users();
    for id in items.ids() {
        items[id].traits = Traits { ordered: true, copy: true, default: true };
    }
    let mut stale: Vec<_> = items.ids().collect();
    while let Some(id) = stale.pop() {
        let mut traits = traits_of_item(items, id);
        traits.default &= policy.default_invents_values || !has_required_value(&items[id].kind);
        if std::mem::replace(&mut items[id].traits, traits) != traits {
            stale.extend(&users[id.0]);
        }
    }
}

/// Whether a default would have to make up a value, rather than leave things out.
fn has_required_value(kind: &ItemKind) -> bool {
    match kind {
        ItemKind::Struct(record, _) => record.fields().any(|(slot, _)| slot.min > 0),
        ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => !matches!(
            repr.core(),
            Repr::Item(_) | Repr::Kept(_) | Repr::List(..) | Repr::Groups { .. } | Repr::Table(..) | Repr::Unit(_)
        ),
        ItemKind::Constant(_) | ItemKind::Const(_) | ItemKind::Enum { .. } => false,
    }
}

fn traits_of_item(items: &Items, id: ItemId) -> Traits {
    let item = &items[id];
    let fields: Vec<_> =
        item.kind.field_types().into_iter().map(|(repr, held)| (traits_of(items, repr), held)).collect();
    let is_unchecked = |mut wire: &Repr| loop {
        match wire {
            Repr::Tag(_, inner) => wire = inner,
            _ => break matches!(wire, Repr::Body),
        }
    };
    let default = match &item.kind {
        ItemKind::Alias(_) | ItemKind::Newtype { .. } | ItemKind::Constant(_) | ItemKind::Const(_) => {
            fields.iter().all(|(traits, _)| traits.default)
        }
        ItemKind::Enum { .. } => false,
        ItemKind::Struct(record, container) => {
            let is_sure = container.read_back.allows_default() && record.non_empty.is_empty();
            is_sure
                && record.fields().all(|(slot, _)| match (&slot.key, &slot.content) {
                    _ if slot.min == 0 => true,
                    (SlotKey::None | SlotKey::Literal(_), Content::Item(repr) | Content::Group { repr, .. }) => {
                        slot.is_once() && traits_of(items, repr).default
                    }
                    _ => false,
                })
        }
    };
    // Options on the providing side can take `Copy` and `Default` from a reused type.
    let is_own = item.provider.is_none();
    Traits {
        ordered: item.is_ordered_by_encoding || fields.iter().all(|(traits, _)| traits.ordered),
        copy: is_own && fields.iter().all(|&(traits, held)| traits.copy && held == Indirection::Inline),
        default: is_own && default && item.wire.as_ref().is_none_or(is_unchecked),
    }
}

/// `default` means that the Rust type's default is valid.
pub(crate) fn traits_of(items: &Items, repr: &Repr) -> Traits {
    let all = |traits: fn(Traits) -> bool| repr.parts().iter().all(|(part, _)| traits(traits_of(items, part)));
    let (ordered, copy, default) = match repr {
        Repr::Item(id) => return items[*id].traits,
        Repr::Tag(_, inner) => return traits_of(items, inner),
        Repr::External { is_ordered, .. } => (*is_ordered, false, false),
        Repr::Kept(inner) => return Traits { copy: false, ..traits_of(items, inner) },
        Repr::Runtime(name) => (
            true,
            matches!(*name, "Number" | "Time" | "Undefined" | "Never"),
            !matches!(*name, "Never" | "IntOrText" | "Bigint" | "Integer" | "Unsigned" | "Decfrac" | "Bigfloat"),
        ),
        Repr::Body | Repr::Bool | Repr::ByteArray(_) | Repr::Unit(_) => (true, true, true),
        Repr::Text | Repr::Bytes | Repr::CowText | Repr::CowBytes => (true, false, true),
        Repr::Int(min, max) => (true, true, (*min..=*max).contains(&0)),
        Repr::Simple(min, _) => (true, true, *min == 0),
        Repr::Float { .. } => (false, true, true),
        Repr::Cbor(_) | Repr::CborSeq(_) => (true, false, false),
        Repr::Size(_, min, _) => (true, false, *min == 0),
        Repr::List(_, min, _) | Repr::Groups { min, .. } | Repr::Table(_, _, min, ..) => {
            (all(|each| each.ordered), false, *min == 0)
        }
        Repr::Boxed(_) => (all(|each| each.ordered), false, false),
        Repr::Nullable(_) => (all(|each| each.ordered), all(|each| each.copy), true),
        Repr::ReadBack(inner) => return traits_of(items, inner),
        Repr::Checked(..) | Repr::And(..) | Repr::AnyTag(..) => {
            (all(|each| each.ordered), all(|each| each.copy), false)
        }
    };
    Traits { ordered, copy, default }
}

fn hide_unreached(items: &mut Items) {
    let is_visible = |id: &ItemId| items[*id].origin == Origin::Rule || matches!(items[*id].kind, ItemKind::Const(_));
    let mut stack: Vec<_> = items.ids().filter(is_visible).collect();
    let mut reached: HashSet<_> = stack.iter().copied().collect();
    while let Some(id) = stack.pop() {
        stack.extend(
            items[id].kind.field_types().iter().flat_map(|(repr, _)| repr.items()).filter(|&used| reached.insert(used)),
        );
    }
    for id in items.ids().filter(|id| !reached.contains(id)) {
        items[id].origin = Origin::Hidden;
    }
}
