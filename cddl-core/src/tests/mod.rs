//! Mistakes in schemas, from the text to the diagnostics and their fixes.

mod generics;
mod hints;
mod recovery;
mod supplied;

use crate::diagnostic::{self, Diagnostic};
use crate::options::Options;
use crate::pipeline::lower_schema;
use crate::source::Input;
use crate::tools::draft04;
use crate::{limits, lint};

fn input(name: &str, text: &str) -> [Input; 1] {
    [Input::Text { text: text.into(), name: name.into(), line: 1, folder: None }]
}

/// The errors and the warnings, each in the order of the text.
fn diagnose(name: &str, text: &str, options: &Options) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    let diagnostics =
        limits::with_deep_stack(|| lower_schema(&input(name, text), options, draft04::DIALECT).diagnostics);
    let (mut errors, mut warnings) = lint::errors_and_warnings(diagnostics, options);
    diagnostic::sort(&mut errors);
    diagnostic::sort(&mut warnings);
    (errors, warnings)
}

fn errors(text: &str) -> Vec<Diagnostic> {
    diagnose("schema", text, &Options::default()).0
}

/// The text at which each diagnostic points.
fn places<'t>(text: &'t str, diagnostics: &[Diagnostic]) -> Vec<&'t str> {
    diagnostics.iter().map(|each| &text[each.span().unwrap().range()]).collect()
}
