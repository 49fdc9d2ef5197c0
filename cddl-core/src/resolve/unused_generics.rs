//! Checks the generic rules that nothing uses.
//!
//! A generic rule becomes nodes only when it is given arguments, so `pair<t> = [t, 1..2.5]` would pass until its first
//! use. Here each is instantiated with unknown arguments, in a model that is then thrown away. That finds the mistakes
//! that no argument could mend.

use std::collections::HashSet;

use super::build;
use super::definitions::Definitions;
use super::instantiate::Roots;
use crate::diagnostic::Diagnostic;
use crate::model::Model;
use crate::options::{Edition, Options};

pub(super) fn check(
    definitions: &Definitions<'_>,
    model: &mut Model,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let used: HashSet<_> = model.rules.iter().filter(|rule| !rule.args.is_empty()).map(|rule| &*rule.name).collect();
    let is_unused = |name: &&str| definitions.by_name[name].arity() > 0 && !used.contains(name);
    let unused: Vec<_> = definitions.order.iter().copied().filter(is_unused).collect();
    if unused.is_empty() {
        return;
    }
    let sources = std::mem::take(&mut model.sources);
    let mut trial = Model { sources, strict: model.strict, edition: model.edition, ..Model::default() };
    let mut errors = Vec::new();
    build(definitions, Roots::Generics(&unused), &mut trial, options, &mut errors);
    model.sources = trial.sources;

    // The rules that these use have been checked with the rest of the schema.
    let known: HashSet<_> = diagnostics.iter().map(|each| (each.span(), each.message.clone())).collect();
    errors.retain(|error| error.span().is_some() && !known.contains(&(error.span(), error.message.clone())));
    diagnostics.extend(errors.into_iter().map(|error| {
        match model.edition {
            Edition::First => Diagnostic { lint: Some("invalid_generic"), ..error }
                .never_denied()
                .help("this is in a generic rule that nothing uses yet, and becomes an error when something does"),
            Edition::Second => error,
        }
    }));
}
