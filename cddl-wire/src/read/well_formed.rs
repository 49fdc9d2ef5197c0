//! The first pass: whether bytes are a well-formed item (RFC 8949 section 1.2), and one that can be read in place.

use super::{Reader, address};
use crate::ErrorKind;
use crate::error::{Miss, ReadResult};
use crate::head::{ARRAY, BYTES, MAP, TAG, TEXT};

impl Reader<'_> {
    /// Checks the next item and stays before it. If it `is_whole`, nothing may follow.
    pub(super) fn check_input(&mut self, is_whole: bool) -> ReadResult<()> {
        let start = self.rest;
        self.chunks_at = 0;
        self.skip()?;
        if is_whole && !self.rest.is_empty() {
            return Err(self.fail_at(self.rest, ErrorKind::TrailingBytes));
        }
        self.rest = start;
        self.refuse_chunks()
    }

    /// Checks the rest as a sequence, which the next array that is opened stands for.
    pub(crate) fn check_sequence(&mut self) -> ReadResult<()> {
        let (start, mut length) = (self.rest, 0);
        self.chunks_at = 0;
        self.enter()?;
        while !self.rest.is_empty() {
            self.skip()?;
            length += 1;
        }
        self.leave();
        self.rest = start;
        self.refuse_chunks().map(|()| self.sequence_length = Some(length))
    }

    /// This waits for the end, since bytes that are no item at all may match another alternative as a plain string.
    fn refuse_chunks(&mut self) -> ReadResult<()> {
        if self.chunks_at == 0 {
            return Ok(());
        }
        self.halt(ErrorKind::Chunked);
        self.failure.address = self.chunks_at;
        Err(Miss)
    }

    /// Passes one item.
    pub(crate) fn skip(&mut self) -> ReadResult<()> {
        let mut head = self.head()?;
        match head.major {
            BYTES | TEXT if !head.is_indefinite() => return self.content(head.length()).map(drop),
            BYTES | TEXT => self.chunks_at = address(self.item),
            ARRAY | MAP => {}
            TAG => head.argument = 1,
            _ => return Ok(()),
        }
        self.enter()?;
        while self.has_next(&mut head) {
            // A chunk is a definite string of the same type.
            let is_chunk = |initial: &u8| initial.wrapping_sub(head.major << 5) < 28;
            if head.major <= TEXT && !self.rest.first().is_none_or(is_chunk) {
                return Err(self.fail_at(self.rest, ErrorKind::Malformed));
            }
            self.skip()?;
            if head.major == MAP {
                self.skip()?;
            }
        }
        self.leave();
        Ok(())
    }
}
