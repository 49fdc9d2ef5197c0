//! The choices of scalars that all schemas share.

use core::fmt;

use crate::checks::Operand;
use crate::error::ReadResult;
use crate::head::TEXT;
use crate::read::Reader;
use crate::write::Writer;
use crate::{Decode, Encode, ErrorKind};

/// `int / tstr`, which protocols use for labels and for the entries of registries.
///
/// ```
/// use cddl_wire::IntOrText;
///
/// let algorithm = IntOrText::from(-7);
/// assert!(algorithm == -7 && algorithm != "ES256");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IntOrText<'a> {
    /// An integer from -2<sup>64</sup> to 2<sup>64</sup>-1.
    Int(i128),
    /// A text string.
    Text(&'a str),
}

/// `number`: an integer or a float, and which of the two it is. Floats are equal if their bits are.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// An integer from -2<sup>64</sup> to 2<sup>64</sup>-1.
    Int(i128),
    /// A float.
    Float(f64),
}

impl<'a> IntOrText<'a> {
    /// The integer, if it is one.
    pub const fn as_int(&self) -> Option<i128> {
        if let Self::Int(n) = *self { Some(n) } else { None }
    }

    /// The text, if it is one.
    pub const fn as_text(&self) -> Option<&'a str> {
        if let Self::Text(text) = *self { Some(text) } else { None }
    }
}

impl Number {
    /// The nearest `f64`.
    pub const fn to_f64(self) -> f64 {
        match self {
            Self::Int(n) => n as f64,
            Self::Float(x) => x,
        }
    }
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl From<$ty> for IntOrText<'_> {
            fn from(n: $ty) -> Self {
                Self::Int(n.into())
            }
        }

        impl PartialEq<$ty> for IntOrText<'_> {
            fn eq(&self, n: &$ty) -> bool {
                self.as_int() == Some((*n).into())
            }
        }

        impl From<$ty> for Number {
            fn from(n: $ty) -> Self {
                Self::Int(n.into())
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, i8, i16, i32, i64, i128);

impl<'a> From<&'a str> for IntOrText<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl PartialEq<&str> for IntOrText<'_> {
    fn eq(&self, text: &&str) -> bool {
        self.as_text() == Some(text)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(ours), Self::Int(theirs)) => ours == theirs,
            (Self::Float(ours), Self::Float(theirs)) => ours.to_bits() == theirs.to_bits(),
            (Self::Int(_), Self::Float(_)) | (Self::Float(_), Self::Int(_)) => false,
        }
    }
}

impl From<f64> for Number {
    fn from(x: f64) -> Self {
        Self::Float(x)
    }
}

impl From<f32> for Number {
    fn from(x: f32) -> Self {
        Self::Float(x.into())
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::Int(0)
    }
}

impl fmt::Display for IntOrText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(n) => n.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(n) => n.fmt(f),
            Self::Float(x) => fmt::Debug::fmt(x, f),
        }
    }
}

impl<'a> From<IntOrText<'a>> for Operand<'a> {
    fn from(item: IntOrText<'a>) -> Self {
        match item {
            IntOrText::Int(n) => Self::Int(n),
            IntOrText::Text(text) => Self::Text(text),
        }
    }
}

impl From<Number> for Operand<'_> {
    fn from(number: Number) -> Self {
        match number {
            Number::Int(n) => Self::Int(n),
            Number::Float(x) => Self::Float(x),
        }
    }
}

impl<'a> Decode<'a> for IntOrText<'a> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        match reader.next_major() {
            Some(TEXT) => Decode::read(reader).map(Self::Text),
            _ => Decode::read(reader).map(Self::Int),
        }
    }
}

impl Encode for IntOrText<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        match self {
            Self::Int(n) => n.write(writer),
            Self::Text(text) => text.write(writer),
        }
    }
}

impl<'a> Decode<'a> for Number {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        let head = reader.head()?;
        head.as_int()
            .map(Self::Int)
            .or(head.as_float().map(Self::Float))
            .ok_or_else(|| reader.fail(ErrorKind::Mismatch))
    }
}

impl Encode for Number {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        match self {
            Self::Int(n) => n.write(writer),
            Self::Float(x) => x.write(writer),
        }
    }
}
