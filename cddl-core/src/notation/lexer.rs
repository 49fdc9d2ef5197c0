//! Splits diagnostic notation into tokens, one at a time.

use std::ops::Range;

use super::error::{Mistake, excerpt};
use super::head::{BYTES, Form, Head, SIMPLE, TEXT, big_endian};
use super::numbers::{self, Number};
use super::strings::{self, Base};

#[derive(Debug, PartialEq)]
pub(super) enum Token {
    Number(Number),
    /// `false`, `true`, `null` or `undefined`.
    Simple(u8),
    /// `float'7e01'`, the only way to write a NaN that has a sign or a payload.
    FloatBits(Head),
    String {
        major: u8,
        content: Vec<u8>,
    },
    /// A tag number and its opening parenthesis.
    Tag(u64),
    Punct(&'static str),
}

#[derive(Debug, PartialEq)]
pub(super) struct Lexeme {
    pub token: Token,
    /// What its encoding indicator asks for.
    pub form: Option<Form>,
    pub span: Range<usize>,
}

const PUNCTUATION: [&str; 11] = [",", ":", "[", "]", "{", "}", "<<", ">>", "(_", ")", "simple("];
pub(super) const END: &str = "the end of the text";

pub(super) struct Lexer<'t> {
    text: &'t str,
    /// The end of the last token that was taken.
    position: usize,
    /// The token after that, once it has been looked at.
    next: Option<Lexeme>,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, position: 0, next: None }
    }

    /// The next token, unless the text ends.
    pub fn peek(&mut self) -> Result<Option<&Lexeme>, Mistake> {
        let mut at = self.position;
        while self.next.is_none() && at < self.text.len() {
            match strings::blank(self.text, at, false)? {
                Some(end) => at = end,
                None => self.next = Some(lexeme(self.text, at)?),
            }
        }
        Ok(self.next.as_ref())
    }

    /// Whether this mark comes next or, if there is none, the end of the text.
    pub fn is_at(&mut self, mark: Option<&'static str>) -> Result<bool, Mistake> {
        Ok(self.peek()?.map(|next| &next.token) == mark.map(Token::Punct).as_ref())
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(&Lexeme) -> bool) -> Result<Option<Lexeme>, Mistake> {
        self.peek()?;
        Ok(self.next.take_if(|next| is_wanted(next)).inspect(|taken| self.position = taken.span.end))
    }

    pub fn take_mark(&mut self, mark: &'static str) -> Result<Option<Lexeme>, Mistake> {
        self.take_if(|next| next.token == Token::Punct(mark))
    }

    pub fn expect_mark(&mut self, mark: &'static str) -> Result<Lexeme, Mistake> {
        self.take_mark(mark)?.ok_or_else(|| self.expected(&format!("`{mark}`")))
    }

    /// The mistake of finding the token that was last looked at, in place of what was `wanted`.
    pub fn expected(&self, wanted: &str) -> Mistake {
        let (at, found) = match &self.next {
            Some(next) => (next.span.start, excerpt(&self.text[next.span.clone()])),
            None => (self.position, END.into()),
        };
        Mistake::new(at, format!("expected {wanted}, found {found}"))
    }
}

fn lexeme(text: &str, start: usize) -> Result<Lexeme, Mistake> {
    let (mut token, mut end) = token(text, start)?;
    let mut form = None;
    let takes_indicator = matches!(token, Token::Number(_) | Token::String { .. } | Token::Punct("[" | "{" | ">>"));
    if takes_indicator && text[end..].starts_with('_') {
        let indicator = &text[end..=end + word(&text[end + 1..]).len()];
        let unknown = || Mistake::new(end, format!("unknown encoding indicator {}", excerpt(indicator)));
        form = Some(Form::of_indicator(indicator).ok_or_else(unknown)?);
        end += indicator.len();
    }
    if let Token::Number(number) = &token
        && text[end..].starts_with('(')
    {
        let &Number::Int { negative: false, argument } = number else {
            return Err(Mistake::new(start, "a tag number is an unsigned integer of at most 64 bits"));
        };
        (token, end) = (Token::Tag(argument), end + 1);
    }
    Ok(Lexeme { token, form, span: start..end })
}

fn word(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphanumeric).count()]
}

fn token(text: &str, start: usize) -> Result<(Token, usize), Mistake> {
    let rest = &text[start..];
    if let Some(mark) = PUNCTUATION.into_iter().find(|mark| rest.starts_with(mark)) {
        return Ok((Token::Punct(mark), start + mark.len()));
    }
    let word = word(rest);
    let simple = |number| Ok((Token::Simple(number), start + word.len()));
    match (rest.as_bytes()[0], word) {
        (quote @ (b'"' | b'\''), _) => {
            let (content, end) = strings::quoted(text, start)?;
            Ok((Token::String { major: if quote == b'"' { TEXT } else { BYTES }, content }, end))
        }
        (b'0'..=b'9' | b'+' | b'-' | b'.', _) | (_, "NaN" | "Infinity") => {
            let length = numbers::length(rest);
            let number = numbers::read(&rest[..length]).map_err(|message| Mistake::new(start, message))?;
            Ok((Token::Number(number), start + length))
        }
        (_, "false") => simple(20),
        (_, "true") => simple(21),
        (_, "null") => simple(22),
        (_, "undefined") => simple(23),
        (_, "") => {
            let first: String = rest.chars().take(1).collect();
            Err(Mistake::new(start, format!("unexpected character {}", excerpt(&first))))
        }
        _ if rest[word.len()..].starts_with('\'') => prefixed(text, start, word),
        _ => Err(Mistake::new(start, format!("unknown word {}; a text string needs double quotes", excerpt(word)))),
    }
}

fn prefixed(text: &str, start: usize, prefix: &str) -> Result<(Token, usize), Mistake> {
    let read = |base| strings::prefixed(text, start, start + prefix.len(), base);
    if let Some(base) = Base::of_prefix(prefix) {
        return read(base).map(|(content, end)| (Token::String { major: BYTES, content }, end));
    }
    if prefix != "float" {
        let message = format!("unknown prefix {}; expected `h`, `b32`, `h32`, `b64` or `float`", excerpt(prefix));
        return Err(Mistake::new(start, message));
    }
    let (bits, end) = read(Base::Hex)?;
    let form = [Form::TwoBytes, Form::FourBytes, Form::EightBytes]
        .into_iter()
        .find(|form| form.argument_length() == bits.len())
        .ok_or_else(|| Mistake::new(start, "a float has 2, 4 or 8 bytes"))?;
    Ok((Token::FloatBits(Head { major: SIMPLE, form, argument: big_endian(&bits) }), end))
}
