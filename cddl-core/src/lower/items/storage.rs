//! How Rust stores a value, apart from how the value is checked and written.
//!
//! `#6.1(tstr .size 3)` and `tstr` differ on the wire, and so have different [`Repr`]s, but both are
//! stored as a `String`.

use super::repr::{Repr, TableOrder, primitive};
use super::{Content, ItemId, ItemKind, Items, Slot, SlotKey};

/// A Rust type.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Stored {
    Item(ItemId),
    /// The user's own type, by its path.
    External(String),
    /// A type of the runtime crate that has no parameter.
    Runtime(&'static str),
    Primitive(&'static str),
    Unit,
    String,
    CowText,
    CowBytes,
    ByteArray(u64),
    Generic(Generic, Vec<Stored>),
}

/// A type that holds others. Each is named as it is in Rust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Generic {
    Option,
    Box,
    Vec,
    BTreeMap,
    OrderedMap,
    Kept,
    Cbor,
    CborSeq,
    Tagged,
    Keyed,
}

impl Generic {
    /// The type that holds a table.
    pub fn map(order: &TableOrder) -> Self {
        match order {
            TableOrder::ByKey => Self::BTreeMap,
            TableOrder::Arrival(_) => Self::OrderedMap,
        }
    }
}

pub(crate) const BYTES: Stored = Stored::Runtime("Bytes");
pub(crate) const INT_OR_TEXT: Stored = Stored::Runtime("IntOrText");

impl Stored {
    pub fn of(repr: &Repr) -> Self {
        let around = |generic, inner: &Repr| Self::Generic(generic, vec![Self::of(inner)]);
        match repr {
            Repr::Item(id) => Self::Item(*id),
            Repr::External { path, .. } => Self::External(path.clone()),
            Repr::Runtime(name) => Self::Runtime(name),
            Repr::Bool => Self::Primitive("bool"),
            Repr::Int(min, max) => Self::Primitive(primitive(*min, *max).0),
            Repr::Float { bits, .. } => Self::Primitive(if *bits == 64 { "f64" } else { "f32" }),
            Repr::Simple(..) => Self::Primitive("u8"),
            // No field holds the body of an item: it holds the item.
            Repr::Unit(_) | Repr::Body => Self::Unit,
            Repr::Text => Self::String,
            Repr::Bytes => BYTES,
            Repr::CowText => Self::CowText,
            Repr::CowBytes => Self::CowBytes,
            Repr::ByteArray(length) => Self::ByteArray(*length),
            Repr::Size(inner, ..)
            | Repr::Checked(inner, _)
            | Repr::And(inner, _)
            | Repr::ReadBack(inner)
            | Repr::Tag(_, inner) => Self::of(inner),
            Repr::Kept(inner) => around(Generic::Kept, inner),
            Repr::AnyTag(_, inner) => around(Generic::Tagged, inner),
            Repr::Nullable(inner) => around(Generic::Option, inner),
            Repr::Boxed(inner) => around(Generic::Box, inner),
            Repr::Cbor(inner) => around(Generic::Cbor, inner),
            Repr::CborSeq(inner) => around(Generic::CborSeq, inner),
            Repr::List(inner, ..) | Repr::Groups { group: inner, .. } => around(Generic::Vec, inner),
            Repr::Table(key, value, .., order) => {
                Self::Generic(Generic::map(order), vec![Self::of(key), Self::of(value)])
            }
        }
    }

    /// The type of a slot's field.
    pub fn of_field(slot: &Slot) -> Self {
        if slot.is_flag() {
            return Self::Primitive("bool");
        }
        let content = match &slot.content {
            Content::Constant(_) => Self::Unit,
            Content::Item(repr) | Content::Group { repr, .. } => Self::of(repr),
        };
        let one = match &slot.key {
            SlotKey::None | SlotKey::Literal(_) => content,
            SlotKey::Keyed(key) => Self::Generic(Generic::Keyed, vec![Self::of(key), content]),
            SlotKey::Table { key, order, .. } => {
                return Self::Generic(Generic::map(order), vec![Self::of(key), content]);
            }
        };
        match (slot.min, slot.max) {
            (1, 1) => one,
            (0, 1) => Self::Generic(Generic::Option, vec![one]),
            _ => Self::Generic(Generic::Vec, vec![one]),
        }
    }

