//! Generic rules that nothing uses.

use super::{diagnose, places};
use crate::options::Options;

const MISTAKES: [(&str, &str); 8] = [
    ("g<t> = [t, 1..2.5]", "1..2.5"),
    ("g<t> = t .regexp \"[a-\"", "\"[a-\""),
    ("g<t> = t .default int", "int"),
    ("g<t> = [t, bool .size 1]", ".size"),
    ("g<t> = t / pair  pair = (x: 1, y: 2)", "pair"),
    ("g<t> = [t, h<\"x\">]  h<n> = 0..n", "\"x\""),
    ("g<t> = (g<t>, t)", "g<t>"),
    ("g<t> = [? g<[t]>]", "g<[t]>"),
];

#[test]
fn a_mistake_is_an_error_in_edition_2() {
    for (rules, place) in MISTAKES {
        let text = format!("a = 1  {rules}");
        let (errors, _) = diagnose("schema", &text, &Options { edition: 2, ..Options::default() });
        assert_eq!(places(&text, &errors), [place]);
    }
}

#[test]
fn a_mistake_is_only_ever_a_warning_in_edition_1() {
    for (rules, place) in MISTAKES {
        let text = format!("a = 1  {rules}");
        let (errors, warnings) = diagnose("schema", &text, &Options { deny: vec!["all".into()], ..Options::default() });
        assert_eq!((errors, places(&text, &warnings)), (vec![], vec![place]));
    }
}

#[test]
fn what_some_argument_makes_right_is_no_mistake() {
    let text = "a = 1  g<t> = [1..t, ~t, &t, #6.<t>(t), t .plus 1, t .size t, tstr .regexp t, { t }, t .cat 'x', \
                tstr .join t, tstr .printf ([\"%d\", t]), t .default t, t .feature t, tstr .b64u t]";
    assert_eq!(diagnose("schema", text, &Options { edition: 2, ..Options::default() }), (vec![], vec![]));
}
