use super::{resembles, upgrade};
use crate::Schema;

fn translated(old: &str) -> String {
    upgrade("old.cddl", old.as_bytes()).unwrap()
}

fn report(old: &str) -> String {
    upgrade("old.cddl", old.as_bytes()).unwrap_err().to_string()
}

/// Checks data in hexadecimal against the first definition.
#[track_caller]
fn assert_matches(old: &str, valid: &[&str], invalid: &[&str]) {
    let schema = Schema::parse(&translated(old)).unwrap();
    for hex in valid.iter().chain(invalid) {
        let bytes = cddl_runtime::rt::Encoding::Hex.decode(&hex.replace(' ', "")).unwrap();
        let outcome = schema.root().unwrap().check_cbor(&bytes);
        assert_eq!(outcome.is_ok(), valid.contains(hex), "{old} with {hex}: {outcome:?}");
    }
}

#[test]
fn a_schema_keeps_its_order_and_comments() {
    let old = r#"# Weather stations

# One upload.
*Upload {   # version 2
    site    : Site;         # where it stands
    # Oldest first.
    samples : float( 32 )*;
    key     : # raw
              [24]bstr;
    ## import nothing
}
Site { row: int; column: int; # from the left
} # on the grid
Settings : map( tstr ) {
    "a#b" : uint[0x03];     #seconds
  ? "log" : map( ., epochdt );
}
uploads: Upload*; # all of them
# The end"#;
    let new = r#"; Weather stations

; One upload.
Upload = [  ; version 2
  Site,  ; site: where it stands
  ; Oldest first.
  samples: [* float32],
  ; raw
  key: #6.24(bstr),
  ; # import nothing
]

Site = (
  row: int,
  column: int,  ; from the left
)  ; on the grid

Settings = {
  ? "a#b": [3*3 uint],  ; seconds
  ? "log": {* any => time},
  * tstr => any,
}

uploads = [* Upload]  ; all of them

; The end
"#;
    assert_eq!(translated(old), new);
    assert_eq!(translated(&old.replace('\n', "\r\n")), new);
}

#[test]
fn bare_structures_have_no_array_of_their_own() {
    let pair = "Pair { a: uint; b: bool; }";
    assert_matches(&format!("*A {{ n: nint; p: Pair; }} {pair}"), &["83 20 01 f5"], &["82 20 82 01 f5"]);
    assert_matches(&format!("*A {{ p: alias; }} alias: Pair; {pair}"), &["82 01 f5"], &["81 82 01 f5"]);
    assert_matches(&format!("a: Pair*; {pair}"), &["80", "84 01 f5 02 f4"], &["83 01 f5 02"]);
    assert_matches(&format!("a: Pair[2]; {pair}"), &["84 01 f5 02 f4"], &["82 01 f5"]);
    assert_matches("*A { b: B; e: E; } B { c: C; } C { n: uint; } E { }", &["81 01"], &["80"]);
}

#[test]
fn arrays_and_tags() {
    assert_matches("a: uint[2];", &["82 01 02", "9f 01 02 ff"], &["81 01", "83 01 02 03"]);
    assert_matches("a: uint[0];", &["80"], &["81 01"]);
    assert_matches("a: uint[1]*;", &["82 8101 8102"], &["81 82 01 02"]);
    assert_matches("a: [7][8]uint*;", &["c7 c8 81 01"], &["81 c7 c8 01"]);
    assert_matches("*Tree { below: Tree*; }", &["81 81 81 80"], &["81 81 80"]);
}

#[test]
fn maps() {
    assert_matches("M: map { 1: bool; }", &["a0", "a1 01 f5", "a1 6161 00"], &["a1 01 00"]);
    assert_matches("M: map(uint) { 1: bool; }", &["a1 02 00"], &["a1 01 00", "a1 6161 00"]);
    assert_matches("M: map(uint, tstr) { 1: bool; }", &["a2 01 f5 02 60"], &["a1 02 00"]);
    assert_matches("M: map { true: uint; }", &["a1 f5 00"], &["a1 f5 60"]);
    assert_matches("m: map(uint, .);", &["a0", "a1 01 f6"], &["a1 20 f6"]);
    assert_matches("m: map(simple, bool)*;", &["81 a1 f820 f5"], &["a0"]);
}

