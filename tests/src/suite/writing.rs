//! Nothing that the schema forbids is written, whatever was done to the public fields.

use std::collections::BTreeMap;

use cddl_runtime::{Decode, Encode, Validate, Value};

use crate::judge::Generated;

cddl_macro::cddl!(
    r#"
    open = {id: 1..9, ? tags: [+ tstr .size (1..3)], ? "loose" => uint, * tstr => any}
    greedy = [* uint, 5 / tstr]
    overlap = {* (0..9 / uint) => bool}
    plugs = {+ (1: bool // 2: bool)}
    filled = {? a: uint} .and {+ any => any}
    measured = [* (0.0...2.0), count: int, ? total: int]
    "#
);

fn refusal(value: &impl Generated) -> String {
    let error = value.validate().unwrap_err();
    assert_eq!(value.to_cbor().unwrap_err(), error);
    assert!(ciborium::into_writer(value, Vec::new()).is_err());
    error.to_string()
}

#[test]
fn inline_constraints_are_checked() {
    assert_eq!(refusal(&Open::new(0)), "id: 0 is outside 1..9");
    assert_eq!(refusal(&Open { tags: Some(vec![]), ..Open::new(1) }), "tags: has 0 entries, expected at least 1");
    let tags = Some(vec!["a".into(), "long".into()]);
    assert_eq!(refusal(&Open { tags, ..Open::new(1) }), r#"tags[1]: "long" has 4 bytes, expected 1..3"#);
}

#[test]
fn extra_may_not_repeat_or_dodge_a_field() {
    let with = |key: &str, value: Value| Open { extra: BTreeMap::from([(key.into(), value)]), ..Open::new(1) };
    assert_eq!(refusal(&with("id", 1.into())), r#"duplicate key "id""#);
    assert_eq!(refusal(&with("tags", 1.into())), "tags: expected an array, found 1");
    assert_eq!(
        refusal(&with("x", Value::Int(1 << 64))),
        "x: 18446744073709551616 is outside the range of CBOR integers"
    );
    assert!(with("loose", "no cut".into()).validate().is_ok());
    assert_eq!(refusal(&Open { loose: Some(1), ..with("loose", "no cut".into()) }), r#"duplicate key "loose""#);
}

#[test]
fn valid_parts_have_to_make_a_valid_whole() {
    assert!(Greedy { field_0: vec![1], field_1: "a".into() }.validate().is_ok());
    assert_eq!(refusal(&Greedy { field_0: vec![1], field_1: GreedyField1::Value5 }), "the array has too few elements");
    assert_eq!(
        refusal(&Overlap([(OverlapKey::Uint(1), true), (OverlapKey::Uint2(1), true)].into())),
        "duplicate key 1"
    );
    assert_eq!(refusal(&Plugs::new()), "a required group has too few of its members");
    assert_eq!(refusal(&Filled::new()), "has 0 entries, expected at least 1");
}

#[test]
fn an_encoder_that_changes_its_mind_gives_an_error() {
    struct Unsteady(std::cell::Cell<u8>);

    impl Encode for Unsteady {
        fn to_cbor(&self) -> Result<Vec<u8>, cddl_runtime::Error> {
            self.0.replace(100 - self.0.get()).to_cbor()
        }
    }

    for first in [0, 100] {
        let error = vec![Unsteady(first.into())].to_cbor_slice(&mut [0; 8]).unwrap_err();
        assert!(error.to_string().contains("another length"));
    }
}

#[test]
fn numbers_that_only_json_confuses_are_refused_only_there() {
    let clear = Measured::from_cbor(&[0x81, 3]).unwrap();
    assert_eq!(clear.to_json().unwrap(), "[3]");

    let short = Measured::from_cbor(&[0x81, 1]).unwrap();
    assert_eq!(short.to_cbor().unwrap(), [0x81, 1]);
    assert!(Measured::from_json("[1]").is_err());
    assert!(short.to_json().is_err());
}
