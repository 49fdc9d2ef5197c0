//! Writing values.
//!
//! A type has one `encode` function, generic over a [`Sink`]. One sink checks, and on the way measures
//! or writes into a buffer that an error discards. Where output cannot be taken back, as in a slice or a
//! serde serializer, the value is measured first, and then goes to a sink that only writes.

mod buffer;
mod checker;
mod destination;
mod groups;
mod ints;
mod keys;
mod length;
mod read_back;
mod writer;

use alloc::vec::Vec;

pub use buffer::checked_cbor;
pub(crate) use buffer::{append, write_new};
pub use cddl_wire::shared::Width;
pub(crate) use checker::{check, measure};
pub(crate) use destination::Target;
pub use keys::{ReservedKeys, key_bit, repeats_key};
pub(crate) use read_back::read_back;
pub use writer::{compare_encodings, unchecked_cbor};
pub(crate) use writer::{fill, head, unchecked_in, write_into};
#[cfg(feature = "json")]
pub(crate) use {
    buffer::FIRST_CAPACITY,
    checker::Checker,
    destination::{Container, Destination},
};
#[cfg(feature = "serde")]
pub(crate) use {
    checker::measure_for,
    destination::Demand,
    length::{float_length, head_length},
};

use crate::data::atom::Atom;
use crate::data::{Format, Members, One, Part};
use crate::decode::{Probe, read_value};
use crate::error::Bounds;
use crate::{Error, ErrorKind, Keyed, Value};

/// A codec that can be written. `codec` explains codecs, and has most of them.
pub trait Write: Part {
    /// For a codec of integers, gives the integer that a value is, if it is valid. Lists of them are written in bulk.
    const AS_VALID_INT: Option<AsValidInt<Self::Value>> = None;

    fn write<S: Sink>(value: &Self::Value, sink: S) -> Written<S>;
}

pub type AsValidInt<T> = fn(&T) -> Option<i128>;

/// Writes a constant of the schema.
pub struct Literal;

impl Part for Literal {
    type Value = Atom<'static>;
}

impl Write for Literal {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(constant: &Atom<'static>, sink: S) -> Written<S> {
        sink.constant(*constant)
    }
}

pub type Written<S> = Result<<S as Sink>::Ok, <S as Sink>::Error>;

/// Takes one data item.
pub trait Sink: Sized {
    type Ok;
    type Error;
    type Array: ArraySink<Ok = Self::Ok, Error = Self::Error>;
    type Map: MapSink<Ok = Self::Ok, Error = Self::Error>;

    fn int(self, n: i128) -> Written<Self>;
    fn float(self, x: f64, width: Width) -> Written<Self>;
    fn bytes(self, bytes: &[u8]) -> Written<Self>;
    fn text(self, text: &str) -> Written<Self>;
    fn simple(self, n: u8) -> Written<Self>;
    fn tag<C: Write>(self, number: u64, content: &C::Value) -> Written<Self>;
    /// `len` is lazy: the sink that checks must meet the depth limit before anything recurses.
    fn array(self, len: impl FnOnce() -> usize) -> Result<Self::Array, Self::Error>;
    fn map(self, len: impl FnOnce() -> usize) -> Result<Self::Map, Self::Error>;

