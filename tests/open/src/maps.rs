//! An open map keeps the members that the schema does not know.

use cddl_runtime::{Decode, Validate, Value};

use crate::judge::{accepted, cbor, refused, schema};

schema!(
    r#"
    job = {id: uint, ? 1 => tstr, ? (a: 0 // b: 0), ? inner: {}}
    table = {* tstr => uint}
    labelled = {id: uint, * tstr => uint}
    either = {? left: uint} / {? right: uint}
    target = {context: tstr} / {realm: tstr}
    filled = {? a: 1, ? b: 2} .and {+ any => any}
    unwrapped = {~job, more: uint}
    "#,
    open = ["*"]
);

#[test]
fn unknown_members_go_to_extra_and_come_back() {
    let job: Job = accepted(rule("job"), r#"{"id": 1, "vendor:x": [true], 9: h'00', "inner": {"new": 1}}"#);
    assert_eq!(job.extra.keys().collect::<Vec<_>>(), [&Value::from(9), &Value::from("vendor:x")]);
    assert_eq!(job.inner.unwrap().extra.len(), 1);
    assert_eq!(accepted::<Unwrapped>(rule("unwrapped"), r#"{"id": 1, "more": 2, "x": 3}"#).extra.len(), 1);
    accepted::<Filled>(rule("filled"), r#"{"c": 3}"#);
}

#[test]
fn what_the_schema_knows_is_still_checked() {
    refused::<Job>(rule("job"), r#"{"id": "x"}"#, "id", "expected");
    refused::<Job>(rule("job"), r#"{"id": 1, 1: 5}"#, "[1]", "expected");
    refused::<Job>(rule("job"), r#"{"x": 1}"#, "", r#"missing key "id""#);
    refused::<Job>(rule("job"), r#"{"id": 1, "a": 0, "b": 0}"#, "", "unexpected key");
    refused::<Job>(rule("job"), r#"{"id": 1, "x": 0, "x": 0}"#, "", "duplicate key");
    refused::<Table>(rule("table"), r#"{"x": "y"}"#, "x", "expected");
    refused::<Labelled>(rule("labelled"), r#"{"id": 1, "x": "y"}"#, "x", "expected");
}

#[test]
fn extra_cannot_be_given_a_known_key() {
    let mut job = Job::new(1u64);
    job.extra.insert(1.into(), "text".into());
    assert!(job.validate().unwrap_err().to_string().contains("is known to the schema"));
}

#[test]
fn an_alternative_does_not_take_the_members_of_another_as_unknown() {
    let either: Either = accepted(rule("either"), r#"{"right": 1, "x": 2}"#);
    assert!(format!("{either:?}").contains("right: Some(1)"), "{either:?}");
    refused::<Either>(rule("either"), r#"{"right": "x"}"#, "right", "expected");
    refused::<Target>(rule("target"), r#"{"realm": 5}"#, "realm", "expected");
    let both = cbor(r#"{"context": "c", "realm": 5}"#);
    assert!(Target::from_cbor(&both).is_err() && rule("target").check_cbor(&both).is_err());
    accepted::<Target>(rule("target"), r#"{"realm": "r", "x": 5}"#);
}
