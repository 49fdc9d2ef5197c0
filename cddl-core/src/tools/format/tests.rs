//! Exact layouts, and the properties that hold for any schema.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::parsed::Parsed;
use super::{format, guard};
use crate::generate::{Input, Options, generate};
use crate::limits;

#[track_caller]
fn formatted(schema: &str) -> String {
    let once = format("a.cddl", schema.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{schema}"));
    assert_eq!(format("a.cddl", once.as_bytes()).unwrap(), once, "a second pass changed\n{schema}");
    once
}

#[track_caller]
fn assert_formats(schema: &str, expected: &str) {
    assert_eq!(formatted(schema), expected);
}

/// Checks that the layout comes back once the indentation is taken away.
#[track_caller]
fn assert_indents(expected: &str) {
    assert_formats(&expected.lines().map(str::trim_start).collect::<Vec<_>>().join("\n"), expected);
}

#[test]
fn spaces_are_normalised() {
    assert_formats("a=b/c", "a = b / c\n");
    assert_formats("a  =  { k :v,?1=>x,+\"y\"^=>z }", "a = {k: v, ? 1 => x, + \"y\" ^ => z}\n");
    assert_formats("f< a,b >/=[ ~ a,& ( x:1 ),& b,g< 1 >//]", "f<a, b> /= [~a, &(x: 1), &b, g<1> //]\n");
    assert_formats("$$g//=?( a:tstr  .size(1 .. 8) )", "$$g //= ? (a: tstr .size (1..8))\n");
    assert_formats("a = #6.1( x )/#6.< n >( y )/#7.25/#", "a = #6.1(x) / #6.<n>(y) / #7.25 / #\n");
}

#[test]
fn gluing_keeps_its_meaning() {
    assert_formats("a = [1*2x,1 *2 x,1* 2,*3,1 * 2,k:1*x]", "a = [1*2 x, 1 *2 x, 1* 2, * 3, 1 * 2, k: 1 * x]\n");
    assert_formats("a = {*1=>x}", "a = {* 1 => x}\n");
    assert_formats("a = [#6.1  (x), #6.1(x), #1(x), f<y>(x)]", "a = [#6.1 (x), #6.1(x), #1 (x), f<y> (x)]\n");
    assert_formats("a = lo  ..hi/lo..hi/0 .. hi/lo ...-1", "a = lo .. hi / lo..hi / 0..hi / lo ... -1\n");
}

#[test]
fn rules_start_lines_and_blank_lines_collapse() {
    assert_formats("\n\n  a = 1 b = 2 ; two  \n \n\t\n\tc = 3\n\n\n", "a = 1\nb = 2 ; two\n\nc = 3\n");
    assert_formats(" \n", "");
    assert_formats("  ;# import x\n\n\n ; end", ";# import x\n\n; end\n");
}

#[test]
fn brackets_and_continuations_indent() {
    assert_indents(
        "\
a = #6.1({
  ; above an entry
  b: [
    * c
  ],
  d: 1 /
    2,
  e:
    (
      f /
      g
    )
  ; above the bracket
})
  / [h,
    i] / [
    j
  ]
",
    );
}

#[test]
fn separators_may_stand_in_a_column() {
    assert_indents(
        "\
a =
  [ b: 1
  , c: {
      d: 3
    }
  , g: 1
      / 2
  ]
  /
  (  e
  // f
  )
",
    );
}

#[test]
fn trailing_comments_align() {
    assert_formats(
        "a = [\nb,;one\n\"ééé\",    ; two\nc,\nd   ; three\n]",
        "a = [\n  b,     ;one\n  \"ééé\", ; two\n  c,\n  d ; three\n]\n",
    );
    let long = "x".repeat(80);
    assert_formats(&format!("a = 1   ; a\nb = {long}   ; b"), &format!("a = 1 ; a\nb = {long} ; b\n"));
}

#[test]
fn a_comment_set_under_a_trailing_one_stays_there() {
    assert_formats("a = 1    ; one\n         ; more\n   ; two\nb = 2", "a = 1 ; one\n      ; more\n; two\nb = 2\n");
}

#[test]
fn literals_stay_as_written() {
    assert_formats(
        "a=[0X1f,1.50E+1,\"\\u0041 ; \",\nH'01 ; one  \n\n\n\t02' ; two\n,'x  \n y']",
        "a = [0X1f, 1.50E+1, \"\\u0041 ; \",\n  H'01 ; one  \n\n\n\t02' ; two\n  , 'x  \n y']\n",
    );
}

