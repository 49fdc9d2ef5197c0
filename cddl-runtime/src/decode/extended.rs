//! Scalars in extended JSON, where text stands for byte strings and for integer keys.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Decoder, ReadResult};
use crate::data::atom::Atom;
use crate::data::{Format, TEXT};
use crate::strings::Encoding;

/// A key that spells an integer is converted with this head, which so short a text never needs. So a
/// reader of integers can take it without knowing that it is at a key, and still refuses other text.
const MARK: [u8; 2] = [(TEXT << 5) | 25, 0];

/// The integer that a key spells in its shortest form.
pub(crate) fn decimal_key(key: &str) -> Option<i128> {
    key.parse::<i128>().ok().filter(|n| n.to_string() == key)
}

#[cfg(feature = "serde")]
pub(crate) fn marked_key(key: &str) -> Vec<u8> {
    [&MARK[..], &[key.len() as u8], key.as_bytes()].concat()
}

/// The readers of what a text may stand for. Only a decoder of extended JSON has them, so other programs do not link them.
pub(super) struct Spellings {
    int_key: fn(&mut Decoder<'_>) -> Option<i128>,
    bytes: fn(&mut Decoder<'_>) -> ReadResult<Vec<u8>>,
    constant: fn(&mut Decoder<'_>, &Atom<'_>) -> bool,
}

impl Spellings {
    #[inline]
    pub fn of(format: Format) -> Option<&'static Self> {
        const ALL: Spellings = Spellings {
            int_key: |decoder| decoder.marked_int_key(),
            bytes: |decoder| decoder.base64url(),
            constant: |decoder, constant| decoder.text_for_constant(*constant),
        };
        (format == Format::ExtendedJson).then_some(&ALL)
    }
}

impl Decoder<'_> {
    #[inline]
    pub fn is_extended_json(&self) -> bool {
        self.format == Format::ExtendedJson
    }

    /// Takes a key that spells an integer, in extended JSON.
    #[inline]
    pub(crate) fn int_key(&mut self) -> Option<i128> {
        (self.own_spellings()?.int_key)(self)
    }

    /// Takes a text that stands for bytes, if this is extended JSON.
    #[inline]
    pub(super) fn spelled_bytes(&mut self) -> Option<ReadResult<Vec<u8>>> {
        Some((self.own_spellings()?.bytes)(self))
    }

    /// Takes the next item if it is the text that stands for `constant` in extended JSON.
    #[inline]
    pub(super) fn spelled_constant(&mut self, constant: &Atom<'_>) -> bool {
        self.own_spellings().is_some_and(|spellings| (spellings.constant)(self, constant))
    }

    /// The item inside a byte string is CBOR, whatever is around it.
    #[inline]
    fn own_spellings(&self) -> Option<&'static Spellings> {
        self.spellings.filter(|_| self.is_extended_json())
    }

    fn marked_int_key(&mut self) -> Option<i128> {
        let is_marked = self.input.get(self.position..)?.starts_with(&MARK);
        decimal_key(&is_marked.then(|| self.text().ok())??)
    }

    #[cold]
    fn base64url(&mut self) -> ReadResult<Vec<u8>> {
        let start = self.position;
        let text = self.text()?;
        self.allocate(text.len())?;
        Encoding::B64u.decode(&text).ok_or_else(|| self.violates(start, &"is not base64url"))
    }

    fn text_for_constant(&mut self, constant: Atom<'_>) -> bool {
        let start = self.position;
        let found = match constant {
            Atom::Int(n) => self.int_key() == Some(n),
            Atom::Bytes(bytes) => self.base64url().is_ok_and(|found| found == bytes),
            _ => false,
        };
        self.position = if found { self.position } else { start };
        found
    }

    /// The text that stands for a key, if there is any.
    #[inline]
    pub(crate) fn spelling(&self, key: Atom<'_>) -> Option<String> {
        match key {
            Atom::Int(n) if self.is_extended_json() => Some(n.to_string()),
            Atom::Bytes(bytes) if self.is_extended_json() => Some(Encoding::B64u.encode(bytes)),
            _ => None,
        }
    }
}
