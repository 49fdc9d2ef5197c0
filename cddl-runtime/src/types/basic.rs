//! Reading and writing the types that `data` defines.

use crate::codec::WrongSize;
use crate::decode::{Decoder, ReadResult};
use crate::encode::{Sink, Width, Written};
use crate::{ByteArray, Bytes, Decode, Encode, Error, ErrorKind, Never, Number, Value};

impl<const N: usize> TryFrom<&[u8]> for ByteArray<N> {
    type Error = Error;

    fn try_from(bytes: &[u8]) -> Result<Self, Error> {
        let wrong = WrongSize(bytes.len(), N as u64, N as u64);
        let error = |_| Error::new(ErrorKind::Constraint, format_args!("the byte string {wrong}"));
        bytes.try_into().map(Self).map_err(error)
    }
}

impl<'de> Decode<'de> for Bytes {
    const DECODES_A_SCALAR: bool = true;

    crate::__from_cbor!('de);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        decoder.owned_bytes().map(Self)
    }
}

impl<'de, const N: usize> Decode<'de> for ByteArray<N> {
    crate::__from_cbor!('de);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        let start = decoder.position();
        let bytes = decoder.bytes()?;
        if let Ok(array) = (*bytes).try_into() {
            return Ok(Self(array));
        }
        Err(decoder.violates(start, &WrongSize(bytes.len(), N as u64, N as u64)))
    }
}

impl Encode for Bytes {
    crate::__to_cbor!();

    #[inline]
    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        sink.bytes(self)
    }
}

impl<const N: usize> Encode for ByteArray<N> {
    crate::__to_cbor!();

    #[inline]
    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        sink.bytes(self)
    }
}

crate::__impl_serde!([] for Bytes);
crate::__impl_serde!([const N: usize] for ByteArray<N>);

crate::__impl_serde!(Number);

impl<'de> Decode<'de> for Number {
    const DECODES_A_SCALAR: bool = true;

    crate::__from_cbor!('de);

    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        decoder.number()
    }
}

impl Encode for Number {
    crate::__to_cbor!();
    crate::__accepts_cbor!(Self);

    #[inline]
    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        match self {
            Self::Int(n) => sink.int(*n),
            Self::Float(x) => x.encode(sink),
        }
    }
}

crate::__impl_serde!([T] for crate::Tagged<T>);

crate::__impl_serde!(Never);

impl<'de> Decode<'de> for Never {
    crate::__from_cbor!('de);

    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        Err(decoder.expected("nothing (the type is empty)"))
    }
}

impl Encode for Never {
    crate::__to_cbor!();

    fn encode<S: Sink>(&self, _sink: S) -> Written<S> {
        match *self {}
    }
}

crate::__impl_serde!(Value);

impl<'de> Decode<'de> for Value {
    const BLANK_FOR_DECODING: Option<fn() -> Self> = Some(Self::default);

    crate::__from_cbor!('de);

    #[inline]
    fn decode_over_blank(decoder: &mut Decoder<'de>, place: &mut Self) -> ReadResult<()> {
        decoder.fill_value(place)
    }

    #[inline]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        decoder.value()
    }
}

impl Encode for Value {
    crate::__to_cbor!();

    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        match self {
            Self::Int(n) => sink.int(*n),
            Self::Bytes(bytes) => sink.bytes(bytes),
            Self::Text(text) => sink.text(text),
            Self::Array(items) => apart(items, sink),
            Self::Map(members) => apart(members, sink),
            Self::Tag(number, content) => tag_apart(*number, content, sink),
            Self::Bool(flag) => flag.encode(sink),
            Self::Null => sink.simple(22),
            Self::Undefined => sink.simple(23),
            Self::Simple(n) => sink.simple(*n),
            Self::Float(x) => sink.float(*x, Width::Shortest),
        }
    }
}

crate::__impl_serde!([K, V] for crate::OrderedMap<K, V>);

/// Writes a container in a function of its own, so that a scalar does not pay for the frame that this needs.
#[inline(never)]
fn apart<S: Sink>(container: &impl Encode, sink: S) -> Written<S> {
    container.encode(sink)
}

#[inline(never)]
fn tag_apart<S: Sink>(number: u64, content: &Value, sink: S) -> Written<S> {
    sink.tag::<Value>(number, content)
}