    /// A text that is a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_text(self, text: &str) -> Written<Self> {
        self.text(text)
    }

    /// An array whose length is at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn counted_array(self, len: usize) -> Result<Self::Array, Self::Error> {
        self.array(|| len)
    }

    /// A map whose length is at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn counted_map(self, len: usize) -> Result<Self::Map, Self::Error> {
        self.map(|| len)
    }

    /// A value whose encoding has to pass `P`, if this is the sink that checks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn probed<C: Write, P: Probe>(self, value: &C::Value) -> Written<Self> {
        C::write(value, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<C: Write>(self, value: &C::Value) -> Written<Self> {
        C::write(value, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn constant(self, constant: Atom<'_>) -> Written<Self> {
        match constant.in_format(self.format()) {
            Atom::Int(n) => self.int(n),
            Atom::Bytes(bytes) => self.bytes(bytes),
            Atom::Text(text) => self.literal_text(text),
            Atom::Simple(n) => self.simple(n),
            Atom::Float(x) => self.float(x, Width::Shortest),
            Atom::Compound(_) | Atom::ByFormat(_) => self.write::<Value>(&constant.to_value()),
        }
    }

    /// A byte string that holds the encoding of `content`, which nests no deeper than `enough_depth`.
    #[inline]
    fn embedded<T: Write<Value = T>>(self, bytes: &[u8], _content: &T, _enough_depth: usize) -> Written<Self> {
        self.bytes(bytes)
    }

    /// What a type's own `to_cbor` gave.
    fn by_hand(self, encoded: Result<Vec<u8>, Error>) -> Written<Self> {
        let encoded = encoded.and_then(|bytes| Ok((read_value(&bytes).map_err(|error| error.at(None))?, bytes)));
        Self::check(|| encoded.as_ref().map(drop).map_err(Error::clone))?;
        match encoded {
            Ok((item, bytes)) => self.verbatim(&bytes, &item),
            // The check has refused the value, unless `to_cbor` has changed its mind since.
            Err(_) => self.constant(Atom::UNDEFINED),
        }
    }

    /// An item that is to be written as `encoded`, where the format allows that.
    #[inline]
    fn verbatim<T: Write<Value = T>>(self, _encoded: &[u8], item: &T) -> Written<Self> {
        self.write::<T>(item)
    }

    /// An item that was read from `encoded`, and that a binary format has to write as exactly that or refuse.
    #[inline]
    fn kept<T: Write<Value = T>>(self, encoded: &[u8], item: &T) -> Written<Self> {
        self.verbatim(encoded, item)
    }

    /// Runs `test` if this is the sink that checks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(_test: impl FnOnce() -> Result<(), Error>) -> Result<(), Self::Error> {
        Ok(())
    }

    /// How what is written will be read.
    #[inline]
    fn format(&self) -> Format {
        Format::Cbor
    }

    /// Notes the rule that an error came from, unless an inner one is noted.
    #[inline]
    fn in_rule(error: Self::Error, _name: &str) -> Self::Error {
        error
    }
}

/// Where an array or a map is being written.
#[derive(Clone, Copy)]
pub struct Place {
    format: Format,
    /// How many levels may be opened inside one of its members.
    depth_left: usize,
}

impl Place {
    #[inline]
    pub fn is_json(self) -> bool {
        self.format.is_json()
    }
}

/// Takes the entries of an array or a map.
pub trait EntrySink: Sized {
    type Ok;
    type Error;

    fn end(self) -> Result<Self::Ok, Self::Error>;

    /// See [`Sink::check`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(_test: impl FnOnce() -> Result<(), Error>) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Ends `whole`. If this is the sink that checks and `is_needed`, its encoding has to pass `P`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_probed<C: Write, P: Probe>(
        self,
        _whole: &C::Value,
        _is_needed: impl FnOnce(Place) -> bool,
    ) -> Result<Self::Ok, Self::Error> {
        self.end()
    }

    /// Writes a group one level deeper.
    #[inline]
    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<(), Self::Error>) -> Result<(), Self::Error> {
        write(self)
    }
}

/// Takes the elements of an array.
pub trait ArraySink: EntrySink {
    fn item<C: Write>(&mut self, name: &str, value: &C::Value) -> Result<(), Self::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn constant(&mut self, constant: Atom<'static>) -> Result<(), Self::Error> {
        self.item::<Literal>("", &constant)
    }

