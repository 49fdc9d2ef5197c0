//! Numbers, strings and simple values, each with its bounds.

use super::{Output, Writer};
use crate::checks::{INT_MAX, INT_MIN, Operand};
use crate::error::Step;
use crate::float::{HALF, SINGLE, SizedFloat, Width, as_key, size_float};
use crate::head::{BYTES, NINT, SIMPLE, TEXT, UINT};

impl Writer<'_> {
    /// Writes an integer in `min..=max`.
    pub fn int<T: Copy + Into<i128> + PartialOrd>(&mut self, &n: &T, min: T, max: T) -> Step<()> {
        self.ensure(min <= n && n <= max)?;
        match n.into() {
            n @ 0.. => self.head(UINT, n as u64),
            n => self.head(NINT, !n as u64),
        }
    }

    pub(crate) fn any_int(&mut self, n: i128) -> Step<()> {
        self.int(&n, INT_MIN, INT_MAX)
    }

    pub fn float64(&mut self, &x: &f64, width: Width) -> Step<()> {
        if let Output::Fingerprint(_) = self.output {
            return self.put(&as_key(x).to_be_bytes());
        }
        match size_float(x, width) {
            SizedFloat::Half(bits) => self.put(&[0xf9]).and_then(|()| self.put(&(bits as u16).to_be_bytes())),
            SizedFloat::Single(bits) => self.put(&[0xfa]).and_then(|()| self.put(&bits.to_be_bytes())),
            SizedFloat::Double => self.put(&[0xfb]).and_then(|()| self.put(&x.to_be_bytes())),
        }
    }

    pub fn float32(&mut self, x: &f32, width: Width) -> Step<()> {
        self.float64(&SINGLE.widen(x.to_bits()), width)
    }

    pub fn float16(&mut self, x: &f32) -> Step<()> {
        self.ensure(HALF.narrow(SINGLE.widen(x.to_bits())).is_some())?;
        self.float32(x, Width::Shortest)
    }

    pub fn simple(&mut self, &n: &u8, min: u8, max: u8) -> Step<()> {
        // RFC 8949 section 3.3 leaves these numbers without an encoding.
        self.ensure((min..=max).contains(&n) && !(24..32).contains(&n))?;
        self.head(SIMPLE, n.into())
    }

    /// Writes a byte string of `min..=max` bytes.
    pub fn bytes(&mut self, bytes: &[u8], min: usize, max: usize) -> Step<()> {
        self.string(BYTES, bytes, min, max)
    }

    /// Writes a text of `min..=max` bytes.
    pub fn text(&mut self, text: &str, min: usize, max: usize) -> Step<()> {
        self.string(TEXT, text.as_bytes(), min, max)
    }

    fn string(&mut self, major: u8, content: &[u8], min: usize, max: usize) -> Step<()> {
        self.ensure((min..=max).contains(&content.len()))?;
        self.head(major, content.len() as u64)?;
        self.put(content)
    }

    /// Refuses a scalar unless `holds` is true of it.
    pub fn check<'a, T: Copy + Into<Operand<'a>>>(
        &mut self,
        &value: &T,
        holds: impl FnOnce(Operand<'a>) -> bool,
    ) -> Step<&mut Self> {
        self.ensure(holds(value.into())).map(|()| self)
    }

    pub fn nullable<T>(&mut self, value: &Option<T>, write: impl FnOnce(&mut Self, &T) -> Step<()>) -> Step<()> {
        match value {
            Some(value) => write(self, value),
            None => self.put(&[0xf6]),
        }
    }
}
