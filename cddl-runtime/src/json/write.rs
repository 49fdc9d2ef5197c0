//! Writing JSON texts.

use alloc::string::String;

use crate::encode::{Target, measure};
use crate::serde::sink;
use crate::{Encode, Error, ErrorKind, Limits};

pub(crate) fn encode_json<T: Encode>(value: &T) -> Result<String, Error> {
    if let Some(form) = value.json_form() {
        return encode_json(&form?);
    }
    measure::<T>(value, Target::Json, Limits::new())?;
    serde_json::to_string(&sink::As::<T>(value)).map_err(|error| Error::new(ErrorKind::Unrepresentable, error))
}
