//! Arrays, matched as a parsing expression grammar (RFC 8610 Appendix A).

use super::{Reader, address};
use crate::ErrorKind;
use crate::error::{Miss, ReadResult};
use crate::head::{ARRAY, BREAK};

/// What is needed to leave an array.
pub struct OpenArray {
    outer_elements_left: usize,
    is_indefinite: bool,
}

impl<'a> Reader<'a> {
    pub fn open_array(&mut self) -> ReadResult<OpenArray> {
        let (length, is_indefinite) = match self.sequence_length.take() {
            Some(length) => (length, false),
            None if self.next_major() == Some(ARRAY) => {
                let head = self.counted_head(self.rest)?;
                (head.length(), head.is_indefinite())
            }
            None => return self.refuse(),
        };
        self.enter()?;
        Ok(OpenArray { outer_elements_left: core::mem::replace(&mut self.elements_left, length), is_indefinite })
    }

    /// Leaves the array, which may have no element left.
    pub fn close_array(&mut self, array: OpenArray) -> ReadResult<()> {
        self.end_if(true)?;
        if array.is_indefinite {
            self.eat(BREAK);
        }
        self.elements_left = array.outer_elements_left;
        self.leave();
        Ok(())
    }

    /// An alternative of a group choice that `is_last` has to reach the end of its array.
    pub fn end_if(&mut self, is_last: bool) -> ReadResult<()> {
        if is_last && self.elements_left != 0 { Err(self.fail_here(ErrorKind::Unexpected)) } else { Ok(()) }
    }

    /// Counts off the next element, which has to be there.
    pub fn element(&mut self) -> ReadResult<()> {
        self.elements_left = self.elements_left.checked_sub(1).ok_or_else(|| self.fail_here(ErrorKind::Missing))?;
        Ok(())
    }

    fn fail_here(&mut self, kind: ErrorKind) -> Miss {
        let has_stumbled = self.stumbled_at == address(self.rest) && self.failure.address >= self.stumbled_at;
        if has_stumbled { Miss } else { self.fail_at(self.rest, kind) }
    }

    /// `? part`, where the entries after it in its group need `room` elements. A part that takes nothing is absent.
    #[inline]
    pub fn optional<T>(&mut self, room: usize, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> Option<T> {
        if self.elements_left <= room {
            return None;
        }
        let trial = self.trial();
        let value = read(self).ok();
        if value.is_none() {
            self.return_to(&trial);
            self.stumbled_at = address(self.rest);
        }
        value.filter(|_| self.elements_left != trial.elements_left)
    }

    /// Checks `min*max part`, and gives how often it is there.
    pub(crate) fn repeat(
        &mut self,
        min: usize,
        max: usize,
        part: fn(&mut Self) -> ReadResult<()>,
    ) -> ReadResult<usize> {
        let mut count = 0;
        while count < max && self.optional(0, part).is_some() {
            count += 1;
        }
        if count < min { Err(self.fail_here(ErrorKind::Constraint)) } else { Ok(count) }
    }
}
