//! Rustdoc from the schema's comments and text. Neither is Markdown, so both stay plain text.

use proc_macro2::TokenStream;
use quote::quote;

use crate::lower::items::Docs;

/// For a type: its comment, then its rule in a block.
pub(super) fn of_item(docs: &Docs, name: &str) -> TokenStream {
    const MOST_LINES: usize = 80;
    let summary = match docs.comment.is_empty() {
        true if name.is_empty() => return of_member(docs),
        true => format!("The rule {}.", code(name)),
        false => prose(&docs.comment),
    };
    let mut listing: Vec<_> = docs.cddl.lines().take(MOST_LINES + 1).collect();
    listing.iter_mut().skip(MOST_LINES).for_each(|line| *line = "…");
    let fence = "`".repeat(longest_backticks(&docs.cddl).max(2) + 1);
    attributes(&format!("{summary}\n\n{fence}text\n{}\n{fence}", listing.join("\n")))
}

/// For a field or a variant: its comment, then its entry.
pub(super) fn of_member(docs: &Docs) -> TokenStream {
    match docs.comment.is_empty() {
        true => attributes(&code(&docs.cddl)),
        false => attributes(&format!("{}\n\n{}", prose(&docs.comment), code(&docs.cddl))),
    }
}

pub(super) fn attributes(text: &str) -> TokenStream {
    // rustc refuses bare carriage returns and marks that reorder text in a comment.
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let lines = text
        .lines()
        .map(|line| format!(" {}", line.replace('\t', "    ").replace(is_unsafe, "\u{fffd}")).trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

pub(super) fn code(text: &str) -> String {
    match longest_backticks(text) {
        0 if text.is_empty() => "An empty group.".into(),
        0 => format!("`{text}`"),
        run => format!("{0} {text} {0}", "`".repeat(run + 1)),
    }
}

fn prose(comment: &str) -> String {
    let line = |line: &str| {
        let numbering = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        let mut escaped = String::new();
        for (at, c) in line.char_indices() {
            let starts_block = (at == 0 && "-+=#".contains(c)) || (at > 0 && at == numbering && ".)".contains(c));
            let is_inside_word = c == '_'
                && line[..at].ends_with(char::is_alphanumeric)
                && line[at + 1..].starts_with(char::is_alphanumeric);
            if starts_block || ("\\`*_[]<>|~&".contains(c) && !is_inside_word) {
                escaped.push('\\');
            }
            escaped.push(c);
        }
        escaped
    };
    comment.lines().map(line).collect::<Vec<_>>().join("\n")
}
