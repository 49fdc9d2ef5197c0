//! A CDDL type as a Rust type together with the checks that the Rust type does not imply.

use cddl_runtime::Value;
use cddl_runtime::rt::{Encoding, INT_MAX, INT_MIN, MANY};

use super::{Indirection, ItemId};
use crate::model::{Constant, Control, IntSet, Novelty};

#[derive(Clone)]
pub(crate) enum Repr {
    Item(ItemId),
    /// The struct or enum of the item being defined, without its tags and controls.
    Body,
    /// A type of the runtime crate, by name.
    Runtime(&'static str),
    /// The user's own type.
    External {
        path: String,
        is_ordered: bool,
    },
    Kept(Box<Repr>),
    Bool,
    Text,
    Bytes,
    /// What the `borrow` option makes of strings, once all else is decided.
    CowText,
    CowBytes,
    ByteArray(u64),
    Int(i128, i128),
    /// `is_fixed` if it is always written at its own width.
    Float {
        bits: u8,
        is_fixed: bool,
    },
    Simple(u8, u8),
    Unit(Constant),
    Size(Box<Repr>, u64, u64),
    Checked(Box<Repr>, Check),
    And(Box<Repr>, Box<Probe>),
    ReadBack(Box<Repr>),
    Tag(u64, Box<Repr>),
    /// The number, as a check on a `u64`, and the content.
    AnyTag(Option<Check>, Box<Repr>),
    Nullable(Box<Repr>),
    Boxed(Box<Repr>),
    Cbor(Box<Repr>),
    CborSeq(Box<Repr>),
    List(Box<Repr>, u64, u64),
    /// A list of a group.
    Groups {
        group: Box<Repr>,
        is_nested: bool,
        min: u64,
        max: u64,
    },
    Table(Box<Repr>, Box<Repr>, u64, u64, TableOrder),
}

/// The order in which a table holds and writes its members.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum TableOrder {
    ByKey,
    /// That in which they came. The text is the table's entry, by which `reuse` knows it on both sides.
    Arrival(String),
}

/// A condition on a scalar.
#[derive(Clone)]
pub(crate) enum Check {
    In(IntSet),
    Between {
        min: f64,
        max: f64,
        inclusive: bool,
    },
    Equal(bool, Constant),
    /// It is no integer beyond `i64`.
    IntFitsI64,
    /// It is a text that stands for any bytes in this encoding.
    SpellsBytes(Encoding),
    /// One of the controls that look only at the scalar.
    Control(Control),
}

/// A condition on an encoded item.
#[derive(Clone)]
pub(crate) enum Probe {
    Is(Repr),
    AnyOf(Vec<Probe>),
    Satisfies(Check),
    Major(u8, u64, u64),
    Equal(bool, Constant),
    EqualAny(bool, Vec<Constant>),
    NotDefault(Constant),
    /// A grammar, and whether it is for bytes.
    Abnf(Vec<u32>, bool),
    Encoded(Encoding, Repr),
    EncodedText(Encoding, Repr),
    Sdnv(cddl_runtime::rt::Sdnv, Repr),
    Base10(Repr),
    Json(Repr),
    Printf(String, Vec<Piece>),
    Join(Vec<Vec<usize>>, Vec<Piece>),
    Unknown(Vec<Novelty>),
}

impl Probe {
    /// The types that it matches an item, or a part of one, against.
    pub fn types(&self) -> Vec<&Repr> {
        match self {
            Self::AnyOf(probes) => probes.iter().flat_map(Self::types).collect(),
            Self::Is(repr)
            | Self::Encoded(_, repr)
            | Self::EncodedText(_, repr)
            | Self::Sdnv(_, repr)
            | Self::Base10(repr)
            | Self::Json(repr) => vec![repr],
            Self::Printf(_, pieces) | Self::Join(_, pieces) => pieces.iter().map(|piece| &piece.repr).collect(),
            Self::Satisfies(_)
            | Self::Major(..)
            | Self::Equal(..)
            | Self::EqualAny(..)
            | Self::NotDefault(_)
            | Self::Abnf(..)
            | Self::Unknown(_) => Vec::new(),
        }
    }
}

/// An argument of `.printf`, or an element of `.join`.
#[derive(Clone)]
pub(crate) struct Piece {
    pub repr: Repr,
    pub constant: Option<Constant>,
    pub bounds: cddl_runtime::rt::StringBounds,
}

pub(crate) const VALUE: Repr = Repr::Runtime("Value");
pub(crate) const INT_OR_TEXT: Repr = Repr::Runtime("IntOrText");
pub(crate) const NEVER: Repr = Repr::Runtime("Never");

/// The smallest primitive that holds the range, and the CBOR integers that it holds.
pub(crate) fn primitive(min: i128, max: i128) -> (&'static str, i128, i128) {
    let unsigned = [("u8", 8), ("u16", 16), ("u32", 32), ("u64", 64)].map(|(name, bits)| (name, 0, (1 << bits) - 1));
    let signed =
        [("i8", 7), ("i16", 15), ("i32", 31), ("i64", 63)].map(|(name, bits)| (name, -(1 << bits), (1 << bits) - 1));
    let fitting = unsigned.into_iter().chain(signed).find(|&(_, low, high)| low <= min && max <= high);
    fitting.unwrap_or(("i128", INT_MIN, INT_MAX))
}

