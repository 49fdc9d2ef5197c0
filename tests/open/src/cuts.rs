//! With `cut`, a known key with a wrong value does not fall to a wildcard.

use crate::judge::{accepted, refused, schema};

schema!(
    r#"
    header = {common, * $$more, ? (5 => bstr // 6 => bstr), ? (7 / 8) => uint, * int => any}
    common = (? 1 => int / tstr)
    $$more //= (9 => bool)
    twice = {? 1 => uint, ? 1 => tstr, * int => any}
    loose = {? 1 => uint, * int => any}
    "#,
    cut = ["header", "twice"]
);

#[test]
fn a_known_key_with_a_wrong_value_is_an_error() {
    refused::<Header>(rule("header"), "{1: h'00'}", "[1]", "expected");
    refused::<Header>(rule("header"), "{5: 0}", "[5]", "expected");
    refused::<Header>(rule("header"), "{8: -1}", "[8]", "uint");
    refused::<Header>(rule("header"), "{9: 0}", "[9]", "expected");
    assert_eq!(accepted::<Header>(rule("header"), "{1: -7, 2: h'00'}").extra.len(), 1);
}

#[test]
fn another_entry_for_the_same_key_may_still_take_the_member() {
    assert!(accepted::<Twice>(rule("twice"), r#"{1: "x"}"#).extra.is_empty());
    refused::<Twice>(rule("twice"), "{1: null}", "[1]", "expected");
}

#[test]
fn a_rule_that_is_not_selected_is_as_it_was() {
    assert_eq!(accepted::<Loose>(rule("loose"), "{1: null}").extra.len(), 1);
}
