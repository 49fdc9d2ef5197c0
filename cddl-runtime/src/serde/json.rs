//! JSON texts, by way of serde_json.

use alloc::string::String;
use alloc::vec::Vec;

use super::{capture, sink};
use crate::decode::{Decoder, Format, Step, decode_all};
use crate::encode::{Target, measure};
use crate::{Encode, Error, ErrorKind, Limits};

/// Converts one JSON text to CBOR (RFC 8949 section 6.2).
pub fn json_to_cbor(text: &[u8], limits: Limits) -> Result<Vec<u8>, Error> {
    let mut deserializer = serde_json::Deserializer::from_slice(text);
    // The capture has the same depth limit as CBOR; serde_json's own is half that.
    deserializer.disable_recursion_limit();
    let bytes = capture::capture(&mut deserializer, limits);
    bytes.and_then(|bytes| deserializer.end().map(|()| bytes)).map_err(|error| {
        let kind = match error.classify() {
            serde_json::error::Category::Eof => ErrorKind::Truncated,
            serde_json::error::Category::Data => ErrorKind::Limit,
            _ => ErrorKind::Malformed,
        };
        Error::new(kind, error)
    })
}

pub fn decode_json<T>(text: &[u8], limits: Limits, read: impl FnMut(&mut Decoder<'_>) -> Step<T>) -> Result<T, Error> {
    decode_all(&json_to_cbor(text, limits)?, Format::Json, limits, read).map_err(|error| error.at(None))
}

pub(crate) fn encode_json<T: Encode>(value: &T) -> Result<String, Error> {
    measure::<T>(value, Target::Json, Limits::new())?;
    serde_json::to_string(&sink::As::<T>(value)).map_err(|error| Error::new(ErrorKind::Unrepresentable, error))
}
