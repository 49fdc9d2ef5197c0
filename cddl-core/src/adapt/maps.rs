//! Gives a map a wildcard for the members that the schema does not know.
//!
//! The wildcard takes no key that the map knows, so a known key with a wrong value stays an error.

use std::collections::{BTreeMap, BTreeSet};

use cddl_runtime::Value;
use cddl_runtime::rt::MANY;

use super::rivals::{Rivals, are_told_apart};
use super::selectors::SelectorScope;
use super::type_choices::constants;
use super::uses::Uses;
use super::{add_node, add_sequence, add_unknown, cut, entry, group_choices};
use crate::model::{Context, Entry, KeyClass, Kind, Model, NamePlace, NodeId, Novelty};

pub(super) struct MapOpening {
    pub map: NodeId,
    group: NodeId,
    known: BTreeSet<Value>,
    /// The sequences whose keys an unknown alternative may have too, so that the wildcard has to take them.
    in_open_choices: BTreeSet<NodeId>,
}

/// What the keys of a map are like.
#[derive(Default)]
struct KeyTraits {
    all: BTreeSet<Value>,
    required: BTreeSet<Value>,
    outside_open_choices: BTreeSet<Value>,
    in_open_choices: BTreeSet<NodeId>,
    /// A wildcard is there whatever alternatives are taken.
    has_wildcard: bool,
}

pub(super) fn plan(
    model: &Model,
    scope: &SelectorScope,
    uses: &Uses,
    rivals: &Rivals,
    open_choices: &BTreeMap<NodeId, group_choices::ChoiceOpening>,
) -> Vec<MapOpening> {
    let group_of = |node: NodeId| if let Kind::Map(group) = model[node].kind { Some((node, group)) } else { None };
    let groups: BTreeMap<_, _> = model.node_ids().filter_map(group_of).collect();
    let keys: BTreeMap<_, _> =
        groups.iter().map(|(&map, &group)| (map, KeyTraits::of(model, group, open_choices))).collect();

    let mut openings = Vec::new();
    for (&map, own) in &keys {
        let is_wanted = scope.nodes.contains(&map) || !own.in_open_choices.is_empty();
        if !is_wanted || own.has_wildcard || uses.pinned.contains(&map) {
            continue;
        }
        // In `{? a: 1} / {? b: 2}`, the first map must not take `b` as a member that nobody knows.
        let mut known = own.outside_open_choices.clone();
        let alike = rivals.of_all(&[map]).into_iter().filter(|&rival| !are_told_apart(model, map, rival));
        let alike: Vec<_> = alike.filter_map(|rival| keys.get(&rival)).collect();
        // Beside a map that takes anything, refusing a member would only move the item to that one.
        let is_beside_any_map = alike.iter().any(|theirs| theirs.has_wildcard && theirs.required.is_empty());
        for theirs in alike {
            if theirs.has_wildcard || own.required.is_subset(&theirs.all) {
                known.extend(theirs.all.difference(&own.all).cloned());
            } else if !is_beside_any_map {
                known.extend(theirs.required.difference(&own.all).cloned());
            }
        }
        openings.push(MapOpening { map, group: groups[&map], known, in_open_choices: own.in_open_choices.clone() });
    }
    openings
}

impl KeyTraits {
    fn of(model: &Model, group: NodeId, open_choices: &BTreeMap<NodeId, group_choices::ChoiceOpening>) -> Self {
        let mut keys = Self::default();
        let mut seen = BTreeSet::new();
        // Each group comes with whether it is always there, and whether it is in an open choice.
        let mut waiting = vec![(model.peel(group), true, false)];
        while let Some(visit @ (group, is_certain, is_in_open_choice)) = waiting.pop() {
            if !seen.insert(visit) {
                continue;
            }
            if is_in_open_choice {
                keys.in_open_choices.insert(group);
            }
            if let Kind::GroupChoice(alternatives) = &model[group].kind {
                keys.outside_open_choices.extend(open_choices.get(&group).into_iter().flat_map(|choice| choice.keys()));
                let is_open = is_in_open_choice || open_choices.contains_key(&group);
                waiting.extend(alternatives.iter().map(|each| (model.peel(each.node), false, is_open)));
            }
            for entry in model.members_of(group) {
                let Some(key) = entry.key else {
                    waiting.push((model.peel(entry.value), is_certain && entry.is_once(), is_in_open_choice));
                    continue;
                };
                let (literals, is_required): (Vec<_>, _) = match model.key_class(key) {
                    KeyClass::Literal(literal) => (literal.spellings().cloned().collect(), is_certain && entry.min > 0),
                    KeyClass::Several(several) => (several.to_vec(), false),
                    KeyClass::Wildcard => {
                        keys.has_wildcard |= is_certain;
                        continue;
                    }
                };
                keys.required.extend(literals.iter().filter(|_| is_required).cloned());
                keys.outside_open_choices.extend(literals.iter().filter(|_| !is_in_open_choice).cloned());
                keys.all.extend(literals);
            }
        }
        keys
    }
}

impl MapOpening {
    pub fn apply(self, model: &mut Model) {
        let Self { map, group, known, in_open_choices } = self;
        cut::cut_only_optional_entries(model, &in_open_choices);
        let has_extra = known.contains(&Value::from("extra"));
        let key = add_unknown(
            model,
            map,
            vec![Novelty { given: Vec::new(), place: NamePlace::Key, known: constants(known) }],
        );
        let value = add_node(model, map, Kind::Any);
        let mut wildcard = Entry { min: 0, max: MANY, ..entry(model, Some(key), value) };
        wildcard.comments.doc = "The members that the schema does not know.".into();
        wildcard.comments.name = has_extra.then(|| "unknown_members".into());

        // The group itself may be used elsewhere, through `~`.
        let is_sequence = matches!(model[group].kind, Kind::Sequence(_));
        let mut entries =
            if is_sequence { model.entries(group, Context::Map).to_vec() } else { vec![entry(model, None, group)] };
        entries.push(wildcard);
        let sequence = add_sequence(model, group, entries);
        model.nodes[map.0].kind = Kind::Map(sequence);
    }
}
