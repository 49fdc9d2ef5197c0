//! Whether two encodings are the same item. A constant of the schema is its encoding too.

use core::cmp::Ordering;

use super::{BYTES_PER_STEP, Reader};
use crate::ErrorKind;
use crate::error::ReadResult;
use crate::float::as_key;
use crate::head::{ARRAY, BREAK, BYTES, Head, MAP, SIMPLE, TAG, TEXT};

/// When two floats are the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Floats {
    /// As for a literal, where `-0.0` is not `0.0`.
    Exactly,
    /// The sign of a zero or a NaN does not count (RFC 8949 section 5.6.1).
    AsKeys,
}

impl Floats {
    /// Bits that are equal for floats that are the same.
    fn bits(self, head: &Head) -> Option<u64> {
        head.as_float().map(|x| if self == Self::AsKeys { as_key(x) } else { x }.to_bits())
    }
}

/// Orders two items as deterministic encoding does, if each is all in its head and its string. It gives `None` for a
/// float, an array, a map or a tag.
pub(super) fn order(mut first: &[u8], mut second: &[u8]) -> Option<Ordering> {
    let ours = Head::take(&mut first).ok()?;
    let theirs = Head::take(&mut second).ok()?;
    let is_compound = |head: &Head| matches!((head.major, head.info), (ARRAY..=TAG, _) | (SIMPLE, 25..));
    if is_compound(&ours) || is_compound(&theirs) {
        None
    } else if ours.major != theirs.major {
        Some(ours.major.cmp(&theirs.major))
    } else if ours.argument != theirs.argument || !matches!(ours.major, BYTES | TEXT) {
        Some(ours.argument.cmp(&theirs.argument))
    } else {
        Some(first.get(..ours.length())?.cmp(second.get(..ours.length())?))
    }
}

impl<'a> Reader<'a> {
    /// Takes an item that has to be this integer, string or simple value.
    pub fn constant(&mut self, encoded: &[u8]) -> ReadResult<()> {
        self.one_of(&[encoded]).map(drop)
    }

    /// Takes an item that has to be this float, array, map or tag.
    pub fn compound_constant(&mut self, encoded: &'static [u8]) -> ReadResult<()> {
        let item = self.rest;
        // The constant goes first, since only it is known to repeat no key.
        match self.same_item(encoded, item, Floats::Exactly)? {
            true => self.after(item).map(drop),
            false => Err(self.fail_at(item, ErrorKind::Mismatch)),
        }
    }

    /// As [`constant`](Self::constant) for one of several, and gives which.
    pub fn one_of(&mut self, constants: &[&[u8]]) -> ReadResult<usize> {
        let item = self.rest;
        self.find(constants)?.ok_or_else(|| self.fail_at(item, ErrorKind::Mismatch))
    }

    /// Takes any item, and gives its place among these integers, strings and simple values.
    pub(super) fn find(&mut self, constants: &[&[u8]]) -> ReadResult<Option<usize>> {
        let item = self.rest;
        self.skip()?;
        // A head of one byte is as short as those of the constants, so theirs has to be the same.
        let is_short = item.first().is_some_and(|initial| initial & 31 < 24);
        let is_same = |constant: &&[u8]| {
            (!is_short || item.first() == constant.first()) && order(item, constant) == Some(Ordering::Equal)
        };
        Ok(constants.iter().position(is_same))
    }

    /// The reader is left anywhere.
    pub(super) fn same_item(&mut self, first: &'a [u8], second: &'a [u8], floats: Floats) -> ReadResult<bool> {
        let (ours, mut our_entries) = (self.counted_head(first)?, self.rest);
        let (theirs, mut their_entries) = (self.counted_head(second)?, self.rest);
        if let bits @ Some(_) = floats.bits(&ours) {
            return Ok(bits == floats.bits(&theirs));
        }
        let count = match ours.major {
            _ if (ours.major, ours.argument) != (theirs.major, theirs.argument) => return Ok(false),
            TAG => 1,
            ARRAY | MAP => ours.length(),
            major => {
                self.spend(if let BYTES | TEXT = major { ours.length() / BYTES_PER_STEP } else { 0 })?;
                return Ok(order(first, second) == Some(Ordering::Equal));
            }
        };
        for _ in 0..count {
            if ours.major == MAP {
                // If our map repeats no key, it is enough that each of its members is in the other.
                let Some(value) = self.value_of(our_entries, their_entries, count, floats)? else { return Ok(false) };
                our_entries = self.after(our_entries)?;
                if !self.same_item(our_entries, value, floats)? {
                    return Ok(false);
                }
            } else if self.same_item(our_entries, their_entries, floats)? {
                their_entries = self.after(their_entries)?;
            } else {
                return Ok(false);
            }
            our_entries = self.after(our_entries)?;
        }
        Ok(true)
    }

    /// Looks for a key among so many members, and gives the place of its value.
    pub(super) fn value_of(
        &mut self,
        key: &'a [u8],
        mut member: &'a [u8],
        count: usize,
        floats: Floats,
    ) -> ReadResult<Option<&'a [u8]>> {
        for _ in 0..count {
            let value = self.after(member)?;
            if self.same_item(key, member, floats)? {
                return Ok(Some(value));
            }
            member = self.after(value)?;
        }
        Ok(None)
    }

    /// The head of an item, with the number of its entries as the argument even if it is indefinite.
    pub(super) fn counted_head(&mut self, item: &'a [u8]) -> ReadResult<Head> {
        self.rest = item;
        let mut head = self.head()?;
        if head.is_indefinite() {
            let (content, mut items) = (self.rest, 0usize);
            while !self.eat(BREAK) {
                self.skip()?;
                items += 1;
            }
            (self.rest, self.item) = (content, item);
            head.argument = if head.major == MAP { items / 2 } else { items } as u64;
        }
        Ok(head)
    }

    /// Moves past the item, and gives that place.
    pub(super) fn after(&mut self, item: &'a [u8]) -> ReadResult<&'a [u8]> {
        self.rest = item;
        self.skip().map(|()| self.rest)
    }

    pub(super) fn after_member(&mut self, key: &'a [u8]) -> ReadResult<&'a [u8]> {
        let value = self.after(key)?;
        self.after(value)
    }
}
