//! Finds the comments that belong to a rule, an entry or an alternative.

use std::ops::Range;

use super::lexer;
use crate::source::{SourceFile, Sources, Span};

#[derive(Clone, Debug, Default)]
pub(crate) struct Comments {
    pub doc: String,
    /// From `; @name x`.
    pub name: Option<String>,
}

/// The comment lines directly above `span` if it starts its line, and the one that ends its line.
pub(crate) fn around(sources: &Sources, span: Span) -> Comments {
    let file = &sources.files[span.file];
    let mut comments = Comments::default();
    let mut lines = Vec::new();
    for comment in above(file, span).iter().chain(after(file, span)) {
        let text = file.text[comment.clone()].trim_start_matches(';');
        match text.split_once("@name ").and_then(|(before, rest)| Some((before, rest, lexer::name(rest.trim_start())?)))
        {
            Some((before, rest, name)) => {
                comments.name = Some(name.into());
                lines.push([before, &rest.trim_start()[name.len()..]].concat());
            }
            None if text.starts_with('#') => {}
            None => lines.push(text.into()),
        }
    }
    comments.doc = lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join("\n").trim().into();
    comments
}

/// Whether only separators stand before `position` on its line.
pub(crate) fn starts_line(file: &SourceFile, position: usize) -> bool {
    let before = file.text[..position].trim_end_matches([' ', '\t', ',', '/']);
    before.is_empty() || before.ends_with('\n')
}

fn above(file: &SourceFile, span: Span) -> &[Range<usize>] {
    let end = file.comments.partition_point(|comment| comment.start < span.start);
    let (mut first, mut next) = (end, span.start);
    while let Some(comment) = first.checked_sub(1).map(|index| &file.comments[index]) {
        let gap = &file.text[comment.end..next];
        let is_adjacent = gap.trim_end_matches([' ', '\t', ',', '/']) == "\n";
        if !is_adjacent || !starts_line(file, comment.start) {
            break;
        }
        (first, next) = (first - 1, comment.start);
    }
    &file.comments[first..end]
}

fn after(file: &SourceFile, span: Span) -> Option<&Range<usize>> {
    let comment = file.comments.get(file.comments.partition_point(|comment| comment.start < span.end))?;
    let is_next = file.text[span.end..comment.start].trim_start_matches([' ', '\t', ',', '/']).is_empty();
    // After the last of several lines, a comment is about that line, unless it only closes a bracket.
    let is_whole = || !file.text[span.range()].contains('\n') || starts_line(file, span.end - 1);
    (is_next && file.text.is_char_boundary(span.end - 1) && is_whole()).then_some(comment)
}
