//! The bridge to serde. Input is captured as CBOR for the type's one decoder; output goes straight
//! to the serializer, after the value has been checked.

mod capture;
#[cfg(feature = "json")]
mod json;
mod sink;

use serde::{Deserializer, Serialize, Serializer, de, ser};

#[cfg(feature = "json")]
pub use json::*;

use crate::decode::{Format, decode_all};
use crate::encode::{Target, measure};
use crate::{Decode, Encode, Limits};

/// The enum variant by which ciborium passes a tag through serde.
const TAGGED: &str = "@@TAGGED@@";

pub fn serialize<T: Encode, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    let target = if serializer.is_human_readable() { Target::Json } else { Target::Serde };
    measure::<T>(value, target, Limits::new()).map_err(ser::Error::custom)?;
    sink::As::<T>(value).serialize(serializer)
}

pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: for<'any> Decode<'any>,
    D: Deserializer<'de>,
{
    let format = if deserializer.is_human_readable() { Format::Json } else { Format::Cbor };
    let bytes = capture::capture(deserializer, Limits::new())?;
    // An offset into the captured bytes would mean nothing to the caller.
    decode_all(&bytes, format, Limits::new(), |decoder| decoder.typed())
        .map_err(|error| de::Error::custom(error.at(None)))
}
