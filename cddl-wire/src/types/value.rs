//! [`Value`], the Rust type of `any`.

use crate::checks::Operand;
use crate::error::ReadResult;
use crate::head::{ARRAY, MAP, TAG};
use crate::read::{Form, Members, Reader, Run};
use crate::write::Writer;
use crate::{Decode, Encode, List, Ref, Table};

/// Any CBOR data item. Its arrays, maps and tags are views.
///
/// Floats are equal if their bits are, so a NaN equals itself and `-0.0` is not `0.0`.
///
/// ```
/// use cddl_wire::{Decode, Value};
///
/// let Value::Map(members) = Value::from_cbor(b"\xa1\x01\x62hi")? else { panic!("not a map") };
/// assert_eq!(members.get(1), Some(Value::Text("hi")));
/// # Ok::<(), cddl_wire::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub enum Value<'a> {
    /// An integer from -2<sup>64</sup> to 2<sup>64</sup>-1.
    Int(i128),
    /// A byte string.
    Bytes(&'a [u8]),
    /// A text string.
    Text(&'a str),
    /// An array.
    Array(List<'a, Value<'a>>),
    /// A map.
    Map(Table<'a, Value<'a>, Value<'a>>),
    /// A tag number and its content.
    Tag(u64, Ref<'a, Value<'a>>),
    /// `false` or `true`.
    Bool(bool),
    /// `null`.
    #[default]
    Null,
    /// `undefined`.
    Undefined,
    /// Another simple value.
    Simple(u8),
    /// A float of any width.
    Float(f64),
}

impl<'a> Value<'a> {
    /// The integer, if it is one.
    pub const fn as_int(&self) -> Option<i128> {
        if let Self::Int(n) = *self { Some(n) } else { None }
    }

    /// The bytes, if it is a byte string.
    pub const fn as_bytes(&self) -> Option<&'a [u8]> {
        if let Self::Bytes(bytes) = *self { Some(bytes) } else { None }
    }

    /// The text, if it is one.
    pub const fn as_text(&self) -> Option<&'a str> {
        if let Self::Text(text) = *self { Some(text) } else { None }
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(ours), Self::Int(theirs)) => ours == theirs,
            (Self::Bytes(ours), Self::Bytes(theirs)) => ours == theirs,
            (Self::Text(ours), Self::Text(theirs)) => ours == theirs,
            (Self::Array(ours), Self::Array(theirs)) => ours == theirs,
            (Self::Map(ours), Self::Map(theirs)) => ours == theirs,
            (Self::Tag(our_number, ours), Self::Tag(their_number, theirs)) => {
                our_number == their_number && ours == theirs
            }
            (Self::Bool(ours), Self::Bool(theirs)) => ours == theirs,
            (Self::Simple(ours), Self::Simple(theirs)) => ours == theirs,
            (Self::Float(ours), Self::Float(theirs)) => ours.to_bits() == theirs.to_bits(),
            (Self::Null, Self::Null) | (Self::Undefined, Self::Undefined) => true,
            _ => false,
        }
    }
}

macro_rules! from {
    ($($variant:ident: $($ty:ty),+;)*) => {$($(
        impl<'a> From<$ty> for Value<'a> {
            fn from(value: $ty) -> Self {
                Self::$variant(value.into())
            }
        }
    )+)*};
}

from! {
    Int: u8, u16, u32, u64, i8, i16, i32, i64, i128;
    Float: f32, f64;
    Bool: bool;
    Text: &'a str;
    Bytes: &'a [u8];
}

impl<'a> Decode<'a> for Value<'a> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        let start = reader.rest;
        reader.valid_item()?;
        reader.rest = start;
        Self::read_checked(reader, &Form::PLAIN)
    }

    fn read_checked(reader: &mut Reader<'a>, _: &'static Form) -> ReadResult<Self> {
        match reader.next_major() {
            Some(major @ ARRAY..=TAG) => {
                let (content, argument) = reader.pass_checked()?;
                Ok(match major {
                    ARRAY => Self::Array(List::of_run(Run::new(content, &Form::PLAIN), argument as usize)),
                    MAP => Self::Map(Table::of_members(Members::all(content, argument as usize, &Form::PLAIN))),
                    _ => Self::Tag(argument, Ref::of_run(Run::new(content, &Form::PLAIN))),
                })
            }
            _ => Ok(match reader.operand()? {
                Operand::Int(n) => Self::Int(n),
                Operand::Bytes(bytes) => Self::Bytes(bytes),
                Operand::Text(text) => Self::Text(text),
                Operand::Float(x) => Self::Float(x),
                Operand::Simple(n @ (20 | 21)) => Self::Bool(n == 21),
                Operand::Simple(22) => Self::Null,
                Operand::Simple(23) | Operand::Compound => Self::Undefined,
                Operand::Simple(n) => Self::Simple(n),
            }),
        }
    }
}

impl Encode for Value<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        let simple = match self {
            Self::Int(n) => return n.write(writer),
            Self::Bytes(bytes) => return bytes.write(writer),
            Self::Text(text) => return text.write(writer),
            Self::Array(elements) => return elements.write(writer),
            Self::Map(members) => return members.write(writer),
            Self::Tag(number, content) => return writer.tagged(*number, |writer| content.write(writer)),
            Self::Float(x) => return x.write(writer),
            Self::Bool(flag) => 20 + u8::from(*flag),
            Self::Null => 22,
            Self::Undefined => 23,
            Self::Simple(n) => *n,
        };
        writer.simple(&simple, 0, u8::MAX)
    }
}
