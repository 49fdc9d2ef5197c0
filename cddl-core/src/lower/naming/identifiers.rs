//! Rust identifiers from the schema's text.

use cddl_runtime::Value;
use heck::{ToSnakeCase, ToUpperCamelCase};

use crate::model::{Kind, Model, NodeId};

/// Longer names would only make lines unreadable.
pub(super) const LONGEST: usize = 100;

/// The ASCII letters and digits of a text, or if it has none, the names of its symbols.
fn words(text: &str) -> String {
    if text.contains(|c: char| c.is_ascii_alphanumeric()) {
        let sign = if text.starts_with('-') && !text.starts_with("--") { "minus" } else { "" };
        let rest = text.chars().take(LONGEST).map(|c| if c.is_ascii_alphanumeric() { c } else { ' ' });
        return sign.chars().chain(rest).collect();
    }
    text.chars().take(8).map(|c| symbol_name(c) + " ").collect()
}

pub(super) fn symbol_name(symbol: char) -> String {
    const SYMBOLS: &str = "+plus -minus *star /slash =equals <less >greater !bang ?question #hash $dollar %percent \
                           &amp |bar ^caret ~tilde @at .dot ,comma :colon ;semicolon _underscore";
    let name = SYMBOLS.split(' ').find_map(|each| each.strip_prefix(symbol));
    name.map_or_else(|| format!("u{:04x}", u32::from(symbol)), String::from)
}

/// The words of a text in lower case, whichever way it joins them.
pub(super) fn snake_words(text: &str) -> Vec<String> {
    words(text).to_snake_case().split_terminator('_').map(String::from).collect()
}

pub(in crate::lower) fn upper_camel(text: &str) -> String {
    words(text).to_upper_camel_case()
}

/// A name for a type or a variant; `prefix` goes before one that could not start an identifier.
pub(super) fn type_name(text: &str, prefix: &str) -> String {
    match upper_camel(text) {
        name if name.is_empty() => "Empty".into(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("{prefix}{name}"),
        name if name == "Self" => "Self_".into(),
        name => name,
    }
}

pub(in crate::lower) fn field_name(text: &str) -> String {
    match words(text).to_snake_case() {
        name if name.is_empty() => "empty".into(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("key_{name}"),
        // These keywords have no raw form.
        name if matches!(name.as_str(), "self" | "super" | "crate") => format!("{name}_"),
        name => name,
    }
}

pub(in crate::lower) fn constant_name(text: &str) -> String {
    field_name(text).to_ascii_uppercase()
}

/// A key or a constant as a selector spells it.
pub(super) fn as_selected(value: &Value) -> String {
    value.as_text().map_or_else(|| value.to_string(), String::from)
}

/// A value in words that can be part of a name.
pub(super) fn spell(value: &Value) -> String {
    match value {
        Value::Text(text) => text.clone(),
        Value::Bytes(bytes) => bytes.to_string(),
        other => other.to_string().replace('-', "minus ").replace('.', " point "),
    }
}

/// A name for a constant that has none.
pub(super) fn value_name(value: &Value) -> String {
    match value {
        Value::Bytes(bytes) if bytes.is_empty() => "empty".into(),
        Value::Bytes(_) => format!("bytes {}", spell(value)),
        Value::Int(_) | Value::Float(_) => format!("value {}", spell(value)),
        _ => spell(value),
    }
}

/// The kind of item that a type is, if it is written as one kind or as a name of the prelude.
pub(super) fn kind_name(model: &Model, node: NodeId) -> Option<&str> {
    Some(match &model[node].kind {
        Kind::Rule(rule) if model[*rule].is_prelude => match model[*rule].name.as_str() {
            "tstr" => "text",
            "bstr" => "bytes",
            name => name,
        },
        Kind::Any | Kind::Major { .. } => "any",
        Kind::Int(0.., _) => "uint",
        Kind::Int(..) => "int",
        Kind::Float(_) | Kind::FloatRange { .. } => "float",
        Kind::Bytes => "bytes",
        Kind::Text => "text",
        Kind::Simple(..) => "simple",
        Kind::Array(_) => "array",
        Kind::Map(_) => "map",
        Kind::Const(_) | Kind::ByFormat(_) | Kind::Tag { .. } | Kind::Choice { .. } | Kind::Control { .. } => {
            return None;
        }
        Kind::Rule(_) | Kind::Unwrapped { .. } | Kind::Sequence(_) | Kind::GroupChoice(_) => return None,
    })
}