    #[inline]
    fn group<P: WritePart>(&mut self, name: &str, value: &P::Value) -> Result<(), Self::Error> {
        P::write(name, value, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn optional<P: WritePart>(&mut self, name: &str, value: &Option<P::Value>) -> Result<(), Self::Error> {
        if let Some(value) = value { P::write(name, value, self) } else { Ok(()) }
    }

    #[inline]
    fn repeated<P: WritePart>(
        &mut self,
        name: &str,
        values: &[P::Value],
        min: u64,
        max: u64,
    ) -> Result<(), Self::Error> {
        Self::check(|| check_count(name, values.len(), min, max))?;
        values.iter().try_for_each(|value| P::write("", value, self))
    }

    /// The elements of a list.
    #[inline]
    fn items<C: Write>(&mut self, values: &[C::Value], min: u64, max: u64) -> Result<(), Self::Error> {
        self.repeated::<One<C>>("", values, min, max)
    }
}

/// Takes the members of a map.
pub trait MapSink: EntrySink {
    fn member<K: Write, V: Write>(&mut self, name: &str, key: &K::Value, value: &V::Value) -> Result<(), Self::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<V: Write>(&mut self, name: &str, key: Atom<'static>, value: &V::Value) -> Result<(), Self::Error> {
        self.member::<Literal, V>(name, &key, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn optional<V: Write>(
        &mut self,
        name: &str,
        key: Atom<'static>,
        value: &Option<V::Value>,
    ) -> Result<(), Self::Error> {
        if let Some(value) = value { self.field::<V>(name, key, value) } else { Ok(()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn constant(&mut self, key: Atom<'static>, constant: Atom<'static>) -> Result<(), Self::Error> {
        self.field::<Literal>("", key, &constant)
    }

    #[inline]
    fn table<K: Write, V: Write>(
        &mut self,
        table: &impl Members<K::Value, V::Value>,
        min: u64,
        max: u64,
    ) -> Result<(), Self::Error> {
        Self::check(|| check_count("", table.count(), min, max))?;
        table.members().try_for_each(|(key, value)| self.member::<K, V>("", key, value))
    }

    #[inline]
    fn keyed<K: Write, V: Write>(
        &mut self,
        name: &str,
        member: &[Keyed<K::Value, V::Value>],
    ) -> Result<(), Self::Error> {
        member.iter().try_for_each(|member| self.member::<K, V>(name, &member.key, &member.value))
    }

    #[inline]
    fn group<G: WriteMembers>(&mut self, value: &G::Value) -> Result<(), Self::Error> {
        G::write(value, self)
    }

    #[inline]
    fn groups<G: WriteMembers>(
        &mut self,
        name: &str,
        values: &[G::Value],
        min: u64,
        max: u64,
    ) -> Result<(), Self::Error> {
        Self::check(|| check_count(name, values.len(), min, max))?;
        values.iter().try_for_each(|value| G::write(value, self))
    }
}

/// A run of elements: one item, or a group.
pub trait WritePart: Part {
    /// How many elements `write` gives.
    fn count(value: &Self::Value) -> usize;
    fn write<A: ArraySink>(name: &str, value: &Self::Value, array: &mut A) -> Result<(), A::Error>;

    #[inline]
    fn count_all(values: &[Self::Value]) -> usize {
        values.iter().map(Self::count).sum()
    }
}

/// The members that a group gives to a map.
pub trait WriteMembers: Part {
    /// How many members `write` gives.
    fn count(value: &Self::Value) -> usize;
    fn write<M: MapSink>(value: &Self::Value, map: &mut M) -> Result<(), M::Error>;
    /// Whether a wildcard's table in the group has one of `keys`.
    fn repeats_key(_value: &Self::Value, _keys: &ReservedKeys<'_>) -> bool {
        false
    }

    #[inline]
    fn count_all(values: &[Self::Value]) -> usize {
        values.iter().map(Self::count).sum()
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn check_count(name: &str, count: usize, min: u64, max: u64) -> Result<(), Error> {
    if (min..=max).contains(&(count as u64)) { Ok(()) } else { Err(wrong_count(name, count, min, max)) }
}

#[cold]
fn wrong_count(name: &str, count: usize, min: u64, max: u64) -> Error {
    let message = format_args!("has {count} entries, expected {}", Bounds(min, max));
    let error = Error::new(ErrorKind::Constraint, message);
    if name.is_empty() { error } else { error.under(&crate::error::name_segment(name)) }
}
