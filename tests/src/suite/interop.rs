//! serde, with ciborium as an independent judge of the codec.

use cddl_runtime::{Decode, Encode, ErrorKind, KeyOrder, Limits, Value};
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

use crate::judge::cbor;

cddl_macro::cddl!(
    r#"
    note = {title: tstr .size (1..5), ? weight: float32, ? raw: bstr, ? when: time, ? 1: uint, ? gap: undefined}
    wide = [int]
    "#
);

fn foreign_value() -> impl Strategy<Value = ciborium::Value> {
    let leaf = prop_oneof![
        any::<u64>().prop_map(ciborium::Value::from),
        any::<u64>().prop_map(|n| ciborium::Value::from(-1 - i128::from(n))),
        any::<i16>().prop_map(ciborium::Value::from),
        any::<f64>().prop_map(ciborium::Value::from),
        any::<f32>().prop_map(ciborium::Value::from),
        any::<i16>().prop_map(|n| ciborium::Value::from(f64::from(n) / 64.0)),
        any::<bool>().prop_map(ciborium::Value::from),
        any::<String>().prop_map(ciborium::Value::from),
        any::<Vec<u8>>().prop_map(ciborium::Value::from),
        Just(ciborium::Value::Null),
    ];
    leaf.prop_recursive(4, 40, 30, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..30).prop_map(ciborium::Value::Array),
            prop::collection::btree_map(any::<u32>(), inner.clone(), 0..5).prop_map(|members| ciborium::Value::Map(
                members.into_iter().map(|(key, value)| (key.into(), value)).collect()
            )),
            (4..u64::MAX, inner).prop_map(|(tag, content)| ciborium::Value::Tag(tag, Box::new(content))),
        ]
    })
}

fn foreign_bytes(value: &ciborium::Value) -> Vec<u8> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    bytes
}

