//! Where the sampler's decisions come from: a seed, or a fuzzer's input.
//!
//! With an input, each decision reads the next few bytes, so a change to one byte changes one decision. When the
//! bytes have run out, each decision takes its first option. A proposal that is refused is made again by chance and
//! reads no bytes, so the rest of the input keeps its meaning.

use core::ops::{Bound, RangeBounds, RangeInclusive};

use fastrand::Rng;

/// After so many failures, a part is no longer kept small for want of input.
const FRUGAL_FAILURES: usize = 6;

pub(super) struct Dice<'s> {
    rng: Rng,
    /// What is left of a fuzzer's input.
    input: Option<&'s [u8]>,
    /// The last bytes that were read. They seed what is improvised, so that it varies with the input near it.
    recent: u64,
    /// How often the part that is being improvised has failed, or else 0.
    failures: usize,
    has_improvised: bool,
}

/// Defines a method that draws from a range, for each type of integer.
macro_rules! draws {
    ($($int:ident)*) => {$(
        pub fn $int(&mut self, range: impl RangeBounds<$int>) -> $int {
            if !self.is_steered() {
                return self.rng.$int(range);
            }
            let low = if let Bound::Included(&low) = range.start_bound() { low } else { $int::MIN };
            let high = match range.end_bound() {
                Bound::Included(&high) => high,
                Bound::Excluded(&end) => end - 1,
                Bound::Unbounded => $int::MAX,
            };
            low.wrapping_add(self.read(high.abs_diff(low) as u128) as $int)
        }
    )*};
}

impl<'s> Dice<'s> {
    pub fn seeded(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), input: None, recent: 0, failures: 0, has_improvised: false }
    }

    /// `salt` varies what is improvised.
    pub fn steered(input: &'s [u8], salt: u64) -> Self {
        Self { input: Some(input), recent: salt, ..Self::seeded(0) }
    }

    /// The seed that goes on from here.
    pub fn seed(&self) -> u64 {
        self.rng.get_seed()
    }

    pub fn bytes_left(&self) -> usize {
        self.input.map_or(0, <[u8]>::len)
    }

    pub fn has_input(&self) -> bool {
        self.input.is_some()
    }

    pub fn has_improvised(&self) -> bool {
        self.has_improvised
    }

    /// Whether the next decision is the input's.
    pub fn is_steered(&self) -> bool {
        self.has_input() && self.failures == 0
    }

    /// Whether the input has run out, so that what is still to be made should be as small as it can be.
    pub fn is_spent(&self) -> bool {
        self.input.is_some_and(<[u8]>::is_empty) && self.failures < FRUGAL_FAILURES
    }

    /// Leaves the decisions to chance if there were `failures`, until [`resume`](Self::resume) gets the result.
    pub fn improvise(&mut self, failures: usize, salt: usize) -> usize {
        if self.is_steered() && failures > 0 {
            self.has_improvised = true;
            self.rng.seed(self.recent ^ ((failures as u64) << 32 | salt as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        }
        let outer = self.failures;
        self.failures = outer.max(failures);
        outer
    }

    pub fn resume(&mut self, failures: usize) {
        self.failures = failures;
    }

    /// A number up to `most`, from as many bytes as that has.
    fn read(&mut self, most: u128) -> u128 {
        let mut number = 0;
        for place in 0..(u128::BITS - most.leading_zeros()).div_ceil(8) {
            let Some(&byte) = self.input.as_mut().and_then(|input| input.split_off_first()) else { break };
            self.recent = self.recent << 8 | u64::from(byte);
            number |= u128::from(byte) << (8 * place);
        }
        most.checked_add(1).map_or(number, |count| number % count)
    }

    draws!(u8 u16 u32 u64 usize i8 i16 i32 i128);

    pub fn bool(&mut self) -> bool {
        if self.is_steered() { self.read(1) == 1 } else { self.rng.bool() }
    }

    /// Whether to try a way that seldom works. A first proposal from an input never does.
    pub fn takes_detour(&mut self) -> bool {
        !self.is_steered() && self.u8(..4) == 0
    }

    /// From 0 up to 1.
    pub fn f64(&mut self) -> f64 {
        if self.is_steered() { f64::from(self.u32(..)) / 2f64.powi(32) } else { self.rng.f64() }
    }

    pub fn char(&mut self, range: RangeInclusive<char>) -> char {
        let first = *range.start();
        let last = *range.end();
        if self.is_steered() {
            char::from_u32(self.u32(u32::from(first)..=u32::from(last))).unwrap_or(first)
        } else {
            self.rng.char(range)
        }
    }

    pub fn lowercase(&mut self) -> char {
        self.char('a'..='z')
    }

    pub fn digit(&mut self) -> char {
        self.char('0'..='9')
    }

    pub fn choice<T>(&mut self, options: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>) -> Option<T> {
        let mut options = options.into_iter();
        let last = options.len().checked_sub(1)?;
        options.nth(self.usize(..=last))
    }

    /// An input only picks what comes first, which takes one decision.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        if self.is_steered() {
            let first = self.usize(..items.len().max(1));
            items.rotate_left(first);
        } else {
            self.rng.shuffle(items);
        }
    }
}
