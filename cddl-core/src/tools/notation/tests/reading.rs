use cddl_runtime::Value;

use super::bytes;
use crate::tools::notation::{parse, parse_hex, sequence_to_cbor, to_cbor};

#[track_caller]
fn all_give(hex: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(to_cbor(text), Ok(bytes(hex)), "{text}");
    }
}

#[test]
fn integers_in_every_base() {
    all_give("1903e8", &["1000", "+1000", "0x3e8", "0X03E8", "0o1750", "0b1111101000"]);
    all_give("3903e7", &["-1000", "-0x3e8", "-0o1750"]);
    all_give("00", &["0", "-0", "0x00"]);
    all_give("1bffffffffffffffff", &["18446744073709551615"]);
    all_give("3bffffffffffffffff", &["-18446744073709551616", "-0x10000000000000000"]);
}

#[test]
fn wider_integers_are_bignums() {
    all_give("c249010000000000000000", &["18446744073709551616", "0x10000000000000000", "0o2000000000000000000000"]);
    all_give("c349010000000000000000", &["-18446744073709551617"]);
    all_give(&format!("c250{}", "ff".repeat(16)), &[&u128::MAX.to_string()]);
}

#[test]
fn floats_take_the_shortest_exact_width() {
    all_give("f94100", &["2.5", "25e-1", ".25E+1", "0x2.8p0", "0x28p-4", "0x.ap+2"]);
    all_give("f98000", &["-0.0", "-0x0p0"]);
    all_give("fa47c35000", &["1e5", "100000."]);
    all_give("fb0000000000000001", &["5e-324", "0x1p-1074"]);
    all_give("83 f97e00 f97c00 f9fc00", &["[NaN, Infinity, -Infinity]"]);
}

#[test]
fn byte_strings_in_every_base() {
    all_give("43 63626f", &["'cbo'", "h'63626F'", "b32'MNRG6'", "b32'mnrg6==='", "h32'CDH6U'", "b64'Y2Jv'"]);
    all_give("43 63626f", &["h'6 3\r\n62 /it's b/ 6f # o\n'", "h'63626f # it\\'s all'", "b64'Y2 # two\n Jv'"]);
    all_give("42 fbff", &["b64'+/8='", "b64'-_8'"]);
    all_give("43 272f23", &[r"'\'/#'"]);
}

#[test]
fn escapes() {
    all_give("64 f09f9880", &[r#""😀""#, r#""\ud83d\uDE00""#, r#""\u{1f600}""#]);
    all_give("68 225c2f080c0a0d09", &[r#""\"\\\/\b\f\n\r\t""#]);
    all_give("63 610a62", &["\"a\nb\"", "\"a\r\nb\""]);
}

#[test]
fn adjacent_strings_are_one() {
    all_give("81 626162", &[r#"["a" "b"]"#, r#"["a" /then/ h'62']"#, r#"["" 'ab' ""]"#]);
    all_give("62 c3a9", &[r#""" h'c3' h'a9'"#]);
    all_give("43 610102", &["'a' <<1>> h'02'"]);
}

#[test]
fn embedded_items() {
    all_give("40", &["<<>>"]);
    all_give("43 01 8102", &["<<1, [2]>>", "<< 1, [2], >>"]);
    all_give("42 4101", &["<<<<1>>>>"]);
}

#[test]
fn encoding_indicators() {
    all_give("86 01 1801 190001 3a00000000 1b0000000000000001 d80100", &["[1_i, 1_0, 1_1, -1_2, 1_3, 1_0(0)]"]);
    all_give("83 f93e00 fa3fc00000 fb3ff8000000000000", &["[1.5_1, 1.5_2, 1.5_3]"]);
    all_give("83 fa7fc00000 fb7ff8000000000000 faff800000", &["[NaN_2, NaN_3, -Infinity_2]"]);
    all_give("9f 9800 bf0102ff b900010102 ff", &["[_ [_0], {_ 1: 2}, {_1 1: 2}]"]);
    all_give("84 780161 580101 5fff 7fff", &[r#"["a"_0, <<1>>_0, ''_, ""_]"#]);
    all_give("7f 6161 780162 626364 ff", &[r#"(_ "a", "b"_0, "c" "d",)"#]);
    all_give("f97e01", &["float'7e01'"]);
}

#[test]
fn simple_values() {
    all_give("87 f4f5f6f7 e0 f4 f8ff", &["[false, true, null, undefined, simple(0), simple(20), simple( 0xff )]"]);
}

#[test]
fn blank_space_and_commas() {
    all_give("a1 01 8102", &["\u{feff}# one\r\n{/k/1/a\nb/:[2,],} # no line end", "{1:[2]}//"]);
}

#[test]
fn members_keep_their_order_and_may_repeat() {
    all_give("a3 0200 0100 0201", &["{2: 0, 1: 0, 2: 1}"]);
}

#[test]
fn values_forget_the_encoding() {
    assert_eq!(parse(r#"[_ 1_3, (_ "a", "b")]"#), Ok(Value::Array(vec![1.into(), "ab".into()])));
    assert_eq!(parse("<<{1: 1, 1: 1}>>"), Ok(bytes("a201010101").into()));
}

#[test]
fn sequences() {
    assert_eq!(sequence_to_cbor(" /none/ "), Ok(vec![]));
    assert_eq!(sequence_to_cbor("1, [2],"), Ok(vec![bytes("01"), bytes("8102")]));
    assert!(sequence_to_cbor(",").is_err() && sequence_to_cbor("[][]").is_err());
}

#[test]
fn plain_hex() {
    assert_eq!(parse_hex("\u{feff}A1\tf f\r\n0b # it's 11"), Ok(bytes("a1ff0b")));
    assert_eq!(parse_hex(""), Ok(vec![]));
}
