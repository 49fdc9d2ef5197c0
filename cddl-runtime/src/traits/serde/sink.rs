//! The sink that writes to a serde serializer.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::backend::Backend;
use super::items::{serialize_int, serialize_simple, serialize_tag};
use super::replay::Replay;
use crate::data::Format;
use crate::data::atom::Atom;
use crate::encode::{ArraySink, EntrySink, Literal, MapSink, Sink, Width, Write, Written};

/// Serializes a value that has been checked, as the codec `C` says.
pub(crate) struct As<'a, C: Write>(pub &'a C::Value);

impl<C: Write> Serialize for As<'_, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        C::write(self.0, Adapter(serializer))
    }
}

struct Adapter<T>(T);
struct Elements<T>(T);
struct Members<T>(T);

impl<S: Serializer> Sink for Adapter<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type Array = Elements<S::SerializeSeq>;
    type Map = Members<S::SerializeMap>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn int(self, n: i128) -> Written<Self> {
        serialize_int(self.0, n)
    }

    #[inline]
    fn float(self, x: f64, width: Width) -> Written<Self> {
        match width {
            // The shortest decimal of an `f32` is another number when it is read as JSON.
            Width::Single if !self.0.is_human_readable() => self.0.serialize_f32(x as f32),
            Width::Single | Width::Double | Width::Shortest => self.0.serialize_f64(x),
        }
    }

    #[inline]
    fn bytes(self, bytes: &[u8]) -> Written<Self> {
        self.0.serialize_bytes(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(self, text: &str) -> Written<Self> {
        self.0.serialize_str(text)
    }

    #[inline]
    fn simple(self, n: u8) -> Written<Self> {
        serialize_simple(self.0, n)
    }

    #[inline]
    fn format(&self) -> Format {
        if self.0.is_human_readable() { Format::Json } else { Format::Serde }
    }

    fn tag<C: Write>(self, number: u64, content: &C::Value) -> Written<Self> {
        serialize_tag(self.0, number, &As::<C>(content))
    }

    fn kept<T: Write<Value = T>>(self, encoded: &[u8], item: &T) -> Written<Self> {
        match Backend::of::<S::Error>().writes_cbor() && !self.0.is_human_readable() {
            true => Replay::new(encoded).serialize(self.0),
            false => self.write::<T>(item),
        }
    }

    #[inline]
    fn array(self, len: impl FnOnce() -> usize) -> Result<Self::Array, S::Error> {
        self.0.serialize_seq(Some(len())).map(Elements)
    }

    #[inline]
    fn map(self, len: impl FnOnce() -> usize) -> Result<Self::Map, S::Error> {
        self.0.serialize_map(Some(len())).map(Members)
    }
}

impl<S: SerializeSeq> EntrySink for Elements<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    #[inline]
    fn end(self) -> Result<S::Ok, S::Error> {
        self.0.end()
    }
}

impl<S: SerializeSeq> ArraySink for Elements<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<C: Write>(&mut self, _name: &str, value: &C::Value) -> Result<(), S::Error> {
        self.0.serialize_element(&As::<C>(value))
    }
}

impl<S: SerializeMap> EntrySink for Members<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    #[inline]
    fn end(self) -> Result<S::Ok, S::Error> {
        self.0.end()
    }
}

impl<S: SerializeMap> MapSink for Members<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member<K: Write, V: Write>(&mut self, _name: &str, key: &K::Value, value: &V::Value) -> Result<(), S::Error> {
        self.0.serialize_entry(&As::<K>(key), &As::<V>(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<V: Write>(&mut self, name: &str, key: Atom<'static>, value: &V::Value) -> Result<(), S::Error> {
        match key {
            Atom::Text(text) => self.0.serialize_entry(text, &As::<V>(value)),
            _ => self.member::<Literal, V>(name, &key, value),
        }
    }
}
