use crate::tools::notation::{parse, parse_hex, to_cbor};

#[track_caller]
fn refuses(cases: &[(&str, usize, &str)]) {
    let actual: Vec<_> = cases.iter().map(|(text, ..)| to_cbor(text).expect_err(text).to_string()).collect();
    let wanted: Vec<_> = cases.iter().map(|(_, column, why)| format!("line 1, column {column}: {why}")).collect();
    assert_eq!(actual, wanted);
}

#[test]
fn structure() {
    refuses(&[
        ("", 1, "expected an item, found the end of the text"),
        ("1 2", 3, "expected the end of the text, found `2`"),
        ("[1-2]", 3, "expected `,` or `]`, found `-2`"),
        ("['a'2]", 5, "expected `,` or `]`, found `2`"),
        ("[1 + 2]", 4, "expected `,` or `]`, found `+`"),
        ("['a' + 2]", 8, "expected a string, found `2`"),
        ("[1,,]", 4, "expected an item or `]`, found `,`"),
        ("[1 ", 3, "expected `,` or `]`, found the end of the text"),
        ("{1}", 3, "expected `:`, found `}`"),
        ("{1: }", 5, "expected an item, found `}`"),
        ("1(2, 3)", 4, "expected `)`, found `,`"),
        ("<<1]", 4, "expected `,` or `>>`, found `]`"),
        ("(_ )", 4, "expected a string, found `)`"),
        ("simple(null)", 8, "expected a number, found `null`"),
        ("[1 2 ?]", 6, "unexpected character `?`"),
        ("{1: 'a' 'b', ?}", 14, "unexpected character `?`"),
    ]);
}

#[test]
fn tokens() {
    refuses(&[
        ("[1, ?]", 5, "unexpected character `?`"),
        ("{a: 1}", 2, "unknown word `a`; a text string needs double quotes"),
        ("x'1'", 1, "unknown prefix `x`; expected `h`, `b32`, `h32`, `b64`, `float`, `dt`, `DT`, `ip`, `IP` or `e`"),
        ("1 /x", 3, "this comment is never closed"),
        ("[\"a]", 2, "this string is never closed"),
        ("h'00", 1, "this string is never closed"),
        ("h'0g'", 4, "expected a hexadecimal digit, found `g`"),
        ("h'012'", 1, "the number of hexadecimal digits is odd"),
        ("b64'A'", 1, "these base64 digits do not make whole bytes"),
        (r#""\q""#, 2, r"unknown escape `\q`"),
        (r#""\ud800""#, 2, "this is half of a surrogate pair"),
        ("\"\u{1}\"", 2, r"write this control character as `\u0001`"),
        ("0b12", 1, "`0b12` is not a number"),
        ("0x1.8", 1, "`0x1.8` is not a number"),
        ("-inf", 1, "`-inf` is not a number"),
        ("1e999", 1, "this float is too large for 64 bits"),
        ("-1(0)", 1, "a tag number is an unsigned integer of at most 64 bits"),
        ("1_4", 2, "unknown encoding indicator `_4`"),
        ("float'00'", 1, "a float has 2, 4 or 8 bytes"),
    ]);
}

#[test]
fn what_has_no_encoding() {
    refuses(&[
        ("[256_0]", 2, "the indicator `_0` is too small; this needs `_1`"),
        ("1_", 1, "a number cannot have the indicator `_`"),
        ("0.1_2", 1, "the indicator does not name a width that holds this float exactly"),
        ("0x10000000000000000_3", 1, "an integer beyond 64 bits cannot have an encoding indicator"),
        ("'a'_", 1, r#"only an empty string takes the indicator `_`; write chunks as `(_ "a", "b")`"#),
        ("'a' + 'b'_0", 7, "a piece of a string cannot have an encoding indicator"),
        ("'a' + \"b\"", 7, "text cannot continue a byte string"),
        ("\"a\" + h'ff'", 1, "the pieces of this text string do not make UTF-8"),
        ("(_ 'a', \"b\")", 9, "chunks are strings of one type, each of definite length"),
        ("(_ ''_)", 4, "chunks are strings of one type, each of definite length"),
        ("simple(24)", 1, "a simple value is 0 to 23, or 32 to 255"),
    ]);
}

#[test]
fn positions_count_lines_and_characters() {
    let error = to_cbor("\u{feff}[\r\n\"é\" ?]").unwrap_err();
    assert_eq!((error.line(), error.column()), (2, 5));
}

#[test]
fn a_value_cannot_repeat_a_key() {
    let error = parse("[{1: 0,\n 1_0: 0}]").unwrap_err();
    assert_eq!(error.to_string(), "line 2, column 2: the map already has this key");
}

#[test]
fn hex() {
    let message = |text| parse_hex(text).unwrap_err().to_string();
    assert_eq!(message("00\n0x"), "line 2, column 2: expected a hexadecimal digit, found `x`");
    assert_eq!(message("001\n"), "line 1, column 4: the number of hexadecimal digits is odd");
}
