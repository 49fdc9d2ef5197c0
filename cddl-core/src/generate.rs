//! The pipeline, for the front ends. Not public API: it changes in any release.

use std::path::PathBuf;

use proc_macro2::TokenStream;

pub use crate::options::Options;
pub use crate::source::Input;
use crate::{Schema, SchemaError, emit, limits, lower};

pub struct Generated {
    pub code: Result<TokenStream, SchemaError>,
    /// Each is a whole report.
    pub warnings: Vec<String>,
    /// Every file that was read, even if the schema is wrong.
    pub files: Vec<PathBuf>,
}

pub fn generate(inputs: &[Input], options: &Options) -> Generated {
    // A macro's tokens belong to its own thread, so only emitting stays here.
    let (lowered, files) = limits::with_deep_stack(|| {
        let (schema, files) = Schema::resolve(inputs, options);
        (schema.map(|schema| (lower::lower(&schema.model), schema.warnings)), files)
    });
    match lowered {
        Ok((items, warnings)) => Generated { code: Ok(emit::emit(&items)), warnings, files },
        Err(error) => Generated { code: Err(error), warnings: Vec::new(), files },
    }
}
