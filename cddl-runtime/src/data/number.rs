use core::fmt;

use super::atom::{AsAtom, Atom};
use crate::Value;

/// `number`: an integer or a float, and which of the two it is.
///
/// Numbers are ordered by value. `Int(1)` and `Float(1.0)` are different items, so they are unequal.
///
/// ```
/// use cddl_runtime::{Decode, Number};
///
/// let number = Number::from_cbor(&[0xf9, 0x3c, 0x00])?;
/// assert_eq!(number, Number::Float(1.0));
/// assert_ne!(number, Number::Int(1));
/// assert_eq!(number.to_f64(), Number::Int(1).to_f64());
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// An integer from -2<sup>64</sup> to 2<sup>64</sup>-1.
    Int(i128),
    /// A float.
    Float(f64),
}

impl Number {
    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Int(n) => n as f64,
            Self::Float(x) => x,
        }
    }

    /// The integer that it is in JSON, which has one kind of number.
    #[inline]
    pub(crate) fn json_integer(self) -> Option<i128> {
        match self {
            Self::Int(n) => Some(n),
            Self::Float(x) => crate::data::float::json_integer(x),
        }
    }

    fn sort_key(self) -> (i64, Option<i128>) {
        // The order of `f64::total_cmp`.
        let bits = self.to_f64().to_bits() as i64;
        let rank = if bits < 0 { bits ^ i64::MAX } else { bits };
        (rank, if let Self::Int(n) = self { Some(n) } else { None })
    }
}

crate::__impl_by_key!([] Number, |number| number.sort_key());

impl Default for Number {
    fn default() -> Self {
        Self::Int(0)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int(n) => Value::Int(n).fmt(f),
            Self::Float(x) => Value::Float(x).fmt(f),
        }
    }
}

impl AsAtom for Number {
    #[inline]
    fn as_atom(&self) -> Atom<'_> {
        match *self {
            Self::Int(n) => Atom::Int(n),
            Self::Float(x) => Atom::Float(x),
        }
    }
}

macro_rules! from {
    ($variant:ident: $($ty:ty),*) => {$(
        impl From<$ty> for Number {
            fn from(value: $ty) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from!(Int: u8, u16, u32, u64, i8, i16, i32, i64, i128);
from!(Float: f32, f64);
