//! Finds the comments that belong to a rule, an entry or an alternative.
//!
//! CDDL gives comments no place in its grammar, so their owner is judged by layout:
//!
//! ```cddl
//! ; Above the rule, so about it.
//! seal = [        ; After its opening, so about it too.
//!   key: bstr,    ; About `key`,
//!                 ; and this line continues that.
//!   tag: bstr ]   ; About `tag`, since the bracket opened on another line.
//! ```

use std::ops::Range;

use super::token::Token;
use super::{lexer, remarks};
use crate::options::Edition;
use crate::source::{SourceFile, Span};

#[derive(Clone, Debug, Default)]
pub(crate) struct Comments {
    /// The text, with its line breaks and its indentation.
    pub doc: String,
    /// From `; @name x`.
    pub name: Option<String>,
    /// The comment that ends the line, if it reads as a name and nothing else on that line could be meant.
    pub implied_name: Option<String>,
    /// An adjacent comment has text. That keeps the `@name` of something inside from being taken over.
    has_adjacent_text: bool,
}

impl Comments {
    /// Whether nothing is written directly above or after.
    pub fn is_blank(&self) -> bool {
        !self.has_adjacent_text && self.name.is_none()
    }

    /// These comments, with the text of `other` wherever they have none.
    pub fn or_text_of(mut self, other: &Self) -> Self {
        if self.doc.is_empty() {
            self.doc.clone_from(&other.doc);
        }
        self.implied_name = self.implied_name.or_else(|| other.implied_name.clone());
        self
    }

    /// The comments for something that stands for both a construct and the one thing inside it.
    pub fn over(self, inner: &Self) -> Self {
        let name = self.name.clone().or_else(|| inner.name.clone());
        let has_adjacent_text = self.has_adjacent_text || inner.has_adjacent_text;
        Self { name, has_adjacent_text, ..inner.clone().or_text_of(&self) }
    }
}

/// What a comment may belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    RuleOrEntry,
    /// One of the alternatives of the choice that has this span.
    Alternative(Span),
}

/// The comments about what is written at `span`.
pub(crate) fn around(file: &SourceFile, span: Span, owner: Owner, edition: Edition) -> Comments {
    let has_own_line = starts_line(file, span.start);
    let is_first = match owner {
        Owner::RuleOrEntry => before_separators(file, span.start).ends_with(['(', '[', '{', '=']),
        // In `a: int / tstr ; text`, the comment is the entry's.
        Owner::Alternative(choice) if !has_own_line && !file.text[choice.range()].contains('\n') => {
            return Comments::default();
        }
        Owner::Alternative(choice) => choice.start == span.start,
    };
    let above = above(file, span);
    let adjacent = match owner {
        Owner::Alternative(_) if !has_own_line => Text::default(),
        _ => adjacent(file, span),
    };

    let own_above = Text::of(file, end_of_continuation(file, above.start).min(above.end)..above.end);
    let after = after_opening(file, span).or_else(|| after_end(file, span, owner));
    let after = after.map_or(0..0, |first| first..end_of_continuation(file, first + 1));
    let is_one_line = after.len() == 1;
    let after = Text::of(file, after);

    let paragraphs: Vec<_> =
        [own_above.text.as_str(), &after.text].into_iter().filter(|text| !text.is_empty()).collect();
    Comments {
        doc: paragraphs.join("\n\n"),
        has_adjacent_text: !adjacent.text.is_empty(),
        // The names of edition 1 are released, and it takes only those in adjacent comments.
        name: if edition == Edition::First { adjacent.name } else { after.name.or(own_above.name) },
        implied_name: (is_one_line && (has_own_line || is_first) && remarks::is_name(&after.text))
            .then_some(after.text),
    }
}

/// The comments directly above `span` and directly after it, however they are aligned.
pub(crate) fn adjacent(file: &SourceFile, span: Span) -> Text {
    Text::of(file, above(file, span).chain(directly_after(file, span)))
}

/// What a run of comments says.
#[derive(Default, PartialEq)]
pub(crate) struct Text {
    text: String,
    name: Option<String>,
}

impl Text {
    fn of(file: &SourceFile, comments: impl Iterator<Item = usize>) -> Self {
        let mut lines = Vec::new();
        let mut name = None;
        for index in comments {
            let line = file.text[file.comments[index].clone()].trim_start_matches(';');
            let line = match split_at_name(line) {
                Some((given, rest)) => {
                    name = Some(given.to_owned());
                    rest.trim().to_owned()
                }
                // This is a directive about modules.
                None if line.starts_with('#') => continue,
                None => line.strip_prefix(' ').unwrap_or(line).trim_end().replace('\t', "    "),
            };
            lines.push(line);
        }
        let indent_of = |line: &String| line.len() - line.trim_start_matches(' ').len();
        let indent = lines.iter().filter(|line| !line.is_empty()).map(indent_of).min().unwrap_or(0);
        let lines: Vec<_> = lines.iter().map(|line| line.get(indent..).unwrap_or_default()).collect();
        Self { text: lines.join("\n").trim_matches('\n').into(), name }
    }
}

/// The name after `@name`, and the rest of the line.
fn split_at_name(line: &str) -> Option<(&str, String)> {
    let (before, after) = line.split_once("@name ")?;
    let after = after.trim_start();
    let name = super::token::name(after)?;
    Some((name, [before, &after[name.len()..]].concat()))
}

const SEPARATORS: [char; 4] = [' ', '\t', ',', '/'];

fn before_separators(file: &SourceFile, position: usize) -> &str {
    file.text[..position].trim_end_matches(SEPARATORS)
}

/// Whether only separators stand before `position` on its line.
pub(crate) fn starts_line(file: &SourceFile, position: usize) -> bool {
    let before = before_separators(file, position);
    before.is_empty() || before.ends_with('\n')
}

