//! An open choice has `Unknown` for what the schema does not know.

use cddl_runtime::{Validate, Value};

use crate::judge::{accepted, refused, schema};

schema!(
    r#"
    level = "low" / "high"
    code = &(ok: 0, gone: 1)
    level-or-text = (("a" / "b") / tstr)
    tagged = #6.100(uint) / #6.101(tstr)
    shape = {kind: "disc", radius: uint} / {kind: "box" / "cube", side: uint} / null
    command = {op: "add", n: uint // op: "del", id: tstr}
    certificate = [0, uint // 1, tstr]
    message = {type: "event", method: "a"} / {type: "event", method: "b", n: uint} / {type: "error"}

    request = {id: uint, data}
    data = (files // method: "stop")
    files = (method: "read", params: [tstr] // method: "write", params: [tstr, bstr], ? mode => uint)
    mode = 7
    numbered = [id: uint, (0, uint // 1)]

    remote = primitive / {type: "array", value: [* remote]}
    primitive = {type: "null"} / {type: "text", value: tstr}
    holder = [primitive]

    column = 1 / 2
    row = {* column => tstr}
    digit = 1 / 2
    digits = [* digit, 9]
    blank = {}
    before-any = [+ blank, last: any]
    inner-blank = {}
    before-inner-any = [+ [inner-blank], last: [any]]
    mark = 1 / 2
    before-optional-any = [* mark, ? last: any]
    word = "a" / "b"
    words = [* [word], [tstr]]

    first = {t: 1, x: uint} / {t: 2}
    second = {t: 3} / {t: 4}
    wrapped = {p: first} / {p: second}
    listed = [* first, ? second]
    sealed = bstr .cbor first / bstr .cbor second

    mixed = {t: "a", x: uint} / {t: "b"} / {id: uint} / "auto" / "none" / #6.100(uint) / #6.101(tstr) / 1 / 2 / 10..19
    maybe = {x: uint, ? (t: 1, p: uint // t: 2, p: tstr)}
    state = "unknown" / "up"
    "#,
    open = ["*"]
);

#[test]
fn an_unknown_constant_is_kept_if_it_is_of_a_known_kind() {
    assert_eq!(accepted::<Level>(rule("level"), r#""high""#), Level::High);
    assert_eq!(accepted::<Level>(rule("level"), r#""mid""#), Level::Unknown("mid".into()));
    assert_eq!(accepted::<Code>(rule("code"), "-7"), Code::Unknown(Value::Int(-7)));
    refused::<Level>(rule("level"), "5", "", "expected");
    assert!(Level::Unknown("low".into()).validate().is_err() && Code::Unknown(Value::Null).validate().is_err());
    assert!(!format!("{:?}", accepted::<LevelOrText>(rule("level-or-text"), r#""c""#)).contains("Unknown"));
}

#[test]
fn an_open_choice_of_constants_converts_with_its_text_or_number() {
    let levels = ["low", "mid"].map(|text| text.parse::<Level>().unwrap());
    assert_eq!(levels, [Level::Low, Level::Unknown("mid".into())]);
    assert_eq!((levels[0].as_str(), levels[1].to_string()), (Some("low"), "mid".into()));
    assert_eq!([1i64, 9].map(|n| Code::try_from(n).unwrap().value()), [Some(1), Some(9)]);
}

#[test]
fn an_unknown_tag_or_discriminator_keeps_the_whole_item() {
    assert!(matches!(accepted(rule("tagged"), "102([1])"), Tagged::Unknown(Value::Tag(102, _))));
    assert!(matches!(accepted(rule("shape"), r#"{"w": 1, "kind": "arc"}"#), Shape::Unknown(Value::Map(_))));
    assert!(matches!(accepted(rule("command"), r#"{"op": "zap", "id": 5}"#), Command::Unknown(Value::Map(_))));
    assert!(matches!(accepted(rule("certificate"), "[2, [], 3]"), Certificate::Unknown(Value::Array(_))));
    for item in [r#"{"type": "log"}"#, r#"{"type": "event", "method": "c"}"#] {
        assert!(matches!(accepted(rule("message"), item), Message::Unknown(_)));
    }
}

#[test]
fn a_known_discriminator_with_wrong_content_is_an_error_with_its_path() {
    refused::<Tagged>(rule("tagged"), r#"100("x")"#, "", "expected");
    refused::<Shape>(rule("shape"), r#"{"side": "x", "kind": "cube"}"#, "side", "expected");
    refused::<Shape>(rule("shape"), r#"{"radius": "x", "kind": "disc"}"#, "radius", "expected");
    refused::<Shape>(rule("shape"), r#"{"side": 1}"#, "", r#"missing key "kind""#);
    refused::<Shape>(rule("shape"), r#"{"kind": 5}"#, "kind", "disc");
    refused::<Command>(rule("command"), r#"{"op": "add"}"#, "", r#"missing key "n""#);
    refused::<Certificate>(rule("certificate"), "[1, 5]", "[1]", "expected");
    refused::<Message>(rule("message"), r#"{"type": "event", "method": "b", "n": -1}"#, "n", "uint");
    refused::<Request>(rule("request"), r#"{"id": 1, "method": "read", "params": [5]}"#, "params[0]", "expected");
    refused::<Request>(
        rule("request"),
        r#"{"id": 1, "method": "write", "params": ["a", h''], 7: "x"}"#,
        "mode",
        "expected",
    );
    refused::<Request>(rule("request"), r#"{"id": 1, "method": "read"}"#, "", r#"missing key "params""#);
    refused::<Numbered>(rule("numbered"), r#"[1, 0, "x"]"#, "[2]", "expected");
}

#[test]
fn a_choice_beside_other_entries_keeps_its_discriminator_and_what_goes_with_it() {
    let request: Request = accepted(rule("request"), r#"{"id": 1, "method": "move", "params": {"to": 2}}"#);
    assert_eq!(request.data, Data::Unknown("move".into()));
    assert_eq!(request.extra.keys().collect::<Vec<_>>(), [&Value::from("params")]);
    let numbered: Numbered = accepted(rule("numbered"), "[1, 5, 6, 7]");
    assert!(format!("{numbered:?}").contains("Unknown(5, [6, 7])"), "{numbered:?}");
}

#[test]
fn the_outermost_choice_takes_what_is_unknown() {
    assert!(matches!(accepted(rule("remote"), r#"{"type": "set"}"#), Remote::Unknown(_)));
    assert!(matches!(accepted(rule("remote"), r#"{"type": "null"}"#), Remote::Primitive(_)));
    refused::<Remote>(rule("remote"), r#"{"type": "array", "value": 5}"#, "value", "expected");
    assert!(format!("{:?}", accepted::<Holder>(rule("holder"), r#"[{"type": "set"}]"#)).contains("Unknown"));
}

#[test]
fn what_another_type_knows_in_the_same_place_is_not_unknown() {
    refused::<Wrapped>(rule("wrapped"), r#"{"p": {"t": 1, "x": "s"}}"#, "p.x", "expected");
    refused::<Listed>(rule("listed"), r#"[{"t": 1, "x": "s"}]"#, "[0].x", "expected");
    refused::<Sealed>(rule("sealed"), r#"<<{"t": 1, "x": "s"}>>"#, "x", "expected");
    accepted::<Listed>(rule("listed"), r#"[{"t": 9}, {"t": 3}]"#);
    accepted::<Digits>(rule("digits"), "[1, 7, 9]");
    refused::<Mixed>(rule("mixed"), r#"{"t": "a", "x": "s", "id": 1}"#, "x", "expected");
}

#[test]
fn a_repetition_leaves_its_element_to_a_later_any() {
    accepted::<BeforeAny>(rule("before-any"), r#"[{}, {"a": 1}]"#);
    accepted::<BeforeInnerAny>(rule("before-inner-any"), r#"[[{}], [{"a": 1}]]"#);
    assert!(format!("{:?}", accepted::<BeforeOptionalAny>(rule("before-optional-any"), "[7, 1]")).contains("Unknown"));
}

#[test]
fn each_kind_of_alternative_opens_beside_the_others() {
    for item in [r#"{"t": "c"}"#, r#""manual""#, "102(0)", "3"] {
        assert!(matches!(accepted(rule("mixed"), item), Mixed::Unknown(_)), "{item}");
    }
    assert!(!matches!(accepted(rule("mixed"), "15"), Mixed::Unknown(_)));
    assert_eq!(accepted::<Maybe>(rule("maybe"), r#"{"x": 1, "t": 3, "p": null}"#).extra.len(), 1);
    refused::<Maybe>(rule("maybe"), r#"{"x": 1, "t": 1, "p": null}"#, "p", "expected");
    assert_eq!(accepted::<State>(rule("state"), r#""down""#), State::Unknown("down".into()));
}

#[test]
fn a_choice_stays_closed_where_matching_depends_on_what_it_refuses() {
    accepted::<Words>(rule("words"), r#"[["a"], ["x"]]"#);
    refused::<Column>(rule("column"), "3", "", "expected");
    assert_eq!(accepted::<Row>(rule("row"), r#"{1: "a", 3: 4}"#).extra.len(), 1);
}
