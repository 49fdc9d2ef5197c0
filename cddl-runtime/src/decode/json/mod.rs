//! Reading a JSON text in place.
//!
//! A decoder of text has no CBOR input. So each reader's quick attempt at CBOR finds nothing, and the
//! function that it calls for unusual encodings comes here. Generated code exists once for both formats,
//! and reading CBOR pays nothing for this.
//!
//! Between items the cursor is past all space. A string takes a colon after it along, and a container
//! takes its commas. What may not follow an item makes reading that item fail.

mod numbers;
mod strings;
mod tokens;
mod window;

use alloc::borrow::Cow;

use super::{Decoder, Extent, Head, Miss, ReadResult};
use crate::data::{ARRAY, MAP, SIMPLE, TEXT, UINT};
use tokens::past_space;
pub(super) use window::TextEnd;

/// Nothing can be read here, and it is not the end of any text.
pub(super) const NOWHERE: usize = usize::MAX / 2;

impl<'de> Decoder<'de> {
    #[inline]
    pub(crate) fn reads_text(&self) -> bool {
        cfg!(feature = "json") && !self.text.is_empty()
    }

    #[cfg(feature = "json")]
    #[inline]
    pub(super) fn of_text(text: &'de str, text_end: &'de mut TextEnd, limits: crate::Limits) -> Self {
        text_end.copy_from(text);
        Self {
            text,
            text_end,
            position: past_space(text.as_bytes(), 0),
            ..Self::with_limits(&[], crate::data::Format::Json, limits)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_character(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied().filter(|_| cfg!(feature = "json"))
    }

    /// The major type that the next value would have in CBOR, but that a number counts as unsigned.
    #[inline]
    pub(super) fn major_in_text(&self) -> Option<u8> {
        Some(match self.next_character()? {
            b'"' => TEXT,
            b'[' => ARRAY,
            b'{' => MAP,
            b'-' | b'0'..=b'9' => UINT,
            _ => SIMPLE,
        })
    }

    /// Moves on from a value that ends at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, end: usize) -> Option<()> {
        if self.text.as_bytes().get(end).is_some_and(|&byte| may_follow_value(byte)) {
            self.position = end;
            return Some(());
        }
        self.pass_space(end)
    }

    #[inline(never)]
    fn pass_space(&mut self, end: usize) -> Option<()> {
        let next = past_space(self.text.as_bytes(), end);
        self.text.as_bytes().get(next).is_none_or(|&byte| may_follow_value(byte)).then(|| self.position = next)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_at_end_of_map_in_text(&self) -> bool {
        self.next_character() == Some(b'}')
    }

    /// Whether an array or a map that has an entry comes next.
    pub(crate) fn starts_non_empty_in_text(&self, major: u8) -> bool {
        let first = self.text.as_bytes().get(past_space(self.text.as_bytes(), self.position + 1));
        self.major_in_text() == Some(major) && !matches!(first, Some(b']' | b'}'))
    }

    #[inline]
    pub(crate) fn simple_in_text(&mut self) -> Option<u8> {
        self.next_character()?;
        let (simple, end) = tokens::word(self.text.as_bytes(), self.position)?;
        self.pass(end).map(|()| simple)
    }

    #[inline]
    pub(super) fn null_in_text(&mut self) -> bool {
        self.next_character() == Some(b'n') && self.simple_in_text().is_some()
    }

    /// The head of the value at `position`, past which `takes` moves the cursor if it is a string or a number.
    #[inline(never)]
    pub(super) fn head_in_text(&mut self, position: usize, takes: bool) -> Head<'_> {
        if let Some(content) = self.plain_value_at(position) {
            if takes {
                self.position = position + content.len() + 2;
            }
            return Head::Text(content);
        }
        self.any_head_in_text(position, takes)
    }

    #[inline(never)]
    fn any_head_in_text(&mut self, position: usize, takes: bool) -> Head<'_> {
        let start = core::mem::replace(&mut self.position, position);
        // An array looks at its next element before it counts it off.
        if !takes && self.next_character() == Some(b',') {
            self.position = past_space(self.text.as_bytes(), position + 1);
        }
        let head = match self.major_in_text() {
            Some(TEXT) => return self.string_head((!takes).then_some(start)),
            Some(ARRAY) => Some(Head::Array),
            Some(MAP) => Some(Head::Map),
            Some(UINT) => self.number_in_text().map(Head::of_json_number),
            _ => self.simple_in_text().map(Head::Simple),
        };
        if !takes {
            self.position = start;
        }
        head.unwrap_or(Head::Absent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn kind_in_text(&mut self) -> Head<'_> {
        match self.next_character() {
            Some(b'0'..=b'9' | b'-') => Head::Int(0),
            Some(b'"') => Head::Text(&[]),
            Some(b'{') => Head::Map,
            Some(b'[') => Head::Array,
            _ => match self.any_head_in_text(self.position, false) {
                // Taking the result apart keeps the heads above out of memory.
                Head::Simple(n) => Head::Simple(n),
                _ => Head::Absent,
            },
        }
    }

    /// Takes a string, and then moves the cursor to `back`, if there is one. Escapes are spelled out in the decoder's memo.
    #[inline(never)]
    fn string_head(&mut self, back: Option<usize>) -> Head<'_> {
        let text = self.string_in_text();
        self.position = back.unwrap_or(self.position);
        match text {
            Some(Cow::Borrowed(text)) => Head::Text(text.as_bytes()),
            Some(Cow::Owned(text)) => {
                self.memo.hold_joined(text.into_bytes());
                Head::Text(self.memo.joined())
            }
            None => Head::Absent,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_in_text(&mut self, major: u8) -> bool {
        self.open_bracket(if major == MAP { b'{' } else { b'[' })
    }

    #[inline(never)]
    fn open_bracket(&mut self, bracket: u8) -> bool {
        let is_there = self.next_character() == Some(bracket);
        if is_there {
            self.position = past_space(self.text.as_bytes(), self.position + 1);
        }
        is_there
    }

    #[inline]
    pub(super) fn has_more_in_text(&self, extent: Extent) -> bool {
        self.next_character() != Some(if extent.is_map() { b'}' } else { b']' })
    }

    /// Takes the comma before an entry, if there is another.
    pub(super) fn advance_in_text(&mut self, extent: Extent) -> bool {
        if self.next_character() == Some(b',') && !extent.is_at_first() {
            self.position = past_space(self.text.as_bytes(), self.position + 1);
        } else if !self.has_more_in_text(extent) {
            return false;
        } else if !extent.is_at_first() && self.reads_text() {
            self.position = NOWHERE;
        }
        true
    }

    pub(super) fn close_in_text(&mut self) {
        self.position += 1;
        if self.next_character().is_some_and(|byte| !may_follow_value(byte)) {
            self.pass_space_or_stop();
        }
    }

    #[inline(never)]
    fn pass_space_or_stop(&mut self) {
        if self.pass_space(self.position).is_none() {
            self.position = NOWHERE;
        }
    }

    #[inline(never)]
    pub(super) fn skip_in_text(&mut self) -> ReadResult<()> {
        let start = self.position;
        let skipped = match self.next_character().ok_or(Miss)? {
            b'"' => self.closing_quote(start + 1).and_then(|(end, _)| self.pass_string(end + 1)),
            b'[' | b'{' => self.past_container(start).and_then(|end| self.pass(end)),
            _ => {
                let is_in_token = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
                let length = self.text.as_bytes()[start..].iter().take_while(is_in_token).count();
                if length == 0 { None } else { self.pass(start + length) }
            }
        };
        self.steps.add(self.position.saturating_sub(start) / super::steps::BYTES_PER_STEP);
        skipped.ok_or(Miss)
    }

    /// Past the array or map at `at`. It is right only if that is well-formed, which reading it will show.
    fn past_container(&self, mut at: usize) -> Option<usize> {
        let mut depth = 0usize;
        loop {
            match self.text.as_bytes().get(at)? {
                b'"' => (at, _) = self.closing_quote(at + 1)?,
                b'[' | b'{' => depth += 1,
                b']' | b'}' if depth == 1 => return Some(at + 1),
                b']' | b'}' => depth -= 1,
                _ => {}
            }
            at += 1;
        }
    }

    /// Moves to the next key or value of a container, and gives `false` at its end.
    pub(super) fn next_item_in_text(&mut self) -> bool {
        match self.next_character() {
            Some(b']' | b'}') => return false,
            Some(b',') => self.position = past_space(self.text.as_bytes(), self.position + 1),
            _ => {}
        }
        true
    }
}

#[inline]
fn may_follow_value(byte: u8) -> bool {
    // The two closing brackets differ in one bit.
    byte == b',' || byte | 0x20 == b'}'
}
