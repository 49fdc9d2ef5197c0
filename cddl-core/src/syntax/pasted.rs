//! What comes along when a schema is copied out of an RFC or its source: folded lines, page breaks, markers, escapes.
//!
//! These can fall in the middle of a name, a string or a comment, so the errors that they cause say little. One error
//! takes the place of those, with a fix that cleans the whole file.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};

/// The ranges to replace, in order and apart, each with its new text.
type Edits = Vec<(Range<usize>, &'static str)>;

struct Residue {
    find: fn(&str) -> Edits,
    message: &'static str,
    help: &'static str,
    title_of_fix: &'static str,
}

const PAGE_BREAKS: Residue = Residue {
    find: page_breaks,
    message: "this is a page break of an RFC or an Internet-Draft",
    help: "remove the footer and the header of each page",
    title_of_fix: "Remove all page breaks",
};

const RESIDUES: [Residue; 4] = [
    Residue {
        find: folds,
        message: "long lines are folded with `\\`, as RFCs do it (RFC 8792)",
        help: "join each such line and the next, without the `\\` and the spaces after it, and drop the note about \
               line wrapping if there is one",
        title_of_fix: "Unfold all lines",
    },
    PAGE_BREAKS,
    Residue {
        find: code_markers,
        message: "this marks code in an RFC, and is no part of the schema",
        help: "remove the lines with `<CODE BEGINS>` and `<CODE ENDS>`",
        title_of_fix: "Remove the markers",
    },
    Residue {
        find: escapes,
        message: "this is an escape of XML or HTML",
        help: "write `&gt;` as `>`, `&lt;` as `<`, `&amp;` as `&`, and `&quot;` as `\"`",
        title_of_fix: "Replace all escapes",
    },
];

/// The error for the first kind of residue that `text` has, and without which it `is_better`.
pub(super) fn residue(text: &str, file: usize, is_better: impl Fn(&str) -> bool) -> Option<Diagnostic> {
    RESIDUES.iter().find_map(|residue| {
        let edits = (residue.find)(text);
        (!edits.is_empty() && is_better(&edited(text, &edits))).then(|| residue.error(text, file, &edits))
    })
}

/// Replaces the errors inside page breaks with one. Between brackets a page break is valid syntax, with names that
/// are not defined.
pub(super) fn blame_page_breaks(diagnostics: &mut Vec<Diagnostic>, sources: &Sources) {
    for (file, source) in sources.files.iter().enumerate() {
        let edits = page_breaks(&source.text);
        let count = diagnostics.len();
        let is_in_break = |span: Span| {
            let nearest = edits.get(edits.partition_point(|(range, _)| range.end <= span.start));
            span.file == file && nearest.is_some_and(|(range, _)| range.contains(&span.start))
        };
        diagnostics.retain(|each| !each.span().is_some_and(is_in_break));
        if diagnostics.len() < count {
            diagnostics.push(PAGE_BREAKS.error(&source.text, file, &edits));
        }
    }
}

impl Residue {
    /// There has to be at least one edit.
    fn error(&self, text: &str, file: usize, edits: &Edits) -> Diagnostic {
        let span = |range: &Range<usize>| Span { file, start: range.start, end: range.end };
        let first = &edits[0].0;
        let first_line = first.start..first.start + text[first.clone()].lines().next().map_or(0, str::len);
        let label = if edits.len() > 1 { format!("the first of {} places", edits.len()) } else { String::new() };
        let error = Diagnostic::error(self.message).at(span(&first_line), label).help(self.help);
        error.fix(self.title_of_fix, edits.iter().map(|(range, new)| (span(range), *new)))
    }
}

fn edited(text: &str, edits: &Edits) -> String {
    let mut result = String::new();
    let mut done = 0;
    for (range, new) in edits {
        result.extend([&text[done..range.start], new]);
        done = range.end;
    }
    result + &text[done..]
}

/// Each line with its range, the line break included.
fn lines(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    text.split_inclusive('\n').scan(0, |start, line| {
        *start += line.len();
        Some((*start - line.len()..*start, line))
    })
}

/// RFC 8792 has two ways to fold. In the second, the rest of the line starts with another `\`.
fn folds(text: &str) -> Edits {
    let has_single_backslashes = text.contains("NOTE: '\\' line wrapping");
    let mut edits = Edits::new();
    let mut has_note = false;
    for (range, line) in lines(text) {
        let start = edits.last().map_or(range.start, |(previous, _)| previous.end.max(range.start));
        if line.contains("line wrapping per RFC 8792") {
            has_note = true;
            edits.push((start..range.end, ""));
        } else if let Some(before) = line.trim_end().strip_suffix('\\') {
            let mut rest = text[range.end..].trim_start_matches([' ', '\t']);
            // A comment may end with a backslash of its own, as in a drawing.
            let is_code = |line: &str| line.contains([';', '=', ':', '(', '[', '{', ')', ']', '}']);
            if !has_note && before.contains(';') && rest.lines().next().is_some_and(is_code) {
                continue;
            }
            if !has_single_backslashes {
                rest = rest.strip_prefix('\\').unwrap_or(rest);
            }
            edits.push((start.max(range.start + before.len())..text.len() - rest.len(), ""));
        }
    }
    edits
}

/// A footer ends with `[Page 12]`. The header of the next page ends with a year.
fn page_breaks(text: &str) -> Edits {
    let is_footer = |line: &str| {
        let before_number =
            line.trim_end().strip_suffix(']').map(|line| line.trim_end_matches(|c: char| c.is_ascii_digit()));
        before_number.is_some_and(|line| line.ends_with("  [Page "))
    };
    let is_header = |line: &str| {
        ["RFC ", "Internet-Draft "].iter().any(|start| line.trim_start().starts_with(start))
            && line.trim_end().ends_with(|c: char| c.is_ascii_digit())
    };
    let mut edits = Edits::new();
    let mut is_in_break = false;
    for (range, line) in lines(text) {
        match edits.last_mut() {
            Some((page_break, _)) if is_in_break && (line.trim().is_empty() || is_header(line)) => {
                page_break.end = range.end
            }
            _ => {
                is_in_break = is_footer(line);
                edits.extend(is_in_break.then_some((range, "")));
            }
        }
    }
    edits
}

fn code_markers(text: &str) -> Edits {
    let is_marker =
        |line: &str| ["<CODE BEGINS>", "<CODE ENDS>"].iter().any(|each| line.trim_start().starts_with(each));
    lines(text).filter(|(_, line)| is_marker(line)).map(|(range, _)| (range, "")).collect()
}

fn escapes(text: &str) -> Edits {
    const ESCAPES: [(&str, &str); 4] = [("&gt;", ">"), ("&lt;", "<"), ("&amp;", "&"), ("&quot;", "\"")];
    let escape_at = |start: usize| {
        let &(escape, plain) = ESCAPES.iter().find(|(escape, _)| text[start..].starts_with(escape))?;
        Some((start..start + escape.len(), plain))
    };
    text.match_indices('&').filter_map(|(start, _)| escape_at(start)).collect()
}
