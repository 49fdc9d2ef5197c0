//! From rules to the resolved schema.

mod computed;
mod controls;
mod definitions;
mod groups;
mod instantiate;
mod join;
mod members;
pub(crate) mod prelude;
mod settle;
mod spellings;

use crate::diagnostic::Diagnostic;
use crate::model::{Model, NodeId};
use crate::modules::Loaded;
use crate::options::{Edition, Options};

/// Resolves the rules. The model is whole only if no error was added to `diagnostics`.
pub(crate) fn resolve(loaded: Loaded, options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let Loaded { mut sources, rules, missing_modules, is_incomplete, .. } = loaded;
    diagnostics.extend(loaded.diagnostics);
    let prelude = prelude::parse(&mut sources);
    let mut model = Model { sources, strict: options.strict, edition: options.edition(), ..Model::default() };
    if is_incomplete {
        return model;
    }
    if rules.is_empty() && !has_errors(diagnostics) {
        let names: Vec<_> = model.sources.files.iter().rev().skip(1).rev().map(|file| file.name.as_str()).collect();
        diagnostics.push(Diagnostic::error(format!("the schema has no rules: {}", names.join(", "))));
    }

    let definitions = definitions::collect(&prelude, &rules, &missing_modules, diagnostics);
    let Some(pending) = instantiate::instantiate(&definitions, &mut model, diagnostics) else {
        return model;
    };
    let settled = settle::settle(&mut model, pending, options, diagnostics);
    if groups::analyse(&mut model, diagnostics) {
        controls::finish(&mut model, settled, diagnostics);
    }
    if !has_errors(diagnostics) {
        if model.edition == Edition::Second && !model.strict {
            spellings::join(&mut model);
        }
        members::normalise(&mut model);
    }
    model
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
