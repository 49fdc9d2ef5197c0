//! Constructors, conversions and accessors.

use cddl_runtime::{Bytes, Cbor, Decode, Encode, Value};

use crate::judge::cbor;

/// Whether `$type` meets `$bound`. An inherent constant is found first, but only where its bound holds.
macro_rules! implements {
    ($type:ty: $bound:path) => {{
        #[allow(dead_code)]
        trait Otherwise {
            const HOLDS: bool = false;
        }
        struct Probe<T>(T);
        impl<T> Otherwise for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $bound> Probe<T> {
            const HOLDS: bool = true;
        }
        <Probe<$type>>::HOLDS
    }};
}

#[test]
fn new_converts_all_but_numbers_and_checked_newtypes() {
    cddl_macro::cddl!(
        r#"job = {
             id: uint, name: tstr, key: bstr .size 2, body: bstr / null, what: tstr / uint, port, any: any,
             ? next: job, ? retries: 0..9, ? limit: uint / null, * uint => tstr
           }
           port = (port: 1..9)"#,
        edition = 2
    );
    let inner = Job::new(1, "a", [1, 2], None, 5, 9, true);
    let job = Job::new(2, String::from("b"), b"ab", Bytes::from(b"c"), "d", 1, 0.5);
    let job = job.with_next(inner.with_limit(None)).with_retries(3).with_limit(7).with_extra(4, "e");
    let expected = r#"{"id": 2, "name": "b", "key": 'ab', "body": 'c', "what": "d", "port": 1, "any": 0.5,
        "next": {"id": 1, "name": "a", "key": h'0102', "body": null, "what": 5, "port": 9, "any": true, "limit": null},
        "retries": 3, "limit": 7, 4: "e"}"#;
    assert_eq!(job.to_cbor().unwrap(), cbor(expected));
}

