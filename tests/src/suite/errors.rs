//! What errors say. Generated code and the matcher say the same.

use cddl_core::Schema;
use cddl_runtime::{Decode, Error, ErrorKind};

use crate::judge::cbor;

macro_rules! schema {
    ($text:tt) => {
        cddl_macro::cddl!($text);
        const SCHEMA: &str = $text;
    };
}

schema!(
    r#"
    report = {readings: [+ reading], ? sealed: bstr .cbor reading, ? 7: command, ? "odd key": shape}
    reading = {sensor: tstr .size (1..4), ? celsius: -80..60}
    command = [0, port: uint // 1, host: tstr]
    shape = {kind: "dot", at: [int, int] // kind: "line", length: 1..9}
    "#
);

fn error_for(text: &str) -> Error {
    let bytes = cbor(text);
    let error = Report::from_cbor(&bytes).unwrap_err();
    let matched = Schema::parse(SCHEMA).unwrap().root().unwrap().check_cbor(&bytes).unwrap_err();
    assert_eq!(
        (matched.kind(), matched.path(), matched.offset()),
        (error.kind(), error.path(), error.offset()),
        "{text}"
    );
    error
}

#[test]
fn an_error_has_kind_path_offset_and_rule() {
    let error = error_for(r#"{"readings": [{"sensor": "a"}, {"sensor": "b", "celsius": 61}]}"#);
    assert_eq!(error.to_string(), "readings[1].celsius: 61 is outside -80..60 (at byte 39)");
    assert_eq!((error.kind(), error.path()), (ErrorKind::Constraint, "readings[1].celsius"));
    assert_eq!((error.offset(), error.rule()), (Some(39), Some("reading")));
    assert_eq!(size_of::<Error>(), size_of::<usize>());
}

#[test]
fn mismatches_say_what_was_wanted() {
    use ErrorKind::*;
    let with = |member: &str| format!(r#"{{"readings": [{{"sensor": "a"}}], {member}}}"#);
    for (text, kind, message) in [
        ("[]".into(), Mismatch, "expected a map, found [] (at byte 0)"),
        ("{}".into(), Missing, r#"missing key "readings" (at byte 0)"#),
        (r#"{"readings": []}"#.into(), Constraint, "readings: has 0 entries, expected at least 1 (at byte 10)"),
        (
            r#"{"readings": [{"sensor": 1}]}"#.into(),
            Mismatch,
            "readings[0].sensor: expected a text string, found 1 (at byte 19)",
        ),
        (with("8: 0"), Unexpected, "unexpected key 8 (at byte 21)"),
        (with("7: [2]"), Mismatch, "[7][0]: expected 0..1, found 2 (at byte 23)"),
        (with("7: [1]"), Missing, "[7]: the array ends before `host` (at byte 22)"),
        (with("7: [1, 5]"), Mismatch, "[7].host: expected a text string, found 5 (at byte 24)"),
        (with("7: [0, 5, 5]"), Unexpected, "[7][2]: unexpected element 5 (at byte 25)"),
        (
            with(r#""sealed": <<{"sensor": ""}>>"#),
            Constraint,
            r#"sealed.sensor: "" has 0 bytes, expected 1..4 (at byte 37)"#,
        ),
        (with(r#""sealed": h'a1'"#), Truncated, "sealed: the input ends too early (at byte 30)"),
        (
            with(r#""odd key": {"length": 0, "kind": "line"}"#),
            Constraint,
            r#"["odd key"].length: 0 is outside 1..9 (at byte 37)"#,
        ),
        (with(r#""odd key": {"kind": "line"}"#), Missing, r#"["odd key"]: missing key "length" (at byte 29)"#),
        (
            with(r#""odd key": {"kind": "arc"}"#),
            Mismatch,
            r#"["odd key"].kind: expected "dot" or "line", found "arc" (at byte 35)"#,
        ),
    ] {
        let error = error_for(&text);
        assert_eq!((error.kind(), error.to_string().as_str()), (kind, message));
    }
}

#[test]
fn invalid_cbor_is_told_apart() {
    use ErrorKind::*;
    for (text, kind, message) in [
        ("hex:", Truncated, "the input ends too early (at byte 0)"),
        ("hex:a1 61", Truncated, "the input ends too early (at byte 1)"),
        ("hex:a0 00", TrailingBytes, "1 byte follows the item (at byte 1)"),
        ("hex:a1 61ff 00", Malformed, "a text string is not UTF-8 (at byte 1)"),
        ("hex:a1 07 1c", Malformed, "[7]: the initial byte is not one that CBOR defines (at byte 2)"),
        ("hex:a2 07 00 1807 00", DuplicateKey, "duplicate key 7 (at byte 3)"),
    ] {
        let error = error_for(text);
        assert_eq!((error.kind(), error.to_string().as_str()), (kind, message));
    }
}

#[test]
fn an_item_is_shown_as_it_came() {
    let bytes = [0xbf, 0x02, 0xc1, 0x80, 0x01, 0x9f, 0x41, 0x0a, 0xf7, 0xf9, 0xfc, 0x00, 0xff, 0xff];
    let shown = "expected a bool, found {2: 1([]), 1: [h'0a', undefined, -Infinity]} (at byte 0)";
    assert_eq!(bool::from_cbor(&bytes).unwrap_err().to_string(), shown);
    for n in [i128::MIN, -10i128.pow(19), 10i128.pow(19) - 1, 10i128.pow(20) + 7, i128::MAX] {
        assert_eq!(cddl_runtime::Value::Int(n).to_string(), n.to_string());
    }
}

#[test]
fn long_values_are_cut_short() {
    let message = error_for(&format!(r#"{{"readings": [{{"sensor": "{}"}}]}}"#, "x".repeat(5000))).to_string();
    assert!(message.len() < 150 && message.contains("x… has 5000 bytes"), "{message}");
}

#[test]
fn a_choice_reports_the_alternative_that_got_furthest() {
    cddl_macro::cddl!("either = [uint, tstr] / [uint, uint, 0..1] / [tstr]");
    let error = Either::from_cbor(&cbor("[1, 2, 3]")).unwrap_err();
    assert_eq!(error.to_string(), "[2]: 3 is outside 0..1 (at byte 3)");
}
