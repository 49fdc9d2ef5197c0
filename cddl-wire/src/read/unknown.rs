//! Tells whether an item is one that the schema does not know, for the option `open`.

use super::Reader;
use super::equality::Floats;
use crate::ErrorKind;
use crate::error::{Miss, ReadResult};
use crate::head::{ARRAY, Head, MAP, NINT, TEXT, UINT};

/// What says which entry or alternative an item is meant for.
#[derive(Clone, Copy)]
pub enum NamePlace {
    /// The item is a map's key, and may be of any kind.
    Key,
    Itself,
    TagNumber,
    Element(usize),
    Member(&'static [u8]),
}

/// One way in which an item can be new to the schema: it has none of the `known` values at `place`.
pub struct Novelty {
    /// Discriminators that have to have these values first.
    pub given: &'static [(NamePlace, &'static [u8])],
    pub place: NamePlace,
    pub known: &'static [&'static [u8]],
}

/// The major type of an item that can be a name, with one for all integers.
fn kind_of_name(item: &[u8]) -> Option<u8> {
    match item.first()? >> 5 {
        NINT => Some(UINT),
        major => (major <= TEXT).then_some(major),
    }
}

impl<'a> Reader<'a> {
    /// Passes an item that is new in one of these ways.
    pub fn unknown(&mut self, novelties: &[Novelty]) -> ReadResult<()> {
        let item = self.rest;
        for Novelty { given, place, known } in novelties {
            let is_given = given.iter().all(|&(at, name)| self.go_to(item, at).is_ok() && self.is_among(&[name]));
            if is_given && self.go_to(item, *place).is_ok() && self.has_new_name(*place, known).unwrap_or(false) {
                return Ok(());
            }
        }
        Err(self.fail_at(item, ErrorKind::Mismatch))
    }

    fn has_new_name(&mut self, place: NamePlace, known: &[&'static [u8]]) -> ReadResult<bool> {
        let kind = kind_of_name(self.rest);
        match place {
            NamePlace::TagNumber => {
                let number = self.tag_number()?;
                Ok(!known.iter().any(|&(mut name)| Head::take(&mut name).is_ok_and(|head| head.argument == number)))
            }
            NamePlace::Key => Ok(!self.is_among(known)),
            NamePlace::Itself | NamePlace::Element(_) | NamePlace::Member(_) => {
                let is_of_known_kind = kind.is_some() && known.iter().any(|name| kind_of_name(name) == kind);
                Ok(is_of_known_kind && !self.is_among(known))
            }
        }
    }

    /// Whether the next item is one of these constants. The reader stays.
    fn is_among(&mut self, constants: &[&'static [u8]]) -> bool {
        let item = self.rest;
        let is_found =
            constants.iter().any(|constant| self.same_item(item, constant, Floats::Exactly).unwrap_or(false));
        self.rest = item;
        is_found
    }

    /// Moves to a place in the item.
    fn go_to(&mut self, item: &'a [u8], place: NamePlace) -> ReadResult<()> {
        self.rest = item;
        match place {
            NamePlace::Key | NamePlace::Itself | NamePlace::TagNumber => Ok(()),
            NamePlace::Element(index) => {
                let mut head = self.head_of(ARRAY)?;
                for position in 0.. {
                    match self.has_next(&mut head) {
                        true if position == index => return Ok(()),
                        true => self.skip()?,
                        false => break,
                    }
                }
                Err(Miss)
            }
            NamePlace::Member(key) => {
                let mut head = self.head_of(MAP)?;
                while self.has_next(&mut head) {
                    let is_found = self.is_among(&[key]);
                    self.skip()?;
                    if is_found {
                        return Ok(());
                    }
                    self.skip()?;
                }
                Err(Miss)
            }
        }
    }
}
