//! Codecs: types that stand for a CDDL type, and say how a Rust value is read and written as it.
//!
//! A Rust type that is exactly a CDDL type is its own codec. The others compose, so that
//! `[+ tstr .size (1..8)]` is `List<Size<String, 1, 8>, 1, MANY>`, whose value is `Vec<String>`.

mod check;
mod container;
mod scalar;

pub use check::*;
pub use container::*;
pub use scalar::*;

/// Makes a Rust type its own codec, by naming the codec that it is.
macro_rules! own_codec {
    ($([$($param:ident $(: $bound:path)?),*] $ty:ty as $codec:ty;)*) => {$(
        impl<'de, $($param: $crate::Decode<'de> + $crate::Encode $(+ $bound)?),*> $crate::Decode<'de> for $ty {
            const HAS_JSON_SPELLINGS: bool = false $(|| $param::HAS_JSON_SPELLINGS)*;

            const BLANK_FOR_DECODING: Option<fn() -> Self> = <$codec as $crate::decode::Read<'de>>::BLANK;
            const DECODES_A_SCALAR: bool = <$codec as $crate::decode::Read<'de>>::IS_SCALAR;

            crate::__from_cbor!('de);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode_over_blank(
                decoder: &mut $crate::decode::Decoder<'de>,
                place: &mut Self,
            ) -> $crate::decode::ReadResult<()> {
                <$codec as $crate::decode::Read<'de>>::fill(decoder, place)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(decoder: &mut $crate::decode::Decoder<'de>) -> $crate::decode::ReadResult<Self> {
                <$codec as $crate::decode::Read<'de>>::read(decoder)
            }
        }

        impl<$($param: $crate::Encode),*> $crate::Encode for $ty {
            const AS_VALID_INT: Option<$crate::encode::AsValidInt<Self>> = <$codec as $crate::encode::Write>::AS_VALID_INT;

            crate::__to_cbor!();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<S: $crate::encode::Sink>(&self, sink: S) -> $crate::encode::Written<S> {
                <$codec as $crate::encode::Write>::write(self, sink)
            }
        }
    )*};
}
pub(crate) use own_codec;
