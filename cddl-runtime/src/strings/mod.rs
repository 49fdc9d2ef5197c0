//! What the control operators on strings compute: patterns, grammars, encodings and formats.
//!
//! These work on plain strings and know nothing of a decoder. `control` applies them to the item at the cursor.

pub mod abnf;
mod automaton;
mod budget;
pub(crate) mod encoding;
pub(crate) mod join;
pub(crate) mod printf;
#[cfg(feature = "regexp")]
mod regexp;
mod string_bounds;

pub use automaton::{Automaton, State};
pub use budget::Budget;
pub use encoding::Encoding;
pub use printf::{
    Argument, Expects, arguments as printf_arguments, format as printf_format, string_bounds as printf_bounds,
};
#[cfg(feature = "regexp")]
pub use regexp::{LazyPattern, Pattern};
pub use string_bounds::StringBounds;
