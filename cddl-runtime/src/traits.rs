use alloc::vec::Vec;

use crate::decode::{Decoder, Format, Step, decode_all};
use crate::encode::{Sink, Target, Written, measure, write_into};
use crate::{Error, Limits};

/// A type that is read from CBOR and accepts exactly what its rule allows.
pub trait Decode<'de>: Sized {
    /// The name of the type's rule, for errors.
    #[doc(hidden)]
    const RULE: &'static str = "";

    #[doc(hidden)]
    fn decode(decoder: &mut Decoder<'de>) -> Step<Self>;

    /// Reads the one item that fills `bytes`, in any serialization of it.
    ///
    /// # Errors
    /// If the bytes are not one valid item, or the item does not match the rule.
    fn from_cbor(bytes: &'de [u8]) -> Result<Self, Error> {
        Self::from_cbor_with(bytes, Limits::new())
    }

    /// As [`from_cbor`](Self::from_cbor), with the caller's limits.
    fn from_cbor_with(bytes: &'de [u8], limits: Limits) -> Result<Self, Error> {
        decode_all(bytes, Format::Cbor, limits, Decoder::typed)
    }

    /// Reads a JSON text, as RFC 8610 Appendix E relates it to the rule.
    ///
    /// # Errors
    /// If the text is not JSON, or does not match the rule.
    #[cfg(feature = "json")]
    fn from_json(text: &str) -> Result<Self, Error>
    where
        Self: DecodeOwned,
    {
        crate::serde::decode_json(text.as_bytes(), Limits::new(), Self::decode_owned)
    }
}

/// A type that borrows nothing from its input. `Decode` cannot name itself in that bound.
#[cfg(feature = "json")]
pub trait DecodeOwned: Sized {
    fn decode_owned(decoder: &mut Decoder<'_>) -> Step<Self>;
}

#[cfg(feature = "json")]
impl<T: for<'de> Decode<'de>> DecodeOwned for T {
    fn decode_owned(decoder: &mut Decoder<'_>) -> Step<T> {
        decoder.typed()
    }
}

/// A type that is written as CBOR, and never as anything that its rule forbids.
pub trait Encode {
    /// The name of the type's rule, for errors.
    #[doc(hidden)]
    const RULE: &'static str = "";

    #[doc(hidden)]
    fn encode<S: Sink>(&self, sink: S) -> Written<S>;

    /// Writes the value with definite lengths and shortest heads.
    ///
    /// # Errors
    /// Where [`Validate::validate`] fails.
    fn to_cbor(&self) -> Result<Vec<u8>, Error>
    where
        Self: Sized,
    {
        self.to_cbor_with(Limits::new())
    }

    /// As [`to_cbor`](Self::to_cbor), with the caller's limits.
    fn to_cbor_with(&self, limits: Limits) -> Result<Vec<u8>, Error>
    where
        Self: Sized,
    {
        let mut bytes = Vec::with_capacity(measure::<Self>(self, Target::Cbor, limits)?);
        write_into::<Self>(self, &mut bytes);
        Ok(bytes)
    }

    /// Writes the value as a JSON text.
    ///
    /// # Errors
    /// Where [`Validate::validate`] fails, and for what JSON lacks: byte strings, tags, keys other
    /// than text, NaN and the infinities.
    #[cfg(feature = "json")]
    fn to_json(&self) -> Result<alloc::string::String, Error>
    where
        Self: Sized,
    {
        crate::serde::encode_json(self)
    }
}

/// A type whose values can be checked against its rule.
pub trait Validate {
    /// Checks every range, control, occurrence and key of the value, without writing it.
    ///
    /// # Errors
    /// The first violation, with its path.
    fn validate(&self) -> Result<(), Error>;
}

impl<T: Encode> Validate for T {
    fn validate(&self) -> Result<(), Error> {
        crate::encode::check::<T>(self)
    }
}
