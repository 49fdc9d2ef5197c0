//! Comments as other languages write them.
//!
//! `//` and `#` are tokens of CDDL, so `name: tstr, // of the sender` is valid syntax with three undefined names. Only
//! the errors on such a line show that a comment was meant, and one error that says so takes their place.

use std::collections::{BTreeMap, HashMap};

use super::brackets::{closer, is_closer};
use super::lexer;
use super::token::{Lexeme, Token};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};

/// Replaces the errors inside each foreign comment with one at its start.
pub(super) fn blame(diagnostics: &mut Vec<Diagnostic>, sources: &Sources) {
    let (mut line_ends, mut by_line) = (HashMap::new(), BTreeMap::<Span, Vec<Diagnostic>>::new());
    for diagnostic in std::mem::take(diagnostics) {
        let Some(Span { file, start, .. }) = diagnostic.span().filter(|_| diagnostic.lint.is_none()) else {
            diagnostics.push(diagnostic);
            continue;
        };
        let text = &sources.files[file].text;
        let ends: &Vec<usize> = line_ends
            .entry(file)
            .or_insert_with(|| text.match_indices('\n').map(|(end, _)| end).chain([text.len()]).collect());
        let line = ends.partition_point(|&end| end < start);
        let start = line.checked_sub(1).map_or(0, |previous| ends[previous] + 1);
        by_line.entry(Span { file, start, end: ends[line] }).or_default().push(diagnostic);
    }
    for (line, mut errors) in by_line {
        let start_of = |error: &Diagnostic| error.span().map_or(0, |span| span.start);
        let places: Vec<_> = errors.iter().map(|error| start_of(error) - line.start).collect();
        if let Some(sign) = comment_sign(sources.text(line), &places) {
            let sign = Span { file: line.file, start: line.start + sign.start, end: line.start + sign.end };
            errors.retain(|error| start_of(error) < sign.start);
            let error = Diagnostic::error(format!("`{}` does not start a comment in CDDL", sources.text(sign)));
            errors.push(error.at(sign, "").help("a comment starts with `;`").replacing(sign, ";"));
        }
        diagnostics.extend(errors);
    }
}

/// Where a comment seems to start in a line that has errors at these offsets.
fn comment_sign(line: &str, errors: &[usize]) -> Option<Span> {
    let tokens = lexer::lex(line, 0).lexemes;
    let index = (0..tokens.len()).find(|&index| match tokens[index].token {
        Token::Punct("//") => true,
        // Where a type has to follow, `#` is the type of any item.
        Token::Hash(None, _) => tokens[..index].last().is_none_or(|previous| {
            previous.token.ends_type() || matches!(previous.token, Token::Punct("," | "(" | "[" | "{"))
        }),
        _ => false,
    })?;
    let sign = &tokens[index];
    let rest = &tokens[index + 1..];
    let count = |is_counted: fn(&Token) -> bool| rest.iter().filter(|each| is_counted(&each.token)).count();
    let closes_brackets = count(is_closer) > count(|token| closer(token).is_some());
    let reads_as_comment = match sign.token {
        Token::Punct(_) => {
            has_words_in_a_row(rest) || (index == 0 && errors.contains(&sign.span.start) && !is_code(rest))
        }
        _ => rest.first().is_none_or(|next| !matches!(next.token, Token::Punct("," | "=>" | "/"))),
    };
    (reads_as_comment && !closes_brackets && errors.iter().any(|&error| error >= sign.span.start)).then_some(sign.span)
}

/// Whether the tokens start as prose does, perhaps after a word such as `TODO:`.
fn has_words_in_a_row(tokens: &[Lexeme]) -> bool {
    let is_word = |lexeme: &Lexeme| matches!(lexeme.token, Token::Name(_) | Token::Value(_)) && !lexeme.is_before_colon;
    let after_label = if tokens.first().is_some_and(|first| first.is_before_colon) { 2 } else { 0 };
    matches!(tokens.get(after_label..), Some([first, second, ..]) if is_word(first) && is_word(second))
}

fn is_code(tokens: &[Lexeme]) -> bool {
    tokens.iter().any(|each| matches!(each.token, Token::Punct("(" | "[" | "{" | "=>")))
}
