//! What has to hold whichever features of serde_json another crate turns on. CI runs it with and without them.

#![cfg(feature = "json")]

use cddl_runtime::{Decode, Encode, ErrorKind, Value};

fn kind(text: &str) -> Result<(), ErrorKind> {
    Value::from_json(text).map(drop).map_err(|error| error.kind())
}

#[test]
fn numbers_are_numbers() {
    let text = "[0,-1,18446744073709551615,-9223372036854775808,0.1,5e-324]";
    let numbers = [0.into(), (-1).into(), u64::MAX.into(), i64::MIN.into(), 0.1.into(), 5e-324.into()];
    let expected = Value::Array(numbers.into());
    assert_eq!(Value::from_json(text).unwrap(), expected);
    assert_eq!(expected.to_json().unwrap(), text);
    let tree: serde_json::Value = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_value(&expected).unwrap(), tree);
    assert_eq!(serde_json::from_value::<Value>(tree).unwrap(), expected);
    assert_eq!(Vec::<u8>::from_json("[1.0, 2e1]").unwrap(), [1, 20]);
}

#[test]
fn a_number_out_of_range_is_no_limit() {
    assert_eq!(kind("1e999"), Err(ErrorKind::Malformed));
}

#[test]
fn a_map_cannot_pass_for_a_number() {
    assert!(Vec::<u8>::from_json(r#"[{"$serde_json::private::Number": "1"}]"#).is_err());
}

#[test]
fn a_number_is_no_level_of_nesting() {
    let nested = |core| format!("{}{core}{}", "[".repeat(256), "]".repeat(256));
    assert_eq!(kind(&nested("1.5")), Ok(()));
    for core in ["{}", r#"{"a": 1}"#, "[]"] {
        assert_eq!(kind(&nested(core)), Err(ErrorKind::Limit));
    }
}

#[test]
fn a_key_may_come_only_once() {
    assert_eq!(kind(r#"{"b": 1, "a": 2, "b": 1}"#), Err(ErrorKind::DuplicateKey));
}
