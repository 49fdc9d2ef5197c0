//! CBOR read in place, with what a [`Value`] forgets: positions, forms of heads, chunks and order.
//!
//! The bytes are checked once. After that an item is only a position, so a large file needs no tree.

use std::borrow::Cow;
use std::collections::HashMap;

use cddl_runtime::rt::{self, Decoder, Format, Miss};
use cddl_runtime::{Decode, Error, Limits, Value};

use super::MAX_DEPTH;
use super::head::{ARRAY, BREAK, BYTES, Form, Head, MAP, SIMPLE, TAG, TEXT};

/// To reach an item, the one before it is stepped over. So that this does not happen again for every level
/// around an item, the end of one in so many levels is remembered.
const LEVELS_BETWEEN_ENDS: usize = 8;

/// One well-formed item whose texts are UTF-8. A key may occur twice.
pub(crate) struct Document<'b> {
    bytes: Cow<'b, [u8]>,
    depth: usize,
    /// Where some of the items end, by their starts.
    ends: HashMap<usize, usize>,
}

/// An item in a [`Document`].
#[derive(Clone, Copy)]
pub(crate) struct Encoded<'a> {
    document: &'a Document<'a>,
    pub position: usize,
    pub head: Head,
    /// How many more levels may be opened where it stands.
    pub depth_left: usize,
}

/// What the runtime says is wrong with bytes that are not valid. It reports that before any mismatch.
pub(crate) fn fault_in(bytes: &[u8]) -> Error {
    let refuse = |_: &mut Decoder<'_>| Err::<std::convert::Infallible, _>(Miss);
    let Err(error) = rt::decode_all(bytes, Format::Cbor, Limits::new().depth(MAX_DEPTH), refuse);
    error
}

impl<'b> Document<'b> {
    /// Reads the one item that fills `bytes`.
    pub fn read(bytes: &'b [u8]) -> Result<Self, Error> {
        Self::read_within(bytes.into(), MAX_DEPTH).ok_or_else(|| fault_in(bytes))
    }

    pub fn read_within(bytes: Cow<'b, [u8]>, depth: usize) -> Option<Self> {
        let mut checker = Checker { bytes: &bytes, position: 0, ends: HashMap::new() };
        checker.item(depth)?;
        let Checker { position, ends, .. } = checker;
        (position == bytes.len()).then_some(Self { bytes, depth, ends })
    }

    pub fn root(&self) -> Encoded<'_> {
        self.item_at(0, self.depth)
    }

    /// An item has to start at `position`.
    pub fn item_at(&self, position: usize, depth_left: usize) -> Encoded<'_> {
        let head = Head::read(&self.bytes[position..]).unwrap_or(Head::shortest(SIMPLE, 0));
        Encoded { document: self, position, head, depth_left }
    }
}

struct Checker<'a> {
    bytes: &'a [u8],
    position: usize,
    ends: HashMap<usize, usize>,
}

impl<'a> Checker<'a> {
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        let taken = self.bytes[self.position..].get(..length)?;
        self.position += length;
        Some(taken)
    }

    fn take_break(&mut self) -> bool {
        self.bytes.get(self.position) == Some(&BREAK) && self.take(1).is_some()
    }

    /// Checks an item, and gives how many levels have to be entered to step over it.
    fn item(&mut self, depth_left: usize) -> Option<usize> {
        let start = self.position;
        let head = Head::read(&self.bytes[self.position..])?;
        self.take(1 + head.form.argument_length())?;
        let mut levels = 0;
        match (head.major, head.form) {
            (BYTES | TEXT, Form::Indefinite) => {
                while !self.take_break() {
                    let next = Head::read(&self.bytes[self.position..])?;
                    (next.major == head.major && next.form != Form::Indefinite).then_some(())?;
                    self.item(depth_left)?;
                }
            }
            (BYTES | TEXT, _) => {
                let content = self.take(head.argument.try_into().ok()?)?;
                (head.major == BYTES || str::from_utf8(content).is_ok()).then_some(())?;
            }
            (ARRAY | MAP, form) => {
                let inside = depth_left.checked_sub(1)?;
                let mut entries = 0..head.argument;
                while if form == Form::Indefinite { !self.take_break() } else { entries.next().is_some() } {
                    levels = levels.max(1 + self.item(inside)?);
                    if head.major == MAP {
                        levels = levels.max(1 + self.item(inside)?);
                    }
                }
            }
            (_, Form::Indefinite) => return None,
            (TAG, _) => levels = 1 + self.item(depth_left.checked_sub(1)?)?,
            (SIMPLE, Form::OneByte) if head.argument < 32 => return None,
            _ => {}
        }
        if levels == LEVELS_BETWEEN_ENDS {
            self.ends.insert(start, self.position);
        }
        Some(levels % LEVELS_BETWEEN_ENDS)
    }
}

impl<'a> Encoded<'a> {
    fn after_head(self) -> usize {
        self.position + 1 + self.head.form.argument_length()
    }

    /// The content of a string of definite length. Other items have none.
    pub fn content(self) -> &'a [u8] {
        let length = if matches!(self.head.major, BYTES | TEXT) { self.head.argument as usize } else { 0 };
        &self.document.bytes[self.after_head()..][..length]
    }

    fn most_children(self) -> u64 {
        match (self.head.major, self.head.form) {
            (_, Form::Indefinite) => u64::MAX,
            (ARRAY, _) => self.head.argument,
            (MAP, _) => 2 * self.head.argument,
            (TAG, _) => 1,
            _ => 0,
        }
    }

    /// One of its children has to start at `position`.
    fn child_at(self, position: usize) -> Self {
        self.document.item_at(position, self.depth_left.saturating_sub(1))
    }

    /// Elements, keys and values in turn, the content of a tag, or chunks.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut left = self.most_children();
        let mut previous: Option<Self> = None;
        std::iter::from_fn(move || {
            left = left.checked_sub(1)?;
            let position = previous.map_or(self.after_head(), Self::end);
            if self.document.bytes[position] == BREAK {
                return None;
            }
            previous = Some(self.child_at(position));
            previous
        })
    }

    /// The keys of a map, each with its value.
    #[cfg(feature = "json")]
    pub fn members(self) -> impl Iterator<Item = (Self, Self)> {
        let mut children = self.children();
        std::iter::from_fn(move || children.next().zip(children.next()))
    }

    fn end(self) -> usize {
        let mut end = self.after_head() + self.content().len();
        let mut left = self.most_children();
        if left > 0
            && let Some(&known) = self.document.ends.get(&self.position)
        {
            return known;
        }
        while left > 0 && self.document.bytes[end] != BREAK {
            end = self.child_at(end).end();
            left -= 1;
        }
        end + usize::from(self.head.form == Form::Indefinite)
    }

    /// All the bytes of the item.
    pub fn encoding(self) -> &'a [u8] {
        &self.document.bytes[self.position..self.end()]
    }

    /// The value of an item that is not an array, a map or a tag.
    pub fn scalar(self) -> Value {
        Value::from_cbor(self.encoding()).unwrap_or_default()
    }
}
