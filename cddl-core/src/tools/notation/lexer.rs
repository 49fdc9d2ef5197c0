//! Splits diagnostic notation into tokens, one at a time.

use std::ops::Range;

use cddl_runtime::Value;
use cddl_runtime::rt::unchecked_cbor;

use super::blank::{Blanks, Dialect};
use super::error::{ELISION, FOLDED, Mistake, excerpt};
use super::extensions::{self, Constants};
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
    /// The bytes of any other item that a prefixed string stands for.
    Encoded(Vec<u8>),
    /// A tag number and its opening parenthesis.
    Tag(u64),
    Punct(&'static str),
}

impl Token {
    /// A number or a string becomes the token that spells it, so that it can take an indicator or be joined.
    fn of_value(value: Value) -> Self {
        match value {
            Value::Int(n) => Self::Number(Number::Int { negative: n < 0, argument: if n < 0 { !n } else { n } as u64 }),
            Value::Float(x) => Self::Number(Number::Float(x)),
            Value::Bytes(bytes) => Self::String { major: BYTES, content: bytes.into() },
            Value::Text(text) => Self::String { major: TEXT, content: text.into() },
            other => Self::Encoded(unchecked_cbor::<Value>(&other)),
        }
    }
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
    pub position: usize,
    /// The token after that, once it has been looked at.
    next: Option<Lexeme>,
    pub blanks: Blanks,
    pub has_met_draft_form: bool,
    constants: Constants<'t>,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, dialect: Dialect, constants: Constants<'t>) -> Self {
        Self { text, position: 0, next: None, blanks: Blanks::new(dialect), has_met_draft_form: false, constants }
    }

    pub fn dialect(&self) -> Dialect {
        self.blanks.dialect
    }

    /// Lets a form pass that only the drafts have, if they are what is read.
    fn draft_only(&mut self, at: usize, form: &str) -> Result<(), Mistake> {
        self.has_met_draft_form = true;
        match self.dialect() {
            Dialect::Draft => Ok(()),
            Dialect::Rfc8610 => Err(Mistake::new(at, format!("the notation of RFC 8610 has no {form}"))),
        }
    }

    /// The next token, unless the text ends.
    pub fn peek(&mut self) -> Result<Option<&Lexeme>, Mistake> {
        if self.next.is_none() {
            let at = self.blanks.all(self.text, self.position)?;
            self.next = (at < self.text.len()).then(|| self.lexeme(at)).transpose()?;
        }
        Ok(self.next.as_ref())
    }

    /// Whether white space or a comment comes before the token that was last looked at.
    pub fn is_after_blank(&self) -> bool {
        self.next.as_ref().is_some_and(|next| next.span.start > self.position)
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

    fn lexeme(&mut self, start: usize) -> Result<Lexeme, Mistake> {
        let text = self.text;
        let (mut token, mut end) = self.token(start)?;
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
            token = Token::Tag(argument);
            end += 1;
        }
        Ok(Lexeme { token, form, span: start..end })
    }

    fn token(&mut self, start: usize) -> Result<(Token, usize), Mistake> {
        let text = self.text;
        let rest = &text[start..];
        if let Some(mark) = PUNCTUATION.into_iter().find(|mark| rest.starts_with(mark)) {
            return Ok((Token::Punct(mark), start + mark.len()));
        }
        let word = word(rest);
        let simple = |number| Ok((Token::Simple(number), start + word.len()));
        match (rest.as_bytes(), word) {
            ([quote @ (b'"' | b'\'' | b'`'), ..], _) => {
                let (content, end) = self.plain_string(start)?;
                Ok((Token::String { major: if *quote == b'\'' { BYTES } else { TEXT }, content }, end))
            }
            ([b'.', b'.', b'.', ..] | [b'+', b'.', b'.', b'.', ..], _) => Err(Mistake::new(start, ELISION)),
            // A plus that is no sign joins strings.
            ([b'+', after @ ..], _)
                if !matches!(after, [b'0'..=b'9' | b'.', ..]) && !after.starts_with(b"Infinity") =>
            {
                self.draft_only(start, "`+` between strings").map(|()| (Token::Punct("+"), start + 1))
            }
            ([b'0'..=b'9' | b'+' | b'-' | b'.', ..], _) | (_, "NaN" | "Infinity") => {
                let length = numbers::length(rest);
                let number = numbers::read(&rest[..length]).map_err(|message| Mistake::new(start, message))?;
                Ok((Token::Number(number), start + length))
            }
            (_, "false") => simple(20),
            (_, "true") => simple(21),
            (_, "null") => simple(22),
            (_, "undefined") => simple(23),
            ([b'\\', b'\r' | b'\n', ..], _) => Err(Mistake::new(start, FOLDED)),
            ([b';', ..], _) => {
                Err(Mistake::new(start, "unexpected character `;`; unlike in CDDL, a comment starts with `#`"))
            }
            (_, "") => {
                let first: String = rest.chars().take(1).collect();
                Err(Mistake::new(start, format!("unexpected character {}", excerpt(&first))))
            }
            _ if ["'", "`", "<<"].iter().any(|mark| rest[word.len()..].starts_with(mark)) => self.prefixed(start, word),
            _ => Err(Mistake::new(start, format!("unknown word {}; a text string needs double quotes", excerpt(word)))),
        }
    }

    /// Reads a string in any of the three kinds of quotes.
    fn plain_string(&mut self, start: usize) -> Result<(Vec<u8>, usize), Mistake> {
        match self.text.as_bytes()[start] {
            b'`' => self.draft_only(start, "strings in backquotes").and_then(|()| strings::raw(self.text, start)),
            _ => strings::quoted(self.text, start),
        }
    }

    fn prefixed(&mut self, start: usize, prefix: &str) -> Result<(Token, usize), Mistake> {
        if let Some(base) = Base::of_prefix(prefix) {
            let (content, end) = self.digits(start, prefix, base)?;
            return Ok((Token::String { major: BYTES, content }, end));
        }
        if prefix == "float" {
            let (bits, end) = self.digits(start, prefix, Base::Hex)?;
            let form = [Form::TwoBytes, Form::FourBytes, Form::EightBytes]
                .into_iter()
                .find(|form| form.argument_length() == bits.len())
                .ok_or_else(|| Mistake::new(start, "a float has 2, 4 or 8 bytes"))?;
            return Ok((Token::FloatBits(Head { major: SIMPLE, form, argument: big_endian(&bits) }), end));
        }
        let extension = extensions::named(prefix).map_err(|message| Mistake::new(start, message))?;
        self.draft_only(start, &format!("prefix `{prefix}`"))?;
        let (argument, end) = self.argument(start + prefix.len())?;
        let value = extension(&argument, self.constants).map_err(|message| Mistake::new(start, message))?;
        Ok((Token::of_value(value), end))
    }

    fn digits(&mut self, start: usize, prefix: &str, base: Base) -> Result<(Vec<u8>, usize), Mistake> {
        let quote = start + prefix.len();
        if self.text[quote..].starts_with('\'') {
            return strings::prefixed(self.text, start, quote, base, &mut self.blanks);
        }
        self.draft_only(start, "prefix before anything but single quotes")?;
        let (argument, end) = self.argument(quote)?;
        let bytes = strings::bare(&argument, base, &mut Blanks::new(Dialect::Draft));
        Ok((bytes.map_err(|mistake| Mistake::new(start, mistake.message))?, end))
    }

    /// Reads what follows a prefix: a string, which may also stand between `<<` and `>>`.
    fn argument(&mut self, start: usize) -> Result<(String, usize), Mistake> {
        let text = self.text;
        let is_enclosed = text[start..].starts_with("<<");
        let not_one_string = |at| Mistake::new(at, "this prefix takes one string in quotes");
        let quote = if is_enclosed { self.blanks.all(text, start + "<<".len())? } else { start };
        if !text[quote..].starts_with(['"', '\'', '`']) {
            return Err(not_one_string(quote));
        }
        let (content, mut end) = self.plain_string(quote)?;
        if is_enclosed {
            end = self.blanks.all(text, end)?;
            end = self.blanks.all(text, end + usize::from(text[end..].starts_with(',')))?;
            if !text[end..].starts_with(">>") {
                return Err(not_one_string(end));
            }
            end += ">>".len();
        }
        Ok((String::from_utf8_lossy(&content).into(), end))
    }
}

fn word(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_alphanumeric).count()]
}
