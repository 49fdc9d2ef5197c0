//! Tells whether an item is one that the schema does not know, for the option `open`.

use super::{Decoder, Head, Miss, ReadResult};
use crate::data::atom::Atom;

/// What says which entry or alternative an item is meant for.
#[derive(Clone, Copy)]
pub enum NamePlace<'a> {
    /// The item is a map's key, and may be of any kind.
    Key,
    Itself,
    TagNumber,
    Element(usize),
    Member(Atom<'a>),
}

/// One way in which an item can be new to the schema: it has none of the `known` values at `place`.
pub struct Novelty<'a> {
    /// Discriminators that have to have these values first.
    pub given: &'a [(NamePlace<'a>, Atom<'a>)],
    pub place: NamePlace<'a>,
    pub known: &'a [Atom<'a>],
}

/// Passes an item that is new in one of these ways. It may leave the cursor anywhere.
///
/// A known item leaves no trace, so that an error is about the alternative which knows it.
pub fn unknown(decoder: &mut Decoder<'_>, novelties: &[Novelty<'_>]) -> ReadResult<()> {
    let start = decoder.position;
    for Novelty { given, place, known } in novelties {
        let mut has = |(place, name): &(NamePlace<'_>, Atom<'_>)| {
            decoder.go_to(start, *place).is_ok() && decoder.is_among(&[*name])
        };
        if given.iter().all(&mut has) && decoder.has_new_name(start, *place, known) {
            return Ok(());
        }
    }
    Err(Miss)
}

impl Decoder<'_> {
    fn has_new_name(&mut self, start: usize, place: NamePlace<'_>, known: &[Atom<'_>]) -> bool {
        if self.go_to(start, place).is_err() {
            return false;
        }
        let has = |is_of_kind: fn(&Atom<'_>) -> bool| known.iter().any(is_of_kind);
        let is_of_known_kind = match (place, self.peek()) {
            (NamePlace::TagNumber, Head::Tag(number)) => {
                return !known.iter().any(|name| matches!(*name, Atom::Int(n) if n == number.into()));
            }
            (NamePlace::TagNumber, _) => false,
            (NamePlace::Key, _) => true,
            (_, Head::Int(_) | Head::WideInt) => has(|name| matches!(name, Atom::Int(_))),
            (_, Head::Text(_)) => has(|name| matches!(name, Atom::Text(_))),
            (_, Head::Bytes) => has(|name| matches!(name, Atom::Bytes(_))),
            _ => false,
        };
        if !is_of_known_kind {
            for name in known.iter().filter(|_| !matches!(place, NamePlace::TagNumber)) {
                self.expected_at(self.position, name);
            }
        }
        is_of_known_kind && !self.is_among(known)
    }

    /// Moves to a place in the item at `start`.
    fn go_to(&mut self, start: usize, place: NamePlace<'_>) -> ReadResult<()> {
        self.position = start;
        match place {
            NamePlace::Key | NamePlace::Itself | NamePlace::TagNumber => Ok(()),
            NamePlace::Element(index) if self.find_element(index)? => Ok(()),
            NamePlace::Element(_) => Err(self.missing_element(start, "")),
            NamePlace::Member(key) if self.find_member(key)? => Ok(()),
            NamePlace::Member(key) => Err(self.missing_key(start, &key, "")),
        }
    }

    /// Whether the next item is one of these constants. The cursor stays.
    fn is_among(&mut self, constants: &[Atom<'_>]) -> bool {
        let start = self.position;
        let depth_left = self.depth_left;
        let spells_heads = self.is_extended_json();
        match self.peek() {
            Head::Text(text) if !spells_heads => {
                constants.iter().any(|constant| matches!(constant, Atom::Text(known) if known.as_bytes() == text))
            }
            _ => constants.iter().any(|constant| {
                let is_found = self.untraced(|decoder| decoder.constant(constant)).is_ok();
                self.position = start;
                self.depth_left = depth_left;
                is_found
            }),
        }
    }
}
