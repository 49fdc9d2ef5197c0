//! The bridge to serde. Input is captured as CBOR for the type's one decoder; output goes straight
//! to the serializer, after the value has been checked.

mod backend;
pub(crate) mod capture;
mod items;
mod keys;
mod replay;
pub(crate) mod sink;

use alloc::string::ToString;

use serde::{Deserializer, Serialize, Serializer, de, ser};

use super::extended_json::JsonForm;
use crate::data::Format;
use crate::decode::{Decoder, ReadResult, decode_all};
use crate::encode::{Target, Write, measure_for};
use crate::{Decode, Encode, Error, Limits};
use backend::Backend;

/// The enum variant by which ciborium passes a tag through serde.
const TAGGED: &str = "@@TAGGED@@";
/// The most bytes of CBOR that a number or a boolean takes.
const LONGEST_NUMBER: usize = 9;

pub fn serialize<T: Encode, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    backend::require_self_describing::<S::Error>().map_err(ser::Error::custom)?;
    if !serializer.is_human_readable() {
        check::<T, S>(value, Target::Serde)?;
        return sink::As::<T>(value).serialize(serializer);
    }
    let check_as_key = |len: usize, format| match len <= LONGEST_NUMBER && keys::is_for_text_keys::<S>() {
        true => keys::check_unambiguous(value, format).map_err(ser::Error::custom),
        false => Ok(()),
    };
    if let Some(form) = value.json_form() {
        let form = form.map_err(ser::Error::custom)?;
        check_as_key(check::<JsonForm, S>(&form, Target::Json)?, Format::ExtendedJson)?;
        return sink::As::<JsonForm>(&form).serialize(serializer);
    }
    check_as_key(check::<T, S>(value, Target::Json)?, Format::Json)?;
    sink::As::<T>(value).serialize(serializer)
}

/// Checks the value against its rule and against what the format can hold. Gives its length as CBOR.
#[inline]
fn check<C: Write, S: Serializer>(value: &C::Value, target: Target) -> Result<usize, S::Error> {
    measure_for::<C>(value, target, backend::meet::<S::Error>).map_err(ser::Error::custom)
}

pub fn deserialize<'de, T, D>(deserializer: D) -> Result<T, D::Error>
where
    T: for<'any> Decode<'any>,
    D: Deserializer<'de>,
{
    capture_and_read(deserializer, |bytes, format| match format.is_json() && <T as Decode<'_>>::EXTENDED_JSON {
        true => crate::traits::extended_json::decode(bytes, Limits::new()),
        false => decode_all(bytes, format, Limits::new(), |decoder| decoder.typed()),
    })
}

/// For a type that borrows, and so has to be copied by `read`.
pub fn deserialize_with<'de, T, D: Deserializer<'de>>(
    deserializer: D,
    read: fn(&mut Decoder<'_>) -> ReadResult<T>,
) -> Result<T, D::Error> {
    capture_and_read(deserializer, |bytes, format| decode_all(bytes, format, Limits::new(), read))
}

fn capture_and_read<'de, T, D: Deserializer<'de>>(
    deserializer: D,
    read: impl Fn(&[u8], Format) -> Result<T, Error>,
) -> Result<T, D::Error> {
    backend::require_self_describing::<D::Error>().map_err(de::Error::custom)?;
    let (bytes, format) = capture::capture_with_format(deserializer)?;
    read(&bytes, format)
        .or_else(|error| match keys::is_for_text_keys::<D>().then(|| keys::unquoted(&bytes)).flatten() {
            Some(item) => read(&item, format),
            None => Err(error),
        })
        .map_err(refusal)
}

#[cold]
fn refusal<E: de::Error>(error: Error) -> E {
    // An offset into the captured bytes would mean nothing to the caller.
    let message = error.at(None).to_string();
    // serde_cbor drops each tag of its input, so the sender may well have written the one that is missing.
    match Backend::of::<E>() == Backend::SerdeCbor && message.contains("expected tag") {
        true => E::custom(format_args!("{message}: {}", backend::no_tags::<E>())),
        false => E::custom(message),
    }
}
