//! Data items that are borrowed, and so cost nothing to make.

use alloc::borrow::Cow;
use alloc::string::String;

use cddl_wire::shared::checks::Operand;

use super::Format;
use super::float::{SINGLE, json_integer};
use crate::{ByteArray, Bytes};

/// A borrowed data item: a constant of the schema, or a scalar that a control looks at.
#[derive(Clone, Copy, Debug)]
pub enum Atom<'a> {
    Int(i128),
    Bytes(&'a [u8]),
    Text(&'a str),
    Simple(u8),
    Float(f64),
    /// An array, map or tag, as [`Value`](crate::Value) encodes it.
    Compound(&'a [u8]),
    /// A constant that JSON and CBOR each spell in their own way, in that order.
    ByFormat(&'a [Atom<'a>; 2]),
}

impl Atom<'_> {
    pub const FALSE: Self = Self::Simple(20);
    pub const TRUE: Self = Self::Simple(21);
    pub const NULL: Self = Self::Simple(22);
    pub const UNDEFINED: Self = Self::Simple(23);

    /// The spelling of a constant in this format.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn in_format(self, format: Format) -> Self {
        match self {
            Self::ByFormat([json, _]) if format.is_json() => *json,
            Self::ByFormat([_, cbor]) => *cbor,
            _ => self,
        }
    }
}

impl<'a> From<Atom<'a>> for Operand<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(atom: Atom<'a>) -> Self {
        match atom {
            Atom::Int(n) => Self::Int(n),
            Atom::Bytes(bytes) => Self::Bytes(bytes),
            Atom::Text(text) => Self::Text(text),
            Atom::Simple(n) => Self::Simple(n),
            Atom::Float(x) => Self::Float(x),
            Atom::Compound(_) | Atom::ByFormat(_) => Self::Compound,
        }
    }
}

/// A Rust type whose values are scalars, so that controls can check them in place.
pub trait AsAtom {
    fn as_atom(&self) -> Atom<'_>;
}

macro_rules! as_atom {
    ($($($ty:ty),+: |$value:ident| $atom:expr;)*) => {$($(
        impl AsAtom for $ty {
            #[inline]
            fn as_atom(&self) -> Atom<'_> {
                let $value = self;
                $atom
            }
        }
    )+)*};
}

as_atom! {
    u8, u16, u32, u64, i8, i16, i32, i64: |n| Atom::Int(i128::from(*n));
    i128: |n| Atom::Int(*n);
    f32: |x| Atom::Float(SINGLE.widen(x.to_bits()));
    f64: |x| Atom::Float(*x);
    bool: |flag| Atom::Simple(20 + u8::from(*flag));
    String, Cow<'_, str>: |text| Atom::Text(text);
    Bytes, Cow<'_, [u8]>: |bytes| Atom::Bytes(bytes);
}

impl<const N: usize> AsAtom for ByteArray<N> {
    #[inline]
    fn as_atom(&self) -> Atom<'_> {
        Atom::Bytes(self)
    }
}

impl Format {
    /// In JSON, `3.0` is an integer as far as controls go.
    #[inline]
    pub(crate) fn sees(self, item: Atom<'_>) -> Atom<'_> {
        match item {
            Atom::Float(x) if self.is_json() => json_integer(x).map_or(item, Atom::Int),
            _ => item,
        }
    }
}
