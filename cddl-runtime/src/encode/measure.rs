//! Checking a value and adding up its length, without writing it.

pub(crate) use cddl_wire::shared::head_length;
use cddl_wire::shared::{SizedFloat, size_float};

use super::Width;
use super::checker::Checker;
use super::destination::{Container, Demand, Destination, Target};
use crate::codec::Write;
use crate::{Error, Limits};

/// Checks a value. For [`Target::Cbor`], gives the length of its encoding.
#[inline]
pub(crate) fn measure<C: Write>(value: &C::Value, target: Target, limits: Limits) -> Result<usize, Error> {
    measure_with::<C>(value, target, limits, None)
}

/// As [`measure`], for a serde format. `meet` refuses what that format cannot hold.
#[cfg(feature = "serde")]
#[inline]
pub(crate) fn measure_for<C: Write>(value: &C::Value, target: Target, meet: Meet) -> Result<usize, Error> {
    measure_with::<C>(value, target, Limits::new(), Some(meet))
}

type Meet = fn(Demand<'_>) -> Result<(), Error>;

#[inline]
fn measure_with<C: Write>(
    value: &C::Value,
    target: Target,
    limits: Limits,
    meet: Option<Meet>,
) -> Result<usize, Error> {
    let mut checker = Checker::new(Length { len: 0, target, meet, last_text: usize::MAX }, limits);
    C::write(value, &mut checker)?;
    let len = checker.destination.len;
    limits.check_size(len).map(|()| len)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn check<C: Write>(value: &C::Value) -> Result<(), Error> {
    measure::<C>(value, Target::Cbor, Limits::new()).map(drop)
}

struct Length {
    len: usize,
    target: Target,
    meet: Option<Meet>,
    /// Where the latest text string started.
    last_text: usize,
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
