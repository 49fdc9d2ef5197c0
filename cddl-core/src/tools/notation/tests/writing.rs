use cddl_runtime::{ErrorKind, Value};

use super::bytes;
use crate::tools::notation::{commented_hex, from_cbor, to_cbor, to_text};

#[track_caller]
fn is_kept(text: &str) {
    assert_eq!(from_cbor(&to_cbor(text).unwrap()).unwrap(), text);
}

#[test]
fn indicators_mark_only_what_is_not_preferred() {
    is_kept(r#"[0, -24, 256, 1.5, 1e300, -0.0, NaN, -Infinity, "a\n", h'00', 1(simple(99))]"#);
    is_kept(r#"[0_0, -1_3, 1.5_2, NaN_3, "a"_1, h''_0, 1_0(null), [_0 1], {_ 1: 2}, [_ ]]"#);
    is_kept(r#"[(_ "a", "b"_0), (_ h''), ''_, ""_, float'fe00', float'7f800001']"#);
    is_kept("{2: 0, 1: 0, 2: 1}");
}

#[test]
fn lines_break_after_80_columns() {
    is_kept(&format!("[\"{}\"]", "é".repeat(76)));
    is_kept(&format!("[\n  \"{}\"\n]", "é".repeat(77)));
    // The comma counts.
    is_kept(&format!("[\n  [\n    \"{0}\"\n  ],\n  [\"{0}\"]\n]", "a".repeat(74)));
    let digits = "ab".repeat(32);
    is_kept(&format!("7({{_\n  1: [2, 3],\n  4: h'\n    {digits}\n    {digits}\n    cd\n  '\n}})"));
}

#[test]
fn to_text_stays_on_one_line() {
    let long = Value::Array(vec![vec![0u8; 50].into(), "\n".into()]);
    assert_eq!(to_text(&long).unwrap(), format!(r#"[h'{}', "\n"]"#, "00".repeat(50)));
    assert!(to_text(&Value::Int(i128::MAX)).is_err());
}

#[test]
fn bytes_that_are_not_one_item_are_refused() {
    use ErrorKind::{Malformed, TrailingBytes, Truncated};
    let truncated = ["", "8201", "19ff", "9bffffffffffffffff", "5bffffffffffffffff"].map(|hex| (hex, Truncated));
    let malformed = ["ff", "1c", "1f", "61ff", "f810", "5f6161ff", "bf01ff"].map(|hex| (hex, Malformed));
    for (hex, kind) in truncated.into_iter().chain(malformed).chain([("0000", TrailingBytes)]) {
        assert_eq!(from_cbor(&bytes(hex)).unwrap_err().kind(), kind, "{hex}");
        assert_eq!(commented_hex(&bytes(hex)).unwrap_err().kind(), kind, "{hex}");
    }
}

#[test]
fn hex_has_a_line_for_each_head() {
    let encoded = to_cbor(r#"{"id": [_ 500, -2, 1.5, true], 1('ok'): h'00ff'}"#).unwrap();
    let wanted = r#"a2                                      # map(2)
   62                                   # text(2)
      6964                              # "id"
   9f                                   # array(*)
      19 01f4                           # unsigned(500)
      21                                # negative(-2)
      f9 3e00                           # float(1.5)
      f5                                # true
      ff                                # break
   c1                                   # tag(1)
      42                                # bytes(2)
         6f6b                           # "ok"
   42                                   # bytes(2)
      00ff"#;
    assert_eq!(commented_hex(&encoded).unwrap(), wanted);
}

#[test]
fn long_text_in_hex_breaks_between_characters() {
    let shown = commented_hex(&to_cbor(&format!("\"{}é\"", "a".repeat(31))).unwrap()).unwrap();
    assert_eq!(shown.lines().nth(2), Some(r#"   c3a9                                 # "é""#));
}
