//! From rules to the model, in which every name, plug, generic argument and computed constant is worked out.
//!
//! ```cddl
//! reading = pair<level>
//! pair<t> = [t, t]
//! level = 0..top
//! top = 9
//! ```
//!
//! `definitions` gathers the assignments to each name, and `names` reports those that are undefined. `instantiate` builds
//! a graph of nodes, with a rule of its own for `pair<level>`. `settle` then looks behind the names, and turns `0..top`
//! into the integers from 0 to 9. Last, `groups` measures the groups, and `members` rewrites their entries for maps.

mod computed;
mod controls;
mod definitions;
mod groups;
mod instantiate;
mod join;
mod members;
mod misplaced_groups;
mod names;
mod operators;
mod representation;
mod settle;
mod spellings;
mod undefined;
mod unused_generics;

use crate::diagnostic::Diagnostic;
use crate::loaded::Loaded;
use crate::model::{Model, NodeId};
use crate::options::{Edition, Options};
use crate::{prelude, syntax};
use definitions::Definitions;
use instantiate::Roots;

/// Resolves the rules. The model is whole only if no error was added to `diagnostics`.
pub(crate) fn resolve(mut loaded: Loaded, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Model {
    diagnostics.append(&mut loaded.diagnostics);
    if loaded.rules.is_empty() && !has_errors(diagnostics) {
        let names: Vec<_> = loaded.sources.files.iter().map(|file| file.name.as_str()).collect();
        diagnostics.push(Diagnostic::error(format!("the schema has no rules: {}", names.join(", "))));
    }
    let prelude = prelude::parse(&mut loaded.sources);
    let mut errors = Vec::new();
    let definitions = definitions::collect(&prelude, &loaded.rules, &mut errors);
    let bindings = names::bind(&prelude, &loaded, &definitions, &mut errors);
    let sources = loaded.sources;
    let mut model = Model { sources, bindings, strict: options.strict, edition: options.edition(), ..Model::default() };
    if loaded.is_incomplete {
        return model;
    }
    diagnostics.extend(errors);

    if build(&definitions, Roots::Schema, &mut model, options, diagnostics) {
        unused_generics::check(&definitions, &mut model, options, diagnostics);
    }
    if has_errors(diagnostics) {
        syntax::blame_foreign_text(diagnostics, &model.sources);
        return model;
    }
    if model.edition == Edition::Second && !model.strict {
        spellings::join(&mut model);
    }
    members::normalise(&mut model);
    model
}

/// Fills a model with the nodes that `roots` lead to, and checks them. Gives `false` if they are past a limit.
fn build(
    definitions: &Definitions<'_>,
    roots: Roots<'_>,
    model: &mut Model,
    options: &Options,
    errors: &mut Vec<Diagnostic>,
) -> bool {
    let Some(pending) = instantiate::instantiate(definitions, roots, model, errors) else { return false };
    let settled = settle::settle(model, pending, options, errors);
    if groups::analyse(model, errors) {
        controls::finish(model, settled, errors);
    }
    true
}

/// The names of the control operators, without their dots.
#[cfg(feature = "_editor")]
pub(crate) fn operators() -> &'static [&'static str] {
    controls::OPERATORS
}

pub(crate) fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.lint.is_none())
}

/// Adds the uses of generic rules through which a mistake in `node` came about.
pub(crate) fn in_context(model: &Model, node: NodeId, diagnostic: Diagnostic) -> Diagnostic {
    match model[node].owner.and_then(|rule| Some((&model[rule].name, model[rule].used_at?))) {
        Some((name, span)) => diagnostic.at(span, format!("`{name}` is given its arguments here")),
        None => diagnostic,
    }
}
