//! Puts instances through every way of reading and writing them.

use cddl_core::{Loader, Rule, Schema};
use cddl_runtime::{Decode, Encode, Validate, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// What every generated type is.
pub trait Generated: for<'de> Decode<'de> + Encode + Serialize + DeserializeOwned + std::fmt::Debug {}

impl<T: for<'de> Decode<'de> + Encode + Serialize + DeserializeOwned + std::fmt::Debug> Generated for T {}

/// Bytes from hexadecimal digits and spaces.
pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

/// Bytes from diagnostic notation, or from `hex:` and digits.
pub fn cbor(text: &str) -> Vec<u8> {
    text.strip_prefix("hex:").map_or_else(|| cbor_edn::StandaloneItem::parse(text).unwrap().to_cbor().unwrap(), hex)
}

/// Whether ciborium's serde layer passes the item on unchanged.
pub fn serde_can_carry(item: &Value) -> bool {
    match item {
        Value::Undefined | Value::Simple(_) | Value::Tag(2 | 3, _) => false,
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
    let agree = native.is_ok() == matched.is_ok() && native.is_ok() == read.is_ok();
    ensure(agree, || format!("from_json gave {native:?}, serde_json {read:?}, the matcher {matched:?}"))?;
    if let Ok(value) = &native {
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

/// A schema with instances of its rule `start`.
#[allow(missing_docs)]
pub struct Case<'a> {
    pub schema: &'a str,
    pub strict: bool,
    pub valid: &'a [&'a str],
    pub invalid: &'a [&'a str],
    pub valid_json: &'a [&'a str],
    pub invalid_json: &'a [&'a str],
}

impl Case<'_> {
    /// Asserts each verdict, and that samples of the rule are valid too.
    pub fn check<T: Generated>(&self) {
        let schema = Loader::new().text("case", self.schema).strict(self.strict).load().unwrap();
        let rule = schema.rule("start").unwrap();
        for (texts, verdict) in [(self.valid, true), (self.invalid, false)] {
            texts.iter().for_each(|text| assert_eq!(cbor_verdict::<T>(rule, &cbor(text)), Ok(verdict), "{text}"));
        }
        for (texts, verdict) in [(self.valid_json, true), (self.invalid_json, false)] {
            texts.iter().for_each(|text| assert_eq!(json_verdict::<T>(rule, text), Ok(verdict), "{text}"));
        }
        let mut sampler = rule.sampler(1);
        for _ in 0..if self.valid.is_empty() { 0 } else { 10 } {
            let sample = sampler.sample().unwrap();
            assert_eq!(cbor_verdict::<T>(rule, &sample.to_cbor().unwrap()), Ok(true), "{sample}");
        }
    }
}

/// Asserts that a schema gets an error, and that the error says where.
pub fn assert_refused(schema: &str) {
    let report = Schema::parse(schema).unwrap_err().to_string();
    assert!(report.contains("--> schema:") || report.contains("no rules"), "{report}");
}

/// Reads `[example, true]`, and asserts that the example is written as `bytes`.
pub fn manual_row<T: Generated>(example: &str, bytes: &str) -> T {
    let row = T::from_cbor(&cbor(&format!("[{example}, true]"))).unwrap();
    assert_eq!(row.to_cbor().unwrap(), hex(&format!("82 {bytes} f5")));
    row
}