fn has_tag(value: &ciborium::Value) -> bool {
    match value {
        ciborium::Value::Array(items) => items.iter().any(has_tag),
        ciborium::Value::Map(members) => members.iter().any(|(key, value)| has_tag(key) || has_tag(value)),
        other => other.is_tag(),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn ciborium_writes_the_same_bytes(foreign in foreign_value()) {
        let bytes = foreign_bytes(&foreign);
        let value = Value::from_cbor(&bytes).unwrap();
        prop_assert_eq!(&value.to_cbor().unwrap(), &bytes);
        prop_assert_eq!(&Value::try_from(foreign.clone()).unwrap(), &value);
        prop_assert_eq!(&ciborium::from_reader::<Value, _>(bytes.as_slice()).unwrap(), &value);
        prop_assert_eq!(ciborium::Value::try_from(value).unwrap(), foreign);
    }

    /// ciborium writes shortest heads and floats, and members in the order that it is given.
    #[test]
    fn sorting_ciboriums_keys_gives_the_deterministic_bytes(
        mut members in prop::collection::vec((foreign_value(), foreign_value()), 0..8)
    ) {
        members.sort_by_cached_key(|(key, _)| foreign_bytes(key));
        members.dedup_by_key(|(key, _)| foreign_bytes(key));
        let value = Value::from_cbor(&foreign_bytes(&members.iter().rev().cloned().collect::<Vec<_>>().into())).unwrap();
        prop_assert_eq!(value.to_cbor_deterministic().unwrap(), foreign_bytes(&members.clone().into()));
        members.sort_by_cached_key(|(key, _)| foreign_bytes(key).len());
        prop_assert_eq!(value.to_cbor_ordered(KeyOrder::LengthFirst).unwrap(), foreign_bytes(&members.clone().into()));
        members.sort_by_cached_key(|(key, _)| foreign_bytes(key)[0] >> 5);
        let sorted = members.into();
        prop_assert_eq!(value.to_cbor_ordered(KeyOrder::Ctap2).ok(), (!has_tag(&sorted)).then(|| foreign_bytes(&sorted)));
    }

    #[test]
    fn arbitrary_bytes_are_refused_or_well_formed(bytes in any::<Vec<u8>>()) {
        if let Ok(value) = Value::from_cbor(&bytes) {
            prop_assert_eq!(Value::from_cbor(&value.to_cbor().unwrap()).unwrap(), value);
        }
    }
}

#[test]
fn types_work_inside_derives() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Outer {
        notes: Vec<Note>,
    }
    let outer = Outer { notes: vec![Note { weight: Some(0.1), ..Note::new("hi".into()) }] };
    let text = serde_json::to_string(&outer).unwrap();
    assert_eq!(text, r#"{"notes":[{"title":"hi","weight":0.10000000149011612}]}"#);
    assert_eq!(serde_json::from_str::<Outer>(&text).unwrap(), outer);
    let error = serde_json::from_str::<Outer>(r#"{"notes":[{"title":""}]}"#).unwrap_err();
    assert!(error.to_string().starts_with(r#"title: "" has 0 bytes"#), "{error}");
}

#[test]
fn what_json_lacks_is_an_error_with_its_path() {
    for (member, message) in [
        (r#""raw": h''"#, "raw: JSON has no byte strings"),
        (r#""when": 1(0)"#, "when: JSON has no tags"),
        ("1: 1", "[1]: JSON has no keys other than text"),
        (r#""weight": NaN"#, "weight: JSON has no NaN or infinities"),
        (r#""gap": undefined"#, "gap: JSON has no way to write undefined"),
    ] {
        let note = Note::from_cbor(&cbor(&format!(r#"{{"title": "a", {member}}}"#))).unwrap();
        assert_eq!(note.to_json().unwrap_err().kind(), ErrorKind::Unrepresentable);
        let mut output = Vec::new();
        assert_eq!(serde_json::to_writer(&mut output, &note).unwrap_err().to_string(), message);
        assert_eq!(output, b"", "nothing is half written");
    }
}

#[test]
fn json_integers_are_never_rounded() {
    assert_eq!(Wide::from_json("[-9223372036854775808]").unwrap().field_0, i64::MIN.into());
    assert_eq!(Wide::from_json("[1e18]").unwrap().field_0, 10i128.pow(18));
    for rounded in ["[-9223372036854775809]", "[18446744073709551616]"] {
        assert!(serde_json::from_str::<Wide>(rounded).is_err());
    }
}

#[test]
fn malformed_json_says_where() {
    let error = Wide::from_json("[1,\n ]").unwrap_err();
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Malformed, "trailing comma (at byte 5)"));
    let error = Vec::<Note>::from_json(r#"[{"title": "\\\",["}, {"title": "a", "weight": [] }]"#).unwrap_err();
    assert_eq!(error.to_string(), "[1].weight: expected a float, found [] (at byte 47)");
    assert_eq!(Value::from_json(&"[".repeat(10_000)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn json_is_read_within_the_callers_limits() {
    let kind = |text: &str, limits| Value::from_json_with(text, limits).map(drop).map_err(|error| error.kind());
    let deep = "[".repeat(300) + &"]".repeat(300);
    assert_eq!(kind(&deep, Limits::new().depth(300)), Ok(()));
    assert_eq!(kind(&deep, Limits::new().depth(299)), Err(ErrorKind::Limit));
    // As CBOR, this is longer than it is as text.
    assert_eq!(kind("[0.1]", Limits::new().size(5)), Ok(()));
    assert_eq!(kind("[0.1]", Limits::new().size(4)), Err(ErrorKind::Limit));
}

#[test]
fn conversions_with_ciborium_lose_nothing() {
    assert_eq!(ciborium::Value::try_from(Value::Undefined).unwrap_err().kind(), ErrorKind::Unrepresentable);
    let twice = ciborium::Value::Map(vec![(1.into(), 1.into()), (1.into(), 2.into())]);
    assert_eq!(Value::try_from(twice).unwrap_err().kind(), ErrorKind::DuplicateKey);
}
