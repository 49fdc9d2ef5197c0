//! The Rust types that all schemas share.

pub(crate) mod bytes;
pub(crate) mod embedded;
pub(crate) mod number;
pub(crate) mod prelude;
pub(crate) mod wrappers;
