//! Whether two encodings are the same item. A constant of the schema is its encoding too.

use super::validity::rank_of;
use super::{BYTES_PER_STEP, Reader};
use crate::ErrorKind;
use crate::error::Step;
use crate::float::as_key;
use crate::head::{ARRAY, Head, MAP, SIMPLE, TAG};

/// When two floats are the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Floats {
    /// As for a literal, where `-0.0` is not `0.0`.
    Exactly,
    /// The sign of a zero or a NaN does not count (RFC 8949 section 5.6.1).
    AsKeys,
}

impl<'a> Reader<'a> {
    /// Takes an item that has to be this constant.
    pub fn constant(&mut self, encoded: &'static [u8]) -> Step<()> {
        self.one_of(&[encoded]).map(drop)
    }

    /// Takes an item that has to be one of these constants, and gives which.
    pub fn one_of(&mut self, constants: &[&'static [u8]]) -> Step<usize> {
        let item = self.rest;
        self.find(constants)?.ok_or_else(|| self.fail_at(item, ErrorKind::Mismatch))
    }

    /// Takes any item, and gives its place among the constants.
    pub(super) fn find(&mut self, constants: &[&'static [u8]]) -> Step<Option<usize>> {
        let (item, mut found) = (self.rest, None);
        let rank = rank_of(item);
        for (place, constant) in constants.iter().enumerate() {
            let is_same = match rank {
                // A head below 24 is the only one that a shortest encoding can have for its argument.
                Some((major, argument @ ..24, _)) if constant.first() != Some(&((major << 5) | argument as u8)) => {
                    false
                }
                Some(_) => rank == rank_of(constant),
                None => self.same_item(item, constant, Floats::Exactly)?,
            };
            if is_same {
                found = Some(place);
                break;
            }
        }
        self.after(item).map(|_| found)
    }

    /// The reader is left anywhere.
    pub(super) fn same_item(&mut self, first: &'a [u8], second: &'a [u8], floats: Floats) -> Step<bool> {
        if let Some(rank) = rank_of(first) {
            return self.spend(1 + rank.2.len() / BYTES_PER_STEP).map(|()| Some(rank) == rank_of(second));
        }
        let ((ours, first), (theirs, second)) = (self.counted_head(first)?, self.counted_head(second)?);
        if let (Some(x), Some(y)) = (ours.as_float(), theirs.as_float()) {
            let bits = |x: f64| if floats == Floats::AsKeys { as_key(x) } else { x }.to_bits();
            return Ok(bits(x) == bits(y));
        }
        match ours.major {
            _ if (ours.major, ours.argument) != (theirs.major, theirs.argument) => Ok(false),
            ARRAY => self.same_elements(first, second, ours.length(), floats),
            MAP => self.same_members(first, second, ours.length(), floats),
            TAG => self.same_item(first, second, floats),
            SIMPLE => Ok(ours.info == theirs.info),
            _ => Ok(false),
        }
    }

    fn same_elements(&mut self, mut first: &'a [u8], mut second: &'a [u8], count: usize, floats: Floats) -> Step<bool> {
        for _ in 0..count {
            if !self.same_item(first, second, floats)? {
                return Ok(false);
            }
            first = self.after(first)?;
            second = self.after(second)?;
        }
        Ok(true)
    }

    /// Neither map repeats a key, so it is enough that each member of one is in the other.
    fn same_members(&mut self, mut first: &'a [u8], second: &'a [u8], count: usize, floats: Floats) -> Step<bool> {
        'members: for _ in 0..count {
            let mut candidate = second;
            for _ in 0..count {
                if self.same_elements(first, candidate, 2, floats)? {
                    first = self.after_member(first)?;
                    continue 'members;
                }
                candidate = self.after_member(candidate)?;
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// The head of an item, with the number of its entries as the argument even if it is indefinite, and its content.
    pub(super) fn counted_head(&mut self, item: &'a [u8]) -> Step<(Head, &'a [u8])> {
        self.rest = item;
        let mut head = self.head()?;
        if head.is_indefinite() {
            head.argument = self.count(head)? as u64;
        }
        Ok((head, self.rest))
    }

    /// Moves past the item, and gives that place.
    pub(super) fn after(&mut self, item: &'a [u8]) -> Step<&'a [u8]> {
        self.rest = item;
        self.skip().map(|()| self.rest)
    }

    pub(super) fn after_member(&mut self, key: &'a [u8]) -> Step<&'a [u8]> {
        let value = self.after(key)?;
        self.after(value)
    }
}
