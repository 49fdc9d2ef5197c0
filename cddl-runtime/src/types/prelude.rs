//! The types of the standard prelude (RFC 8610 Appendix D) that Rust has no type for.

use alloc::string::String;

use crate::codec::{Tag, own_codec};
use crate::data::Part;
use crate::data::atom::Atom;
use crate::data::blank::{Blank, blank_is_default};
use crate::decode::{Decoder, Head, Read, ReadResult};
use crate::encode::{ArraySink, EntrySink, Sink, Write, Written};
use crate::{Bytes, Decode, Encode, Number, Value};

macro_rules! tagged {
    ($($(#[$doc:meta])* $name:ident = $number:literal($inner:ty) $(from $source:ty)?;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $inner);

        cddl_wire::rt::impl_open_newtype!($name, $inner);
        blank_is_default!([] $name);
        crate::__impl_serde!($name);

        $(impl From<$source> for $name {
            fn from(source: $source) -> Self {
                Self(source.into())
            }
        })?

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                self.0.fmt(f)
            }
        }

        impl<'de> Decode<'de> for $name {
            crate::__from_cbor!('de);

            fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
                Tag::<$number, $inner>::read(decoder).map(Self)
            }
        }

        impl Encode for $name {
            crate::__to_cbor!();

            fn encode<S: Sink>(&self, sink: S) -> Written<S> {
                sink.tag::<$inner>($number, &self.0)
            }
        }
    )*};
}

tagged! {
    /// `tdate`: text under tag 0, meant as an RFC 3339 date and time. CDDL does not check its form.
    Tdate = 0(String) from &str;
    /// `time`: seconds since 1970 under tag 1.
    Time = 1(Number);
    /// `biguint`: a big-endian magnitude under tag 2.
    Biguint = 2(Bytes);
    /// `bignint`: under tag 3, the big-endian `n` of the number `-1 - n`.
    Bignint = 3(Bytes);
    /// `eb64url`: an item under tag 21, whose byte strings become base64url in JSON.
    Eb64url = 21(Value);
    /// `eb64legacy`: an item under tag 22, whose byte strings become base64 in JSON.
    Eb64legacy = 22(Value);
    /// `eb16`: an item under tag 23, whose byte strings become hexadecimal in JSON.
    Eb16 = 23(Value);
    /// `encoded-cbor`: a byte string under tag 24, meant to hold an item.
    EncodedCbor = 24(Bytes);
    /// `uri`: text under tag 32. CDDL does not check its form.
    Uri = 32(String) from &str;
    /// `b64url`: base64url text under tag 33.
    B64url = 33(String) from &str;
    /// `b64legacy`: base64 text under tag 34.
    B64legacy = 34(String) from &str;
    /// `regexp`: a regular expression under tag 35.
    Regexp = 35(String) from &str;
    /// `mime-message`: a MIME message under tag 36.
    MimeMessage = 36(String) from &str;
    /// `cbor-any`: an item under tag 55799, which marks a file as CBOR.
    CborAny = 55799(Value);
}

impl Copy for Time {}

macro_rules! integers {
    ($($(#[$doc:meta])* $name:ident, $cddl:literal { $($head:pat => $variant:ident($inner:ty),)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name {$(
            #[doc = concat!("A [`", stringify!($inner), "`].")]
            $variant($inner),
        )*}

        crate::__impl_serde!($name);

        impl Blank for $name {
            fn blank() -> Self {
                Self::Biguint(Biguint::blank())
            }
        }

        $(impl From<$inner> for $name {
            fn from(inner: $inner) -> Self {
                Self::$variant(inner)
            }
        })*

        impl<'de> Decode<'de> for $name {
            crate::__from_cbor!('de);

            fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
                if decoder.is_extended_json() {
                    let found = None$(.or_else(|| decoder.attempt(|decoder| <$inner>::decode(decoder).map(Self::$variant))))*;
                    return found.ok_or(crate::decode::Miss);
                }
                match decoder.peek() {
                    $($head => <$inner>::decode(decoder).map(Self::$variant),)*
                    _ => Err(decoder.expected($cddl)),
                }
            }
        }

        impl Encode for $name {
            crate::__to_cbor!();
            crate::__accepts_cbor!(Self);

            fn encode<S: Sink>(&self, sink: S) -> Written<S> {
                match self {
                    $(Self::$variant(inner) => inner.encode(sink),)*
                }
            }
        }
    )*};
}

integers! {
    /// `bigint`: a bignum of either sign.
    Bigint, "bigint" {
        Head::Tag(2) => Biguint(Biguint),
        Head::Tag(3) => Bignint(Bignint),
    }
    /// `integer`: an integer or a bignum. Each form is kept, and compared, as it is.
    Integer, "integer" {
        Head::Int(_) | Head::WideInt => Int(i128),
        Head::Tag(2) => Biguint(Biguint),
        Head::Tag(3) => Bignint(Bignint),
    }
    /// `unsigned`: an unsigned integer or bignum. Each form is kept, and compared, as it is.
    Unsigned, "unsigned" {
        Head::Int(_) | Head::WideInt => Uint(u64),
        Head::Tag(2) => Biguint(Biguint),
    }
}

mod codecs {
    /// The array inside the tag of `T`.
    pub struct Untagged<T>(core::marker::PhantomData<T>);
}
use codecs::Untagged;

macro_rules! scaled {
    ($($(#[$doc:meta])* $name:ident = $number:literal[$exponent:ident];)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name {
            /// The exponent.
            pub $exponent: i128,
            /// The mantissa.
            pub m: Integer,
        }

        crate::__impl_serde!($name);
        own_codec!([] $name as Tag<$number, Untagged<$name>>;);

        impl Blank for $name {
            fn blank() -> Self {
                Self { $exponent: 0, m: Integer::blank() }
            }
        }

        impl Part for Untagged<$name> {
            type Value = $name;
        }

        impl<'de> Read<'de> for Untagged<$name> {
            fn read(decoder: &mut Decoder<'de>) -> ReadResult<$name> {
                decoder.array(|array| {
                    let $exponent = array.item::<i128>(stringify!($exponent))?;
                    Ok($name { $exponent, m: array.item::<Integer>("m")? })
                })
            }
        }

        impl Write for Untagged<$name> {
            fn write<S: Sink>(value: &$name, sink: S) -> Written<S> {
                let mut array = sink.array(|| 2)?;
                array.item::<i128>(stringify!($exponent), &value.$exponent)?;
                array.item::<Integer>("m", &value.m)?;
                array.end()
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

crate::__impl_serde!(Undefined);
blank_is_default!([] Undefined);

impl<'de> Decode<'de> for Undefined {
    crate::__from_cbor!('de);

    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        decoder.constant(&Atom::UNDEFINED).map(|()| Self)
    }
}

impl Encode for Undefined {
    crate::__to_cbor!();

    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        sink.constant(Atom::UNDEFINED)
    }
}