#[test]
fn any_encoding_becomes_utf8_with_lf() {
    let text = "\u{feff}a=1 ; é\r\nb=2\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_formats(text, "a = 1 ; é\nb = 2\n");
    assert_eq!(format("a.cddl", &utf16).unwrap(), formatted(text));
}

#[test]
fn mistakes_are_reported() {
    let error = |bytes: &[u8]| format("a.cddl", bytes).unwrap_err().to_string();
    assert!(error(b"a = 1\nb = [}").contains("a.cddl:2:6"));
    assert!(error(b"a = 1 ; \xe9").contains("not in UTF-8"));
    assert!(error(format!("a = {}", "[".repeat(limits::BRACKETS + 1)).as_bytes()).contains("nest deeper"));
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    for (open, close) in [("[\n", "]"), ("f<", ">"), ("#6.1(", ")"), ("(a: 1 / 2 .x ", ")")] {
        formatted(&format!("a = {}1{}", open.repeat(limits::BRACKETS), close.repeat(limits::BRACKETS)));
    }
}

#[test]
fn the_guard_refuses_changes() {
    for (original, changed) in [
        ("a = 1", "a ="),
        ("a = 0x10", "a = 16"),
        ("a = 1 ; one\n\n; end", "a = 1 ; one"),
        ("a = [1*2 x]", "a = [1* 2 x]"),
        ("a = [#6.1 (x)]", "a = [#6.1(x)]"),
        ("a = [b, ; @name x\nc]", "a = [b,\n; @name x\nc]"),
        ("a = b\n/ c ; @name x", "a = b / c ; @name x"),
        ("; title\n\na = 1", "; title\na = 1"),
    ] {
        let parsed = Parsed::new("a.cddl", original.as_bytes()).unwrap();
        assert!(guard::check(&parsed, original).is_ok(), "{original}");
        assert!(guard::check(&parsed, changed).is_err(), "{changed}");
    }
}

#[test]
fn odd_layouts_settle_in_one_pass() {
    const TOKENS: &str =
        "a = [ 1 * 2 x , ? k : #6.1 ( 0 .. 9 ) / 'p\nq' // * 3 ^ => ~ b ] c = & ( d : { } , e ) / ( 1 / 2 )";
    const GAPS: [&str; 10] = ["", "", " ", "\t", "\n", "\n\n\n", " ; @name n\n", ";\n  ", "\n  ; c\n", "\n     ;#\n"];
    let mut state = 1u64;
    let mut gap = || {
        state = state.wrapping_mul(0x2545_f491_4f6c_dd1d).wrapping_add(1);
        GAPS[(state >> 33) as usize % GAPS.len()]
    };
    let schemas = (0..500).map(|_| TOKENS.split(' ').flat_map(|token| [token, gap()]).collect::<String>());
    let valid: Vec<_> = schemas.filter(|schema| Parsed::new("a.cddl", schema.as_bytes()).is_ok()).collect();
    assert!(valid.len() > 100);
    for schema in valid {
        formatted(&schema);
    }
}

/// The Rust for a schema that compiles, without the documentation, which quotes its layout.
fn generated_code(schema: &str) -> Option<Vec<String>> {
    fn flatten(tokens: TokenStream) -> Vec<String> {
        let parts = tokens.into_iter().flat_map(|tree| match tree {
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Bracket && group.stream().to_string().starts_with("doc =") =>
            {
                Vec::new()
            }
            TokenTree::Group(group) => flatten(group.stream()),
            TokenTree::Punct(mark) if mark.as_char() == '#' => Vec::new(),
            // Error messages quote the schema too, cut to a length that counts its spaces.
            TokenTree::Literal(literal) => vec![literal.to_string().replace(' ', "").chars().take(32).collect()],
            other => vec![other.to_string()],
        });
        parts.collect()
    }
    let input = Input::Text { text: schema.into(), name: "a.cddl".into(), line: 1, folder: None };
    generate(&[input], &Options::default()).code.ok().map(flatten)
}

#[test]
fn the_corpus_keeps_its_meaning() {
    let Some(corpus) = std::env::var_os("CDDL_CORPUS") else { return };
    let paths = std::fs::read_dir(corpus).unwrap().map(|folder| folder.unwrap().path().join("schema.cddl"));
    let paths: Vec<_> = paths.filter(|path| path.is_file()).collect();
    assert!(!paths.is_empty(), "CDDL_CORPUS holds no */schema.cddl");
    for path in paths {
        let schema = std::fs::read_to_string(&path).unwrap();
        let before = generated_code(&schema);
        let after = generated_code(&formatted(&schema));
        assert!(before == after, "the code for {} changed", path.display());
    }
}
