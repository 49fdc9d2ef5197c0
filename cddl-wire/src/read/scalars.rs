//! Numbers, strings, simple values and tags.

use super::Reader;
use crate::ErrorKind;
use crate::checks::Operand;
use crate::error::ReadResult;
use crate::float::{HALF, SINGLE};
use crate::head::{BYTES, TAG, TEXT};

const NULL: u8 = 0xf6;

impl<'a> Reader<'a> {
    /// Takes an integer in `min..=max`.
    pub fn int<T: TryFrom<i128> + PartialOrd>(&mut self, min: T, max: T) -> ReadResult<T> {
        let n = self.head()?.as_int().ok_or_else(|| self.fail(ErrorKind::Mismatch))?;
        T::try_from(n).ok().filter(|n| min <= *n && *n <= max).ok_or_else(|| self.fail(ErrorKind::Constraint))
    }

    pub fn float64(&mut self) -> ReadResult<f64> {
        self.head()?.as_float().ok_or_else(|| self.fail(ErrorKind::Mismatch))
    }

    /// Takes a float of any width whose value fits 32 bits, or 16 if it `is_half`.
    pub fn float32(&mut self, is_half: bool) -> ReadResult<f32> {
        let x = self.float64()?;
        let bits = SINGLE.narrow(x).filter(|_| !is_half || HALF.narrow(x).is_some());
        bits.map(f32::from_bits).ok_or_else(|| self.fail(ErrorKind::Constraint))
    }

    pub fn simple(&mut self, min: u8, max: u8) -> ReadResult<u8> {
        self.head()?.as_simple().filter(|n| (min..=max).contains(n)).ok_or_else(|| self.fail(ErrorKind::Mismatch))
    }

    /// Takes a byte string of `min..=max` bytes.
    pub fn bytes(&mut self, min: usize, max: usize) -> ReadResult<&'a [u8]> {
        self.string(BYTES, min, max)
    }

    /// Takes a text of `min..=max` bytes.
    pub fn text(&mut self, min: usize, max: usize) -> ReadResult<&'a str> {
        core::str::from_utf8(self.string(TEXT, min, max)?).map_err(|_| self.fail(ErrorKind::Malformed))
    }

    fn string(&mut self, major: u8, min: usize, max: usize) -> ReadResult<&'a [u8]> {
        let length = self.head_of(major)?.length();
        self.ensure((min..=max).contains(&length), ErrorKind::Constraint)?;
        self.content(length)
    }

    pub fn nullable<T>(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<Option<T>> {
        if self.eat(NULL) { Ok(None) } else { read(self).map(Some) }
    }

    /// Takes an item with this tag.
    pub fn tagged<T>(&mut self, number: u64, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        let found = self.tag_number()?;
        self.ensure(found == number, ErrorKind::Mismatch)?;
        self.nested(read)
    }

    pub(crate) fn tag_number(&mut self) -> ReadResult<u64> {
        self.head_of(TAG).map(|head| head.argument)
    }

    /// Takes a scalar for which `holds` is true.
    pub fn checked<T: Copy + Into<Operand<'a>>>(
        &mut self,
        read: impl FnOnce(&mut Self) -> ReadResult<T>,
        holds: impl FnOnce(Operand<'a>) -> bool,
    ) -> ReadResult<T> {
        let value = read(self)?;
        self.ensure(holds(value.into()), ErrorKind::Constraint).map(|()| value)
    }

    /// Takes a scalar, or the head of another item.
    pub fn operand(&mut self) -> ReadResult<Operand<'a>> {
        match self.next_major() {
            Some(BYTES) => self.bytes(0, usize::MAX).map(Operand::Bytes),
            Some(TEXT) => self.text(0, usize::MAX).map(Operand::Text),
            _ => {
                let head = self.head()?;
                Ok(match (head.as_int(), head.as_simple()) {
                    (Some(n), _) => Operand::Int(n),
                    (_, Some(n)) => Operand::Simple(n),
                    _ => head.as_float().map_or(Operand::Compound, Operand::Float),
                })
            }
        }
    }
}
