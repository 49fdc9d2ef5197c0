//! The sink that writes to a serde serializer.

use core::any::type_name;

use serde::ser::{Error as _, Serialize, SerializeMap, SerializeSeq, SerializeTupleVariant, Serializer};

use super::backend::{Backend, no_tags};
use super::replay::Replay;
use crate::Encode;
use crate::atom::Atom;
use crate::codec::{Literal, Write};
use crate::decode::Format;
use crate::encode::{ArraySink, EntrySink, MapSink, Sink, Width, Written};

/// Serializes a value that has been checked, as the codec `C` says.
pub(crate) struct As<'a, C: Write>(pub &'a C::Value);

impl<C: Write> Serialize for As<'_, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        C::write(self.0, Adapter(serializer))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn serialize_int<S: Serializer>(serializer: S, n: i128) -> Result<S::Ok, S::Error> {
    match (u64::try_from(n), i64::try_from(n)) {
        (Ok(n), _) => serializer.serialize_u64(n),
        (_, Ok(n)) => serializer.serialize_i64(n),
        _ => serializer.serialize_i128(n),
    }
}

/// `false`, `true` or `null`. The check before has refused every other simple value.
#[inline]
pub(super) fn serialize_simple<S: Serializer>(serializer: S, n: u8) -> Result<S::Ok, S::Error> {
    match n {
        20 | 21 => serializer.serialize_bool(n == 21),
        // A format without null may catch its own error for it, and leave the member out. It lets another through.
        _ if Backend::of::<S::Error>() == Backend::Unknown => {
            serializer.serialize_none().map_err(|error| S::Error::custom(format_args!("cannot write null: {error}")))
        }
        _ => serializer.serialize_none(),
    }
}

/// By ciborium's convention.
pub(super) fn serialize_tag<S: Serializer>(
    serializer: S,
    number: u64,
    content: &impl Serialize,
) -> Result<S::Ok, S::Error> {
    let mut tagged = serializer.serialize_tuple_variant("@@TAG@@", 1, super::TAGGED, 2)?;
    let suspect = (Backend::of::<S::Error>() == Backend::Unknown).then(type_name::<S::Error>);
    tagged.serialize_field(&TagNumber { number, suspect })?;
    tagged.serialize_field(content)?;
    tagged.end()
}

/// Finds out whether an unknown format follows that convention. One that does takes the number out with a serializer
/// that is made for it, and one that does not writes it as it would any field.
struct TagNumber {
    number: u64,
    /// The name of the unknown format's error type.
    suspect: Option<&'static str>,
}

impl Serialize for TagNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.suspect == Some(type_name::<S::Error>()) && type_name::<S::Ok>() != type_name::<u64>() {
            true => Err(S::Error::custom(no_tags::<S::Error>())),
            false => serializer.serialize_u64(self.number),
        }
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

    fn kept<T: Encode>(self, encoded: &[u8], item: &T) -> Written<Self> {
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
