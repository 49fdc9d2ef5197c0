//! The sink that runs every check and adds up the length, but writes nothing.

use super::writer::{Sized, size_float};
use super::{ArraySink, EntrySink, MapSink, Sink, Width, Written, read_back, unchecked_cbor};
use crate::atom::Atom;
use crate::codec::{Read, Write, is};
use crate::decode::{Format, TOO_DEEP};
use crate::error::{index_step, key_step, name_step};
use crate::{Encode, Error, ErrorKind, Limits};

/// What the value is about to be written to.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "serde"), allow(dead_code))]
pub(crate) enum Target {
    Cbor,
    /// A binary serde format, which has no simple values but `false`, `true` and `null`.
    Serde,
    /// A human-readable serde format (RFC 8610 Appendix E).
    Json,
}

impl Target {
    fn format(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Cbor }
    }
}

/// Checks a value, and gives the length of its encoding.
#[inline]
pub(crate) fn measure<C: Write>(value: &C::Value, target: Target, limits: Limits) -> Result<usize, Error> {
    let mut measure = Measure { len: 0, depth_left: limits.depth, target, last_text: usize::MAX };
    C::write(value, &mut measure)?;
    limits.check_size(measure.len).map(|()| measure.len)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check<C: Write>(value: &C::Value) -> Result<(), Error> {
    measure::<C>(value, Target::Cbor, Limits::new()).map(drop)
}

struct Measure {
    len: usize,
    depth_left: usize,
    target: Target,
    /// Where the latest text string started, which tells whether a key was one.
    last_text: usize,
}

impl Measure {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn head(&mut self, argument: u64) {
        let from = |least: u64| usize::from(argument >= least);
        self.len += 1 + from(24) + from(1 << 8) + 2 * from(1 << 16) + 4 * from(1 << 32);
    }

    #[inline]
    fn enter(&mut self) -> Result<(), Error> {
        let left = self.depth_left.checked_sub(1);
        self.depth_left = left.ok_or_else(|| Error::new(ErrorKind::Limit, TOO_DEEP))?;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn not_json(&self, what: &str) -> Result<(), Error> {
        match self.target {
            Target::Json => Err(lacking_in_json(what)),
            Target::Cbor | Target::Serde => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self) -> Result<Entries<'_>, Error> {
        // The rest of the head is added at the end, when the entries have been counted.
        self.len += 1;
        self.enter().map(|()| Entries { measure: self, index: 0 })
    }
}

impl<'a> Sink for &'a mut Measure {
    type Ok = ();
    type Error = Error;
    type Array = Entries<'a>;
    type Map = Entries<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn int(self, n: i128) -> Written<Self> {
        let argument = u64::try_from(if n < 0 { !n } else { n }).map_err(|_| {
            Error::new(ErrorKind::Constraint, format_args!("{n} is outside the range of CBOR integers"))
        })?;
        self.head(argument);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn float(self, x: f64, width: Width) -> Written<Self> {
        self.len += match size_float(x, width) {
            Sized::Half(_) => 3,
            Sized::Single(_) => 5,
            Sized::Double => 9,
        };
        if x.is_finite() { Ok(()) } else { self.not_json("NaN or infinities") }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(self, bytes: &[u8]) -> Written<Self> {
        self.head(bytes.len() as u64);
        self.len += bytes.len();
        self.not_json("byte strings")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(self, text: &str) -> Written<Self> {
        self.last_text = self.len;
        self.head(text.len() as u64);
        self.len += text.len();
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple(self, n: u8) -> Written<Self> {
        self.head(n.into());
        match (n, self.target) {
            (24..32, _) => Err(Error::new(ErrorKind::Constraint, format_args!("simple({n}) is reserved"))),
            (20..=22, _) | (_, Target::Cbor) => Ok(()),
            _ => {
                let message = format_args!("serde has no way to write {}", Atom::Simple(n));
                Err(Error::new(ErrorKind::Unrepresentable, message))
            }
        }
    }

    #[inline]
    fn tag<C: Write>(self, number: u64, content: &C::Value) -> Written<Self> {
        self.not_json("tags")?;
        self.head(number);
        self.enter()?;
        C::write(content, &mut *self)?;
        self.depth_left += 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array(self, _len: impl FnOnce() -> usize) -> Result<Entries<'a>, Error> {
        self.open()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn map(self, _len: impl FnOnce() -> usize) -> Result<Entries<'a>, Error> {
        self.open()
    }

    fn verbatim<T: Encode>(self, encoded: &[u8], item: &T) -> Written<Self> {
        let end = self.len + encoded.len();
        // Bytes that were read are valid, and only long ones can be too deep.
        if self.target != Target::Cbor || encoded.len() >= self.depth_left {
            T::write(item, &mut *self)?;
        }
        self.len = end;
        Ok(())
    }

    /// The content is valid by construction, but its depth counts towards the limit.
    fn embedded<T: Encode>(self, bytes: &[u8], content: &T) -> Written<Self> {
        self.bytes(bytes)?;
        self.enter()?;
        // Each level takes at least a byte, bar the array that stands for a sequence.
        if bytes.len() >= self.depth_left {
            measure::<T>(content, Target::Cbor, Limits::new().depth(self.depth_left))?;
        }
        self.depth_left += 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(test: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        test()
    }

    #[inline]
    fn format(&self) -> Format {
        self.target.format()
    }

    #[inline]
    fn depth_left(&self) -> usize {
        self.depth_left
    }

    #[inline]
    fn in_rule(error: Error, name: &str) -> Error {
        error.in_rule(name)
    }
}

struct Entries<'a> {
    measure: &'a mut Measure,
    index: usize,
}

impl EntrySink for Entries<'_> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self) -> Result<(), Error> {
        self.measure.len -= 1;
        self.measure.head(self.index as u64);
        self.measure.depth_left += 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(test: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        test()
    }

    fn read_back<C: Write, R: for<'de> Read<'de>>(
        &self,
        whole: &C::Value,
        is_needed: impl FnOnce() -> bool,
    ) -> Result<(), Error> {
        let (format, depth) = (self.measure.target.format(), self.measure.depth_left + 1);
        if is_needed() { read_back::<C>(whole, format, depth, is::<R>) } else { Ok(()) }
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        self.measure.enter()?;
        write(self).map(|()| self.measure.depth_left += 1)
    }
}

impl ArraySink for Entries<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<C: Write>(&mut self, name: &str, value: &C::Value) -> Result<(), Error> {
        let index = self.index;
        self.index += 1;
        C::write(value, &mut *self.measure).map_err(|error| under_element(error, name, index))
    }
}

impl MapSink for Entries<'_> {
    #[inline]
    fn member<K: Write, V: Write>(&mut self, name: &str, key: &K::Value, value: &V::Value) -> Result<(), Error> {
        let start = self.measure.len;
        self.index += 1;
        K::write(key, &mut *self.measure)?;
        let key_fits = match self.measure.last_text == start {
            true => Ok(()),
            false => self.measure.not_json("keys other than text"),
        };
        key_fits
            .and_then(|()| V::write(value, &mut *self.measure))
            .map_err(|error| under_field(error, name, Atom::Compound(&unchecked_cbor::<K>(key))))
    }

    /// The key is taken by value, so that it never has to be stored for the sake of an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<V: Write>(&mut self, name: &str, key: Atom<'static>, value: &V::Value) -> Result<(), Error> {
        let key = key.in_format(self.measure.target.format());
        self.index += 1;
        self.measure.constant(key)?;
        let key_fits = if let Atom::Text(_) = key { Ok(()) } else { self.measure.not_json("keys other than text") };
        match if key_fits.is_ok() { V::write(value, &mut *self.measure) } else { key_fits } {
            Ok(()) => Ok(()),
            Err(error) => Err(under_field(error, name, key)),
        }
    }
}

#[cold]
fn lacking_in_json(what: &str) -> Error {
    Error::new(ErrorKind::Unrepresentable, format_args!("JSON has no {what}"))
}

#[cold]
fn under_element(error: Error, name: &str, index: usize) -> Error {
    error.under(&if name.is_empty() { index_step(index) } else { name_step(name) })
}

#[cold]
fn under_field(error: Error, name: &str, key: Atom<'_>) -> Error {
    error.under(&if name.is_empty() { key_step(&key.to_value()) } else { name_step(name) })
}
