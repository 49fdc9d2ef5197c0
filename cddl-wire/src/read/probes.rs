//! Conditions that look at an item a second time, and items inside byte strings.

use super::equality::Floats;
use super::{Reader, Test};
use crate::ErrorKind;
use crate::error::{Miss, ReadResult};
use crate::head::{ARRAY, Head, MAP};

/// Whether a head, with the number of its entries, is of the major type. An array or a map has `min..=max` entries.
pub(crate) fn check_major(head: Head, major: u8, min: usize, max: usize) -> Result<(), ErrorKind> {
    match head.major {
        found if found != major => Err(ErrorKind::Mismatch),
        ARRAY | MAP if !(min..=max).contains(&head.length()) => Err(ErrorKind::Constraint),
        _ => Ok(()),
    }
}

impl<'a> Reader<'a> {
    /// Takes an item that `probe` passes too.
    #[inline]
    pub fn and<T>(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<T>, probe: Test) -> ReadResult<T> {
        let (start, value) = (self.rest, read(self)?);
        self.probe(start, probe).map(|()| value)
    }

    fn probe(&mut self, item: &'a [u8], probe: Test) -> ReadResult<()> {
        let end = self.trial();
        self.rest = item;
        probe(self).map(|()| self.return_to(&end))
    }

    /// Passes the items that one of the probes does.
    pub fn any_of(&mut self, probes: &[Test]) -> ReadResult<()> {
        let mut trial = self.trial();
        probes.iter().find_map(|&probe| self.attempt(&mut trial, probe)).ok_or(Miss)
    }

    /// Passes the items of a major type.
    pub fn has_major(&mut self, major: u8, min: usize, max: usize) -> ReadResult<()> {
        let head = self.counted_head(self.rest)?;
        check_major(head, major, min, max).map_err(|kind| self.fail(kind))
    }

    /// `.eq` if `wanted`, and otherwise `.ne`, with an array, a map or a tag (RFC 8610 section 3.8.6).
    pub fn equality(&mut self, constant: &'static [u8], wanted: bool) -> ReadResult<()> {
        let item = self.rest;
        match self.same_item(item, constant, Floats::AsKeys)? == wanted {
            true => Ok(()),
            false => Err(self.fail_at(item, ErrorKind::Constraint)),
        }
    }

    /// A probe that keeps a `.default` value off the wire, but not out of [`default_value`](Self::default_value).
    pub fn unless_default(&mut self, probe: Test) -> ReadResult<()> {
        if self.is_reading_default { Ok(()) } else { probe(self) }
    }

    /// Takes a byte string whose content `check` finds valid and `read` takes, and gives that content too.
    #[inline]
    pub(crate) fn embedded<T>(
        &mut self,
        check: fn(&mut Self) -> ReadResult<()>,
        read: impl FnOnce(&mut Self) -> ReadResult<T>,
    ) -> ReadResult<(&'a [u8], T)> {
        let content = self.bytes(0, usize::MAX)?;
        let end = self.rest;
        self.enter_content(content, check)?;
        let value = read(self)?;
        self.rest = end;
        self.leave();
        Ok((content, value))
    }

    fn enter_content(&mut self, content: &'a [u8], check: fn(&mut Self) -> ReadResult<()>) -> ReadResult<()> {
        self.enter()?;
        self.rest = content;
        check(self).inspect_err(|Miss| {
            // More input would not help, since the string itself is whole.
            if self.failure.kind == ErrorKind::Truncated {
                self.failure.kind = ErrorKind::Malformed;
            }
        })
    }

    /// Checks that the rest is one item.
    pub(crate) fn check_whole(&mut self) -> ReadResult<()> {
        self.check_input(true)
    }
}
