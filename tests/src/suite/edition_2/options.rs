//! The other options, together with edition 2.

use std::borrow::Cow;

use cddl_runtime::{Decode, Encode, IntOrText, Validate};

use crate::judge::cbor;

mod nested {
    pub(super) use cddl_runtime as runtime;
    type Count = u16;
    type Name = String;

    pub mod inner {
        cddl_macro::cddl!(
            r#"start = a.b.item
               a.b.item = [a.count, a.name, extra: a.more]
               a.count = uint  a.name = tstr  a.more = [bool]"#,
            edition = 2,
            runtime = "super::runtime",
            visibility = "pub(super)",
            replace = { "a.count" => "super::Count", "a.name" => "Text" },
            attribute = { "a.more" => "#[must_use]" },
            rename = { "a.b.item" => "Thing", "a.b.item.extra" => "more" },
        );
        type Text = super::Name;
    }

    #[test]
    fn the_paths_in_options_hold_inside_modules() {
        use cddl_runtime::Encode;
        let thing: inner::Start = inner::a::b::Thing::new(7, "x".into(), inner::a::More::new(true));
        assert!(thing.more.field_0);
        assert_eq!(thing.to_cbor().unwrap(), super::cbor(r#"[7, "x", [true]]"#));
    }
}

#[test]
fn selectors_take_keys_and_the_new_names() {
    cddl_macro::cddl!(
        r#"body = {
             1: coin,   ; fee
             2: coin,
             nonce-label => body_a / body_b,
           }
           nonce-label = 3  coin = uint  body_a = [uint]  body_b = [tstr]"#,
        edition = 2,
        rename = { "body.fee" => "price", "body.2" => "fee", "body.nonce-label" => "Salt", "body.nonce.A" => "First" },
        boxed = ["body.nonce.body_b"],
        non_exhaustive = true,
    );
    let body = Body::new(1, 2, BodyB::new("x"));
    assert_eq!((body.price, body.fee), (1, 2));
    assert_eq!(body.nonce, Salt::B(Box::new(BodyB::new("x"))));
    assert_eq!(Salt::from(BodyA::new(1)).as_first(), Some(&BodyA::new(1)));
}

#[test]
fn a_selected_rule_keeps_its_type() {
    cddl_macro::cddl!(
        "job = [maybe<uint>, name / other, ? version]
         maybe<t> = t / null  name = tstr  other = tstr  version = 2  size = 3  unused = 4  limit = 5",
        edition = 2,
        roots = ["job", "size"],
        newtype = ["maybe<uint>", "other"],
        allow = ["all"],
    );
    let job = Job::new(MaybeUint(None), Other::from("x")).with_version(true);
    assert_eq!(job.to_cbor().unwrap(), cbor(r#"[null, "x", 2]"#));
    assert_eq!((Size::VALUE, VERSION), (3, 2));
}

#[test]
fn kept_bytes_survive_the_new_conversions() {
    cddl_macro::cddl!(
        "signed = [part: body / note]  body = [fee: uint]  note = {fee: uint}",
        edition = 2,
        keep_bytes = ["body"]
    );
    assert_eq!(Signed::new(BodyContent::new(1)).to_cbor().unwrap(), cbor("[[1]]"));
    let signed = Signed::from_cbor(&cbor("[[_ 1]]")).unwrap();
    assert_eq!((*signed.part.fee(), signed.to_cbor().unwrap()), (1, cbor("[[_ 1]]")));
}

#[test]
fn borrowed_types_have_the_same_methods() {
    cddl_macro::cddl!(
        r#"note = {title: tstr, ? part: a / b / bstr, ? urgent: true, tags: tstr / [2* tstr], lines}
           a = [kind: "a", text: tstr]  b = [kind: "b", text: tstr]  lines = (lines: #6.1([* tstr]) / [* tstr])"#,
        edition = 2,
        borrow = true
    );
    let bytes = Note::new("t", "x", vec![Cow::from("l")]).with_part(b"p").with_urgent(true).to_cbor().unwrap();
    let note = Note::from_cbor(&bytes).unwrap();
    assert!(matches!((&note.title, &note.tags[0]), (Cow::Borrowed("t"), Cow::Borrowed("x"))));
    let note = note.into_owned();
    assert!(note.urgent && note.lines.into_iter().eq(["l"]));
    assert_eq!(note.part.unwrap().as_bytes().unwrap()[..], *b"p");
}

#[test]
fn narrow_integers_are_refused_in_int_or_text_too() {
    cddl_macro::cddl!("key = {alg: int / tstr, * label => uint}  label = int / tstr", edition = 2, int = i64);
    let wide = IntOrText::from(u64::MAX);
    assert!(Key::new(i64::MIN).with_extra(Label::from(1), 2).validate().is_ok());
    assert!(Key::new(wide.clone()).validate().is_err() && Key::new(1).with_extra(wide, 2).validate().is_err());
    assert!(Key::from_cbor(&cbor(r#"{"alg": 18446744073709551615}"#)).is_err());
}

#[test]
fn an_unknown_edition_is_an_error() {
    let error = cddl_core::Loader::new().text("schema", "a = 1").edition(3).load().unwrap_err();
    assert!(error.to_string().contains("there is no edition 3"), "{error}");
}

#[test]
fn narrowing_integers_refuses_the_same_data_as_in_edition_1() {
    cddl_macro::cddl!(
        "all = [either, within]  either = uint / nint  within = [uint] .within [int]",
        edition = 2,
        int = i64
    );
    let largest = crate::judge::cbor("18446744073709551615");
    assert!(Either::from_cbor(&largest).is_ok());
    assert!(Within::from_cbor(&[&[0x81], &largest[..]].concat()).is_err());
}

#[test]
fn a_replaced_payload_may_be_an_alias_of_a_nested_one() {
    cddl_macro::cddl!("outer = id / inner  inner = count / bool  id = uint  count = uint", edition = 2, replace = { "id" => "core::ffi::c_ulonglong" });
    assert!(matches!(Outer::from(7), Outer::Id(7)));
}
