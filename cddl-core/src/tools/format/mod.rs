//! Lays a schema file out in one style.
//!
//! Only the white space between tokens changes. Line breaks stay where the author put them, since
//! they decide what a comment belongs to.

mod guard;
mod indent;
mod layout;
mod lines;
mod parsed;
mod roles;
mod spacing;
#[cfg(test)]
mod tests;

use crate::diagnostic::SchemaError;
use crate::limits;
use parsed::Parsed;

/// Formats a schema file, and gives it in UTF-8 with LF line ends. `name` is shown in errors.
///
/// # Errors
///
/// The file has a mistake in its encoding or syntax, or the result would not mean the same.
pub fn format(name: &str, bytes: &[u8]) -> Result<String, SchemaError> {
    limits::with_deep_stack(|| {
        let original = Parsed::new(name, bytes)?;
        let formatted = lines::render(&layout::lay_out(&original));
        guard::check(&original, &formatted)?;
        Ok(formatted)
    })
}
