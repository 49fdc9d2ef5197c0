//! The strings of a JSON text. Most have no escapes, and are found eight bytes at a time.
//!
//! Each function that takes a string leaves the cursor alone if it cannot.

use alloc::borrow::Cow;

use super::may_follow_value;
use super::tokens::{self, past_space};
use super::window::{Window, word_at};
use crate::decode::{Decoder, Extent};

const ONES: u64 = u64::from_le_bytes([1; 8]);

impl<'de> Decoder<'de> {
    /// As [`pass`](Self::pass), for a string, which may be a key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pass_string(&mut self, end: usize) -> Option<()> {
        if self.text.as_bytes().get(end).is_some_and(|&byte| may_follow_value(byte)) {
            self.position = end;
            return Some(());
        }
        self.pass_colon(end)
    }

    #[inline(never)]
    fn pass_colon(&mut self, end: usize) -> Option<()> {
        let text = self.text.as_bytes();
        let next = past_space(text, end);
        match text.get(next) {
            Some(b':') => {
                let value = past_space(text, next + 1);
                (!may_follow_value(*text.get(value)?)).then(|| self.position = value)
            }
            byte => byte.is_none_or(|&byte| may_follow_value(byte)).then(|| self.position = next),
        }
    }

    /// The content of the string at `quote` up to its first quote, backslash or control character, and the text from there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_run(&self, quote: usize) -> Option<(&'de str, &'de [u8])> {
        let rest = self.text.get(quote..)?.strip_prefix('"')?;
        let (content, after) = rest.split_at_checked(self.plain_length(rest.as_bytes())?)?;
        Some((content, after.as_bytes()))
    }

    /// How many bytes come before the first that is special, in what is left of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_length(&self, rest: &[u8]) -> Option<usize> {
        let mut length = 0;
        for word in rest.as_chunks().0 {
            if let Some(index) = first_special(u64::from_le_bytes(*word)) {
                return Some(length + index);
            }
            length += 8;
        }
        let last = word_at(self.window(self.text.len() - rest.len() + length)?, 0)?;
        Some(length + first_special(last)?)
    }

    /// Takes a string that has no escapes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::decode) fn plain_str_in_text(&mut self) -> Option<&'de str> {
        let (content, after) = self.plain_run(self.position).filter(|_| cfg!(feature = "json"))?;
        let end = self.position + content.len() + 2;
        match after {
            &[b'"', next, ..] if may_follow_value(next) => self.position = end,
            [b'"', b':', b' ', b'"' | b'[' | b'{', ..] => self.position = end + 2,
            [b'"', b':', b'"' | b'[' | b'{', ..] => self.position = end + 1,
            [b'"', ..] => self.pass_colon(end)?,
            _ => return None,
        }
        Some(content)
    }

    /// The content of the string at `quote`, if it has no escapes and is a value that ends in the usual way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_value_at(&self, quote: usize) -> Option<&'de [u8]> {
        let rest = self.text.as_bytes().get(quote..)?.strip_prefix(b"\"")?;
        match rest.split_at_checked(self.plain_length(rest)?)? {
            (content, &[b'"', next, ..]) if may_follow_value(next) => Some(content),
            _ => None,
        }
    }

    /// For the string whose content starts at `at`: its closing quote, and whether it has escapes.
    #[inline(never)]
    pub(super) fn closing_quote(&self, mut at: usize) -> Option<(usize, bool)> {
        let text = self.text.as_bytes();
        let mut has_escapes = false;
        loop {
            at += self.plain_length(text.get(at..)?)?;
            match text.get(at)? {
                b'"' => return Some((at, has_escapes)),
                b'\\' => (at, has_escapes) = (at + 2, true),
                _ => return None,
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::decode) fn string_in_text(&mut self) -> Option<Cow<'de, str>> {
        let start = (self.next_character()? == b'"').then_some(self.position + 1)?;
        let (end, has_escapes) = self.closing_quote(start)?;
        let content = self.text.get(start..end)?;
        let string = if has_escapes { Cow::Owned(tokens::unescape(content)?) } else { Cow::Borrowed(content) };
        self.pass_string(end + 1).map(|()| string)
    }

    /// Counts off a member whose key is short and plain, in one call. Gives that key, and notes where it starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn plain_key_in_text(&mut self, extent: &mut Extent) -> Option<&'de [u8]> {
        let key = self.next_plain_key(extent.is_at_first_member())?;
        extent.count_off_member();
        Some(key)
    }

    #[inline(never)]
    fn next_plain_key(&mut self, is_first: bool) -> Option<&'de [u8]> {
        let window = self.window(self.position)?;
        let quote = match window {
            [b'"', ..] if is_first => 0,
            _ if is_first => return None,
            [b',', b'"', ..] => 1,
            [b',', b' ', b'"', ..] => 2,
            [b',', ..] => return self.plain_key_after_space(),
            _ => return None,
        };
        self.plain_key_in(window, self.position, quote)
    }

    #[inline(never)]
    fn plain_key_after_space(&mut self) -> Option<&'de [u8]> {
        let quote = past_space(self.text.as_bytes(), self.position + 1);
        self.plain_key_in(self.window(quote).filter(|window| window[0] == b'"')?, quote, 0)
    }

    /// Takes the key that starts at `quote` in the window at `origin`, with the colon after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_key_in(&mut self, window: &'de Window, origin: usize, quote: usize) -> Option<&'de [u8]> {
        let end = end_of_short_key(window, quote + 1)?;
        let value = match window.get(end..)? {
            [b'"', b':', b'!'..=u8::MAX, _, ..] => end + 2,
            [b'"', b':', b' ', b'!'..=u8::MAX, ..] => end + 3,
            _ => return None,
        };
        let key = window.get(quote + 1..end)?;
        (self.key_at, self.position) = (origin + quote, origin + value);
        Some(key)
    }

    /// Where the value is, if the map that comes next starts with `key` in the usual way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::decode) fn value_of_first_key(&self, key: &str) -> Option<usize> {
        let end = self.position + key.len() + 5;
        match self.text.as_bytes().get(self.position..end).filter(|_| cfg!(feature = "json") && is_plain(key))? {
            [b'{', b'"', content @ .., b'"', b':', next] if content == key.as_bytes() => match next {
                b' ' => Some(end).filter(|&value| self.text.as_bytes().get(value) == Some(&b'"')),
                _ => (*next == b'"').then_some(end - 1),
            },
            _ => None,
        }
    }

    /// As [`plain_key_in_text`](Self::plain_key_in_text), for a caller that keeps the key. Gives where it starts too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::decode) fn plain_text_key(&mut self, extent: &mut Extent) -> Option<(&'de str, usize)> {
        let length = self.reads_text().then(|| self.plain_key_in_text(extent)).flatten()?.len();
        self.steps.add(1);
        Some((self.text.get(self.key_at + 1..self.key_at + 1 + length)?, self.key_at))
    }

    /// Takes the next value if it is this text, spelled without escapes, or else leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::decode) fn plain_constant_in_text(&mut self, constant: &str) -> bool {
        let end = self.position + constant.len() + 2;
        matches!(self.text.as_bytes().get(self.position..end), Some([b'"', content @ .., b'"']) if content == constant.as_bytes())
            && is_plain(constant)
            && self.pass_string(end).is_some()
    }
}

