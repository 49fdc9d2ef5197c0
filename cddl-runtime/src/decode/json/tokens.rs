//! The tokens of JSON (RFC 8259). Each function takes a position in a text, and gives where the token ends.

use alloc::string::String;

use crate::Number;
use crate::codec::{INT_MAX, INT_MIN};

const ONES: u64 = u64::from_le_bytes([1; 8]);

#[inline]
pub(super) fn past_space(text: &[u8], mut at: usize) -> usize {
    while let Some(b' ' | b'\n' | b'\r' | b'\t') = text.get(at) {
        at += 1;
    }
    at
}

/// The next quote, backslash or control character.
#[inline]
fn next_special(text: &[u8], mut at: usize) -> Option<usize> {
    while let Some(&chunk) = text.get(at..)?.first_chunk() {
        // Subtracting borrows from the top bit of each byte that is too small. Only the first find is sure.
        let word = u64::from_le_bytes(chunk);
        let below = |word: u64, bound: u64| word.wrapping_sub(ONES * bound) & !word;
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let found = (below(word, 0x20) | equal(b'"') | equal(b'\\')) & (ONES << 7);
        if found != 0 {
            return Some(at + found.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    Some(at + text.get(at..)?.iter().position(|byte| matches!(byte, ..0x20 | b'"' | b'\\'))?)
}

/// For the string whose content starts at `at`: its closing quote, and whether it has escapes.
#[inline]
pub(super) fn closing_quote(text: &[u8], mut at: usize) -> Option<(usize, bool)> {
    let mut has_escapes = false;
    loop {
        at = next_special(text, at)?;
        match text.get(at)? {
            b'"' => return Some((at, has_escapes)),
            b'\\' => (at, has_escapes) = (at + 2, true),
            _ => return None,
        }
    }
}

/// The text that the content of a string stands for.
pub(super) fn unescape(mut content: &str) -> Option<String> {
    let mut text = String::with_capacity(content.len());
    while let Some((plain, escape)) = content.split_once('\\') {
        text.push_str(plain);
        let (letter, rest) = escape.split_at_checked(1)?;
        content = rest;
        text.push(match letter.as_bytes()[0] {
            byte @ (b'"' | b'\\' | b'/') => byte.into(),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => escaped_character(&mut content)?,
            _ => return None,
        });
    }
    text.push_str(content);
    Some(text)
}

/// Takes what follows `\u`. A character beyond 16 bits is a pair of surrogates (RFC 8259 section 7).
fn escaped_character(content: &mut &str) -> Option<char> {
    fn code_unit(content: &mut &str) -> Option<u16> {
        let (digits, rest) = content.split_at_checked(4)?;
        *content = rest;
        digits.chars().try_fold(0, |unit, digit| Some((unit << 4) | digit.to_digit(16)? as u16))
    }
    let first = code_unit(content)?;
    char::from_u32(first.into()).or_else(|| {
        *content = content.strip_prefix("\\u")?;
        char::decode_utf16([first, code_unit(content)?]).next()?.ok()
    })
}

fn past_digits(text: &[u8], start: usize) -> Option<usize> {
    let count = text.get(start..)?.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (count > 0).then_some(start + count)
}

/// A number with no fraction and no exponent is an integer if CBOR has it. `-0` is a float, to keep its sign.
#[inline]
pub(super) fn number(text: &str, start: usize) -> Option<(Number, usize)> {
    /// A `u64` holds any number of so many digits, and an `f64` any of `EXACT_DIGITS`.
    const SHORT_DIGITS: usize = 19;
    const EXACT_DIGITS: usize = 15;
    const POWERS: [f64; EXACT_DIGITS] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    let bytes = text.as_bytes();
    let is_negative = *bytes.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let (mut end, mut digits) = (first, 0u64);
    let mut take_digits = |end: &mut usize| {
        while let Some(digit @ b'0'..=b'9') = bytes.get(*end) {
            digits = digits.wrapping_mul(10).wrapping_add((digit - b'0').into());
            *end += 1;
        }
    };
    take_digits(&mut end);
    let point = end;
    if point == first || (bytes[first] == b'0' && point > first + 1) {
        return None;
    }
    if bytes.get(point) == Some(&b'.') {
        end += 1;
        take_digits(&mut end);
        (end > point + 1).then_some(())?;
    }
    match bytes.get(end) {
        Some(b'e' | b'E') => {
            end = past_digits(bytes, end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))))?;
        }
        _ if end == point && end - first <= SHORT_DIGITS && !(is_negative && digits == 0) => {
            return Some((Number::Int(if is_negative { -i128::from(digits) } else { digits.into() }), end));
        }
        // Both numbers are exact, so their quotient is rounded only once.
        _ if end > point && end - first - 1 <= EXACT_DIGITS => {
            let magnitude = digits as f64 / POWERS[end - point - 1];
            return Some((Number::Float(if is_negative { -magnitude } else { magnitude }), end));
        }
        _ => {}
    }
    Some((long_number(text.get(start..end)?)?, end))
}

fn long_number(token: &str) -> Option<Number> {
    match token.parse() {
        Ok(n @ INT_MIN..=INT_MAX) if n != 0 => Some(Number::Int(n)),
        _ => token.parse().ok().filter(|x: &f64| x.is_finite()).map(Number::Float),
    }
}

/// `false`, `true` or `null`, as its number among CBOR's simple values.
#[inline]
pub(super) fn word(text: &[u8], start: usize) -> Option<(u8, usize)> {
    match text.get(start..)? {
        [b'f', b'a', b'l', b's', b'e', ..] => Some((20, start + 5)),
        [b't', b'r', b'u', b'e', ..] => Some((21, start + 4)),
        [b'n', b'u', b'l', b'l', ..] => Some((22, start + 4)),
        _ => None,
    }
}

/// Past a value that is no string. It is right only if the value is well-formed, which reading it will show.
pub(super) fn past_value(text: &[u8], start: usize) -> Option<usize> {
    let (mut at, mut depth) = (start, 0usize);
    if !matches!(text.get(start)?, b'[' | b'{') {
        let length =
            text[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
        return (length > 0).then_some(start + length);
    }
    loop {
        match text.get(at)? {
            b'"' => (at, _) = closing_quote(text, at + 1)?,
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth == 1 => return Some(at + 1),
            b']' | b'}' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}
