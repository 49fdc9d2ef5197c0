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

use super::{Decoder, Extent, Head, Miss, ReadResult};
use crate::Number;
use crate::data::{ARRAY, MAP, SIMPLE, TEXT, UINT};
use tokens::{past_space, without_space};

/// Nothing can be read here, and it is not the end of any text.
pub(super) const NOWHERE: usize = usize::MAX / 2;

impl<'de> Decoder<'de> {
    #[inline]
    pub(crate) fn reads_text(&self) -> bool {
        cfg!(feature = "json") && !self.text.is_empty()
    }

    #[cfg(feature = "json")]
    #[inline]
    pub(crate) fn of_text(text: &'de str, limits: crate::Limits) -> Self {
        Self {
            text,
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
        let text = self.text.as_bytes();
        let may_follow = |at: usize| matches!(text.get(at), Some(b',' | b']' | b'}') | None);
        self.position =
            if may_follow(end) { end } else { Some(past_space(text, end)).filter(|&next| may_follow(next))? };
        Some(())
    }

    /// As [`pass`](Self::pass), for a string, which may be a key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_string(&mut self, end: usize) -> Option<()> {
        let value = match self.text.as_bytes().get(end..)? {
            [b',' | b']' | b'}', ..] => return self.pass(end),
            [b':', rest @ ..] => without_space(rest),
            rest => match without_space(rest) {
                [b':', rest @ ..] => without_space(rest),
                _ => return self.pass(end),
            },
        };
        (!matches!(value.first()?, b',' | b']' | b'}')).then(|| self.position = self.text.len() - value.len())
    }

    /// Takes a string that has no escapes, as most have, without the cost of making it a `str`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_string(&mut self, quote: usize) -> Option<&'de [u8]> {
        let (content, rest) = tokens::plain_string(self.text.as_bytes().get(quote..)?)?;
        self.pass_string(self.text.len() - rest.len()).map(|()| content)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_at_end_of_map_in_text(&self) -> bool {
        self.next_character() == Some(b'}')
    }

    /// Counts off a member whose key has no escapes, in one call. Gives that key, and where it starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn plain_key_in_text(&mut self, extent: &mut Extent) -> Option<(&'de [u8], usize)> {
        let key = self.next_plain_key(extent.is_at_first())?;
        extent.count_off_indefinite();
        Some((key, key.as_ptr().addr() - self.text.as_ptr().addr() - 1))
    }

    #[inline(never)]
    fn next_plain_key(&mut self, is_first: bool) -> Option<&'de [u8]> {
        let rest = self.text.as_bytes().get(self.position..)?;
        let (key, rest) = tokens::plain_string(if is_first { rest } else { without_space(rest.strip_prefix(b",")?) })?;
        self.position = self.text.len() - without_space(rest.strip_prefix(b":")?).len();
        Some(key)
    }

    /// Takes the next value if it is this text, spelled without escapes, or else leaves the cursor alone.
    #[inline(never)]
    pub(super) fn plain_constant_in_text(&mut self, constant: &str) -> bool {
        let rest = self.text.as_bytes().get(self.position..).unwrap_or_default();
        tokens::plain_string(rest).is_some_and(|(content, rest)| {
            content == constant.as_bytes() && self.pass_string(self.text.len() - rest.len()).is_some()
        })
    }

    /// Whether an array or a map that has an entry comes next.
    pub(crate) fn starts_non_empty_in_text(&self, major: u8) -> bool {
        let first = self.text.as_bytes().get(past_space(self.text.as_bytes(), self.position + 1));
        self.major_in_text() == Some(major) && !matches!(first, Some(b']' | b'}'))
    }

    /// Takes a string that has no escapes. This and the three after it leave the cursor alone if they cannot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_str_in_text(&mut self) -> Option<&'de str> {
        let start = self.position + 1;
        let length = self.reads_text().then(|| self.plain_string(self.position)).flatten()?.len();
        self.text.get(start..start + length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn string_in_text(&mut self) -> Option<Cow<'de, str>> {
        let start = (self.next_character()? == b'"').then_some(self.position + 1)?;
        let (end, has_escapes) = tokens::closing_quote(self.text.as_bytes(), start)?;
        let content = self.text.get(start..end)?;
        let string = if has_escapes { Cow::Owned(tokens::unescape(content)?) } else { Cow::Borrowed(content) };
        self.pass_string(end + 1).map(|()| string)
    }

    #[inline(never)]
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

    /// The head of the value at `position`, past which `takes` moves the cursor if it is a string or a number.
    #[inline(never)]
    pub(super) fn head_in_text(&mut self, position: usize, takes: bool) -> Head<'_> {
        let start = core::mem::replace(&mut self.position, position);
        // An array looks at its next element before it counts it off.
        if !takes && self.next_character() == Some(b',') {
            self.position = past_space(self.text.as_bytes(), position + 1);
        }
        let head = match self.major_in_text() {
            Some(TEXT) => match self.plain_string(self.position) {
                Some(text) => Some(Head::Text(text)),
                None => return self.escaped_head((!takes).then_some(start)),
            },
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

    #[inline]
    pub(super) fn kind_in_text(&mut self) -> Head<'_> {
        match self.major_in_text() {
            Some(TEXT) => Head::Text(&[]),
            Some(UINT) => Head::Int(0),
            Some(ARRAY) => Head::Array,
            Some(MAP) => Head::Map,
            _ => self.head_in_text(self.position, false),
        }
    }

    /// Spells a string out in the decoder's memo, and then moves the cursor to `back`, if there is one.
    #[cold]
    fn escaped_head(&mut self, back: Option<usize>) -> Head<'_> {
        let text = self.string_in_text();
        self.position = back.unwrap_or(self.position);
        let Some(text) = text else { return Head::Absent };
        self.memo.hold_joined(text.into_owned().into_bytes());
        Head::Text(self.memo.joined())
    }

    #[inline(never)]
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
    pub(super) fn skip_in_text(&mut self) -> ReadResult<()> {
        let text = self.text.as_bytes();
        let start = self.position;
        let skipped = match self.next_character().ok_or(Miss)? {
            b'"' => tokens::closing_quote(text, start + 1).and_then(|(end, _)| self.pass_string(end + 1)),
            _ => tokens::past_value(text, start).and_then(|end| self.pass(end)),
        };
        self.steps.add(self.position.saturating_sub(start) / super::steps::BYTES_PER_STEP);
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
