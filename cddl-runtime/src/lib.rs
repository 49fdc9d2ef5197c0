//! What Rust types generated from a CDDL schema need at run time.
//!
//! CDDL (RFC 8610) describes the messages of a CBOR or JSON protocol. Generate types from a schema with `cddl-macro` or
//! `cddl-build`, and then use them through three traits: [`Decode`] reads CBOR, [`Encode`] writes it, and [`Validate`]
//! checks a value without writing. All three enforce the whole schema, and report an [`Error`] that says where it is
//! broken.
//!
//! # A whole example
//!
//! ```
//! use cddl_runtime::{Decode, Encode, ErrorKind, Validate};
//!
//! cddl_macro::cddl!("reading = [sensor: tstr, celsius: -80..60]", edition = 2);
//!
//! fn main() -> Result<(), cddl_runtime::Error> {
//!     let mut reading = Reading::new("roof", 21);
//!     let bytes = reading.to_cbor()?;
//!     assert_eq!(bytes, b"\x82\x64roof\x15");
//!     assert_eq!(Reading::from_cbor(&bytes)?, reading);
//!
//!     // Input that breaks the schema is refused, with the reason and the place.
//!     let error = Reading::from_cbor(b"\x82\x64roof\x18\x3d").unwrap_err();
//!     assert_eq!(error.kind(), ErrorKind::Constraint);
//!     assert_eq!(error.to_string(), "celsius: 61 is outside -80..60 (at byte 6)");
//!
//!     // So is a value that was made invalid in memory.
//!     reading.celsius = 61;
//!     assert!(reading.validate().is_err() && reading.to_cbor().is_err());
//!     Ok(())
//! }
//! ```
//!
//! # What else is here
//!
//! | For | Use |
//! |---|---|
//! | input that you do not trust | [`Limits`] |
//! | a stream of items | `SequenceReader`, [`SequenceDecoder`], or with tokio `SequenceCodec` |
//! | hashes and signatures | [`Cbor`] and [`Kept`], which keep the bytes that they were read from |
//! | one encoding for each value | [`Encode::to_cbor_deterministic`] and [`KeyOrder`] |
//! | data of any shape | [`Value`] |
//! | CDDL's types that Rust lacks | [`Bytes`], [`Number`], [`IntOrText`], [`Time`] and the other types below |
//!
//! This crate needs an allocator. For firmware that has none, there is `cddl-wire`.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | readers and writers; without it the crate needs only `alloc` |
//! | `serde` (default) | `Serialize` and `Deserialize` on every generated type |
//! | `json` | `from_json` and `to_json`, and the `.json` control |
//! | `ciborium` | conversions between [`Value`] and `ciborium::Value` |
//! | `regexp` | the `.regexp` and `.iregexp` controls |
//! | `jiff` | conversions of [`Tdate`] and [`Time`] with `jiff::Timestamp` |
//! | `num-bigint` | conversions of the bignum types with `num_bigint::BigInt` and `BigUint` |
//! | `full` | all of the above |
//! | `arbitrary` | `arbitrary::Arbitrary`, for the option `arbitrary` |
//! | `tokio-util` | `SequenceCodec`, which frames an asynchronous stream |

#![no_std]

/// The home of `String`, `Vec` and `BTreeMap`, by a path that generated types can use with or without `std`.
pub extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
mod codec;
#[doc(hidden)]
mod control;
mod data;
#[doc(hidden)]
mod decode;
#[doc(hidden)]
mod encode;
mod error;
#[cfg(feature = "arbitrary")]
#[doc(hidden)]
mod fuzzing;
#[cfg(feature = "_grammar")]
#[doc(hidden)]
mod grammar;
mod limits;
mod macros;
#[doc(hidden)]
mod map;
#[doc(hidden)]
mod outlining;
#[doc(hidden)]
mod reuse;
#[cfg(feature = "_sample")]
#[doc(hidden)]
mod sample;
#[doc(hidden)]
mod scope;
mod stack;
mod stream;
#[doc(hidden)]
mod strings;
mod traits;
mod types;

