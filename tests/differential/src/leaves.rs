//! Types with no parts, each with an independent statement of what it matches.

use cddl_runtime::Value::{self, *};

pub type Leaf = (&'static str, fn(&Value) -> bool);

fn text_is(item: &Value, test: impl Fn(&str) -> bool) -> bool {
    item.as_text().is_some_and(test)
}

fn is_half(x: f64) -> bool {
    let scaled = x.abs() * 2f64.powi(24);
    let is_short = |n: u64| n == 0 || 64 - n.leading_zeros() - n.trailing_zeros() <= 11;
    !x.is_finite() || (x.abs() <= 65504.0 && scaled.fract() == 0.0 && is_short(scaled as u64))
}

fn is_number(item: &Value) -> bool {
    matches!(item, Int(_) | Float(_))
}

fn is_tagged(item: &Value, number: u64, test: impl Fn(&Value) -> bool) -> bool {
    matches!(item, Tag(tag, content) if *tag == number && test(content))
}

/// The first `COMMON` are picked more often, so that alternatives overlap.
pub const COMMON: usize = 7;
/// So many at the end are refused under `strict`.
pub const LENIENT: usize = 3;

pub const LEAVES: &[Leaf] = &[
    ("uint", |item| matches!(item, Int(0..))),
    ("int", |item| matches!(item, Int(_))),
    ("tstr", |item| matches!(item, Text(_))),
    ("bool", |item| matches!(item, Bool(_))),
    ("any", |_| true),
    ("(0..3)", |item| matches!(item, Int(0..=3))),
    ("bstr", |item| matches!(item, Bytes(_))),
    ("nint", |item| matches!(item, Int(..0))),
    ("(-2...300)", |item| matches!(item, Int(-2..300))),
    ("(5..1)", |_| false),
    ("$unplugged", |_| false),
    ("float", |item| matches!(item, Float(_))),
    ("float64", |item| matches!(item, Float(_))),
    ("float32", |item| matches!(item, Float(x) if x.is_nan() || f64::from(*x as f32) == *x)),
    ("float16", |item| matches!(item, Float(x) if is_half(*x))),
    ("(0.0...2.0)", |item| matches!(item, Float(0.0..2.0))),
    ("number", is_number),
    ("time", |item| is_tagged(item, 1, is_number)),
    ("~time", is_number),
    ("uri", |item| is_tagged(item, 32, |text| text.as_text().is_some())),
    ("unsigned", |item| matches!(item, Int(0..)) || is_tagged(item, 2, |bytes| bytes.as_bytes().is_some())),
    ("#0.24", |item| matches!(item, Int(0..256))),
    ("#4", |item| matches!(item, Array(_))),
    ("#5.1", |item| matches!(item, Map(members) if members.len() == 1)),
    ("#6", |item| matches!(item, Tag(..))),
    ("#7", |item| matches!(item, Float(_) | Bool(_) | Null | Undefined | Simple(_))),
    ("#7.<16..21>", |item| matches!(item, Simple(16..20) | Bool(_))),
    ("(uint .size 1)", |item| matches!(item, Int(0..256))),
    ("(bstr .size 0)", |item| item.as_bytes() == Some(&[])),
    ("(bstr .size 2)", |item| matches!(item, Bytes(bytes) if bytes.len() == 2)),
    ("(tstr .size (1..2))", |item| text_is(item, |text| matches!(text.len(), 1..=2))),
    ("((bstr / tstr / uint) .size (1 / 3))", |item| match item {
        Int(n) => (0..1 << 24).contains(n),
        _ => matches!(item.as_bytes().or(item.as_text().map(str::as_bytes)), Some([_] | [_, _, _])),
    }),
    ("(uint .bits (0 / 2))", |item| matches!(item, Int(0 | 1 | 4 | 5))),
    ("(bstr .bits (1 / 8))", |item| {
        item.as_bytes()
            .is_some_and(|bytes| bytes.iter().enumerate().all(|(at, byte)| byte & !*[2, 1].get(at).unwrap_or(&0) == 0))
    }),
    ("(int .lt 2)", |item| matches!(item, Int(..2))),
    ("(int .ge -1.5)", |item| matches!(item, Int(-1..))),
    ("(uint .ne 1)", |item| matches!(item, Int(0 | 2..))),
    ("(number .gt 1)", |item| matches!(item, Int(2..)) || matches!(item, Float(x) if *x > 1.0)),
    ("((int / float) .le 1)", |item| matches!(item, Int(..=1) | Float(..=1.0))),
    ("(any .eq 1)", |item| matches!(item, Int(1) | Float(1.0))),
    ("(any .ne [1])", |item| *item != Array(vec![Int(1)])),
    (r#"(tstr .regexp "[a-c]{1,2}")"#, |item| {
        text_is(item, |text| matches!(text.as_bytes(), [b'a'..=b'c'] | [b'a'..=b'c', b'a'..=b'c']))
    }),
    (r#"(tstr .abnf "(1*%x61-62)")"#, |item| {
        text_is(item, |text| !text.is_empty() && text.trim_matches(['a', 'b']).is_empty())
    }),
    ("(tstr .hexlc bstr)", |item| {
        text_is(item, |text| text.len() % 2 == 0 && text.bytes().all(|digit| b"0123456789abcdef".contains(&digit)))
    }),
    ("(tstr .hexlc (bstr .size 1))", |item| {
        text_is(item, |text| text.len() == 2 && text.bytes().all(|c| b"0123456789abcdef".contains(&c)))
    }),
    ("(tstr .base10 (-5..20))", |item| text_is(item, |text| (-5..=20).any(|n| n.to_string() == text))),
    (r#"(tstr .printf (["%02x", 0..20]))"#, |item| text_is(item, |text| (0..=20).any(|n| format!("{n:02x}") == text))),
    (r#"(tstr .join ["a", *2 ("b" / "c")])"#, |item| {
        text_is(item, |text| ["a", "ab", "ac", "abb", "abc", "acb", "acc"].contains(&text))
    }),
    ("(bstr .sdnv (1..128))", |item| matches!(item.as_bytes(), Some([1..=127] | [0x81, 0]))),
    ("(bstr .sdnvseq [*2 (0..1)])", |item| matches!(item.as_bytes(), Some([] | [0 | 1] | [0 | 1, 0 | 1]))),
    ("(bstr .oid [0..1, 1, ? 2])", |item| matches!(item.as_bytes(), Some([1 | 41] | [1 | 41, 2]))),
    ("(tstr .json bool)", |item| {
        text_is(item, |text| ["true", "false"].contains(&text.trim_matches([' ', '\n', '\r', '\t'])))
    }),
    ("(int .ne (0 / 2..3))", |item| matches!(item, Int(..=-1 | 1 | 4..))),
    (r#"(any .eq (1 / "a" / [1]))"#, |item| {
        matches!(item, Int(1) | Float(1.0)) || item.as_text() == Some("a") || *item == Array(vec![Int(1)])
    }),
    (r#"(tstr .hexlc ("a" / "b"))"#, |item| text_is(item, |text| ["61", "62"].contains(&text))),
];

/// The values that literals, keys and mutations are drawn from. There are few, so that they meet.
pub fn literals() -> Vec<(&'static str, Value)> {
    vec![
        ("0", 0.into()),
        ("1", 1.into()),
        ("2", 2.into()),
        (r#""a""#, "a".into()),
        (r#""b""#, "b".into()),
        (r#""c""#, "c".into()),
        ("-1", (-1).into()),
        ("(1 .plus 2)", 3.into()),
        (r#"("a" .cat "b")"#, "ab".into()),
        (r#""""#, "".into()),
        ("true", true.into()),
        ("null", Null),
        ("undefined", Undefined),
        ("1.0", 1.0.into()),
        ("h'01'", vec![1u8].into()),
        ("18446744073709551615", u64::MAX.into()),
    ]
}
