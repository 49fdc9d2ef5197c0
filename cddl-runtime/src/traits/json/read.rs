//! Reading JSON texts.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use crate::data::blank::reset;
use crate::data::{ARRAY, BREAK, Format, INDEFINITE, MAP, NINT, SIMPLE, TEXT, UINT};
use crate::decode::{
    Decoder, Miss, ReadResult, Scalar, TOO_DEEP, decimal_key, decode_text, decode_with, fill_from_text, marked_key,
};
use crate::encode::head;
use crate::traits::serde::capture;
use crate::{Decode, Error, ErrorKind, Limits};

/// Reads a JSON text in place. Only to explain a refusal, or for a type that reads itself from CBOR,
/// is the text converted.
#[inline]
pub fn decode_json<T>(
    text: &str,
    limits: Limits,
    mut read: impl FnMut(&mut Decoder<'_>) -> ReadResult<T>,
) -> Result<T, Error> {
    limits.check_size(text.len())?;
    decode_text(text, limits, &mut read, |read| decode_converted_json(text, limits, read))
}

/// Reads a JSON text by way of CBOR.
#[cold]
pub fn decode_converted_json<T>(
    text: &str,
    limits: Limits,
    read: &mut impl FnMut(&mut Decoder<'_>) -> ReadResult<T>,
) -> Result<T, Error> {
    decode_converted(text, Format::Json, limits, read)
}

/// Reads a text of extended JSON by way of CBOR, in which the keys that spell integers are marked.
pub fn decode_extended_json<T>(
    text: &str,
    limits: Limits,
    read: &mut impl FnMut(&mut Decoder<'_>) -> ReadResult<T>,
) -> Result<T, Error> {
    decode_converted(text, Format::ExtendedJson, limits, read)
}

fn decode_converted<T>(
    text: &str,
    format: Format,
    limits: Limits,
    read: &mut impl FnMut(&mut Decoder<'_>) -> ReadResult<T>,
) -> Result<T, Error> {
    let cbor = converted(text.as_bytes(), format, limits)?;
    decode_with(&cbor, format, limits.size(usize::MAX), read).map_err(|error| {
        let offset = error.offset().and_then(|offset| item_starts(text.as_bytes()).nth(items_before(&cbor, offset)));
        error.at(offset)
    })
}

/// Converts one JSON text to CBOR (RFC 8949 section 6.2).
pub fn json_to_cbor(text: &[u8], limits: Limits) -> Result<Vec<u8>, Error> {
    converted(text, Format::Json, limits)
}

fn converted(text: &[u8], format: Format, limits: Limits) -> Result<Vec<u8>, Error> {
    limits.check_size(text.len())?;
    let mut cbor = Vec::with_capacity(text.len());
    let utf8 = str::from_utf8(text).map_err(|_| syntax_error(text, limits))?;
    decode_text(utf8, limits, &mut |decoder| convert(decoder, format, &mut cbor), |_| Err(syntax_error(text, limits)))?;
    Ok(cbor)
}

/// Arrays and maps get one-byte heads, as they do when they are captured from serde.
fn convert(decoder: &mut Decoder<'_>, format: Format, cbor: &mut Vec<u8>) -> ReadResult<()> {
    let Some(major @ (ARRAY | MAP)) = decoder.next_major() else {
        match decoder.scalar()? {
            Scalar::FloatBits(bits) => cbor.extend([0xfb].into_iter().chain(bits.to_be_bytes())),
            Scalar::Text(text) => {
                head(cbor, TEXT, text.len() as u64);
                cbor.extend_from_slice(text.as_bytes());
            }
            Scalar::Int(n @ 0..) => head(cbor, UINT, n as u64),
            Scalar::Int(n) => head(cbor, NINT, !n as u64),
            Scalar::Simple(n) => head(cbor, SIMPLE, n.into()),
            Scalar::Bytes(_) | Scalar::Compound(_) => return Err(Miss),
        }
        return Ok(());
    };
    let mut extent = decoder.open(major)?;
    cbor.push((major << 5) | INDEFINITE);
    while decoder.advance(&mut extent) {
        if major == MAP {
            let key_at = cbor.len();
            convert(decoder, format, cbor)?;
            if format == Format::ExtendedJson {
                mark_if_decimal(cbor, key_at);
            }
        }
        convert(decoder, format, cbor)?;
    }
    cbor.push(BREAK);
    decoder.close(extent);
    Ok(())
}

/// Marks the key that `cbor` ends with, if it spells an integer.
fn mark_if_decimal(cbor: &mut Vec<u8>, key_at: usize) {
    let key = Decoder::new(&cbor[key_at..], Format::Json, 0).text().ok();
    if let Some(marked) = key.filter(|key| decimal_key(key).is_some()).map(|key| marked_key(&key)) {
        cbor.truncate(key_at);
        cbor.extend(marked);
    }
}

/// What is wrong with a text that is not JSON or is too deep, in the words of serde_json.
#[cold]
fn syntax_error(text: &[u8], limits: Limits) -> Error {
    let mut deserializer = serde_json::Deserializer::from_slice(text);
    // The capture has the same depth limit as CBOR; serde_json's own is half that.
    deserializer.disable_recursion_limit();
    let bytes = capture::capture(&mut deserializer, limits);
    let Err(error) = bytes.and_then(|_| deserializer.end()) else {
        return Error::new(ErrorKind::Malformed, "the text is not JSON");
    };
    let kind = match error.classify() {
        serde_json::error::Category::Eof => ErrorKind::Truncated,
        serde_json::error::Category::Data if error.to_string().starts_with(TOO_DEEP) => ErrorKind::Limit,
        _ => ErrorKind::Malformed,
    };
    // The position is given as an offset, so that a caller can put it in its own terms.
    let line = error.line();
    let column = error.column();
    let message = error.to_string();
    let line_start: usize =
        text.split_inclusive(|&byte| byte == b'\n').take(line.saturating_sub(1)).map(<[u8]>::len).sum();
    Error::new(kind, message.trim_end_matches(&format!(" at line {line} column {column}")))
        .at(Some(line_start + column.saturating_sub(1)))
}

#[inline]
pub(crate) fn from_json<T: for<'any> Decode<'any>>(text: &str, limits: Limits) -> Result<T, Error> {
    if <T as Decode<'_>>::EXTENDED_JSON {
        return crate::traits::extended_json::decode(&json_to_cbor(text.as_bytes(), limits)?, limits.size(usize::MAX));
    }
    let Some(blank) = <T as Decode<'_>>::BLANK_FOR_DECODING else {
        return decode_json(text, limits, |decoder| decoder.typed());
    };
    limits.check_size(text.len())?;
    let mut value = blank();
    if !fill_from_text(text, limits, &mut value, |decoder, place| decoder.fill_typed(place)) {
        reset(&mut value, blank);
        value = decode_converted_json(text, limits, &mut |decoder| decoder.typed())?;
    }
    Ok(value)
}

/// How many items start before `offset` in converted JSON, whose containers have one-byte heads.
fn items_before(cbor: &[u8], offset: usize) -> usize {
    let mut decoder = Decoder::new(cbor, Format::Json, 0);
    let mut count = 0;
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
    let mut in_string = false;
    let mut is_escaped = false;
    let mut expects_item = true;
    (0..text.len()).filter(move |&at| {
        let byte = text[at];
        if in_string {
            in_string = is_escaped || byte != b'"';
            is_escaped = !is_escaped && byte == b'\\';
        } else if !byte.is_ascii_whitespace() {
            in_string = byte == b'"';
            return core::mem::replace(&mut expects_item, b"[{,:".contains(&byte)) && !b"]}".contains(&byte);
        }
        false
    })
}