#[test]
fn keys() {
    let cases = [
        ("007", "7"),
        ("-0x1F", "-31"),
        ("0b101", "5"),
        (".5", "0.5"),
        ("1e3", "1000.0"),
        (r#""\u0041\/\"\n\b\uD83D\uDE00\\""#, r#""A/\"\n\u0008😀\\""#),
    ];
    for (old, new) in cases {
        let expected = format!("M = {{\n  ? {new}: int,\n  * any => any,\n}}\n");
        assert_eq!(translated(&format!("M: map {{ {old}: int; }}")), expected);
    }
    for key in ["word", "0x", "--1", "1e999", "18446744073709551616", r#""\q""#, r#""\uD83D""#, r#""\u00é""#] {
        assert!(report(&format!("M: map {{ {key}: int; }}")).contains("not a valid key"), "{key}");
    }
}

#[test]
fn keywords() {
    let cases = [
        ("b64", "d822 60", "d821 60"),
        ("b64url", "d821 60", "d822 60"),
        ("bigfloat", "c5 82 01 01", "c4 82 01 01"),
        ("bignum", "c3 40", "01"),
        ("cbor", "d818 41 00", "41 00"),
        ("decfrac", "c4 82 01 01", "c5 82 01 01"),
        ("eb16", "d7 40", "d6 40"),
        ("eb64", "d6 40", "d5 40"),
        ("eb64url", "d5 40", "d6 40"),
        ("epochdt", "c1 00", "00"),
        ("float(16)", "f9 3c00", "fa 3f800001"),
        ("float(64)", "fb 3ff0000000000001", "01"),
        ("mime", "d824 60", "60"),
        ("nbignum", "c3 40", "c2 40"),
        ("regex", "d823 60", "60"),
        ("simple", "f8 20", "f5"),
        ("standarddt", "c0 60", "c1 00"),
        ("ubignum", "c2 40", "c3 40"),
        ("uri", "d820 60", "60"),
    ];
    for (keyword, valid, invalid) in cases {
        assert_matches(&format!("a: {keyword};"), &[valid], &[invalid]);
    }
}

#[test]
fn names_that_cddl_does_not_allow_are_changed() {
    let old = "*time { 2nd: 3d; uri: epochdt; } 3d: uint;";
    assert_eq!(translated(old), "time-type = [\n  \"2nd\": type-3d,\n  uri: time,\n]\n\ntype-3d = uint\n");
}

#[test]
fn mistakes_are_placed_in_the_old_file() {
    let cases = [
        ("", "expected the name of a structure", "1:1"),
        ("*A {\n x: uint\n}", "expected `;`, found `}`", "3:1"),
        ("*A { x: uint;\n", "found the end of the file", "1:14"),
        ("a: float(8);", "expected 16, 32 or 64", "1:10"),
        ("a = uint", "today's CDDL already", "1:3"),
        ("*A { m: map { 1: int; } }", "declared at the top level", "1:13"),
        ("M: map { \"a: int; }", "never closed", "1:10"),
        ("a: Pont; *Point { x: int; }", "did you mean `Point`?", "1:4"),
        ("a: text;", "`text` is not defined", "1:4"),
        ("a: int;\na: int;", "`a` is defined twice", "2:1"),
        ("A { x: int; x: int; }", "`x` is defined twice", "1:13"),
        ("M: map { 16: int; 0x10: int; }", "`16` is defined twice", "1:19"),
        ("uri: tstr;", "`uri` is a keyword", "1:1"),
        ("M: map { 1: G; } G { x: int; }", "no encoding of its own", "1:13"),
        ("a: [1]b; b: G; G { x: int; }", "no encoding of its own", "1:7"),
        ("n: int;\na: b;\nb: a;", "is defined by itself", "2:1"),
        ("n: int;\nG { g: G; }", "can start with itself", "2:5"),
    ];
    for (old, message, place) in cases {
        let report = report(old);
        assert!(report.contains(message) && report.contains(&format!("old.cddl:{place}\n")), "{report}");
    }
}

#[test]
fn limits_are_named() {
    let nested = |n| {
        let maps = format!("{}int{}", "map(., ".repeat(n), ")".repeat(n));
        [format!("a: {}int;", "[1]".repeat(n)), format!("a: int{};", "*".repeat(n)), format!("a: {maps};")]
    };
    for old in nested(64).iter() {
        drop(translated(old));
    }
    for old in nested(65).iter().chain(&nested(50_000)) {
        assert!(report(old).contains("the limit of 64"));
    }
    let doubling: String = (0..40).map(|n| format!("G{n} {{ a: G{0}; b: G{0}; }}\n", n + 1)).collect();
    assert!(report(&(doubling + "G40 { a: int; }")).contains("the limit of 20000"));
}

#[test]
fn only_old_schemas_resemble_the_dialect() {
    let old = ["*A { x: int; }", "a: int*; # n = 1", "M: map {\n \"=\": int; # a = b\n 2: int\n}"];
    for text in &old {
        assert!(resembles(text), "{text}");
    }
    let new = [
        "",
        "a {}",
        "a: int",
        "a = { x: int; y: int; }",
        "a: { x: int; }",
        "a { x: int, y: int }",
        "a {\n x: int ; the width\n y: int ; the height\n}",
        "a: int;\nb = [a]",
        "# a comment\na = int",
        "; note: int;\na int",
    ];
    for text in &new {
        assert!(!resembles(text), "{text}");
    }
}
