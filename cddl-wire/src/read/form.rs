//! What a view keeps, to read its items again.
//!
//! A Rust type does not say all about the bytes: `[* #6.1(uint)]` and `[* uint]` are both a `List<u64>`. A view could keep
//! a function that reads an item, but that would make its lifetime invariant, and a decoded list could then not go into a
//! message with shorter-lived parts. So it keeps constant data: a [`Form`].

use super::Reader;
use crate::error::ReadResult;

/// How a value lies in the input, beyond what its Rust type says.
#[derive(Clone, Copy)]
pub enum Form {
    /// An item after so many fixed tags. `parts` are the forms of the types that the Rust type holds, unless all are plain.
    Item { tags: u8, parts: &'static [Form] },
    /// A group in an array.
    Group { is_last: bool },
}

impl Form {
    pub const PLAIN: Self = Self::Item { tags: 0, parts: &[] };

    pub(crate) fn part(&'static self, index: usize) -> &'static Self {
        match self {
            Self::Item { parts, .. } => parts.get(index).unwrap_or(&Self::PLAIN),
            Self::Group { .. } => self,
        }
    }
}

/// A place in checked input, where values of one form follow each other.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    rest: &'a [u8],
    /// A group decides by this whether it has room for an optional element.
    elements_left: usize,
    form: &'static Form,
}

impl<'a> Run<'a> {
    pub(crate) fn new(rest: &'a [u8], form: &'static Form) -> Self {
        Self { rest, elements_left: 0, form }
    }

    /// Reads from the place, and moves it on.
    #[inline(never)]
    pub(crate) fn advance<T>(
        &mut self,
        read: impl FnOnce(&mut Reader<'a>, &'static Form) -> ReadResult<T>,
    ) -> Option<T> {
        let mut reader = Reader::unlimited(self.rest);
        reader.elements_left = self.elements_left;
        let value = read(&mut reader, self.form).ok();
        self.rest = reader.rest;
        self.elements_left = reader.elements_left;
        value
    }
}

impl<'a> Reader<'a> {
    /// Passes the fixed tags of an item.
    #[inline(never)]
    pub(crate) fn pass_tags(&mut self, tags: u8) -> ReadResult<()> {
        (0..tags).try_for_each(|_| self.head().map(drop))
    }

    /// Passes an array, a map or a tag that has been checked. Gives where its content starts, and its head's argument.
    pub(crate) fn pass_checked(&mut self) -> ReadResult<(&'a [u8], u64)> {
        let item = self.rest;
        let (head, content) = (self.counted_head(item)?, self.rest);
        self.after(item).map(|_| (content, head.argument))
    }

    pub(crate) fn run_here(&self, form: &'static Form) -> Run<'a> {
        Run { rest: self.rest, elements_left: self.elements_left, form }
    }
}
