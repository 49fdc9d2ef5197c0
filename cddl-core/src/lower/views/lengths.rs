//! The most bytes that a type is written as, for `MAX_ENCODED_LEN`.
//!
//! We write the shortest heads. But an embedded or kept item is written back as it was read, so inside one every head
//! counts as the longest.

use std::collections::HashMap;

use cddl_runtime::Value;
use cddl_runtime::rt::{MANY, head_length};

use crate::lower::items::repr::{Check, Probe, Repr};
use crate::lower::items::{Content, ItemId, ItemKind, Items, KeySet, Payload, Record, Slot, SlotKey};
use crate::model::{Constant, Control};

const LONGEST_HEAD: u64 = 9;

pub(super) fn bound(items: &mut Items) {
    let mut bounds = Bounds { items, known: HashMap::new() };
    let lengths: Vec<_> = items.ids().map(|id| bounds.of_type(&Repr::Item(id), Heads::Shortest)).collect();
    for (item, length) in items.all.iter_mut().zip(lengths) {
        let is_name_free = item.named_bits.iter().all(|bit| bit.name != "MAX_ENCODED_LEN");
        item.max_encoded_len = length.and_then(|length| length.try_into().ok()).filter(|_| is_name_free);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Heads {
    Shortest,
    Longest,
}

impl Heads {
    fn length(self, argument: u64) -> u64 {
        if self == Self::Shortest { head_length(argument) as u64 } else { LONGEST_HEAD }
    }

    /// A string with so many bytes.
    fn string(self, length: u64) -> Option<u64> {
        length.checked_add(self.length(length))
    }

    fn container(self, extent: EntryBounds) -> Option<u64> {
        extent.bytes.checked_add(self.length(extent.entries))
    }

    fn constant(self, constant: &Constant) -> u64 {
        if self == Self::Shortest { constant.encoded.len() as u64 } else { longest_encoding(&constant.value) }
    }
}

fn longest_encoding(value: &Value) -> u64 {
    let content = match value {
        Value::Bytes(bytes) => bytes.len() as u64,
        Value::Text(text) => text.len() as u64,
        Value::Array(elements) => elements.iter().map(longest_encoding).sum(),
        Value::Map(members) => members.iter().map(|(key, value)| longest_encoding(key) + longest_encoding(value)).sum(),
        Value::Tag(_, content) => longest_encoding(content),
        _ => 0,
    };
    LONGEST_HEAD + content
}

/// The most bytes and the most entries that something adds to an array or a map.
#[derive(Clone, Copy, Default)]
struct EntryBounds {
    bytes: u64,
    entries: u64,
}

impl EntryBounds {
    fn one(bytes: u64) -> Self {
        Self { bytes, entries: 1 }
    }

    fn times(self, count: u64) -> Option<Self> {
        (count != MANY).then_some(())?;
        Some(Self { bytes: self.bytes.checked_mul(count)?, entries: self.entries.checked_mul(count)? })
    }

    fn and(self, other: Self) -> Option<Self> {
        Some(Self { bytes: self.bytes.checked_add(other.bytes)?, entries: self.entries.checked_add(other.entries)? })
    }

    fn or(self, other: Self) -> Self {
        Self { bytes: self.bytes.max(other.bytes), entries: self.entries.max(other.entries) }
    }
}

struct Bounds<'a> {
    items: &'a Items,
    /// The content of each item. One that is being worked out has no bound, since it contains itself.
    known: HashMap<(ItemId, Heads), Option<EntryBounds>>,
}

impl Bounds<'_> {
    fn of_type(&mut self, repr: &Repr, heads: Heads) -> Option<u64> {
        let Repr::Item(id) = repr else { return self.around_body(repr, None, heads) };
        let content = self.content_of(*id, heads);
        let body = match &self.items[*id].kind {
            ItemKind::Struct(..) | ItemKind::Enum { container: Some(_), .. } => {
                content.and_then(|all| heads.container(all))
            }
            _ => content.map(|only| only.bytes),
        };
        self.around_body(self.items[*id].wire.as_ref().unwrap_or(&Repr::Body), body, heads)
    }

    /// `body` is the bound of [`Repr::Body`], if the type has that inside.
    fn around_body(&mut self, repr: &Repr, body: Option<u64>, heads: Heads) -> Option<u64> {
        let mut inside = |inner: &Repr| self.around_body(inner, body, heads);
        match repr {
            Repr::Body => body,
            Repr::Item(_) => self.of_type(repr, heads),
            Repr::Runtime("Never") => Some(0),
            Repr::Bool | Repr::Runtime("Undefined") => Some(1),
            Repr::Runtime("Number") => Some(LONGEST_HEAD),
            Repr::Runtime("Time") => Some(heads.length(1) + LONGEST_HEAD),
            Repr::Runtime(_) | Repr::External { .. } | Repr::Text | Repr::Bytes | Repr::CowText | Repr::CowBytes => {
                None
            }
            Repr::ByteArray(length) | Repr::Size(_, _, length) => heads.string(*length),
            Repr::Int(min, max) => Some(heads.length((*max).max(-1 - min) as u64)),
            Repr::Float { bits, .. } if heads == Heads::Shortest => Some(1 + u64::from(*bits) / 8),
            Repr::Float { .. } => Some(LONGEST_HEAD),
            Repr::Simple(_, max) => Some(Heads::Shortest.length((*max).into())),
            Repr::Unit(constant) => Some(heads.constant(constant)),
            Repr::Checked(inner, check) => least(inside(inner), of_check(check, heads)),
            Repr::And(inner, probe) => match &**probe {
                Probe::Satisfies(check) => least(inside(inner), of_check(check, heads)),
                // The other side bounds the item, but not the way in which this one writes it.
                Probe::Is(other) => least(inside(inner), self.of_type(other, Heads::Longest)),
                _ => inside(inner),
            },
            Repr::ReadBack(inner) | Repr::Boxed(inner) => inside(inner),
            Repr::Tag(number, inner) => inside(inner)?.checked_add(heads.length(*number)),
            Repr::AnyTag(_, inner) => inside(inner)?.checked_add(LONGEST_HEAD),
            Repr::Nullable(inner) => Some(inside(inner)?.max(1)),
            Repr::Kept(inner) => self.of_type(inner, Heads::Longest),
            Repr::Cbor(inner) | Repr::CborSeq(inner) => heads.string(self.of_type(inner, Heads::Longest)?),
            Repr::List(inner, _, max) => heads.container(EntryBounds::one(inside(inner)?).times(*max)?),
            Repr::Groups { group, max, .. } => heads.container(self.of_group(group, heads)?.times(*max)?),
            Repr::Table(key, value, _, max, _) => {
                let member = EntryBounds::one(inside(key)?.checked_add(inside(value)?)?);
                heads.container(member.times(self.count_of_keys(key).min(*max))?)
            }
        }
    }

    /// How many values a type of keys has at most.
    fn count_of_keys(&self, key: &Repr) -> u64 {
        match key.core() {
            Repr::Int(min, max) => (max - min + 1).try_into().unwrap_or(MANY),
            Repr::Bool => 2,
            Repr::Item(id) => match &self.items[*id].kind {
                ItemKind::Alias(inner) | ItemKind::Newtype { repr: inner, .. } if inner.items().is_empty() => {
                    self.count_of_keys(inner)
                }
                ItemKind::Enum { variants, .. }
                    if variants.iter().all(|each| matches!(each.payload, Payload::Constant(_))) =>
                {
                    variants.len() as u64
                }
                _ => MANY,
            },
            _ => MANY,
        }
    }

    fn of_group(&mut self, group: &Repr, heads: Heads) -> Option<EntryBounds> {
        match self.items.resolve(group) {
            Repr::Item(id) => self.content_of(*id, heads),
            Repr::Boxed(inner) => self.of_group(inner, heads),
            _ => None,
        }
    }

    /// The entries of an array, a map or a group, or else the item as one entry.
    fn content_of(&mut self, id: ItemId, heads: Heads) -> Option<EntryBounds> {
        if let Some(&known) = self.known.get(&(id, heads)) {
            return known;
        }
        self.known.insert((id, heads), None);
        let content = match &self.items[id].kind {
            ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => self.of_type(repr, heads).map(EntryBounds::one),
            ItemKind::Constant(constant) | ItemKind::Const(constant) => {
                Some(EntryBounds::one(heads.constant(constant)))
            }
            ItemKind::Struct(record, _) => self.of_record(record, heads),
            ItemKind::Enum { variants, .. } => variants
                .iter()
                .try_fold(EntryBounds::default(), |most, each| Some(most.or(self.of_payload(&each.payload, heads)?))),
        };
        self.known.insert((id, heads), content);
        content
    }

    fn of_payload(&mut self, payload: &Payload, heads: Heads) -> Option<EntryBounds> {
        match payload {
            Payload::Constant(constant) => Some(EntryBounds::one(heads.constant(constant))),
            Payload::Item(repr) => self.of_type(repr, heads).map(EntryBounds::one),
            Payload::Record { record, container: None, .. } => self.of_record(record, heads),
            Payload::Record { record, .. } => heads.container(self.of_record(record, heads)?).map(EntryBounds::one),
        }
    }

    fn of_record(&mut self, record: &Record, heads: Heads) -> Option<EntryBounds> {
        record.slots.iter().try_fold(EntryBounds::default(), |sum, slot| sum.and(self.of_slot(slot, heads)?))
    }

    fn of_slot(&mut self, slot: &Slot, heads: Heads) -> Option<EntryBounds> {
        let value = match &slot.content {
            Content::Constant(constant) => heads.constant(constant),
            Content::Item(repr) => self.of_type(repr, heads)?,
            Content::Group { repr, .. } => return self.of_group(repr, heads)?.times(slot.max),
        };
        let (key, count) = match (&slot.key, &slot.key_set) {
            (SlotKey::None, _) => (0, slot.max),
            (SlotKey::Literal(key), _) => (heads.constant(key), 1),
            (SlotKey::Keyed(key) | SlotKey::Table { key, .. }, KeySet::Literals(all)) => {
                (self.of_type(key, heads)?, all.len() as u64)
            }
            (SlotKey::Keyed(key) | SlotKey::Table { key, .. }, KeySet::Wildcard(_)) => {
                (self.of_type(key, heads)?, self.count_of_keys(key))
            }
        };
        EntryBounds::one(key.checked_add(value)?).times(count.min(slot.max))
    }
}

/// The bound that a check puts on a string, or on an integer whose size it limits.
fn of_check(check: &Check, heads: Heads) -> Option<u64> {
    let longest = match check {
        Check::Control(Control::Size(sizes)) => match u64::try_from(sizes.bounds()?.1).ok()? {
            // An integer of three bytes is written in four, and one of five to seven in eight.
            size @ 3..8 => size.next_power_of_two(),
            size => size,
        },
        Check::Control(Control::Regexp { translated, .. }) => {
            regex_syntax::parse(translated).ok()?.properties().maximum_len()? as u64
        }
        _ => return None,
    };
    heads.string(longest)
}

fn least(first: Option<u64>, second: Option<u64>) -> Option<u64> {
    first.into_iter().chain(second).min()
}
