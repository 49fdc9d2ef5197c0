//! Item heads (RFC 8949 section 3): reading, peeking and skipping.

use alloc::vec::Vec;

use super::{ARRAY, BREAK, BYTES, Decoder, INDEFINITE, MAP, Miss, NINT, SIMPLE, Step, TAG, TEXT, UINT};
use crate::atom::Atom;
use crate::float::json_integer;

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

/// Holds a text string that came in chunks, for a [`Head`] to borrow.
#[derive(Default)]
pub struct Scratch(Vec<u8>);

impl Scratch {
    #[inline]
    pub const fn new() -> Self {
        Self(Vec::new())
    }
}

/// What is left of an array or a map.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    /// In an indefinite-length container, this counts down from `usize::MAX`.
    pub left: usize,
    pub indefinite: bool,
}

impl<'de> Decoder<'de> {
    #[inline]
    pub(crate) fn next_byte(&self) -> Option<u8> {
        self.input.get(self.position).copied()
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
        let bytes = *self.input.get(self.position + 1..)?.first_chunk()?;
        self.position += 1 + N;
        Some(bytes)
    }

    /// Takes a definite head of the major type, or leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn argument(&mut self, major: u8) -> Option<u64> {
        match self.next_byte()?.wrapping_sub(major << 5) {
            info @ 0..24 => {
                self.position += 1;
                Some(info.into())
            }
            24 => self.wide().map(|[n]| n.into()),
            25 => self.wide().map(|n| u16::from_be_bytes(n).into()),
            26 => self.wide().map(|n| u32::from_be_bytes(n).into()),
            27 => self.wide().map(u64::from_be_bytes),
            _ => None,
        }
    }

    /// Takes a definite-length string, or leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn definite_string(&mut self, major: u8) -> Option<&'de [u8]> {
        let (length, rest) = match self.input.get(self.position..)? {
            [initial, rest @ ..] if initial.wrapping_sub(major << 5) < 24 => (initial & 31, rest),
            [initial, length, rest @ ..] if *initial == (major << 5) | 24 => (*length, rest),
            _ => return self.long_string(major),
        };
        let content = rest.get(..length.into())?;
        self.position = self.input.len() - rest.len() + content.len();
        Some(content)
    }

    fn long_string(&mut self, major: u8) -> Option<&'de [u8]> {
        let start = self.position;
        let length = usize::try_from(self.argument(major)?).ok();
        let content = length.and_then(|length| self.input.get(self.position..)?.get(..length));
        self.position = content.map_or(start, |content| self.position + content.len());
        content
    }

    /// Takes an indefinite-length string, appending its chunks to `content`.
    #[cold]
    pub(crate) fn chunks(&mut self, major: u8, content: &mut Vec<u8>) -> Option<()> {
        self.eat((major << 5) | INDEFINITE).then_some(())?;
        while !self.eat(BREAK) {
            let chunk = self.definite_string(major)?;
            // RFC 8949 section 3.2.3: a character may not be split between chunks.
            (major == BYTES || core::str::from_utf8(chunk).is_ok()).then_some(())?;
            content.extend_from_slice(chunk);
        }
        Some(())
    }

    /// Takes the head of an array or a map, or leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn extent(&mut self, major: u8) -> Option<Extent> {
        let count = self.next_byte()?.wrapping_sub(major << 5);
        if count >= 24 {
            return self.long_extent(major);
        }
        self.position += 1;
        Some(Extent { left: count.into(), indefinite: false })
    }

    fn long_extent(&mut self, major: u8) -> Option<Extent> {
        if let Some(count) = self.argument(major) {
            let left = usize::try_from(count).unwrap_or(usize::MAX);
            return Some(Extent { left, indefinite: false });
        }
        self.eat((major << 5) | INDEFINITE).then_some(Extent { left: usize::MAX, indefinite: true })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn open(&mut self, major: u8) -> Step<Extent> {
        match self.extent(major) {
            Some(extent) => self.enter().map(|()| extent),
            None if major == ARRAY => Err(self.expected("an array")),
            None => Err(self.expected("a map")),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_more(&self, extent: Extent) -> bool {
        match extent.indefinite {
            false => extent.left != 0,
            true => self.next_byte() != Some(BREAK),
        }
    }

    /// Counts off one element or member, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn advance(&self, extent: &mut Extent) -> bool {
        let more = self.has_more(*extent);
        extent.left -= usize::from(more);
        more
    }

    /// Leaves a container that has nothing left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(&mut self, extent: Extent) {
        self.position += usize::from(extent.indefinite);
        self.leave();
    }

    /// Takes a scalar whole, but only the head of a tag, and nothing of other items.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn head<'a>(&mut self, scratch: &'a mut Scratch) -> Head<'a>
    where
        'de: 'a,
    {
        match self.input.get(self.position..) {
            Some(&[n @ 0..24, ..]) => {
                self.position += 1;
                Head::Int(n.into())
            }
            Some([initial @ 0x60..0x78, rest @ ..]) if usize::from(initial & 31) <= rest.len() => {
                let text = &rest[..usize::from(initial & 31)];
                self.position += 1 + text.len();
                Head::Text(text)
            }
            Some([0x80..0xa0, ..]) => Head::Array,
            Some([0xa0..0xc0, ..]) => Head::Map,
            _ => self.any_head(scratch),
        }
    }

    fn any_head<'a>(&mut self, scratch: &'a mut Scratch) -> Head<'a>
    where
        'de: 'a,
    {
        let int = |n: u64, mask: i64| i64::try_from(n).map_or(Head::WideInt, |n| Head::Int(n ^ mask));
        let Some(byte) = self.next_byte() else {
            return Head::Absent;
        };
        let head = match byte >> 5 {
            UINT => self.argument(UINT).map(|n| int(n, 0)),
            NINT => self.argument(NINT).map(|n| int(n, -1)),
            BYTES => Some(Head::Bytes),
            TEXT => match self.definite_string(TEXT) {
                Some(text) => Some(Head::Text(text)),
                None => {
                    scratch.0.clear();
                    self.chunks(TEXT, &mut scratch.0).map(|()| Head::Text(&scratch.0))
                }
            },
            ARRAY => Some(Head::Array),
            MAP => Some(Head::Map),
            TAG => self.argument(TAG).map(Head::Tag),
            _ => self.simple_or_float_head(),
        };
        head.unwrap_or(Head::Absent)
    }

    fn simple_or_float_head(&mut self) -> Option<Head<'static>> {
        if let Some(simple) = self.simple_number() {
            return Some(Head::Simple(simple));
        }
        let float = self.float_item()?;
        Some(match json_integer(float).filter(|_| self.is_json()) {
            Some(n) => i64::try_from(n).map_or(Head::WideInt, Head::Int),
            None => Head::Float,
        })
    }

    /// The head of the next item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek<'a>(&mut self, scratch: &'a mut Scratch) -> Head<'a>
    where
        'de: 'a,
    {
        let start = self.position;
        let head = self.head(scratch);
        self.position = start;
        head
    }

    /// The head of the first element of the array that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek_first<'a>(&mut self, scratch: &'a mut Scratch) -> Head<'a>
    where
        'de: 'a,
    {
        let start = self.position;
        let head = match self.extent(ARRAY) {
            Some(extent) if self.has_more(extent) => self.head(scratch),
            _ => Head::Absent,
        };
        self.position = start;
        head
    }

    /// The head of the value at `key`, an integer or a text, in the map that comes next.
    pub fn peek_member<'a>(&mut self, key: Atom<'_>, scratch: &'a mut Scratch) -> Head<'a>
    where
        'de: 'a,
    {
        let (start, depth_left) = (self.position, self.depth_left);
        let head = match self.find_member(key, scratch) {
            Ok(true) => self.head(scratch),
            Ok(false) | Err(Miss) => Head::Absent,
        };
        (self.position, self.depth_left) = (start, depth_left);
        head
    }

    /// Moves to the value at `key`, or else to the end of the map.
    fn find_member(&mut self, key: Atom<'_>, scratch: &mut Scratch) -> Step<bool> {
        let key = match key {
            Atom::Text(text) => Head::Text(text.as_bytes()),
            Atom::Int(n) => Head::Int(i64::try_from(n).map_err(|_| Miss)?),
            _ => return Err(Miss),
        };
        let mut extent = self.extent(MAP).ok_or(Miss)?;
        while self.advance(&mut extent) {
            let is_key = self.peek(scratch) == key;
            self.skip()?;
            if is_key {
                return Ok(true);
            }
            self.skip()?;
        }
        Ok(false)
    }

    /// No alternative starts as the array that comes next does.
    #[cold]
    pub fn expected_first(&mut self, what: &str) -> Miss {
        match self.array(|array| Err::<(), _>(array.expected(what))) {
            Ok(()) | Err(Miss) => Miss,
        }
    }

    /// No alternative has the value that the map that comes next has at `key`.
    #[cold]
    pub fn expected_member(&mut self, key: Atom<'_>, what: &str) -> Miss {
        let start = self.position;
        match self.find_member(key, &mut Scratch::new()) {
            Ok(true) => self.expected(what),
            Ok(false) => self.missing_key(start, key),
            Err(Miss) => Miss,
        }
    }

    /// Steps over an item. It checks only the framing, so the item must also be read.
    pub fn skip(&mut self) -> Step<()> {
        let major = self.next_byte().ok_or(Miss)? >> 5;
        match major {
            BYTES | TEXT => match self.definite_string(major) {
                Some(_) => Ok(()),
                None => self.chunks(major, &mut Vec::new()).ok_or(Miss),
            },
            ARRAY | MAP => {
                let mut extent = self.open(major)?;
                while self.advance(&mut extent) {
                    self.skip()?;
                    if major == MAP {
                        self.skip()?;
                    }
                }
                self.close(extent);
                Ok(())
            }
            TAG => {
                self.argument(TAG).ok_or(Miss)?;
                self.enter()?;
                self.skip()?;
                self.leave();
                Ok(())
            }
            UINT | NINT | SIMPLE.. => self.argument(major).map(drop).ok_or(Miss),
        }
    }
}
