//! Reading JSON texts.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use crate::decode::{BREAK, Decoder, Format, INDEFINITE, Step, TOO_DEEP, decode_all};
use crate::serde::capture;
use crate::{Decode, Error, ErrorKind, Limits};

/// Converts one JSON text to CBOR (RFC 8949 section 6.2).
pub fn json_to_cbor(text: &[u8], limits: Limits) -> Result<Vec<u8>, Error> {
    limits.check_size(text.len())?;
    let mut deserializer = serde_json::Deserializer::from_slice(text);
    // The capture has the same depth limit as CBOR; serde_json's own is half that.
    deserializer.disable_recursion_limit();
    let bytes = capture::capture(&mut deserializer, limits);
    bytes.and_then(|bytes| deserializer.end().map(|()| bytes)).map_err(|error| {
        let kind = match error.classify() {
            serde_json::error::Category::Eof => ErrorKind::Truncated,
            serde_json::error::Category::Data if error.to_string().starts_with(TOO_DEEP) => ErrorKind::Limit,
            _ => ErrorKind::Malformed,
        };
        // The position is given as an offset, so that a caller can put it in its own terms.
        let (line, column, message) = (error.line(), error.column(), error.to_string());
        let line_start: usize =
            text.split_inclusive(|&byte| byte == b'\n').take(line.saturating_sub(1)).map(<[u8]>::len).sum();
        Error::new(kind, message.trim_end_matches(&format!(" at line {line} column {column}")))
            .at(Some(line_start + column.saturating_sub(1)))
    })
}

pub fn decode_json<T>(text: &[u8], limits: Limits, read: impl FnMut(&mut Decoder<'_>) -> Step<T>) -> Result<T, Error> {
    let cbor = json_to_cbor(text, limits)?;
    decode_all(&cbor, Format::Json, limits.size(usize::MAX), read).map_err(|error| {
        let offset = error.offset().and_then(|offset| item_starts(text).nth(items_before(&cbor, offset)));
        error.at(offset)
    })
}

pub(crate) fn from_json<T: for<'any> Decode<'any>>(text: &[u8], limits: Limits) -> Result<T, Error> {
    match <T as Decode<'_>>::EXTENDED_JSON {
        true => crate::extended_json::decode(&json_to_cbor(text, limits)?, limits.size(usize::MAX)),
        false => decode_json(text, limits, |decoder| decoder.typed()),
    }
}

/// How many items start before `offset` in captured JSON, whose containers have one-byte heads.
fn items_before(cbor: &[u8], offset: usize) -> usize {
    let (mut decoder, mut count) = (Decoder::new(cbor, Format::Json, 0), 0);
    while let Some(byte) = decoder.next_byte().filter(|_| decoder.position() < offset) {
        count += usize::from(byte != BREAK);
        if byte & INDEFINITE == INDEFINITE || decoder.skip().is_err() {
            decoder.seek(decoder.position() + 1);
        }
    }
    count
}

/// Where each value and each key starts in a JSON text that is known to be well-formed.
fn item_starts(text: &[u8]) -> impl Iterator<Item = usize> {
    let (mut in_string, mut is_escaped, mut expects_item) = (false, false, true);
    (0..text.len()).filter(move |&at| {
        let byte = text[at];
        if in_string {
            (in_string, is_escaped) = (is_escaped || byte != b'"', !is_escaped && byte == b'\\');
        } else if !byte.is_ascii_whitespace() {
            in_string = byte == b'"';
            return core::mem::replace(&mut expects_item, b"[{,:".contains(&byte)) && !b"]}".contains(&byte);
        }
        false
    })
}
