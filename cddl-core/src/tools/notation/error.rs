//! Mistakes in text, and where they are.

use std::fmt;

pub(super) const ELISION: &str =
    "`...` stands for data that is left out, so this text has no encoding; write the data in full";
pub(super) const FOLDED: &str =
    "a `\\` at the end of a line is how an RFC folds a long one (RFC 8792); join the two lines";

/// Why a text is not diagnostic notation or hexadecimal, and where.
///
/// It displays as ``line 2, column 5: expected `,` or `]`, found `}` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    line: usize,
    column: usize,
    message: String,
}

impl ParseError {
    /// The line of the mistake, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the mistake, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ParseError {}

/// A mistake at a byte offset in the text.
pub(super) struct Mistake {
    pub at: usize,
    /// It is no `String`, since a smaller result takes less stack at each level of nesting.
    pub message: Box<str>,
}

impl Mistake {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, message: message.into().into() }
    }

    pub fn located_in(self, text: &str) -> ParseError {
        let before = &text[..self.at];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        let line = 1 + before.matches('\n').count();
        let column = 1 + last_line.chars().count();
        ParseError { line, column, message: self.message.into() }
    }
}

pub(super) fn without_byte_order_mark(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}

/// Runs `read` on the text after any byte-order mark, and gives its mistake a line and a column.
pub(super) fn locating<T>(text: &str, read: impl FnOnce(&str) -> Result<T, Mistake>) -> Result<T, ParseError> {
    let text = without_byte_order_mark(text);
    read(text).map_err(|mistake| mistake.located_in(text))
}

/// Quotes a piece of the text for a message: short, and with nothing invisible in it.
pub(super) fn excerpt(text: &str) -> String {
    const MOST_SHOWN: usize = 24;
    let visible = |c: char| if c.is_ascii_graphic() { c.to_string() } else { c.escape_debug().to_string() };
    let shown: String = text.chars().take(MOST_SHOWN).map(visible).collect();
    format!("`{shown}{}`", if text.chars().nth(MOST_SHOWN).is_some() { "…" } else { "" })
}
