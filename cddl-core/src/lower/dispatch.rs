//! Narrows the alternatives of a choice by looking ahead: at the head of the item, then at its first
//! element or at a discriminating member.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::model::{Constant, Context, IntSet, Kind, Model, NodeId, Outline};

pub(crate) enum Dispatch {
    /// Tries these variants in order.
    Try(Vec<usize>),
    /// If no arm fits, the item is not `expected`.
    Match { peek: Peek, arms: Vec<(Vec<Pattern>, Dispatch)>, expected: String },
}

impl Dispatch {
    /// Makes every list of variants to try follow `order`, which has each variant once.
    pub(super) fn follow(&mut self, order: &[usize]) {
        let mut ranks = vec![0; order.len()];
        for (rank, &variant) in order.iter().enumerate() {
            ranks[variant] = rank;
        }
        let mut stack = vec![self];
        while let Some(dispatch) = stack.pop() {
            match dispatch {
                Self::Try(variants) => variants.sort_by_key(|&variant| ranks[variant]),
                Self::Match { arms, .. } => stack.extend(arms.iter_mut().map(|(_, inner)| inner)),
            }
        }
    }
}

pub(crate) enum Peek {
    Item,
    FirstElement,
    Member(Constant),
}

/// A pattern for the runtime's `Head`. Only the last text pattern overlaps others.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Pattern {
    Int(i128, i128),
    WideInt,
    Float,
    Bytes,
    Text(String),
    OtherText,
    Array,
    Map,
    Tag(i128, i128),
    Simple(i128, i128),
    Absent,
}

/// Variants, each with the outline of what is peeked at.
type Candidates<'a> = [(usize, &'a Outline)];
type Arms = Vec<(Vec<Pattern>, Vec<usize>)>;

pub(super) fn for_types(model: &Model, nodes: &[NodeId], expected: String) -> Dispatch {
    let outlines: Vec<_> = nodes.iter().map(|&node| model.outline(node)).enumerate().collect();
    let mut refined = Vec::new();
    for (mut patterns, variants) in arms(&outlines) {
        for container in [Pattern::Array, Pattern::Map] {
            let inner = match container {
                _ if variants.len() < 2 || !patterns.contains(&container) => None,
                Pattern::Array => {
                    let firsts: Vec<_> =
                        variants.iter().map(|&each| (each, model.first_element(nodes[each]))).collect();
                    narrowing(Peek::FirstElement, &firsts)
                }
                _ => by_member(model, nodes, &variants),
            };
            if let Some(inner) = inner {
                patterns.retain(|pattern| *pattern != container);
                refined.push((vec![container], inner));
            }
        }
        refined.extend((!patterns.is_empty()).then_some((patterns, Dispatch::Try(variants))));
    }
    // Looking at a first element also tells whether there is an array.
    if let [(_, Dispatch::Match { peek: Peek::FirstElement, .. })] = refined[..] {
        return refined.remove(0).1;
    }
    Dispatch::Match { peek: Peek::Item, arms: refined, expected }
}

/// In a map, the plan chooses.
pub(super) fn for_groups(model: &Model, nodes: &[NodeId], context: Context) -> Dispatch {
    let outlines: Vec<_> = nodes.iter().map(|&node| model.outline(node)).enumerate().collect();
    let narrowed = if context == Context::Array { narrowing(Peek::Item, &outlines) } else { None };
    narrowed.unwrap_or_else(|| Dispatch::Try((0..nodes.len()).collect()))
}

/// A match on `peek`, if that rules anything out.
fn narrowing(peek: Peek, candidates: &Candidates<'_>) -> Option<Dispatch> {
    let arms = arms(candidates);
    arms.iter().any(|(_, variants)| variants.len() < candidates.len()).then(|| Dispatch::Match {
        peek,
        expected: describe(&Outline::union(candidates.iter().map(|(_, outline)| *outline))),
        arms: arms.into_iter().map(|(patterns, variants)| (patterns, Dispatch::Try(variants))).collect(),
    })
}

fn by_member(model: &Model, nodes: &[NodeId], variants: &[usize]) -> Option<Dispatch> {
    let members: Vec<_> =
        variants.iter().map(|&each| constant_members(model, nodes[each], &mut HashSet::new())).collect();
    let mut uses = BTreeMap::new();
    members.iter().flat_map(BTreeMap::keys).for_each(|&key| *uses.entry(key).or_insert(0) += 1);
    let mut keys: Vec<_> = uses.into_iter().collect();
    keys.sort_by_key(|&(_, uses)| std::cmp::Reverse(uses));
    let anything = Outline::anything_or_nothing();
    keys.into_iter().take(8).find_map(|(key, _)| {
        let values: Vec<_> = variants
            .iter()
            .zip(&members)
            .map(|(&each, members)| (each, members.get(key).unwrap_or(&anything)))
            .collect();
        narrowing(Peek::Member(key.clone()), &values)
    })
}

