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
pub use table::{Collect, restore_order};

use crate::ErrorKind;
use crate::decode::{Decoder, Miss, Read, ReadResult};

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
    fn read_at<C: Read<'de>>(&mut self, position: usize) -> ReadResult<C::Value> {
        self.seek(position);
        C::read(self)
    }

    #[cold]
    fn empty_group(&mut self, map: usize) -> Miss {
        self.incomplete(ErrorKind::Missing, map, format_args!("a required group has too few of its members"))
    }
}
