//! Finds the type choices that get an alternative for what they do not know, and what that takes.

use std::collections::{BTreeMap, BTreeSet};

use cddl_runtime::Value;

use super::rivals::Rivals;
use super::selectors::SelectorScope;
use super::uses::{Uses, leaves};
use crate::model::{
    Constant, Discriminator, Discriminators, FirstSet, IntSet, Kind, Model, NamePlace, NodeId, Novelty, Position,
    all_reached, kinds,
};

/// How many discriminators in a row are followed, as `type` and then `method`.
const MOST_DISCRIMINATORS: usize = 3;
const MOST_NAMES_IN_A_RANGE: usize = 128;

pub(super) fn plan(
    model: &Model,
    scope: &SelectorScope,
    uses: &Uses,
    rivals: &Rivals,
) -> BTreeMap<NodeId, Vec<Novelty>> {
    let of_choice = |&node: &NodeId| {
        let Kind::Choice { is_list, .. } = model[node].kind else { return None };
        Some((node, novelties(model, &leaves(model, node), is_list))).filter(|(_, found)| !found.is_empty())
    };
    let candidates: BTreeMap<_, _> = scope.nodes.difference(&uses.pinned).filter_map(of_choice).collect();

    let mut planned = BTreeMap::new();
    for (&choice, novelties) in &candidates {
        // An unknown item belongs to the outermost choice.
        let is_left_to_outer = uses.enclosing_choices(choice).iter().any(|outer| candidates.contains_key(outer));
        if is_left_to_outer && !uses.stands_alone(choice) && !scope.named.contains(&choice) {
            continue;
        }
        let rivals = rivals.of_all(&leaves(model, choice));
        let left: Vec<_> = novelties.iter().filter_map(|novelty| beside_rivals(model, novelty, &rivals)).collect();
        if !left.is_empty() {
            planned.insert(choice, left);
        }
    }
    planned
}

/// Adds the names that other types have at the same place. Gives `None` if they leave no name unknown.
fn beside_rivals(model: &Model, novelty: &Novelty, rivals: &BTreeSet<NodeId>) -> Option<Novelty> {
    let mut known: BTreeSet<_> = novelty.known.iter().map(|constant| constant.value.clone()).collect();
    let kinds = FirstSet::union(&known.iter().map(FirstSet::of_value).collect::<Vec<_>>()).kinds();
    for &rival in rivals {
        let first_set = model.first_set(rival);
        let names = names_at(model, rival, &novelty.place);
        let takes_any_name = match &novelty.place {
            NamePlace::Key | NamePlace::Itself => kinds.overlaps(first_set),
            NamePlace::TagNumber => !first_set.tags.is_empty(),
            NamePlace::Inside(Position::Element(0)) => kinds.overlaps(model.first_element(rival)),
            NamePlace::Inside(Position::Element(_)) => first_set.arrays,
            NamePlace::Inside(Position::Member(key)) => has_entry_for(model, rival, key),
        };
        if names.is_empty() && takes_any_name {
            return None;
        }
        known.extend(names.into_iter().filter(|name| kinds.overlaps(&FirstSet::of_value(name))));
    }
    Some(Novelty { known: constants(known), ..novelty.clone() })
}

/// Whether a map names this key itself, as opposed to leaving it to a wildcard.
fn has_entry_for(model: &Model, map: NodeId, key: &Constant) -> bool {
    !all_reached(map, |node| {
        let entries = model.members_of(node);
        let is_absent = entries.iter().all(|entry| entry.key.and_then(|own| model.literal(own)) != Some(key));
        let parts = match model[node].kind {
            Kind::Sequence(_) => entries.iter().filter(|entry| entry.key.is_none()).map(|entry| entry.value).collect(),
            Kind::Array(_) | Kind::Tag { .. } => Vec::new(),
            kinds!(leaf | reference)
            | Kind::Map(_)
            | Kind::GroupChoice(_)
            | Kind::Choice { .. }
            | Kind::Control { .. } => model.children(node),
        };
        is_absent.then_some(parts)
    })
}

/// A socket or an enumeration, which `is_list`, is open even with one alternative.
fn novelties(model: &Model, leaves: &[NodeId], is_list: bool) -> Vec<Novelty> {
    let fewest = if is_list { 1 } else { 2 };
    let mut found = Vec::new();
    let constant_kinds: [fn(&Value) -> bool; 3] =
        [|name| name.as_int().is_some(), |name| name.as_text().is_some(), |name| name.as_bytes().is_some()];
    let names: BTreeSet<_> = leaves.iter().flat_map(|&leaf| names_of(model, &[leaf])).collect();
    if names.len() >= fewest {
        for is_of_kind in constant_kinds {
            let known = constants(names.iter().filter(|name| is_of_kind(name)).cloned().collect());
            found.extend((!known.is_empty()).then_some(Novelty { given: Vec::new(), place: NamePlace::Itself, known }));
        }
    }
    let own_tags = leaves.iter().filter(|&&leaf| model[leaf].owner.is_some_and(|rule| !model[rule].is_prelude));
    let tags: BTreeSet<_> = own_tags.flat_map(|&leaf| names_at(model, leaf, &NamePlace::TagNumber)).collect();
    if tags.len() >= fewest {
        found.push(Novelty { given: Vec::new(), place: NamePlace::TagNumber, known: constants(tags) });
    }
    let container_kinds: [fn(&FirstSet) -> bool; 2] = [|first_set| first_set.maps, |first_set| first_set.arrays];
    for has_kind in container_kinds {
        let is_named = |leaf: &NodeId| has_kind(model.first_set(*leaf)) && !model.discriminators(*leaf).is_empty();
        let of_kind: Vec<_> = leaves.iter().copied().filter(is_named).collect();
        if of_kind.len() >= fewest {
            add_by_discriminator(model, &of_kind, &[], &mut found);
        }
    }
    // The choice's own alternatives may leave no name unknown, as `tstr` does beside two texts.
    let own = leaves.iter().copied().collect();
    let with_own = |novelty: &Novelty| beside_rivals(model, novelty, &own);
    found.iter().filter_map(with_own).collect()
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
        NamePlace::Key | NamePlace::Itself => model.ints(leaf).map_or_else(|| names_of(model, &[leaf]), few_numbers),
        NamePlace::TagNumber => few_numbers(&model.first_set(leaf).tags),
        NamePlace::Inside(Position::Element(0)) if !model.discriminators(leaf).contains_key(&Position::Element(0)) => {
            let first = model.first_element(leaf);
            if first.has_texts() || first.bytes { Vec::new() } else { few_numbers(&first.ints) }
        }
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

/// The numbers of a set that is small enough to be a list of names, as `10..19` is.
fn few_numbers(set: &IntSet) -> Vec<Value> {
    let numbers = set.ranges().iter().flat_map(|&(min, max)| min..=max);
    let few: Vec<_> = numbers.take(MOST_NAMES_IN_A_RANGE + 1).map(Value::Int).collect();
    if few.len() > MOST_NAMES_IN_A_RANGE { Vec::new() } else { few }
}

pub(super) fn constants(values: BTreeSet<Value>) -> Vec<Constant> {
    values.into_iter().map(Constant::new).collect()
}
