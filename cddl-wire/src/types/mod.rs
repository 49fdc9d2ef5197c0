//! The Rust types of CDDL's own types. They have the names that `cddl-runtime` gives them.

pub(crate) mod choices;
pub(crate) mod prelude;
pub(crate) mod primitives;
pub(crate) mod value;
pub(crate) mod wrappers;
