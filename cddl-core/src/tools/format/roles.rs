//! The part that each token plays, which its neighbours do not show: `1*2` may be a count or two entries.

use super::parsed::Parsed;
use crate::syntax::ast::Entry;
use crate::syntax::brackets::{closer, is_closer};
use crate::syntax::token::Token;

pub(super) struct Word<'a> {
    pub token: &'a Token,
    pub text: &'a str,
    pub start: usize,
    pub starts_line: bool,
    pub starts_rule: bool,
    /// It is the first token of an entry in brackets.
    pub starts_entry: bool,
    /// It is part of `?`, `+` or `1*2`.
    pub in_occurrence: bool,
    /// For a bracket that heads a column of separators, the first of them.
    pub separator_below: Option<&'a str>,
}

impl Word<'_> {
    pub fn is_separator(&self) -> bool {
        matches!(self.token, Token::Punct("," | "/" | "//"))
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }
}

/// The tokens of the file with their roles.
pub(super) fn words(parsed: &Parsed) -> Vec<Word<'_>> {
    let text = &parsed.file().text;
    let words = parsed.lexemes.iter().map(|lexeme| Word {
        token: &lexeme.token,
        text: parsed.sources.text(lexeme.span),
        start: lexeme.span.start,
        starts_line: text[..lexeme.span.start].trim_end_matches([' ', '\t']).ends_with('\n'),
        starts_rule: false,
        starts_entry: false,
        in_occurrence: false,
        separator_below: None,
    });
    let mut words: Vec<Word<'_>> = words.collect();
    mark_from_tree(&mut words, parsed);
    mark_columns(&mut words);
    words
}

fn mark_from_tree(words: &mut [Word<'_>], parsed: &Parsed) {
    let mut index_at = vec![0; parsed.file().text.len()];
    for (index, word) in words.iter().enumerate() {
        index_at[word.start] = index;
    }

    let mark_occurrence = |words: &mut [Word<'_>], entry: &Entry| {
        let rest = entry.key.as_ref().map_or(&entry.value, |key| &key.expr);
        for word in &mut words[index_at[entry.span.start]..index_at[rest.span.start]] {
            word.in_occurrence = true;
        }
    };
    for rule in &parsed.rules {
        let first = &mut words[index_at[rule.span.start]];
        first.starts_rule = true;
        first.starts_line = true;
        let body = &rule.body;
        mark_occurrence(words, body);
        body.walk(&mut |expr| {
            for entry in expr.branches().iter().flatten() {
                words[index_at[entry.span.start]].starts_entry = true;
                mark_occurrence(words, entry);
            }
        });
    }
}

/// Finds the comma-first style: a bracket starts a line, and a separator starts the next one in it.
fn mark_columns(words: &mut [Word<'_>]) {
    // For each open bracket, its index for as long as it may turn out to head a column.
    let mut open: Vec<Option<usize>> = Vec::new();
    for index in 0..words.len() {
        let Word { token, text, starts_line, .. } = words[index];
        if starts_line && let Some(bracket) = open.last_mut().and_then(Option::take) {
            words[bracket].separator_below = words[index].is_separator().then_some(text);
        }
        if closer(token).is_some() {
            open.push(starts_line.then_some(index));
        } else if is_closer(token) {
            open.pop();
        }
    }
}
