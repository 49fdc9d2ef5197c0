//! Finds the type choices that get an alternative for what they do not know, and what that takes.

use std::collections::{BTreeMap, BTreeSet};

use cddl_runtime::Value;

use super::selectors::Scope;
use super::uses::{Uses, leaves};
use crate::model::{
    Constant, Discriminator, Discriminators, Kind, Model, NamePlace, NodeId, Novelty, Outline, Position,
};

/// How many discriminators in a row are followed, as `type` and then `method`.
const MOST_DISCRIMINATORS: usize = 3;

pub(super) fn plan(model: &Model, scope: &Scope, uses: &Uses) -> BTreeMap<NodeId, Vec<Novelty>> {
    let of_choice = |&node: &NodeId| {
        let Kind::Choice { is_list, .. } = model[node].kind else { return None };
        Some((node, novelties(model, &leaves(model, node), is_list))).filter(|(_, found)| !found.is_empty())
    };
    let candidates: BTreeMap<_, _> = scope.nodes.difference(&uses.pinned).filter_map(of_choice).collect();

    let mut planned = BTreeMap::new();
    for (&choice, novelties) in &candidates {
        let (enclosing, own) = (uses.enclosing_choices(choice), leaves(model, choice));
        let siblings: BTreeSet<_> =
            enclosing.iter().flat_map(|&outer| leaves(model, outer)).filter(|leaf| !own.contains(leaf)).collect();
        // An unknown item belongs to the outermost choice, and must not be kept from an alternative that knows it.
        let is_left_to_others = enclosing.iter().any(|outer| candidates.contains_key(outer))
            || Outline::union(siblings.iter().map(|&leaf| model.outline(leaf)))
                .overlaps(&model.outline(choice).kinds());
        if is_left_to_others && !uses.stands_alone(choice) && !scope.named.contains(&choice) {
            continue;
        }
        let mut novelties = novelties.clone();
        for novelty in &mut novelties {
            let own = novelty.known.iter().map(|constant| constant.value.clone());
            let elsewhere = siblings.iter().flat_map(|&leaf| names_at(model, leaf, &novelty.place));
            novelty.known = constants(own.chain(elsewhere).collect());
        }
        planned.insert(choice, novelties);
    }
    planned
}

/// A socket or an enumeration, which `is_list`, is open even with one alternative.
fn novelties(model: &Model, leaves: &[NodeId], is_list: bool) -> Vec<Novelty> {
    let fewest = if is_list { 1 } else { 2 };
    let everywhere = |place: NamePlace| {
        let known: BTreeSet<_> = leaves.iter().flat_map(|&leaf| names_at(model, leaf, &place)).collect();
        Vec::from_iter((known.len() >= fewest).then(|| Novelty { given: Vec::new(), place, known: constants(known) }))
    };
    if leaves.iter().all(|&leaf| model.scalars(leaf).is_some()) {
        return everywhere(NamePlace::Itself);
    }
    if leaves.iter().all(|&leaf| tag_number(model, leaf).is_some()) {
        return everywhere(NamePlace::TagNumber);
    }
    let mut found = Vec::new();
    let kinds: [fn(&Outline) -> bool; 2] = [|outline| outline.maps, |outline| outline.arrays];
    for has_kind in kinds {
        let of_kind: Vec<_> = leaves.iter().copied().filter(|&leaf| has_kind(model.outline(leaf))).collect();
        if of_kind.len() >= fewest {
            add_by_discriminator(model, &of_kind, &[], &mut found);
        }
    }
    found
}

fn add_by_discriminator(model: &Model, leaves: &[NodeId], given: &[(Position, Constant)], found: &mut Vec<Novelty>) {
    let all: Vec<_> = leaves.iter().map(|&leaf| model.discriminators(leaf)).collect();
    let is_new = |position: &&Position| given.iter().all(|(earlier, _)| earlier != *position);
    let Some(position) = telling_positions(&all).find(is_new) else { return };
    let place = NamePlace::Inside(position.clone());

    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for &leaf in leaves {
        for name in names_at(model, leaf, &place) {
            by_name.entry(name).or_default().push(leaf);
        }
    }
    if !by_name.is_empty() {
        found.push(Novelty { given: given.to_vec(), place, known: constants(by_name.keys().cloned().collect()) });
    }
    for (name, namesakes) in by_name {
        if namesakes.len() > 1 && given.len() + 1 < MOST_DISCRIMINATORS {
            add_by_discriminator(
                model,
                &namesakes,
                &[given, &[(position.clone(), Constant::new(name))]].concat(),
                found,
            );
        }
    }
}

/// The positions at which all the alternatives have constants, and not the same ones.
pub(super) fn telling_positions<'a>(all: &[&'a Discriminators]) -> impl Iterator<Item = &'a Position> {
    let tells = |(position, first): (&'a Position, &'a Discriminator)| {
        let found: Vec<_> = all.iter().map(|each| each.get(position)).collect::<Option<_>>()?;
        (all.len() == 1 || found.iter().any(|each| each.values != first.values)).then_some(position)
    };
    all.first().copied().into_iter().flatten().filter_map(tells)
}

/// The values by which an alternative is known at a place.
fn names_at(model: &Model, leaf: NodeId, place: &NamePlace) -> Vec<Value> {
    match place {
        NamePlace::Key | NamePlace::Itself => names_of(model, &[leaf]),
        NamePlace::TagNumber => Vec::from_iter(tag_number(model, leaf).map(Value::Int)),
        NamePlace::Inside(position) => {
            model.discriminators(leaf).get(position).map(|found| names_of(model, &found.nodes)).unwrap_or_default()
        }
    }
}

/// The integers and strings among the constants of these types. No peer makes up another bool or null.
pub(super) fn names_of(model: &Model, nodes: &[NodeId]) -> Vec<Value> {
    let all = nodes.iter().flat_map(|&node| model.scalars(node).unwrap_or_default());
    all.filter(|value| matches!(value, Value::Int(_) | Value::Text(_) | Value::Bytes(_))).cloned().collect()
}

fn tag_number(model: &Model, leaf: NodeId) -> Option<i128> {
    if let Kind::Tag { numbers, .. } = &model[leaf].kind { numbers.single() } else { None }
}

pub(super) fn constants(values: BTreeSet<Value>) -> Vec<Constant> {
    values.into_iter().map(Constant::new).collect()
}
