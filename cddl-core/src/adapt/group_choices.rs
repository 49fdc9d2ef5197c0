//! Opens a group choice that is only part of its map or array.
//!
//! In `{id: uint, (op: "add", n: int // op: "del")}` the new alternative takes the member `op`, and the map's
//! wildcard takes the members that go with it. In `[uint, (0, int // 1)]` it takes the rest of the elements.

use std::collections::{BTreeMap, BTreeSet};

use cddl_runtime::Value;
use cddl_runtime::rt::{Cut, MANY};

use super::selectors::SelectorScope;
use super::type_choices::{constants, names_of, telling_positions};
use super::uses::{Uses, leaves};
use super::{add_alternative, add_node, add_sequence, add_unknown, entry};
use crate::model::{Context, Entry, Kind, Model, NamePlace, NodeId, Novelty, Position};

pub(super) struct ChoiceOpening {
    position: Position,
    known: BTreeSet<Value>,
}

pub(super) fn plan(model: &Model, scope: &SelectorScope, uses: &Uses) -> BTreeMap<NodeId, ChoiceOpening> {
    let of_choice = |&choice: &NodeId| {
        let context = uses.context(choice).filter(|_| matches!(model[choice].kind, Kind::GroupChoice(_)))?;
        // In an array, nothing is known of the elements before a later discriminator.
        let position =
            discriminator(model, choice, context).filter(|position| !matches!(position, Position::Element(1..)))?;
        Some((choice, (context, position)))
    };
    let candidates: BTreeMap<_, _> = scope.nodes.difference(&uses.pinned).filter_map(of_choice).collect();

    let mut planned = BTreeMap::new();
    for (&choice, (context, position)) in &candidates {
        if !uses.stands_alone(choice) && !scope.named.contains(&choice) {
            continue;
        }
        let all = uses.enclosing_choices(choice).into_iter().chain([choice]).flat_map(|each| leaves(model, each));
        let found = all.filter_map(|leaf| model.discriminators_of_group(leaf, *context).remove(position));
        let known: BTreeSet<_> = found.flat_map(|discriminator| names_of(model, &discriminator.nodes)).collect();
        if !known.is_empty() {
            planned.insert(choice, ChoiceOpening { position: position.clone(), known });
        }
    }
    planned
}

/// Where the constant is that tells the alternatives of a group choice apart, if there is one.
pub(super) fn discriminator(model: &Model, choice: NodeId, context: Context) -> Option<Position> {
    let all: Vec<_> = leaves(model, choice).iter().map(|&leaf| model.discriminators_of_group(leaf, context)).collect();
    telling_positions(&all.iter().collect::<Vec<_>>()).next().cloned()
}

impl ChoiceOpening {
    /// The key of the discriminator, in each of its spellings.
    pub fn keys(&self) -> Vec<Value> {
        match &self.position {
            Position::Member(key) => key.spellings().cloned().collect(),
            Position::Element(_) => Vec::new(),
        }
    }

    pub fn apply(self, model: &mut Model, choice: NodeId) {
        let novelty = Novelty { given: Vec::new(), place: NamePlace::Itself, known: constants(self.known) };
        let unknown = add_unknown(model, choice, vec![novelty]);
        let entries = match self.position {
            Position::Member(key) => {
                let kind = if key.in_json.is_some() { Kind::ByFormat(key) } else { Kind::Const(key.value) };
                let key = add_node(model, choice, kind);
                vec![Entry { cut: Cut::Hard, ..entry(model, Some(key), unknown) }]
            }
            Position::Element(_) => {
                let any = add_node(model, choice, Kind::Any);
                vec![entry(model, None, unknown), Entry { min: 0, max: MANY, ..entry(model, None, any) }]
            }
        };
        let alternative = add_sequence(model, unknown, entries);
        add_alternative(model, choice, alternative);
        model.min_lengths.entry(choice).and_modify(|length| *length = 1.min(*length));
    }
}
