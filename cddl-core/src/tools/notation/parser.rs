//! Reads diagnostic notation, and writes exactly the bytes that it describes.
//!
//! One token decides each choice, so the bytes are written as the text is read. No tokens and no tree
//! are kept, since the text may be as large as any data.

use cddl_runtime::{Decode, ErrorKind, Limits, Value};

use super::MAX_DEPTH;
use super::blank::Dialect;
use super::error::Mistake;
use super::extensions::Constants;
use super::head::{ARRAY, BREAK, BYTES, Form, Head, MAP, NINT, SIMPLE, TAG, TEXT, UINT};
use super::lexer::{END, Lexeme, Lexer, Token};
use super::numbers::Number;

/// The tag of a positive bignum. The next one is for negative ones (RFC 8949 section 3.4.3).
const BIGNUM: u64 = 2;

type Parsed<T = ()> = Result<T, Mistake>;

/// What a text has to hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Item,
    /// One item, whose keys are noted for [`Reading::into_value`].
    Value,
    Sequence,
}

/// What a text says in one dialect.
pub(super) struct Reading {
    pub bytes: Vec<u8>,
    /// Where each item of a sequence ends.
    pub ends: Vec<usize>,
    /// The first string that is joined to the one before it only by standing next to it.
    pub first_joined: Option<usize>,
    /// How many of those there are.
    pub joined: usize,
    /// The first comment that the other dialect may end elsewhere.
    pub doubtful_comment: Option<usize>,
    /// Where the first item starts in the text.
    start: usize,
    keys: Vec<KeyStart>,
}

/// Why a text is not in a dialect.
pub(super) struct Refusal {
    pub mistake: Mistake,
    /// How much of the text was read. A mistake in a whole string or array is shown where that starts.
    pub reached: usize,
    /// A token that only the drafts have was met.
    pub has_draft_form: bool,
}

pub(super) fn read(text: &str, goal: Goal, dialect: Dialect, constants: Constants<'_>) -> Result<Reading, Refusal> {
    let lexer = Lexer::new(text, dialect, constants);
    let keys = (goal == Goal::Value).then(Vec::new);
    let mut parser = Parser { lexer, bytes: Vec::new(), depth: 0, keys, first_joined: None, joined: 0 };
    let mut ends = Vec::new();
    let start = parser.whole_text(goal, &mut ends).map_err(|mistake| Refusal {
        reached: parser.lexer.position.max(mistake.at),
        has_draft_form: parser.lexer.has_met_draft_form,
        mistake,
    })?;
    let Parser { lexer, bytes, keys, first_joined, joined, .. } = parser;
    let doubtful_comment = lexer.blanks.first_doubtful;
    Ok(Reading { bytes, ends, first_joined, joined, doubtful_comment, start, keys: keys.unwrap_or_default() })
}

impl Reading {
    pub fn into_value(self) -> Parsed<Value> {
        // A bignum is a level of the data, but not of the text.
        Value::from_cbor_with(&self.bytes, Limits::new().depth(MAX_DEPTH + 1)).map_err(|error| {
            let key = self.keys.iter().find(|key| Some(key.in_bytes) == error.offset());
            let at = key.map_or(self.start, |key| key.in_text);
            match error.kind() {
                ErrorKind::DuplicateKey => Mistake::new(at, "the map already has this key"),
                _ => Mistake::new(at, error.to_string()),
            }
        })
    }
}

struct Parser<'t> {
    lexer: Lexer<'t>,
    bytes: Vec<u8>,
    depth: usize,
    /// Where each key of a map starts, if a repeated one will have to be pointed out.
    keys: Option<Vec<KeyStart>>,
    first_joined: Option<usize>,
    joined: usize,
}

struct KeyStart {
    in_bytes: usize,
    in_text: usize,
}

/// What else could have stood where an entry is wanted.
#[derive(Clone, Copy)]
enum Instead {
    Nothing,
    /// The mark that closes the list, or the end of the text if there is none.
    Closing(Option<&'static str>),
}

impl Instead {
    fn after(self, wanted: &str) -> String {
        match self {
            Self::Nothing => wanted.into(),
            Self::Closing(Some(mark)) => format!("{wanted} or `{mark}`"),
            Self::Closing(None) => format!("{wanted} or {END}"),
        }
    }
}

fn starts_string(lexeme: &Lexeme) -> bool {
    matches!(lexeme.token, Token::String { .. } | Token::Punct("<<"))
}

fn starts_item(lexeme: &Lexeme) -> bool {
    !matches!(lexeme.token, Token::Punct("," | ":" | "]" | "}" | ">>" | ")" | "+"))
}

/// The head in the form that an encoding indicator asks for, or else in the shortest.
fn checked_head(at: usize, major: u8, argument: u64, form: Option<Form>) -> Parsed<Head> {
    let shortest = Form::shortest(argument);
    let form = form.unwrap_or(shortest);
    let complaint = match (form, major) {
        (Form::Indefinite, UINT | NINT | TAG) => "a number cannot have the indicator `_`".into(),
        (Form::Indefinite, BYTES | TEXT) if argument > 0 => {
            "only an empty string takes the indicator `_`; write chunks as `(_ \"a\", \"b\")`".into()
        }
        _ if form < shortest => {
            format!("the indicator `{}` is too small; this needs `{}`", form.indicator(), shortest.indicator())
        }
        _ => return Ok(Head { major, form, argument }),
    };
    Err(Mistake::new(at, complaint))
}

impl Parser<'_> {
    /// Gives where the first item starts. For a sequence, it adds where each item ends in the bytes to `ends`.
    fn whole_text(&mut self, goal: Goal, ends: &mut Vec<usize>) -> Parsed<usize> {
        let start = self.lexer.peek()?.map_or(0, |first| first.span.start);
        if goal == Goal::Sequence {
            self.list(None, |parser, expected| parser.item(expected).map(|()| ends.push(parser.bytes.len())))?;
        } else {
            self.item(Instead::Nothing)?;
        }
        if self.lexer.peek()?.is_some() { Err(self.lexer.expected(END)) } else { Ok(start) }
    }

