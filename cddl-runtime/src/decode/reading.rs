//! What the decoder asks of a codec. `codec` explains codecs, and has most of them.

use core::marker::PhantomData;

use super::{Decoder, ReadResult};
use crate::data::Part;

/// A codec that can be read.
pub trait Read<'de>: Part {
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<Self::Value>;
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
