//! The [`Outline`] of each type.

use super::{Control, IntSet, Kind, Model, NamePlace, NodeId, Novelty, Outline, Position, kinds};

impl Model {
    /// The outline of a type, or of the first element that a group takes in an array.
    pub fn outline(&self, id: NodeId) -> &Outline {
        let id = self.essence(id);
        self[id].facts.outline.get_or_init(|| self.find_outline(id))
    }

    /// Whether the type is plainly empty, or the group matches nothing at all.
    pub fn is_never(&self, id: NodeId) -> bool {
        let outline = self.outline(id);
        match self.peeled(id) {
            Kind::GroupChoice(alternatives) => alternatives.is_empty(),
            Kind::Sequence(_) => false,
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => outline.is_empty(),
        }
    }

    fn find_outline(&self, id: NodeId) -> Outline {
        let none = Outline::default();
        match &self[id].kind {
            Kind::Any => Outline::anything(),
            Kind::Const(value) => Outline::of_value(value),
            Kind::ByFormat(constant) => {
                Outline::union(&constant.spellings().map(Outline::of_value).collect::<Vec<_>>())
            }
            Kind::Int(min, max) => Outline { ints: IntSet::range(*min, *max), ..none },
            Kind::Float(_) => Outline { floats: true, ..none },
            Kind::FloatRange { min, max, inclusive } => {
                Outline { floats: min < max || (*inclusive && min == max), ..none }
            }
            Kind::Bytes => Outline { bytes: true, ..none },
            Kind::Text => Outline { any_text: true, ..none },
            Kind::Simple(min, max) => Outline { simples: IntSet::range((*min).into(), (*max).into()), ..none },
            Kind::Array(_) | Kind::Major { major: 4, .. } => Outline { arrays: true, ..none },
            Kind::Map(_) | Kind::Major { major: 5, .. } => Outline { maps: true, ..none },
            Kind::Major { major: 6, .. } => Outline { tags: Outline::anything().tags, ..none },
            Kind::Major { .. } => Outline { floats: true, simples: Outline::anything().simples, ..none },
            Kind::Tag { numbers, .. } => Outline { tags: numbers.clone(), ..none },
            Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => {
                Outline::union(alternatives.iter().map(|each| self.outline(each.node)))
            }
            Kind::Control { control: Control::Unknown(novelties), .. } => {
                Outline::union(&novelties.iter().map(outline_of).collect::<Vec<_>>())
            }
            Kind::Control { target, control } => {
                let mut outline = self.outline(*target).clone();
                if let Some(passing) = self.ints_passing(control).filter(|_| self.ints(*target).is_some()) {
                    outline.ints = outline.ints.intersect(&passing);
                }
                match control {
                    // In JSON an integer can pass one side as a float, so only other kinds are cut.
                    Control::And { other, .. } if self.outline(*other).has_numbers() => {
                        let numbers = Outline { ints: IntSet::all(), floats: true, ..none };
                        outline.intersect(&Outline::union([self.outline(*other), &numbers]))
                    }
                    Control::And { other, .. } => outline.intersect(self.outline(*other)),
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
                    | Control::Join(_) => outline,
                }
            }
            Kind::Sequence(entries) => {
                let mut leading = Vec::new();
                let required = entries.iter().any(|entry| {
                    leading.push(self.outline(entry.value));
                    entry.min > 0 && !self.outline(entry.value).absent
                });
                Outline { absent: !required, ..Outline::union(leading) }
            }
            Kind::Rule(_) | Kind::Unwrapped { .. } => self.outline(id).clone(),
        }
    }

    /// The outline of the first element of the arrays that a type allows.
    pub fn first_element(&self, id: NodeId) -> &Outline {
        let id = self.essence(id);
        self[id].facts.first_element.get_or_init(|| match &self[id].kind {
            Kind::Array(group) => self.outline(*group).clone(),
            Kind::Choice { alternatives, .. } => {
                Outline::union(alternatives.iter().map(|each| self.first_element(each.node)))
            }
            Kind::Control { target, .. } => self.first_element(*target).clone(),
            _ if self.outline(id).arrays => Outline::anything_or_nothing(),
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Map(_) => Outline::default(),
        })
    }
}

fn outline_of(novelty: &Novelty) -> Outline {
    match &novelty.place {
        NamePlace::Key => Outline::anything(),
        NamePlace::Itself => {
            Outline::union(&novelty.known.iter().map(|each| Outline::of_value(&each.value)).collect::<Vec<_>>()).kinds()
        }
        NamePlace::TagNumber => Outline { tags: Outline::anything().tags, ..Outline::default() },
        NamePlace::Inside(Position::Element(_)) => Outline { arrays: true, ..Outline::default() },
        NamePlace::Inside(Position::Member(_)) => Outline { maps: true, ..Outline::default() },
    }
}
