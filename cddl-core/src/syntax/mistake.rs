//! What the parser notes about a mistake: where it is, and what the grammar wanted there.

use chumsky::DefaultExpected;
use chumsky::error::{Error, LabelError};
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use super::token::Lexeme;

/// The labels of the parts of the grammar that have to be there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expected {
    RuleName,
    Parameter,
    Assign,
    Type,
    Entry,
    Arrow,
    NameToUnwrap,
    GroupToEnumerate,
    /// The end of the parameters or the arguments of a generic rule.
    EndOfAngles,
    /// The bracket after the number or the content of a tag.
    EndOfTag(&'static str),
    EndOfRule,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mistake {
    /// The index of the token at fault. At the end of the rule there is no such token.
    pub at: usize,
    /// `None` for the failure of an attempt that the parser goes back on.
    pub expected: Option<Expected>,
}

impl<'a> Error<'a, &'a [Lexeme]> for Mistake {
    fn merge(self, later: Self) -> Self {
        Self { expected: later.expected.or(self.expected), ..self }
    }
}

impl<'a> LabelError<'a, &'a [Lexeme], DefaultExpected<'a, Lexeme>> for Mistake {
    fn expected_found<E>(_: E, _: Option<MaybeRef<'a, Lexeme>>, span: SimpleSpan) -> Self {
        Self { at: span.start, expected: None }
    }
}

impl<'a> LabelError<'a, &'a [Lexeme], Expected> for Mistake {
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'a, Lexeme>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = Expected>,
    {
        Self { at: span.start, expected: expected.into_iter().next() }
    }

    fn label_with(&mut self, label: Expected) {
        self.expected = Some(label);
    }
}
