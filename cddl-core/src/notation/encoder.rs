//! Turns parsed notation into exactly the bytes that it describes.

use cddl_runtime::{Decode, ErrorKind, Limits, Value};

use super::MAX_DEPTH;
use super::error::Mistake;
use super::grammar::{Item, Kind};
use super::head::{ARRAY, BREAK, BYTES, Form, Head, MAP, NINT, SIMPLE, TAG, TEXT, UINT};
use super::numbers::Number;

/// The tag of a positive bignum. The next one is for negative ones (RFC 8949 section 3.4.3).
const BIGNUM: u64 = 2;

#[derive(Default)]
struct Encoder {
    bytes: Vec<u8>,
    /// Where each key of a map starts, in the bytes and in the text.
    keys: Vec<(usize, usize)>,
}

pub(super) fn bytes(item: &Item<'_>) -> Result<Vec<u8>, Mistake> {
    let mut encoder = Encoder::default();
    encoder.item(item).map(|()| encoder.bytes)
}

pub(super) fn value(item: &Item<'_>) -> Result<Value, Mistake> {
    let mut encoder = Encoder::default();
    encoder.item(item)?;
    // A bignum is a level of the data, but not of the text.
    Value::from_cbor_with(&encoder.bytes, Limits::new().depth(MAX_DEPTH + 1)).map_err(|error| {
        let key = encoder.keys.iter().find(|(offset, _)| Some(*offset) == error.offset());
        let at = key.map_or(item.at, |&(_, at)| at);
        match error.kind() {
            ErrorKind::DuplicateKey => Mistake::new(at, "the map already has this key"),
            _ => Mistake::new(at, error.to_string()),
        }
    })
}

impl Encoder {
    fn item(&mut self, item: &Item<'_>) -> Result<(), Mistake> {
        match &item.kind {
            Kind::Number(number) => self.number(item, number)?,
            Kind::Simple(number) => self.head(item, SIMPLE, u64::from(*number))?,
            Kind::NumberedSimple(Number::Int { negative: false, argument: number @ (0..24 | 32..256) }) => {
                self.head(item, SIMPLE, *number)?;
            }
            Kind::NumberedSimple(_) => return Err(Mistake::new(item.at, "a simple value is 0 to 23, or 32 to 255")),
            Kind::FloatBits(head) => head.write(&mut self.bytes),
            Kind::String { .. } | Kind::Embedded(_) | Kind::Concatenation(_) => self.string(item)?,
            Kind::Chunks(chunks) => self.chunks(chunks)?,
            Kind::Array(elements) => {
                self.head(item, ARRAY, elements.len() as u64)?;
                elements.iter().try_for_each(|element| self.item(element))?;
            }
            Kind::Map(members) => {
                self.head(item, MAP, members.len() as u64)?;
                for (key, value) in members {
                    self.keys.push((self.bytes.len(), key.at));
                    self.item(key)?;
                    self.item(value)?;
                }
            }
            Kind::Tag(number, content) => {
                self.head(item, TAG, *number)?;
                self.item(content)?;
            }
        }
        if item.form == Some(Form::Indefinite) {
            self.bytes.push(BREAK);
        }
        Ok(())
    }

    fn head(&mut self, item: &Item<'_>, major: u8, argument: u64) -> Result<(), Mistake> {
        let shortest = Form::shortest(argument);
        let form = item.form.unwrap_or(shortest);
        let complaint = match (form, major) {
            (Form::Indefinite, UINT | NINT | TAG) => "a number cannot have the indicator `_`".into(),
            (Form::Indefinite, BYTES | TEXT) if argument > 0 => {
                "only an empty string takes the indicator `_`; write chunks as `(_ \"a\", \"b\")`".into()
            }
            _ if form < shortest => {
                format!("the indicator `{}` is too small; this needs `{}`", form.indicator(), shortest.indicator())
            }
            _ => {
                Head { major, form, argument }.write(&mut self.bytes);
                return Ok(());
            }
        };
        Err(Mistake::new(item.at, complaint))
    }

    fn number(&mut self, item: &Item<'_>, number: &Number) -> Result<(), Mistake> {
        match number {
            Number::Int { negative, argument } => self.head(item, if *negative { NINT } else { UINT }, *argument)?,
            Number::Bignum { .. } if item.form.is_some() => {
                return Err(Mistake::new(item.at, "an integer beyond 64 bits cannot have an encoding indicator"));
            }
            Number::Bignum { negative, argument } => {
                Head::shortest(TAG, BIGNUM + u64::from(*negative)).write(&mut self.bytes);
                Head::shortest(BYTES, argument.len() as u64).write(&mut self.bytes);
                self.bytes.extend_from_slice(argument);
            }
            Number::Float(value) => {
                let complaint = "the indicator does not name a width that holds this float exactly";
                Head::float(*value, item.form).ok_or_else(|| Mistake::new(item.at, complaint))?.write(&mut self.bytes);
            }
        }
        Ok(())
    }

    fn string(&mut self, item: &Item<'_>) -> Result<(), Mistake> {
        let (major, mut content) = (string_major(item), Encoder::default());
        content.string_content(item)?;
        if major == TEXT && str::from_utf8(&content.bytes).is_err() {
            return Err(Mistake::new(item.at, "the pieces of this text string do not make UTF-8"));
        }
        self.head(item, major, content.bytes.len() as u64)?;
        self.bytes.append(&mut content.bytes);
        Ok(())
    }

    fn string_content(&mut self, string: &Item<'_>) -> Result<(), Mistake> {
        match &string.kind {
            Kind::String { content, .. } => self.bytes.extend_from_slice(content),
            Kind::Embedded(items) => items.iter().try_for_each(|item| self.item(item))?,
            Kind::Concatenation(pieces) => {
                for piece in pieces {
                    if piece.form.is_some() {
                        return Err(Mistake::new(piece.at, "a piece of a string cannot have an encoding indicator"));
                    }
                    // RFC 8610 Appendix G.4: bytes may continue a text, but not the other way round.
                    if (string_major(string), string_major(piece)) == (BYTES, TEXT) {
                        return Err(Mistake::new(piece.at, "text cannot continue a byte string; is a `,` missing?"));
                    }
                    self.string_content(piece)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn chunks(&mut self, chunks: &[Item<'_>]) -> Result<(), Mistake> {
        let major = string_major(&chunks[0]);
        Head { major, form: Form::Indefinite, argument: 0 }.write(&mut self.bytes);
        for chunk in chunks {
            if string_major(chunk) != major || chunk.form == Some(Form::Indefinite) {
                return Err(Mistake::new(chunk.at, "chunks are strings of one type, each of definite length"));
            }
            self.string(chunk)?;
        }
        self.bytes.push(BREAK);
        Ok(())
    }
}

fn string_major(string: &Item<'_>) -> u8 {
    match &string.kind {
        Kind::String { major, .. } => *major,
        Kind::Concatenation(pieces) => string_major(&pieces[0]),
        _ => BYTES,
    }
}
