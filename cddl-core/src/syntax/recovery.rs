//! The building blocks of the parser, and how it gets past a mistake.
//!
//! Each part of the grammar fails only on its first token. Whatever has to follow that token is
//! [`required`](Recovery::required): if it is not there, the mistake is noted with a label, the rest of the entry is
//! skipped, and an invalid node takes its place. So the parser reads nothing twice, and always gives a tree.

use chumsky::extra::SimpleState;
use chumsky::input::MapExtra;
use chumsky::prelude::*;

use super::ast::{Expr, ExprKind};
use super::brackets::{closer, is_closer};
use super::mistake::{Expected, Mistake};
use super::token::{Lexeme, Token};
use crate::source::Span;

pub(super) type Tokens<'a> = &'a [Lexeme];
/// The state is all the tokens of the rule.
pub(super) type Extra<'a> = extra::Full<Mistake, SimpleState<Tokens<'a>>, ()>;
pub(super) type Part<'a, T> = Boxed<'a, 'a, Tokens<'a>, T, Extra<'a>>;

pub(super) fn token<'a, T: 'a>(pick: impl Fn(&'a Lexeme) -> Option<T> + Clone + 'a) -> Part<'a, T> {
    chumsky::primitive::select_ref(move |lexeme, _| pick(lexeme)).boxed()
}

pub(super) fn token_if<'a>(is_wanted: impl Fn(&Lexeme) -> bool + Clone + 'a) -> Part<'a, ()> {
    token(move |lexeme| is_wanted(lexeme).then_some(()))
}

pub(super) fn punct<'a>(mark: &'static str) -> Part<'a, ()> {
    token_if(move |lexeme| lexeme.token == Token::Punct(mark))
}

pub(super) fn glued<'a>(mark: &'static str) -> Part<'a, ()> {
    token_if(move |lexeme| lexeme.glued && lexeme.token == Token::Punct(mark))
}

/// The span of the tokens that were read. If there are none, it is the empty one after the token before.
pub(super) fn span<'a>(extra: &mut MapExtra<'a, '_, Tokens<'a>, Extra<'a>>) -> Span {
    match extra.slice() {
        [only] => only.span,
        [first, .., last] => first.span.to(last.span),
        [] => {
            let start = extra.span().start;
            extra.state().0[..start].last().map(|previous| previous.span.after()).unwrap_or_default()
        }
    }
}

pub(super) fn spanned<'a>(kind: impl Parser<'a, Tokens<'a>, ExprKind, Extra<'a>> + 'a) -> Part<'a, Expr> {
    kind.map_with(|kind, extra| Expr { kind, span: span(extra) }).boxed()
}

/// Ways to skip tokens. Each gives the types that it met, so that their mistakes are found too.
#[derive(Clone)]
pub(super) struct Recovery<'a> {
    pub rest_of_entry: Part<'a, Vec<Expr>>,
    rest_of_brackets: Part<'a, Vec<Expr>>,
    /// Names are passed over here, since what follows a rule may well be prose.
    pub rest_of_rule: Part<'a, Vec<Expr>>,
}

impl<'a> Recovery<'a> {
    /// `type2` reads a type that has no operator.
    pub fn new(type2: Part<'a, Expr>) -> Self {
        let type_if = |starts: fn(&Lexeme) -> bool| token_if(starts).rewind().ignore_then(type2.clone()).map(Some);
        let bracketed = type_if(|lexeme| matches!(lexeme.token, Token::Punct("(" | "[" | "{")));
        let reference = type_if(|lexeme| matches!(lexeme.token, Token::Name(_)) && !lexeme.is_before_colon);
        let other = token_if(|lexeme| closer(&lexeme.token).is_none() && !is_closer(&lexeme.token)).to(None);
        let angled = recursive(|angled| {
            let inside = choice((bracketed.clone(), angled, other.clone())).repeated();
            token_if(|lexeme| closer(&lexeme.token) == Some(">")).then(inside).then(punct(">")).to(None)
        });
        let piece = choice((bracketed.clone(), reference, angled, other));

        let all = |piece: Part<'a, Option<Expr>>| {
            piece.repeated().collect::<Vec<_>>().map(|pieces| pieces.into_iter().flatten().collect()).boxed()
        };
        Self {
            rest_of_entry: all(token_if(|lexeme| !ends_entry(lexeme)).rewind().ignore_then(piece.clone()).boxed()),
            rest_of_brackets: all(piece.boxed()),
            rest_of_rule: all(bracketed.or(any_ref().to(None)).boxed()),
        }
    }

    /// A part that has to be there.
    pub fn required(&self, part: Part<'a, Expr>, expected: Expected) -> Part<'a, Expr> {
        let invalid = spanned(self.rest_of_entry.clone().map(ExprKind::Invalid));
        part.labelled(expected).recover_with(via_parser(invalid)).boxed()
    }

    /// A closing bracket. Gives what stands before it by mistake, if anything does.
    pub fn closing(&self, mark: &'static str, expected: Expected) -> Part<'a, Option<Vec<Expr>>> {
        let skipped = self.rest_of_brackets.clone().map(Some).then_ignore(punct(mark));
        punct(mark).to(None).labelled(expected).recover_with(via_parser(skipped)).boxed()
    }
}

/// Commas are optional, so the start of a line ends an entry too, if another can start there.
fn ends_entry(lexeme: &Lexeme) -> bool {
    let token = &lexeme.token;
    matches!(token, Token::Punct("," | "//")) || (lexeme.starts_line && (token.starts_type() || token.is_occurrence()))
}
