//! Splits text into tokens and comments.

use std::ops::Range;

use super::ast::Assign;
use super::literal::{self, Problem};
use super::strays::{self, Reading, Stray};
use super::token::{Lexeme, Token, name};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Default)]
pub(crate) struct Lexed {
    pub lexemes: Vec<Lexeme>,
    pub comments: Vec<Range<usize>>,
    pub errors: Vec<Diagnostic>,
}

const ASSIGNS: [(&str, Assign); 3] = [("//=", Assign::AddGroup), ("/=", Assign::AddType), ("=", Assign::Define)];

/// Longer ones come before their prefixes.
const PUNCTUATION: [&str; 21] =
    ["=>", "...", "..", "//", "/", "(", ")", "[", "]", "{", "}", "<", ">", ",", ":", "^", "?", "*", "+", "~", "&"];

pub(crate) fn lex(text: &str, file: usize) -> Lexed {
    let mut lexed = Lexed::default();
    let mut start = 0;
    let mut glued = false;
    let mut starts_line = true;
    let mut indent = 0;
    while let Some(&byte) = text.as_bytes().get(start) {
        let rest = &text[start..];
        if byte == b'\n' {
            start += 1;
            glued = false;
            starts_line = true;
            indent = 0;
        } else if matches!(byte, b' ' | b'\t') {
            start += 1;
            glued = false;
            indent += usize::from(starts_line);
        } else if byte == b';' {
            // A comment may hold almost anything, but a NUL is a sign of a wrong encoding.
            let end = start + rest.find(['\n', '\r', '\0']).unwrap_or(rest.len());
            lexed.comments.push(start..end);
            start = end;
        } else {
            let (reading, length) = match token(rest) {
                Ok((token, length)) => (Reading::Token(token), length),
                Err(Stray { problem, reading, length }) => {
                    lexed.errors.push(report(*problem, file, start));
                    (reading, length)
                }
            };
            let span = Span { file, start, end: start + length };
            let lexeme = |token| Lexeme { token, span, glued, is_before_colon: false, starts_line, indent };
            start = span.end;
            match reading {
                Reading::Token(token) => lexed.push(lexeme(token)),
                Reading::PartOfWord => lexed.spoil_word(lexeme(Token::Invalid)),
                Reading::Space => {
                    glued = false;
                    continue;
                }
            }
            glued = true;
            starts_line = false;
        }
    }
    lexed
}

impl Lexed {
    fn push(&mut self, lexeme: Lexeme) {
        if let (Token::Punct(":"), Some(previous)) = (&lexeme.token, self.lexemes.last_mut()) {
            previous.is_before_colon = true;
        }
        self.lexemes.push(lexeme);
    }

    /// Adds the rest of a word from a stray character on. Its start is then no name, which would be undefined.
    fn spoil_word(&mut self, rest: Lexeme) {
        match self.lexemes.last_mut() {
            Some(start) if rest.glued && matches!(start.token, Token::Name(_)) => {
                start.token = Token::Invalid;
                start.span = start.span.to(rest.span);
            }
            _ => self.push(rest),
        }
    }
}

fn report(problem: Problem, file: usize, token_start: usize) -> Diagnostic {
    let span = Span { file, start: token_start + problem.at.start, end: token_start + problem.at.end };
    let error = Diagnostic::error(problem.message).at(span, "").help_if(problem.help);
    match problem.meant {
        Some(text) => error.replacing(span, &text),
        None => error,
    }
}

/// The token at the start of `text`, and its length, which is never 0.
fn token(text: &str) -> Result<(Token, usize), Stray> {
    if let Some((value, length)) = literal::string(text).or_else(|| literal::number(text)) {
        return value.map(|value| (Token::Value(value), length)).map_err(|problem| Stray::invalid(problem, length));
    }
    if let Some(name) = name(text) {
        return Ok((Token::Name(name.into()), name.len()));
    }
    if let Some(name) = text.strip_prefix('.').and_then(name) {
        return Ok((Token::Control(name.into()), name.len() + 1));
    }
    if let Some(stray) = strays::among_signs(text) {
        return Err(stray);
    }
    if text.starts_with('#') {
        return hash(text);
    }
    if let Some(&(sign, assign)) = ASSIGNS.iter().find(|(sign, _)| text.starts_with(sign) && !text.starts_with("=>")) {
        return Ok((Token::Assign(assign), sign.len()));
    }
    match PUNCTUATION.iter().find(|mark| text.starts_with(**mark)) {
        Some(mark) => Ok((Token::Punct(mark), mark.len())),
        None => Err(strays::character(text)),
    }
}

fn hash(text: &str) -> Result<(Token, usize), Stray> {
    let major = match text.as_bytes().get(1) {
        Some(digit @ b'0'..=b'7') => digit - b'0',
        Some(b'8' | b'9') => return Err(Stray::invalid(Problem::new(0..2, "CBOR's major types are 0 to 7"), 2)),
        _ => return Ok((Token::Hash(None, None), 1)),
    };
    if major >= 6 && text[2..].starts_with(".<") {
        return Ok((Token::HashAngle(major), 4));
    }
    match text[2..].strip_prefix('.').and_then(literal::uint) {
        Some((number, length)) => match number.and_then(|number| u64::try_from(number).ok()) {
            Some(number) => Ok((Token::Hash(Some(major), Some(number)), 3 + length)),
            None => Err(Stray::invalid(Problem::new(3..3 + length, "this number does not fit in 64 bits"), 3 + length)),
        },
        None => strays::word_for_number(text, major).map_or(Ok((Token::Hash(Some(major), None), 2)), Err),
    }
}
