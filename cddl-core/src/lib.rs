//! The CDDL compiler behind `cddl-macro` and `cddl-build`, and a matcher for schemas that are known
//! only at run time.
//!
//! ```
//! use cddl_core::Schema;
//!
//! let schema = Schema::parse("point = [x: int, y: 0..9]")?;
//! let point = schema.rule("point").unwrap();
//! assert!(point.check_cbor(&[0x82, 0x01, 0x02]).is_ok());
//!
//! let error = point.check_cbor(&[0x82, 0x01, 0x0a]).unwrap_err();
//! assert_eq!(error.to_string(), "y: 10 is outside 0..9 (at byte 2)");
//! # Ok::<(), cddl_core::SchemaError>(())
//! ```
//!
//! The `json` feature adds checking of JSON and the `.json` control. The `sample` feature adds that
//! and `Rule::sampler`, which makes valid instances. The `notation` feature adds the module `notation`,
//! which reads and writes CBOR as text.

mod adapt;
mod diagnostic;
mod emit;
mod files;
#[doc(hidden)]
pub mod generate;
mod grammar;
mod limits;
mod lint;
mod loaded;
mod lower;
mod matcher;
mod model;
mod modules;
mod options;
mod pipeline;
mod prelude;
mod resolve;
#[cfg(feature = "sample")]
mod sample;
mod schema;
mod simplify;
mod source;
mod strings;
mod subset;
mod supplied;
mod syntax;
#[cfg(test)]
mod tests;
mod tools;

pub use cddl_runtime::{Error, ErrorKind, Limits, Value};
pub use diagnostic::{Report, SchemaError};
pub use matcher::rule::{Match, Rule};
#[cfg(feature = "sample")]
pub use sample::{NearMiss, SampleError, Sampler};
pub use schema::{Loader, Schema};
#[cfg(all(feature = "json", feature = "notation"))]
#[doc(hidden)]
pub use tools::convert;
#[doc(hidden)]
pub use tools::draft04;
#[cfg(feature = "_editor")]
#[doc(hidden)]
pub use tools::editor;
#[cfg(feature = "format")]
#[doc(hidden)]
pub use tools::format;
#[cfg(feature = "notation")]
pub use tools::notation;
