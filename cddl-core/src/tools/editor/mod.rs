//! What an editor asks about a schema, for the language server. Not public API: it changes in any release.
//!
//! An [`Analysis`] is one run of the compiler that stops before emitting, and keeps what it found out. It knows about
//! names even where the schema has mistakes, as it mostly has while it is being typed.

mod completion;
mod description;
mod outline;
mod usages;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::draft04;
use crate::diagnostic::{self, Diagnostic};
use crate::lower::items::Items;
use crate::model::bindings::{Bindings, Occurrence, SymbolId, SymbolKind};
use crate::options::Options;
use crate::pipeline::{Lowered, lower_loaded};
use crate::source::{Input, Sources};
use crate::{emit, limits, lint, modules, resolve};

pub use crate::diagnostic::Fix;
pub use crate::files::{Disk, FileSystem};
pub use crate::source::Span;
pub use completion::{Completion, CompletionKind, Completions};
pub use description::{Description, RustType};
pub use outline::{Heading, HeadingKind, outline};
pub use usages::Usages;

/// What is known about one schema.
pub struct Analysis {
    sources: Sources,
    /// The file of each source that is the text of one.
    paths: BTreeMap<usize, PathBuf>,
    dependencies: Vec<PathBuf>,
    bindings: Bindings,
    /// The names that an `import` would add, if they were used.
    importable: Vec<String>,
    problems: Vec<Problem>,
    /// There are none if the schema has mistakes.
    items: Option<Items>,
    options: Options,
}

/// An error or a warning.
#[non_exhaustive]
pub struct Problem {
    /// It keeps the schema from compiling.
    pub is_error: bool,
    /// The lint that found it, if one did.
    pub lint: Option<&'static str>,
    /// What is wrong, in one line.
    pub message: String,
    /// Its place, and then the places that bear on it.
    pub labels: Vec<(Span, String)>,
    /// Advice.
    pub help: Vec<String>,
    /// Ways to follow the advice.
    pub fixes: Vec<Fix>,
}

/// A stretch of a file.
#[derive(Clone)]
#[non_exhaustive]
pub struct Place<'a> {
    /// The [identity](FileSystem::identity) of the file.
    pub path: &'a Path,
    /// All of the file, without a byte-order mark and with LF for CRLF.
    pub text: &'a str,
    /// Offsets in `text`.
    pub range: Range<usize>,
}

impl Analysis {
    /// Compiles the schema that these files make up.
    pub fn new(file_system: &dyn FileSystem, files: &[PathBuf], options: &Options) -> Self {
        Self::run(file_system, files, options, true)
    }

    /// Finds out only what the names refer to, which is all that [`Usages`] needs.
    pub fn of_names(file_system: &dyn FileSystem, files: &[PathBuf], options: &Options) -> Self {
        Self::run(file_system, files, options, false)
    }

    fn run(file_system: &dyn FileSystem, files: &[PathBuf], options: &Options, is_full: bool) -> Self {
        let inputs: Vec<_> = files.iter().map(|path| Input::file(path)).collect();
        let faulty_code = emit::check_code_in(options);
        limits::with_deep_stack(|| {
            let loaded = modules::load(file_system, draft04::DIALECT, &inputs, options);
            let mut paths = loaded.locations.clone();
            paths.retain(|file, _| !loaded.translations.contains(file));
            let looked_for = files.iter().chain(&loaded.files).chain(&loaded.absent_files);
            let dependencies = looked_for.map(|path| file_system.identity(path)).collect();
            let importable = loaded.importable.iter().cloned().collect();

            let (model, items, problems) = if is_full {
                let Lowered { model, items, mut diagnostics, .. } = lower_loaded(loaded, options, draft04::DIALECT);
                diagnostics.extend(faulty_code.clone());
                (model, items.filter(|_| faulty_code.is_empty()), problems(diagnostics, options))
            } else {
                (resolve::resolve(loaded, options, &mut Vec::new()), None, Vec::new())
            };
            let sources = model.sources;
            let bindings = model.bindings;
            let options = options.clone();
            Self { sources, paths, dependencies, bindings, importable, problems, items, options }
        })
    }

    /// The errors, and then the warnings.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The files that were read, and those that would have been if they were there.
    pub fn dependencies(&self) -> &[PathBuf] {
        &self.dependencies
    }

    /// Where a span is, unless it is in no file, as those of the prelude are.
    pub fn place(&self, span: Span) -> Option<Place<'_>> {
        Some(Place {
            path: self.paths.get(&span.file)?,
            text: &self.sources.files[span.file].text,
            range: span.range(),
        })
    }

    /// The start of a file, if it is part of the schema.
    pub fn start_of(&self, path: &Path) -> Option<Place<'_>> {
        self.place(Span { file: self.source_of(path)?, start: 0, end: 0 })
    }

    /// The name in the head of each rule that defines or extends the name at an offset.
    pub fn definitions(&self, path: &Path, offset: usize) -> Vec<Place<'_>> {
        let Some(symbol) = self.name_at(path, offset).map(|name| self.original(name.symbol)) else { return Vec::new() };
        let heads = self.bindings.occurrences.iter().filter(|each| each.is_definition && each.symbol == symbol);
        heads.filter_map(|head| self.place(head.span)).collect()
    }

    fn source_of(&self, path: &Path) -> Option<usize> {
        self.paths.iter().find(|(_, each)| *each == path).map(|(&file, _)| file)
    }

    /// The name that an offset is in or at the end of.
    fn name_at(&self, path: &Path, offset: usize) -> Option<&Occurrence> {
        self.bindings.occurrences.iter().find(|Occurrence { span, .. }| {
            (span.start..=span.end).contains(&offset) && self.paths.get(&span.file).is_some_and(|each| each == path)
        })
    }

    /// The symbol that this one is an alias of, or else itself.
    fn original(&self, mut symbol: SymbolId) -> SymbolId {
        // Each module on the way adds at most one alias.
        for _ in 0..=limits::IMPORT_DEPTH {
            let SymbolKind::Alias(target) = self.bindings.symbols[symbol.0].kind else { break };
            symbol = target;
        }
        symbol
    }
}

fn problems(diagnostics: Vec<Diagnostic>, options: &Options) -> Vec<Problem> {
    const MOST_SHOWN: usize = 200;
    let (errors, warnings) = lint::errors_and_warnings(diagnostics, options);
    let mut problems = Vec::new();
    for (mut diagnostics, is_error) in [(errors, true), (warnings, false)] {
        diagnostic::sort(&mut diagnostics);
        for Diagnostic { message, lint, labels, help, fixes, .. } in diagnostics.into_iter().take(MOST_SHOWN) {
            problems.push(Problem { is_error, lint, message, labels, help, fixes });
        }
    }
    problems
}
