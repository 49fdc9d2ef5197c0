//! The types that are a set of integers.

use cddl_runtime::Value;
use cddl_runtime::rt::{Atom, INT_MAX, INT_MIN};

use super::{Comparison, Control, IntSet, Kind, Model, NodeId, kinds};

/// The integers for which a comparison with `bound` holds.
fn compared(comparison: Comparison, bound: Atom<'_>) -> IntSet {
    let near = match bound {
        Atom::Int(n) => n,
        Atom::Float(x) => x as i128,
        _ => return IntSet::default(),
    };
    let near = near.clamp(INT_MIN - 2, INT_MAX + 2);
    let mut passing = (near - 1..=near + 1).filter(|&n| comparison.holds(Atom::Int(n), bound));
    let range = match comparison {
        Comparison::Lt | Comparison::Le => passing.next_back().map(|max| (INT_MIN, max)),
        Comparison::Gt | Comparison::Ge => passing.next().map(|min| (min, INT_MAX)),
    };
    range.into_iter().collect()
}

/// The integer that `.eq` takes for this value, as a range.
fn equal_int(value: Atom<'_>) -> Option<(i128, i128)> {
    compared(Comparison::Le, value).intersect(&compared(Comparison::Ge, value)).bounds()
}

impl Model {
    /// The type's values, if they are all integers and can be given as ranges.
    pub fn ints(&self, id: NodeId) -> Option<&IntSet> {
        let id = self.peel_annotations(id);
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
            Control::Size(sizes) => Some(sizes.ints_of_size()),
            Control::Compare(comparison, bound) => Some(compared(*comparison, bound.atom())),
            Control::Equal(wanted, choice) | Control::EqualAny { wanted, choice, .. } => {
                let equal = match self.scalars(*choice) {
                    Some(values) => values.iter().filter_map(Value::as_scalar).filter_map(equal_int).collect(),
                    None => self.ints(*choice)?.clone(),
                };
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
            | Control::EncodedText(..)
            | Control::Base10(_)
            | Control::Sdnv(..)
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
    fn float_bounds_round_inwards() {
        let bounds = |comparison, x| compared(comparison, Atom::Float(x)).bounds();
        assert_eq!(bounds(Comparison::Lt, 2.0), Some((INT_MIN, 1)));
        assert_eq!(bounds(Comparison::Le, -2.5), Some((INT_MIN, -3)));
        assert_eq!(bounds(Comparison::Gt, -2.5), Some((-2, INT_MAX)));
        assert_eq!(bounds(Comparison::Lt, 1e300), Some((INT_MIN, INT_MAX)));
        assert_eq!(bounds(Comparison::Ge, 1e300), None);
    }
}
