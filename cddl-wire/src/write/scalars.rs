//! Numbers, strings and simple values, each with its bounds.

use super::{Output, Writer};
use crate::checks::{INT_MAX, INT_MIN, Operand};
use crate::error::ReadResult;
use crate::float::{HALF, SINGLE, SizedFloat, Width, as_key, size_float};
use crate::head::{BYTES, NINT, SIMPLE, TEXT, UINT};

impl Writer<'_> {
    /// Writes an integer in `min..=max`.
    pub fn int<T: Copy + Into<i128> + PartialOrd>(&mut self, &n: &T, min: T, max: T) -> ReadResult<()> {
        self.ensure(min <= n && n <= max)?;
        match n.into() {
            n @ 0.. => self.head(UINT, n as u64),
            n => self.head(NINT, !n as u64),
        }
    }

    pub(crate) fn any_int(&mut self, n: i128) -> ReadResult<()> {
        self.int(&n, INT_MIN, INT_MAX)
    }

    pub fn float64(&mut self, &x: &f64, width: Width) -> ReadResult<()> {
        // The same key may be written at any width, and a zero with either sign.
        let is_key = matches!(self.output, Output::Fingerprint(_));
        let (initial, bits, unused) = match size_float(x, if is_key { Width::Double } else { width }) {
            SizedFloat::Half(bits) => (0xf9, bits.into(), 6),
            SizedFloat::Single(bits) => (0xfa, bits.into(), 4),
            SizedFloat::Double => (0xfb, if is_key { as_key(x) } else { x }.to_bits(), 0),
        };
        self.put(&[initial])?;
        self.put(&bits.to_be_bytes()[unused..])
    }

    pub fn float32(&mut self, x: &f32, width: Width) -> ReadResult<()> {
        self.float64(&SINGLE.widen(x.to_bits()), width)
    }

    pub fn float16(&mut self, x: &f32) -> ReadResult<()> {
        self.ensure(HALF.narrow(SINGLE.widen(x.to_bits())).is_some())?;
        self.float32(x, Width::Shortest)
    }

    pub fn simple(&mut self, &n: &u8, min: u8, max: u8) -> ReadResult<()> {
        // RFC 8949 section 3.3 leaves these numbers without an encoding.
        self.ensure((min..=max).contains(&n) && !(24..32).contains(&n))?;
        self.head(SIMPLE, n.into())
    }

    /// Writes a byte string of `min..=max` bytes.
    pub fn bytes(&mut self, bytes: &[u8], min: usize, max: usize) -> ReadResult<()> {
        self.string(BYTES, bytes, min, max)
    }

    /// Writes a text of `min..=max` bytes.
    pub fn text(&mut self, text: &str, min: usize, max: usize) -> ReadResult<()> {
        self.string(TEXT, text.as_bytes(), min, max)
    }

    fn string(&mut self, major: u8, content: &[u8], min: usize, max: usize) -> ReadResult<()> {
        self.ensure((min..=max).contains(&content.len()))?;
        self.head(major, content.len() as u64)?;
        self.put(content)
    }

    /// Refuses a scalar unless `holds` is true of it.
    pub fn check<'a, T: Copy + Into<Operand<'a>>>(
        &mut self,
        &value: &T,
        holds: impl FnOnce(Operand<'a>) -> bool,
    ) -> ReadResult<&mut Self> {
        self.ensure(holds(value.into())).map(|()| self)
    }

    pub fn nullable<T>(
        &mut self,
        value: &Option<T>,
        write: impl FnOnce(&mut Self, &T) -> ReadResult<()>,
    ) -> ReadResult<()> {
        match value {
            Some(value) => write(self, value),
            None => self.put(&[0xf6]),
        }
    }
}
