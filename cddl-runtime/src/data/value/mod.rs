//! [`Value`], the Rust type of `any`.

mod decimal;
mod display;
mod equality;

pub(crate) use display::{Plainly, Quoted, write_plain_scalar};
pub(crate) use equality::nested_eq;

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, btree_map};
use alloc::string::String;
use alloc::vec::Vec;

use super::atom::Atom;
use crate::Bytes;

/// Any CBOR data item, without loss.
///
/// Values are equal when they are the same item of the data model: `1` and `1.0` differ, as do
/// `0.0` and `-0.0`, and a NaN equals itself. But a map that has both zeros as keys is not valid CBOR. It displays as diagnostic notation.
///
/// ```
/// use cddl_runtime::Value;
///
/// let value = Value::Tag(1, Box::new(Value::from(1.5)));
/// assert_eq!(value.to_string(), "1(1.5)");
/// ```
#[derive(Clone, Default)]
// With a tag of one byte, a value would be moved in odd pieces, which stalls.
#[repr(usize)]
pub enum Value {
    /// An integer from -2<sup>64</sup> to 2<sup>64</sup>-1.
    Int(i128),
    /// A byte string.
    Bytes(Bytes),
    /// A text string.
    Text(String),
    /// An array.
    Array(Vec<Value>),
    /// A map.
    Map(BTreeMap<Value, Value>),
    /// A tag number and its content.
    Tag(u64, Box<Value>),
    /// `false` or `true`.
    Bool(bool),
    /// `null`.
    #[default]
    Null,
    /// `undefined`.
    Undefined,
    /// Another simple value: 0 to 19, or 32 to 255.
    Simple(u8),
    /// A float of any width.
    Float(f64),
}

impl Value {
    pub(crate) fn from_simple(n: u8) -> Self {
        match n {
            20 | 21 => Self::Bool(n == 21),
            22 => Self::Null,
            23 => Self::Undefined,
            _ => Self::Simple(n),
        }
    }

    /// The value as an [`Atom`], unless it is an array, a map or a tag.
    #[doc(hidden)]
    pub fn as_scalar(&self) -> Option<Atom<'_>> {
        Some(match self {
            Self::Int(n) => Atom::Int(*n),
            Self::Bytes(bytes) => Atom::Bytes(bytes),
            Self::Text(text) => Atom::Text(text),
            Self::Bool(flag) => Atom::Simple(20 + u8::from(*flag)),
            Self::Null => Atom::NULL,
            Self::Undefined => Atom::UNDEFINED,
            Self::Simple(n) => Atom::Simple(*n),
            Self::Float(x) => Atom::Float(*x),
            Self::Array(_) | Self::Map(_) | Self::Tag(..) => return None,
        })
    }

    /// The integer, if the value is one.
    pub fn as_int(&self) -> Option<i128> {
        if let Self::Int(n) = self { Some(*n) } else { None }
    }

    /// The text, if the value is a text string.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The bytes, if the value is a byte string.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        if let Self::Bytes(bytes) = self { Some(bytes) } else { None }
    }

    /// The member of a map that has this key, or the element of an array that has this index.
    ///
    /// ```
    /// use cddl_runtime::{Decode, Value};
    ///
    /// let value = Value::from_cbor(b"\xa1\x61a\x82\x05\x06")?; // {"a": [5, 6]}
    /// assert_eq!(value.get("a").and_then(|list| list.get(1)), Some(&Value::Int(6)));
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    pub fn get(&self, key: impl Into<Value>) -> Option<&Value> {
        match self {
            Self::Map(members) => members.get(&key.into()),
            Self::Array(items) => items.get(usize::try_from(key.into().as_int()?).ok()?),
            _ => None,
        }
    }

    #[inline(never)]
    fn compare_sort_keys(&self, other: &Self) -> core::cmp::Ordering {
        self.sort_key().cmp(&other.sort_key())
    }

    #[inline(never)]
    fn sort_key(&self) -> SortKey<'_> {
        match self {
            Self::Int(n @ 0..) => SortKey::Uint(*n),
            Self::Int(n) => SortKey::Nint(!n),
            Self::Bytes(bytes) => SortKey::Bytes(bytes.len(), bytes),
            Self::Text(text) => SortKey::Text(text.len(), text),
            Self::Array(items) => SortKey::Array(items.len(), items),
            Self::Map(members) => SortKey::Map(members.len(), SortedMembers(members)),
            Self::Tag(number, content) => SortKey::Tag(*number, content),
            Self::Bool(flag) => SortKey::Simple(20 + u8::from(*flag)),
            Self::Null => SortKey::Simple(22),
            Self::Undefined => SortKey::Simple(23),
            Self::Simple(n) => SortKey::Simple(*n),
            Self::Float(x) => SortKey::Float(x.to_bits()),
        }
    }
}

/// Orders values as their encodings are ordered (RFC 8949 section 4.2.1), floats aside.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum SortKey<'a> {
    Uint(i128),
    Nint(i128),
    Bytes(usize, &'a [u8]),
    Text(usize, &'a str),
    Array(usize, &'a [Value]),
    Map(usize, SortedMembers<'a>),
    Tag(u64, &'a Value),
    Simple(u8),
    Float(u64),
}

/// A map, as a part of a key.
struct SortedMembers<'a>(&'a BTreeMap<Value, Value>);

crate::__impl_by_key!([] SortedMembers<'_>, |members| members.0, |first, second| {
    SharedIter(first.0.iter()).cmp(SharedIter(second.0.iter()))
});

/// The members of a map. Comparing two of them has one copy of the walk through the tree.
struct SharedIter<'a>(btree_map::Iter<'a, Value, Value>);

impl<'a> Iterator for SharedIter<'a> {
    type Item = (&'a Value, &'a Value);

    #[cold]
    #[inline(never)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

/// The place of an integer in the order of encodings: from 0 upwards, and then from -1 downwards.
#[inline]
fn rank(n: i128) -> u128 {
    n.cast_unsigned() ^ ((n >> 127).cast_unsigned() >> 1)
}

crate::__impl_by_key!([] Value, |value| value.sort_key(), |first, second| match (first, second) {
    // Most keys are texts or integers.
    (Value::Int(first), Value::Int(second)) => rank(*first).cmp(&rank(*second)),
    (Value::Text(first), Value::Text(second)) => first.len().cmp(&second.len()).then_with(|| first.cmp(second)),
    _ => first.compare_sort_keys(second),
});

macro_rules! from {
    ($($($ty:ty),+ => $variant:ident;)*) => {$($(
        impl From<$ty> for Value {
            fn from(value: $ty) -> Self {
                Self::$variant(value.into())
            }
        }
    )+)*};
}

from! {
    u8, u16, u32, u64, i8, i16, i32, i64, i128 => Int;
    f32, f64 => Float;
    bool => Bool;
    &str, String => Text;
    &[u8], Vec<u8>, Bytes => Bytes;
    Vec<Value> => Array;
    BTreeMap<Value, Value> => Map;
}

impl<const N: usize> From<&[u8; N]> for Value {
    fn from(bytes: &[u8; N]) -> Self {
        bytes.as_slice().into()
    }
}
