//! Sets of integers.

use alloc::format;
use alloc::vec::Vec;
use core::fmt;

use crate::data::{INT_MAX, INT_MIN};

/// CBOR integers, as sorted inclusive ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IntSet(Vec<(i128, i128)>);

impl IntSet {
    pub fn range(min: i128, max: i128) -> Self {
        Self::from_iter([(min, max)])
    }

    pub fn all() -> Self {
        Self::range(INT_MIN, INT_MAX)
    }

    pub fn ranges(&self) -> &[(i128, i128)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bounds(&self) -> Option<(i128, i128)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    pub fn single(&self) -> Option<i128> {
        self.bounds().filter(|(min, max)| min == max).map(|(min, _)| min)
    }

    pub fn contains(&self, n: i128) -> bool {
        let next = self.0.partition_point(|&(_, max)| max < n);
        self.0.get(next).is_some_and(|&(min, _)| min <= n)
    }

    pub fn complement(&self) -> Self {
        let starts = [INT_MIN].into_iter().chain(self.0.iter().map(|&(_, max)| max + 1));
        starts.zip(self.0.iter().map(|&(min, _)| min - 1).chain([INT_MAX])).collect()
    }

    pub fn intersect(&self, other: &Self) -> Self {
        [self.complement().0, other.complement().0].concat().into_iter().collect::<Self>().complement()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().any(|&(min, max)| {
            let next = other.0.partition_point(|&(_, other_max)| other_max < min);
            other.0.get(next).is_some_and(|&(other_min, _)| other_min <= max)
        })
    }

    /// The integers that `.size` allows, if this is the set of sizes.
    pub fn ints_of_size(&self) -> Self {
        match self.bounds() {
            Some((_, bytes @ 0..)) => Self::range(0, (1 << (8 * bytes.min(8))) - 1),
            _ => Self::default(),
        }
    }
}

impl FromIterator<(i128, i128)> for IntSet {
    fn from_iter<I: IntoIterator<Item = (i128, i128)>>(ranges: I) -> Self {
        let clamped = ranges.into_iter().map(|(min, max)| (min.max(INT_MIN), max.min(INT_MAX)));
        let mut ranges: Vec<_> = clamped.filter(|(min, max)| min <= max).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            kept.1 = if touches { kept.1.max(next.1) } else { kept.1 };
            touches
        });
        Self(ranges)
    }
}

impl fmt::Display for IntSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |&(min, max): &(i128, i128)| if min == max { format!("{min}") } else { format!("{min}..{max}") };
        f.write_str(&self.0.iter().map(show).collect::<Vec<_>>().join(" / "))
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn ranges_merge_and_intersect() {
        let set: IntSet = [(5, 9), (0, 4), (20, 30), (3, 1)].into_iter().collect();
        assert_eq!(set.to_string(), "0..9 / 20..30");
        assert_eq!(set.intersect(&IntSet::range(9, 21)).to_string(), "9 / 20..21");
        assert!(!set.overlaps(&IntSet::range(10, 19)));
    }
}
