//! Each mistake is reported once, and hides no other.

use super::{errors, places};

#[track_caller]
fn assert_places(text: &str, expected: &[&str]) {
    assert_eq!(places(text, &errors(text)), expected, "{text}");
}

#[test]
fn the_rest_of_a_rule_is_still_read_and_resolved() {
    assert_places("a = { one: => int, two: [int int =>], three: nope }", &["=>", "]", "nope"]);
    assert_places(
        r#"a = { x: , y: 1..2.5, z: "\q", w: tstr .sise 3, v: nope }"#,
        &[",", "1..2.5", r"\q", ".sise", "nope"],
    );
    assert_places(
        r#"a = [~ 5, & 6, "k" ^ int, (int /), #6.1(), l<>, nope]  l<t> = t"#,
        &["5", "6", "int", ")", ")", ">", "nope"],
    );
    assert_places(r#"a = [nope .size "x", absent<1..2.5>]"#, &["nope", r#""x""#, "absent", "1..2.5"]);
    assert_places("a = { x: => [nope], y: % }", &["=>", "nope", "%"]);
}

#[test]
fn a_line_break_ends_an_entry_that_has_no_comma() {
    assert_places("a = {\n  x: => int\n  y:\n  z: nope\n}", &["=>", ":", "nope"]);
}

#[test]
fn brackets_are_mended() {
    assert_places("a = { x: [int, y: nope }", &["[", "nope"]);
    assert_places("a = { x: [int), y: nope }", &[")", "nope"]);
    assert_places("a = { x: int], y: nope }", &["]", "nope"]);
    assert_places("a = x: int, y: int }  b = nope", &["}", "nope"]);
    assert_places("a = { x: \"open }\nb = nope", &["\"open }", "nope"]);
}

#[test]
fn layout_shows_which_bracket_is_open() {
    let text = "a = {\n  x: {\n    p: int,\n  y: int,\n}";
    assert_eq!(errors(text)[0].span().unwrap().start, text.rfind('{').unwrap());
}

#[test]
fn the_uses_of_a_broken_rule_are_not_blamed() {
    assert_places("a = { x: b, c }  b = (0..9 .ne 1)  c = ) ", &[".ne", ")"]);
    assert_places("a = [b<int>, c, d]\nb<1> = [t]\nc { x: nope }\nd: int", &["1", "{", "nope", ":"]);
    assert_places("a = 1 .. b  b = 2^8", &["2^8"]);
}

#[test]
fn long_and_deep_nonsense_ends_in_errors() {
    for piece in
        ["~", "&", "(", "[a<", "#6.1(", "#6.<", "(:", "a .x ", "=> ", "a = [ ", "]", "// ", "/* ", "\\\n", "a?: "]
    {
        for count in [900, 3000] {
            assert!(!errors(&format!("a = [{}", piece.repeat(count))).is_empty(), "{piece}");
        }
    }
}
