//! Checks that an item is valid CBOR, without building anything from it. Only this says exactly what is wrong
//! with bytes that are not: the typed readers just fail on them.

use alloc::vec::Vec;

use super::keys::PlacedKey;
use super::{Decoder, Extent, Miss, ReadResult};
use crate::ErrorKind;
use crate::data::{ARRAY, BREAK, BYTES, INDEFINITE, MAP, TAG, TEXT};

impl<'de> Decoder<'de> {
    /// Takes any item that is well-formed, has only UTF-8 in its texts, and repeats no key (RFC 8949 section 5.3).
    pub fn valid_item(&mut self) -> ReadResult<()> {
        let mut keys = Vec::new();
        let checked = self.check_item(&mut keys);
        self.release(&keys);
        checked
    }

    /// `keys` has those of the maps that are open.
    fn check_item(&mut self, keys: &mut Vec<PlacedKey<'de>>) -> ReadResult<()> {
        let start = self.position;
        match self.next_major() {
            Some(ARRAY) => {
                let mut extent = self.open_any_outlined(ARRAY)?;
                while self.advance_outlined(&mut extent) {
                    self.check_item(keys)?;
                }
                self.close_outlined(extent);
                Ok(())
            }
            Some(MAP) => {
                let mut extent = self.open_any_outlined(MAP)?;
                let first = keys.len();
                while self.advance_outlined(&mut extent) {
                    let key_at = self.position;
                    self.take_key_into(keys).map_err(|Miss| self.malformed(key_at))?;
                    self.check_item(keys)?;
                }
                self.refuse_equal_keys(keys.get_mut(first..).ok_or(Miss)?)?;
                keys.truncate(first);
                self.close_outlined(extent);
                Ok(())
            }
            Some(TAG) => {
                self.tag_number().ok_or_else(|| self.malformed(start))?;
                self.enter_outlined()?;
                self.check_item(keys).map(|()| self.leave())
            }
            _ => self.scalar().map(drop).map_err(|Miss| self.malformed(start)),
        }
    }

    /// Enters the array or the map that is known to come next.
    #[inline]
    pub(crate) fn open_any(&mut self, major: u8) -> ReadResult<Extent> {
        let start = self.position;
        let extent = self.extent(major).ok_or_else(|| self.malformed(start))?;
        self.enter().map(|()| extent)
    }

    /// Explains the head or the string at `start`, which could not be read.
    #[cold]
    pub(crate) fn malformed(&mut self, start: usize) -> Miss {
        self.position = start;
        let (kind, message) = diagnose(self);
        self.refuse(kind, start, format_args!("{message}"))
    }
}

#[cold]
fn diagnose(decoder: &mut Decoder<'_>) -> (ErrorKind, &'static str) {
    const TRUNCATED: (ErrorKind, &str) = (ErrorKind::Truncated, "the input ends too early");
    let malformed = |message| (ErrorKind::Malformed, message);
    let Some(byte) = decoder.next_byte() else {
        return TRUNCATED;
    };
    match (byte >> 5, byte & 31) {
        _ if byte == BREAK => malformed("a break stands where an item should"),
        (major @ (BYTES | TEXT), INDEFINITE) => {
            decoder.eat(byte);
            loop {
                match decoder.next_byte() {
                    Some(next) if next >> 5 != major || next == byte => {
                        return malformed("a chunk is not a definite string of the same type");
                    }
                    _ => {}
                }
                let chunk_start = decoder.position();
                let chunk = decoder.long_string(major);
                if chunk.is_none_or(|chunk| major == TEXT && core::str::from_utf8(chunk).is_err()) {
                    decoder.seek(chunk_start);
                    return diagnose(decoder);
                }
            }
        }
        (_, 28..) => malformed("the initial byte is not one that CBOR defines"),
        (TEXT, _) if decoder.long_string(TEXT).is_some() => malformed("a text string is not UTF-8"),
        (7, 24) if decoder.argument_outlined(7).is_some() => malformed("a simple value below 32 takes one byte"),
        _ => TRUNCATED,
    }
}
