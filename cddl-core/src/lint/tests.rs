use crate::generate::{Input, Options};
use crate::{Schema, SchemaError};

fn load(schema: &str, edition: u32, deny: &[&str]) -> Result<Schema, SchemaError> {
    let options = Options { edition, deny: deny.iter().map(|&name| name.into()).collect(), ..Options::default() };
    Schema::load(&[Input::Text { text: schema.into(), name: "schema".into(), line: 1, folder: None }], &options)
}

fn lints(schema: &str, edition: u32) -> Vec<String> {
    let schema = load(schema, edition, &[]).unwrap();
    schema.warnings().iter().filter_map(|report| report.lint().map(String::from)).collect()
}

#[test]
fn within_may_say_that_a_container_is_not_empty() {
    for schema in [
        "a = some<{? a: int, ? b: int}>  some<m> = m .within ({+ any => any})",
        "a = {* tstr => int} .within filled  filled = {1* (tstr => any)}",
        "a = [* int] .within [+ any]",
        "a = ([? int] / {* $$plugs}) .within ([+ any] / {+ any => any})",
    ] {
        assert_eq!(lints(schema, 1), [""; 0], "{schema}");
    }
    for schema in [
        "a = {? 1: int} .within {+ tstr => any}",
        "a = [* int] .within [2* any]",
        "a = [* int] .within {+ any => any}",
        "a = {} .within {+ any => any}",
    ] {
        assert!(lints(schema, 1).contains(&"within_not_subset".into()), "{schema}");
    }
}

#[test]
fn a_shadowed_alternative_is_reported_but_edition_1_still_compiles() {
    for schema in [
        r#"a = {type: tstr, text: tstr} / {text: tstr, type: "script"}"#,
        "a = $b  $b /= {id: uint, * tstr => any}  $b /= {id: 1, name: tstr}",
        "a = [uint, * any] / [1, tstr]",
        "a = [int, ? tstr, ? bool] / [1, ? tstr, ? bool]",
        "a = tstr .size (1..8) / tstr .size 2",
        "a = #6.1(bstr .cbor int) / #6.1(bstr .cbor uint)",
        "a = 0..5 / 6..9 / 3..7",
        "a = tstr / bstr / b  b = tstr / bstr",
        r#"a = {type: tstr, text: tstr // type: "script", text: tstr}"#,
        "a = {id: int, (kind: uint, ? note: tstr // kind: 1, ? note: tstr)}",
        "a = [* (code: int, tstr // zero: 0, tstr)]",
    ] {
        assert_eq!(lints(schema, 1), ["unreachable_alternative"], "{schema}");
        assert!(load(schema, 1, &["all"]).is_ok() && load(schema, 1, &["unreachable_alternative"]).is_ok(), "{schema}");
    }
    assert!(load("a = uint / 1..5", 1, &["all"]).is_err());
    assert!(load("a = [int, tstr // 0, tstr]", 2, &["all"]).is_err());
}

#[test]
fn an_alternative_that_can_be_reached_is_not_reported() {
    for schema in [
        r#"a = {type: "script", text: tstr} / {type: tstr, text: tstr}"#,
        r#"a = {type: tstr} / {type: "script", text: tstr}"#,
        "a = [* int, tstr] / [* uint, -1, tstr, 0]",
        "a = 0..5 / 7..9 / 3..7",
        "a = {x: int // y: 0}",
        "a = [(* int // * uint), -1]",
        "a = {(x: int, ? y: int // x: 0), tstr => int}",
        "a = &(x: int // y: 0)",
    ] {
        assert_eq!(lints(schema, 1), [""; 0], "{schema}");
    }
    assert_eq!(lints(r#"a = {type: tstr} / {type: "script"}"#, 2), [""; 0]);
}

#[test]
fn anchors_inside_a_pattern_are_reported() {
    for pattern in ["/^a+$/", "(^a$)|(^b$)"] {
        let schema = format!("a = tstr .regexp \"{pattern}\"");
        assert_eq!(lints(&schema, 1), ["regexp_anchor"], "{pattern}");
        assert!(load(&schema, 1, &["all"]).is_ok() && load(&schema, 2, &["all"]).is_err(), "{pattern}");
    }
    for pattern in ["/a/", "(^|$|%)+", "[^a](b$|c)"] {
        assert_eq!(lints(&format!("a = tstr .regexp \"{pattern}\""), 1), [""; 0], "{pattern}");
    }
}
