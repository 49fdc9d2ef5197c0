//! What Rust types generated from a CDDL schema need at run time, where there is no heap.
//!
//! Generate the types with `cddl-macro` or `cddl-build` and the options `edition = 2, heap = false`. Their strings
//! borrow from the input, and their lists and tables are views over it. [`Decode`] checks a whole message at once, so
//! that looking at it afterwards cannot fail. [`Encode`] writes into a slice, and [`Validate`] checks a value.
//!
//! # A whole example
//!
//! ```
//! use cddl_wire::{Decode, Encode};
//!
//! cddl_macro::cddl!(r#"
//!     command = [motor: tstr .size (1..8), steps: [1*16 -100..100]]
//!     report = [position: -1600..1600]
//! "#, edition = 2, heap = false);
//!
//! fn main() -> Result<(), cddl_wire::Error> {
//!     let command = Command::from_cbor(b"\x82\x61x\x82\x0a\x22")?; // ["x", [10, -3]]
//!     assert_eq!(command.motor, "x");
//!     let position = command.steps.iter().map(i16::from).sum();
//!
//!     // The schema bounds the size of a report, so this buffer is always large enough.
//!     let mut buffer = [0; Report::MAX_ENCODED_LEN];
//!     let length = Report::new(position).to_cbor_slice(&mut buffer)?;
//!     assert_eq!(buffer[..length], [0x81, 0x07]);
//!     Ok(())
//! }
//! ```
//!
//! The types of this crate can be read and written on their own too:
//!
//! ```
//! use cddl_wire::{Decode, Encode, List};
//!
//! let names = List::<&str>::from_cbor(b"\x82\x61a\x61b")?;
//! assert!(names.iter().eq(["a", "b"]));
//!
//! let mut buffer = [0; 8];
//! let length = List::from(&[1u8, 2]).to_cbor_slice(&mut buffer)?;
//! assert_eq!(buffer[..length], [0x82, 0x01, 0x02]);
//! # Ok::<(), cddl_wire::Error>(())
//! ```

#![no_std]

#[doc(hidden)]
mod bases;
#[doc(hidden)]
mod checks;
mod error;
#[doc(hidden)]
mod float;
#[doc(hidden)]
mod head;
mod limits;
mod macros;
#[doc(hidden)]
mod pattern;
#[doc(hidden)]
mod read;
#[doc(hidden)]
mod scope;
mod traits;
mod types;
mod views;
#[doc(hidden)]
mod write;

pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use traits::{Decode, Encode, Validate};
pub use types::choices::{IntOrText, Number};
pub use types::prelude::*;
pub use types::value::Value;
pub use types::wrappers::{Keyed, Never, Tagged};
pub use views::embedded::{Cbor, CborSeq, Kept};
pub use views::list::{List, ListIter};
pub use views::reference::Ref;
pub use views::table::{Table, TableIter};

/// What `cddl-runtime` builds on. Not public API: it changes in any release.
#[doc(hidden)]
pub mod shared {
    pub use crate::bases::{Base, spells_bytes};
    pub use crate::float::*;
    pub use crate::head::*;
    pub use crate::pattern::State;

    pub mod checks {
        pub use crate::checks::*;
    }

    /// Whether this is the version of the cddl crates, which are released together.
    pub const fn is_own_version(version: &str) -> bool {
        const OWN: &[u8] = env!("CARGO_PKG_VERSION").as_bytes();
        let mut same = 0;
        while same < OWN.len() && same < version.len() && OWN[same] == version.as_bytes()[same] {
            same += 1;
        }
        same == OWN.len() && same == version.len()
    }
}

/// What generated code calls. Not public API: it changes in any release.
#[doc(hidden)]
pub mod rt {
    pub use crate::bases::{Base, spells_bytes};
    pub use crate::checks::*;
    pub use crate::error::{Miss, ReadResult, mismatch};
    pub use crate::float::Width;
    pub use crate::pattern::{State, matches};
    pub use crate::read::*;
    pub use crate::scope::common;
    pub use crate::types::prelude::*;
    pub use crate::types::primitives::Hex;
    pub use crate::write::Writer;
    pub use crate::{
        __impl_checked_newtype as impl_checked_newtype, __impl_display as impl_display, __impl_flags as impl_flags,
        __impl_iteration as impl_iteration, __impl_one_or_many as impl_one_or_many,
        __impl_open_newtype as impl_open_newtype, __impl_validated as impl_validated, __import_parent as import_parent,
        __mark_used as mark_used, __scope as scope,
    };
    pub use crate::{
        Cbor, CborSeq, Decode, Encode, Error, IntOrText, Kept, Keyed, List, Never, Number, Ref, Table, Tagged, Value,
    };
    pub use core::convert::{From, Into, TryFrom};
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};

    /// Stops the build if the code was generated for another version of this module.
    pub const fn require_version(generator: &str) {
        assert!(
            crate::shared::is_own_version(generator),
            concat!(
                "this code was not generated for cddl-wire ",
                env!("CARGO_PKG_VERSION"),
                ": use the same version of all the cddl crates, and generate it again"
            )
        );
    }

    /// The upper bound of an occurrence or a size that has none.
    pub const MANY: usize = usize::MAX;

    /// A bound that may not fit the target's `usize`, where nothing can reach it.
    pub const fn large(bound: u64) -> usize {
        if bound > MANY as u64 { MANY } else { bound as usize }
    }
}
