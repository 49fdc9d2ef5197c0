//! Reading maps, in one of two ways.
//!
//! Where a member's key says which entries can take it, the compiler works the matching out, and
//! generated code reads the map [in one pass](compiled). The other maps, and the matcher, which has no
//! generated code, have their members assigned [by a search](general).

mod closeness;
mod compiled;
mod general;
mod table;

pub use compiled::*;
pub use general::*;
pub use table::{Collect, Members, restore_order};

use crate::ErrorKind;
use crate::atom::Atom;
use crate::codec::Read;
use crate::decode::{Decoder, Miss, Step};
use crate::error::Bounds;

/// What a failed value does to a member whose key matched (RFC 8610 section 3.5.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// The member stays available.
    No,
    /// The entry was an alternative of its own, which ends; wildcards may not take the member.
    Soft,
    /// The enclosing alternative fails.
    Hard,
}

/// Said of a key that some entry has, though none that goes with the rest of the map.
const BESIDE_THE_OTHERS: &str = " beside the other members";

impl<'de> Decoder<'de> {
    /// Goes back to read an item. One copy of a codec's reader serves all the entries that have it.
    #[inline(never)]
    fn read_at<C: Read<'de>>(&mut self, position: usize) -> Step<C::Value> {
        self.seek(position);
        C::read(self)
    }

    /// `name` is what the schema calls the key, if it is not a text.
    #[cold]
    pub(crate) fn missing_key(&mut self, map: usize, key: &Atom<'_>, name: &str) -> Miss {
        match key.in_format(self.format()) {
            key if name.is_empty() || matches!(key, Atom::Text(_)) => {
                self.incomplete(ErrorKind::Missing, map, format_args!("missing key {key}"))
            }
            key => self.incomplete(ErrorKind::Missing, map, format_args!("missing key {key} (`{name}`)")),
        }
    }

    #[cold]
    pub(crate) fn wrong_count(&mut self, map: usize, count: usize, min: u64, max: u64) -> Miss {
        let message = format_args!("has {count} entries, expected {}", Bounds(min, max));
        self.incomplete(ErrorKind::Constraint, map, message)
    }

    #[cold]
    fn empty_group(&mut self, map: usize) -> Miss {
        self.incomplete(ErrorKind::Missing, map, format_args!("a required group has too few of its members"))
    }
}
