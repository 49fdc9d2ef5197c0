//! Keys that Rust tells apart, and that are one key in CBOR (RFC 8949 section 5.6.1).

use cddl_core::Schema;
use cddl_runtime::{Decode, Encode, ErrorKind, Validate, Value};

use crate::judge::cbor;

macro_rules! schema {
    ($text:tt) => {
        cddl_macro::cddl!($text, edition = 2);
        const SCHEMA: &str = $text;
    };
}

schema!(
    r#"
    open = {* any => any}
    extra = {? id: uint, * any => any}
    two-tables = {* float => 0, * any => any}
    planned = {? 0.0 => 0, ? [0.0] => 0, * any => any}
    zero = {0.0 => int}
    "#
);

fn verdict<T: for<'de> Decode<'de>>(rule: &str, item: &str) -> Result<(), ErrorKind> {
    let (bytes, schema) = (cbor(item), Schema::parse(SCHEMA).unwrap());
    let read = T::from_cbor(&bytes).map(drop).map_err(|error| error.kind());
    assert_eq!(schema.rule(rule).unwrap().check_cbor(&bytes).map(drop).map_err(|error| error.kind()), read, "{item}");
    read
}

fn assert_verdict_everywhere(item: &str, expected: Result<(), ErrorKind>) {
    assert_eq!(verdict::<Value>("open", item), expected, "{item}");
    assert_eq!(verdict::<Open>("open", item), expected, "{item}");
    assert_eq!(verdict::<Extra>("extra", item), expected, "{item}");
    assert_eq!(verdict::<TwoTables>("two-tables", item), expected, "{item}");
    assert_eq!(verdict::<Planned>("planned", item), expected, "{item}");
}

#[test]
fn the_sign_of_a_zero_or_of_a_nan_does_not_count() {
    for item in [
        "hex:a2 f90000 00 f98000 01",
        "hex:a2 fb8000000000000000 00 f90000 00",
        "hex:a2 f97e00 01 f9fe00 02",
        "hex:a2 f97e01 01 faffc02000 02",
        "hex:a2 81f90000 00 9ff98000ff 00",
        "hex:a2 c9f90000 00 c9f98000 00",
        "hex:a2 a2 f90000 01 0202 00 a2 0202 f98000 01 00",
        "hex:a1 00 a2 f90000 00 f98000 00",
    ] {
        assert_verdict_everywhere(item, Err(ErrorKind::DuplicateKey));
    }
}

#[test]
fn other_floats_are_keys_of_their_own() {
    for item in
        ["{1.0: 0, -1.0: 0}", "{0: 0, -0.0: 0}", "hex:a2 f97e00 00 f9fe01 00", "{1: -0.0, 2: 0.0}", "{[-0.0]: 0}"]
    {
        assert_verdict_everywhere(item, Ok(()));
    }
    assert_eq!(verdict::<Zero>("zero", "{0.0: 1}"), Ok(()));
    assert!(verdict::<Zero>("zero", "{-0.0: 1}").is_err());
}

#[test]
fn such_keys_are_not_written() {
    let zeros = [(Value::Float(0.0), Value::Null), (Value::Float(-0.0), Value::Null)];
    assert_eq!(Value::Map(zeros.clone().into()).to_cbor().unwrap_err().kind(), ErrorKind::DuplicateKey);
    assert_eq!(Extra { id: None, extra: zeros.into() }.validate().unwrap_err().kind(), ErrorKind::DuplicateKey);

    let mut planned = Planned::from_cbor(&cbor("{0.0: 0}")).unwrap();
    planned.extra.insert(Value::Float(-0.0), Value::Null);
    assert_eq!(planned.to_cbor().unwrap_err().kind(), ErrorKind::DuplicateKey);
}
