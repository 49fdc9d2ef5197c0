//! Narrows the alternatives of a choice by looking ahead.
//!
//! By RFC 8610 a choice tries its alternatives in order, which costs one failed read for each that comes too early. A
//! glance at the item usually rules most of them out.
//!
//! ```cddl
//! message = tstr / [0, uint] / [1, tstr] / {op: "add", n: int} / {op: "del"}
//! ```
//!
//! The [`Dispatch`] for this matches on the head of the item. A text is the first alternative. For an array it goes on to
//! match on the first element, and for a map on the value of `op`, which is a *discriminator*: a constant that tells
//! alternatives apart. Alternatives that no glance tells apart are still tried in order.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Context, FirstSet, IntSet, Model, NodeId, Position};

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
    /// A part of the array or the map that comes next, with its name in error paths.
    Inside(Position, String),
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

/// Variants, each with the first set of what is peeked at.
type Candidates<'a> = [(usize, &'a FirstSet)];
type Arms = Vec<(Vec<Pattern>, Vec<usize>)>;

pub(super) fn for_types(model: &Model, nodes: &[NodeId], expected: String) -> Dispatch {
    let first_sets: Vec<_> = nodes.iter().map(|&node| model.first_set(node)).enumerate().collect();
    let mut refined = Vec::new();
    let mut narrower = Narrower { model, nodes, arms_left: FREE_ARMS + ARMS_PER_VARIANT * nodes.len() };
    for (mut patterns, variants) in arms(&first_sets) {
        for container in [Pattern::Array, Pattern::Map] {
            let inner = match container {
                _ if !patterns.contains(&container) => None,
                Pattern::Array => narrower.by_elements(&variants),
                _ => narrower.by_discriminator(&variants, Context::Map, &[]),
            };
            if let Some(inner) = inner {
                patterns.retain(|pattern| *pattern != container);
                refined.push((vec![container], inner));
            }
        }
        refined.extend((!patterns.is_empty()).then_some((patterns, Dispatch::Try(variants))));
    }
    // Looking at an element also tells whether there is an array.
    if let [(_, Dispatch::Match { peek: Peek::Inside(Position::Element(_), _), .. })] = refined[..] {
        return refined.remove(0).1;
    }
    Dispatch::Match { peek: Peek::Item, arms: refined, expected }
}

/// In a map, the plan chooses.
pub(super) fn for_groups(model: &Model, nodes: &[NodeId], context: Context) -> Dispatch {
    let first_sets: Vec<_> = nodes.iter().map(|&node| model.first_set(node)).enumerate().collect();
    let narrowed = if context == Context::Array { narrowing(Peek::Item, &first_sets) } else { None };
    narrowed.unwrap_or_else(|| Dispatch::Try((0..nodes.len()).collect()))
}

/// A match on `peek`, if that rules anything out.
fn narrowing(peek: Peek, candidates: &Candidates<'_>) -> Option<Dispatch> {
    let arms = arms(candidates);
    arms.iter().any(|(_, variants)| variants.len() < candidates.len()).then(|| Dispatch::Match {
        peek,
        expected: FirstSet::union(candidates.iter().map(|(_, first_set)| *first_set)).describe(),
        arms: arms.into_iter().map(|(patterns, variants)| (patterns, Dispatch::Try(variants))).collect(),
    })
}

/// How many discriminators are looked at, one after another, before the variants that are left are tried.
const MOST_LOOKS: usize = 3;
/// A variant that lacks a discriminator is in each of its arms, so matches inside matches need a bound.
const ARMS_PER_VARIANT: usize = 4;
const FREE_ARMS: usize = 32;

/// Tells apart the variants that are all arrays, or all maps.
struct Narrower<'m> {
    model: &'m Model,
    nodes: &'m [NodeId],
    arms_left: usize,
}

