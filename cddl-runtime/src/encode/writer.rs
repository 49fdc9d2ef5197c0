//! The sink that writes CBOR and checks nothing, with definite lengths and shortest heads.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::convert::Infallible;

use cddl_wire::shared::{SizedFloat, size_float};

use super::{ArraySink, EntrySink, MapSink, Sink, Width, Write, Written};
use crate::Error;
use crate::data::atom::Atom;
use crate::data::{ARRAY, BREAK, BYTES, Format, MAP, NINT, SIMPLE, TAG, TEXT, UINT};

/// Appends the encoding of a value that has been checked.
#[inline]
pub(crate) fn write_into<C: Write>(value: &C::Value, bytes: &mut Vec<u8>) {
    let Ok(()) = C::write(value, Writer(&mut Growing { bytes, format: Format::Cbor }));
}

/// Writes a value that has been checked, into exactly the room that was measured for it.
#[inline]
pub(crate) fn fill<C: Write>(value: &C::Value, mut room: &mut [u8]) -> Result<(), Error> {
    if C::write(value, Writer(&mut room)).is_ok() && room.is_empty() { Ok(()) } else { Err(unsteady()) }
}

/// The head of a checked value's encoding, then anything. A break stands for a head that cannot be had alone.
pub(super) fn first_head<C: Write>(value: &C::Value) -> [u8; 9] {
    let mut bytes = [BREAK; 9];
    // Writing stops when the bytes are full.
    let _ = C::write(value, Writer(&mut bytes.as_mut_slice()));
    bytes
}

/// Orders values as their encodings are ordered, and writes little more of them than they have in common.
pub fn compare_encodings<C: Write>(first: &C::Value, second: &C::Value) -> Ordering {
    const FIRST_ROOM: usize = 64;
    let compare = |room: &mut [u8]| {
        let (left, right) = room.split_at_mut(room.len() / 2);
        let capacity = left.len();
        let left = beginning::<C>(first, left);
        let right = beginning::<C>(second, right);
        Some(left.cmp(right)).filter(|order| order.is_ne() || left.len() < capacity)
    };
    if let Some(order) = compare(&mut [0; FIRST_ROOM]) {
        return order;
    }
    let mut room = alloc::vec![0; FIRST_ROOM];
    loop {
        room.resize(4 * room.len(), 0);
        if let Some(order) = compare(&mut room) {
            return order;
        }
    }
}

/// As much of a value's encoding as fits in `room`.
fn beginning<'a, C: Write>(value: &C::Value, room: &'a mut [u8]) -> &'a [u8] {
    let mut output = Beginning { room, len: 0 };
    // Writing stops when the room is full.
    let _ = C::write(value, Writer(&mut output));
    &output.room[..output.len]
}

struct Beginning<'a> {
    room: &'a mut [u8],
    len: usize,
}

impl Output for Beginning<'_> {
    type Full = ();

    fn put(&mut self, bytes: &[u8]) -> Result<(), ()> {
        let fitting = bytes.len().min(self.room.len() - self.len);
        self.room[self.len..][..fitting].copy_from_slice(&bytes[..fitting]);
        self.len += fitting;
        if fitting == bytes.len() { Ok(()) } else { Err(()) }
    }
}

#[cold]
fn unsteady() -> Error {
    Error::custom("a type's own `to_cbor` gave another length when it was called again")
}

trait Output {
    type Full;
    fn put(&mut self, bytes: &[u8]) -> Result<(), Self::Full>;

    /// The format whose spelling of constants is written.
    #[inline]
    fn format(&self) -> Format {
        Format::Cbor
    }
}

/// CBOR that is appended to `bytes`, and that may stand for another format.
struct Growing<'a> {
    bytes: &'a mut Vec<u8>,
    format: Format,
}

impl Output for Growing<'_> {
    type Full = Infallible;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.bytes.put(bytes)
    }

    #[inline]
    fn format(&self) -> Format {
        self.format
    }
}

impl Output for Vec<u8> {
    type Full = Infallible;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, bytes: &[u8]) -> Result<(), Infallible> {
        self.extend_from_slice(bytes);
        Ok(())
    }
}

impl Output for &mut [u8] {
    type Full = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put(&mut self, bytes: &[u8]) -> Result<(), ()> {
        let (place, rest) = core::mem::take(self).split_at_mut_checked(bytes.len()).ok_or(())?;
        place.copy_from_slice(bytes);
        *self = rest;
        Ok(())
    }
}

