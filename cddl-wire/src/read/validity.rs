//! What makes a well-formed item valid (RFC 8949 section 5.3), for the items that no type of the schema looks into.

use core::cmp::Ordering;

use super::Reader;
use super::equality::{Floats, order};
use crate::ErrorKind;
use crate::error::ReadResult;
use crate::head::{ARRAY, MAP, TAG, TEXT};

impl<'a> Reader<'a> {
    /// Takes any item whose texts are UTF-8, and whose maps repeat no key. The first pass has bounded its depth.
    pub fn valid_item(&mut self) -> ReadResult<()> {
        match self.next_major() {
            Some(TEXT) => self.text(0, usize::MAX).map(drop),
            Some(ARRAY..=TAG) => {
                let (start, mut head) = (self.rest, self.head()?);
                if head.major == TAG {
                    head.argument = 1;
                }
                while self.has_next(&mut head) {
                    self.valid_item()?;
                    if head.major == MAP {
                        self.valid_item()?;
                    }
                }
                if head.major == MAP { self.refuse_repeats(start) } else { Ok(()) }
            }
            _ => self.skip(),
        }
    }

    /// Passes the map, unless it has a key twice. A key is compared with each before it, unless it is greater than them
    /// all, as in a sorted map.
    pub(super) fn refuse_repeats(&mut self, map: &'a [u8]) -> ReadResult<()> {
        self.rest = map;
        let mut head = self.head()?;
        let (first, mut count) = (self.rest, 0);
        let mut greatest = first;
        while self.has_next(&mut head) {
            let key = self.rest;
            if order(key, greatest) == Some(Ordering::Greater) {
                greatest = key;
            } else if self.value_of(key, first, count, Floats::AsKeys)?.is_some() {
                return Err(self.fail_at(key, ErrorKind::DuplicateKey));
            }
            self.after_member(key)?;
            count += 1;
        }
        Ok(())
    }
}
