//! String literals (RFC 8610 Appendix G.1 and G.2), and the raw strings of the drafts.
//!
//! Each reader takes the whole text and an offset, and gives the offset after what it read.

use cddl_runtime::rt::Encoding;

use super::blank::Blanks;
use super::error::{ELISION, FOLDED, Mistake, excerpt};
use crate::syntax::literal::unicode_escape;

const UNCLOSED: &str = "this string is never closed";

/// Reads the string whose opening quote, single or double, is at `start`.
pub(super) fn quoted(text: &str, start: usize) -> Result<(Vec<u8>, usize), Mistake> {
    let quote = char::from(text.as_bytes()[start]);
    let mut content = String::new();
    let mut at = start + 1;
    loop {
        let (c, length) = match text[at..].chars().next().ok_or_else(|| Mistake::new(start, UNCLOSED))? {
            c if c == quote => return Ok((content.into_bytes(), at + 1)),
            '\\' => escape(&text[at..], quote).map_err(|message| Mistake::new(at, message))?,
            // The bytes must not depend on how a file's lines end.
            '\r' if text[at..].starts_with("\r\n") => ('\n', 2),
            c if c < ' ' && !matches!(c, '\n' | '\t') => {
                return Err(Mistake::new(at, format!("write this control character as `\\u{:04x}`", u32::from(c))));
            }
            c => (c, c.len_utf8()),
        };
        content.push(c);
        at += length;
    }
}

/// Reads the string whose opening backquotes are at `start`. It has no escapes, and ends with as many backquotes.
pub(super) fn raw(text: &str, start: usize) -> Result<(Vec<u8>, usize), Mistake> {
    let backquotes = |at: usize| text[at..].bytes().take_while(|&byte| byte == b'`').count();
    let width = backquotes(start);
    let mut at = start + width;
    loop {
        at += text[at..].find('`').ok_or_else(|| Mistake::new(start, UNCLOSED))?;
        let run = backquotes(at);
        at += run;
        if run >= width {
            // Content can end with backquotes, and after a line break it can start with them.
            let content = text[start + width..at - width].replace('\r', "");
            return Ok((content.strip_prefix('\n').unwrap_or(&content).into(), at));
        }
    }
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str, quote: char) -> Result<(char, usize), String> {
    let c = match text[1..].chars().next().ok_or("the text ends inside an escape")? {
        c if c == quote || matches!(c, '"' | '/' | '\\') => c,
        'b' => '\u{8}',
        'f' => '\u{c}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let (scalar, length) = unicode_escape(&text[2..]);
            return Ok((scalar?, 2 + length));
        }
        '\r' | '\n' => return Err(FOLDED.into()),
        c => return Err(format!("unknown escape {}", excerpt(&text[..1 + c.len_utf8()]))),
    };
    Ok((c, 2))
}

/// The encoding of a prefixed byte string.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Base {
    Hex,
    Base32,
    Base32Hex,
    Base64,
}

impl Base {
    pub fn of_prefix(prefix: &str) -> Option<Self> {
        Some(match prefix {
            "h" => Self::Hex,
            "b32" => Self::Base32,
            "h32" => Self::Base32Hex,
            "b64" => Self::Base64,
            _ => return None,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Hex => "hexadecimal",
            Self::Base32 => "base32",
            Self::Base32Hex => "base32hex",
            Self::Base64 => "base64",
        }
    }

    /// A digit or padding, as the runtime's decoder spells it.
    fn digit(self, c: char) -> Option<char> {
        match (self, c) {
            (Self::Hex, _) => c.is_ascii_hexdigit().then_some(c),
            (_, '=') => Some(c),
            (Self::Base32, _) => matches!(c, 'a'..='z' | 'A'..='Z' | '2'..='7').then(|| c.to_ascii_uppercase()),
            (Self::Base32Hex, _) => c.is_digit(32).then(|| c.to_ascii_uppercase()),
            (Self::Base64, '+' | '-') => Some('-'),
            (Self::Base64, '/' | '_') => Some('_'),
            (Self::Base64, _) => c.is_ascii_alphanumeric().then_some(c),
        }
    }

    fn decode(self, digits: &str) -> Result<Vec<u8>, String> {
        let encoding = match self {
            Self::Hex => Encoding::Hex,
            Self::Base32 => Encoding::B32,
            Self::Base32Hex => Encoding::H32,
            Self::Base64 => Encoding::B64uSloppy,
        };
        encoding.decode(digits.trim_end_matches('=')).ok_or_else(|| match self {
            Self::Hex => "the number of hexadecimal digits is odd".into(),
            _ => format!("these {} digits do not make whole bytes", self.name()),
        })
    }
}

/// Reads the digits of a string whose prefix is at `start` and whose opening quote is at `quote`.
pub(super) fn prefixed(
    text: &str,
    start: usize,
    quote: usize,
    base: Base,
    blanks: &mut Blanks,
) -> Result<(Vec<u8>, usize), Mistake> {
    let (digits, end) = digits(text, quote + 1, base, true, blanks)?;
    if end == text.len() {
        return Err(Mistake::new(start, UNCLOSED));
    }
    Ok((base.decode(&digits).map_err(|message| Mistake::new(start, message))?, end + 1))
}

/// Reads a text that is all digits and blank space.
pub(super) fn bare(text: &str, base: Base, blanks: &mut Blanks) -> Result<Vec<u8>, Mistake> {
    let (digits, end) = digits(text, 0, base, false, blanks)?;
    base.decode(&digits).map_err(|message| Mistake::new(text[..end].trim_end().len(), message))
}

/// Gathers digits up to the closing quote or the end of the text.
fn digits(
    text: &str,
    mut at: usize,
    base: Base,
    in_quotes: bool,
    blanks: &mut Blanks,
) -> Result<(String, usize), Mistake> {
    let mut digits = String::new();
    while let Some(c) = text[at..].chars().next().filter(|&c| !(in_quotes && c == '\'')) {
        // Digits come first, since in base64 a slash is one.
        if let Some(digit) = base.digit(c) {
            digits.push(digit);
            at += 1;
        } else {
            at = blanks.one(text, at, in_quotes)?.ok_or_else(|| match &text.as_bytes()[at..] {
                [b'.', b'.', b'.', ..] => Mistake::new(at, ELISION),
                [b'\\', b'\r' | b'\n', ..] => Mistake::new(at, FOLDED),
                _ => {
                    let found = excerpt(&text[at..at + c.len_utf8()]);
                    Mistake::new(at, format!("expected a {} digit, found {found}", base.name()))
                }
            })?;
        }
    }
    Ok((digits, at))
}
