//! Rustdoc from the schema's comments and text. Neither is Markdown, so both show as they were typed.

use proc_macro2::TokenStream;
use quote::quote;

use crate::lower::items::Docs;

/// For a type: its comment, or else its rule on one line, and then the rule as it was laid out.
pub(super) fn of_item(docs: &Docs, name: &str) -> TokenStream {
    const LONGEST_SUMMARY: usize = 80;
    const MOST_LINES: usize = 80;
    let comment = comment(&docs.comment);
    if comment.is_empty() && !docs.cddl.contains('\n') {
        return of_member(docs, name);
    }
    let summary = match comment.is_empty() {
        true => {
            // The listing of a generic rule starts with its use, which says all that a summary needs.
            let generic_use = docs.cddl.lines().next().filter(|line| line.ends_with('>') && !line.contains('='));
            let one_line = generic_use.unwrap_or(&docs.cddl).split_whitespace().collect::<Vec<_>>().join(" ");
            let cut = one_line.char_indices().nth(LONGEST_SUMMARY).map(|(end, _)| format!("{}…", &one_line[..end]));
            code(&cut.unwrap_or(one_line))
        }
        false => comment,
    };
    let mut listing: Vec<_> = docs.cddl.lines().take(MOST_LINES + 1).collect();
    if let Some(last) = listing.get_mut(MOST_LINES) {
        *last = "…";
    }
    let text = attributes(&format!("{summary}\n\n{}", block(&listing)));
    let alias = alias(docs, name);
    quote!(#text #alias)
}

/// For a field or a variant: its comment, then its entry.
pub(super) fn of_member(docs: &Docs, name: &str) -> TokenStream {
    // What an option adds has a comment, and no text in the schema.
    let entry = if docs.cddl.is_empty() && !docs.comment.is_empty() { String::new() } else { code(&docs.cddl) };
    let text = with_comment(&docs.comment, &entry);
    let alias = alias(docs, name);
    quote!(#text #alias)
}

/// A comment of the schema, if there is one, and then a paragraph of Markdown.
pub(super) fn with_comment(text: &str, markdown: &str) -> TokenStream {
    attributes(format!("{}\n\n{markdown}", comment(text)).trim())
}

/// Lets rustdoc find an item by its name in the schema. rustc refuses some characters there.
fn alias(docs: &Docs, name: &str) -> Option<TokenStream> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || " -_.$@:/+".contains(c);
    let alias = docs.alias.as_deref()?.trim();
    (!alias.is_empty() && !alias.eq_ignore_ascii_case(name) && alias.chars().all(is_allowed))
        .then(|| quote!(#[doc(alias = #alias)]))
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

fn block(lines: &[&str]) -> String {
    let text = lines.join("\n");
    let fence = "`".repeat(longest_backticks(&text).max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}

/// Running text is escaped. What is indented or set in columns goes into a block, up to the end of its paragraph.
fn comment(text: &str) -> String {
    let is_laid_out = |line: &&str| line.starts_with(' ') || line.replace(".  ", "").contains("  ");
    // A ruler above or below the text belongs to the file's layout.
    let is_ruler = |line: &&str| line.chars().all(|c| " -=*#~_".contains(c));
    let mut all: Vec<_> = text.lines().skip_while(is_ruler).collect();
    all.truncate(all.iter().rposition(|line| !is_ruler(line)).map_or(0, |last| last + 1));
    let mut parts = Vec::new();
    for paragraph in all.split(|line| line.is_empty()).filter(|lines| !lines.is_empty()) {
        let start = paragraph.iter().position(is_laid_out).unwrap_or(paragraph.len());
        // The first line is the summary, which cannot be a block.
        let (running, laid_out) = paragraph.split_at(start.max(usize::from(parts.is_empty())));
        parts.extend((!running.is_empty()).then(|| prose(running)));
        parts.extend((!laid_out.is_empty()).then(|| block(laid_out)));
    }
    parts.join("\n\n")
}

/// Keeps a line break unless it only wraps a sentence.
fn prose(lines: &[&str]) -> String {
    const SHORTEST_WRAPPED: usize = 50;
    let mut text = escaped(lines[0].trim_start());
    for (line, next) in lines.iter().zip(&lines[1..]) {
        let is_wrapped = line.len() >= SHORTEST_WRAPPED && next.starts_with(char::is_alphabetic);
        text += if is_wrapped { "\n" } else { "\\\n" };
        text += &escaped(next);
    }
    text
}

fn escaped(line: &str) -> String {
    let numbering = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let mut escaped = String::new();
    for (at, c) in line.char_indices() {
        let before = &line[..at];
        let after = &line[at + c.len_utf8()..];
        let needs_escape = match c {
            '_' => !(before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)),
            '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '|' | '~' | '&' => true,
            // rustdoc would curl quotes, and make dashes and ellipses of `--` and `...`.
            '"' | '\'' => true,
            '-' | '.' if before.ends_with(c) => true,
            // These would start a list or a heading.
            '-' | '+' | '=' | '#' => at == 0,
            '.' | ')' => at > 0 && at == numbering,
            _ => false,
        };
        if needs_escape {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
