//! Where the sink that checks puts the items that it has passed.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::writer::{first_head, unchecked_in};
use super::{Width, Write};
use crate::Error;
use crate::data::Format;

/// What the value is about to be written to.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "serde"), allow(dead_code))]
pub(crate) enum Target {
    Cbor,
    /// A binary serde format, which has no simple values but `false`, `true` and `null`.
    Serde,
    /// A human-readable serde format (RFC 8610 Appendix E).
    Json,
}

impl Target {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn format(self) -> Format {
        if self == Self::Json { Format::Json } else { Format::Cbor }
    }
}

/// Something in a value that not every serde format can hold.
#[cfg_attr(not(feature = "serde"), allow(dead_code))]
pub(crate) enum Demand<'a> {
    Tag,
    Null,
    IntBelowI64(i128),
    /// The bytes of a `Kept`, and a way to get those that its value would have without them.
    Kept {
        bytes: &'a [u8],
        afresh: &'a dyn Fn() -> Vec<u8>,
    },
}

/// An array or a map that is being written.
#[derive(Clone, Copy)]
pub(crate) struct Container {
    pub major: u8,
    pub start: usize,
    /// How many entries it has, if that is known at its start.
    pub len: Option<usize>,
}

/// Takes only items that its [`Target`] can hold. After an error, what it has taken is dropped.
pub(crate) trait Destination {
    fn target(&self) -> Target;
    /// Where the next item will start.
    fn position(&self) -> usize;
    /// Whether the item that was just written from `start` on is a text string.
    fn has_text_at(&self, start: usize) -> bool;

    /// An error if the format that is to be written cannot meet the demand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn meet(&self, _demand: Demand<'_>) -> Result<(), Error> {
        Ok(())
    }

    /// The integer is `argument`, or `-1 - argument`.
    fn int(&mut self, is_negative: bool, argument: u64);
    fn float(&mut self, x: f64, width: Width);
    fn bytes(&mut self, bytes: &[u8]);
    fn text(&mut self, text: &str);
    fn simple(&mut self, n: u8);
    fn tag(&mut self, number: u64);
    /// An item that is already CBOR.
    fn verbatim(&mut self, encoded: &[u8]);
    fn open(&mut self, container: Container);
    fn close(&mut self, container: Container, count: usize);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_entry(&mut self, _index: usize) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_key(&mut self) {}

    /// Announces the elements of a list, each of which takes `size` bytes in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect_list(&mut self, _len: usize, _size: usize) {}

    /// Takes as many valid integers from the start of a list as can be written in bulk. Gives how many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_ints<C: Write>(&mut self, _values: &[C::Value]) -> usize {
        0
    }

    /// A text that is a constant, so that work on it can be done at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_text(&mut self, text: &str) {
        self.text(text);
    }

    /// Starts an entry with a whole key that is a constant, so that work on it can be done at compile time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_key(&mut self, _index: usize, key: &str) {
        self.text(key);
    }

    /// The CBOR of `value`, which was just written from `start` on.
    #[inline]
    fn encoding_of<C: Write>(&self, _start: usize, value: &C::Value) -> Cow<'_, [u8]> {
        unchecked_in::<C>(value, self.target().format()).into()
    }

    /// Bytes that start with the head of [`encoding_of`](Self::encoding_of), or else with a break.
    #[inline]
    fn head_of<C: Write>(&self, _start: usize, value: &C::Value) -> impl AsRef<[u8]> {
        first_head::<C>(value)
    }
}
