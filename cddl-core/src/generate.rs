//! The pipeline, for the front ends. Not public API: it changes in any release.

use std::path::PathBuf;

use proc_macro2::TokenStream;

use crate::diagnostic::Diagnostic;
pub use crate::diagnostic::suggestion;
pub use crate::emit::Code;
pub use crate::files::decode_text;
use crate::loaded::Loaded;
use crate::lower::items::Items;
use crate::lower::reuse::Sharing;
use crate::model::Model;
pub use crate::options::{ALL, Declaration, OPTIONS, Options, Section, Setting};
pub use crate::source::Input;
use crate::{Report, SchemaError, emit, limits, lint, lower, modules, resolve, schema, simplify};

pub struct Generated<C = TokenStream> {
    pub code: Result<C, SchemaError>,
    pub warnings: Vec<Report>,
    /// Every file that was read, even if the schema is wrong.
    pub files: Vec<PathBuf>,
    /// Every place where a module was looked for in vain.
    pub absent_files: Vec<PathBuf>,
}

pub fn generate(inputs: &[Input], options: &Options) -> Generated {
    generate_as(inputs, options)
}

pub fn generate_as<C: Code>(inputs: &[Input], options: &Options) -> Generated<C> {
    // A macro's tokens belong to its own thread, so what handles them stays on this one.
    let faulty_code = emit::check_code_in(options);
    let (lowered, files) = limits::with_deep_stack(|| {
        let Lowered { items, model, mut diagnostics, files } = lower_schema(inputs, options);
        diagnostics.extend(faulty_code.clone());
        (
            lint::conclude(diagnostics, &model.sources, options).map(|warnings| (items.unwrap_or_default(), warnings)),
            files,
        )
    });
    let (code, warnings) = match lowered {
        Ok((items, warnings)) => (Ok(emit::emit(&items, options)), warnings),
        Err(error) => (Err(error), Vec::new()),
    };
    Generated { code, warnings, files: files.read, absent_files: files.absent }
}

pub(crate) struct Lowered {
    /// There are none if the schema has mistakes.
    pub items: Option<Items>,
    pub model: Model,
    pub diagnostics: Vec<Diagnostic>,
    pub files: schema::Files,
}

/// All the stages before emitting. They need a deep stack.
pub(crate) fn lower_schema(inputs: &[Input], options: &Options) -> Lowered {
    lower_loaded(modules::load(inputs, options), options)
}

pub(crate) fn lower_loaded(loaded: Loaded, options: &Options) -> Lowered {
    let mut reuse_errors = Vec::new();
    let mut sharing = Sharing::of(&loaded, options, &mut reuse_errors);
    let (mut model, mut diagnostics, files) = schema::analyse(loaded, options);
    diagnostics.extend(reuse_errors);
    let items = (!resolve::has_errors(&diagnostics)).then(|| {
        sharing.note_adaptations(&model);
        let form = simplify::simplify(&mut model, options);
        lower::lower(&mut model, &form, options, &mut sharing, &mut diagnostics)
    });
    diagnostics.retain(|diagnostic| !sharing.is_for_provider(diagnostic));
    Lowered { items, model, diagnostics, files }
}
