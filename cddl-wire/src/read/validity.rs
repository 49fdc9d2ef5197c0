//! The first pass: whether bytes are a valid item (RFC 8949 section 5.3), and one that can be read in place.

use super::equality::Floats;
use super::{Reader, address};
use crate::ErrorKind;
use crate::error::{Miss, Step};
use crate::head::{ARRAY, BYTES, Head, MAP, TAG, TEXT};

/// An integer or a string, in the order of deterministic encoding: its major type, its argument and its content.
type Rank<'a> = (u8, u64, &'a [u8]);

impl<'a> Reader<'a> {
    /// Checks the next item and stays before it. If it `is_whole`, nothing may follow.
    pub(super) fn check_input(&mut self, is_whole: bool) -> Step<()> {
        let start = self.rest;
        self.chunks_at = 0;
        self.check_item()?;
        if is_whole && !self.rest.is_empty() {
            return Err(self.fail_at(self.rest, ErrorKind::TrailingBytes));
        }
        self.rest = start;
        self.refuse_chunks()
    }

    /// Checks the rest as a sequence, which the next array that is opened stands for.
    pub(crate) fn check_sequence(&mut self) -> Step<()> {
        let (start, mut length) = (self.rest, 0);
        self.chunks_at = 0;
        self.enter()?;
        while !self.rest.is_empty() {
            self.check_item()?;
            length += 1;
        }
        self.leave();
        self.rest = start;
        self.refuse_chunks().map(|()| self.sequence_length = Some(length))
    }

    /// This waits for the end, since bytes that are no item at all may match another alternative as a plain string.
    fn refuse_chunks(&mut self) -> Step<()> {
        if self.chunks_at == 0 {
            return Ok(());
        }
        self.halt(ErrorKind::Chunked);
        self.failure.address = self.chunks_at;
        Err(Miss)
    }

    fn check_item(&mut self) -> Step<()> {
        let mut head = self.head()?;
        match head.major {
            BYTES | TEXT if head.is_indefinite() => self.check_chunks(head),
            BYTES | TEXT => self.check_content(head),
            ARRAY..=TAG => {
                self.enter()?;
                match head.major {
                    TAG => self.check_item()?,
                    MAP => self.check_members(head)?,
                    _ => {
                        while self.has_next(&mut head) {
                            self.check_item()?;
                        }
                    }
                }
                self.leave();
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn check_content(&mut self, head: Head) -> Step<()> {
        let content = self.content(head.length())?;
        let is_valid = head.major == BYTES || content.is_ascii() || core::str::from_utf8(content).is_ok();
        self.ensure(is_valid, ErrorKind::Malformed)
    }

    fn check_chunks(&mut self, mut string: Head) -> Step<()> {
        self.chunks_at = address(self.item);
        while self.has_next(&mut string) {
            let chunk = self.head()?;
            self.ensure(chunk.major == string.major && !chunk.is_indefinite(), ErrorKind::Malformed)?;
            self.check_content(chunk)?;
        }
        Ok(())
    }

    /// A key is compared with each before it, unless it is greater than them all, as in a sorted map.
    fn check_members(&mut self, mut map: Head) -> Step<()> {
        let (first, mut greatest) = (self.rest, None::<Rank<'a>>);
        while self.has_next(&mut map) {
            let key = self.rest;
            self.check_item()?;
            let (value, rank) = (self.rest, rank_of(key));
            if rank > greatest {
                greatest = rank;
            } else {
                self.refuse_repeat(first, key)?;
                self.rest = value;
            }
            self.check_item()?;
        }
        Ok(())
    }

    fn refuse_repeat(&mut self, mut earlier: &'a [u8], key: &'a [u8]) -> Step<()> {
        while earlier.len() > key.len() {
            if self.same_item(earlier, key, Floats::AsKeys)? {
                return Err(self.fail_at(key, ErrorKind::DuplicateKey));
            }
            earlier = self.after_member(earlier)?;
        }
        Ok(())
    }
}

/// Gives `None` for an item that is neither an integer nor a string.
pub(super) fn rank_of(item: &[u8]) -> Option<Rank<'_>> {
    let (head, rest) = Head::split(item).ok()?;
    let length = match head.major {
        BYTES | TEXT if !head.is_indefinite() => head.length(),
        ..BYTES => 0,
        _ => return None,
    };
    Some((head.major, head.argument, rest.get(..length)?))
}