#[test]
fn from_reaches_through_choices_where_the_way_is_unique() {
    cddl_macro::cddl!(
        "message = plain / sealed
         plain = note / order / bstr
         sealed = sealed-note / sealed-order / #6.9(bstr)
         sealed-note = #6.1(note)
         sealed-order = #6.2(bstr .cbor order)
         note = [text: tstr]  order = [count: 1..9]",
        edition = 2
    );
    assert_eq!(Message::from(Note::new("a")).to_cbor().unwrap(), cbor(r#"["a"]"#));
    assert_eq!(Message::from(SealedNote(Note::new("a"))).to_cbor().unwrap(), cbor(r#"1(["a"])"#));
    assert_eq!(Sealed::from(Note::new("a")).to_cbor().unwrap(), cbor(r#"1(["a"])"#));
    assert_eq!(Sealed::try_from(Order::new(1)).unwrap().to_cbor().unwrap(), cbor("2(h'8101')"));
    assert_eq!(SealedOrder::try_from(Order::new(0)).unwrap_err().to_string(), "count: 0 is outside 1..9");
    assert_eq!([implements!(Plain: From<Bytes>), implements!(Message: From<Bytes>)], [true, false]);
}

#[test]
fn types_that_contain_one_another_have_no_conflicting_conversions() {
    cddl_macro::cddl!(
        "a = #6.1(b) / #6.2(a) / #6.3(a / null) / wrapped / uint
         b = #6.4(a) / bstr .cbor a / tstr
         wrapped = #6.5(a)",
        edition = 2
    );
    assert_eq!(A::from("x").to_cbor().unwrap(), cbor(r#"1("x")"#));
    assert_eq!(u64::try_from(A::from(5u64)).unwrap(), 5);
}

#[test]
fn an_enum_gives_its_payloads_and_what_its_variants_share() {
    cddl_macro::cddl!(
        r#"output = old / new / [kind: 3, address, ? memo: tstr, max: uint]
           old = #6.1([kind: 1, address, memo: tstr, max: uint])
           new = inner / bstr .cbor inner
           inner = {kind: 2, address: address, ? memo: tstr, max: uint}
           address = bstr"#,
        edition = 2
    );
    let inner = Inner::new(b"a", 7);
    let outputs = [
        Output::from(Old::new(b"a", "m", 7)),
        Output::from(inner.clone()),
        Output::from(Cbor::new(inner).unwrap()),
        Output::from_cbor(&cbor("[3, 'a', 7]")).unwrap(),
    ];
    assert_eq!(outputs.each_ref().map(Output::kind), [1, 2, 2, 3]);
    assert!(outputs.iter().all(|output| **output.address() == *b"a" && *output.max_field() == 7));
    assert_eq!(outputs.each_ref().map(|output| output.memo().is_some()), [true, false, false, false]);
    let [old, new, ..] = outputs;
    assert!(old.as_old().is_some() && old.as_new().is_none());
    assert_eq!(Old::try_from(old).unwrap().memo, "m");
    assert_eq!(Old::try_from(new).unwrap_err().to_string(), "expected the variant `Output::Old`");
}

#[test]
fn wrappers_of_lists_iterate() {
    cddl_macro::cddl!(
        "body = [set: #6.258([* uint]) / [* uint], some: uint / [2* uint], ids]  ids = [+ uint]",
        edition = 2
    );
    let body = Body::new(vec![1, 2], [3].into_iter().collect::<BodySome>(), vec![4]);
    assert_eq!(body.to_cbor().unwrap(), cbor("[258([1, 2]), 3, [4]]"));
    let all: Vec<_> = (&body.set).into_iter().chain(&body.some).chain(&body.ids).copied().collect();
    assert_eq!(all, [1, 2, 3, 4]);
    assert_eq!(body.set.into_iter().chain(body.ids).sum::<u64>(), 7);
    assert_eq!(BodySome::from_iter([1, 2]).to_cbor().unwrap(), cbor("[1, 2]"));
}

#[test]
fn default_invents_no_required_value() {
    cddl_macro::cddl!(
        "free = {? a: uint, * tstr => any}
         needy = {a: uint}
         tagged = #6.1(free)
         count = #6.1(uint)
         filled = {? a: uint} .and {+ any => any}",
        edition = 2
    );
    assert_eq!([implements!(Free: Default), implements!(Tagged: Default)], [true; 2]);
    assert_eq!([implements!(Needy: Default), implements!(Count: Default), implements!(Filled: Default)], [false; 3]);
}

#[test]
fn an_edit_that_fails_leaves_an_embedded_item_as_it_was() {
    cddl_macro::cddl!("header = {? level: 0..9}", edition = 2);
    let mut header = Cbor::<Header>::from_bytes(cbor("{_ }")).unwrap();
    assert!(header.edit(|header| header.level = Some(10)).is_err());
    assert_eq!((header.level, header.bytes()), (None, &[0xbf, 0xff][..]));
    assert_eq!(header.edit(|header| header.level.replace(1)).unwrap(), None);
    assert_eq!(header.bytes(), cbor(r#"{"level": 1}"#));
}

#[test]
fn a_value_is_looked_into_by_key_or_index() {
    let value = Value::from_cbor(&cbor(r#"{1: [5], "a": 6}"#)).unwrap();
    assert_eq!(value.get(1).and_then(|list| list.get(0)), Some(&Value::Int(5)));
    assert_eq!([value.get("b"), value.get(1).unwrap().get(-1), value.get("a").unwrap().get(0)], [None; 3]);
}

#[test]
fn one_or_more_stays_valid_as_it_grows() {
    cddl_macro::cddl!(
        "folder = {name: tstr, ? folders: some<folder>, ? files: some<tstr>}  some<t> = t / [2* t]",
        edition = 2
    );
    let mut root = Folder::new("/").with_folders(Folder::new("a")).with_files(vec!["x".to_owned()]);
    assert_eq!(root.to_json().unwrap(), r#"{"name":"/","folders":{"name":"a"},"files":"x"}"#);
    root.folders.as_mut().unwrap().push(Folder::new("b"));
    assert_eq!(root.to_json().unwrap(), r#"{"name":"/","folders":[{"name":"a"},{"name":"b"}],"files":"x"}"#);
}

#[test]
fn the_members_of_an_optional_choice_have_methods_on_the_map() {
    cddl_macro::cddl!(
        "reading = {? (v: amount // vs: tstr // unit: bool), ? (a: int // unit: tstr)}  amount = number / [int, int]",
        edition = 2
    );
    let reading = Reading::new().with_vs("warm").with_a(1);
    assert_eq!((reading.vs().map(String::as_str), reading.v(), reading.a()), (Some("warm"), None, Some(&1)));
    assert_eq!(reading.clone().with_v(23.5).to_json().unwrap(), r#"{"v":23.5,"a":1}"#);
    assert_eq!(reading.with_v(23).to_json().unwrap(), r#"{"v":23,"a":1}"#);
}

#[test]
fn a_choice_of_scalars_displays_its_payload_or_its_constant() {
    cddl_macro::cddl!(
        r#"id = name / #6.37(bstr) / &(nobody: 0) / "*"  name = tstr / 1..9 / uri  other = tstr / [int]"#,
        edition = 2
    );
    let shown =
        [r#""ada""#, "7", "37(h'0a')", "0", r#""*""#].map(|item| Id::from_cbor(&cbor(item)).unwrap().to_string());
    assert_eq!(shown, ["ada", "7", "0a", "Nobody", "*"]);
    const { assert!(!implements!(Other: std::fmt::Display)) };
}
