//! The Rust types that all schemas share.

#[cfg(feature = "num-bigint")]
mod bignums;
pub(crate) mod bytes;
pub(crate) mod chunks;
mod cows;
pub(crate) mod embedded;
pub(crate) mod int_or_text;
pub(crate) mod kept;
pub(crate) mod number;
pub mod ordered_map;
pub(crate) mod prelude;
#[cfg(feature = "jiff")]
mod timestamps;
pub(crate) mod wrappers;
