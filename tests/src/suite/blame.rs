//! Which alternative an error blames, in generated code and in the matcher alike.

use cddl_core::Schema;
use cddl_runtime::Decode;

use crate::judge::cbor;

macro_rules! schema {
    ($text:tt) => {
        cddl_macro::cddl!($text, edition = 2);
        const SCHEMA: &str = $text;
    };
}

schema!(
    r#"
    shape = {kind: "disc", radius: uint} / {kind: "box", side: uint}
    event = {type: "event", method: "a", n: uint} / {type: "event", method: "b", n: 1..5} / {type: "error"}
    last = [uint, "count"] / [1..5, "level"]
    edit = {v: 1, (op: "add", n: uint // op: "del", id: tstr)}
    many = {op: "a" // op: "b", x: uint // op: "c" // op: "d" // op: "e" // op: "f"}
    device = {serial-key => uint, (mode-key => 1, a: 0 // mode-key => 2, b: 0)}
    tagged = {mode-key => 1} / {mode-key => 2, b: 0}
    sealed = bstr .cbor {1: uint} / bstr .size 0
    target = {x: uint} / {y: tstr}
    local = {id: tstr, * tstr => any} / {type: "text", value: tstr} / {type: "null"}
    form = {(kind: "a" / "b" // name: tstr, items: [* uint] // ), ? note: tstr}
    serial-key = 2396
    mode-key = 7
    "#
);

/// The errors of generated code and of the matcher both say `words` about the item at `path`.
#[track_caller]
fn assert_blames<T: for<'de> Decode<'de> + std::fmt::Debug>(rule: &str, item: &str, path: &str, words: &[&str]) {
    let (bytes, schema) = (cbor(item), Schema::parse(SCHEMA).unwrap());
    for error in [T::from_cbor(&bytes).unwrap_err(), schema.rule(rule).unwrap().check_cbor(&bytes).unwrap_err()] {
        assert!(error.path() == path && words.iter().all(|word| error.to_string().contains(word)), "{error}");
    }
}

#[test]
fn a_discriminator_decides_wherever_it_comes() {
    assert_blames::<Shape>("shape", r#"{"side": "x", "kind": "box"}"#, "side", &[r#"found "x""#]);
    assert_blames::<Shape>("shape", r#"{"color": 1, "side": 1, "kind": "box"}"#, "", &[r#"unexpected key "color""#]);
    assert_blames::<Event>("event", r#"{"n": 9, "method": "b", "type": "event"}"#, "n", &["outside 1..5"]);
    assert_blames::<Last>("last", r#"[9, "level"]"#, "[0]", &["outside 1..5"]);
}

#[test]
fn an_unknown_discriminator_lists_the_known_ones() {
    assert_blames::<Shape>("shape", r#"{"side": 1, "kind": "arc"}"#, "kind", &["disc", "box"]);
    assert_blames::<Event>("event", r#"{"n": 1, "method": "c", "type": "event"}"#, "method", &[r#""a""#, r#""b""#]);
    assert_blames::<Last>("last", r#"[3, "size"]"#, "[1]", &["count", "level"]);
    assert_blames::<Edit>("edit", r#"{"v": 1, "op": "zap", "id": "x"}"#, "op", &["add", "del"]);
    assert_blames::<Many>("many", r#"{"x": 0, "op": "z"}"#, "op", &[r#""a""#, r#""b""#, r#""f""#]);
}

#[test]
fn a_missing_key_has_its_name() {
    assert_blames::<Device>("device", r#"{7: 1, "a": 0}"#, "", &["missing key 2396 (`serial-key`)"]);
    assert_blames::<Device>("device", r#"{2396: 1, "a": 0}"#, "", &["missing key 7 (`mode-key`)"]);
    assert_blames::<Tagged>("tagged", "{}", "", &["missing key 7 (`mode-key`)"]);
    assert_blames::<Tagged>("tagged", "{7: 3}", "mode-key", &["found 3"]);
}

#[test]
fn a_control_on_a_later_alternative_does_not_hide_how_far_an_earlier_one_got() {
    assert_blames::<Sealed>("sealed", r#"<<{1: "x"}>>"#, "[1]", &[r#"found "x""#]);
}

#[test]
fn the_alternative_that_has_the_keys_gets_the_blame() {
    assert_blames::<Target>("target", r#"{"x": "a"}"#, "x", &[r#"found "a""#]);
    assert_blames::<Local>("local", r#"{"type": "text"}"#, "", &[r#"missing key "value""#]);
    assert_blames::<Form>("form", r#"{"kind": "z"}"#, "kind", &[r#""a""#, r#""b""#]);
    assert_blames::<Form>("form", r#"{"name": "z"}"#, "", &[r#"missing key "items""#]);
}
