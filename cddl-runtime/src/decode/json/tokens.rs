//! The tokens of JSON (RFC 8259). Nothing here knows what may follow what.

use alloc::string::String;

use crate::Number;
use crate::data::{INT_MAX, INT_MIN};

const ONES: u64 = u64::from_le_bytes([1; 8]);
/// An `f64` holds any number of so many digits exactly.
const EXACT_DIGITS: usize = 15;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn past_space(text: &[u8], mut at: usize) -> usize {
    const SPACES: u64 = (1 << b' ') | (1 << b'\n') | (1 << b'\r') | (1 << b'\t');
    while text.get(at).is_some_and(|&byte| byte <= b' ' && SPACES & (1 << byte) != 0) {
        at += 1;
    }
    at
}

/// As [`past_space`], for what is left of a text. One space is the most common.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn without_space(rest: &[u8]) -> &[u8] {
    match rest {
        [b'!'..=u8::MAX, ..] => rest,
        [b' ', b'!'..=u8::MAX, ..] => &rest[1..],
        _ => &rest[past_space(rest, 0)..],
    }
}

/// How many bytes come before the next quote, backslash or control character.
#[cfg_attr(not(debug_assertions), inline(always))]
fn plain_length(text: &[u8]) -> Option<usize> {
    let mut rest = text;
    while let Some((&chunk, later)) = rest.split_first_chunk() {
        // Subtracting borrows from the top bit of each byte that is too small. Only the first find is sure.
        // Flipping one bit puts the quote right after the control characters.
        let word = u64::from_le_bytes(chunk);
        let is_low = (word ^ (ONES * 2)).wrapping_sub(ONES * 0x21);
        let is_backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
        let found = (is_low | is_backslash) & !word & (ONES << 7);
        if found != 0 {
            return Some(text.len() - rest.len() + found.trailing_zeros() as usize / 8);
        }
        rest = later;
    }
    Some(text.len() - rest.len() + rest.iter().position(|byte| matches!(byte, ..0x20 | b'"' | b'\\'))?)
}

/// The content of the string that `text` starts with, and what follows it, if it has no escapes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn plain_string(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let rest = text.strip_prefix(b"\"")?;
    let (content, rest) = rest.split_at_checked(plain_length(rest)?)?;
    Some((content, rest.strip_prefix(b"\"")?))
}

/// For the string whose content starts at `at`: its closing quote, and whether it has escapes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn closing_quote(text: &[u8], mut at: usize) -> Option<(usize, bool)> {
    let mut has_escapes = false;
    loop {
        at += plain_length(text.get(at..)?)?;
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

/// Takes the digits that `rest` starts with, appends them to `value`, wrapping, and gives how many they are.
#[cfg_attr(not(debug_assertions), inline(always))]
fn take_digits(rest: &mut &[u8], value: &mut u64) -> usize {
    let length = rest.len();
    while let [digit @ b'0'..=b'9', later @ ..] = *rest {
        (*value, *rest) = (value.wrapping_mul(10).wrapping_add((digit - b'0').into()), later);
    }
    length - rest.len()
}

/// A number with no fraction and no exponent is an integer if CBOR has it. `-0` is a float, to keep its sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn number(text: &str, start: usize) -> Option<(Number, usize)> {
    /// An `i64` holds any number of so many digits.
    const SHORT_DIGITS: usize = 18;

    let token = text.as_bytes().get(start..)?;
    let (is_negative, unsigned) = token.strip_prefix(b"-").map_or((false, token), |rest| (true, rest));
    let (mut rest, mut digits) = (unsigned, 0);
    let whole = take_digits(&mut rest, &mut digits);
    if whole == 0 || (whole > 1 && unsigned.starts_with(b"0")) {
        return None;
    }
    if !matches!(rest, [b'.' | b'e' | b'E', ..]) && whole <= SHORT_DIGITS && !(is_negative && digits == 0) {
        let n = if is_negative { -(digits as i64) } else { digits as i64 };
        return Some((Number::Int(n.into()), text.len() - rest.len()));
    }

    let (mut fraction, mut exponent, mut exponent_digits, mut is_exponent_negative) = (0, 0, 0, false);
    if let Some(later) = rest.strip_prefix(b".") {
        rest = later;
        fraction = Some(take_digits(&mut rest, &mut digits)).filter(|&count| count > 0)?;
    }
    if let [b'e' | b'E', later @ ..] = rest {
        is_exponent_negative = later.starts_with(b"-");
        rest = if let [b'+' | b'-', unsigned @ ..] = later { unsigned } else { later };
        exponent_digits = Some(take_digits(&mut rest, &mut exponent)).filter(|&count| count > 0)?;
    }
    let end = text.len() - rest.len();
    let is_short = whole + fraction <= EXACT_DIGITS && exponent_digits <= 2;
    let power = || if is_exponent_negative { -(exponent as i32) } else { exponent as i32 } - fraction as i32;
    match is_short.then(|| scaled(digits as i64, power())).flatten() {
        Some(magnitude) => Some((Number::Float(if is_negative { -magnitude } else { magnitude }), end)),
        None => Some((long_number(text.get(start..end)?)?, end)),
    }
}

/// `digits` times a power of ten, if that power is exact too. Then the result is rounded only once.
#[inline]
fn scaled(digits: i64, power: i32) -> Option<f64> {
    const POWERS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let factor = POWERS.get(power.unsigned_abs() as usize)?;
    Some(if power < 0 { digits as f64 / factor } else { digits as f64 * factor })
}

#[cold]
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
    let mut at = start;
    let mut depth = 0usize;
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
