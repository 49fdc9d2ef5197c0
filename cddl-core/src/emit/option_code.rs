//! The Rust code that options hold as text.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::diagnostic::Diagnostic;
use crate::options::Options;

/// [`check_code_in`] has refused text that is not tokens.
pub(super) fn tokens(code: &str) -> TokenStream {
    code.parse().unwrap_or_default()
}

fn is_identifier(name: &str) -> bool {
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && name.starts_with(|c: char| c.is_ascii_alphabetic());
    is_word && !matches!(name, "self" | "Self" | "super" | "crate")
}

fn is_path(code: &str) -> bool {
    code.strip_prefix("::")
        .unwrap_or(code)
        .split("::")
        .all(|segment| is_identifier(segment.trim()) || matches!(segment, "self" | "super" | "crate"))
}

fn is_attribute(code: &str) -> bool {
    let trees: Vec<_> = tokens(code).into_iter().collect();
    matches!(trees.as_slice(), [TokenTree::Punct(hash), TokenTree::Group(group)] if hash.as_char() == '#' && group.delimiter() == Delimiter::Bracket)
}

/// An error for each piece of code in the options that is not of the right kind.
pub(crate) fn check_code_in(options: &Options) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut check = |option: &str, code: &str, is_right: bool, wanted: &str| {
        errors.extend(
            (!is_right).then(|| Diagnostic::error(format!("`{code}` in the option `{option}` is not {wanted}"))),
        );
    };
    for (_, name) in &options.rename {
        check("rename", name, is_identifier(name), "a name that Rust allows there");
    }
    for (_, path) in &options.derive {
        check("derive", path, is_path(path), "the path of a derive macro");
    }
    for (_, code) in &options.attribute {
        check("attribute", code, is_attribute(code), "one attribute, such as `#[must_use]`");
    }
    for (_, code) in &options.replace {
        check("replace", code, !tokens(code).is_empty(), "a Rust type");
    }
    for (_, path) in &options.reuse {
        check("reuse", path, is_path(path), "the path of a module");
    }
    let Options { visibility, runtime, int, .. } = options;
    let is_visibility = matches!(visibility.as_str(), "" | "pub")
        || (visibility.starts_with("pub(") && tokens(visibility).into_iter().count() == 2);
    check("visibility", visibility, is_visibility, "a visibility, such as `pub(crate)`");
    check("runtime", runtime, is_path(runtime), "a path, such as `::my_crate::cddl_runtime`");
    check("int", int, matches!(int.as_str(), "i64" | "i128"), "`i64` or `i128`");
    let conflict = Diagnostic::error("the options `borrow` and `extended_json` cannot be used together");
    errors.extend((options.borrow && options.extended_json).then_some(conflict));
    errors.extend(conflicts_without_heap(options));
    errors
}

fn conflicts_without_heap(options: &Options) -> Vec<Diagnostic> {
    if options.heap {
        return Vec::new();
    }
    let conflicts = [
        ("borrow", options.borrow, "without a heap, strings always borrow"),
        ("extended_json", options.extended_json, "without a heap, types read and write only CBOR"),
        ("arbitrary", !options.arbitrary.is_empty(), "make the values with a heap, and decode their bytes"),
        ("replace", !options.replace.is_empty(), "convert the field's value after decoding"),
        ("reuse", !options.reuse.is_empty(), "generate both files in one place"),
    ];
    let conflict = |(name, _, help): (&str, bool, &str)| {
        Diagnostic::error(format!("the option `{name}` cannot be used with `heap = false`")).help(help)
    };
    let mut errors: Vec<_> = conflicts.into_iter().filter(|&(_, is_set, _)| is_set).map(conflict).collect();
    if options.edition == 1 {
        errors.push(Diagnostic::error("`heap = false` needs edition 2").help("add `edition = 2`"));
    }
    errors
}