    /// The first type inside, if this is that generic type.
    pub fn inside(&self, wanted: Generic) -> Option<&Self> {
        match self {
            Self::Generic(generic, parts) if *generic == wanted => parts.first(),
            _ => None,
        }
    }

    /// What a reference to the type coerces to. Without a heap a box is a view, which has no value to point to.
    pub fn unboxed(&self, items: &Items) -> &Self {
        self.inside(Generic::Box).filter(|_| !items.is_heapless).unwrap_or(self)
    }

    /// Whether it is a `&str` or a reference to bytes, as strings are without a heap.
    pub fn is_reference(&self, items: &Items) -> bool {
        items.is_heapless && matches!(self.presumed(items), Self::String | Self::ByteArray(_) | Self::Runtime("Bytes"))
    }

    /// The generated items that the type names.
    pub fn items(&self) -> Vec<ItemId> {
        match self {
            Self::Item(id) => vec![*id],
            Self::Generic(_, parts) => parts.iter().flat_map(Self::items).collect(),
            Self::External(_) | Self::Runtime(_) | Self::Primitive(_) | Self::Unit | Self::String => Vec::new(),
            Self::CowText | Self::CowBytes | Self::ByteArray(_) => Vec::new(),
        }
    }

    /// What the type is, if it is an alias. A reused alias stays, since an option may have made it something else.
    pub fn resolved(&self, items: &Items) -> Self {
        let mut stored = self.clone();
        while let Self::Item(id) = stored
            && let ItemKind::Alias(target) = &items[id].kind
            && items[id].provider.is_none()
        {
            stored = Self::of(target);
        }
        stored
    }

    /// As [`resolved`](Self::resolved), and also through reused aliases, as they are without options.
    pub fn presumed(&self, items: &Items) -> Self {
        let mut stored = self.clone();
        while let Self::Item(id) = stored
            && let ItemKind::Alias(target) = &items[id].kind
        {
            stored = Self::of(target);
        }
        stored
    }

    /// A text that is the same for two types if rustc takes them to be one, as far as can be known here.
    pub fn identity(&self, items: &Items) -> String {
        self.spell(items, Self::presumed)
    }

    /// Whether two types are one, whatever options the providers of reused types have.
    pub fn is_surely(&self, other: &Self, items: &Items) -> bool {
        self.spell(items, Self::resolved) == other.spell(items, Self::resolved)
    }

    fn spell(&self, items: &Items, resolve: fn(&Self, &Items) -> Self) -> String {
        match resolve(self, items) {
            Self::Item(id) => {
                let item = &items[id];
                item.scope.module.iter().chain([&item.name]).cloned().collect::<Vec<_>>().join("::")
            }
            Self::External(path) => path.replace(char::is_whitespace, ""),
            Self::Runtime(name) => format!("rt::{name}"),
            Self::Primitive(name) => name.into(),
            Self::Unit => "()".into(),
            Self::String => "rt::String".into(),
            Self::CowText => "rt::Cow<'a,str>".into(),
            Self::CowBytes => "rt::Cow<'a,[u8]>".into(),
            Self::ByteArray(length) => format!("rt::ByteArray<{length}>"),
            Self::Generic(generic, parts) => {
                // Without a heap, every table keeps its order.
                let generic =
                    if generic == Generic::OrderedMap && items.is_heapless { Generic::BTreeMap } else { generic };
                let parts: Vec<_> = parts.iter().map(|part| part.spell(items, resolve)).collect();
                format!("rt::{generic:?}<{}>", parts.join(","))
            }
        }
    }

    /// Whether the type is, or wraps, a string, a list, a table or an item that is read in place.
    pub fn is_read_in_place(&self, items: &Items) -> bool {
        match self.resolved(items) {
            Self::Item(id) => items[id].is_read_in_place,
            Self::String | Self::Generic(Generic::Vec | Generic::BTreeMap, _) => true,
            Self::Generic(Generic::Option | Generic::Cbor | Generic::CborSeq, parts) => {
                parts[0].is_read_in_place(items)
            }
            _ => false,
        }
    }

    /// Whether the type is, or holds, one of the user's own.
    pub fn is_external(&self, items: &Items) -> bool {
        match self.presumed(items) {
            Self::External(_) => true,
            Self::Generic(_, parts) => parts.iter().any(|part| part.is_external(items)),
            _ => false,
        }
    }
}
