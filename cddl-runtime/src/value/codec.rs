//! Reading and writing [`Value`].

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;

use super::Value;
use crate::decode::{ARRAY, BYTES, Decoder, MAP, Miss, NINT, Step, TAG, TEXT, UINT};
use crate::encode::{Sink, Width, Written};
use crate::{Decode, Encode, Number};

impl<'de> Decode<'de> for Value {
    crate::__from_cbor!('de);

    fn decode(decoder: &mut Decoder<'de>) -> Step<Self> {
        item(decoder)
    }
}

/// Arrays and maps have this inlined, so that only what is not a scalar takes a call.
#[cfg_attr(not(debug_assertions), inline(always))]
fn item(decoder: &mut Decoder<'_>) -> Step<Value> {
    let start = decoder.position();
    match decoder.next_major() {
        Some(ARRAY) => array(decoder),
        Some(MAP) => map(decoder),
        Some(TAG) => tagged(decoder),
        major => scalar(decoder, major).map_err(|Miss| decoder.malformed(start)),
    }
}

#[inline(never)]
fn tagged(decoder: &mut Decoder<'_>) -> Step<Value> {
    let start = decoder.position();
    let number = decoder.argument(TAG).ok_or_else(|| decoder.malformed(start))?;
    decoder.enter()?;
    let content = decoder.boxed(Value::decode)?;
    decoder.leave();
    Ok(Value::Tag(number, content))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn scalar(decoder: &mut Decoder<'_>, major: Option<u8>) -> Step<Value> {
    match major.ok_or(Miss)? {
        UINT if decoder.reads_text() => match decoder.json_number().ok_or(Miss)? {
            Number::Int(n) => Ok(Value::Int(n)),
            Number::Float(x) => Ok(Value::Float(x)),
        },
        UINT | NINT => decoder.int_item().map(Value::Int).ok_or(Miss),
        BYTES => decoder.typed().map(Value::Bytes),
        TEXT => decoder.string().map(Value::Text),
        _ => match decoder.simple_number().or_else(|| decoder.simple_in_text()) {
            Some(n) => Ok(Value::from_simple(n)),
            None => decoder.float_item().map(Value::Float).ok_or(Miss),
        },
    }
}

#[inline(never)]
fn array(decoder: &mut Decoder<'_>) -> Step<Value> {
    let mut extent = decoder.open_any(ARRAY)?;
    let mut items = decoder.reserve(extent.left)?;
    while decoder.advance(&mut extent) {
        decoder.make_room(&mut items, extent.known_left())?;
        items.push(item(decoder)?);
    }
    decoder.close(extent);
    Ok(Value::Array(items))
}

#[inline(never)]
fn map(decoder: &mut Decoder<'_>) -> Step<Value> {
    let (start, mut extent, mut members) = (decoder.position(), decoder.open_any(MAP)?, BTreeMap::new());
    while decoder.advance(&mut extent) {
        let key_start = decoder.position();
        decoder.allocate_entry::<Value, Value>(members.len())?;
        match members.entry(item(decoder)?) {
            Entry::Vacant(entry) => entry.insert(item(decoder)?),
            Entry::Occupied(_) => return Err(decoder.duplicate_key(key_start)),
        };
    }
    if decoder.has_read_signed_float_since(start) {
        decoder.refuse_duplicates(start)?;
    }
    decoder.close(extent);
    Ok(Value::Map(members))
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
