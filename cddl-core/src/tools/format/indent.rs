//! How deep each line is indented, in levels.

use super::roles::Word;
use crate::syntax::brackets::{closer, is_closer};
use crate::syntax::token::Token;

struct Bracket {
    /// The level of the line that opens it, so that `({` indents once.
    level: usize,
    /// Whether separators that start a line stand directly below it.
    heads_column: bool,
    /// Whether the entry being read has a key or an occurrence, which its choices hang from.
    entry_has_head: bool,
}

/// Follows the brackets of a file, token by token.
#[derive(Default)]
pub(super) struct Indenter<'a> {
    open: Vec<Bracket>,
    /// The level that a bracket opened now would get.
    level: usize,
    previous: Option<&'a Token>,
}

impl<'a> Indenter<'a> {
    /// The level of a line that starts with `next`.
    pub fn level_of(&self, next: &Word<'_>) -> usize {
        match self.open.last() {
            None => usize::from(!next.starts_rule),
            Some(bracket) if is_closer(next.token) => bracket.level,
            Some(bracket) if self.continues_entry(bracket, next) => bracket.level + 2,
            Some(bracket) if bracket.heads_column && next.is_separator() => bracket.level,
            Some(bracket) => bracket.level + 1,
        }
    }

    /// The level of the comment lines above `next`. Above a closing bracket they are still inside it.
    pub fn level_above(&self, next: &Word<'_>) -> usize {
        self.level_of(next) + usize::from(is_closer(next.token))
    }

    fn continues_entry(&self, bracket: &Bracket, next: &Word<'_>) -> bool {
        let is_first = self.previous.and_then(closer).is_some();
        let is_beside = |mark| [self.previous, Some(next.token)].contains(&Some(&Token::Punct(mark)));
        let is_peer = is_beside(",") || is_beside("//") || (is_beside("/") && !bracket.entry_has_head);
        !(is_first || next.starts_entry || is_peer)
    }

    pub fn advance(&mut self, word: &Word<'a>) {
        if word.starts_line {
            self.level = self.level_of(word);
        }
        if let Some(bracket) = self.open.last_mut() {
            let is_head = word.in_occurrence || matches!(word.token, Token::Punct(":" | "=>"));
            bracket.entry_has_head = is_head || (bracket.entry_has_head && !word.starts_entry);
            if bracket.heads_column {
                // Entries stand a level in from the separators, and so do the brackets that they open.
                self.level = self.level.max(bracket.level + 1);
            }
        }
        if closer(word.token).is_some() {
            let heads_column = word.separator_below.is_some();
            self.open.push(Bracket { level: self.level, heads_column, entry_has_head: false });
        } else if is_closer(word.token) {
            self.level = self.open.pop().map_or(0, |bracket| bracket.level);
        }
        self.previous = Some(word.token);
    }
}
