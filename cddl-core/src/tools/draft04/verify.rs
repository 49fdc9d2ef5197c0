//! Runs a translation through the resolver, so that cycles and the compiler's limits are reported in
//! the old file and not in text that the user never wrote.

use super::writer::Translation;
use crate::diagnostic::Diagnostic;
use crate::loaded::Loaded;
use crate::options::Options;
use crate::{limits, resolve, syntax};

pub(super) fn compiles(Translation { text, origins }: Translation) -> Result<String, Vec<Diagnostic>> {
    let mut errors = limits::with_deep_stack(|| {
        let mut loaded = Loaded::default();
        let mut diagnostics = Vec::new();
        let file = loaded.sources.add("the translation", &text, 1);
        loaded.rules = syntax::parse(&mut loaded.sources, file, &mut diagnostics);
        resolve::resolve(loaded, &Options::default(), &mut diagnostics);
        diagnostics.retain(|diagnostic| diagnostic.lint.is_none());
        for error in &mut diagnostics {
            error.labels.retain(|(span, _)| span.file == file);
        }
        diagnostics
    });
    for error in &mut errors {
        // The advice is in terms of today's syntax.
        error.help.clear();
        for (span, _) in &mut error.labels {
            *span = origins[origins.partition_point(|&(start, _)| start <= span.start).saturating_sub(1)].1;
        }
    }
    if errors.is_empty() { Ok(text) } else { Err(errors) }
}
