//! Alternatives that are never decoded, because an earlier one takes everything that they would.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Context, Kind, Model, NodeId};
use crate::options::Edition;
use crate::subset::{
    ChoicePlace, MOST_COMPARED, is_group_subset, is_same_group, is_same_type, is_subset, is_subset_by_any_proof,
    is_subset_of_union,
};

/// An alternative, and the earlier one that hides it.
type Pair<'a> = (&'a Alternative, &'a Alternative);

pub(super) fn types(model: &Model, alternatives: &[Alternative]) -> Vec<Diagnostic> {
    match model.edition {
        Edition::First => {
            let known = shadowed(model, alternatives, &[], |part, whole| is_subset(model, part, whole));
            let new = shadowed(model, alternatives, &known, |part, whole| is_subset_by_any_proof(model, part, whole));
            let mut warnings = report_by_cause(model, &new);
            warnings.extend(shadowed_by_several(model, alternatives, &[&known[..], &new].concat()));
            warnings.into_iter().map(Diagnostic::never_denied).chain(report(model, known)).collect()
        }
        // A narrower alternative is tried first, and one that only renames an earlier one is the same variant.
        Edition::Second => {
            let mut pairs = shadowed(model, alternatives, &[], |a, b| is_same_type(model, a, b));
            pairs.retain(|(later, _)| !alternatives.iter().any(|other| is_other_name(model, later, other)));
            report_by_cause(model, &pairs)
        }
    }
}

/// `places` are all those where the choice is used. With none, its entries are only values for `&`.
pub(super) fn groups(model: &Model, alternatives: &[Alternative], places: &[ChoicePlace]) -> Vec<Diagnostic> {
    let repeated = shadowed(model, alternatives, &[], |a, b| is_same_group(model, a, b));
    let narrower = shadowed(model, alternatives, &repeated, |part, whole| {
        !places.is_empty() && places.iter().all(|&place| is_group_subset(model, part, whole, place))
    });
    let mut warnings = report_by_cause(model, &narrower);
    if model.edition == Edition::First {
        warnings = warnings.into_iter().map(Diagnostic::never_denied).collect();
    }
    warnings.extend(report(model, repeated));
    warnings
}

/// The places where each group choice is used.
pub(super) fn places_of_group_choices(model: &Model) -> HashMap<NodeId, Vec<ChoicePlace>> {
    let (mut pending, mut seen, mut places) = (Vec::new(), HashSet::new(), HashMap::<_, Vec<_>>::new());
    for node in model.node_ids() {
        if let Kind::Array(group) | Kind::Map(group) = model[node].kind {
            let context = if matches!(model[node].kind, Kind::Map(_)) { Context::Map } else { Context::Array };
            pending.push((model.peel(group), ChoicePlace { context, is_alone: true }));
        }
    }
    while let Some((group, place)) = pending.pop() {
        if !seen.insert((group, place)) {
            continue;
        }
        let is_choice = matches!(model[group].kind, Kind::GroupChoice(_));
        if is_choice {
            places.entry(group).or_default().push(place);
        }
        let is_alone = place.is_alone && (is_choice || model.sole_group(group, Context::Array).is_some());
        let inner = model.children(group).into_iter().filter(|&part| model.is_group(part));
        pending.extend(inner.map(|part| (model.peel(part), ChoicePlace { is_alone, ..place })));
    }
    places
}

/// Whether `later` is a rule that stands for the very definition that an earlier alternative does.
fn is_other_name(model: &Model, later: &Alternative, earlier: &Alternative) -> bool {
    let rule = model.named_rule(later.node);
    earlier.span < later.span
        && rule.is_some()
        && rule != model.named_rule(earlier.node)
        && model.peel(later.node) == model.peel(earlier.node)
        && model.scalar_literal(later.node).is_none()
}

/// The alternatives that may be reported and are not in `found` yet, each with those before it.
fn candidates<'a>(
    model: &Model,
    alternatives: &'a [Alternative],
    found: &[Pair<'_>],
) -> impl Iterator<Item = (&'a Alternative, &'a [Alternative])> {
    let all = alternatives.iter().enumerate().take(MOST_COMPARED).map(|(index, later)| (later, &alternatives[..index]));
    // An enumeration may give one value several names.
    all.filter(|&(later, _)| {
        later.label.is_none() && !model.is_never(later.node) && !found.iter().any(|pair| std::ptr::eq(pair.0, later))
    })
}

/// Each alternative that an earlier one covers, with the first that does.
fn shadowed<'a>(
    model: &Model,
    alternatives: &'a [Alternative],
    found: &[Pair<'_>],
    is_covered: impl Fn(NodeId, NodeId) -> bool,
) -> Vec<Pair<'a>> {
    let with_cause = |(later, before): (&'a Alternative, &'a [Alternative])| {
        Some((later, before.iter().find(|earlier| is_covered(later.node, earlier.node))?))
    };
    candidates(model, alternatives, found).filter_map(with_cause).collect()
}

/// `0..5 / 6..9 / 3..7`: no one alternative covers the last, but those before it do together.
fn shadowed_by_several(model: &Model, alternatives: &[Alternative], found: &[Pair<'_>]) -> Vec<Diagnostic> {
    const MOST_SHOWN: usize = 5;
    let mut warnings = Vec::new();
    for (later, before) in candidates(model, alternatives, found) {
        // Nothing else can be divided among several types.
        if model.ints(later.node).is_none()
            && !matches!(model[model.peel_annotations(later.node)].kind, Kind::Choice { .. })
        {
            continue;
        }
        let overlaps = |earlier: &&Alternative| model.first_set(earlier.node).overlaps(model.first_set(later.node));
        let nodes: Vec<_> = before.iter().filter(overlaps).map(|earlier| earlier.node).collect();
        if nodes.len() > 1 && is_subset_of_union(model, later.node, &nodes) {
            let mut warning =
                headline(model, later).help("the earlier alternatives together take everything that it would");
            for earlier in before.iter().filter(overlaps).take(MOST_SHOWN) {
                warning = warning.at(earlier.span, "this one comes first");
            }
            warnings.push(warning);
        }
    }
    warnings
}

fn report(model: &Model, pairs: Vec<Pair<'_>>) -> Vec<Diagnostic> {
    pairs.into_iter().map(|(later, earlier)| warning(model, later, &[], earlier)).collect()
}

/// An alternative that takes anything hides all those after it, which is one mistake and not many.
fn report_by_cause(model: &Model, pairs: &[Pair<'_>]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (index, &(later, cause)) in pairs.iter().enumerate() {
        let has_cause = |(_, earlier): &&Pair<'_>| std::ptr::eq(*earlier, cause);
        if pairs[..index].iter().all(|pair| !has_cause(&pair)) {
            let others: Vec<_> = pairs[index + 1..].iter().filter(has_cause).map(|&(other, _)| other).collect();
            warnings.push(warning(model, later, &others, cause));
        }
    }
    warnings
}

fn headline(model: &Model, later: &Alternative) -> Diagnostic {
    let message = format!("the alternative `{}` is unreachable", model.sources.snippet(later.span));
    Diagnostic::warning("unreachable_alternative", message).at(later.span, "")
}

fn warning(model: &Model, later: &Alternative, others: &[&Alternative], cause: &Alternative) -> Diagnostic {
    let mut warning = headline(model, later);
    for other in others {
        warning = warning.at(other.span, "and so is this one");
    }
    warning.at(cause.span, "this one comes first, and takes everything that it would")
}
