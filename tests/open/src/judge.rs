//! Puts an item to generated code and to the matcher, which have to agree.

use cddl_core::Rule;
use cddl_runtime::{Decode, Encode, Value};

/// Generates the types of a schema in edition 2, and `rule`, which finds a rule for the matcher.
macro_rules! schema {
    ($text:tt, $option:ident = [$($selector:tt),*]) => {
        cddl_macro::cddl!($text, edition = 2, allow = ["all"], $option = [$($selector),*]);

        fn rule(name: &str) -> cddl_core::Rule<'static> {
            static SCHEMA: std::sync::OnceLock<cddl_core::Schema> = std::sync::OnceLock::new();
            let load = || cddl_core::Loader::new().text("schema", $text).edition(2).$option([$($selector),*]).load().unwrap();
            SCHEMA.get_or_init(load).rule(name).unwrap()
        }
    };
}
pub(crate) use schema;

pub fn cbor(notation: &str) -> Vec<u8> {
    cddl_core::notation::to_cbor(notation).unwrap()
}

/// Reads a valid item, and checks that it is written back as it came, in JSON too if that can hold it.
#[track_caller]
pub fn accepted<T: for<'de> Decode<'de> + Encode + PartialEq + std::fmt::Debug>(rule: Rule<'_>, item: &str) -> T {
    let (bytes, value) = (cbor(item), Value::from_cbor(&cbor(item)).unwrap());
    rule.check_cbor(&bytes).unwrap();
    let read = T::from_cbor(&bytes).unwrap();
    assert_eq!(Value::from_cbor(&read.to_cbor().unwrap()).unwrap(), value);
    if let Ok(text) = value.to_json() {
        assert_eq!(T::from_json(&text).unwrap(), read);
        assert_eq!(Value::from_json(&read.to_json().unwrap()).unwrap(), value);
    }
    read
}

/// Checks that an item is refused, with an error at `path` that says `words`.
#[track_caller]
pub fn refused<T: for<'de> Decode<'de> + std::fmt::Debug>(rule: Rule<'_>, item: &str, path: &str, words: &str) {
    for error in [T::from_cbor(&cbor(item)).unwrap_err(), rule.check_cbor(&cbor(item)).unwrap_err()] {
        assert!(error.path() == path && error.to_string().contains(words), "{error}");
    }
}
