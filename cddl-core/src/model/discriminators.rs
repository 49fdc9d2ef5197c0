//! Finds the constants that tell the alternatives of a choice apart.
//!
//! In `{kind: "disc", radius: uint} / {kind: "box", side: uint}`, the member `kind` is a *discriminator*: it
//! says which alternative is meant, wherever in the map it comes. Generated code looks at it first to save work,
//! and errors blame the alternative that it names.

use std::collections::{BTreeMap, HashSet};

use super::{Constant, Context, Entry, FirstSet, Kind, Model, NodeId, Position, kinds};

#[derive(Clone)]
pub(crate) struct Discriminator {
    pub values: FirstSet,
    /// The types that say so.
    pub nodes: Vec<NodeId>,
    /// Its name in error paths, if it has one.
    pub label: String,
}

pub(crate) type Discriminators = BTreeMap<Position, Discriminator>;

/// A discriminator of some of the alternatives, with the values that each alternative allows there.
pub(crate) struct Test<'m> {
    pub position: &'m Position,
    pub label: &'m str,
    /// `None` for an alternative that may have anything there, or nothing.
    pub values: Vec<Option<&'m FirstSet>>,
}

/// More positions than these are not looked at.
const MOST_TESTS: usize = 8;

impl Model {
    /// The discriminators of these alternatives. Those that more of them have come first.
    pub fn discriminator_tests(&self, alternatives: &[NodeId]) -> Vec<Test<'_>> {
        let all: Vec<_> = alternatives.iter().map(|&node| self.discriminators(node)).collect();
        let mut uses = BTreeMap::new();
        for (position, discriminator) in all.iter().copied().flatten() {
            uses.entry(position).or_insert((0, discriminator.label.as_str())).0 += 1;
        }
        // To find that a member is not there takes a whole pass, which one alternative among many is not worth.
        let mut uses: Vec<_> = uses.into_iter().filter(|(_, (count, _))| *count > 1 || all.len() <= 3).collect();
        uses.sort_by_key(|&(_, (count, _))| std::cmp::Reverse(count));
        let test = |(position, (_, label))| {
            let values = all.iter().map(|own| own.get(position).map(|found: &Discriminator| &found.values)).collect();
            Test { position, label, values }
        };
        uses.into_iter().take(MOST_TESTS).map(test).collect()
    }

    /// The positions at which every match of a type has one of a few constants.
    pub fn discriminators(&self, id: NodeId) -> &Discriminators {
        let id = self.peel_annotations(id);
        self[id]
            .facts
            .discriminators
            .get_or_init(|| DiscriminatorSearch { model: self, seen: HashSet::new() }.in_type(id))
    }

    /// The same for a group. In an array, its first element has the index 0.
    pub fn discriminators_of_group(&self, group: NodeId, context: Context) -> Discriminators {
        let mut search = DiscriminatorSearch { model: self, seen: HashSet::new() };
        match context {
            Context::Array => search.in_elements(group, 0).0,
            Context::Map => search.in_members(group),
        }
    }
}

struct DiscriminatorSearch<'m> {
    model: &'m Model,
    /// Of a node that is met again, nothing is known. That is always right, and keeps the search linear.
    seen: HashSet<NodeId>,
}

impl DiscriminatorSearch<'_> {
    fn in_type(&mut self, id: NodeId) -> Discriminators {
        let model = self.model;
        let id = self.model.peel_annotations(id);
        match &model[id].kind {
            _ if !self.seen.insert(id) => Discriminators::new(),
            Kind::Map(group) => self.in_members(*group),
            Kind::Array(group) => self.in_elements(*group, 0).0,
            Kind::Control { target, .. } => self.in_type(*target),
            Kind::Choice { alternatives, .. } => shared(alternatives.iter().map(|each| self.in_type(each.node))),
            kinds!(leaf | reference | group) | Kind::Tag { .. } => Discriminators::new(),
        }
    }

    fn in_members(&mut self, group: NodeId) -> Discriminators {
        let model = self.model;
        let group = self.model.peel_annotations(group);
        let mut found = Discriminators::new();
        if !self.seen.insert(group) {
            return found;
        }
        if let Kind::GroupChoice(alternatives) = &model[group].kind {
            return shared(alternatives.iter().map(|each| self.in_members(each.node)));
        }
        for entry in model.members_of(group).iter().filter(|entry| entry.is_once()) {
            let Some(key) = entry.key else {
                found.extend(self.in_members(entry.value));
                continue;
            };
            let position = model.constant(key).filter(|key| can_be_found(key)).cloned().map(Position::Member);
            found.extend(position.zip(self.of_entry(entry, model.member_label(entry))));
        }
        found
    }

    /// For a group whose elements start at `first`. Also gives where they end, if that is always the same.
    fn in_elements(&mut self, group: NodeId, first: usize) -> (Discriminators, Option<usize>) {
        let model = self.model;
        let group = self.model.peel_annotations(group);
        let mut found = Discriminators::new();
        let entries = match &model[group].kind {
            _ if !self.seen.insert(group) => return (found, None),
            Kind::Sequence(entries) => entries,
            Kind::GroupChoice(alternatives) => {
                return (shared(alternatives.iter().map(|each| self.in_elements(each.node, first).0)), None);
            }
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => return (found, None),
        };
        let mut next = Some(first);
        for entry in entries {
            let Some(index) = next.filter(|_| entry.is_once()) else { return (found, None) };
            if model.is_group(entry.value) {
                let (inner, end) = self.in_elements(entry.value, index);
                found.extend(inner);
                next = end;
            } else {
                let discriminator = self.of_entry(entry, model.element_label(entry));
                found.extend(discriminator.map(|discriminator| (Position::Element(index), discriminator)));
                next = Some(index + 1);
            }
        }
        (found, next)
    }

    fn of_entry(&self, entry: &Entry, label: &str) -> Option<Discriminator> {
        self.model.scalars(entry.value)?;
        Some(Discriminator {
            values: self.model.first_set(entry.value).clone(),
            nodes: vec![entry.value],
            label: label.into(),
        })
    }
}

fn can_be_found(key: &Constant) -> bool {
    key.spellings().all(|key| key.as_text().is_some() || key.as_int().is_some_and(|n| i64::try_from(n).is_ok()))
}

/// The discriminators that all the alternatives of a choice have.
fn shared(alternatives: impl Iterator<Item = Discriminators>) -> Discriminators {
    let all: Vec<_> = alternatives.collect();
    let merged = |(position, first): (&Position, &Discriminator)| {
        let found: Vec<_> = all.iter().map(|each| each.get(position)).collect::<Option<_>>()?;
        let values = FirstSet::union(found.iter().map(|each| &each.values));
        let nodes = found.iter().flat_map(|each| &each.nodes).copied().collect();
        Some((position.clone(), Discriminator { values, nodes, label: first.label.clone() }))
    };
    all.first().into_iter().flatten().filter_map(merged).collect()
}
