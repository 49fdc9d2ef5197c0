//! Checks that every way of reading and writing an instance agrees. The differential tests share it.

use cddl_core::Rule;
use cddl_runtime::{Decode, Encode, Limits, Validate, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// What every generated type is.
pub trait Generated: for<'de> Decode<'de> + Encode + Serialize + DeserializeOwned + std::fmt::Debug {}

impl<T: for<'de> Decode<'de> + Encode + Serialize + DeserializeOwned + std::fmt::Debug> Generated for T {}

/// Whether ciborium's serde layer passes the item on unchanged.
pub fn serde_can_carry(item: &Value) -> bool {
    match item {
        Value::Undefined | Value::Simple(_) | Value::Tag(2 | 3, _) => false,
        // It quiets signalling NaNs.
        Value::Float(x) if x.is_nan() => x.to_bits() & (1 << 51) != 0,
        Value::Tag(_, content) => serde_can_carry(content),
        Value::Array(items) => items.iter().all(serde_can_carry),
        Value::Map(members) => members.iter().all(|(key, value)| serde_can_carry(key) && serde_can_carry(value)),
        _ => true,
    }
}

/// Checks that generated code, ciborium and the matcher agree on `bytes`, and that a value which
/// was read is written back as the same item. Gives the verdict.
pub fn cbor_verdict<T: Generated>(rule: Rule<'_>, bytes: &[u8]) -> Result<bool, String> {
    let (native, matched) = (T::from_cbor(bytes), rule.check_cbor(bytes));
    ensure(native.is_ok() == matched.is_ok(), || format!("from_cbor gave {native:?}, the matcher {matched:?}"))?;
    let slow = cddl_runtime::rt::decode_without_shortcuts::<T>(bytes);
    let [quick, slow] = [&native, &slow].map(|read| format!("{:?}", read.as_ref().ok()));
    ensure(quick == slow, || format!("from_cbor gave {quick}, but without shortcuts {slow}"))?;
    let item = Value::from_cbor(bytes).ok();
    if let Ok(value) = &native {
        value.validate().map_err(|error| format!("{value:?} was read, but is invalid: {error}"))?;
        let written = Value::from_cbor(&value.to_cbor().unwrap()).ok();
        ensure(written == item, || format!("{value:?} was written as {written:?}"))?;
    }
    if item.as_ref().is_some_and(serde_can_carry) {
        let read = ciborium::from_reader::<T, _>(bytes);
        ensure(read.is_ok() == native.is_ok(), || format!("from_cbor gave {native:?}, ciborium {read:?}"))?;
        if let Ok(value) = read {
            let mut written = Vec::new();
            ciborium::into_writer(&value, &mut written)
                .map_err(|error| format!("ciborium cannot write {value:?}: {error}"))?;
            let written = Value::from_cbor(&written).ok();
            ensure(written == item, || format!("ciborium wrote {value:?} as {written:?}"))?;
        }
    }
    Ok(native.is_ok())
}

/// As [`cbor_verdict`], for a JSON text.
pub fn json_verdict<T: Generated>(rule: Rule<'_>, text: &str) -> Result<bool, String> {
    let (native, read, matched) = (T::from_json(text), serde_json::from_str::<T>(text), rule.check_json(text));
    let converted = cddl_runtime::rt::decode_converted_json(text, Limits::new(), &mut |decoder| decoder.read::<T>());
    let [in_place, converted] = [&native, &converted].map(|read| format!("{read:?}"));
    ensure(in_place == converted, || format!("from_json gave {in_place}, but by way of CBOR {converted}"))?;
    // serde_json rounds the integers below `i64::MIN`.
    let is_below_i64 = |token: &str| token.parse::<i128>().is_ok_and(|n| n < i64::MIN.into());
    let is_exact_in_serde = !text.split(|c: char| c != '-' && !c.is_ascii_digit()).any(is_below_i64);
    let agree = native.is_ok() == matched.is_ok() && (native.is_ok() == read.is_ok() || !is_exact_in_serde);
    ensure(agree, || format!("from_json gave {native:?}, serde_json {read:?}, the matcher {matched:?}"))?;
    // A float holds a long integer rounded, and `float .and uint` may then refuse the rounded one.
    let is_rounded = |value: &&T| {
        text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 18) && format!("{value:?}").contains("e1")
    };
    if let Some(value) = native.as_ref().ok().filter(|value| !is_rounded(value)) {
        let written = value.to_json().map_err(|error| format!("{value:?} was read, but cannot be written: {error}"))?;
        let [before, after] = [text, &written].map(|text| as_json_numbers(Value::from_json(text).unwrap()));
        ensure(before == after && serde_json::to_string(value).unwrap() == written, || {
            format!("{value:?} was written as {written}")
        })?;
    }
    Ok(native.is_ok())
}

/// JSON has one kind of number.
fn as_json_numbers(item: Value) -> Value {
    match item {
        Value::Int(n) => Value::Float(n as f64),
        Value::Float(x) => Value::Float(x + 0.0),
        Value::Array(items) => Value::Array(items.into_iter().map(as_json_numbers).collect()),
        Value::Map(members) => {
            Value::Map(members.into_iter().map(|(key, value)| (key, as_json_numbers(value))).collect())
        }
        other => other,
    }
}

/// An error unless the condition holds.
pub fn ensure(condition: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if condition { Ok(()) } else { Err(fault()) }
}