/// The text of a line, up to `position`.
fn line_before(file: &SourceFile, position: usize) -> &str {
    file.text[..position].rsplit('\n').next().unwrap_or_default()
}

/// The index of the first comment that starts at `position` or later.
fn first_from(file: &SourceFile, position: usize) -> usize {
    file.comments.partition_point(|comment| comment.start < position)
}

/// Whether the comment has a line to itself, and only a line break lies between it and `next`.
fn is_just_above(file: &SourceFile, comment: &Range<usize>, next: usize) -> bool {
    file.text[comment.end..next].trim_end_matches(SEPARATORS) == "\n" && starts_line(file, comment.start)
}

/// The comment lines directly above `span`, if it starts its line.
fn above(file: &SourceFile, span: Span) -> Range<usize> {
    let end = first_from(file, span.start);
    let mut first = end;
    let mut next = span.start;
    while first > 0 && is_just_above(file, &file.comments[first - 1], next) {
        first -= 1;
        next = file.comments[first].start;
    }
    first..end
}

/// Passes the comments from `start` on that continue the comment at the end of a line of code, by
/// standing under it, or further in than the code before and after them.
pub(crate) fn end_of_continuation(file: &SourceFile, start: usize) -> usize {
    const TOLERANCE: usize = 2;
    let Some(head) = start.checked_sub(1).map(|index| &file.comments[index]) else { return start };
    if starts_line(file, head.start) {
        return start;
    }
    let next_code =
        file.text[head.end..].lines().find(|line| !matches!(line.trim_start().bytes().next(), None | Some(b';')));
    // What stands before a closing bracket is further in anyway.
    let next_indent = next_code.filter(|line| !line.trim_start().starts_with([')', ']', '}'])).map(indentation);
    let mut end = start;
    let mut deepest = 0;
    while let Some(comment) = file.comments.get(end) {
        let gap = &file.text[file.comments[end - 1].end..comment.start];
        let Some(indent) = gap.strip_prefix('\n').filter(|rest| rest.trim_start_matches([' ', '\t']).is_empty()) else {
            break;
        };
        let code = line_before(file, head.start);
        let is_under = width(indent) + TOLERANCE >= width(code);
        let is_further_in =
            next_indent.is_some_and(|next| width(indent) > next + TOLERANCE) && width(indent) >= deepest;
        if !(is_under || is_further_in) || width(indent) <= indentation(code) {
            break;
        }
        deepest = deepest.max(width(indent));
        end += 1;
    }
    end
}

fn indentation(line: &str) -> usize {
    width(&line[..line.len() - line.trim_start().len()])
}

/// The columns that a text takes, with a tab stop at every eighth.
fn width(text: &str) -> usize {
    text.chars().fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

/// The next comment, if only these characters stand between `span` and it.
fn next_after(file: &SourceFile, span: Span, skipped: &[char]) -> Option<usize> {
    let index = first_from(file, span.end);
    let between = &file.text[span.end..file.comments.get(index)?.start];
    (between.trim_start_matches(skipped).is_empty() && file.text.is_char_boundary(span.end - 1)).then_some(index)
}

/// The comment after a span that has one line, or whose last line has one character.
fn directly_after(file: &SourceFile, span: Span) -> Option<usize> {
    next_after(file, span, &SEPARATORS)
        .filter(|_| !file.text[span.range()].contains('\n') || starts_line(file, span.end - 1))
}

/// The comment after the brackets that close behind `span`, if they opened on earlier lines.
fn after_closing(file: &SourceFile, span: Span) -> Option<usize> {
    let index = next_after(file, span, &[' ', '\t', ',', '/', ')', ']', '}'])?;
    let before = line_before(file, span.start);
    (before.matches(['(', '[', '{']).count() <= before.matches([')', ']', '}']).count()).then_some(index)
}

/// The comment at the end of the last line of `span`, unless it is about a part that stands on that line.
fn after_end(file: &SourceFile, span: Span, owner: Owner) -> Option<usize> {
    let index = next_after(file, span, &SEPARATORS).or_else(|| after_closing(file, span))?;
    let text = &file.text[span.range()];
    let (Some(first_break), Some(last_break)) = (text.find('\n'), text.rfind('\n')) else { return Some(index) };
    let mut openings = Vec::new();
    let mut follows_slash = false;
    let mut closes_earlier_line = false;
    for lexeme in lexer::lex(text, span.file).lexemes {
        let start = lexeme.span.start;
        // Alternatives that are set out on several lines have comments of their own.
        if follows_slash && start > first_break {
            return None;
        }
        follows_slash = matches!(lexeme.token, Token::Punct("/" | "//")) && openings.is_empty();
        if let Token::Punct("(" | "[" | "{") = lexeme.token {
            openings.push(start);
        } else if let Token::Punct(")" | "]" | "}") = lexeme.token {
            closes_earlier_line |= openings.pop().is_some_and(|opening| opening < last_break && start > last_break);
        }
    }
    let only_closes = text[last_break..].chars().all(|c| c.is_whitespace() || ")]}".contains(c));
    // In an alternative of a group, the last line is an entry.
    (only_closes || (!closes_earlier_line && owner == Owner::RuleOrEntry)).then_some(index)
}

/// The comment on the first line of `span`, if that line only opens what follows.
fn after_opening(file: &SourceFile, span: Span) -> Option<usize> {
    let index = first_from(file, span.start);
    let comment = file.comments.get(index).filter(|comment| comment.start < span.end)?;
    let opening = &file.text[span.start..comment.start];
    let opens = ["(", "[", "{", "=", "=>", ":"].iter().any(|sign| opening.trim_end().ends_with(sign));
    (opens && !opening.contains('\n')).then_some(index)
}
