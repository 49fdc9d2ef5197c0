//! Looks for keys that a wildcard's table may share with the rest of its map.
//!
//! In `{id: uint, * tstr => any}` the table can be given the key `"id"`. Such a map is valid if no key is
//! in doubt, and is otherwise read back, so any answer here may err towards doubt.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{ArraySink, EntrySink, MapSink, Sink, Width, Written, unchecked_cbor};
use crate::Encode;
use crate::atom::Atom;
use crate::codec::Write;
use crate::decode::{Decoder, Format};

/// The keys in a wildcard's table that the map may also have elsewhere.
#[derive(Clone, Copy)]
pub enum Risky {
    /// Those of the map's other entries.
    Literals(&'static [Atom<'static>]),
    /// Those too, and any two keys of the table that are the same item in this format.
    LiteralsOrTwins(&'static [Atom<'static>], Format),
    Any,
}

/// Whether a wildcard's table may have one of `keys`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn repeats_key<K: Write, V>(table: &BTreeMap<K::Value, V>, keys: Risky) -> bool {
    !table.is_empty()
        && match keys {
            Risky::Literals(literals) => has_literal::<K, V>(table, literals),
            Risky::LiteralsOrTwins(literals, format) => has_literal_or_twins::<K, V>(table, literals, format),
            Risky::Any => true,
        }
}

fn has_literal<K: Write, V>(table: &BTreeMap<K::Value, V>, literals: &[Atom<'_>]) -> bool {
    table.keys().any(|key| match K::write(key, Glance { literals, format: Format::Cbor }) {
        Ok(seen) => seen.is_literal,
        Err(Unusual) => is_among(&unchecked_cbor::<K>(key), literals),
    })
}

fn is_among(encoded: &[u8], literals: &[Atom<'_>]) -> bool {
    let key = Decoder::new(encoded, Format::Cbor, usize::MAX).scalar();
    key.is_ok_and(|key| literals.iter().any(|&literal| key.cmp_atom(literal).is_eq()))
}

fn has_literal_or_twins<K: Write, V>(table: &BTreeMap<K::Value, V>, literals: &[Atom<'_>], format: Format) -> bool {
    let mut digests = Vec::new();
    for key in table.keys() {
        match K::write(key, Glance { literals, format }) {
            Ok(Seen { is_literal: true, .. }) | Err(Unusual) => return true,
            Ok(_) if table.len() == 1 => return false,
            Ok(Seen { digest, .. }) => digests.push(digest),
        }
    }
    digests.sort_unstable();
    digests.windows(2).any(|pair| pair[0] == pair[1])
}

/// The sink that looks at a key which is an integer or a text, without encoding it.
struct Glance<'a> {
    literals: &'a [Atom<'a>],
    format: Format,
}

struct Seen {
    is_literal: bool,
    /// Equal keys have equal digests.
    digest: u64,
}

/// The key is neither an integer nor a text.
struct Unusual;

impl Sink for Glance<'_> {
    type Ok = Seen;
    type Error = Unusual;
    type Array = NoEntries;
    type Map = NoEntries;

    #[inline]
    fn int(self, n: i128) -> Written<Self> {
        let is_literal = self.literals.iter().any(|literal| matches!(*literal, Atom::Int(other) if other == n));
        Ok(Seen { is_literal, digest: n as u64 })
    }

    #[inline]
    fn text(self, text: &str) -> Written<Self> {
        let is_literal = self.literals.iter().any(|literal| matches!(*literal, Atom::Text(other) if other == text));
        let digest = text.bytes().fold(1, |digest: u64, byte| digest.wrapping_mul(257).wrapping_add(byte.into()));
        Ok(Seen { is_literal, digest })
    }

    fn float(self, _x: f64, _width: Width) -> Written<Self> {
        Err(Unusual)
    }

    fn bytes(self, _bytes: &[u8]) -> Written<Self> {
        Err(Unusual)
    }

    fn simple(self, _n: u8) -> Written<Self> {
        Err(Unusual)
    }

    fn tag<C: Write>(self, _number: u64, _content: &C::Value) -> Written<Self> {
        Err(Unusual)
    }

    fn array(self, _len: impl FnOnce() -> usize) -> Result<NoEntries, Unusual> {
        Err(Unusual)
    }

    fn map(self, _len: impl FnOnce() -> usize) -> Result<NoEntries, Unusual> {
        Err(Unusual)
    }

    fn verbatim<T: Encode>(self, _encoded: &[u8], _item: &T) -> Written<Self> {
        Err(Unusual)
    }

    #[inline]
    fn format(&self) -> Format {
        self.format
    }
}

/// The entries of a key, which are never looked at.
enum NoEntries {}

impl EntrySink for NoEntries {
    type Ok = Seen;
    type Error = Unusual;

    fn end(self) -> Result<Seen, Unusual> {
        match self {}
    }
}

impl ArraySink for NoEntries {
    fn item<C: Write>(&mut self, _name: &str, _value: &C::Value) -> Result<(), Unusual> {
        match *self {}
    }
}

impl MapSink for NoEntries {
    fn member<K: Write, V: Write>(&mut self, _name: &str, _key: &K::Value, _value: &V::Value) -> Result<(), Unusual> {
        match *self {}
    }
}
