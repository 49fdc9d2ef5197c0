//! The public types that all schemas share, and the traits for those that `data` defines.

mod basic;
#[cfg(feature = "num-bigint")]
mod bignums;
pub(crate) mod chunks;
#[cfg(feature = "ciborium")]
mod ciborium;
mod cows;
pub(crate) mod embedded;
pub(crate) mod int_or_text;
pub(crate) mod kept;
pub(crate) mod prelude;
#[cfg(feature = "jiff")]
mod timestamps;
