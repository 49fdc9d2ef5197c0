//! What the decoder asks of a codec. `codec` explains codecs, and has most of them.

use core::marker::PhantomData;

use super::{Decoder, Miss, ReadResult};
use crate::data::Part;
use crate::data::atom::Atom;
use crate::data::blank::{Blank, overwrite};

/// A codec that can be read.
pub trait Read<'de>: Part {
    /// Makes a [blank](Blank), if the value is better filled than moved.
    const BLANK: Option<fn() -> Self::Value> = None;

    /// Its items hold no others, so a trial of it is never worth remembering.
    const IS_SCALAR: bool = false;

    fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value>;

    /// Reads over a blank. After a failure the place may own memory, so it has to be dropped and not overwritten.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(decoder: &mut Decoder<'de>, place: &mut Self::Value) -> ReadResult<()> {
        Self::read(decoder).map(|value| overwrite(place, value))
    }
}

impl<'de> Decoder<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<C: Read<'de>>(&mut self) -> ReadResult<C::Value> {
        C::read(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill<C: Read<'de>>(&mut self, place: &mut C::Value) -> ReadResult<()> {
        C::fill(self, place)
    }

    /// Puts what `read` gives over a blank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill_with<T>(&mut self, place: &mut T, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<()> {
        read(self).map(|value| overwrite(place, value))
    }

    /// Reads a value by filling a blank, for a caller that has no place for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_by_filling<T: Blank>(&mut self, fill: fn(&mut Self, &mut T) -> ReadResult<()>) -> ReadResult<T> {
        let mut value = T::blank();
        fill(self, &mut value)?;
        Ok(value)
    }

    /// Reads into an option that is `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_some<C: Read<'de>>(&mut self, place: &mut Option<C::Value>) -> ReadResult<()> {
        match C::BLANK {
            Some(blank) => {
                overwrite(place, Some(blank()));
                let Some(value) = place else { return Err(Miss) };
                C::fill(self, value)
            }
            None => C::read(self).map(|value| overwrite(place, Some(value))),
        }
    }

    /// Reads an element or a member's value, so that paths can name it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn named<T>(&mut self, name: &str, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        let start = self.position;
        read(self).map_err(|Miss| self.label_unless_empty(start, name))
    }

    /// Names the item at `start` after a failure. Where the name is known to be empty, this leaves no code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn label_unless_empty(&mut self, start: usize, name: &str) -> Miss {
        if name.is_empty() { Miss } else { self.label(start, name) }
    }

    /// As [`named`](Self::named), for a codec.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn named_item<C: Read<'de>>(&mut self, name: &str) -> ReadResult<C::Value> {
        let start = self.position;
        C::read(self).map_err(|Miss| self.label_unless_empty(start, name))
    }

    /// As [`named_item`](Self::named_item), over a blank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_named<C: Read<'de>>(&mut self, name: &str, place: &mut C::Value) -> ReadResult<()> {
        let start = self.position;
        C::fill(self, place).map_err(|Miss| self.label_unless_empty(start, name))
    }

    /// As [`named`](Self::named), for a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn named_constant(&mut self, name: &str, constant: &Atom<'_>) -> ReadResult<()> {
        let start = self.position;
        self.constant(constant).map_err(|Miss| self.label_unless_empty(start, name))
    }
}

/// A condition on an encoded item. It may leave the cursor anywhere.
pub trait Probe {
    /// It passes only arrays or maps, and a definite head tells which.
    const COUNTS_ENTRIES: bool = false;

    /// It looks at little of an item and fails on most, so it is asked before the item is read.
    const IS_GUARD: bool = false;

    fn probe(decoder: &mut Decoder<'_>) -> ReadResult<()>;

    /// Whether a glance shows that the next item passes.
    #[inline]
    fn plainly_passes(_decoder: &Decoder<'_>) -> bool {
        false
    }

    /// For a probe that counts entries, whether the head that `bytes` starts with is enough to pass.
    fn passes_by_head(_bytes: &[u8]) -> bool {
        false
    }
}

/// Passes the items of `C`.
pub struct Is<C>(PhantomData<C>);

impl<C: for<'de> Read<'de>> Probe for Is<C> {
    fn probe(decoder: &mut Decoder<'_>) -> ReadResult<()> {
        is::<C>(decoder)
    }
}

/// Reads an item of `C` only to see that it is one.
pub fn is<C: for<'de> Read<'de>>(decoder: &mut Decoder<'_>) -> ReadResult<()> {
    C::read(decoder).map(drop)
}