/// The keys that every match of a map or a group has with one of a few constants as its value.
fn constant_members<'m>(model: &'m Model, node: NodeId, seen: &mut HashSet<NodeId>) -> BTreeMap<&'m Constant, Outline> {
    let node = model.essence(node);
    let mut members = BTreeMap::new();
    match &model[node].kind {
        // Knowing nothing is always right, and keeps this linear.
        _ if !seen.insert(node) => {}
        Kind::Map(inner) | Kind::Control { target: inner, .. } => return constant_members(model, *inner, seen),
        Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => {
            let all: Vec<_> = alternatives.iter().map(|each| constant_members(model, each.node, seen)).collect();
            for &key in all.first().into_iter().flat_map(BTreeMap::keys) {
                let values: Option<Vec<_>> = all.iter().map(|each| each.get(key)).collect();
                members.extend(values.map(|values| (key, Outline::union(values))));
            }
        }
        Kind::Sequence(_) => {
            for entry in model.members_of(node).iter().filter(|entry| entry.is_once()) {
                let can_peek = |key: &&Constant| {
                    key.value.as_text().is_some() || key.value.as_int().is_some_and(|n| i64::try_from(n).is_ok())
                };
                match entry.key {
                    None => members.extend(constant_members(model, entry.value, seen)),
                    Some(key) if model.scalars(entry.value).is_some() => {
                        members.extend(
                            model.constant(key).filter(can_peek).map(|key| (key, model.outline(entry.value).clone())),
                        );
                    }
                    Some(_) => {}
                }
            }
        }
        _ => {}
    }
    members
}

/// Groups the heads by the variants that admit them.
fn arms(candidates: &Candidates<'_>) -> Arms {
    // A group that can be empty matches whatever comes next.
    let anything = Outline::anything_or_nothing();
    let widened =
        candidates.iter().map(|&(variant, outline)| (variant, if outline.absent { &anything } else { outline }));
    let candidates = &widened.collect::<Vec<_>>();
    let admitting = |admits: &dyn Fn(&Outline) -> bool| -> Vec<usize> {
        candidates.iter().filter(|(_, outline)| admits(outline)).map(|&(variant, _)| variant).collect()
    };
    let narrow = IntSet::range(i64::MIN.into(), i64::MAX.into());
    let wide = narrow.complement();
    let mut heads = Vec::new();
    // In JSON, an integer may be meant as a float.
    let ints = |outline: &Outline| if outline.floats { narrow.clone() } else { outline.ints.intersect(&narrow) };
    heads.extend(intervals(candidates, ints, Pattern::Int));
    heads.push((Pattern::WideInt, admitting(&|outline| outline.floats || outline.ints.overlaps(&wide))));
    heads.push((Pattern::Float, admitting(&|outline| outline.floats)));
    heads.push((Pattern::Bytes, admitting(&|outline| outline.bytes)));
    let (mut seen, any_text) = (BTreeSet::new(), admitting(&|outline| outline.any_text));
    for text in candidates.iter().flat_map(|(_, outline)| &outline.texts).filter(|&text| seen.insert(text)) {
        heads.push((Pattern::Text(text.clone()), admitting(&|outline| outline.has_text(text))));
    }
    heads.retain(|(pattern, variants)| !matches!(pattern, Pattern::Text(_)) || *variants != any_text);
    heads.push((Pattern::OtherText, any_text));
    heads.push((Pattern::Array, admitting(&|outline| outline.arrays)));
    heads.push((Pattern::Map, admitting(&|outline| outline.maps)));
    heads.extend(intervals(candidates, |outline| outline.tags.clone(), Pattern::Tag));
    heads.extend(intervals(candidates, |outline| outline.simples.clone(), Pattern::Simple));
    heads.push((Pattern::Absent, admitting(&|outline| outline.absent)));

    let (mut arms, mut places): (Arms, BTreeMap<_, usize>) = Default::default();
    for (pattern, variants) in heads.into_iter().filter(|(_, variants)| !variants.is_empty()) {
        let place = *places.entry(variants.clone()).or_insert(arms.len());
        arms.extend((place == arms.len()).then_some((Vec::new(), variants)));
        arms[place].0.push(pattern);
    }
    arms.sort_by_key(|(patterns, _)| patterns.contains(&Pattern::OtherText));
    arms
}

/// Cuts the numbers into intervals within which the same variants apply.
fn intervals(
    candidates: &Candidates<'_>,
    set: impl Fn(&Outline) -> IntSet,
    pattern: fn(i128, i128) -> Pattern,
) -> Vec<(Pattern, Vec<usize>)> {
    let mut events: BTreeMap<i128, Vec<usize>> = BTreeMap::new();
    for &(variant, outline) in candidates {
        set(outline)
            .ranges()
            .iter()
            .flat_map(|&(min, max)| [min, max + 1])
            .for_each(|edge| events.entry(edge).or_default().push(variant));
    }
    let mut active = BTreeSet::new();
    let interval = |((&min, toggled), &next): ((&i128, &Vec<usize>), &i128)| {
        active = &active ^ &toggled.iter().copied().collect();
        (pattern(min, next - 1), active.iter().copied().collect())
    };
    events.iter().zip(events.keys().skip(1)).map(interval).collect()
}

fn describe(outline: &Outline) -> String {
    const MOST_SHOWN: usize = 6;
    let flags = [
        (outline.floats, "a float"),
        (outline.bytes, "a byte string"),
        (outline.any_text, "a text string"),
        (outline.arrays, "an array"),
        (outline.maps, "a map"),
        (!outline.tags.is_empty(), "a tag"),
        (!outline.simples.is_empty(), "a simple value"),
    ];
    let mut kinds: Vec<_> =
        outline.ints.ranges().iter().map(|&(min, max)| IntSet::range(min, max).to_string()).collect();
    kinds.extend(outline.texts.iter().map(|text| cddl_runtime::Value::from(text.as_str()).to_string()));
    kinds.extend(flags.iter().filter(|(has, _)| *has).map(|(_, name)| name.to_string()));
    if kinds.len() > MOST_SHOWN {
        kinds.splice(MOST_SHOWN.., ["…".into()]);
    }
    kinds.join(" / ")
}
