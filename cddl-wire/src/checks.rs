//! What the ranges and the controls on scalars mean, with a heap or without.

use core::cmp::Ordering;

/// The least and the greatest integer of CBOR.
pub const INT_MIN: i128 = -1 - u64::MAX as i128;
pub const INT_MAX: i128 = u64::MAX as i128;

/// An item, as far as a check looks at it.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Int(i128),
    Bytes(&'a [u8]),
    Text(&'a str),
    Simple(u8),
    Float(f64),
    /// An array, a map or a tag, which passes none of these checks.
    Compound,
}

/// A set of integers, as inclusive ranges.
pub type Ranges = [(i128, i128)];

#[inline]
fn contains(ranges: &Ranges, n: i128) -> bool {
    ranges.iter().any(|&(min, max)| (min..=max).contains(&n))
}

/// Whether the item is an integer in the set.
#[inline]
pub fn is_in<'a>(item: impl Into<Operand<'a>>, ranges: &Ranges) -> bool {
    matches!(item.into(), Operand::Int(n) if contains(ranges, n))
}

/// `.size` (RFC 8610 section 3.8.1): a string's length, or the most bytes a `uint` may need.
#[inline]
pub fn size<'a>(item: impl Into<Operand<'a>>, sizes: &Ranges) -> bool {
    match item.into() {
        Operand::Bytes(bytes) => contains(sizes, bytes.len() as i128),
        Operand::Text(text) => contains(sizes, text.len() as i128),
        Operand::Int(n @ 0..) => {
            let needed = (i128::BITS - n.leading_zeros()).div_ceil(8);
            sizes.iter().any(|&(_, max)| max >= needed.into())
        }
        Operand::Int(_) | Operand::Simple(_) | Operand::Float(_) | Operand::Compound => false,
    }
}

/// `.bits` (RFC 8610 section 3.8.2).
#[inline]
pub fn bits<'a>(item: impl Into<Operand<'a>>, allowed: &Ranges) -> bool {
    let is_allowed = |word: u64, first_bit: i128| word == 0 || word & !mask(allowed, first_bit) == 0;
    match item.into() {
        Operand::Bytes(bytes) => {
            (0..).step_by(8).zip(bytes).all(|(first_bit, &byte)| is_allowed(byte.into(), first_bit))
        }
        Operand::Int(n @ 0..) => is_allowed(n as u64, 0) && is_allowed((n >> 64) as u64, 64),
        Operand::Int(_) | Operand::Text(_) | Operand::Simple(_) | Operand::Float(_) | Operand::Compound => false,
    }
}

/// Which of the 64 numbers from `first` are in the set. For constants, the optimiser works this out.
#[inline]
fn mask(ranges: &Ranges, first: i128) -> u64 {
    let below = |end: i128| ((1u128 << end.saturating_sub(first).clamp(0, 64)) - 1) as u64;
    ranges.iter().fold(0, |mask, &(min, max)| mask | (below(max.saturating_add(1)) & !below(min)))
}

/// Whether a byte string has a bit set, as `.bits` counts them.
pub fn has_bit(bytes: &[u8], bit: usize) -> bool {
    bytes.get(bit / 8).is_some_and(|byte| byte & (1 << (bit % 8)) != 0)
}

/// Orders two numbers exactly, for `.lt` and its kin (RFC 8610 section 3.8.6) and float ranges.
#[inline]
pub fn compare<'a>(item: impl Into<Operand<'a>>, bound: impl Into<Operand<'a>>) -> Option<Ordering> {
    // Rounding keeps order, so only a tie needs the exact look.
    let mixed = |n: i128, x: f64| (n as f64).partial_cmp(&x).map(|order| order.then(n.cmp(&(x as i128))));
    match (item.into(), bound.into()) {
        (Operand::Int(a), Operand::Int(b)) => Some(a.cmp(&b)),
        (Operand::Float(a), Operand::Float(b)) => a.partial_cmp(&b),
        (Operand::Int(n), Operand::Float(x)) => mixed(n, x),
        (Operand::Float(x), Operand::Int(n)) => mixed(n, x).map(Ordering::reverse),
        _ => None,
    }
}

macro_rules! comparisons {
    ($($name:ident $test:ident,)*) => {$(
        #[doc = concat!("`.", stringify!($name), "`.")]
        #[inline]
        pub fn $name<'a>(item: impl Into<Operand<'a>>, bound: impl Into<Operand<'a>>) -> bool {
            compare(item, bound).is_some_and(Ordering::$test)
        }
    )*};
}

comparisons!(lt is_lt, le is_le, gt is_gt, ge is_ge,);

/// A range of floats (RFC 8610 section 2.2.2.1).
#[inline]
pub fn between<'a>(item: impl Into<Operand<'a>>, min: f64, max: f64, inclusive: bool) -> bool {
    let item = item.into();
    ge(item, Operand::Float(min))
        && if inclusive { le(item, Operand::Float(max)) } else { lt(item, Operand::Float(max)) }
}

/// `.eq` for scalars (RFC 8610 section 3.8.6): numbers are equal by value, whatever their kind.
#[inline]
pub fn eq<'a>(item: impl Into<Operand<'a>>, constant: impl Into<Operand<'a>>) -> bool {
    let (item, constant) = (item.into(), constant.into());
    match (item, constant) {
        (Operand::Bytes(a), Operand::Bytes(b)) => a == b,
        (Operand::Text(a), Operand::Text(b)) => a == b,
        (Operand::Simple(a), Operand::Simple(b)) => a == b,
        _ => compare(item, constant) == Some(Ordering::Equal),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bit_is_allowed_exactly_if_it_is_in_the_set() {
        let sets: [&Ranges; 5] =
            [&[], &[(0, 0)], &[(-5, 3), (7, 8), (62, 65)], &[(63, 63), (70, i128::MAX)], &[(64, 79)]];
        for (allowed, bit) in sets.into_iter().flat_map(|set| (0..96).map(move |bit| (set, bit))) {
            let number = 1i128 << bit;
            let expected = contains(allowed, bit);
            assert_eq!(bits(Operand::Int(number), allowed), expected, "{bit} in {allowed:?}");
            assert_eq!(bits(Operand::Bytes(&number.to_le_bytes()), allowed), expected, "{bit} in {allowed:?}");
        }
    }
}