/// The encoding of a value, whether it is valid or not.
pub fn unchecked_cbor<C: Write>(value: &C::Value) -> Vec<u8> {
    unchecked_in::<C>(value, Format::Cbor)
}

/// As [`unchecked_cbor`], with constants spelled as `format` spells them.
pub(crate) fn unchecked_in<C: Write>(value: &C::Value, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let Ok(()) = C::write(value, Writer(&mut Growing { bytes: &mut bytes, format }));
    bytes
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn head(out: &mut Vec<u8>, major: u8, argument: u64) {
    let Ok(()) = put_head(out, major, argument);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn put_head<O: Output>(out: &mut O, major: u8, argument: u64) -> Result<(), O::Full> {
    let initial = major << 5;
    match argument {
        0..24 => out.put(&[initial | argument as u8]),
        24..0x100 => out.put(&[initial | 24, argument as u8]),
        0x100..0x1_0000 => put_wide(out, initial | 25, (argument as u16).to_be_bytes()),
        0x1_0000..0x1_0000_0000 => put_wide(out, initial | 26, (argument as u32).to_be_bytes()),
        _ => put_wide(out, initial | 27, argument.to_be_bytes()),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn put_wide<O: Output, const N: usize>(out: &mut O, initial: u8, argument: [u8; N]) -> Result<(), O::Full> {
    let mut head = [initial; 9];
    head[1..=N].copy_from_slice(&argument);
    out.put(&head[..=N])
}

struct Writer<'a, O>(&'a mut O);

impl<O: Output> Writer<'_, O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(self, major: u8, content: &[u8]) -> Written<Self> {
        put_head(self.0, major, content.len() as u64)?;
        self.0.put(content)
    }
}

impl<O: Output> Sink for Writer<'_, O> {
    type Ok = ();
    type Error = O::Full;
    type Array = Self;
    type Map = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn int(self, n: i128) -> Written<Self> {
        put_head(self.0, if n < 0 { NINT } else { UINT }, (n ^ (n >> 127)) as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn float(self, x: f64, width: Width) -> Written<Self> {
        match size_float(x, width) {
            SizedFloat::Half(bits) => put_wide(self.0, 0xf9, (bits as u16).to_be_bytes()),
            SizedFloat::Single(bits) => put_wide(self.0, 0xfa, bits.to_be_bytes()),
            SizedFloat::Double => put_wide(self.0, 0xfb, x.to_be_bytes()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(self, bytes: &[u8]) -> Written<Self> {
        self.string(BYTES, bytes)
    }

    #[inline]
    fn verbatim<T: Write<Value = T>>(self, encoded: &[u8], item: &T) -> Written<Self> {
        if self.0.format().is_json() { self.write::<T>(item) } else { self.0.put(encoded) }
    }

    #[inline]
    fn format(&self) -> Format {
        self.0.format()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(self, text: &str) -> Written<Self> {
        self.string(TEXT, text.as_bytes())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple(self, n: u8) -> Written<Self> {
        put_head(self.0, SIMPLE, n.into())
    }

    #[inline]
    fn tag<C: Write>(self, number: u64, content: &C::Value) -> Written<Self> {
        put_head(self.0, TAG, number)?;
        C::write(content, self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array(self, len: impl FnOnce() -> usize) -> Result<Self, O::Full> {
        put_head(self.0, ARRAY, len() as u64)?;
        Ok(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn map(self, len: impl FnOnce() -> usize) -> Result<Self, O::Full> {
        put_head(self.0, MAP, len() as u64)?;
        Ok(self)
    }
}

impl<O: Output> EntrySink for Writer<'_, O> {
    type Ok = ();
    type Error = O::Full;

    #[inline]
    fn end(self) -> Result<(), O::Full> {
        Ok(())
    }
}

impl<O: Output> ArraySink for Writer<'_, O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item<C: Write>(&mut self, _name: &str, value: &C::Value) -> Result<(), O::Full> {
        C::write(value, Writer(self.0))
    }
}

impl<O: Output> MapSink for Writer<'_, O> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member<K: Write, V: Write>(&mut self, _name: &str, key: &K::Value, value: &V::Value) -> Result<(), O::Full> {
        K::write(key, Writer(self.0))?;
        V::write(value, Writer(self.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<V: Write>(&mut self, _name: &str, key: Atom<'static>, value: &V::Value) -> Result<(), O::Full> {
        Writer(self.0).constant(key)?;
        V::write(value, Writer(self.0))
    }
}
