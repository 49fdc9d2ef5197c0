//! Alternatives that are never decoded, because an earlier one takes everything that they would.

use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, Model, NodeId};
use crate::options::Edition;
use crate::subset::{MOST_COMPARED, is_same_group, is_same_type, is_subset};

pub(super) fn types(model: &Model, alternatives: &[Alternative]) -> Vec<Diagnostic> {
    match model.edition {
        Edition::First => report(model, shadowed(model, alternatives, is_subset)),
        // A narrower alternative is tried first, and one that only renames an earlier one is the same variant.
        Edition::Second => {
            let mut pairs = shadowed(model, alternatives, is_same_type);
            pairs.retain(|(later, _)| !alternatives.iter().any(|other| is_other_name(model, later, other)));
            report_by_cause(model, &pairs)
        }
    }
}

pub(super) fn groups(model: &Model, alternatives: &[Alternative]) -> Vec<Diagnostic> {
    report(model, shadowed(model, alternatives, is_same_group))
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

/// Each alternative that an earlier one covers, with the first that does.
fn shadowed<'a>(
    model: &Model,
    alternatives: &'a [Alternative],
    is_covered: fn(&Model, NodeId, NodeId) -> bool,
) -> Vec<(&'a Alternative, &'a Alternative)> {
    let alternatives = &alternatives[..alternatives.len().min(MOST_COMPARED)];
    let mut pairs = Vec::new();
    for (index, later) in alternatives.iter().enumerate() {
        // An enumeration may give one value several names.
        if later.label.is_none() && !model.is_never(later.node) {
            let earlier = alternatives[..index].iter().find(|earlier| is_covered(model, later.node, earlier.node));
            pairs.extend(earlier.map(|earlier| (later, earlier)));
        }
    }
    pairs
}

fn report(model: &Model, pairs: Vec<(&Alternative, &Alternative)>) -> Vec<Diagnostic> {
    pairs.into_iter().map(|(later, earlier)| warning(model, later, &[], earlier)).collect()
}

/// An alternative that takes anything hides all those after it, which is one mistake and not many.
fn report_by_cause(model: &Model, pairs: &[(&Alternative, &Alternative)]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (index, &(later, cause)) in pairs.iter().enumerate() {
        let has_cause = |(_, earlier): &&(&Alternative, &Alternative)| std::ptr::eq(*earlier, cause);
        if pairs[..index].iter().all(|pair| !has_cause(&pair)) {
            let others: Vec<_> = pairs[index + 1..].iter().filter(has_cause).map(|&(other, _)| other).collect();
            warnings.push(warning(model, later, &others, cause));
        }
    }
    warnings
}

fn warning(model: &Model, later: &Alternative, others: &[&Alternative], cause: &Alternative) -> Diagnostic {
    let message = format!("the alternative `{}` is unreachable", model.sources.snippet(later.span));
    let mut warning = Diagnostic::warning("unreachable_alternative", message).at(later.span, "");
    for other in others {
        warning = warning.at(other.span, "and so is this one");
    }
    warning.at(cause.span, "this one comes first, and takes everything that it would")
}
