//! Sets of integers, and the types that are one.

use std::fmt;

use cddl_runtime::Value;
use cddl_runtime::rt::{Atom, INT_MAX, INT_MIN};

use super::{Comparison, Control, Kind, Model, NodeId, kinds};

/// CBOR integers, as sorted inclusive ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct IntSet(Vec<(i128, i128)>);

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

    /// The integers for which a comparison with `bound` holds.
    fn compared(comparison: Comparison, bound: Atom<'_>) -> Self {
        let near = match bound {
            Atom::Int(n) => n,
            Atom::Float(x) => x as i128,
            _ => return Self::default(),
        };
        let near = near.clamp(INT_MIN - 2, INT_MAX + 2);
        let mut passing = (near - 1..=near + 1).filter(|&n| comparison.holds(Atom::Int(n), bound));
        let range = match comparison {
            Comparison::Lt | Comparison::Le => passing.next_back().map(|max| (INT_MIN, max)),
            Comparison::Gt | Comparison::Ge => passing.next().map(|min| (min, INT_MAX)),
        };
        range.into_iter().collect()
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

impl Model {
    /// The type's values, if they are all integers and can be given as ranges.
    pub fn ints(&self, id: NodeId) -> Option<&IntSet> {
        let id = self.essence(id);
        self[id].facts.ints.get_or_init(|| self.find_ints(id)).as_ref()
    }

    fn find_ints(&self, id: NodeId) -> Option<IntSet> {
        match &self[id].kind {
            Kind::Const(Value::Int(n)) => Some(IntSet::range(*n, *n)),
            Kind::Int(min, max) => Some(IntSet::range(*min, *max)),
            Kind::Choice { alternatives, .. } => {
                let sets: Option<Vec<_>> = alternatives.iter().map(|each| self.ints(each.node)).collect();
                Some(sets?.into_iter().flat_map(IntSet::ranges).copied().collect())
            }
            Kind::Control { target, control } => Some(self.ints(*target)?.intersect(&self.ints_passing(control)?)),
            kinds!(container | reference | group)
            | Kind::Any
            | Kind::Const(_)
            | Kind::ByFormat(_)
            | Kind::Float(_)
            | Kind::FloatRange { .. }
            | Kind::Bytes
            | Kind::Text
            | Kind::Simple(..)
            | Kind::Major { .. } => None,
        }
    }

    /// The integers that a control lets through, if they can be given as ranges.
    pub fn ints_passing(&self, control: &Control) -> Option<IntSet> {
        match control {
            Control::Size(sizes) => Some(match sizes.bounds() {
                Some((_, bytes @ 0..)) => IntSet::range(0, (1 << (8 * bytes.min(8))) - 1),
                _ => IntSet::default(),
            }),
            Control::Compare(comparison, bound) => Some(IntSet::compared(*comparison, bound.atom())),
            Control::Equal(wanted, constant) => {
                let bound = self.scalar(*constant)?.as_scalar()?;
                let equal = IntSet::compared(Comparison::Le, bound).intersect(&IntSet::compared(Comparison::Ge, bound));
                Some(if *wanted { equal } else { equal.complement() })
            }
            Control::And { other, .. } => self.ints(*other).cloned(),
            Control::Bits(..)
            | Control::Regexp { .. }
            | Control::Cbor(_)
            | Control::CborSeq(_)
            | Control::Default(_)
            | Control::Feature(_)
            | Control::Abnf { .. }
            | Control::Encoded(..)
            | Control::Base10(_)
            | Control::Unknown(_)
            | Control::Json(_)
            | Control::Printf { .. }
            | Control::Join(_) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_merge_and_intersect() {
        let set: IntSet = [(5, 9), (0, 4), (20, 30), (3, 1)].into_iter().collect();
        assert_eq!(set.to_string(), "0..9 / 20..30");
        assert_eq!(set.intersect(&IntSet::range(9, 21)).to_string(), "9 / 20..21");
        assert!(!set.overlaps(&IntSet::range(10, 19)));
    }

    #[test]
    fn float_bounds_round_inwards() {
        let bounds = |comparison, x| IntSet::compared(comparison, Atom::Float(x)).bounds();
        assert_eq!(bounds(Comparison::Lt, 2.0), Some((INT_MIN, 1)));
        assert_eq!(bounds(Comparison::Le, -2.5), Some((INT_MIN, -3)));
        assert_eq!(bounds(Comparison::Gt, -2.5), Some((-2, INT_MAX)));
        assert_eq!(bounds(Comparison::Lt, 1e300), Some((INT_MIN, INT_MAX)));
        assert_eq!(bounds(Comparison::Ge, 1e300), None);
    }
}
