//! The types of the standard prelude (RFC 8610 Appendix D) that Rust has no type for.

use core::fmt;

use crate::error::ReadResult;
use crate::read::Reader;
use crate::write::Writer;
use crate::{Decode, Encode, Number, Value};

macro_rules! tagged {
    ($($(#[$doc:meta])* $name:ident $(<$lifetime:lifetime>)? = $number:literal($inner:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name $(<$lifetime>)?(pub $inner);

        crate::__impl_open_newtype!($name $(<$lifetime>)?, $inner);

        impl<'a> Decode<'a> for $name $(<$lifetime>)? {
            fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
                reader.tagged($number, Decode::read).map(Self)
            }
        }

        impl $(<$lifetime>)? Encode for $name $(<$lifetime>)? {
            fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
                writer.tagged($number, |writer| self.0.write(writer))
            }
        }
    )*};
}

tagged! {
    /// `tdate`: text under tag 0, meant as an RFC 3339 date and time. CDDL does not check its form.
    Tdate<'a> = 0(&'a str);
    /// `time`: seconds since 1970 under tag 1.
    Time = 1(Number);
    /// `biguint`: a big-endian magnitude under tag 2.
    Biguint<'a> = 2(&'a [u8]);
    /// `bignint`: under tag 3, the big-endian `n` of the number `-1 - n`.
    Bignint<'a> = 3(&'a [u8]);
    /// `eb64url`: an item under tag 21.
    Eb64url<'a> = 21(Value<'a>);
    /// `eb64legacy`: an item under tag 22.
    Eb64legacy<'a> = 22(Value<'a>);
    /// `eb16`: an item under tag 23.
    Eb16<'a> = 23(Value<'a>);
    /// `encoded-cbor`: a byte string under tag 24, meant to hold an item.
    EncodedCbor<'a> = 24(&'a [u8]);
    /// `uri`: text under tag 32. CDDL does not check its form.
    Uri<'a> = 32(&'a str);
    /// `b64url`: base64url text under tag 33.
    B64url<'a> = 33(&'a str);
    /// `b64legacy`: base64 text under tag 34.
    B64legacy<'a> = 34(&'a str);
    /// `regexp`: a regular expression under tag 35.
    Regexp<'a> = 35(&'a str);
    /// `mime-message`: a MIME message under tag 36.
    MimeMessage<'a> = 36(&'a str);
    /// `cbor-any`: an item under tag 55799, which marks a file as CBOR.
    CborAny<'a> = 55799(Value<'a>);
}

macro_rules! displayed {
    ($($ty:ty),*) => {$(
        impl fmt::Display for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

displayed!(Tdate<'_>, Time, Uri<'_>);

macro_rules! integers {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident($inner:ty)),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum $name<'a> {$(
            #[doc = concat!("A `", stringify!($inner), "`.")]
            $variant($inner),
        )*}

        $(impl<'a> From<$inner> for $name<'a> {
            fn from(inner: $inner) -> Self {
                Self::$variant(inner)
            }
        })*

        impl<'a> Decode<'a> for $name<'a> {
            fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
                let mut trial = reader.trial();
                $(if let Some(inner) = reader.attempt(&mut trial, Decode::read) {
                    return Ok(Self::$variant(inner));
                })*
                Err(crate::error::Miss)
            }
        }

        impl Encode for $name<'_> {
            fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
                match self {
                    $(Self::$variant(inner) => inner.write(writer),)*
                }
            }
        }
    )*};
}

integers! {
    /// `bigint`: a bignum of either sign.
    Bigint { Biguint(Biguint<'a>), Bignint(Bignint<'a>) }
    /// `integer`: an integer or a bignum. Each form is kept, and compared, as it is.
    Integer { Int(i128), Biguint(Biguint<'a>), Bignint(Bignint<'a>) }
    /// `unsigned`: an unsigned integer or bignum. Each form is kept, and compared, as it is.
    Unsigned { Uint(u64), Biguint(Biguint<'a>) }
}

macro_rules! scaled {
    ($($(#[$doc:meta])* $name:ident = $number:literal[$exponent:ident];)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name<'a> {
            /// The exponent.
            pub $exponent: i128,
            /// The mantissa.
            pub m: Integer<'a>,
        }

        impl<'a> Decode<'a> for $name<'a> {
            fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
                reader.tagged($number, |reader| {
                    let array = reader.open_array()?;
                    reader.element()?;
                    let $exponent = i128::read(reader)?;
                    reader.element()?;
                    let value = Self { $exponent, m: Integer::read(reader)? };
                    reader.close_array(array).map(|()| value)
                })
            }
        }

        impl Encode for $name<'_> {
            fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
                writer.tagged($number, |writer| {
                    writer.open_array(2)?;
                    self.$exponent.write(writer)?;
                    self.m.write(writer)?;
                    writer.leave()
                })
            }
        }
    )*};
}

scaled! {
    /// `decfrac`: the number `m` × 10<sup>`e10`</sup>, under tag 4.
    Decfrac = 4[e10];
    /// `bigfloat`: the number `m` × 2<sup>`e2`</sup>, under tag 5.
    Bigfloat = 5[e2];
}

/// `undefined`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Undefined;

impl<'a> Decode<'a> for Undefined {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        reader.simple(23, 23).map(|_| Self)
    }
}

impl Encode for Undefined {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        writer.put(&[0xf7])
    }
}
