//! Reading any item as a [`Value`].

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use core::fmt;

use super::{Decoder, Miss, ReadResult, decode_all};
use crate::data::atom::Atom;
use crate::data::value::Plainly;
use crate::data::{ARRAY, BYTES, Format, MAP, NINT, TAG, TEXT, UINT};
use crate::{Bytes, Error, Limits, Number, Value};

impl Decoder<'_> {
    pub(crate) fn value(&mut self) -> ReadResult<Value> {
        item(self)
    }
}

/// As `Value::from_cbor`, for the floors below the public traits.
pub(crate) fn read_value(bytes: &[u8]) -> Result<Value, Error> {
    decode_all(bytes, Format::Cbor, Limits::new(), Decoder::value)
}

// These two are here because a compound atom holds an encoding, which has to be read.
impl Atom<'_> {
    pub fn to_value(self) -> Value {
        match self {
            Self::Int(n) => Value::Int(n),
            Self::Bytes(bytes) => Value::Bytes(bytes.into()),
            Self::Text(text) => Value::Text(text.into()),
            Self::Simple(n) => Value::from_simple(n),
            Self::Float(x) => Value::Float(x),
            Self::Compound(bytes) => read_value(bytes).unwrap_or(Value::Undefined),
            Self::ByFormat([_, cbor]) => cbor.to_value(),
        }
    }
}

impl fmt::Display for Atom<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Plainly(&self.to_value()).fmt(f)
    }
}

/// Arrays and maps have this inlined, so that only what is not a scalar takes a call.
#[cfg_attr(not(debug_assertions), inline(always))]
fn item(decoder: &mut Decoder<'_>) -> ReadResult<Value> {
    let start = decoder.position();
    match decoder.next_major() {
        Some(ARRAY) => array(decoder),
        Some(MAP) => map(decoder),
        Some(TAG) => tagged(decoder),
        major => scalar(decoder, major).map_err(|Miss| decoder.malformed(start)),
    }
}

#[inline(never)]
fn tagged(decoder: &mut Decoder<'_>) -> ReadResult<Value> {
    let start = decoder.position();
    let number = decoder.argument(TAG).ok_or_else(|| decoder.malformed(start))?;
    decoder.enter()?;
    let content = decoder.boxed(Decoder::value)?;
    decoder.leave();
    Ok(Value::Tag(number, content))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn scalar(decoder: &mut Decoder<'_>, major: Option<u8>) -> ReadResult<Value> {
    match major.ok_or(Miss)? {
        UINT if decoder.reads_text() => match decoder.json_number().ok_or(Miss)? {
            Number::Int(n) => Ok(Value::Int(n)),
            Number::Float(x) => Ok(Value::Float(x)),
        },
        UINT | NINT => decoder.int_item().map(Value::Int).ok_or(Miss),
        BYTES => decoder.owned_bytes().map(Bytes).map(Value::Bytes),
        TEXT => decoder.string().map(Value::Text),
        _ => match decoder.simple_number().or_else(|| decoder.simple_in_text()) {
            Some(n) => Ok(Value::from_simple(n)),
            None => decoder.float_item().map(Value::Float).ok_or(Miss),
        },
    }
}

#[inline(never)]
fn array(decoder: &mut Decoder<'_>) -> ReadResult<Value> {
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
fn map(decoder: &mut Decoder<'_>) -> ReadResult<Value> {
    let start = decoder.position();
    let mut extent = decoder.open_any(MAP)?;
    let mut members = BTreeMap::new();
    while decoder.has_more(extent) {
        decoder.allocate_entry::<Value, Value>(members.len())?;
        let (key, key_start) = match decoder.plain_text_key(&mut extent) {
            Some((key, key_start)) => (decoder.allocate(key.len()).map(|()| key.into())?, key_start),
            None => {
                decoder.advance(&mut extent);
                let key_start = decoder.position();
                (item(decoder)?, key_start)
            }
        };
        match members.entry(key) {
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