    /// Reads entries with commas between them, up to a closing mark or the end of the text, and counts them.
    fn list(
        &mut self,
        closing: Option<&'static str>,
        mut entry: impl FnMut(&mut Self, Instead) -> Parsed,
    ) -> Parsed<u64> {
        let mut count = 0;
        while !self.lexer.is_at(closing)? {
            entry(self, Instead::Closing(closing))?;
            count += 1;
            if !self.lexer.is_at(closing)? && self.lexer.take_mark(",")?.is_none() && !self.omits_comma()? {
                return Err(self.lexer.expected(&Instead::Closing(closing).after("`,`")));
            }
        }
        Ok(count)
    }

    /// Whether another entry follows with blank space in place of a comma, as the drafts allow.
    fn omits_comma(&mut self) -> Parsed<bool> {
        Ok(self.lexer.dialect() == Dialect::Draft
            && self.lexer.peek()?.is_some_and(starts_item)
            && self.lexer.is_after_blank())
    }

    fn item(&mut self, instead: Instead) -> Parsed {
        if self.lexer.peek()?.is_some_and(starts_string) {
            return self.string().map(drop);
        }
        let Some(Lexeme { token, form, span }) = self.lexer.take_if(starts_item)? else {
            return Err(self.lexer.expected(&instead.after("an item")));
        };
        match token {
            Token::Number(number) => return self.number(span.start, &number, form),
            Token::Simple(number) => Head::shortest(SIMPLE, number.into()).write(&mut self.bytes),
            Token::FloatBits(head) => head.write(&mut self.bytes),
            Token::Encoded(item) => self.bytes.extend(item),
            Token::Tag(number) => {
                checked_head(span.start, TAG, number, form)?.write(&mut self.bytes);
                self.nested(span.start, |parser| parser.item(Instead::Nothing))?;
                self.lexer.expect_mark(")")?;
            }
            Token::Punct("[") => return self.container(span.start, ARRAY, form),
            Token::Punct("{") => return self.container(span.start, MAP, form),
            Token::Punct("(_") => return self.chunks(),
            // Strings are read above, which leaves `simple(`.
            Token::Punct(_) | Token::String { .. } => return self.numbered_simple(span.start),
        }
        Ok(())
    }

