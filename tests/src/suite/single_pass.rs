//! Checking while writing, and reading back only in doubt, give what measuring and then writing gives.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cddl_runtime::{Cbor, Decode, Encode, Error, ErrorKind, Limits, Value};
use proptest::prelude::*;

use crate::judge::Generated;

cddl_macro::cddl!(
    r#"
    tailed = [label: tstr, * uint]
    digits = [* -9..9]
    filled = {* uint => bool} .and {2*30 any => any}
    loose = {? &(count: 1) => uint, ? &(sealed: 2) => bstr .cbor [* any], &(id: 3) => uint, ? &(firm: 4) ^ => uint, * int => any}
    wordy = {? "count" => uint, ? "sealed" => tstr .json [* any], * tstr => any}
    needy = {? &(count: 1) => uint, + int => any}
    twins = {? "a" => uint, * twin-key => any}
    twin-key = tstr .size (1..2) / tstr .size (2..3)
    plugged = {+ (a: uint // b: uint), ? c: uint}
    blocks = [* [1, tstr], [2, uint]]
    alike = [* [1..2, tstr], [2, tstr]]
    gapped = [? first: uint, second: uint, ? third: tstr]
    escaped = {"a\"b": uint, "long key with a \\ in its middle": uint, "\n": uint}
    "#,
    allow = ["all"]
);

/// What `to_cbor` gives, after asserting that every other way to write CBOR gives the same.
fn written<T: Generated>(value: &T) -> Result<Vec<u8>, Error> {
    let (cbor, mut slice) = (value.to_cbor(), vec![0; value.encoded_len().unwrap_or(0)]);
    assert_eq!(value.to_cbor_slice(&mut slice).map(|_| slice), cbor);
    assert_eq!(value.to_cbor_with(Limits::new().size(1 << 30)), cbor);
    let mut out = vec![7];
    assert_eq!(value.to_cbor_into(&mut out).err(), cbor.clone().err());
    assert_eq!(out, [&[7], cbor.as_deref().unwrap_or_default()].concat());
    if let Ok(bytes) = &cbor {
        assert_eq!(T::from_cbor(bytes).err(), None);
    }
    cbor
}

fn refusal<T: Generated>(value: &T) -> String {
    written(value).unwrap_err().to_string()
}

fn assert_json_is_that_of_serde<T: Generated>(value: &T) {
    let by_serde = serde_json::to_string(value).map_err(|error| error.to_string());
    assert_eq!(value.to_json().map_err(|error| error.to_string()), by_serde);
}

#[test]
fn items_of_every_length_meet_the_end_of_the_buffer_at_every_offset() {
    let wide = Value::Array(vec![u64::MAX.into(), 0.1.into(), 1.5.into(), "x".repeat(30).into(), Value::Null]);
    for padding in (0..1100).chain(65_530..65_540) {
        written(&Value::Array(vec!["p".repeat(padding).into(), wide.clone()])).unwrap();
    }
}

#[test]
fn a_count_that_is_found_late_gets_the_shortest_head() {
    let tailed = |len: u64| Tailed { label: "t".into(), field_1: (0..len).collect() };
    for len in (0..300).chain([65_534, 65_535]) {
        written(&vec![tailed(len), tailed(30)]).unwrap();
    }
}

#[test]
fn lists_of_integers_are_checked_and_written_as_single_integers_are() {
    let edges = (0..=64).flat_map(|bits| [(1i128 << bits) - 1, -(1 << bits)]).chain([23, 24, -24, -25]);
    let mut integers: Vec<i128> = edges.cycle().take(5000).collect();
    assert_eq!(written(&integers), written(&Value::Array(integers.iter().copied().map(Value::Int).collect())));
    integers[4321] = 1 << 64;
    assert!(refusal(&integers).starts_with("[4321]: 18446744073709551616 is outside"));
    for at in [0, 1, 250, 999] {
        let mut digits = Digits(vec![-9; 1000]);
        digits.0[at] = 10;
        assert_eq!(refusal(&digits), format!("[{at}]: 10 is outside -9..9"));
    }
}

#[test]
fn long_lists_of_integers_have_the_shortest_heads_in_runs_of_any_length() {
    let edges = [0, 23, 24, 0xff, 0x100, 0xffff, 0x1_0000, 0xffff_ffff, 0x1_0000_0000, i128::from(u64::MAX)];
    for run in 1..10 {
        let signed = |n: i128| (0..run).map(move |index| if index % 3 == 1 { -1 - n } else { n });
        let mut list: Vec<i128> = edges.iter().cycle().take(400).copied().flat_map(signed).collect();
        let each: Vec<u8> = list.iter().flat_map(|n| n.to_cbor().unwrap()).collect();
        assert_eq!(list.to_cbor().unwrap()[3..], each);
        list[100 + run] = i128::MAX;
        assert_eq!(list.to_cbor().unwrap_err().path(), format!("[{}]", 100 + run));
    }
}

#[test]
fn lists_of_narrow_integers_keep_their_extremes_at_every_length() {
    fn assert_lists_of<T: Generated + Copy + Into<i128>>(extremes: [T; 3]) {
        for (len, run) in (0..140).chain([3000]).flat_map(|len| [(len, 1), (len, 5)]) {
            let list: Vec<T> = (0..len).map(|index| extremes[index / run % 3]).collect();
            let untyped = Value::Array(list.iter().map(|&n| Value::Int(n.into())).collect());
            assert_eq!(written(&list).unwrap(), untyped.to_cbor().unwrap());
        }
    }
    assert_lists_of([i8::MIN, -24, i8::MAX]);
    assert_lists_of([i16::MIN, -256, i16::MAX]);
    assert_lists_of([i32::MIN, -65_536, i32::MAX]);
    assert_lists_of([i64::MIN, -1 << 32, i64::MAX]);
    assert_lists_of([0, 255, u16::MAX]);
    assert_lists_of([23, 65_535, u32::MAX]);
    assert_lists_of([24, 1 << 32, u64::MAX]);
}

#[test]
fn a_destination_with_just_enough_room_does_not_grow() {
    let value: Vec<u64> = (0..1000).collect();
    let len = value.encoded_len().unwrap();
    let mut out = Vec::with_capacity(len);
    value.to_cbor_into(&mut out).unwrap();
    assert_eq!((out.len(), out.capacity()), (len, len));
    assert_eq!(value.to_cbor_with(Limits::new().size(len)).unwrap().capacity(), len);
    assert_eq!(value.to_cbor_with(Limits::new().size(len - 1)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_wrong_guess_at_the_length_is_not_kept() {
    let bytes = vec![Value::Null; 10_000].to_cbor().unwrap();
    assert!(bytes.capacity() <= 4 * bytes.len());
}

#[test]
fn a_panic_in_an_encoder_leaves_the_destination_as_it_was() {
    struct Panicking;

    impl Encode for Panicking {
        fn to_cbor(&self) -> Result<Vec<u8>, Error> {
            panic!("as the test expects")
        }
    }

    let mut out = vec![7];
    assert!(catch_unwind(AssertUnwindSafe(|| vec![Panicking].to_cbor_into(&mut out))).is_err());
    assert_eq!(out, [7]);
}

#[test]
fn a_count_of_entries_is_checked_by_the_head() {
    for len in 0..40 {
        let filled = Filled((0..len).map(|key| (key, true)).collect());
        assert_eq!(written(&filled).is_ok(), (2..=30).contains(&len), "{len}");
    }
}

#[test]
fn a_table_may_hold_the_key_only_of_an_absent_field_with_no_cut() {
    let with = |key: i128, value: Value| Loose { extra: BTreeMap::from([(key, value)]), ..Loose::new(0) };
    written(&with(1, "no count".into())).unwrap();
    written(&with(1, 5.into())).unwrap();
    assert_eq!(refusal(&Loose { count: Some(1), ..with(1, "no count".into()) }), "duplicate key 1");
    assert_eq!(refusal(&with(3, 5.into())), "duplicate key 3");
    assert!(written(&with(4, "no number".into())).is_err());
    for content in [vec![0x81, 0xff], vec![0x82, 0x01], vec![0x81, 0xa2, 0x01, 0x01, 0x01, 0x01]] {
        written(&with(2, Value::Bytes(content.into()))).unwrap();
    }
    // The field would take the member that the wildcard needs.
    assert!(written(&Needy { count: None, extra: BTreeMap::from([(1, 5.into())]) }).is_err());
}

#[test]
fn a_member_that_an_absent_field_would_find_too_deep_is_refused() {
    for levels in 250..260 {
        let nested = Value::Bytes([vec![0x81; levels], vec![0]].concat().into());
        let loose = Loose { extra: BTreeMap::from([(2, nested)]), ..Loose::new(0) };
        assert_eq!(written(&loose).err().map(|error| error.kind()), (levels > 254).then_some(ErrorKind::Limit));
    }
}

#[test]
fn a_text_that_an_absent_field_would_find_too_deep_is_refused_in_json() {
    let kinds = [200, 300].map(|levels| {
        let nested = Value::from("[".repeat(levels) + &"]".repeat(levels));
        let wordy = Wordy { count: None, sealed: None, extra: BTreeMap::from([("sealed".into(), nested)]) };
        wordy.to_json().err().map(|error| error.kind())
    });
    assert_eq!(kinds, [None, Some(ErrorKind::Limit)]);
}

#[test]
fn a_long_embedded_item_is_checked_again_where_fewer_levels_are_left() {
    for levels in [5, 127, 128, 129, 200] {
        let content = (0..levels).fold(Value::from("x".repeat(300)), |inner, _| Value::Array(vec![inner]));
        let built = Cbor::new(content).unwrap();
        let bytes = built.to_cbor().unwrap();
        let tightly = Cbor::from_cbor_with(&bytes, Limits::new().depth(levels + 1)).unwrap();
        let given = Cbor::from_bytes(built.bytes()).unwrap();
        for embedded in [built, tightly, given, Cbor::from_cbor(&bytes).unwrap()] {
            assert_eq!(embedded.to_cbor_with(Limits::new().depth(levels + 1)).unwrap(), bytes);
            assert_eq!(embedded.to_cbor_with(Limits::new().depth(levels)).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}

#[test]
fn keys_that_differ_only_in_rust_are_duplicates() {
    let with = |keys: [TwinKey; 2]| Twins { a: Some(1), extra: keys.map(|key| (key, Value::Null)).into() };
    let (short, long) = (|text: &str| TwinKey::Text(text.into()), |text: &str| TwinKey::Text2(text.into()));
    written(&with([short("xy"), long("xyz")])).unwrap();
    assert_eq!(refusal(&with([short("xy"), long("xy")])), r#"duplicate key "xy""#);
    assert_eq!(refusal(&with([short("a"), long("xy")])), r#"duplicate key "a""#);
    assert_eq!(with([short("xy"), long("xy")]).to_json().unwrap_err().kind(), ErrorKind::DuplicateKey);
}

#[test]
fn a_required_socket_needs_a_member_of_its_own() {
    written(&Plugged { b: Some(1), ..Plugged::new() }).unwrap();
    assert_eq!(refusal(&Plugged { c: Some(1), ..Plugged::new() }), "a required group has too few of its members");
}

#[test]
fn a_repetition_stops_only_at_an_array_that_starts_otherwise() {
    written(&Blocks::from_json(r#"[[1, "a"], [2, 3]]"#).unwrap()).unwrap();
    let alike = Alike { field_0: Vec::new(), field_1: Decode::from_json(r#"[2, "a"]"#).unwrap() };
    assert_eq!(refusal(&alike), "the array has too few elements");
}

#[test]
fn an_absent_element_may_not_take_a_later_one() {
    let gapped = |first, third: Option<&str>| Gapped { first, second: 5, third: third.map(String::from) };
    for valid in [gapped(Some(1), Some("a")), gapped(Some(1), None), gapped(None, None)] {
        written(&valid).unwrap();
    }
    assert!(refusal(&gapped(None, Some("a"))).starts_with("second: expected"));
}

#[test]
fn json_escapes_each_character_at_each_place() {
    for special in ('\0'..='\u{80}').chain(['\u{a2}', '\u{71c}', '\u{2028}', '\u{10ffff}']) {
        for len in 0..36 {
            for at in 0..=len {
                assert_json_is_that_of_serde(&format!("{}{special}{}", "a".repeat(at), "b".repeat(len - at)));
            }
        }
    }
    assert_json_is_that_of_serde(&Escaped::default());
}

#[test]
fn json_has_exact_integers_and_refuses_what_it_lacks() {
    let extremes = vec![-(1i128 << 64), -(1 << 63) - 1, -1, 0, (1 << 64) - 1];
    assert_eq!(extremes.to_json().unwrap(), "[-18446744073709551616,-9223372036854775809,-1,0,18446744073709551615]");
    let tagged = Value::Tag(1, Box::new(0.into()));
    for lacking in [f64::NAN.into(), Value::Undefined, Value::Bytes([1].into()), tagged, Value::Int(1 << 64)] {
        assert!(lacking.to_json().is_err());
        assert_json_is_that_of_serde(&Value::Map([("key".into(), Value::Array(vec![lacking]))].into()));
    }
    for key in [1.into(), Value::Null, Value::Array(vec!["text".into()])] {
        assert_eq!(BTreeMap::from([(key, 1u8)]).to_json().unwrap_err().kind(), ErrorKind::Unrepresentable);
    }
}

#[test]
fn json_has_the_floats_of_serde_at_the_edges_of_short_decimals() {
    for edge in [0.0f64, 0.0005, 0.001, 0.1, 1.0, 999_999_999_999.999, 1e12, 1e15, 1e16, 1e21, 1e300] {
        for x in [edge.next_down(), edge, edge.next_up()] {
            assert_json_is_that_of_serde(&vec![x, -x]);
        }
    }
}

proptest! {
    #[test]
    fn json_has_the_floats_of_serde(digits in 0..10i64.pow(17), cut in 0..17u32, x: f64) {
        let decimals = (0..6).map(|point| (digits / 10i64.pow(cut)) as f64 / 10f64.powi(point));
        assert_json_is_that_of_serde(&decimals.flat_map(|decimal| [decimal, -decimal, x]).collect::<Vec<_>>());
    }
}