/// The crate whose trait the option `arbitrary` implements.
#[cfg(feature = "arbitrary")]
pub use arbitrary;
pub use data::bytes::{ByteArray, Bytes};
pub use data::number::Number;
pub use data::ordered_map::{self, OrderedMap};
pub use data::value::Value;
pub use data::wrappers::{Keyed, Never, Tagged};
pub use error::{Error, ErrorKind};
pub use limits::Limits;
#[cfg(feature = "tokio-util")]
pub use stream::SequenceCodec;
pub use stream::SequenceDecoder;
#[cfg(feature = "std")]
pub use stream::{ReadError, SequenceReader};
#[cfg(feature = "json")]
pub use traits::DecodeOwned;
pub use traits::deterministic::KeyOrder;
pub use traits::{Decode, Encode, Validate};
pub use types::chunks::Chunks;
pub use types::embedded::{Cbor, CborSeq};
pub use types::int_or_text::IntOrText;
pub use types::kept::Kept;
pub use types::prelude::*;

/// What generated code and the compiler call. Not public API: it changes in any release.
#[doc(hidden)]
pub mod rt {
    pub use crate::codec::*;
    pub use crate::control::*;
    pub use crate::data::atom::*;
    pub use crate::data::blank::{Blank, overwrite};
    pub use crate::data::{Boxed, Format, INT_MAX, INT_MIN, MANY, Members, Nested, One, Part};
    pub use crate::decode::*;
    pub use crate::encode::*;
    #[cfg(feature = "arbitrary")]
    pub use crate::fuzzing::{Foreign, Recipes, WithArbitrary, WithoutArbitrary};
    pub use crate::map::*;
    pub use crate::outlining::outlined;
    pub use crate::reuse::{ConvertsFrom, Facts};
    pub use crate::scope::common;
    pub use crate::strings::*;
    pub use crate::traits::as_codec::decode_without_shortcuts;
    #[cfg(feature = "serde")]
    pub use crate::traits::extended_json::json_form;
    #[cfg(feature = "json")]
    pub use crate::traits::json::*;
    #[cfg(feature = "serde")]
    pub use crate::traits::serde::*;
    pub use crate::types::prelude::*;
    pub use crate::{
        __accepts_cbor as accepts_cbor, __decode_in_place as decode_in_place, __from_cbor as from_cbor,
        __impl_arbitrary as impl_arbitrary, __impl_by_encoding as impl_by_encoding,
        __impl_checked_newtype as impl_checked_newtype, __impl_from_json as impl_from_json,
        __impl_one_or_many as impl_one_or_many, __impl_serde as impl_serde, __read_part_in_place as read_part_in_place,
        __require_json as require_json, __require_regexp as require_regexp, __scope as scope, __to_cbor as to_cbor,
    };
    pub use crate::{
        ByteArray, Bytes, Cbor, CborSeq, Decode, Encode, Error, IntOrText, Kept, Keyed, Never, Number, OrderedMap,
        Tagged, Value,
    };
    #[cfg(feature = "serde")]
    pub use ::serde;
    pub use alloc::{borrow::Cow, boxed::Box, collections::BTreeMap, string::String, vec::Vec};
    pub use cddl_wire::rt::{
        impl_display, impl_flags, impl_iteration, impl_open_newtype, impl_validated, import_parent, mark_used,
    };
    pub use cddl_wire::shared::head_length;
    pub use core::convert::{From, Into, TryFrom};
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};

    #[cfg(feature = "_grammar")]
    pub mod grammar {
        pub use crate::grammar::*;
    }

    #[cfg(feature = "_sample")]
    pub mod sample {
        pub use crate::sample::*;
    }

    /// Without serde there is no JSON to have a form in.
    #[cfg(not(feature = "serde"))]
    pub fn json_form<T>(_value: &T) -> Option<Result<Value, Error>> {
        None
    }

    /// Changes what a box holds.
    #[inline]
    #[allow(clippy::boxed_local, reason = "the caller has a box")]
    pub fn map_box<T, U>(boxed: Box<T>, change: impl FnOnce(T) -> U) -> Box<U> {
        Box::new(change(*boxed))
    }

    /// Stops the build if the code was generated for another version of this module.
    pub const fn require_version(generator: &str) {
        assert!(
            cddl_wire::shared::is_own_version(generator),
            concat!(
                "this code was not generated for cddl-runtime ",
                env!("CARGO_PKG_VERSION"),
                ": use the same version of all the cddl crates, and generate it again"
            )
        );
    }
}
