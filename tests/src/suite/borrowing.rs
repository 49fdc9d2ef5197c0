//! The `borrow` option.

use std::borrow::Cow;

use cddl_runtime::{Decode, Encode, Validate};

use crate::judge::cbor;

cddl_macro::cddl!(
    r#"
    note = {
      title: name, ? body: bstr, tags: [* tstr], ? next: note / null, ? lang: tstr .default "en",
      ? (("a" / "b") => #6.<5..6>(tstr)), ? (kind: 1, why: tstr // kind: 2), * int => part,
    }
    name = tstr .size (1..8)
    part = tstr / [0, bstr] / uint
    sealed = [header: bstr .cbor header, seal: bstr]
    header = { kid: bstr }
    point = [int, int]
    "#,
    borrow = true,
);

const NOTE: &str = r#"{"title": "hi", "body": h'01', "tags": ["x"], "next": {"title": "n", "tags": []},
                       "b": 5("t"), "kind": 1, "why": "w", 7: [0, h'02']}"#;

#[test]
fn strings_point_into_the_input_unless_they_came_in_chunks() {
    let bytes = cbor(r#"{"title": "hi", "body": h'01', "tags": ["x", (_ "y", "z")], 3: "p"}"#);
    let note = Note::from_cbor(&bytes).unwrap();
    assert!(bytes.as_ptr_range().contains(&note.title.as_ptr()));
    assert!(matches!(note.body, Some(Cow::Borrowed([1]))));
    assert!(matches!(note.tags.as_slice(), [Cow::Borrowed("x"), Cow::Owned(joined)] if joined == "yz"));
    assert!(matches!(note.extra[&3], Part::Text(Cow::Borrowed("p"))));
    assert_eq!(note.lang(), "en");
}

#[test]
fn into_owned_outlives_the_input() {
    let owned: Note<'static> = Note::from_cbor(&cbor(NOTE)).unwrap().into_owned();
    assert_eq!(owned.to_cbor().unwrap(), cbor(NOTE));
}

#[test]
fn everything_is_still_checked() {
    assert_eq!(Note::from_cbor(&cbor(r#"{"title": "", "tags": []}"#)).unwrap_err().path(), "title");
    assert!(Name::try_from("far too long").is_err());
    assert!(Note::new(Name::try_from("ok").unwrap(), vec!["tag".into()]).validate().is_ok());
}

#[test]
fn serde_gives_values_that_own_their_strings() {
    let text = r#"{"title":"hi","tags":["x"]}"#;
    let note: Note<'static> = serde_json::from_reader(text.as_bytes()).unwrap();
    assert_eq!(serde_json::to_string(&note).unwrap(), text);
    assert_eq!(Note::from_json(text).unwrap(), note);
}

#[test]
fn only_what_can_borrow_has_a_lifetime() {
    let bytes = cbor(r#"[<<{"kid": h'01'}>>, h'02']"#);
    let Sealed { header, seal } = Sealed::from_cbor(&bytes).unwrap();
    assert!(matches!(seal, Cow::Borrowed([2])));
    assert_eq!(header.into_inner(), Header { kid: cddl_runtime::Bytes(vec![1]) });
    assert_eq!(Point::from_cbor(&cbor("[1, 2]")).unwrap(), Point { field_0: 1, field_1: 2 });
}
