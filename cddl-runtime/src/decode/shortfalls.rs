//! The refusals for an array or a map that lacks something.

use super::{Decoder, Miss};
use crate::ErrorKind;
use crate::data::atom::Atom;
use crate::error::Bounds;

impl Decoder<'_> {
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
    pub(super) fn missing_element(&mut self, array: usize, name: &str) -> Miss {
        match name {
            "" => self.incomplete(ErrorKind::Missing, array, format_args!("the array has too few elements")),
            _ => self.incomplete(ErrorKind::Missing, array, format_args!("the array ends before `{name}`")),
        }
    }
}
