//! Makes each type that has the public traits its own codec, which is how the floors below come to call it.

use crate::data::Part;
use crate::decode::{Decoder, Miss, Read, ReadResult, decode_slowly};
use crate::encode::{AsValidInt, Sink, Write, Written};
use crate::{Decode, Encode, Error};

impl<T: Encode> Part for T {
    type Value = T;
}

impl<'de, T: Decode<'de> + Encode> Read<'de> for T {
    const BLANK: Option<fn() -> T> = T::BLANK_FOR_DECODING;
    const IS_SCALAR: bool = T::DECODES_A_SCALAR;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<T> {
        decoder.typed()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(decoder: &mut Decoder<'de>, place: &mut T) -> ReadResult<()> {
        decoder.fill_typed(place)
    }
}

impl<T: Encode> Write for T {
    const AS_VALID_INT: Option<AsValidInt<T>> = T::AS_VALID_INT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &T, sink: S) -> Written<S> {
        value.encode(sink).map_err(|error| S::in_rule(error, T::RULE))
    }
}

impl<'de> Decoder<'de> {
    /// Reads a type, so that errors inside it can name its rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn typed<T: Decode<'de>>(&mut self) -> ReadResult<T> {
        if T::RULE.is_empty() {
            return T::decode(self);
        }
        let start = self.position();
        T::decode(self).map_err(|Miss| self.blame_rule(start, T::RULE))
    }

    /// As [`typed`](Self::typed), over a blank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_typed<T: Decode<'de>>(&mut self, place: &mut T) -> ReadResult<()> {
        if T::RULE.is_empty() {
            return T::decode_over_blank(self, place);
        }
        let start = self.position();
        T::decode_over_blank(self, place).map_err(|Miss| self.blame_rule(start, T::RULE))
    }
}

/// As `from_cbor`, with none of the decoder's shortcuts. Tests compare the two.
pub fn decode_without_shortcuts<'de, T: Decode<'de>>(input: &'de [u8]) -> Result<T, Error> {
    decode_slowly(input, Decoder::typed)
}
