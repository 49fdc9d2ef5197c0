//! Strings that borrow from the input, unless they came in chunks.

use alloc::borrow::Cow;

use crate::decode::{Decoder, ReadResult};
use crate::encode::{Sink, Written};
use crate::{Decode, Encode};

macro_rules! cow {
    ($content:ty, $method:ident) => {
        impl<'de: 'a, 'a> Decode<'de> for Cow<'a, $content> {
            crate::__from_cbor!('de);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
                decoder.$method()
            }
        }

        impl Encode for Cow<'_, $content> {
            crate::__to_cbor!();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<S: Sink>(&self, sink: S) -> Written<S> {
                sink.$method(self)
            }
        }
    };
}

cow!(str, text);
cow!([u8], bytes);
