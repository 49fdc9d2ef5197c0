//! `cddl validate`.

use std::path::PathBuf;

use crate::data::{Content, Item, Reader};
use crate::outcome::{Outcome, for_each};
use crate::target::Target;

pub fn validate(target: Target<'_>, files: &[PathBuf], reader: Reader<'_>) -> Outcome {
    for_each(files, |file| reader.each_item(file, target.is_sequence, |item| check(target, &item)))
}

/// Reports a mismatch with the part of the schema that refused it.
pub fn check(target: Target<'_>, item: &Item<'_>) -> Outcome {
    let checked = match item.content {
        Content::Cbor(bytes) => target.rule.check_cbor(bytes).map(drop),
        Content::Json(text) => target.check_json(text),
    };
    checked.map_err(|error| {
        item.refuse(&error, target.schema.excerpt(&error).map(|excerpt| format!("\n{excerpt}")).unwrap_or_default())
    })
}
