//! Reading any item as a [`Value`].

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::string::String;

use super::allowance::push_into_room;
use super::{Decoder, Extent, Miss, ReadResult, decode_all};
use crate::data::atom::Atom;
use crate::data::blank::overwrite;
use crate::data::{ARRAY, BYTES, Format, MAP, NINT, TAG, TEXT, UINT};
use crate::{Bytes, Error, Limits, Number, Value};

impl Decoder<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value(&mut self) -> ReadResult<Value> {
        self.read_by_filling(Self::fill_value)
    }

    #[inline(never)]
    pub(crate) fn fill_value(&mut self, place: &mut Value) -> ReadResult<()> {
        let start = self.position();
        let value = match self.next_byte().map(|initial| initial >> 5) {
            Some(UINT | NINT) => self.short_int().or_else(|| self.int_item_outlined()).map(Value::Int).ok_or(Miss),
            Some(BYTES) => self.owned_bytes().map(Bytes).map(Value::Bytes),
            _ => return fill_other(self, place),
        };
        value.map(|value| overwrite(place, value)).map_err(|Miss| self.malformed(start))
    }
}

/// As `Value::from_cbor`, for the floors below the public traits.
pub(crate) fn read_value(bytes: &[u8]) -> Result<Value, Error> {
    decode_all(bytes, Format::Cbor, Limits::new(), Decoder::value)
}

// This is here because a compound atom holds an encoding, which has to be read.
impl Atom<'_> {
    #[cold]
    #[inline(never)]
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

/// Reads what is neither an integer nor a byte string of CBOR.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fill_other(decoder: &mut Decoder<'_>, place: &mut Value) -> ReadResult<()> {
    let start = decoder.position();
    let filled = match decoder.next_major() {
        Some(ARRAY) => return fill_array(decoder, place),
        Some(MAP) => return fill_map(decoder, place),
        Some(TAG) => return fill_tagged(decoder, place),
        Some(TEXT) => {
            overwrite(place, Value::Text(String::new()));
            if let Value::Text(text) = place { decoder.fill_string(text) } else { Err(Miss) }
        }
        _ => fill_number_or_simple(decoder, place),
    };
    filled.map_err(|Miss| decoder.malformed(start))
}

#[inline(never)]
fn fill_number_or_simple(decoder: &mut Decoder<'_>, place: &mut Value) -> ReadResult<()> {
    let value = match decoder.simple_number().or_else(|| decoder.simple_in_text()) {
        Some(n) => Value::from_simple(n),
        None if decoder.reads_text() => match decoder.number_in_text().ok_or(Miss)? {
            Number::Int(n) => Value::Int(n),
            Number::Float(x) => Value::Float(x),
        },
        None => Value::Float(decoder.float_item_outlined().ok_or(Miss)?),
    };
    overwrite(place, value);
    Ok(())
}

#[inline(never)]
fn fill_tagged(decoder: &mut Decoder<'_>, place: &mut Value) -> ReadResult<()> {
    let start = decoder.position();
    let number = decoder.tag_number().ok_or_else(|| decoder.malformed(start))?;
    decoder.enter()?;
    decoder.allocate(size_of::<Value>())?;
    overwrite(place, Value::Tag(number, Box::default()));
    let Value::Tag(_, content) = place else { return Err(Miss) };
    decoder.fill_value(content).map(|()| decoder.leave())
}

#[inline(never)]
fn fill_array(decoder: &mut Decoder<'_>, place: &mut Value) -> ReadResult<()> {
    let mut extent = decoder.open_any(ARRAY)?;
    overwrite(place, Value::Array(decoder.reserve(extent.left)?));
    let Value::Array(items) = place else { return Err(Miss) };
    while decoder.advance(&mut extent) {
        decoder.make_room(items, extent.known_left())?;
        push_into_room(items, Value::default);
        decoder.fill_value(items.last_mut().ok_or(Miss)?)?;
    }
    decoder.close(extent);
    Ok(())
}

#[inline(never)]
fn fill_map(decoder: &mut Decoder<'_>, place: &mut Value) -> ReadResult<()> {
    let start = decoder.position();
    let mut extent = decoder.open_any(MAP)?;
    overwrite(place, Value::Map(BTreeMap::new()));
    let Value::Map(members) = place else { return Err(Miss) };
    while decoder.has_more(extent) {
        decoder.allocate_entry::<Value, Value>(members.len())?;
        let (key, key_start) = next_key(decoder, &mut extent)?;
        match members.entry(key) {
            Entry::Vacant(entry) => decoder.fill_value(entry.insert(Value::default()))?,
            Entry::Occupied(_) => return Err(decoder.duplicate_key(key_start)),
        }
    }
    if decoder.has_read_signed_float_since(start) {
        decoder.refuse_duplicates(start)?;
    }
    decoder.close(extent);
    Ok(())
}

/// Counts off a member that is known to be there, and gives its key and where that starts.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_key(decoder: &mut Decoder<'_>, extent: &mut Extent) -> ReadResult<(Value, usize)> {
    if let Some((key, start)) = decoder.plain_text_key(extent) {
        return decoder.allocate(key.len()).map(|()| (key.into(), start));
    }
    decoder.advance(extent);
    let start = decoder.position();
    let key = match decoder.next_byte() {
        Some(n @ 0..24) => i128::from(n),
        Some(initial @ 0x20..0x38) => 0x1f - i128::from(initial),
        _ => return decoder.value().map(|key| (key, start)),
    };
    decoder.seek(start + 1);
    Ok((Value::Int(key), start))
}
