//! A mistake with what stands around it.

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::syntax::ast::{Entry, Expr};
use crate::syntax::brackets::{closer, is_closer};
use crate::syntax::mistake::Expected;
use crate::syntax::token::{Lexeme, Token};

/// The scene of a mistake. Tokens are found by their offset from the one at fault, so that -1 is the one before it.
pub(super) struct Scene<'a> {
    pub tokens: &'a [Lexeme],
    pub at: usize,
    pub expected: Expected,
    pub body: Option<&'a Entry>,
    pub sources: &'a Sources,
}

pub(super) struct Explanation {
    pub error: Diagnostic,
    /// Text that the error accounts for. A name in it is not meant as that of a rule.
    pub misread: Option<Span>,
}

impl From<Diagnostic> for Explanation {
    fn from(error: Diagnostic) -> Self {
        Self { error, misread: None }
    }
}

impl<'a> Scene<'a> {
    pub fn lexeme(&self, offset: isize) -> Option<&'a Lexeme> {
        self.tokens.get(self.at.checked_add_signed(offset)?)
    }

    pub fn token(&self, offset: isize) -> Option<&'a Token> {
        self.lexeme(offset).map(|lexeme| &lexeme.token)
    }

    /// The token if it is a sign, and else an empty text.
    pub fn mark(&self, offset: isize) -> &'static str {
        if let Some(Token::Punct(mark)) = self.token(offset) { mark } else { "" }
    }

    /// Past the end of the rule, this is the span of its last token.
    pub fn span(&self, offset: isize) -> Span {
        self.lexeme(offset).or(self.tokens.last()).map(|lexeme| lexeme.span).unwrap_or_default()
    }

    pub fn is_glued(&self, offset: isize) -> bool {
        self.lexeme(offset).is_some_and(|lexeme| lexeme.glued)
    }

    pub fn continues_line(&self, offset: isize) -> bool {
        self.lexeme(offset).is_some_and(|lexeme| !lexeme.starts_line)
    }

    /// Whether a type starts there, on the line of the token before it.
    pub fn has_type_at(&self, offset: isize) -> bool {
        self.continues_line(offset) && self.token(offset).is_some_and(Token::starts_type)
    }

    /// Whether the tokens before the mistake make a whole entry.
    pub fn is_after_entry(&self) -> bool {
        matches!(self.expected, Expected::Entry | Expected::EndOfRule) && self.token(-1).is_some_and(Token::ends_type)
    }

    pub fn snippet(&self, span: Span) -> String {
        self.sources.snippet(span)
    }

    /// The text of a token.
    pub fn shown(&self, offset: isize) -> String {
        self.snippet(self.span(offset))
    }

    /// The span from a token to the next comma, closing bracket or end of a line that is outside any further brackets.
    pub fn rest_of_entry(&self, offset: isize) -> Option<Span> {
        let (mut span, mut depth): (Option<Span>, usize) = (None, 0);
        for lexeme in self.tokens.get(self.at.checked_add_signed(offset)?..)? {
            let is_separator = is_closer(&lexeme.token) || matches!(lexeme.token, Token::Punct("," | "//"));
            if depth == 0 && (is_separator || (lexeme.starts_line && span.is_some())) {
                break;
            }
            depth = depth + usize::from(closer(&lexeme.token).is_some()) - usize::from(is_closer(&lexeme.token));
            span = Some(span.map_or(lexeme.span, |span| span.to(lexeme.span)));
        }
        span
    }

    /// The innermost entry that a token is part of.
    pub fn entry_at(&self, offset: isize) -> Option<&'a Entry> {
        let span = self.lexeme(offset)?.span;
        let body = self.body?;
        let mut innermost = Some(body).filter(|body| body.span.contains(span));
        body.walk(&mut |expr| {
            innermost = expr.branches().iter().flatten().find(|entry| entry.span.contains(span)).or(innermost);
        });
        innermost
    }

    /// The outermost expression that ends with a token and is of the wanted kind.
    pub fn expr_ending_at(&self, offset: isize, is_wanted: impl Fn(&Expr) -> bool) -> Option<&'a Expr> {
        let end = self.lexeme(offset)?.span.end;
        let mut found = None;
        self.body?
            .walk(&mut |expr| found = found.or(Some(expr).filter(|expr| expr.span.end == end && is_wanted(expr))));
        found
    }

    /// An error at the token at fault.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.span(0), "")
    }

    /// Says what the grammar expected, and what is there.
    pub fn plain_error(&self) -> Diagnostic {
        let found = match self.lexeme(0) {
            None => "the end of the rule".into(),
            Some(lexeme) if lexeme.is_before_colon && self.expected == Expected::Type => {
                format!("the key `{}`", self.shown(0))
            }
            Some(_) => format!("`{}`", self.shown(0)),
        };
        let expected = match self.expected {
            Expected::RuleName => "the name of a rule".into(),
            Expected::Parameter => "the name of a parameter".into(),
            Expected::Assign => "`=` after the name of a rule".into(),
            Expected::Type => format!("a type after `{}`", self.shown(-1)),
            Expected::Entry => "an entry".into(),
            Expected::Arrow => "`=>` after `^`".into(),
            Expected::NameToUnwrap => "the name of a rule after `~`".into(),
            Expected::GroupToEnumerate => "a group or its name after `&`".into(),
            Expected::EndOfAngles => "`,` or `>`".into(),
            Expected::EndOfTag(mark) => format!("`{mark}`"),
            Expected::EndOfRule => "the next rule".into(),
        };
        // What is missing at the end of a line is missing there, and not where the next one starts.
        let is_missing = self.expected == Expected::Type && !self.continues_line(0);
        Diagnostic::error(format!("expected {expected}, found {found}")).at(self.span(-isize::from(is_missing)), "")
    }
}
