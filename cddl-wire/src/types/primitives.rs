//! Rust's own types, each as the CDDL type that it is exactly.

use core::fmt;

use crate::checks::{INT_MAX, INT_MIN, Operand};
use crate::error::{Miss, ReadResult};
use crate::float::{SINGLE, Width};
use crate::read::{Form, Reader};
use crate::traits::read_viewed;
use crate::write::Writer;
use crate::{Decode, Encode};

const ANY_SIZE: usize = usize::MAX;

macro_rules! scalars {
    ($($ty:ty: |$reader:ident| $read:expr, |$writer:ident, $value:ident| $write:expr, $operand:expr;)*) => {$(
        impl<'a> Decode<'a> for $ty {
            fn read($reader: &mut Reader<'a>) -> ReadResult<Self> {
                $read
            }
        }

        scalars!(@written $ty: |$writer, $value| $write, $operand);
    )*};
    (@written $ty:ty: |$writer:ident, $value:ident| $write:expr, $operand:expr) => {
        impl<'a> Encode for $ty {
            fn write(&self, $writer: &mut Writer<'_>) -> ReadResult<()> {
                let $value = self;
                $write
            }
        }

        impl<'a> From<$ty> for Operand<'a> {
            fn from($value: $ty) -> Self {
                $operand
            }
        }
    };
}

macro_rules! integers {
    ($($ty:ty),*) => {
        scalars! {$(
            $ty: |reader| reader.int(<$ty>::MIN, <$ty>::MAX),
                |writer, n| writer.int(n, <$ty>::MIN, <$ty>::MAX), Operand::Int(n.into());
        )*}
    };
}

integers!(u16, u32, u64, i8, i16, i32, i64);

scalars! {
    i128: |reader| reader.int(INT_MIN, INT_MAX), |writer, n| writer.any_int(*n), Operand::Int(n);
    f32: |reader| reader.float32(false),
        |writer, x| writer.float32(x, Width::Single), Operand::Float(SINGLE.widen(x.to_bits()));
    f64: |reader| reader.float64(), |writer, x| writer.float64(x, Width::Shortest), Operand::Float(x);
    bool: |reader| reader.simple(20, 21).map(|n| n == 21),
        |writer, flag| writer.put(&[0xf4 + u8::from(*flag)]), Operand::Simple(20 + u8::from(flag));
    &'a str: |reader| reader.text(0, ANY_SIZE), |writer, text| writer.text(text, 0, ANY_SIZE), Operand::Text(text);
    &'a [u8]: |reader| reader.bytes(0, ANY_SIZE),
        |writer, bytes| writer.bytes(bytes, 0, ANY_SIZE), Operand::Bytes(bytes);
}

scalars!(@written u8: |writer, n| writer.int(n, 0, u8::MAX), Operand::Int(n.into()));

impl<'a> Decode<'a> for u8 {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        reader.int(0, Self::MAX)
    }

    /// It may also be the number of a simple value.
    fn read_checked(reader: &mut Reader<'a>, _: &'static Form) -> ReadResult<Self> {
        reader.head().map(|head| head.argument as Self)
    }
}

impl<'a, const N: usize> Decode<'a> for &'a [u8; N] {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        reader.bytes(N, N)?.first_chunk().ok_or(Miss)
    }
}

impl<const N: usize> Encode for &[u8; N] {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        writer.bytes(*self, N, N)
    }
}

impl<'a, const N: usize> From<&'a [u8; N]> for Operand<'a> {
    fn from(bytes: &'a [u8; N]) -> Self {
        Self::Bytes(bytes)
    }
}

/// On its own it is `null`.
impl<'a> Decode<'a> for () {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        reader.simple(22, 22).map(drop)
    }

    /// It may be any constant.
    fn read_checked(reader: &mut Reader<'a>, _: &'static Form) -> ReadResult<Self> {
        reader.skip()
    }
}

impl Encode for () {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        writer.put(&[0xf6])
    }
}

/// `T / null`.
impl<'a, T: Decode<'a>> Decode<'a> for Option<T> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        reader.nullable(T::read)
    }

    fn read_checked(reader: &mut Reader<'a>, form: &'static Form) -> ReadResult<Self> {
        reader.nullable(|reader| read_viewed(reader, form.part(0)))
    }
}

impl<T: Encode> Encode for Option<T> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        writer.nullable(self, |writer, value| value.write(writer))
    }
}

/// Displays bytes in hexadecimal.
#[doc(hidden)]
pub struct Hex<'a>(pub &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}
