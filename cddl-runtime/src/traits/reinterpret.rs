//! Reading a value as another type, for `Encode::decode_as`.
//!
//! A value does not remember its format, and JSON differs from CBOR in two ways: it has one kind of
//! number, and a schema may spell a constant differently in it. So a value that JSON can hold is tried
//! by the rules of both.

use crate::data::Format;
use crate::decode::decode_all;
use crate::encode::{Target, measure, unchecked_in};
use crate::{Decode, Encode, Error, Limits};

pub(crate) fn decode_as<T: for<'de> Decode<'de>, S: Encode>(source: &S) -> Result<T, Error> {
    let as_cbor = || T::from_cbor(&source.to_cbor()?);
    let as_json = || measure::<S>(source, Target::Json, Limits::new()).ok().map(|_| read_json::<T, S>(source));
    // A wildcard would take the keys of the wrong format without complaint, so their own format goes first.
    let decoded = match <T as Decode<'_>>::HAS_JSON_SPELLINGS {
        true => as_json().map_or_else(as_cbor, |json| json.or_else(|error| as_cbor().map_err(|_| error))),
        false => as_cbor().or_else(|error| as_json().unwrap_or(Err(error))),
    };
    // The caller has never seen the bytes that an offset would count.
    decoded.map_err(|error| error.at(None))
}

fn read_json<T: for<'de> Decode<'de>, S: Encode>(source: &S) -> Result<T, Error> {
    let bytes = unchecked_in::<S>(source, Format::Json);
    #[cfg(feature = "serde")]
    if <T as Decode<'_>>::EXTENDED_JSON {
        return crate::traits::extended_json::decode(&bytes, Limits::new());
    }
    decode_all(&bytes, Format::Json, Limits::new(), |decoder| decoder.typed())
}
