//! `cddl validate`.

use std::path::PathBuf;

use cddl_core::{Rule, Schema};

use crate::arguments::InputFormat;
use crate::data::{Content, Item, Source};
use crate::outcome::{Outcome, for_each};

pub fn validate(schema: &Schema, rule: Rule<'_>, files: &[PathBuf], format: Option<InputFormat>) -> Outcome {
    for_each(files, |file| Source::each_item(file, format, |item| check(schema, rule, &item)))
}

/// Reports a mismatch with the part of the schema that refused it.
pub fn check(schema: &Schema, rule: Rule<'_>, item: &Item<'_>) -> Outcome {
    let checked = match item.content {
        Content::Cbor(bytes) => rule.check_cbor(bytes),
        Content::Json(text) => rule.check_json(text),
    };
    checked.map(drop).map_err(|error| {
        item.refuse(&error, schema.excerpt(&error).map(|excerpt| format!("\n{excerpt}")).unwrap_or_default())
    })
}
