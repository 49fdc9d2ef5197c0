//! The [`FirstSet`] of each type: what the head of a matching item can look like.
//!
//! That of `0..9 / tstr .size 3 / [int]` has the integers from 0 to 9, any text and any array.

use super::{Control, FirstSet, IntSet, Kind, Model, NamePlace, NodeId, Novelty, Position, kinds};

impl Model {
    /// The first set of a type, or of the first element that a group takes in an array.
    pub fn first_set(&self, id: NodeId) -> &FirstSet {
        let id = self.peel_annotations(id);
        self[id].facts.first_set.get_or_init(|| self.find_first_set(id))
    }

    /// Whether the type is plainly empty, or the group matches nothing at all.
    pub fn is_never(&self, id: NodeId) -> bool {
        let first_set = self.first_set(id);
        match self.peeled(id) {
            Kind::GroupChoice(alternatives) => alternatives.is_empty(),
            Kind::Sequence(_) => false,
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => first_set.is_empty(),
        }
    }

    fn find_first_set(&self, id: NodeId) -> FirstSet {
        let none = FirstSet::default();
        match &self[id].kind {
            Kind::Any => FirstSet::anything(),
            Kind::Const(value) => FirstSet::of_value(value),
            Kind::ByFormat(constant) => {
                FirstSet::union(&constant.spellings().map(FirstSet::of_value).collect::<Vec<_>>())
            }
            Kind::Int(min, max) => FirstSet { ints: IntSet::range(*min, *max), ..none },
            Kind::Float(_) => FirstSet { floats: true, ..none },
            Kind::FloatRange { min, max, inclusive } => {
                FirstSet { floats: min < max || (*inclusive && min == max), ..none }
            }
            Kind::Bytes => FirstSet { bytes: true, ..none },
            Kind::Text => FirstSet { any_text: true, ..none },
            Kind::Simple(min, max) => FirstSet { simples: IntSet::range((*min).into(), (*max).into()), ..none },
            Kind::Array(_) | Kind::Major { major: 4, .. } => FirstSet { arrays: true, ..none },
            Kind::Map(_) | Kind::Major { major: 5, .. } => FirstSet { maps: true, ..none },
            Kind::Major { major: 6, .. } => FirstSet { tags: FirstSet::anything().tags, ..none },
            Kind::Major { .. } => FirstSet { floats: true, simples: FirstSet::anything().simples, ..none },
            Kind::Tag { numbers, .. } => FirstSet { tags: numbers.clone(), ..none },
            Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => {
                FirstSet::union(alternatives.iter().map(|each| self.first_set(each.node)))
            }
            Kind::Control { control: Control::Unknown(novelties), .. } => {
                FirstSet::union(&novelties.iter().map(first_set_of).collect::<Vec<_>>())
            }
            Kind::Control { target, control } => {
                let mut first_set = self.first_set(*target).clone();
                if let Some(passing) = self.ints_passing(control).filter(|_| self.ints(*target).is_some()) {
                    first_set.ints = first_set.ints.intersect(&passing);
                }
                match control {
                    // In JSON an integer can pass one side as a float, so only other kinds are cut.
                    Control::And { other, .. } if self.first_set(*other).has_numbers() => {
                        let numbers = FirstSet { ints: IntSet::all(), floats: true, ..none };
                        first_set.intersect(&FirstSet::union([self.first_set(*other), &numbers]))
                    }
                    Control::And { other, .. } => first_set.intersect(self.first_set(*other)),
                    Control::Size(_)
                    | Control::Bits(..)
                    | Control::Regexp { .. }
                    | Control::Cbor(_)
                    | Control::CborSeq(_)
                    | Control::Compare(..)
                    | Control::Equal(..)
                    | Control::EqualAny { .. }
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
                    | Control::Join(_) => first_set,
                }
            }
            Kind::Sequence(entries) => {
                let mut leading = Vec::new();
                let required = entries.iter().any(|entry| {
                    leading.push(self.first_set(entry.value));
                    entry.min > 0 && !self.first_set(entry.value).absent
                });
                FirstSet { absent: !required, ..FirstSet::union(leading) }
            }
            Kind::Rule(_) | Kind::Unwrapped { .. } => self.first_set(id).clone(),
        }
    }

    /// The first set of the first element of the arrays that a type allows.
    pub fn first_element(&self, id: NodeId) -> &FirstSet {
        let id = self.peel_annotations(id);
        self[id].facts.first_element.get_or_init(|| match &self[id].kind {
            Kind::Array(group) => self.first_set(*group).clone(),
            Kind::Choice { alternatives, .. } => {
                FirstSet::union(alternatives.iter().map(|each| self.first_element(each.node)))
            }
            Kind::Control { target, .. } => self.first_element(*target).clone(),
            _ if self.first_set(id).arrays => FirstSet::anything_or_nothing(),
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Map(_) => FirstSet::default(),
        })
    }
}

fn first_set_of(novelty: &Novelty) -> FirstSet {
    match &novelty.place {
        NamePlace::Key => FirstSet::anything(),
        NamePlace::Itself => {
            FirstSet::union(&novelty.known.iter().map(|each| FirstSet::of_value(&each.value)).collect::<Vec<_>>())
                .kinds()
        }
        NamePlace::TagNumber => FirstSet { tags: FirstSet::anything().tags, ..FirstSet::default() },
        NamePlace::Inside(Position::Element(_)) => FirstSet { arrays: true, ..FirstSet::default() },
        NamePlace::Inside(Position::Member(_)) => FirstSet { maps: true, ..FirstSet::default() },
    }
}
