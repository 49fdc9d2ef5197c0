//! Reading a JSON text in place.
//!
//! A decoder of text has no CBOR input. So each reader's quick attempt at CBOR finds nothing, and the
//! function that it calls for unusual encodings comes here. Generated code exists once for both formats,
//! and reading CBOR pays nothing for this.
//!
//! Between items the cursor is past all space. A string takes a colon after it along, and a container
//! takes its commas. What may not follow an item makes reading that item fail.

mod tokens;

use alloc::borrow::Cow;

use super::{ARRAY, Decoder, Extent, Head, MAP, Miss, SIMPLE, Step, TEXT, UINT};
use crate::Number;
use tokens::past_space;

/// Nothing can be read here, and it is not the end of any text.
pub(super) const NOWHERE: usize = usize::MAX / 2;

impl<'de> Decoder<'de> {
    #[inline]
    pub(crate) fn reads_text(&self) -> bool {
        cfg!(feature = "json") && !self.text.is_empty()
    }

    #[cfg(feature = "json")]
    #[inline]
    pub(crate) fn of_text(text: &'de str, depth: usize) -> Self {
        Self { text, position: past_space(text.as_bytes(), 0), ..Self::new(&[], super::Format::Json, depth) }
    }

    #[inline]
    fn next_character(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied().filter(|_| self.reads_text())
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
    #[inline]
    fn pass(&mut self, end: usize) -> Option<()> {
        let text = self.text.as_bytes();
        let next = past_space(text, end);
        matches!(text.get(next), Some(b',' | b']' | b'}') | None).then(|| self.position = next)
    }

    /// As [`pass`](Self::pass), for a string, which may be a key.
    #[inline]
    fn pass_string(&mut self, end: usize) -> Option<()> {
        let text = self.text.as_bytes();
        let colon = past_space(text, end);
        if text.get(colon) != Some(&b':') {
            return self.pass(colon);
        }
        let value = past_space(text, colon + 1);
        (!matches!(text.get(value)?, b',' | b']' | b'}')).then(|| self.position = value)
    }

    /// This and the two after it take a token, or leave the cursor alone.
    #[inline]
    pub(super) fn string_in_text(&mut self) -> Option<Cow<'de, str>> {
        let start = (self.next_character()? == b'"').then_some(self.position + 1)?;
        let (end, has_escapes) = tokens::closing_quote(self.text.as_bytes(), start)?;
        let content = self.text.get(start..end)?;
        let string = if has_escapes { Cow::Owned(tokens::unescape(content)?) } else { Cow::Borrowed(content) };
        self.pass_string(end + 1).map(|()| string)
    }

    #[inline]
    pub(super) fn number_in_text(&mut self) -> Option<Number> {
        self.next_character()?;
        let (number, end) = tokens::number(self.text, self.position)?;
        self.pass(end).map(|()| number)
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

    /// The head of the next value, past which the cursor may move. Gives `None` for a string with
    /// escapes, which it spells out in the decoder's memory.
    #[inline(never)]
    pub(super) fn head_in_text(&mut self, takes: bool) -> Option<Head<'de>> {
        // An array looks at its next element before it counts it off.
        if !takes && self.next_character() == Some(b',') {
            self.position = past_space(self.text.as_bytes(), self.position + 1);
        }
        let head = match self.major_in_text() {
            Some(TEXT) => match self.string_in_text() {
                Some(Cow::Borrowed(text)) => Some(Head::Text(text.as_bytes())),
                Some(Cow::Owned(text)) => {
                    self.memory.hold_joined(text.into_bytes());
                    return None;
                }
                None => None,
            },
            Some(ARRAY) => Some(Head::Array),
            Some(MAP) => Some(Head::Map),
            Some(UINT) => self.number_in_text().map(Head::of_json_number),
            _ => self.simple_in_text().map(Head::Simple),
        };
        Some(head.unwrap_or(Head::Absent))
    }

    #[inline]
    pub(super) fn open_in_text(&mut self, major: u8) -> bool {
        let is_there = self.next_character() == Some(if major == MAP { b'{' } else { b'[' });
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
        match self.next_character() {
            _ if !self.has_more_in_text(extent) => return false,
            _ if extent.is_at_first() || !self.reads_text() => {}
            Some(b',') => self.position = past_space(self.text.as_bytes(), self.position + 1),
            _ => self.position = NOWHERE,
        }
        true
    }

    pub(super) fn close_in_text(&mut self) {
        if self.pass(self.position + 1).is_none() {
            self.position = NOWHERE;
        }
    }

    #[inline(never)]
    pub(super) fn skip_in_text(&mut self) -> Step<()> {
        let (text, start) = (self.text.as_bytes(), self.position);
        let skipped = match self.next_character().ok_or(Miss)? {
            b'"' => tokens::closing_quote(text, start + 1).and_then(|(end, _)| self.pass_string(end + 1)),
            _ => tokens::past_value(text, start).and_then(|end| self.pass(end)),
        };
        skipped.ok_or(Miss)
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
