//! The space, the escapes and the words of JSON (RFC 8259). Nothing here knows what may follow what.

use alloc::string::String;

/// The first position from `at` that has no space.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn past_space(text: &[u8], at: usize) -> usize {
    if text.get(at).is_some_and(|&byte| byte <= b' ') { past_some_space(text, at) } else { at }
}

/// Indentation is passed eight blanks at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
fn past_some_space(text: &[u8], mut at: usize) -> usize {
    const SPACES: u64 = (1 << b' ') | (1 << b'\n') | (1 << b'\r') | (1 << b'\t');
    const BLANKS: u64 = u64::from_le_bytes([b' '; 8]);
    while text.get(at).is_some_and(|&byte| byte <= b' ' && SPACES & (1 << byte) != 0) {
        at += 1;
        if let Some(word) = text[at..].first_chunk() {
            at += (u64::from_le_bytes(*word) ^ BLANKS).trailing_zeros() as usize / 8;
        }
    }
    at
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
