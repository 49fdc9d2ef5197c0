//! Translates the dialect of draft-greevenbosch-appsawg-cbor-cddl-04 (2014) into today's CDDL.
//! Section numbers in this module are the draft's.

mod ast;
mod detect;
mod literal;
mod names;
mod parser;
#[cfg(test)]
mod tests;
mod verify;
mod writer;

use crate::diagnostic::{Diagnostic, SchemaError};
use crate::files;
use crate::modules::OldDialect;
use crate::source::Sources;
use detect::resembles;

/// What the compiler's loader is given, so that the option `dialect` can read such files.
pub(crate) const DIALECT: OldDialect = OldDialect { translate, resembles };

/// Today's CDDL for the old schema in `bytes`, which errors will call `name`.
///
/// # Errors
/// If the bytes are not text, or the schema has mistakes.
pub fn upgrade(name: &str, bytes: &[u8]) -> Result<String, SchemaError> {
    let mut sources = Sources::default();
    let file = files::add_bytes(&mut sources, name, bytes).map_err(|error| vec![error]);
    file.and_then(|file| translate(&sources, file)).map_err(|errors| SchemaError::new(errors, &sources))
}

/// Today's CDDL for an old file. It is known to compile, and errors have their spans in the old file.
fn translate(sources: &Sources, file: usize) -> Result<String, Vec<Diagnostic>> {
    let schema = parser::Parser::new(&sources.files[file].text, file).schema().map_err(|error| vec![error])?;
    let groups = names::check(&schema.definitions)?;
    verify::compiles(writer::write(&schema, &groups))
}
