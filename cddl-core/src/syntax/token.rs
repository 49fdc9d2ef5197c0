//! The tokens of CDDL.

use cddl_runtime::Value;

use super::ast::Assign;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Name(String),
    Value(Value),
    /// A control operator, without its dot.
    Control(String),
    Assign(Assign),
    /// `#`, and the major type and number that follow it directly.
    Hash(Option<u8>, Option<u64>),
    /// `#6.<` or `#7.<`.
    HashAngle(u8),
    Punct(&'static str),
    /// Already reported.
    Invalid,
}

impl Token {
    pub fn starts_type(&self) -> bool {
        matches!(
            self,
            Self::Name(_)
                | Self::Value(_)
                | Self::Hash(..)
                | Self::HashAngle(_)
                | Self::Punct("(" | "[" | "{" | "~" | "&")
        )
    }

    pub fn ends_type(&self) -> bool {
        matches!(self, Self::Name(_) | Self::Value(_) | Self::Hash(..) | Self::Punct(")" | "]" | "}" | ">"))
    }

    /// Whether it is a range's dots or a control operator.
    pub fn is_operator(&self) -> bool {
        matches!(self, Self::Punct(".." | "...") | Self::Control(_))
    }

    pub fn is_occurrence(&self) -> bool {
        matches!(self, Self::Punct("?" | "*" | "+"))
    }
}

/// A token in its place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// No space stands before it, which matters in `1*2`, `name<` and `#6(`.
    pub glued: bool,
    /// A `:` follows it, so that a name or a value is a key and not a type.
    pub is_before_colon: bool,
    /// It is the first token on its line.
    pub starts_line: bool,
    /// The blanks at the start of its line. Layout has no meaning, but it shows what was meant where there is a mistake.
    pub indent: usize,
}

/// The name at the start of `text`. Dots and dashes may stand inside it, but not at its end.
pub(crate) fn name(text: &str) -> Option<&str> {
    let is_letter = |c: char| c.is_ascii_alphabetic() || matches!(c, '@' | '_' | '$');
    text.starts_with(is_letter).then(|| {
        let end = text.find(|c: char| !(is_letter(c) || c.is_ascii_digit() || matches!(c, '-' | '.')));
        text[..end.unwrap_or(text.len())].trim_end_matches(['-', '.'])
    })
}
