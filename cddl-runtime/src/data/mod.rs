//! The lowest floor: data items, and the plain Rust types that hold them.
//!
//! Nothing here reads or writes. `types` implements `Decode` and `Encode` for these types, once there is a decoder.

#[doc(hidden)]
pub(crate) mod atom;
pub(crate) mod blank;
pub(crate) mod bytes;
pub(crate) mod float;
#[doc(hidden)]
mod format;
#[doc(hidden)]
mod members;
pub(crate) mod number;
pub mod ordered_map;
#[doc(hidden)]
mod parts;
pub(crate) mod short;
pub(crate) mod tokens;
pub(crate) mod value;
pub(crate) mod wrappers;

pub use cddl_wire::shared::checks::{INT_MAX, INT_MIN};
pub(crate) use cddl_wire::shared::{ARRAY, BREAK, BYTES, INDEFINITE, MAP, NINT, SIMPLE, TAG, TEXT, UINT};
pub use format::Format;
pub use members::Members;
pub use parts::{Boxed, Nested, One, Part};

/// The upper bound of an occurrence or a size that has none.
pub const MANY: u64 = u64::MAX;
