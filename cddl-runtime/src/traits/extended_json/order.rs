//! Extended JSON for types with `ordered` tables.
//!
//! The conversions go through a [`Value`], whose maps are sorted. JSON has no tags, so here a tag around an array of
//! keys and values stands for an object whose members keep their order.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::data::{ARRAY, Format, MAP, Part, TAG};
use crate::decode::{Decoder, Miss, ReadResult, decode_all};
use crate::encode::{ArraySink, EntrySink, MapSink, Sink, Write, Written};
use crate::{Error, Limits, Value};

/// The keys and values of an object that keeps its order.
pub(super) fn members(json: &Value) -> Option<&[[Value; 2]]> {
    let Value::Tag(_, content) = json else { return None };
    let Value::Array(items) = &**content else { return None };
    Some(items.as_chunks().0)
}

/// Reads a valid item without its tags. `scalar` converts each scalar, and is told whether that is a key.
pub(super) fn read(cbor: &[u8], limits: Limits, scalar: fn(Value, bool) -> Value) -> Result<Value, Error> {
    decode_all(cbor, Format::Cbor, limits, |decoder| item(decoder, false, scalar))
}

fn item(decoder: &mut Decoder<'_>, is_key: bool, scalar: fn(Value, bool) -> Value) -> ReadResult<Value> {
    while decoder.next_major() == Some(TAG) {
        decoder.argument(TAG).ok_or(Miss)?;
    }
    let Some(major @ (ARRAY | MAP)) = decoder.next_major() else {
        return decoder.typed().map(|value| scalar(value, is_key));
    };
    let mut extent = decoder.open_any(major)?;
    let mut items = Vec::new();
    while decoder.advance(&mut extent) {
        if major == MAP {
            decoder.make_room(&mut items, None)?;
            items.push(item(decoder, true, scalar)?);
        }
        decoder.make_room(&mut items, None)?;
        items.push(item(decoder, false, scalar)?);
    }
    decoder.close(extent);
    Ok(if major == MAP { Value::Tag(0, Box::new(Value::Array(items))) } else { Value::Array(items) })
}

/// The codec for what `Encode::json_form` gives.
pub(crate) enum JsonForm {}

impl Part for JsonForm {
    type Value = Value;
}

impl Write for JsonForm {
    fn write<S: Sink>(json: &Value, sink: S) -> Written<S> {
        if let Some(members) = members(json) {
            let mut map = sink.counted_map(members.len())?;
            members.iter().try_for_each(|[key, value]| map.member::<Self, Self>("", key, value))?;
            return map.end();
        }
        let Value::Array(items) = json else { return Value::write(json, sink) };
        let mut array = sink.counted_array(items.len())?;
        items.iter().try_for_each(|item| array.item::<Self>("", item))?;
        array.end()
    }
}
