//! Looking ahead, to pick an alternative or a field.

use alloc::vec::Vec;

use cddl_wire::shared::take_argument;

use super::json::NOWHERE;
use super::{Decoder, Extent, Head, Miss, ReadResult};
use crate::Number;
use crate::data::atom::Atom;
use crate::data::{ARRAY, BYTES, MAP, NINT, SIMPLE, TAG, TEXT, UINT};

impl<'de> Decoder<'de> {
    /// The head of the next item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self) -> Head<'_> {
        self.head_at(self.position, false)
    }

    /// As [`peek`](Self::peek), and takes the item if it is an integer or a text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_head(&mut self) -> Head<'_> {
        self.head_at(self.position, true)
    }

    /// As [`peek`](Self::peek), for a caller to whom all numbers are alike, and all texts. They are not read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_kind(&mut self) -> Head<'_> {
        let Some(initial) = self.next_byte() else {
            return if self.reads_text() { self.kind_in_text() } else { Head::Absent };
        };
        match initial >> 5 {
            BYTES => Head::Bytes,
            TEXT => Head::Text(&[]),
            ARRAY => Head::Array,
            MAP => Head::Map,
            TAG => self.tag_at(self.position).map_or(Head::Absent, Head::Tag),
            // A refusal is better explained by the choice, if the number is none that an alternative has.
            UINT | NINT if !self.is_tracing() => Head::Int(0),
            // Taking the result apart keeps the heads above out of memory.
            _ => match self.long_head(self.position, false) {
                Head::Int(n) => Head::Int(n),
                Head::WideInt => Head::WideInt,
                Head::Simple(n) => Head::Simple(n),
                Head::Float => Head::Float,
                _ => Head::Absent,
            },
        }
    }

    /// Counts off the next member of a map, if there is one, notes its `start` and gives the head of its key
    /// if that is an integer or a text. The cursor is then at the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_key(&mut self, extent: &mut Extent, start: &mut usize) -> Option<Head<'_>> {
        self.steps.add(1);
        if extent.left != 0 {
            extent.left -= 1;
        } else if !extent.is_indefinite() || self.is_at_end_of_map_in_text() {
            return None;
        } else if let Some(key) = self.reads_text().then(|| self.plain_key_in_text(extent)).flatten() {
            *start = self.key_at;
            return Some(Head::Text(key));
        } else {
            self.advance(extent).then_some(())?;
        }
        let at = self.position;
        *start = at;
        let Some((head, length)) = short_key(self.input, at) else {
            // Taking the result apart keeps the heads of short keys out of memory.
            return Some(match self.unusual_key() {
                Head::Int(n) => Head::Int(n),
                Head::Text(text) => Head::Text(text),
                _ => Head::Absent,
            });
        };
        self.position = at + length;
        Some(head)
    }

    /// Counts off the next member of a map and moves to its value, if it starts with the bytes of `key`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn eat_key(&mut self, extent: &mut Extent, key: &[u8]) -> bool {
        if extent.left == 0 || self.input.get(self.position..self.position + key.len()) != Some(key) {
            return false;
        }
        extent.left -= 1;
        self.steps.add(1);
        self.position += key.len();
        true
    }

    #[cold]
    fn unusual_key(&mut self) -> Head<'_> {
        self.take_head()
    }

    /// The head of the element with this index in the array that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_element(&mut self, index: usize) -> Head<'_> {
        let element = match self.next_byte() {
            Some(0x81..0x98) if index == 0 => self.position + 1,
            _ => self.locate(|decoder| decoder.find_element(index).unwrap_or(false)),
        };
        self.head_at(element, false)
    }

    /// The head of the value at `key`, an integer or a text, in the map that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_member(&mut self, key: Atom<'_>) -> Head<'_> {
        // A discriminator mostly comes first.
        if let Atom::Text(key) = key
            && let Some(value) = self.value_of_first_key(key)
        {
            return self.head_in_text(value, false);
        }
        self.peek_any_member(key)
    }

    fn peek_any_member(&mut self, key: Atom<'_>) -> Head<'_> {
        let value = self.locate(|decoder| decoder.find_member(key).unwrap_or(false));
        self.head_at(value, false)
    }

    /// The head of the first key of the map that comes next.
    pub fn peek_first_key(&mut self) -> Head<'_> {
        let (start, mut key_at) = (self.position, NOWHERE);
        if let Some(mut extent) = self.extent(MAP) {
            if let Some(key) = self.reads_text().then(|| self.plain_key_in_text(&mut extent)).flatten() {
                self.position = start;
                return Head::Text(key);
            }
            if self.advance(&mut extent) {
                key_at = self.position;
            }
        }
        self.position = start;
        self.head_at(key_at, false)
    }

    /// Whether a map comes next that has `key`, an integer or a text.
    pub fn has_member(&mut self, key: Atom<'_>) -> bool {
        self.locate(|decoder| decoder.find_member(key).unwrap_or(false)) != NOWHERE
    }

    /// Where `find` moves the cursor to, or nowhere if it finds nothing. The cursor stays.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn locate(&mut self, find: impl FnOnce(&mut Self) -> bool) -> usize {
        let (start, depth_left) = (self.position, self.depth_left);
        let found = if find(self) { self.position } else { NOWHERE };
        (self.position, self.depth_left) = (start, depth_left);
        found
    }

    /// Moves to the element with this index, or else to the end of the array.
    #[inline(never)]
    pub(super) fn find_element(&mut self, index: usize) -> ReadResult<bool> {
        let mut extent = self.extent(ARRAY).ok_or(Miss)?;
        for _ in 0..index {
            if !self.advance(&mut extent) {
                return Ok(false);
            }
            self.look_past()?;
        }
        Ok(self.advance(&mut extent))
    }

    /// The head at `position`. If it is an integer or a text, `takes` moves the cursor past it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn head_at(&mut self, position: usize, takes: bool) -> Head<'_> {
        let (head, length) = match self.input.get(position) {
            Some(&n @ 0..24) => (Head::Int(n.into()), 1),
            Some(&n @ 0x20..0x38) => (Head::Int(0x1f - i64::from(n)), 1),
            Some(0x80..0xa0) => (Head::Array, 0),
            Some(&initial @ 0x60..0x78) => {
                let text = self.input.get(position + 1..).and_then(|rest| rest.get(..usize::from(initial & 31)));
                text.map_or((Head::Absent, 0), |text| (Head::Text(text), 1 + text.len()))
            }
            Some(0xa0..0xc0) => (Head::Map, 0),
            Some(0x40..0x60) => (Head::Bytes, 0),
            None if self.reads_text() => return self.head_in_text(position, takes),
            _ => return self.long_head(position, takes),
        };
        if takes {
            self.position = position + length;
        }
        head
    }

    #[inline(never)]
    fn tag_at(&self, mut position: usize) -> Option<u64> {
        match *self.input.get(position..)? {
            [0xd9, high, low, ..] => Some(u16::from_be_bytes([high, low]).into()),
            [initial, ..] => take_argument(self.input, &mut position, initial & 31, u64::MAX),
            [] => None,
        }
    }

    /// Most heads that come here are those of tags and of integers.
    #[inline(never)]
    fn long_head(&mut self, position: usize, takes: bool) -> Head<'_> {
        match self.input.get(position..) {
            Some(&[initial @ 0x18..=0x1a, a, b, c, d, ..]) if !takes => {
                let unused_bits = 32 - (8 << (initial - 0x18));
                Head::Int((u32::from_be_bytes([a, b, c, d]) >> unused_bits).into())
            }
            Some(&[0xc0..0xe0, ..]) => self.tag_at(position).map_or(Head::Absent, Head::Tag),
            Some(&[initial @ 0xe0..0xf8, ..]) if !takes => Head::Simple(initial & 31),
            _ => self.unusual_head(position, takes),
        }
    }

    #[inline(never)]
    fn unusual_head(&mut self, position: usize, takes: bool) -> Head<'_> {
        let start = core::mem::replace(&mut self.position, position);
        let head = self.any_head();
        if !takes {
            self.position = start;
        }
        head.unwrap_or_else(|| Head::Text(self.memo.joined()))
    }

    /// Gives `None` for a text in chunks, which it joins in the decoder's memo.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any_head(&mut self) -> Option<Head<'de>> {
        let int = |n: u64, mask: i64| i64::try_from(n).map_or(Head::WideInt, |n| Head::Int(n ^ mask));
        let head = match self.next_byte().map_or(SIMPLE, |initial| initial >> 5) {
            major @ (UINT | NINT) => self.argument_outlined(major).map(|n| int(n, -i64::from(major))),
            BYTES => Some(Head::Bytes),
            TEXT => {
                let whole = self.long_string(TEXT);
                if whole.is_none() && self.join_chunks() {
                    return None;
                }
                whole.map(Head::Text)
            }
            ARRAY => Some(Head::Array),
            MAP => Some(Head::Map),
            TAG => self.tag_number().map(Head::Tag),
            _ => self.simple_or_float_head(),
        };
        Some(head.unwrap_or(Head::Absent))
    }

    #[cold]
    fn join_chunks(&mut self) -> bool {
        let mut joined = Vec::new();
        self.chunks(TEXT, &mut joined).map(|()| self.memo.hold_joined(joined)).is_some()
    }

    #[inline(never)]
    fn simple_or_float_head(&mut self) -> Option<Head<'static>> {
        if let Some(simple) = self.simple_number() {
            return Some(Head::Simple(simple));
        }
        let float = self.float_item_outlined()?;
        Some(if self.is_json() { Head::of_json_number(Number::Float(float)) } else { Head::Float })
    }

    /// Moves to the value at `key`, or else to the end of the map.
    pub(super) fn find_member(&mut self, key: Atom<'_>) -> ReadResult<bool> {
        let key = match key.in_format(self.format) {
            Atom::Text(text) => Head::Text(text.as_bytes()),
            Atom::Int(n) => Head::Int(i64::try_from(n).map_err(|_| Miss)?),
            _ => return Err(Miss),
        };
        let mut extent = self.extent(MAP).ok_or(Miss)?;
        let mut start = 0;
        while let Some(head) = self.next_key(&mut extent, &mut start) {
            match head {
                _ if head == key => return Ok(true),
                Head::Int(_) | Head::Text(_) => {}
                _ => {
                    self.position = start;
                    self.look_past()?;
                }
            }
            if !self.skip_short() {
                self.look_past()?;
            }
        }
        Ok(false)
    }

    /// No alternative has the element that the array that comes next has at `index`.
    #[cold]
    pub fn expected_element(&mut self, index: usize, name: &str, what: &str) -> Miss {
        let start = self.position;
        match self.find_element(index) {
            Ok(true) => self.expected_named(name, what),
            Ok(false) => self.missing_element(start, name),
            Err(Miss) => self.expected_at(start, &"an array"),
        }
    }

    fn expected_named(&mut self, name: &str, what: &str) -> Miss {
        self.expected(what);
        self.label(self.position, name)
    }

    /// No alternative has the value that the map that comes next has at `key`, which the schema calls `name`.
    #[cold]
    pub fn expected_member(&mut self, key: Atom<'_>, name: &str, what: &str) -> Miss {
        let start = self.position;
        match self.find_member(key) {
            Ok(true) => self.expected_named(name, what),
            Ok(false) => self.missing_key(start, &key, name),
            Err(Miss) => Miss,
        }
    }
}

/// The key at `at` and its length, if it is a small integer or a short text.
#[cfg_attr(not(debug_assertions), inline(always))]
fn short_key(input: &[u8], at: usize) -> Option<(Head<'_>, usize)> {
    let initial = *input.get(at)?;
    if initial < 24 {
        return Some((Head::Int(initial.into()), 1));
    }
    if let length @ ..24 = usize::from(initial).wrapping_sub(0x60) {
        return Some((Head::Text(input.get(at + 1..at + 1 + length)?), 1 + length));
    }
    Some(match initial {
        0x18 => (Head::Int((*input.get(at + 1)?).into()), 2),
        0x19 => (Head::Int(u16::from_be_bytes(*input.get(at + 1..)?.first_chunk()?).into()), 3),
        0x20..0x38 => (Head::Int(0x1f - i64::from(initial)), 1),
        _ => return None,
    })
}
