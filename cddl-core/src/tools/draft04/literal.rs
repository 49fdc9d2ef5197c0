//! Numbers and strings (section 4.1), and their spelling as map keys in today's CDDL.

use cddl_runtime::rt::{INT_MAX, INT_MIN};

/// A decimal, `0x` or `0b` number with no sign.
pub(super) fn unsigned(word: &str) -> Option<i128> {
    let prefixed = |prefix, radix| Some((word.strip_prefix(prefix)?, radix));
    let (digits, radix) = prefixed("0x", 16).or(prefixed("0b", 2)).unwrap_or((word, 10));
    i128::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with(['+', '-']))
}

/// The length of the string that starts `text`, if it is closed on its line.
pub(super) fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let end = text.bytes().skip(1).take_while(|&byte| byte != b'\n').position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    end.map(|end| end + 2)
}

/// One spelling for each value, so that a repeated key shows.
pub(super) fn key(written: &str) -> Option<String> {
    if let Some(quoted) = written.strip_prefix('"') {
        return unescape(quoted.strip_suffix('"')?).map(|text| quote(&text));
    }
    let (sign, magnitude) = written.strip_prefix('-').map_or((1, written), |rest| (-1, rest));
    match unsigned(magnitude).map(|n| sign * n) {
        Some(n) => (INT_MIN..=INT_MAX).contains(&n).then(|| n.to_string()),
        None if matches!(written, "true" | "false" | "null") => Some(written.into()),
        None if written.contains(['.', 'e', 'E']) => {
            written.parse().ok().filter(|x: &f64| x.is_finite()).map(|x| format!("{x:?}"))
        }
        None => None,
    }
}

/// Reads JSON's escapes, in which a character may be a pair of UTF-16 units.
fn unescape(text: &str) -> Option<String> {
    let mut units = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.bytes().next()? {
            b'u' => (u16::from_str_radix(escape.get(1..5).filter(|hex| !hex.starts_with('+'))?, 16).ok()?, 5),
            letter => (b"\"\\/\x08\x0c\n\r\t"[br#""\/bfnrt"#.iter().position(|&each| each == letter)?].into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).ok()
}

fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if c.is_control() => quoted += &format!("\\u{:04X}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
