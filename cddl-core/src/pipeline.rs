//! The order of the stages, from the rules that `modules` has loaded to the items that `emit` prints.
//!
//! The stages recurse as deeply as the schema nests, so callers run these functions inside `limits::with_deep_stack`.

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::files::Disk;
use crate::loaded::Loaded;
use crate::lower::items::Items;
use crate::lower::reuse::Sharing;
use crate::model::Model;
use crate::modules::OldDialect;
use crate::options::Options;
use crate::source::Input;
use crate::{adapt, lint, lower, modules, resolve, simplify, supplied};

/// The files that were read for a schema, and those that would have been if they were there.
pub(crate) struct Files {
    pub read: Vec<PathBuf>,
    pub absent: Vec<PathBuf>,
}

/// Resolves and lints a schema.
pub(crate) fn analyse(mut loaded: Loaded, options: &Options) -> (Model, Vec<Diagnostic>, Files) {
    let files = Files { read: std::mem::take(&mut loaded.files), absent: std::mem::take(&mut loaded.absent_files) };
    let mut diagnostics = Vec::from_iter(options.check());
    let supplied_rules = std::mem::take(&mut loaded.supplied);
    let mut model = resolve::resolve(loaded, options, &mut diagnostics);
    if !resolve::has_errors(&diagnostics) {
        model.warm_facts();
        lint::lint(&model, &mut diagnostics);
        supplied::drop_doubtful_warnings(&model, &supplied_rules, &mut diagnostics);
        adapt::adapt(&mut model, options, &mut diagnostics);
    }
    (model, diagnostics, files)
}

pub(crate) struct Lowered {
    /// There are none if the schema has mistakes.
    pub items: Option<Items>,
    pub model: Model,
    pub diagnostics: Vec<Diagnostic>,
    pub files: Files,
}

/// Reads a schema from its saved files, and runs all the stages before emitting.
pub(crate) fn lower_schema(inputs: &[Input], options: &Options, old_dialect: OldDialect) -> Lowered {
    lower_loaded(modules::load(&Disk, old_dialect, inputs, options), options, old_dialect)
}

/// As [`lower_schema`], for a schema that has been read already. The files that it reuses may be in the old dialect.
pub(crate) fn lower_loaded(loaded: Loaded, options: &Options, old_dialect: OldDialect) -> Lowered {
    let lower_alone = |file: &Path, options: &Options| lower_schema(&[Input::file(file)], options, old_dialect).items;
    let mut reuse_errors = Vec::new();
    let mut sharing = Sharing::of(&loaded, options, &lower_alone, &mut reuse_errors);
    let (mut model, mut diagnostics, files) = analyse(loaded, options);
    diagnostics.extend(reuse_errors);
    let items = (!resolve::has_errors(&diagnostics)).then(|| {
        sharing.note_adaptations(&model);
        let form = simplify::simplify(&mut model, options);
        lower::lower(&mut model, &form, options, &mut sharing, &mut diagnostics)
    });
    diagnostics.retain(|diagnostic| !sharing.is_for_provider(diagnostic));
    Lowered { items, model, diagnostics, files }
}
