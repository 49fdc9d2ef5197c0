//! Which format is behind a serializer or a deserializer, and what that format cannot carry.
//!
//! serde tells only whether a format is human-readable, and several formats take what they cannot hold without an
//! error. So a format is known by the crate of its error type, which wrappers such as serde_path_to_error pass on.
//! The names of types are not promised to be stable, so `tests/formats` runs each of these.

use core::any::type_name;
use core::fmt::Display;

use crate::data::tokens::Tokens;
use crate::data::{BYTES, TEXT};
use crate::encode::{Demand, Width, float_length, head_length};
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Backend {
    Ciborium,
    /// `ciborium::Value`, which has no indefinite lengths.
    CiboriumValue,
    SerdeCbor,
    Cbor4ii,
    Minicbor,
    MessagePack,
    SerdeJson,
    Toml,
    /// A format that cannot be read without knowing the type of each item.
    NotSelfDescribing,
    /// erased_serde, which hides the format.
    Erased,
    Unknown,
}

impl Backend {
    /// The format whose error type is `E`. With optimization, this is a constant.
    #[inline(always)]
    pub fn of<E>() -> Self {
        let name = type_name::<E>();
        let name = name.strip_prefix("alloc::boxed::Box<").unwrap_or(name);
        let is = |prefix: &str| name.starts_with(prefix);
        match () {
            () if is("serde_json::") => Self::SerdeJson,
            () if is("ciborium::value::") => Self::CiboriumValue,
            () if is("ciborium::") => Self::Ciborium,
            () if is("serde_cbor::") => Self::SerdeCbor,
            () if is("cbor4ii::") => Self::Cbor4ii,
            () if is("minicbor_serde::") => Self::Minicbor,
            () if is("rmp_serde::") => Self::MessagePack,
            () if is("toml::") || is("toml_edit::") => Self::Toml,
            () if is("postcard::") || is("bincode::") => Self::NotSelfDescribing,
            () if is("erased_serde::") => Self::Erased,
            () => Self::Unknown,
        }
    }

    /// Whether it reads and writes CBOR bytes, with definite and indefinite lengths as they are.
    #[inline]
    pub fn shows_framing(self) -> bool {
        matches!(self, Self::Ciborium | Self::SerdeCbor | Self::Cbor4ii | Self::Minicbor)
    }

    /// Whether kept bytes are written by [`Replay`](super::replay::Replay).
    pub fn writes_cbor(self) -> bool {
        self.shows_framing() || self == Self::CiboriumValue
    }

    /// Whether it is known to lose tags, or to write them as something else.
    pub fn lacks_tags(self) -> bool {
        matches!(self, Self::SerdeCbor | Self::Cbor4ii | Self::Minicbor | Self::MessagePack)
    }

    /// Whether the format would write `cbor` byte for byte, if it were given each item of it in turn.
    fn reproduces(self, cbor: &[u8]) -> bool {
        let shortens_floats = matches!(self, Self::Ciborium | Self::CiboriumValue | Self::SerdeCbor);
        Tokens(cbor).all(|token| match (token.float(), token.argument, token.major) {
            // Converting between widths may change any NaN but the usual one.
            (Some(x), ..) if shortens_floats && x.is_nan() => token.head == [0xf9, 0x7e, 0x00],
            (Some(x), ..) if shortens_floats => token.head.len() == float_length(x, Width::Shortest),
            (Some(x), ..) => token.head.len() == 9 || (token.head.len() == 5 && !x.is_nan()),
            (None, Some(argument), _) => token.head.len() == head_length(argument),
            (None, None, BYTES | TEXT) => false,
            (None, None, _) => self.shows_framing(),
        })
    }
}

/// An error if the format whose error type is `E` cannot meet the demand.
pub(super) fn meet<E>(demand: Demand<'_>) -> Result<(), Error> {
    let backend = Backend::of::<E>();
    match demand {
        Demand::Tag if backend.lacks_tags() => Err(no_tags::<E>()),
        Demand::Null if backend == Backend::Toml => Err(unrepresentable("TOML has no null")),
        Demand::IntBelowI64(n) if backend == Backend::MessagePack => {
            Err(unrepresentable(format_args!("MessagePack has no integer as low as {n}")))
        }
        Demand::Kept { bytes, afresh } => {
            let is_exact = if backend.writes_cbor() { backend.reproduces(bytes) } else { afresh() == bytes };
            let name = crate_name::<E>();
            let message = format_args!("{name} cannot write the bytes that this value keeps; use `to_cbor`");
            if is_exact { Ok(()) } else { Err(unrepresentable(message)) }
        }
        Demand::Tag | Demand::Null | Demand::IntBelowI64(_) => Ok(()),
    }
}

/// An error if nothing that is written in the format whose error type is `E` could be read back.
#[inline]
pub(super) fn require_self_describing<E>() -> Result<(), Error> {
    if Backend::of::<E>() != Backend::NotSelfDescribing {
        return Ok(());
    }
    let name = crate_name::<E>();
    Err(unrepresentable(format_args!("{name} is not self-describing; give it the bytes of `to_cbor` instead")))
}

pub(super) fn no_tags<E>() -> Error {
    unrepresentable(format_args!("tags do not pass through {}; use `to_cbor` and `from_cbor`", crate_name::<E>()))
}

fn crate_name<E>() -> &'static str {
    let name = type_name::<E>().trim_start_matches("alloc::boxed::Box<");
    name.split("::").next().unwrap_or(name)
}

fn unrepresentable(message: impl Display) -> Error {
    Error::new(ErrorKind::Unrepresentable, message)
}
