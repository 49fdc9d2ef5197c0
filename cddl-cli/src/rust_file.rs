//! Generated code as a file in the user's crate, where `cargo fmt` gets to it.
//!
//! What rustfmt makes of code depends on its version and on `rustfmt.toml`, and is more than layout: it adds and
//! drops commas and braces, and reorders imports. So it is told to leave each item alone.

/// rustfmt obeys this whatever the condition is. The compiler never applies it, which matters where it does not know
/// the name `rustfmt`, as under `#![no_implicit_prelude]`.
const SKIP: &str = "#[cfg_attr(any(), rustfmt::skip)]\n";

/// Marks each outermost item of formatted code. An attribute for the whole file would not work with `include!`.
pub fn hidden_from_rustfmt(code: &str) -> String {
    const ITEM_STARTS: [&str; 8] = ["pub", "const", "struct", "enum", "type", "mod", "use", "impl"];
    let mut marked = String::new();
    for line in code.split_inclusive('\n') {
        if line.split([' ', '(', '<']).next().is_some_and(|word| ITEM_STARTS.contains(&word)) {
            marked.push_str(SKIP);
        }
        marked.push_str(line);
    }
    marked
}

/// Whether a file has this code. rustfmt may still have wrapped the comment at the top and changed the blank lines
/// between items, and it or a checkout the line ends.
pub fn is_up_to_date(file: &str, code: &str) -> bool {
    essentials(file).eq(essentials(code))
}

/// The words of the comment at the top, and then the lines that are not blank.
fn essentials(code: &str) -> impl Iterator<Item = &str> {
    let lines = code.trim_start_matches('\u{feff}').lines().filter(|line| !line.is_empty());
    let header = lines.clone().map_while(|line| line.strip_prefix("// ")).flat_map(str::split_whitespace);
    header.chain(lines.skip_while(|line| line.starts_with("// ")))
}
