//! The sink that runs every check, and hands each item to a [`Destination`].
//!
//! Measuring, writing CBOR and writing JSON differ only in the destination, so they refuse the same
//! values with the same errors.

mod entries;

use super::destination::{Container, Demand, Destination, Target};
use super::length::{Length, Meet};
use super::read_back::probe_encoding;
use super::{Sink, Width, Write, Written, unchecked_cbor};
use crate::data::atom::Atom;
use crate::data::float::has_idle_sign;
use crate::data::{ARRAY, Format, MAP};
use crate::decode::{Probe, TOO_DEEP};
use crate::{Error, ErrorKind, Limits};

/// Checks a value. For [`Target::Cbor`], gives the length of its encoding.
#[inline]
pub(crate) fn measure<C: Write>(value: &C::Value, target: Target, limits: Limits) -> Result<usize, Error> {
    measure_with::<C>(value, target, limits, None)
}

/// As [`measure`], for a serde format. `meet` refuses what that format cannot hold.
#[cfg(feature = "serde")]
#[inline]
pub(crate) fn measure_for<C: Write>(value: &C::Value, target: Target, meet: Meet) -> Result<usize, Error> {
    measure_with::<C>(value, target, Limits::new(), Some(meet))
}

#[inline]
fn measure_with<C: Write>(
    value: &C::Value,
    target: Target,
    limits: Limits,
    meet: Option<Meet>,
) -> Result<usize, Error> {
    let mut checker = Checker::new(Length { len: 0, target, meet, last_text: usize::MAX }, limits);
    C::write(value, &mut checker)?;
    let len = checker.destination.len;
    limits.check_size(len).map(|()| len)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check<C: Write>(value: &C::Value) -> Result<(), Error> {
    measure::<C>(value, Target::Cbor, Limits::new()).map(drop)
}

pub(crate) struct Checker<D> {
    pub destination: D,
    depth_left: usize,
    /// How many floats have been written whose sign would not count in a map key.
    signed_floats: usize,
    /// Optimised code holds only references to what it writes, and needs little stack however wide that is.
    #[cfg(debug_assertions)]
    stack: (crate::stack::StackMark, Limits),
}

impl<D: Destination> Checker<D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(destination: D, limits: Limits) -> Self {
        Self {
            destination,
            depth_left: limits.depth,
            signed_floats: 0,
            #[cfg(debug_assertions)]
            stack: (crate::stack::StackMark::here(), limits),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self) -> Result<(), Error> {
        self.depth_left = self.depth_left.checked_sub(1).ok_or_else(too_deep)?;
        #[cfg(debug_assertions)]
        if let (start, Limits { depth, .. }) = self.stack
            && !start.has_room(depth - self.depth_left, depth)
        {
            return Err(Error::new(ErrorKind::Limit, crate::stack::TOO_MUCH_STACK));
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn not_json(&self, what: &str) -> Result<(), Error> {
        match self.destination.target() {
            Target::Json => Err(lacking_in_json(what)),
            Target::Cbor | Target::Serde => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, major: u8, len: Option<usize>) -> Result<Entries<'_, D>, Error> {
        self.enter()?;
        let container = Container { major, start: self.destination.position(), len };
        self.destination.open(container);
        Ok(Entries { checker: self, container, index: 0 })
    }

    /// Asks `P` about `value`, which was written from `start` on.
    #[inline]
    fn probe<C: Write, P: Probe>(&self, start: usize, value: &C::Value) -> Result<(), Error> {
        if P::COUNTS_ENTRIES && P::passes_by_head(self.destination.head_of::<C>(start, value).as_ref()) {
            return Ok(());
        }
        let encoding = self.destination.encoding_of::<C>(start, value);
        probe_encoding(&encoding, self.destination.target().format(), self.depth_left, P::probe)
    }
}

impl<'a, D: Destination> Sink for &'a mut Checker<D> {
    type Ok = ();
    type Error = Error;
    type Array = Entries<'a, D>;
    type Map = Entries<'a, D>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn int(self, n: i128) -> Written<Self> {
        let argument = u64::try_from(if n < 0 { !n } else { n }).map_err(|_| too_wide(n))?;
        if n < i64::MIN.into() {
            self.destination.meet(Demand::IntBelowI64(n))?;
        }
        self.destination.int(n < 0, argument);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn float(self, x: f64, width: Width) -> Written<Self> {
        if !x.is_normal() {
            self.signed_floats += usize::from(has_idle_sign(x));
            if !x.is_finite() {
                self.not_json("NaN or infinities")?;
            }
        }
        self.destination.float(x, width);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(self, bytes: &[u8]) -> Written<Self> {
        self.not_json("byte strings")?;
        self.destination.bytes(bytes);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(self, text: &str) -> Written<Self> {
        self.destination.text(text);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_text(self, text: &str) -> Written<Self> {
        self.destination.literal_text(text);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple(self, n: u8) -> Written<Self> {
        match (n, self.destination.target()) {
            (24..32, _) => Err(Error::new(ErrorKind::Constraint, format_args!("simple({n}) is reserved"))),
            (20..=22, _) | (_, Target::Cbor) => {
                if n == 22 {
                    self.destination.meet(Demand::Null)?;
                }
                self.destination.simple(n);
                Ok(())
            }
            (_, target @ (Target::Serde | Target::Json)) => {
                let writer = if target == Target::Json { "JSON" } else { "serde" };
                let message = format_args!("{writer} has no way to write {}", Atom::Simple(n));
                Err(Error::new(ErrorKind::Unrepresentable, message))
            }
        }
    }

    #[inline]
    fn tag<C: Write>(self, number: u64, content: &C::Value) -> Written<Self> {
        self.not_json("tags")?;
        self.destination.meet(Demand::Tag)?;
        self.enter()?;
        self.destination.tag(number);
        C::write(content, &mut *self)?;
        self.depth_left += 1;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array(self, _len: impl FnOnce() -> usize) -> Result<Entries<'a, D>, Error> {
        self.open(ARRAY, None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn map(self, _len: impl FnOnce() -> usize) -> Result<Entries<'a, D>, Error> {
        self.open(MAP, None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn counted_array(self, len: usize) -> Result<Entries<'a, D>, Error> {
        self.open(ARRAY, Some(len))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn counted_map(self, len: usize) -> Result<Entries<'a, D>, Error> {
        self.open(MAP, Some(len))
    }

    #[inline]
    fn probed<C: Write, P: Probe>(self, value: &C::Value) -> Written<Self> {
        let start = self.destination.position();
        C::write(value, &mut *self)?;
        self.probe::<C, P>(start, value)
    }

    fn verbatim<T: Write<Value = T>>(self, encoded: &[u8], item: &T) -> Written<Self> {
        if self.destination.target() != Target::Cbor {
            return T::write(item, self);
        }
        // Bytes that were read are valid, and only long ones can be too deep.
        if encoded.len() >= self.depth_left {
            measure::<T>(item, Target::Cbor, Limits::new().depth(self.depth_left))?;
        }
        self.destination.verbatim(encoded);
        Ok(())
    }

    #[inline]
    fn kept<T: Write<Value = T>>(self, encoded: &[u8], item: &T) -> Written<Self> {
        (&mut *self).verbatim(encoded, item)?;
        match self.destination.target() {
            Target::Serde => {
                self.destination.meet(Demand::Kept { bytes: encoded, afresh: &|| unchecked_cbor::<T>(item) })
            }
            Target::Cbor | Target::Json => Ok(()),
        }
    }

    /// The content is valid by construction, but its depth counts towards the limit.
    #[inline]
    fn embedded<T: Write<Value = T>>(self, bytes: &[u8], content: &T, enough_depth: usize) -> Written<Self> {
        self.bytes(bytes)?;
        let depth_left = self.depth_left.checked_sub(1).ok_or_else(too_deep)?;
        if enough_depth > depth_left {
            measure::<T>(content, Target::Cbor, Limits::new().depth(depth_left))?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(test: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        test()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn format(&self) -> Format {
        self.destination.target().format()
    }

    #[inline]
    fn in_rule(error: Error, name: &str) -> Error {
        error.in_rule(name)
    }
}

pub(crate) struct Entries<'a, D> {
    checker: &'a mut Checker<D>,
    container: Container,
    index: usize,
}

#[cold]
fn too_deep() -> Error {
    Error::new(ErrorKind::Limit, TOO_DEEP)
}

#[cold]
fn too_wide(n: i128) -> Error {
    Error::new(ErrorKind::Constraint, format_args!("{n} is outside the range of CBOR integers"))
}

#[cold]
fn lacking_in_json(what: &str) -> Error {
    Error::new(ErrorKind::Unrepresentable, format_args!("JSON has no {what}"))
}
