//! The destination that only adds up the length of a value's encoding.

pub(crate) use cddl_wire::shared::head_length;
use cddl_wire::shared::{SizedFloat, size_float};

use super::Width;
use super::destination::{Container, Demand, Destination, Target};
use crate::Error;

/// Refuses what a serde format cannot hold.
pub(super) type Meet = fn(Demand<'_>) -> Result<(), Error>;

pub(super) struct Length {
    pub len: usize,
    pub target: Target,
    pub meet: Option<Meet>,
    /// Where the latest text string started.
    pub last_text: usize,
}

impl Length {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn head(&mut self, argument: u64) {
        self.len += head_length(argument);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn float_length(x: f64, width: Width) -> usize {
    match size_float(x, width) {
        SizedFloat::Half(_) => 3,
        SizedFloat::Single(_) => 5,
        SizedFloat::Double => 9,
    }
}

impl Destination for Length {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self) -> Target {
        self.target
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self) -> usize {
        self.len
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_text_at(&self, start: usize) -> bool {
        self.last_text == start
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn meet(&self, demand: Demand<'_>) -> Result<(), Error> {
        self.meet.map_or(Ok(()), |meet| meet(demand))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn int(&mut self, _is_negative: bool, argument: u64) {
        self.head(argument);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn float(&mut self, x: f64, width: Width) {
        self.len += float_length(x, width);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(&mut self, bytes: &[u8]) {
        self.head(bytes.len() as u64);
        self.len += bytes.len();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, text: &str) {
        self.last_text = self.len;
        self.bytes(text.as_bytes());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple(&mut self, n: u8) {
        self.head(n.into());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tag(&mut self, number: u64) {
        self.head(number);
    }

    #[inline]
    fn verbatim(&mut self, encoded: &[u8]) {
        self.len += encoded.len();
    }

    /// The rest of the head is added at the end, when the entries have been counted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, _container: Container) {
        self.len += 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, _container: Container, count: usize) {
        self.len -= 1;
        self.head(count as u64);
    }
}
