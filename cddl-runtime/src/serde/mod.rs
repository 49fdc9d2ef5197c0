//! The bridge to serde. Input is captured as CBOR for the type's one decoder; output goes straight
//! to the serializer, after the value has been checked.

pub(crate) mod capture;
pub(crate) mod sink;

use serde::{Deserializer, Serialize, Serializer, de, ser};

use crate::decode::{Decoder, Format, Step, decode_all};
use crate::encode::{Target, measure};
use crate::{Decode, Encode, Error, Limits};

/// The enum variant by which ciborium passes a tag through serde.
const TAGGED: &str = "@@TAGGED@@";

pub fn serialize<T: Encode, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    let target = if serializer.is_human_readable() { Target::Json } else { Target::Serde };
    if let Some(form) = serializer.is_human_readable().then(|| value.json_form()).flatten() {
        return serialize(&form.map_err(ser::Error::custom)?, serializer);
    }
    measure::<T>(value, target, Limits::new()).map_err(ser::Error::custom)?;
    sink::As::<T>(value).serialize(serializer)
}

pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: for<'any> Decode<'any>,
    D: Deserializer<'de>,
{
    let is_json = deserializer.is_human_readable();
    decode_captured(&capture::capture(deserializer, Limits::new())?, is_json).map_err(de::Error::custom)
}

/// For a type that borrows, and so has to be copied by `read`.
pub fn deserialize_with<'de, T, D: Deserializer<'de>>(
    deserializer: D,
    read: fn(&mut Decoder<'_>) -> Step<T>,
) -> Result<T, D::Error> {
    let is_json = deserializer.is_human_readable();
    read_captured(&capture::capture(deserializer, Limits::new())?, is_json, read).map_err(de::Error::custom)
}

fn decode_captured<T: for<'any> Decode<'any>>(bytes: &[u8], is_json: bool) -> Result<T, Error> {
    match is_json && <T as Decode<'_>>::EXTENDED_JSON {
        true => crate::extended_json::decode(bytes, Limits::new()),
        false => read_captured(bytes, is_json, |decoder| decoder.typed()),
    }
}

fn read_captured<T>(bytes: &[u8], is_json: bool, read: fn(&mut Decoder<'_>) -> Step<T>) -> Result<T, Error> {
    let format = if is_json { Format::Json } else { Format::Serde };
    // An offset into the captured bytes would mean nothing to the caller.
    decode_all(bytes, format, Limits::new(), read).map_err(|error| error.at(None))
}
