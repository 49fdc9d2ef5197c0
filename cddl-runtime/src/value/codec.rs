//! Reading and writing [`Value`]. Its reader is also the judge of what is valid CBOR, so it alone
//! says exactly what is wrong with bytes that are not.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Value;
use crate::decode::{ARRAY, BREAK, BYTES, Decoder, INDEFINITE, MAP, Miss, NINT, Step, TAG, TEXT, UINT};
use crate::encode::{Sink, Width, Written};
use crate::{Decode, Encode, ErrorKind, Number};

impl<'de> Decode<'de> for Value {
    crate::__from_cbor!('de);

    fn decode(decoder: &mut Decoder<'de>) -> Step<Self> {
        let start = decoder.position();
        match decoder.next_major() {
            Some(ARRAY) => array(decoder, start),
            Some(MAP) => map(decoder, start),
            Some(TAG) => {
                let number = decoder.argument(TAG).ok_or_else(|| invalid(decoder, start))?;
                decoder.enter()?;
                let content = Self::decode(decoder)?;
                decoder.leave();
                Ok(Self::Tag(number, Box::new(content)))
            }
            major => scalar(decoder, major).ok_or_else(|| invalid(decoder, start)),
        }
    }
}

#[inline]
fn scalar(decoder: &mut Decoder<'_>, major: Option<u8>) -> Option<Value> {
    match major? {
        UINT if decoder.reads_text() => decoder.json_number().map(|number| match number {
            Number::Int(n) => Value::Int(n),
            Number::Float(x) => Value::Float(x),
        }),
        UINT | NINT => decoder.int_item().map(Value::Int),
        BYTES => decoder.bytes().ok().map(|bytes| bytes.into_owned().into()),
        TEXT => decoder.string().ok().map(Value::Text),
        _ => match decoder.simple_number().or_else(|| decoder.simple_in_text()) {
            Some(n) => Some(Value::from_simple(n)),
            None => decoder.float_item().map(Value::Float),
        },
    }
}

fn array(decoder: &mut Decoder<'_>, start: usize) -> Step<Value> {
    let mut extent = decoder.extent(ARRAY).ok_or_else(|| invalid(decoder, start))?;
    decoder.enter()?;
    let mut items = Vec::with_capacity(decoder.reserve::<Value>(extent.left));
    while decoder.advance(&mut extent) {
        items.push(Value::decode(decoder)?);
    }
    decoder.close(extent);
    Ok(Value::Array(items))
}

fn map(decoder: &mut Decoder<'_>, start: usize) -> Step<Value> {
    let mut extent = decoder.extent(MAP).ok_or_else(|| invalid(decoder, start))?;
    decoder.enter()?;
    let mut members = BTreeMap::new();
    while decoder.advance(&mut extent) {
        let key_start = decoder.position();
        let key = Value::decode(decoder)?;
        if members.insert(key, Value::decode(decoder)?).is_some() {
            return Err(decoder.duplicate_key(key_start));
        }
    }
    decoder.close(extent);
    Ok(Value::Map(members))
}

/// Explains the head or the string at `start`, which could not be read.
#[cold]
fn invalid(decoder: &mut Decoder<'_>, start: usize) -> Miss {
    decoder.seek(start);
    let (kind, message) = diagnose(decoder);
    decoder.refuse(kind, start, format_args!("{message}"))
}

fn diagnose(decoder: &mut Decoder<'_>) -> (ErrorKind, &'static str) {
    const TRUNCATED: (ErrorKind, &str) = (ErrorKind::Truncated, "the input ends too early");
    let malformed = |message| (ErrorKind::Malformed, message);
    let Some(byte) = decoder.next_byte() else {
        return TRUNCATED;
    };
    match (byte >> 5, byte & 31) {
        _ if byte == BREAK => malformed("a break stands where an item should"),
        (major @ (BYTES | TEXT), INDEFINITE) => {
            decoder.eat(byte);
            loop {
                match decoder.next_byte() {
                    Some(next) if next >> 5 != major || next == byte => {
                        return malformed("a chunk is not a definite string of the same type");
                    }
                    _ => {}
                }
                let chunk_start = decoder.position();
                let chunk = decoder.definite_string(major);
                if chunk.is_none_or(|chunk| major == TEXT && core::str::from_utf8(chunk).is_err()) {
                    decoder.seek(chunk_start);
                    return diagnose(decoder);
                }
            }
        }
        (_, 28..) => malformed("the initial byte is not one that CBOR defines"),
        (TEXT, _) if decoder.definite_string(TEXT).is_some() => malformed("a text string is not UTF-8"),
        (7, 24) if decoder.argument(7).is_some() => malformed("a simple value below 32 takes one byte"),
        _ => TRUNCATED,
    }
}

impl Encode for Value {
    crate::__to_cbor!();

    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        match self {
            Self::Int(n) => sink.int(*n),
            Self::Bytes(bytes) => sink.bytes(bytes),
            Self::Text(text) => sink.text(text),
            Self::Array(items) => items.encode(sink),
            Self::Map(members) => members.encode(sink),
            Self::Tag(number, content) => sink.tag::<Self>(*number, content),
            Self::Bool(flag) => flag.encode(sink),
            Self::Null => sink.simple(22),
            Self::Undefined => sink.simple(23),
            Self::Simple(n) => sink.simple(*n),
            Self::Float(x) => sink.float(*x, Width::Shortest),
        }
    }
}
