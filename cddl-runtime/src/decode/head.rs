//! Item heads (RFC 8949 section 3).

use alloc::vec::Vec;

use cddl_wire::shared::{take_argument, take_wide};

use super::{Decoder, ReadResult};
use crate::Number;
use crate::data::{ARRAY, BREAK, BYTES, INDEFINITE, MAP};

/// What is left of an array or a map.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    /// The entries still to come, as far as the head says: none if the length is indefinite.
    pub left: usize,
    /// If the length is indefinite, the number of the next element, from 1, or else one of the two states of a map.
    next: usize,
}

/// JSON closes a map and an array with different brackets, and has no comma before the first entry.
const AT_FIRST_MEMBER: usize = usize::MAX - 1;
const PAST_FIRST_MEMBER: usize = usize::MAX;

/// As much of an item as a `match` needs to pick an alternative or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head<'a> {
    Int(i64),
    /// An integer beyond `i64`.
    WideInt,
    Bytes,
    /// Not yet checked to be UTF-8.
    Text(&'a [u8]),
    Array,
    Map,
    Tag(u64),
    Simple(u8),
    Float,
    /// There is no such item, or it is malformed.
    Absent,
}

impl Head<'_> {
    /// JSON has one kind of number, so `1.0` has the head of `1`.
    pub(super) fn of_json_number(number: Number) -> Self {
        number.json_integer().map_or(Self::Float, |n| i64::try_from(n).map_or(Self::WideInt, Self::Int))
    }
}

impl Extent {
    #[inline]
    pub fn is_indefinite(self) -> bool {
        self.next != 0
    }

    /// The entries still to come, if the head says how many there are.
    #[inline]
    pub fn known_left(self) -> Option<usize> {
        (!self.is_indefinite()).then_some(self.left)
    }

    #[inline]
    pub(super) fn is_map(self) -> bool {
        self.next >= AT_FIRST_MEMBER
    }

    #[inline]
    pub(super) fn is_at_first(self) -> bool {
        self.next == 1 || self.is_at_first_member()
    }

    /// As [`is_at_first`](Self::is_at_first), for what is known to be a map.
    #[inline]
    pub(super) fn is_at_first_member(self) -> bool {
        self.next == AT_FIRST_MEMBER
    }

    #[inline]
    pub(super) fn count_off_indefinite(&mut self) {
        self.next = self.next.saturating_add(1);
    }

    /// As [`count_off_indefinite`](Self::count_off_indefinite), for what is known to be a map.
    #[inline]
    pub(super) fn count_off_member(&mut self) {
        self.next = PAST_FIRST_MEMBER;
    }

    /// Goes up by one with each element, wrapping.
    #[inline]
    pub fn progress(self) -> usize {
        self.next.wrapping_sub(self.left)
    }
}

impl<'de> Decoder<'de> {
    #[inline]
    pub(crate) fn next_byte(&self) -> Option<u8> {
        self.input.get(self.position).copied()
    }

    /// The major type of the next item, in either format.
    #[inline]
    pub(crate) fn next_major(&self) -> Option<u8> {
        self.next_byte().map(|initial| initial >> 5).or_else(|| self.major_in_text())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.next_byte() == Some(byte);
        if found {
            self.position += 1;
        }
        found
    }

    /// Takes the initial byte and the `N` bytes after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn wide<const N: usize>(&mut self) -> Option<[u8; N]> {
        take_wide(self.input, &mut self.position)
    }

    /// Takes a definite head of the major type, or leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn argument(&mut self, major: u8) -> Option<u64> {
        self.sized_argument(self.next_byte()?.wrapping_sub(major << 5), u64::MAX)
    }

    /// Takes the head whose additional information is `info`, unless it is longer than `most` needs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sized_argument(&mut self, info: u8, most: u64) -> Option<u64> {
        take_argument(self.input, &mut self.position, info, most)
    }

    /// Takes a definite-length string, or leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn definite_string(&mut self, major: u8) -> Option<&'de [u8]> {
        let (start, length) = match self.next_byte()?.wrapping_sub(major << 5) {
            length @ ..24 => (self.position + 1, length),
            24 => (self.position + 2, *self.input.get(self.position + 1)?),
            _ => return self.long_string(major),
        };
        let content = self.input.get(start..)?.get(..length.into())?;
        self.position = start + content.len();
        Some(content)
    }

    #[inline(never)]
    pub(super) fn long_string(&mut self, major: u8) -> Option<&'de [u8]> {
        let start = self.position;
        let length = usize::try_from(self.argument_outlined(major)?).ok();
        let content = length.and_then(|length| self.input.get(self.position..)?.get(..length));
        self.position = content.map_or(start, |content| self.position + content.len());
        content
    }

    /// Takes an indefinite-length string, appending its chunks to `content`.
    #[cold]
    pub(crate) fn chunks(&mut self, major: u8, content: &mut Vec<u8>) -> Option<()> {
        self.eat((major << 5) | INDEFINITE).then_some(())?;
        while !self.eat(BREAK) {
            let chunk = self.long_string(major)?;
            // RFC 8949 section 3.2.3: a character may not be split between chunks.
            (major == BYTES || core::str::from_utf8(chunk).is_ok()).then_some(())?;
            content.extend_from_slice(chunk);
        }
        Some(())
    }

    /// Takes the head of an array or a map, or leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn extent(&mut self, major: u8) -> Option<Extent> {
        let count = self.next_byte().unwrap_or(BREAK).wrapping_sub(major << 5);
        if count < 24 {
            self.position += 1;
            return Some(Extent { left: count.into(), next: 0 });
        }
        let count =
            if self.reads_text() { self.open_in_text(major).then_some(usize::MAX) } else { self.long_count(major) }?;
        let next = if major == MAP { AT_FIRST_MEMBER } else { 1 };
        Some(if count == usize::MAX { Extent { left: 0, next } } else { Extent { left: count, next: 0 } })
    }

    /// Gives `usize::MAX` for an indefinite length. An [`Extent`] would not be returned in registers.
    fn long_count(&mut self, major: u8) -> Option<usize> {
        match self.argument_outlined(major) {
            Some(count) => Some(count.min(usize::MAX as u64 - 1) as usize),
            None => self.eat((major << 5) | INDEFINITE).then_some(usize::MAX),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn open(&mut self, major: u8) -> ReadResult<Extent> {
        match self.extent(major) {
            Some(extent) => self.enter().map(|()| extent),
            None if major == ARRAY => Err(self.expected("an array")),
            None => Err(self.expected("a map")),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_more(&self, extent: Extent) -> bool {
        extent.left != 0
            || (extent.is_indefinite()
                && self.next_byte().map_or_else(|| self.has_more_in_text(extent), |byte| byte != BREAK))
    }

    /// Counts off one element or member, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn advance(&mut self, extent: &mut Extent) -> bool {
        self.steps.add(1);
        if extent.left != 0 {
            extent.left -= 1;
        } else if extent.is_indefinite()
            && self.next_byte().map_or_else(|| self.advance_in_text(*extent), |byte| byte != BREAK)
        {
            extent.count_off_indefinite();
        } else {
            return false;
        }
        true
    }

    /// Leaves a container that has nothing left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(&mut self, extent: Extent) {
        match extent.is_indefinite() {
            true if self.reads_text() => self.close_in_text(),
            true => self.position += 1,
            false => {}
        }
        self.leave();
    }
}
