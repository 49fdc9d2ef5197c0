//! Checks the elements of an array and the members of a map, and puts the path to each in its errors.

use super::Entries;
use crate::Error;
use crate::data::Members;
use crate::data::atom::Atom;
use crate::decode::Probe;
use crate::encode::destination::Destination;
use crate::encode::read_back::refuse_equal_keys;
use crate::encode::{ArraySink, EntrySink, MapSink, Place, Sink, Write, check_count, unchecked_cbor};
use crate::error::{index_segment, key_segment, name_segment};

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
        if const { C::AS_VALID_INT.is_none() } {
            self.checker.destination.expect_list(values.len(), size_of::<C::Value>());
        }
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
        let key_fits = if let Atom::Text(text) = key {
            self.checker.destination.literal_key(self.index, text);
            self.index += 1;
            Ok(())
        } else {
            self.start_entry();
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
fn under_element(error: Error, name: &str, index: usize) -> Error {
    error.under(&if name.is_empty() { index_segment(index) } else { name_segment(name) })
}

#[cold]
fn under_field(error: Error, name: &str, key: Atom<'_>) -> Error {
    error.under(&if name.is_empty() { key_segment(&key.to_value()) } else { name_segment(name) })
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
