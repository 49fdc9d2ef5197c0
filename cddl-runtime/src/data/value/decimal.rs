//! A float in the fewest digits that read back as it, spelled as `{:?}` does.
//!
//! The method is that of Steele and White. The float, and the distances to the halfway points towards its neighbours, are
//! exact fractions with one denominator. Digits are taken off until what is left is within those distances.

use core::cmp::Ordering;
use core::fmt::{self, Formatter, Write};

const FRACTION_BITS: u32 = 52;
const MOST_DIGITS: usize = 17;

/// A natural number, least significant word first. The largest here is below 2<sup>1,090</sup>.
#[derive(Clone, Copy)]
struct Big([u32; 35]);

impl Big {
    #[inline(never)]
    fn new(n: u64, shift: u32) -> Self {
        let mut big = Self([0; 35]);
        big.0[..2].copy_from_slice(&[n as u32, (n >> 32) as u32]);
        for _ in 0..shift {
            big.scale(2);
        }
        big
    }

    #[inline(never)]
    fn scale(&mut self, factor: u32) {
        self.add_times(&{ *self }, i64::from(factor) - 1);
    }

    /// The sum is never negative.
    #[cold]
    fn add_times(&mut self, other: &Self, factor: i64) {
        let mut carry = 0;
        // The optimiser would write out every turn of a loop whose length it knows.
        for (word, other) in self.0.iter_mut().zip(core::hint::black_box(&other.0[..])) {
            carry += i64::from(*word) + factor * i64::from(*other);
            *word = carry as u32;
            carry >>= 32;
        }
    }

    #[cold]
    fn compare(&self, other: &Self) -> Ordering {
        let [own, other] = core::hint::black_box([&self.0[..], &other.0[..]]);
        let last_difference = own.iter().zip(other).rfind(|(own, other)| own != other);
        last_difference.map_or(Ordering::Equal, |(own, other)| own.cmp(other))
    }
}

/// What is left of a float, and how far below and above that another number still reads as the float.
struct Interval {
    rest: Big,
    below: Big,
    above: Big,
    denominator: Big,
    /// A halfway point reads as this float, since its last bit is even.
    has_ends: bool,
}

impl Interval {
    fn of(x: f64) -> Self {
        let fraction = x.to_bits() & ((1 << FRACTION_BITS) - 1);
        let biased = (x.to_bits() >> FRACTION_BITS) as u32;
        let mantissa = if biased == 0 { fraction } else { fraction | (1 << FRACTION_BITS) };
        // In quarters of the last bit, which is worth 2 to the power of `biased - 1075`.
        let up = biased.saturating_sub(1075);
        let down = 1075u32.saturating_sub(biased.max(1));
        let is_lower_gap_narrow = fraction == 0 && biased > 1;
        Self {
            rest: Big::new(4 * mantissa, up),
            below: Big::new(if is_lower_gap_narrow { 1 } else { 2 }, up),
            above: Big::new(2, up),
            denominator: Big::new(4, down),
            has_ends: mantissa.is_multiple_of(2),
        }
    }

    fn is_within(&self, order: Ordering) -> bool {
        order.is_lt() || (order.is_eq() && self.has_ends)
    }

    #[inline(never)]
    fn reaches_one(&self) -> bool {
        let mut top = self.rest;
        top.add_times(&self.above, 1);
        self.is_within(self.denominator.compare(&top))
    }

    #[inline(never)]
    fn times_ten(&mut self) {
        self.rest.scale(10);
        self.below.scale(10);
        self.above.scale(10);
    }
}

/// Puts the digits of a positive float in `digits`. Gives how many there are, and the power of ten of the first.
#[cold]
fn shortest(x: f64, digits: &mut [u8; MOST_DIGITS]) -> (usize, i32) {
    let mut interval = Interval::of(x);
    let mut power = 0;
    while interval.reaches_one() {
        interval.denominator.scale(10);
        power += 1;
    }
    while !interval.reaches_one() {
        interval.times_ten();
        power -= 1;
    }
    let mut count = 0;
    while let Some(digit) = digits.get_mut(count) {
        count += 1;
        while interval.rest.compare(&interval.denominator).is_ge() {
            interval.rest.add_times(&interval.denominator, -1);
            *digit += 1;
        }
        let may_round_down = interval.is_within(interval.rest.compare(&interval.below));
        let may_round_up = interval.reaches_one();
        if may_round_down || may_round_up {
            interval.rest.scale(2);
            *digit +=
                u8::from(may_round_up && (!may_round_down || interval.rest.compare(&interval.denominator).is_ge()));
            break;
        }
        interval.times_ten();
    }
    (count, power)
}

#[cold]
pub(super) fn write_finite(x: f64, f: &mut Formatter<'_>) -> fmt::Result {
    let mut digits = [0; MOST_DIGITS];
    let (count, power) = if x == 0.0 { (1, 0) } else { shortest(x.abs(), &mut digits) };
    let is_scientific = !(-4..16).contains(&power);
    // Places count from the units, which are place 0, and the first digit is in `first`.
    let first = if is_scientific { 0 } else { power };
    let last = (first + 1 - count as i32).min(if is_scientific { 0 } else { -1 });
    f.write_str(if x.is_sign_negative() { "-" } else { "" })?;
    for place in (last..=first.max(0)).rev() {
        let digit = digits.get((first - place) as usize).copied().unwrap_or(0);
        f.write_str(if place == -1 { "." } else { "" })?;
        f.write_char(char::from(b'0' + digit))?;
    }
    if is_scientific { write!(f, "e{power}") } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use crate::Value;
    use crate::data::value::Plainly;

    #[test]
    fn floats_are_spelled_as_the_standard_library_does() {
        let edges = [0.0, 1e-4, 1e16, 1e15, 0.1, 0.3, 1.0, 9.5, 1e21, 1e22, 1e23, 5e-324, f64::MIN_POSITIVE, f64::MAX];
        let near_edges = edges.into_iter().flat_map(|x: f64| [x, -x, x.next_up(), x.next_down()]);
        let powers_of_two = (1..2047).step_by(23).map(|exponent: u64| f64::from_bits(exponent << 52));
        let scattered = (1..400u64).map(|n| f64::from_bits(n.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
        let everyday = (1..400).map(|n| f64::from(n * n * n) / 1000.0);
        for x in near_edges.chain(powers_of_two).chain(scattered).chain(everyday) {
            let value = Value::Float(x);
            assert_eq!(format!("{}", Plainly(&value)), format!("{value}"));
        }
    }
}