/// Defines a list of the types that a Rust type holds, by shared or by exclusive reference.
macro_rules! parts {
    ($name:ident $(, $mut:tt)?) => {
        pub fn $name(&$($mut)? self) -> Vec<(&$($mut)? Repr, Indirection)> {
            match self {
                Self::Size(inner, ..) | Self::Checked(inner, _) | Self::And(inner, _) | Self::ReadBack(inner)
                | Self::Tag(_, inner) | Self::AnyTag(_, inner) | Self::Nullable(inner) | Self::Cbor(inner) | Self::Kept(inner)
                | Self::CborSeq(inner) => vec![(inner, Indirection::Inline)],
                Self::Boxed(inner) | Self::List(inner, ..) | Self::Groups { group: inner, .. } => vec![(inner, Indirection::OnHeap)],
                Self::Table(key, value, ..) => vec![(key, Indirection::OnHeap), (value, Indirection::OnHeap)],
                Self::External { .. } | Self::Item(_) | Self::Body | Self::Runtime(_) | Self::Bool | Self::Text | Self::Bytes | Self::ByteArray(_)
                | Self::CowText | Self::CowBytes | Self::Int(..) | Self::Float { .. } | Self::Simple(..) | Self::Unit(_) => Vec::new(),
            }
        }
    };
}

impl Repr {
    parts!(parts);
    parts!(parts_mut, mut);

    pub fn and(self, probe: Probe) -> Self {
        Self::And(Box::new(self), Box::new(probe))
    }

    /// Whether it is the key or the alternative that the option `open` adds.
    pub fn is_for_unknown(&self) -> bool {
        matches!(self, Self::And(_, probe) if matches!(**probe, Probe::Unknown(_)))
    }

    pub fn checked(self, check: Check) -> Self {
        Self::Checked(Box::new(self), check)
    }

    /// `Option<Box<T>>` is smaller than `Box<Option<T>>`.
    pub fn put_in_box(&mut self) {
        match self {
            Self::Nullable(inner) => inner.put_in_box(),
            Self::Boxed(_) => {}
            _ => *self = Self::Boxed(Box::new(std::mem::replace(self, NEVER))),
        }
    }

    /// What is left without the checks and the fixed tags, which do not show in the Rust type.
    pub fn core(&self) -> &Self {
        match self {
            Self::Size(inner, ..)
            | Self::Checked(inner, _)
            | Self::And(inner, _)
            | Self::ReadBack(inner)
            | Self::Tag(_, inner) => inner.core(),
            _ => self,
        }
    }

    /// As [`core`](Self::core), to change it.
    pub fn core_mut(&mut self) -> &mut Self {
        match self {
            Self::Size(inner, ..)
            | Self::Checked(inner, _)
            | Self::And(inner, _)
            | Self::ReadBack(inner)
            | Self::Tag(_, inner) => inner.core_mut(),
            _ => self,
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(|(part, _)| part.depth()).max().unwrap_or(0)
    }

    /// The generated items that the Rust type names.
    pub fn items(&self) -> Vec<ItemId> {
        match self {
            Self::Item(id) => vec![*id],
            _ => self.parts().iter().flat_map(|(part, _)| part.items()).collect(),
        }
    }

    /// Whether the Rust type, left to itself, reads and writes exactly this.
    pub fn is_plain(&self) -> bool {
        let own = match self {
            Self::Int(min, max) => matches!(primitive(*min, *max), (_, low, high) if (low, high) == (*min, *max)),
            Self::Float { bits, is_fixed } => matches!((bits, is_fixed), (32, true) | (64, false)),
            Self::Unit(constant) => constant.value == Value::Null && constant.in_json.is_none(),
            Self::AnyTag(check, _) => check.is_none(),
            Self::List(_, min, max) | Self::Table(_, _, min, max, _) => (*min, *max) == (0, MANY),
            Self::Item(_) | Self::Runtime(_) | Self::Bool | Self::Text | Self::Bytes | Self::ByteArray(_) => true,
            Self::External { .. }
            | Self::CowText
            | Self::CowBytes
            | Self::Kept(_)
            | Self::Nullable(_)
            | Self::Boxed(_)
            | Self::Cbor(_)
            | Self::CborSeq(_) => true,
            Self::Body | Self::Simple(..) | Self::Size(..) | Self::Checked(..) | Self::And(..) | Self::ReadBack(_) => {
                false
            }
            Self::Tag(..) | Self::Groups { .. } => false,
        };
        own && self.parts().iter().all(|(part, _)| part.is_plain())
    }

    /// Whether the Rust value is the item itself, so that a check can look at it in place.
    pub fn is_scalar(&self) -> bool {
        match self {
            Self::Size(inner, ..) | Self::Checked(inner, _) | Self::And(inner, _) => inner.is_scalar(),
            Self::Bool | Self::Text | Self::Bytes | Self::ByteArray(_) | Self::Int(..) | Self::Float { .. } => true,
            _ => matches!(self, Self::Runtime("Number")),
        }
    }

    /// Whether it is a scalar, perhaps tagged, of whose Rust type only some values are valid.
    pub fn is_constrained_scalar(&self) -> bool {
        match self {
            Self::Tag(_, inner) => inner.is_constrained_scalar(),
            Self::Simple(..) => true,
            Self::Float { bits, .. } => *bits == 16,
            _ => self.is_scalar() && !self.is_plain(),
        }
    }
}
