//! A type as the key of one of the user's own maps, in a format whose keys are text.
//!
//! serde_json writes the key `3` as `"3"`, and hands that back as a text. Only the type of the serializer or
//! the deserializer shows that the text is a key, and so may stand for a number.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::type_name;

use crate::data::Format;
use crate::encode::{unchecked_cbor, unchecked_in};
use crate::{Decode, Encode, Error, ErrorKind, Value};

/// Whether `T`, a serializer or a deserializer, is the one for keys of serde_json or toml, or wraps it.
pub(super) fn is_for_text_keys<T>() -> bool {
    let mut paths = type_name::<T>().split(['<', '>', ',', ' ', '&']);
    paths.any(|path| match (path.split_once("::"), path.rsplit_once("::")) {
        (Some(("serde_json", _)), Some((_, name))) => name.starts_with("MapKey"),
        (Some(("toml" | "toml_edit", _)), Some((_, name))) => matches!(name, "KeySerializer" | "KeyDeserializer"),
        _ => false,
    })
}

/// The CBOR of the number or the boolean that the text in `captured` spells.
pub(super) fn unquoted(captured: &[u8]) -> Option<Vec<u8>> {
    let text = String::from_cbor(captured).ok()?;
    let starts_as_number = text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    let item = match (text.parse::<bool>(), text.parse::<i128>(), text.parse::<f64>()) {
        (Ok(flag), ..) => Value::Bool(flag),
        (_, Ok(n), _) if n.to_string() == text => Value::Int(n),
        (_, Err(_), Ok(x)) if starts_as_number && x.is_finite() => Value::Float(x),
        _ => return None,
    };
    item.to_cbor().ok()
}

/// An error if `key` is a number or a boolean whose text is another value of its type.
pub(super) fn check_unambiguous<T: Encode>(key: &T, format: Format) -> Result<(), Error> {
    let text = match Value::from_cbor(&unchecked_in::<T>(key, Format::Json)) {
        Ok(Value::Int(n)) => n.to_string(),
        Ok(Value::Float(x)) => format!("{x:?}"),
        Ok(Value::Bool(flag)) => flag.to_string(),
        _ => return Ok(()),
    };
    if T::accepts_cbor(&unchecked_cbor::<String>(&text), format).is_err() {
        return Ok(());
    }
    let message = format_args!("keys are text in this format, so the key {text} would be read back as \"{text}\"");
    Err(Error::new(ErrorKind::Unrepresentable, message))
}
