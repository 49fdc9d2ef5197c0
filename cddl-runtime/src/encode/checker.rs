//! The sink that runs every check, and hands each item to a [`Destination`].
//!
//! Measuring, writing CBOR and writing JSON differ only in the destination, so they refuse the same
//! values with the same errors.

use super::destination::{Container, Demand, Destination, Target};
use super::keys::refuse_equal_keys;
use super::{
    ArraySink, EntrySink, MapSink, Place, Sink, Width, Written, check_count, measure, probe_encoding, unchecked_cbor,
};
use crate::atom::Atom;
use crate::codec::{Probe, Write};
use crate::decode::{ARRAY, Format, MAP, TOO_DEEP};
use crate::error::{index_step, key_step, name_step};
use crate::float::has_idle_sign;
use crate::map::Members;
use crate::{Encode, Error, ErrorKind, Limits};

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
            (_, Target::Serde | Target::Json) => {
                let message = format_args!("serde has no way to write {}", Atom::Simple(n));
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

    fn verbatim<T: Encode>(self, encoded: &[u8], item: &T) -> Written<Self> {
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
    fn kept<T: Encode>(self, encoded: &[u8], item: &T) -> Written<Self> {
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
    fn embedded<T: Encode>(self, bytes: &[u8], content: &T, enough_depth: usize) -> Written<Self> {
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

impl<D: Destination> Entries<'_, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_entry(&mut self) {
        self.checker.destination.start_entry(self.index);
        self.index += 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) {
        self.checker.destination.close(self.container, self.index);
        self.checker.depth_left += 1;
    }
}

impl<D: Destination> EntrySink for Entries<'_, D> {
    type Ok = ();
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(mut self) -> Result<(), Error> {
        self.close();
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_probed<C: Write, P: Probe>(
        mut self,
        whole: &C::Value,
        is_needed: impl FnOnce(Place) -> bool,
    ) -> Result<(), Error> {
        let place = Place { format: self.checker.destination.target().format(), depth_left: self.checker.depth_left };
        self.close();
        match is_needed(place) {
            true => self.checker.probe::<C, P>(self.container.start, whole),
            false => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(test: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        test()
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        self.checker.enter()?;
        write(self).map(|()| self.checker.depth_left += 1)
    }
}

impl<D: Destination> ArraySink for Entries<'_, D> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<C: Write>(&mut self, name: &str, value: &C::Value) -> Result<(), Error> {
        let index = self.index;
        self.start_entry();
        C::write(value, &mut *self.checker).map_err(|error| under_element(error, name, index))
    }

    #[inline]
    fn items<C: Write>(&mut self, mut values: &[C::Value], min: u64, max: u64) -> Result<(), Error> {
        check_count("", values.len(), min, max)?;
        self.checker.destination.expect_list(values.len(), size_of::<C::Value>());
        loop {
            if const { C::AS_VALID_INT.is_some() } {
                let taken = self.checker.destination.take_ints::<C>(values);
                self.index += taken;
                values = &values[taken..];
            }
            let Some(value) = values.split_off_first() else { return Ok(()) };
            self.item::<C>("", value)?;
        }
    }
}

impl<D: Destination> MapSink for Entries<'_, D> {
    #[inline]
    fn member<K: Write, V: Write>(&mut self, name: &str, key: &K::Value, value: &V::Value) -> Result<(), Error> {
        self.start_entry();
        let start = self.checker.destination.position();
        K::write(key, &mut *self.checker)?;
        let key_fits = match self.checker.destination.has_text_at(start) {
            true => Ok(()),
            false => self.checker.not_json("keys other than text"),
        };
        self.checker.destination.end_key();
        key_fits
            .and_then(|()| V::write(value, &mut *self.checker))
            .map_err(|error| under_field(error, name, Atom::Compound(&unchecked_cbor::<K>(key))))
    }

    #[inline]
    fn table<K: Write, V: Write>(
        &mut self,
        table: &impl Members<K::Value, V::Value>,
        min: u64,
        max: u64,
    ) -> Result<(), Error> {
        check_count("", table.count(), min, max)?;
        // Most tables beside fields are empty, and starting to walk one is not free.
        if table.count() == 0 {
            return Ok(());
        }
        let signed_floats = self.checker.signed_floats;
        table.members().try_for_each(|(key, value)| self.member::<K, V>("", key, value))?;
        if self.checker.signed_floats == signed_floats { Ok(()) } else { refuse_equal_keys::<K, V>(table) }
    }

    /// The key is taken by value and passed on in parts, so that it is never stored for the sake of an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<V: Write>(&mut self, name: &str, key: Atom<'static>, value: &V::Value) -> Result<(), Error> {
        let key = key.in_format(self.checker.destination.target().format());
        self.start_entry();
        let key_fits = if let Atom::Text(text) = key {
            self.checker.destination.literal_key(text);
            Ok(())
        } else {
            self.checker.constant(key)?;
            self.checker.not_json("keys other than text")
        };
        match if key_fits.is_ok() { V::write(value, &mut *self.checker) } else { key_fits } {
            Ok(()) => Ok(()),
            Err(error) => Err(match key {
                Atom::Int(n) => under_int_key(error, name, n),
                Atom::Text(text) => under_text_key(error, name, text),
                _ => under_field(error, name, key),
            }),
        }
    }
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

#[cold]
fn under_element(error: Error, name: &str, index: usize) -> Error {
    error.under(&if name.is_empty() { index_step(index) } else { name_step(name) })
}

#[cold]
fn under_field(error: Error, name: &str, key: Atom<'_>) -> Error {
    error.under(&if name.is_empty() { key_step(&key.to_value()) } else { name_step(name) })
}

#[cold]
#[inline(never)]
fn under_int_key(error: Error, name: &str, key: i128) -> Error {
    under_field(error, name, Atom::Int(key))
}

#[cold]
#[inline(never)]
fn under_text_key(error: Error, name: &str, key: &str) -> Error {
    under_field(error, name, Atom::Text(key))
}
