//! Splits text into tokens and comments.

use std::ops::Range;

use cddl_runtime::Value;

use super::ast::Assign;
use super::literal::{self, Problem};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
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

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// No space stands before it, which matters in `1*2`, `name<` and `#6(`.
    pub glued: bool,
}

#[derive(Default)]
pub(super) struct Lexed {
    pub lexemes: Vec<Lexeme>,
    pub comments: Vec<Range<usize>>,
    pub errors: Vec<Diagnostic>,
}

const ASSIGNS: [(&str, Assign); 3] = [("//=", Assign::AddGroup), ("/=", Assign::AddType), ("=", Assign::Define)];

/// Longer ones come before their prefixes.
const PUNCTUATION: [&str; 21] =
    ["=>", "...", "..", "//", "/", "(", ")", "[", "]", "{", "}", "<", ">", ",", ":", "^", "?", "*", "+", "~", "&"];

pub(super) fn lex(text: &str, file: usize) -> Lexed {
    let mut lexed = Lexed::default();
    let (mut start, mut glued) = (0, false);
    while let Some(&byte) = text.as_bytes().get(start) {
        let rest = &text[start..];
        if matches!(byte, b' ' | b'\t' | b'\n') {
            (start, glued) = (start + 1, false);
        } else if byte == b';' {
            // A comment may hold almost anything, but a NUL is a sign of a wrong encoding.
            let end = start + rest.find(['\n', '\r', '\0']).unwrap_or(rest.len());
            lexed.comments.push(start..end);
            start = end;
        } else {
            let (token, length) = token(rest);
            let token = token.unwrap_or_else(|problem| {
                let span = Span { file, start: start + problem.at.start, end: start + problem.at.end };
                lexed.errors.push(Diagnostic::error(problem.message).at(span, "").help_if(problem.help));
                Token::Invalid
            });
            lexed.lexemes.push(Lexeme { token, span: Span { file, start, end: start + length }, glued });
            (start, glued) = (start + length, true);
        }
    }
    lexed
}

/// The token at the start of `text`, and its length, which is never 0.
fn token(text: &str) -> (Result<Token, Problem>, usize) {
    if let Some((value, length)) = literal::string(text).or_else(|| literal::number(text)) {
        return (value.map(Token::Value), length);
    }
    if let Some(name) = name(text) {
        return (Ok(Token::Name(name.into())), name.len());
    }
    if let Some(name) = text.strip_prefix('.').and_then(name) {
        return (Ok(Token::Control(name.into())), name.len() + 1);
    }
    if text.starts_with('#') {
        return hash(text);
    }
    if let Some(&(sign, assign)) = ASSIGNS.iter().find(|(sign, _)| text.starts_with(sign) && !text.starts_with("=>")) {
        return (Ok(Token::Assign(assign)), sign.len());
    }
    match PUNCTUATION.iter().find(|mark| text.starts_with(**mark)) {
        Some(mark) => (Ok(Token::Punct(mark)), mark.len()),
        None => stray(text),
    }
}

/// The name at the start of `text`. Dots and dashes may stand inside it, but not at its end.
pub(crate) fn name(text: &str) -> Option<&str> {
    let is_letter = |c: char| c.is_ascii_alphabetic() || matches!(c, '@' | '_' | '$');
    text.starts_with(is_letter).then(|| {
        let end = text.find(|c: char| !(is_letter(c) || c.is_ascii_digit() || matches!(c, '-' | '.')));
        text[..end.unwrap_or(text.len())].trim_end_matches(['-', '.'])
    })
}

fn hash(text: &str) -> (Result<Token, Problem>, usize) {
    let major = match text.as_bytes().get(1) {
        Some(digit @ b'0'..=b'7') => digit - b'0',
        Some(b'8' | b'9') => return (Err(Problem::new(0..2, "CBOR's major types are 0 to 7")), 2),
        _ => return (Ok(Token::Hash(None, None)), 1),
    };
    if major >= 6 && text[2..].starts_with(".<") {
        return (Ok(Token::HashAngle(major)), 4);
    }
    match text[2..].strip_prefix('.').and_then(literal::uint) {
        Some((number, length)) => {
            let too_large = || Problem::new(3..3 + length, "this number does not fit in 64 bits");
            let number = number.and_then(|number| u64::try_from(number).ok()).ok_or_else(too_large);
            (number.map(|number| Token::Hash(Some(major), Some(number))), 3 + length)
        }
        None => (Ok(Token::Hash(Some(major), None)), 2),
    }
}

/// Names a character that starts no token.
fn stray(text: &str) -> (Result<Token, Problem>, usize) {
    let c = text.chars().next().unwrap_or_default();
    let mut length = c.len_utf8();
    let problem = |message: &str| Problem::new(0..c.len_utf8(), message);
    let code = format!("U+{:04X}", u32::from(c));
    let problem = match c {
        '“' | '”' | '„' | '‘' | '’' => {
            // What is between the quotes would only give more errors.
            length = text.find('\n').unwrap_or(text.len());
            let plain = if matches!(c, '‘' | '’') { '\'' } else { '"' };
            problem(&format!("typographic quote `{c}`, as word processors write it")).help(format!("use `{plain}`"))
        }
        '–' | '—' | '−' | '‑' => problem(&format!("typographic dash `{c}`")).help("use `-`"),
        '˜' | '∼' => problem(&format!("typographic tilde `{c}`")).help("use `~`"),
        '…' => problem("typographic ellipsis `…`").help("use `..` or `...`"),
        '\r' => {
            length = text.find('\n').unwrap_or(text.len());
            problem("a carriage return alone does not end a line").help("save the file with LF or CRLF line ends")
        }
        '|' => problem("unexpected `|`").help("a choice of types is written with `/`"),
        _ if c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}') => {
            problem(&format!("{code} is a kind of space that CDDL does not allow")).help("use a plain space")
        }
        _ if c.is_control() => problem(&format!("unexpected control character {code}")),
        _ if c.is_alphabetic() => problem(&format!("`{c}` cannot be part of a name"))
            .help("names are ASCII; put a key like this in double quotes"),
        _ => problem(&format!("unexpected `{c}`")),
    };
    (Err(problem), length)
}
