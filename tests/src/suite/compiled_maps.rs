//! Compiled maps against the planner and the matcher, on every map that a few keys and values can make.

use cddl_core::Schema;
use cddl_core::generate::{Input, Options, generate};
use cddl_runtime::{Decode, Encode, ErrorKind, Value};

use crate::agreement::{Generated, cbor_verdict, json_verdict};
use crate::judge::cbor;

/// Each map with each value, or none, at each key: in CBOR in two orders, and in JSON if its keys are texts.
fn assert_agreement<T: Generated, Plain: Generated>(schema: &str) {
    const KEYS: [&str; 4] = [r#""a""#, r#""b""#, r#""c""#, "1"];
    const VALUES: [&str; 3] = ["0", "1", r#""x""#];
    let schema = Schema::parse(schema).unwrap();
    let (rule, mut accepted) = (schema.rule("map").unwrap(), 0);
    for choice in 0..4usize.pow(KEYS.len() as u32) {
        let member = |(place, key)| Some(format!("{key}: {}", VALUES.get(choice >> (2 * place) & 3usize)?));
        let mut members: Vec<_> = KEYS.iter().enumerate().filter_map(member).collect();
        for _ in 0..2 {
            let text = format!("{{{}}}", members.join(", "));
            accepted +=
                usize::from(cbor_verdict::<T>(rule, &cbor(&text)).unwrap_or_else(|fault| panic!("{text}: {fault}")));
            if !text.contains("1:") {
                json_verdict::<Plain>(rule, &text).unwrap_or_else(|fault| panic!("{text}: {fault}"));
            }
            members.reverse();
        }
        for (member, value) in members.iter().flat_map(|member| VALUES.map(|value| (member, value))) {
            let twice = format!("{{{}, {}: {value}}}", members.join(", "), member.split(':').next().unwrap());
            assert!(T::from_cbor(&cbor(&twice)).is_err(), "{twice}");
        }
    }
    assert!(accepted > 0);
}

fn needs_planner(schema: &str) -> bool {
    let input = Input::Text { text: schema.into(), name: "schema".into(), line: 1, folder: None };
    let code = generate(&[input], &Options::default()).code.unwrap().to_string();
    code.contains("planned") || code.contains("ReadMembers")
}

/// With `extended_json`, generated code also has the planner's way, which `cbor_verdict` compares.
macro_rules! maps {
    ($($name:ident: $needs_planner:literal, $schema:literal;)*) => {$(
        #[test]
        fn $name() {
            mod both_ways {
                cddl_macro::cddl!($schema, extended_json = true, allow = ["all"]);
            }
            mod plain {
                cddl_macro::cddl!($schema, edition = 2, allow = ["all"]);
            }
            assert_eq!(needs_planner($schema), $needs_planner);
            assert_agreement::<both_ways::Map, plain::Map>($schema);
        }
    )*};
}

maps! {
    keys_with_no_cut_fall_through_wildcards: false,
        r#"map = {? "a" => uint, ? b: 0, * tstr => 1, * uint ^ => uint, * any => any}"#;
    alternatives_share_keys: false, "map = {a: uint, ? b: tstr // a: uint, b: uint // c: 0, ? a: uint //}";
    a_wildcard_takes_the_keys_of_other_alternatives: false,
        r#"map = {(a: 0, ? "c" => tstr // a: uint, b: uint // b: any), * tstr => 0..1}"#;
    a_cut_in_an_optional_group_keeps_its_key: false, r#"map = {? (a: uint // "b" => uint), ? (c: 0, 1: 1), * any => any}"#;
    each_alternative_has_its_own_wildcards: false,
        r#"map = {? "c" => 0, (a: 0, * tstr => uint // b: uint, + any => tstr // ? a: uint)}"#;
    choices_nest_and_stand_side_by_side: false,
        "map = {(inner, ? c: tstr // c: 1), ? (1: 0 // 1: tstr)}  inner = (a: 0, b: uint // a: 1 // b: tstr)";
    a_key_is_one_of_several: false, r#"map = {("a" / 1) => uint, ? (("b" / "c") ^ => 0..1 // b: tstr), * any => 1}"#;
    one_plug_has_to_be_there: false,
        r#"map = {+ $$plug, * tstr => tstr}  $$plug //= (a: uint)  $$plug //= ("b" => 0, c: uint)"#;
    the_last_wildcard_is_counted: false, r#"map = {? "a" => 0, + tstr => 1, 1*2 any => any}"#;
    a_key_is_there_twice: true, r#"map = {? "a" => 0, ? "a" => uint, * any => tstr}"#;
    a_count_depends_on_a_choice: true, r#"map = {(a: uint // b: uint), 2*2 any => 0}"#;
    a_group_repeats: true, "map = {* (tstr => uint, uint => tstr)}";
}

#[test]
fn a_refusal_names_the_closest_alternative() {
    cddl_macro::cddl!(
        r#"call = {id: uint, (op: "get", key: tstr // op: "put", key: tstr, value: uint), ? (x: int, y: int)}"#
    );
    let refusal = |text: &str| Call::from_json(text).unwrap_err().to_string().split(" (at").next().unwrap().to_owned();
    assert_eq!(refusal(r#"{"id": 1, "op": "cut"}"#), r#"op: expected "get" or "put", found "cut""#);
    assert_eq!(refusal(r#"{"id": 1, "op": "put", "key": ""}"#), r#"missing key "value""#);
    assert_eq!(refusal(r#"{"value": -1, "id": 1, "op": "put", "key": ""}"#), "value: -1 is not a uint");
    assert_eq!(
        refusal(r#"{"id": 1, "op": "get", "key": "", "value": 1}"#),
        r#"unexpected key "value" beside the other members"#
    );
    assert_eq!(refusal(r#"{"id": 1, "op": "get", "key": "", "x": 1}"#), r#"missing key "y""#);
}

#[test]
fn a_wide_record_is_read_in_any_order_and_lacks_nothing() {
    cddl_macro::cddl!(
        "wide = {0: 0, six<10>, six<20>, six<30>, six<40>, six<50>, six<60>, six<70>, ? 1 => uint, ? (2: uint // 3: uint), * uint => tstr}
         six<n> = (n => tstr, (n .plus 1) => uint, ? (n .plus 2) => tstr, (n .plus 3) => tstr, (n .plus 4) => tstr, (n .plus 5) => tstr)"
    );
    let own = (1..8).flat_map(|ten| (0..6).map(move |n| ten * 10 + n));
    let mut members: Vec<_> =
        own.map(|key| if key % 10 == 1 { format!("{key}: 7") } else { format!(r#"{key}: "{key}""#) }).collect();
    members.extend(["0: 0", r#"1: "extra""#, "3: 3"].map(String::from));
    members.reverse();
    let map = |members: &[String]| cbor(&format!("{{{}}}", members.join(", ")));
    let wide = Wide::from_cbor(&map(&members)).unwrap();
    assert_eq!(wide.decode_as::<Value>().unwrap(), Value::from_cbor(&map(&members)).unwrap());
    assert!(Wide::from_cbor(&map(&[&members[..], &members[5..6]].concat())).is_err());
    members.pop();
    assert!(Wide::from_cbor(&map(&members)).unwrap_err().to_string().starts_with("missing key 10"));
}

#[test]
fn a_key_that_a_field_has_left_to_the_wildcard_may_not_come_again() {
    cddl_macro::cddl!(
        "loose = {many<0>, many<16>, many<32>, many<48>, many<64>, * uint => tstr}
         many<n> = (four<n>, four<(n .plus 4)>, four<(n .plus 8)>, four<(n .plus 12)>)
         four<n> = (? n => uint, ? (n .plus 1) => uint, ? (n .plus 2) => uint, ? (n .plus 3) => uint)"
    );
    // Fields that are 64 apart are told apart too.
    for (first, second) in [(1, 1), (1, 2), (1, 65), (65, 1), (65, 65)] {
        let map = format!(r#"{{{first}: "extra", {second}: 0}}"#);
        let error = Loose::from_cbor(&cbor(&map)).err().map(|error| error.kind());
        assert_eq!(error, (first == second).then_some(ErrorKind::DuplicateKey), "{map}");
    }
}

#[test]
fn a_wide_array_keeps_its_order() {
    cddl_macro::cddl!(
        "wide = [0, many, many, many, many, many, ? true, * uint]  many = (four, four, null)  four = (tstr, uint, tstr, uint)",
        edition = 2
    );
    let many = (0..5).map(|n| format!(r#""a", {n}, "b", 1, "c", 2, "d{n}", 3, null"#)).collect::<Vec<_>>().join(", ");
    let bytes = cbor(&format!("[0, {many}, true, 8, 9]"));
    assert_eq!(Wide::from_cbor(&bytes).unwrap().to_cbor().unwrap(), bytes);
    assert!(Wide::from_cbor(&cbor(&format!("[1, {many}]"))).is_err());
}
