//! The `extended_json` option: byte strings as base64url, integer keys as decimal text, and tags left
//! out. That can make two values look alike, so writing checks that the JSON reads back the same.

mod order;

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::data::value::nested_eq;
use crate::data::{ARRAY, Format, MAP};
use crate::decode::{decimal_key, decode_all, marked_key};
use crate::encode::{head, unchecked_in, write_into};
use crate::error::{brief, index_segment, key_segment};
use crate::strings::Encoding;
use crate::{Decode, Encode, Error, ErrorKind, Limits, Validate, Value};
pub(crate) use order::JsonForm;

pub(crate) fn decode<T: for<'de> Decode<'de>>(captured: &[u8], limits: Limits) -> Result<T, Error> {
    let mut json = Value::from_cbor_with(captured, limits);
    if <T as Decode<'_>>::KEEPS_ORDER && json.is_ok() {
        json = order::read(captured, limits, |scalar, _| scalar);
    }
    json.and_then(|json| read(&json, limits)).map_err(|error| error.at(None))
}

fn read<T: for<'de> Decode<'de>>(json: &Value, limits: Limits) -> Result<T, Error> {
    let mut marked = Vec::new();
    write_marked(json, &mut marked);
    decode_all(&marked, Format::ExtendedJson, limits, |decoder| decoder.typed())
}

fn write_marked(json: &Value, out: &mut Vec<u8>) {
    if let Some(members) = order::members(json) {
        return write_marked_object(members.iter().map(|[key, value]| (key, value)), out);
    }
    match json {
        Value::Array(items) => {
            head(out, ARRAY, items.len() as u64);
            for item in items {
                write_marked(item, out);
            }
        }
        Value::Map(members) => write_marked_object(members.iter(), out),
        scalar => write_into::<Value>(scalar, out),
    }
}

fn write_marked_object<'a>(members: impl ExactSizeIterator<Item = (&'a Value, &'a Value)>, out: &mut Vec<u8>) {
    head(out, MAP, members.len() as u64);
    for (key, value) in members {
        match key.as_text().filter(|key| decimal_key(key).is_some()) {
            Some(key) => out.extend(marked_key(key)),
            None => write_into::<JsonForm>(key, out),
        }
        write_marked(value, out);
    }
}

/// What `Encode::json_form` gives for a type that has the option.
pub fn json_form<T: Encode + for<'de> Decode<'de>>(value: &T) -> Option<Result<Value, Error>> {
    let as_item = |value: &T| value.validate().and_then(|()| Value::from_cbor(&unchecked_in::<T>(value, Format::Json)));
    Some(as_item(value).and_then(|item| {
        let json = convert(&item)?;
        let lost = |why: &dyn core::fmt::Display| unrepresentable(format_args!("the JSON would not read back: {why}"));
        let back =
            read::<T>(&json, Limits::new()).and_then(|back| as_item(&back)).map_err(|error| lost(&error.at(None)))?;
        match difference(&item, &back) {
            Some(error) => Err(error),
            None if <T as Decode<'_>>::KEEPS_ORDER => {
                order::read(&unchecked_in::<T>(value, Format::Json), Limits::new(), spell_scalar)
            }
            None => Ok(json),
        }
    }))
}

/// What [`convert`] makes of a scalar.
fn spell_scalar(scalar: Value, is_key: bool) -> Value {
    match scalar {
        Value::Bytes(bytes) => Value::Text(Encoding::B64u.encode(&bytes)),
        Value::Int(n) if is_key => Value::Text(n.to_string()),
        other => other,
    }
}

fn unrepresentable(message: impl core::fmt::Display) -> Error {
    Error::new(ErrorKind::Unrepresentable, message)
}

fn convert(item: &Value) -> Result<Value, Error> {
    Ok(match item {
        Value::Bytes(bytes) => Value::Text(Encoding::B64u.encode(bytes)),
        Value::Tag(_, content) => convert(content)?,
        Value::Array(items) => {
            let each = |(index, item)| convert(item).map_err(|error| error.under(&index_segment(index)));
            Value::Array(items.iter().enumerate().map(each).collect::<Result<_, _>>()?)
        }
        Value::Map(members) => {
            let mut converted = BTreeMap::new();
            for (key, value) in members {
                let under = |error: Error| error.under(&key_segment(key));
                let name = match convert(key).map_err(under)? {
                    Value::Int(n) => Value::Text(n.to_string()),
                    other => other,
                };
                if converted.insert(name, convert(value).map_err(under)?).is_some() {
                    return Err(under(unrepresentable("in JSON this key is the same as another")));
                }
            }
            Value::Map(converted)
        }
        scalar => scalar.clone(),
    })
}

/// The first place where `back` is not the item that was written.
fn difference(item: &Value, back: &Value) -> Option<Error> {
    let within = |segment: String, item, back| difference(item, back).map(|error| error.under(&segment));
    match (item, back) {
        (Value::Tag(a, item), Value::Tag(b, back)) if a == b => difference(item, back),
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            a.iter().zip(b).enumerate().find_map(|(index, (item, back))| within(index_segment(index), item, back))
        }
        (Value::Map(a), Value::Map(b)) if a.keys().eq(b.keys()) => {
            a.iter().zip(b.values()).find_map(|((key, item), back)| within(key_segment(key), item, back))
        }
        _ if item == back || nested_eq(item, back, true) => None,
        _ => Some(unrepresentable(format_args!("{} would be read back from JSON as {}", brief(item), brief(back)))),
    }
}