    fn nested<T>(&mut self, at: usize, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(Mistake::new(at, format!("items nest more than {MAX_DEPTH} levels deep")));
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    /// Leaves one byte for a head whose argument is known only at the end of the item.
    fn reserve_head(&mut self) -> usize {
        self.bytes.push(0);
        self.bytes.len() - 1
    }

    /// Writes the reserved head, and moves what follows it if one byte is not enough.
    fn finish_item(&mut self, reserved: usize, head: Head) {
        self.bytes.splice(reserved..=reserved, head.to_bytes());
        for key in self.keys.iter_mut().flatten().rev().take_while(|key| key.in_bytes > reserved) {
            key.in_bytes += head.form.argument_length();
        }
        if head.form == Form::Indefinite {
            self.bytes.push(BREAK);
        }
    }

    fn container(&mut self, at: usize, major: u8, form: Option<Form>) -> Parsed {
        let (closing, entry): (_, fn(&mut Self, Instead) -> Parsed) =
            if major == MAP { ("}", Self::member) } else { ("]", Self::item) };
        let reserved = self.reserve_head();
        let count = self.nested(at, |parser| parser.list(Some(closing), entry))?;
        self.lexer.expect_mark(closing)?;
        self.finish_item(reserved, checked_head(at, major, count, form)?);
        Ok(())
    }

    fn member(&mut self, instead: Instead) -> Parsed {
        if let (Some(keys), Some(key)) = (&mut self.keys, self.lexer.peek()?) {
            keys.push(KeyStart { in_bytes: self.bytes.len(), in_text: key.span.start });
        }
        self.item(instead)?;
        self.lexer.expect_mark(":")?;
        self.item(Instead::Nothing)
    }

    fn number(&mut self, at: usize, number: &Number, form: Option<Form>) -> Parsed {
        match number {
            Number::Int { negative, argument } => {
                checked_head(at, if *negative { NINT } else { UINT }, *argument, form)?.write(&mut self.bytes);
            }
            Number::Bignum { .. } if form.is_some() => {
                return Err(Mistake::new(at, "an integer beyond 64 bits cannot have an encoding indicator"));
            }
            Number::Bignum { negative, argument } => {
                Head::shortest(TAG, BIGNUM + u64::from(*negative)).write(&mut self.bytes);
                Head::shortest(BYTES, argument.len() as u64).write(&mut self.bytes);
                self.bytes.extend_from_slice(argument);
            }
            Number::Float(value) => {
                let complaint = "the indicator does not name a width that holds this float exactly";
                Head::float(*value, form).ok_or_else(|| Mistake::new(at, complaint))?.write(&mut self.bytes);
            }
        }
        Ok(())
    }

    /// Reads what follows `simple(`.
    fn numbered_simple(&mut self, at: usize) -> Parsed {
        let number = self.lexer.take_if(|next| matches!(next.token, Token::Number(_)) && next.form.is_none())?;
        let number = number.ok_or_else(|| self.lexer.expected("a number"))?;
        self.lexer.expect_mark(")")?;
        let Token::Number(Number::Int { negative: false, argument: number @ (0..24 | 32..256) }) = number.token else {
            return Err(Mistake::new(at, "a simple value is 0 to 23, or 32 to 255"));
        };
        Head::shortest(SIMPLE, number).write(&mut self.bytes);
        Ok(())
    }

    /// Reads one string, or several that are joined, and gives its head.
    fn string(&mut self) -> Parsed<Head> {
        let reserved = self.reserve_head();
        let first = self.piece()?;
        while self.continues_string()? {
            let piece = self.piece()?;
            if let Some(marked) = [&first, &piece].into_iter().find(|each| each.form.is_some()) {
                return Err(Mistake::new(marked.at, "a piece of a string cannot have an encoding indicator"));
            }
            // Bytes may continue a text, but not the other way round.
            if (first.major, piece.major) == (BYTES, TEXT) {
                return Err(Mistake::new(piece.at, "text cannot continue a byte string"));
            }
        }
        let content = &self.bytes[reserved + 1..];
        if first.major == TEXT && str::from_utf8(content).is_err() {
            return Err(Mistake::new(first.at, "the pieces of this text string do not make UTF-8"));
        }
        let head = checked_head(first.at, first.major, content.len() as u64, first.form)?;
        self.finish_item(reserved, head);
        Ok(head)
    }

    /// The drafts join strings with a `+`, and RFC 8610 Appendix G.4 joins any that stand side by side.
    fn continues_string(&mut self) -> Parsed<bool> {
        if self.lexer.dialect() == Dialect::Draft {
            return Ok(self.lexer.take_mark("+")?.is_some());
        }
        let Some(next) = self.lexer.peek()?.filter(|next| starts_string(next)) else { return Ok(false) };
        self.first_joined.get_or_insert(next.span.start);
        self.joined += 1;
        Ok(true)
    }

    /// Writes the content of a literal, or of items between `<<` and `>>`.
    fn piece(&mut self) -> Parsed<Piece> {
        let Lexeme { token, form, span } =
            self.lexer.take_if(starts_string)?.ok_or_else(|| self.lexer.expected("a string"))?;
        if let Token::String { major, content } = token {
            self.bytes.extend(content);
            return Ok(Piece { at: span.start, major, form });
        }
        self.nested(span.start, |parser| parser.list(Some(">>"), Self::item))?;
        Ok(Piece { at: span.start, major: BYTES, form: self.lexer.expect_mark(">>")?.form })
    }

    /// Reads what follows `(_`.
    fn chunks(&mut self) -> Parsed {
        let reserved = self.reserve_head();
        let mut major = None;
        self.list(Some(")"), |parser, instead| {
            let Some(at) = parser.lexer.peek()?.filter(|next| starts_string(next)).map(|next| next.span.start) else {
                let instead = if major.is_some() { instead } else { Instead::Nothing };
                return Err(parser.lexer.expected(&instead.after("a string")));
            };
            let chunk = parser.string()?;
            if *major.get_or_insert(chunk.major) != chunk.major || chunk.form == Form::Indefinite {
                return Err(Mistake::new(at, "chunks are strings of one type, each of definite length"));
            }
            Ok(())
        })?;
        let major = major.ok_or_else(|| self.lexer.expected("a string"))?;
        self.lexer.expect_mark(")")?;
        self.finish_item(reserved, Head { major, form: Form::Indefinite, argument: 0 });
        Ok(())
    }
}

/// A part of a string, whose content has been written.
struct Piece {
    /// Where it starts in the text.
    at: usize,
    major: u8,
    form: Option<Form>,
}