/// Whether a text is spelled without escapes. For a constant, the optimiser works this out.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_plain(text: &str) -> bool {
    let (mut rest, mut is_plain) = (text.as_bytes(), true);
    while let [byte, later @ ..] = rest {
        (rest, is_plain) = (later, is_plain & !matches!(byte, ..b' ' | b'"' | b'\\'));
    }
    is_plain
}

/// The index of the first quote, backslash or control character in a word.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_special(word: u64) -> Option<usize> {
    // Subtracting borrows from the top bit of each byte that is too small. Only the first find is sure.
    // Flipping one bit puts the quote right after the control characters.
    let is_low = (word ^ (ONES * 2)).wrapping_sub(ONES * 0x21);
    first_marked((is_low | backslashes(word)) & !word)
}

/// Where the key ends whose content starts at `start`, if it is short. This also stops at a space, at `!` and beyond
/// ASCII, which few keys have and which take longer to tell from a quote.
#[cfg_attr(not(debug_assertions), inline(always))]
fn end_of_short_key(window: &Window, start: usize) -> Option<usize> {
    for at in [start, start + 8, start + 16] {
        let word = word_at(window, at)?;
        if let Some(index) = first_marked(word.wrapping_sub(ONES * 0x23) | backslashes(word)) {
            return Some(at + index);
        }
    }
    None
}

/// Marks the first backslash of a word, and some bytes beyond ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
fn backslashes(word: u64) -> u64 {
    (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES)
}

/// The index of the first byte whose top bit is set.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_marked(marks: u64) -> Option<usize> {
    let marks = marks & (ONES << 7);
    (marks != 0).then(|| marks.trailing_zeros() as usize / 8)
}
