//! Each option, by its effect on the generated types.

use cddl_runtime::{Bytes, Decode, Encode, ErrorKind, Validate};

use crate::judge::cbor;

#[test]
fn rename_selects_types_fields_and_variants() {
    cddl_macro::cddl!(
        r#"msg = { 1 => int, 2 => "a" / "b", shared, 4 => [* [int, bool]] }  shared = (3 => bool)"#,
        rename = {
            "msg" => "Message",
            "msg.1" => "id",
            "msg.2" => ["mode", "Mode"],
            "msg.2.a" => "Automatic",
            "shared.3" => "is_on",
            "msg.key_4" => "rows",
            "msg.4.item" => "Row",
        },
    );
    let message = Message { id: 7, mode: Mode::Automatic, is_on: true, rows: vec![Row { field_0: 1, field_1: false }] };
    assert_eq!(message.to_cbor().unwrap(), cbor(r#"{1: 7, 2: "a", 3: true, 4: [[1, false]]}"#));
}

#[test]
fn derive_and_attribute_reach_all_types_or_some() {
    cddl_macro::cddl!(
        r#"level = "low" / "high"  pair = [a: level, b: level]"#,
        derive = { "level" => "Default" },
        attribute = { "level.high" => "#[default]", "*" => "#[repr(align(64))]", "pair.a" => "#[doc(alias = \"first\")]" },
    );
    assert_eq!(Level::default(), Level::High);
    assert_eq!((align_of::<Level>(), size_of::<Pair>()), (64, 128));
}

#[test]
fn newtype_keeps_aliases_apart() {
    cddl_macro::cddl!("coin = uint  slot = uint  paid = [coin, slot]", newtype = ["coin"]);
    assert_eq!(Paid::from_cbor(&cbor("[5, 6]")).unwrap(), Paid { coin: Coin(5), slot: 6u64 });
}

#[test]
fn boxed_takes_rules_fields_and_variants() {
    cddl_macro::cddl!(
        "big = [a: int, b: int]  other = [tstr, tstr]  holder = [big, ? last: other]  either = other / bool",
        boxed = ["big", "holder.last", "either.other"],
    );
    let other = Box::new(Other { field_0: "x".into(), field_1: "y".into() });
    let holder = Holder { big: Box::new(Big { a: 1, b: 2 }), last: Some(other.clone()) };
    assert_eq!(Holder::from_cbor(&cbor(r#"[[1, 2], ["x", "y"]]"#)).unwrap(), holder);
    assert_eq!(Either::Other(other).to_cbor().unwrap(), cbor(r#"["x", "y"]"#));
}

#[test]
fn roots_leave_out_what_they_do_not_reach() {
    cddl_macro::cddl!("wanted = [part, part]  part = 0..3  unwanted = [int, int]", roots = ["wanted"]);
    // This would clash with a generated type of the same name.
    struct Unwanted(Part);
    assert_eq!(Unwanted(Wanted::from_cbor(&cbor("[2, 3]")).unwrap().part).0, Part(2));
}

#[test]
fn int_i64_refuses_what_does_not_fit() {
    cddl_macro::cddl!("row = [n: int, m: nint]", int = i64);
    assert_eq!(Row::from_cbor(&cbor("[-9223372036854775808, -1]")).unwrap(), Row { n: i64::MIN, m: -1i64 });
    assert_eq!(Row::from_cbor(&cbor("[9223372036854775808, -1]")).unwrap_err().path(), "n");
    assert_eq!(Row { n: 0, m: 0 }.validate().unwrap_err().path(), "m");
}

#[test]
fn without_serde_the_impls_are_the_users_to_write() {
    cddl_macro::cddl!("point = [x: int, y: int]", serde = false, derive = ["serde::Serialize"]);
    assert_eq!(serde_json::to_string(&Point { x: 1, y: 2 }).unwrap(), r#"{"x":1,"y":2}"#);
    assert_eq!(Point { x: 1, y: 2 }.to_cbor().unwrap(), cbor("[1, 2]"));
}

#[test]
fn runtime_visibility_and_non_exhaustive_shape_the_code() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.cddl"), "point = [x: int, y: int]  mode = 1 / \"a\"  name = tstr").unwrap();
    let mut config = cddl_build::Config::new();
    config.file(folder.path().join("a.cddl")).out_dir(folder.path());
    config.runtime("crate::support").visibility("pub(crate)").non_exhaustive(["mode"]).compile().unwrap();

    let code = std::fs::read_to_string(folder.path().join("a.rs")).unwrap();
    assert!(code.contains("crate::support::") && !code.contains("cddl_runtime"));
    assert!(code.contains("pub(crate) struct Point") && code.contains("pub(crate) type Name"));
    assert_eq!(code.matches("#[non_exhaustive]").count(), 1);
    assert!(code.find("struct Point") < code.find("#[non_exhaustive]"));
}

mod support {
    pub use cddl_runtime::*;
}

#[test]
fn the_runtime_may_be_a_reexport() {
    cddl_macro::cddl!("point = { x: 0..9, * tstr => any }", runtime = "self::support", non_exhaustive = true);
    assert_eq!(Point::new(3).to_cbor().unwrap(), cbor(r#"{"x": 3}"#));
}

#[test]
fn dialect_reads_the_cddl_of_2014() {
    cddl_macro::cddl!("*Point { x: uint; y: uint; }", dialect = "draft-04");
    assert_eq!(Point { x: 1, y: 2 }.to_cbor().unwrap(), cbor("[1, 2]"));
}

/// A byte string of any length whose chunks have at most four bytes.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Chunked(Vec<u8>);

impl Decode<'_> for Chunked {
    fn from_cbor(bytes: &[u8]) -> Result<Self, cddl_runtime::Error> {
        let chunks = cddl_runtime::Chunks::from_cbor(bytes)?;
        match chunks.0.iter().all(|chunk| chunk.len() <= 4) {
            true => Ok(Self(chunks.concat())),
            false => Err(cddl_runtime::Error::custom("a chunk is too long")),
        }
    }
}

impl Encode for Chunked {
    fn to_cbor(&self) -> Result<Vec<u8>, cddl_runtime::Error> {
        cddl_runtime::Chunks::split(&self.0, 4).to_cbor()
    }
}

#[test]
fn replace_hands_a_rule_to_the_users_type() {
    cddl_macro::cddl!(
        "datum = short / uint / [* datum]  short = bytes .size (0..4)  row = { ? key: short }",
        replace = { "short" => "Chunked" },
    );
    let bytes = cbor("[1, (_ h'01020304', h'05')]");
    let datum = Datum::from_cbor(&bytes).unwrap();
    assert_eq!(datum, Datum::Array(vec![Datum::Uint(1), Datum::Short(Chunked(vec![1, 2, 3, 4, 5]))]));
    assert_eq!(datum.to_cbor().unwrap(), bytes);

    let error = Row::from_cbor(&cbor(r#"{"key": h'0102030405'}"#)).unwrap_err();
    assert_eq!(error.to_string(), "key: a chunk is too long (at byte 5)");
}

#[test]
fn replace_takes_a_type_generated_elsewhere() {
    mod common {
        cddl_macro::cddl!("point = [x: 0..9, y: 0..9]");
    }
    cddl_macro::cddl!("line = [from: point, to: point]  point = [any, any]", replace = { "point" => "common::Point" });
    let line = Line { from: common::Point { x: 1, y: 2 }, to: common::Point { x: 3, y: 10 } };
    assert_eq!(line.validate().unwrap_err().path(), "to.y");
}

#[test]
fn keep_bytes_writes_what_was_read_until_it_changes() {
    cddl_macro::cddl!("signed = [body, seal: bstr]  body = { a: uint, b: 0..9 }", keep_bytes = ["body"]);
    let (body, whole) = (r#"{_ "b": 1_2, "a": 2}"#, r#"[{_ "b": 1_2, "a": 2}, h'00']"#);
    let mut signed = Signed::from_cbor(&cbor(whole)).unwrap();
    assert_eq!(*signed.body.bytes().unwrap(), cbor(body));

    signed.body.a = 2;
    assert_eq!(signed.to_cbor().unwrap(), cbor(whole));
    signed.body.a = 3;
    assert_eq!(signed.to_cbor().unwrap(), cbor(r#"[{"a": 3, "b": 1}, h'00']"#));
    signed.body.b = 10;
    assert_eq!(signed.to_cbor().unwrap_err().path(), "body.b");
    assert_eq!(Body::from(BodyContent { a: 0, b: 0 }).to_cbor().unwrap(), cbor(r#"{"a": 0, "b": 0}"#));
}

#[test]
fn extended_json_carries_bytes_integer_keys_and_tags() {
    cddl_macro::cddl!("key = #6.99({ 1 => bstr .size 2, ? -1 => time, * int => bool })", extended_json = true);
    let key = Key::from_cbor(&cbor("99({1: h'fbff', -1: 1(60), 7: true})")).unwrap();
    let json = serde_json::json!({"1": "-_8", "-1": 60, "7": true});
    assert_eq!(serde_json::to_value(&key).unwrap(), json);
    assert_eq!(serde_json::from_value::<Key>(json).unwrap(), key);
    assert_eq!(Key::from_json(&key.to_json().unwrap()).unwrap(), key);
    assert!(Key::from_json(r#"{"1": "AAAA"}"#).is_err());
}

#[test]
fn extended_json_refuses_to_write_what_would_come_back_changed() {
    cddl_macro::cddl!("id = tstr / bstr", extended_json = true);
    assert_eq!(Id::Bytes(Bytes::from(b"abc")).to_json().unwrap_err().kind(), ErrorKind::Unrepresentable);
    assert_eq!(Id::Text("abc".into()).to_json().unwrap(), r#""abc""#);
}
