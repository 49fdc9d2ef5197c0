//! The public traits, and what their provided methods do beyond plain CBOR.
//!
//! A type supplies one `decode` and one `encode`. JSON, serde and deterministic encodings are built on those two, here.

pub(crate) mod as_codec;
mod decode;
pub(crate) mod deterministic;
mod encode;
#[cfg(feature = "serde")]
pub(crate) mod extended_json;
#[cfg(feature = "json")]
#[doc(hidden)]
pub(crate) mod json;
mod reinterpret;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub(crate) mod serde;

pub use decode::Decode;
#[cfg(feature = "json")]
pub use decode::DecodeOwned;
pub use encode::{Encode, Validate};
