//! The items that serde's data model has no one method for.

use core::any::type_name;

use serde::ser::{Error as _, Serialize, SerializeTupleVariant, Serializer};

use super::backend::{Backend, no_tags};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn serialize_int<S: Serializer>(serializer: S, n: i128) -> Result<S::Ok, S::Error> {
    match (u64::try_from(n), i64::try_from(n)) {
        (Ok(n), _) => serializer.serialize_u64(n),
        (_, Ok(n)) => serializer.serialize_i64(n),
        _ => serializer.serialize_i128(n),
    }
}

/// `false`, `true` or `null`. The check before has refused every other simple value.
#[inline]
pub(super) fn serialize_simple<S: Serializer>(serializer: S, n: u8) -> Result<S::Ok, S::Error> {
    match n {
        20 | 21 => serializer.serialize_bool(n == 21),
        // A format without null may catch its own error for it, and leave the member out. It lets another through.
        _ if Backend::of::<S::Error>() == Backend::Unknown => {
            serializer.serialize_none().map_err(|error| S::Error::custom(format_args!("cannot write null: {error}")))
        }
        _ => serializer.serialize_none(),
    }
}

/// By ciborium's convention.
pub(super) fn serialize_tag<S: Serializer>(
    serializer: S,
    number: u64,
    content: &impl Serialize,
) -> Result<S::Ok, S::Error> {
    let mut tagged = serializer.serialize_tuple_variant("@@TAG@@", 1, super::TAGGED, 2)?;
    let suspect = (Backend::of::<S::Error>() == Backend::Unknown).then(type_name::<S::Error>);
    tagged.serialize_field(&TagNumber { number, suspect })?;
    tagged.serialize_field(content)?;
    tagged.end()
}

/// Finds out whether an unknown format follows that convention. One that does takes the number out with a serializer
/// that is made for it, and one that does not writes it as it would any field.
struct TagNumber {
    number: u64,
    /// The name of the unknown format's error type.
    suspect: Option<&'static str>,
}

impl Serialize for TagNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.suspect == Some(type_name::<S::Error>()) && type_name::<S::Ok>() != type_name::<u64>() {
            true => Err(S::Error::custom(no_tags::<S::Error>())),
            false => serializer.serialize_u64(self.number),
        }
    }
}
