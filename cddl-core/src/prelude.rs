//! The names that every schema has (RFC 8610 Appendix D).

use crate::source::Sources;
use crate::syntax::{self, ast};

const DEFINITIONS: [(&str, &str); 40] = [
    ("any", "#"),
    ("b64legacy", "#6.34(tstr)"),
    ("b64url", "#6.33(tstr)"),
    ("bigfloat", "#6.5([e2: int, m: integer])"),
    ("bigint", "biguint / bignint"),
    ("bignint", "#6.3(bstr)"),
    ("biguint", "#6.2(bstr)"),
    ("bool", "false / true"),
    ("bstr", "#2"),
    ("bytes", "bstr"),
    ("cbor-any", "#6.55799(any)"),
    ("decfrac", "#6.4([e10: int, m: integer])"),
    ("eb16", "#6.23(any)"),
    ("eb64legacy", "#6.22(any)"),
    ("eb64url", "#6.21(any)"),
    ("encoded-cbor", "#6.24(bstr)"),
    ("false", "#7.20"),
    ("float", "float16-32 / float64"),
    ("float16", "#7.25"),
    ("float16-32", "float16 / float32"),
    ("float32", "#7.26"),
    ("float32-64", "float32 / float64"),
    ("float64", "#7.27"),
    ("int", "uint / nint"),
    ("integer", "int / bigint"),
    ("mime-message", "#6.36(tstr)"),
    ("nil", "#7.22"),
    ("nint", "#1"),
    ("null", "nil"),
    ("number", "int / float"),
    ("regexp", "#6.35(tstr)"),
    ("tdate", "#6.0(tstr)"),
    ("text", "tstr"),
    ("time", "#6.1(number)"),
    ("true", "#7.21"),
    ("tstr", "#3"),
    ("uint", "#0"),
    ("undefined", "#7.23"),
    ("unsigned", "uint / biguint"),
    ("uri", "#6.32(tstr)"),
];

pub(crate) fn defines(name: &str) -> bool {
    DEFINITIONS.iter().any(|(defined, _)| *defined == name)
}

pub(crate) fn parse(sources: &mut Sources) -> Vec<ast::Rule> {
    let text = DEFINITIONS.map(|(name, definition)| format!("{name} = {definition}\n")).concat();
    let file = sources.add("the standard prelude", &text, 1);
    syntax::parse(sources, file, &mut Vec::new())
}

/// The prelude's word for what other languages call `name`.
pub(crate) fn translate(name: &str) -> Option<&'static str> {
    Some(match name.to_ascii_lowercase().as_str() {
        "string" | "str" | "char" => "tstr",
        "boolean" => "bool",
        "binary" | "blob" | "bytestring" | "byte" => "bstr",
        "double" | "f64" => "float64",
        "f32" | "single" => "float32",
        "u8" | "uint8" => "uint .size 1",
        "u16" | "uint16" => "uint .size 2",
        "u32" | "uint32" => "uint .size 4",
        "u64" | "uint64" | "usize" => "uint",
        "i8" | "i16" | "i32" | "i64" | "int8" | "int16" | "int32" | "int64" | "long" => "int",
        "none" | "void" => "null",
        "object" | "map" => "{* tstr => any}",
        "array" | "list" => "[* any]",
        _ => return None,
    })
}
