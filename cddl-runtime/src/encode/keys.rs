//! Looks for keys that a wildcard's table may share with the rest of its map.
//!
//! In `{id: uint, * tstr => any}` the table can be given the key `"id"`, which is *reserved* for the field. A map whose table
//! has no reserved key is valid. Any other is read back to find out, so a false alarm here costs time and nothing else.

use alloc::vec::Vec;

use super::{ArraySink, EntrySink, MapSink, Place, Sink, Target, Width, Write, Written, measure, unchecked_cbor};
use crate::Limits;
use crate::data::atom::Atom;
use crate::data::{Format, Members};
use crate::decode::{Decoder, Miss};

/// The keys that other entries of a map may write, and that its wildcard's table therefore should not have.
pub struct ReservedKeys<'a> {
    /// Those of the map's other entries. With no list, any key may be elsewhere.
    pub literals: Option<&'a [Atom<'a>]>,
    /// The [`key_bit`] of each of the literals, which spares most other keys a search among them.
    pub filter: u128,
    /// Two keys of one table may be the same item.
    pub has_twins: bool,
    /// Whether the literal at a position is that of an absent field with no cut. A member with that key
    /// is valid either way: the field takes it, or else leaves it to the wildcard.
    pub is_vacant: &'a dyn Fn(usize) -> bool,
    /// Such a field may look for an item inside a text.
    pub opens_text: bool,
    pub place: Place,
}

/// One bit that equal keys share, if they are integers or texts.
#[inline]
pub fn key_bit(key: Atom<'_>) -> u128 {
    match key {
        Atom::Int(n) => (1u64 << (n as u64 % 64)).into(),
        Atom::Text(text) => {
            let last = text.bytes().next_back().unwrap_or_default();
            u128::from(1u64 << ((text.len() + 7 * usize::from(last)) % 64)) << 64
        }
        _ => 0,
    }
}

/// Whether a wildcard's table may have one of `keys`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn repeats_key<K: Write, V: Write>(table: &impl Members<K::Value, V::Value>, keys: &ReservedKeys<'_>) -> bool {
    table.count() > 0 && has_reserved_key::<K, V>(table, keys)
}

fn has_reserved_key<K: Write, V: Write>(table: &impl Members<K::Value, V::Value>, keys: &ReservedKeys<'_>) -> bool {
    let (Some(literals), Place { format, depth_left }) = (keys.literals, keys.place) else { return true };
    // The field would look inside the value's strings, and each level that it finds there takes a byte. JSON has only texts.
    let opens_nothing = format == Format::Json && !keys.opens_text;
    let is_shallow = |value| opens_nothing || measure::<V>(value, Target::Cbor, Limits::new().size(depth_left)).is_ok();
    let mut digests = Vec::new();
    for (key, value) in table.members() {
        let seen = match K::write(key, Glance { literals, filter: keys.filter, format }) {
            Ok(seen) => seen,
            Err(Unusual) if keys.has_twins || is_among(&unchecked_cbor::<K>(key), literals) => return true,
            Err(Unusual) => continue,
        };
        if seen.position.is_some_and(|position| !((keys.is_vacant)(position) && is_shallow(value))) {
            return true;
        }
        if keys.has_twins && table.count() > 1 {
            digests.push(seen.digest);
        }
    }
    digests.len() > 1 && has_equal(digests)
}

fn is_among(encoded: &[u8], literals: &[Atom<'_>]) -> bool {
    let mut decoder = Decoder::new(encoded, Format::Cbor, usize::MAX);
    let Ok(key) = decoder.key() else { return true };
    literals.iter().any(|&literal| match decoder.form_of_constant(literal) {
        Ok(form) => form == key,
        Err(Miss) => key.cmp_atom(literal).is_eq(),
    })
}

fn has_equal(mut digests: Vec<u64>) -> bool {
    digests.sort_unstable();
    digests.windows(2).any(|pair| pair[0] == pair[1])
}

/// The sink that looks at a key which is an integer or a text, without encoding it.
struct Glance<'a> {
    literals: &'a [Atom<'a>],
    filter: u128,
    format: Format,
}

impl<'a> Glance<'a> {
    /// The literals that a key has to be compared with.
    #[inline]
    fn suspects(&self, key: Atom<'_>) -> core::slice::Iter<'a, Atom<'a>> {
        if self.filter & key_bit(key) == 0 { [].iter() } else { self.literals.iter() }
    }
}

struct Seen {
    /// Where it is among the literals.
    position: Option<usize>,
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
        let position =
            self.suspects(Atom::Int(n)).position(|literal| matches!(*literal, Atom::Int(other) if other == n));
        Ok(Seen { position, digest: n as u64 })
    }

    #[inline]
    fn text(self, text: &str) -> Written<Self> {
        let position =
            self.suspects(Atom::Text(text)).position(|literal| matches!(*literal, Atom::Text(other) if other == text));
        let digest = text.bytes().fold(1, |digest: u64, byte| digest.wrapping_mul(257).wrapping_add(byte.into()));
        Ok(Seen { position, digest })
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

    fn verbatim<T: Write<Value = T>>(self, _encoded: &[u8], _item: &T) -> Written<Self> {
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
