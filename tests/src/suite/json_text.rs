//! JSON texts are read in place, by a tokenizer of our own. serde_json is its judge.

use cddl_runtime::rt::{Decoder, decode_json};
use cddl_runtime::{Decode, Encode, ErrorKind, Limits, Value};
use proptest::prelude::*;

use crate::agreement::Generated;

cddl_macro::cddl!(
    r#"
    event = {(kind: "a", body: pair // kind: "b", body: [* number / null]), ? "note" => bool, * tstr => [* any]}
    pair = [? tstr, tstr, * (0, int // 1, {+ tstr => float}), {* tstr => any} .and {1*2 any => any}]
    "#,
    edition = 2
);

const EVENTS: [&str; 2] = [
    r#"{"body":["x","y",0,-12,1,{"f":2.5e1},{"k":true}],"kind":"a","note":[]}"#,
    r#" { "kind" : "\u0062" , "body" : [ 1 , null , 0.5 ] , "n\n" : [ { } , "]" ] } "#,
];

/// As `from_json`, with how often the value was read.
fn read_counting<T: Generated>(text: &str) -> (Option<T>, usize) {
    let mut runs = 0;
    let value = decode_json(text, Limits::new(), |decoder: &mut Decoder<'_>| {
        runs += 1;
        decoder.read::<T>()
    });
    (value.ok(), runs)
}

fn assert_agrees_with_serde<T: Generated + PartialEq>(text: &str) {
    let (ours, runs) = read_counting::<T>(text);
    assert_eq!(ours, serde_json::from_str::<T>(text).ok(), "{text}");
    assert!(ours.is_none() || runs == 1, "{text} was not read in place");
}

#[test]
fn each_slip_of_one_character_is_judged_as_serde_json_does() {
    for event in EVENTS {
        assert!(Event::from_json(event).is_ok());
        for at in 0..=event.len() {
            let (before, after) = event.split_at(at);
            let slips = [
                "", ",", ":", "\"", "[", "]", "{", "}", " ", "\\", "0", "-", ".", "e", "\t", "\u{1}", "é", ":1",
                ",\"z\"",
            ];
            for (slip, rest) in slips.iter().flat_map(|slip| [(slip, after), (slip, after.get(1..).unwrap_or(""))]) {
                assert_agrees_with_serde::<Event>(&format!("{before}{slip}{rest}"));
                assert_agrees_with_serde::<Value>(&format!("{before}{slip}{rest}"));
            }
        }
    }
}

#[test]
fn keys_and_strings_of_every_length_are_read_up_to_the_end_of_the_text() {
    for (length, last) in (0..42).flat_map(|length| ["a", " ", "é", "\\n", "\n"].map(|last| (length, last))) {
        let string = format!("\"{}{last}\"", "k".repeat(length));
        for space in ["", " ", "  ", "\n          "] {
            assert_agrees_with_serde::<Value>(&format!("{space}{string}{space}"));
            assert_agrees_with_serde::<Value>(&format!("{{{string}:{space}0}}"));
            assert_agrees_with_serde::<Event>(&format!(
                r#"{{"kind":{space}"a",{space}{string}:{space}[{string}],"body":[{string},{{"k":1}}]{space}}}"#
            ));
        }
    }
}

#[test]
fn integers_are_exact_over_the_whole_range_of_int() {
    for n in [-1 - i128::from(u64::MAX), -i128::from(u64::MAX), i128::from(i64::MIN) - 1, u64::MAX.into()] {
        assert_eq!(i128::from_json(&n.to_string()), Ok(n));
        assert_eq!(n.to_json().unwrap(), n.to_string());
    }
    for beyond in ["18446744073709551616", "-18446744073709551617"] {
        assert!(i128::from_json(beyond).is_err());
        assert_eq!(Value::from_json(beyond), Ok(Value::Float(beyond.parse().unwrap())));
    }
}

#[test]
fn an_integer_that_no_float_holds_is_exact_with_a_point_or_an_exponent() {
    let spellings = [
        ("9007199254740993.0", (1 << 53) + 1),
        ("-90071992547409930E-1", -(1 << 53) - 1),
        ("0.09007199254740993e+17", (1 << 53) + 1),
        ("1.8446744073709551615e19", u64::MAX.into()),
        ("1234567890123456789e1", 12_345_678_901_234_567_890),
    ];
    for (text, n) in spellings {
        assert_eq!(i128::from_json(text), Ok(n), "{text}");
        assert_eq!(Value::from_json(text), Ok(Value::Int(n)), "{text}");
        assert_eq!(f64::from_json(text), Ok(n as f64), "{text}");
    }
    for text in [
        "9007199254740992.0",
        "9007199254740993.5",
        "1e19",
        "1.2345678901234567e19",
        "9.2233720368547758e18",
        "18446744073709551617.0",
    ] {
        assert_eq!(Value::from_json(text), Ok(Value::Float(text.parse().unwrap())), "{text}");
    }
}

#[test]
fn an_empty_text_is_truncated() {
    assert_eq!(["", " "].map(|text| Value::from_json(text).unwrap_err().kind()), [ErrorKind::Truncated; 2]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn numbers_are_rounded_as_serde_json_does(text in r"(-?[0-9]{1,18}|[0-9]{19,22})(\.[0-9]{0,17})?([eE][-+]?[0-9]{0,3})?") {
        assert_agrees_with_serde::<f64>(&text);
        // Beyond this, serde_json also rounds integers that we keep.
        if text.parse().is_ok_and(|x: f64| x.abs() < 2f64.powi(53)) {
            assert_agrees_with_serde::<Value>(&text);
        }
    }

    #[test]
    fn a_large_float_comes_back_as_itself(x in -2e19..2e19f64) {
        assert_eq!(Value::from_json(&Value::Float(x).to_json().unwrap()), Ok(Value::Float(x)));
    }

    #[test]
    fn escapes_are_read_as_serde_json_does(text in r#""([ -~é😀]{0,9}|\\[nbftru"/x]|\\u[dD0][8cC0+][0-9a-f]{2}){0,4}""#) {
        assert_agrees_with_serde::<String>(&text);
    }
}
