//! From a schema to Rust code, for the front ends. Not public API: it changes in any release.

use std::path::PathBuf;

use proc_macro2::TokenStream;

pub use crate::diagnostic::suggestion;
pub use crate::emit::Code;
pub use crate::files::decode_text;
pub use crate::options::{ALL, Declaration, OPTIONS, Options, Section, Setting};
use crate::pipeline::{Lowered, lower_schema};
pub use crate::source::Input;
use crate::tools::draft04;
use crate::{Report, SchemaError, emit, limits, lint};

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
        let Lowered { items, model, mut diagnostics, files } = lower_schema(inputs, options, draft04::DIALECT);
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
