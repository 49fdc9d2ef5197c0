//! Names that only the option `replace` knows.

use super::{diagnose, input, places};
use crate::generate::generate;
use crate::options::Options;

fn replacing(selector: &str) -> Options {
    Options { replace: vec![(selector.into(), "crate::Mine".into())], deny: vec!["all".into()], ..Options::default() }
}

#[test]
fn the_name_becomes_the_given_type() {
    for (text, selector) in [
        ("a = [key]", "key"),
        ("key = _CDDL_CODEGEN_EXTERN_TYPE_", "key"),
        ("a = key / int  b = [* key, int]  c = { * key => int, x: int }", "key"),
        ("a = [key<int>]", "key<int>"),
        ("a = [key<int>]  key<t> = [t, elsewhere]", "key"),
    ] {
        for edition in [1, 2] {
            let code = generate(&input("schema", text), &Options { edition, ..replacing(selector) }).code.unwrap();
            assert!(code.to_string().contains("= crate :: Mine"), "{text}");
        }
    }
}

#[test]
fn other_mistakes_are_still_found() {
    for (text, selector, expected) in [
        ("a = [key, other]", "key", &["other"][..]),
        ("key = marker  b = marker", "key", &["marker"]),
        ("a = [key<int>, key<tstr>]", "key<int>", &["key", "key"]),
        ("a = [key, 5..1]", "key", &["5..1"]),
    ] {
        assert_eq!(places(text, &diagnose("schema", text, &replacing(selector)).0), expected);
    }
    assert!(diagnose("schema", "a = int", &replacing("key")).0[0].message.contains("selects nothing"));
}