impl Narrower<'_> {
    /// The first element is quickest to look at. But a constant says more of what was meant than a kind does.
    fn by_elements(&mut self, variants: &[usize]) -> Option<Dispatch> {
        let nodes: Vec<_> = variants.iter().map(|&each| self.nodes[each]).collect();
        let tests = self.model.discriminator_tests(&nodes);
        if tests.first().is_some_and(|test| *test.position != Position::Element(0)) {
            return self.by_discriminator(variants, Context::Array, &[]).or_else(|| self.by_first_element(variants));
        }
        self.by_first_element(variants).or_else(|| self.by_discriminator(variants, Context::Array, &[]))
    }

    fn by_first_element(&mut self, variants: &[usize]) -> Option<Dispatch> {
        let firsts: Vec<_> = variants.iter().map(|&each| (each, self.model.first_element(self.nodes[each]))).collect();
        let dispatch = narrowing(Peek::Inside(Position::Element(0), String::new()), &firsts)?;
        Some(self.narrow_further(dispatch, Context::Array, &[]))
    }

    /// `known` are the positions that have been looked at.
    fn by_discriminator(&mut self, variants: &[usize], context: Context, known: &[Position]) -> Option<Dispatch> {
        if variants.len() < 2 || known.len() == MOST_LOOKS || self.arms_left == 0 {
            return None;
        }
        let nodes: Vec<_> = variants.iter().map(|&each| self.nodes[each]).collect();
        let anything = FirstSet::anything_or_nothing();
        let dispatch = self.model.discriminator_tests(&nodes).into_iter().find_map(|test| {
            let is_in_array = matches!(test.position, Position::Element(_));
            if is_in_array != (context == Context::Array) || known.contains(test.position) {
                return None;
            }
            let values = test.values.iter().map(|values| values.unwrap_or(&anything));
            let candidates: Vec<_> = variants.iter().copied().zip(values).collect();
            narrowing(Peek::Inside(test.position.clone(), test.label.into()), &candidates)
        })?;
        Some(self.narrow_further(dispatch, context, known))
    }

    fn narrow_further(&mut self, mut dispatch: Dispatch, context: Context, known: &[Position]) -> Dispatch {
        if let Dispatch::Match { peek: Peek::Inside(position, _), arms, .. } = &mut dispatch {
            let known = [known, std::slice::from_ref(position)].concat();
            self.arms_left = self.arms_left.saturating_sub(arms.len());
            for (_, inner) in arms {
                if let Dispatch::Try(variants) = inner
                    && let Some(narrowed) = self.by_discriminator(variants, context, &known)
                {
                    *inner = narrowed;
                }
            }
        }
        dispatch
    }
}

/// Groups the heads by the variants that admit them.
fn arms(candidates: &Candidates<'_>) -> Arms {
    // A group that can be empty matches whatever comes next.
    let anything = FirstSet::anything_or_nothing();
    let widened =
        candidates.iter().map(|&(variant, first_set)| (variant, if first_set.absent { &anything } else { first_set }));
    let candidates = &widened.collect::<Vec<_>>();
    let admitting = |admits: &dyn Fn(&FirstSet) -> bool| -> Vec<usize> {
        candidates.iter().filter(|(_, first_set)| admits(first_set)).map(|&(variant, _)| variant).collect()
    };
    let narrow = IntSet::range(i64::MIN.into(), i64::MAX.into());
    let wide = narrow.complement();
    let mut heads = Vec::new();
    // In JSON, an integer may be meant as a float.
    let ints = |first_set: &FirstSet| if first_set.floats { narrow.clone() } else { first_set.ints.intersect(&narrow) };
    heads.extend(intervals(candidates, ints, Pattern::Int));
    heads.push((Pattern::WideInt, admitting(&|first_set| first_set.floats || first_set.ints.overlaps(&wide))));
    heads.push((Pattern::Float, admitting(&|first_set| first_set.floats)));
    heads.push((Pattern::Bytes, admitting(&|first_set| first_set.bytes)));
    let mut seen = BTreeSet::new();
    let any_text = admitting(&|first_set| first_set.any_text);
    for text in candidates.iter().flat_map(|(_, first_set)| &first_set.texts).filter(|&text| seen.insert(text)) {
        heads.push((Pattern::Text(text.clone()), admitting(&|first_set| first_set.has_text(text))));
    }
    heads.retain(|(pattern, variants)| !matches!(pattern, Pattern::Text(_)) || *variants != any_text);
    heads.push((Pattern::OtherText, any_text));
    heads.push((Pattern::Array, admitting(&|first_set| first_set.arrays)));
    heads.push((Pattern::Map, admitting(&|first_set| first_set.maps)));
    heads.extend(intervals(candidates, |first_set| first_set.tags.clone(), Pattern::Tag));
    heads.extend(intervals(candidates, |first_set| first_set.simples.clone(), Pattern::Simple));
    heads.push((Pattern::Absent, admitting(&|first_set| first_set.absent)));

    let mut arms = Arms::new();
    let mut places = BTreeMap::<_, usize>::new();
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
    set: impl Fn(&FirstSet) -> IntSet,
    pattern: fn(i128, i128) -> Pattern,
) -> Vec<(Pattern, Vec<usize>)> {
    let mut events: BTreeMap<i128, Vec<usize>> = BTreeMap::new();
    for &(variant, first_set) in candidates {
        for edge in set(first_set).ranges().iter().flat_map(|&(min, max)| [min, max + 1]) {
            events.entry(edge).or_default().push(variant);
        }
    }
    let mut active = BTreeSet::new();
    let interval = |((&min, toggled), &next): ((&i128, &Vec<usize>), &i128)| {
        active = &active ^ &toggled.iter().copied().collect();
        (pattern(min, next - 1), active.iter().copied().collect())
    };
    events.iter().zip(events.keys().skip(1)).map(interval).collect()
}
