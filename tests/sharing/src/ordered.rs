//! Tables that keep the order of their members.

use std::collections::BTreeMap;

use cddl_runtime::{Decode, Encode, ErrorKind, Limits, OrderedMap};

use crate::hex;

cddl_macro::cddl!(
    r#"
    counts = {* uint => uint}
    words = {+ tstr => uint}
    compiled = {? 1 => bool, ? (5 => bool // 6 => bool), * uint => uint}
    branching = {(0 => 0, ? 1 => bool, * uint => uint) // (0 => 1, * uint => tstr)}
    several = {* (1 / 2 / 3) => uint, 9 => bool}
    two-wildcards = {* uint => bool, * uint => uint}
    planned = {* (1 => bool, 2 => bool), * uint => uint}
    floats = {* float => uint}
    nested = {* counts => uint}
    float-keys = {* {* uint => float} => uint}
    "#,
    edition = 2,
    ordered = true,
    allow = ["all"],
);

fn comes_back<T: for<'de> Decode<'de> + Encode + std::fmt::Debug>(text: &str) {
    let bytes = hex(text);
    assert_eq!(T::from_cbor(&bytes).unwrap().to_cbor().unwrap(), bytes);
    assert_eq!(cddl_runtime::rt::decode_without_shortcuts::<T>(&bytes).unwrap().to_cbor().unwrap(), bytes);
}

#[test]
fn every_kind_of_map_keeps_the_order() {
    comes_back::<Counts>("a3 0300 0100 0200");
    comes_back::<Compiled>("a5 0900 0600 0100 0500 0700");
    comes_back::<Branching>("a4 0000 0900 0100 0300");
    comes_back::<Several>("a4 0300 0100 0200 09f5");
    comes_back::<TwoWildcards>("a4 04f5 02f5 0300 0100");
    comes_back::<Planned>("a5 01f5 02f5 0900 0300 0700");
}

#[test]
fn json_and_serde_keep_it() {
    let text = r#"{"b":1,"c":2,"a":3}"#;
    let words = Words::from_json(text).unwrap();
    assert_eq!(words.to_json().unwrap(), text);
    assert_eq!(serde_json::to_string(&serde_json::from_str::<Words>(text).unwrap()).unwrap(), text);

    let (bytes, mut written) = (hex("a3 0300 0100 0200"), Vec::new());
    ciborium::into_writer(&ciborium::from_reader::<Counts, _>(&bytes[..]).unwrap(), &mut written).unwrap();
    assert_eq!(written, bytes);
}

#[test]
fn deterministic_encoding_sorts() {
    let counts = Counts(OrderedMap::from([(2, 0), (1, 0)]));
    assert_eq!(counts.to_cbor_deterministic().unwrap(), hex("a2 0100 0200"));
}

#[test]
fn fields_come_first_and_setters_append() {
    let map = Compiled::new().with_extra(9, 0).with_extra(7, 0).with_key_1(true);
    assert_eq!(map.to_cbor().unwrap(), hex("a3 01f5 0900 0700"));
    assert!(map.with_extra(1, 0).to_cbor().is_err());
}

#[test]
fn duplicates_are_refused() {
    assert!(Counts::from_cbor(&hex("a3 0100 0200 0100")).is_err());
    assert!(Compiled::from_cbor(&hex("a3 0900 0800 0900")).is_err());
    assert!(TwoWildcards::from_cbor(&hex("a2 01f5 0100")).is_err());
    assert!(Planned::from_cbor(&hex("a2 0900 0900")).is_err());
    assert!(Words::from_json(r#"{"a":1,"b":1,"a":1}"#).is_err());
}

#[test]
fn keys_that_differ_only_in_sign_or_order_are_duplicates() {
    assert!(Floats::from_cbor(&hex("a2 f90000 00 f98000 00")).is_err());
    let mut floats = Floats::from_cbor(&hex("a1 f90000 00")).unwrap();
    floats.insert((-0.0).into(), 0);
    assert!(floats.to_cbor().is_err());

    assert!(Nested::from_cbor(&hex("a2 a201000200 00 a202000100 00")).is_err());
    assert!(FloatKeys::from_cbor(&hex("a2 a201f93c0002f93c00 00 a202f93c0001f93c00 00")).is_err());
}

#[test]
fn the_limit_on_memory_counts_the_members() {
    let bytes = Counts((0..1000).rev().map(|key| (key, 0)).collect()).to_cbor().unwrap();
    let read = |limit| Counts::from_cbor_with(&bytes, Limits::new().memory(limit));
    assert_eq!(read(24_000).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(read(64_000).unwrap().len(), 1000);
}

#[test]
fn selectors_choose_tables_in_either_edition() {
    cddl_macro::cddl!(
        "all = [a: {* int => int}, b: {* int => int}, c, d]  c = {1 => int, * int => int}  d = {1 => int, * int => int}",
        ordered = ["all.a", "c", "d.extra"],
    );
    let all = All::from_cbor(&hex("84 a202000100 a202000100 a3010003000200 a3010003000200")).unwrap();
    let _: (&OrderedMap<_, _>, &BTreeMap<_, _>) = (&all.a, &all.b);
    assert_eq!(all.to_cbor().unwrap(), hex("84 a202000100 a201000200 a3010003000200 a3010003000200"));
}

#[test]
fn it_works_with_borrow() {
    cddl_macro::cddl!("doc = {id: {* tstr => tstr}, * tstr => tstr}", edition = 2, ordered = true, borrow = true);
    let bytes = hex("a3 626964 a2616260616160 617a60 617960");
    assert_eq!(Doc::from_cbor(&bytes).unwrap().into_owned().to_cbor().unwrap(), bytes);
}

#[test]
fn it_works_with_open() {
    cddl_macro::cddl!("doc = {id: uint}", edition = 2, ordered = true, open = true);
    let text = r#"{"id":1,"z":2,"a":3}"#;
    assert_eq!(Doc::from_json(text).unwrap().to_json().unwrap(), text);
}

#[test]
fn it_works_with_extended_json_and_keep_bytes() {
    cddl_macro::cddl!(
        "doc = #6.9({* int => [* blobs]})  blobs = {* bstr => bstr}",
        edition = 2,
        ordered = true,
        extended_json = true,
        keep_bytes = ["doc"],
    );
    let text = r#"{"2":[{"Ag":"","AQ":"AQ"}],"10":[],"1":[]}"#;
    let doc = Doc::from_json(text).unwrap();
    assert_eq!(doc.to_cbor().unwrap(), hex("c9 a3 02 81a2410240410141 01 0a80 0180"));
    assert_eq!(doc.to_json().unwrap(), text);
    assert_eq!(serde_json::to_string(&serde_json::from_str::<Doc>(text).unwrap()).unwrap(), text);
    assert!(Doc::from_json(r#"{"1":[],"1":[]}"#).is_err());

    let mut kept = Doc::from_cbor(&hex("c9 bf 0280 0180 ff")).unwrap();
    assert_eq!(kept.to_cbor().unwrap(), hex("c9 bf 0280 0180 ff"));
    kept.insert(0, Vec::new());
    assert_eq!(kept.to_cbor().unwrap(), hex("c9 a3 0280 0180 0080"));
}
