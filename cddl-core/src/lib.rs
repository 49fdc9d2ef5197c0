//! Checks CBOR and JSON against a CDDL schema (RFC 8610) that is known only at run time.
//!
//! This crate is also the compiler behind `cddl-macro` and `cddl-build`. If you have the schema when you build, use one
//! of those instead, and get Rust types.
//!
//! # A whole example
//!
//! Load a [`Schema`] once, pick one of its [`Rule`]s, and check data against that. [`Loader`] reads files and takes
//! options.
//!
//! ```
//! use cddl_core::Schema;
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//!     let schema = Schema::parse("point = [x: int, y: 0..9]")?;
//!     let point = schema.rule("point").ok_or("the schema has no such rule")?;
//!
//!     point.check_cbor(&[0x82, 0x01, 0x02])?; // [1, 2]
//!
//!     let error = point.check_cbor(&[0x82, 0x01, 0x0a]).unwrap_err(); // [1, 10]
//!     assert_eq!(error.to_string(), "y: 10 is outside 0..9 (at byte 2)");
//!     Ok(())
//! }
//! ```
//!
//! A mistake in the schema is a [`SchemaError`], and data that does not match is an [`Error`].
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `json` | `Rule::check_json`, and the `.json` control |
//! | `sample` | `json`, and `Rule::sampler`, which makes valid instances of a rule |
//! | `notation` | the module `notation`, which reads and writes CBOR as text |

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
