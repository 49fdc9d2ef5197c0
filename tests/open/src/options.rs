//! Selectors, and `open` beside the other options.

use cddl_core::Loader;
use cddl_runtime::{Decode, Encode};

use crate::judge::{accepted, cbor, refused, schema};

schema!(
    r#"
    outer = {named: named, inline: {a: 1}, level: "a" / "b"}
    named = {b: 2}
    other = {left: {c: 3}, right: {d: 4}}
    "#,
    open = ["outer", "other.left"]
);

#[test]
fn a_selector_opens_what_is_written_in_its_rule_or_at_its_key() {
    accepted::<Outer>(rule("outer"), r#"{"named": {"b": 2}, "inline": {"a": 1, "x": 0}, "level": "c", "y": 0}"#);
    refused::<Named>(rule("named"), r#"{"b": 2, "x": 0}"#, "", "unexpected key");
    accepted::<Other>(rule("other"), r#"{"left": {"c": 3, "x": 0}, "right": {"d": 4}}"#);
    refused::<Other>(rule("other"), r#"{"left": {"c": 3}, "right": {"d": 4, "x": 0}}"#, "right", "unexpected key");
}

#[test]
fn a_selector_that_changes_nothing_is_an_error() {
    let load = |loader: Loader| {
        loader.text("schema", "count = uint  table = {* tstr => uint}").load().unwrap_err().to_string()
    };
    assert!(load(Loader::new().open(["cuont"])).contains("did you mean `count`"));
    assert!(load(Loader::new().open(["count"])).contains("selects nothing that it applies to"));
    assert!(load(Loader::new().cut(["table"])).contains("a cut goes on a literal key"));
}

#[test]
fn it_works_in_edition_1() {
    cddl_macro::cddl!(r#"job = {level: level, ? 1 => uint}  level = "a" / "b""#, open = true, cut = true);
    let job = Job::from_cbor(&cbor(r#"{"level": "c", "x": 1}"#)).unwrap();
    assert_eq!((job.level, job.extra.len()), (Level::Unknown("c".into()), 1));
}

#[test]
fn it_works_with_borrowed_strings_and_kept_bytes() {
    cddl_macro::cddl!(
        r#"job = {name: tstr, step: step}  step = [0, tstr] / [1]"#,
        edition = 2,
        open = true,
        borrow = true,
        keep_bytes = ["step"]
    );
    let bytes = cbor(r#"{"name": "n", "step": [_ 2, 3], "x": 1}"#);
    assert_eq!(Job::from_cbor(&bytes).unwrap().to_cbor().unwrap(), bytes);
}

#[test]
fn it_works_with_extended_json() {
    cddl_macro::cddl!("job = {? 1 => bstr, 2 => code}  code = 0 / 1", edition = 2, open = true, extended_json = true);
    let job = Job::from_json(r#"{"1": "AA", "2": 7, "x": true}"#).unwrap();
    assert_eq!(job.to_cbor().unwrap(), cbor(r#"{1: h'00', 2: 7, "x": true}"#));
    assert!(Job::from_json(r#"{"1": 5, "2": 0}"#).is_err());
}
