//! Content that is what its tag says it is (RFC 8949 section 3.4).
//!
//! To CDDL, `tdate` is any text under tag 0. A program that is given a sample will parse that text, so it is made
//! a date wherever the schema allows one.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{BYTES_PER_STEP, Sampler, TRIES};
use crate::grammar::{IntSet, Kind, NodeId};
use crate::strings::Encoding;
use crate::{Encode, Value};

/// A bignum of fewer bytes would be written as a plain integer (RFC 8949 section 3.4.3).
const SHORTEST_BIGNUM: usize = 9;
/// With the names that RFC 2606 and RFC 6963 reserve for examples.
const URI_STARTS: [&str; 4] =
    ["https://example.com/", "https://example.org/a?b=", "coap://example.net/", "urn:example:"];

impl Sampler<'_> {
    /// A tag whose content matches all of `contents`.
    pub(super) fn tagged(&mut self, numbers: &IntSet, contents: &[NodeId]) -> Option<Value> {
        let mut number = self.int_in(numbers)? as u64;
        // Where there is a choice, a number is not taken if the content cannot have its meaning.
        for _ in 0..if numbers.single().is_some() { 1 } else { TRIES } {
            if self.attempt(1, 0, |this| this.meaning(number, None)).is_none() {
                break;
            }
            if let Some(item) = self.meaningful(number, contents, None) {
                return Some(Value::Tag(number, Box::new(item)));
            }
            number = self.int_in(numbers)? as u64;
        }
        Some(Value::Tag(number, Box::new(self.nested(|this| this.shared(contents))?)))
    }

    /// For a type such as `~uri`, the content of the tag that is left out.
    pub(super) fn untagged(&mut self, mut id: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        while let Kind::Name(named) = self.grammar[id].kind {
            id = named;
        }
        let Kind::Untagged { number, inner } = self.grammar[id].kind else { return None };
        self.meaningful(number, &[inner], sizes)
    }

    /// An item that has the meaning of the tag, matches all of `contents`, and has one of the `sizes`.
    fn meaningful(&mut self, number: u64, contents: &[NodeId], sizes: Option<&IntSet>) -> Option<Value> {
        let sizes = contents.iter().fold(sizes.cloned(), |sizes, &content| self.sizes_within(content, sizes));
        let has_size = |item: &Value| {
            let length = item.as_bytes().or(item.as_text().map(str::as_bytes)).map(<[u8]>::len);
            sizes.as_ref().zip(length).is_none_or(|(sizes, length)| sizes.contains(length as i128))
        };
        for tries in 0..4 * TRIES {
            let (length, item) = self.attempt(tries, 0, |this| {
                let length = if sizes.is_some() && tries >= TRIES { Some(this.length(sizes.as_ref())?) } else { None };
                Some((length, this.meaning(number, length)?))
            })?;
            if has_size(&item) && contents.iter().all(|&content| self.fits(content, &item)) {
                return Some(item);
            }
            self.steps += length.unwrap_or(0) / BYTES_PER_STEP;
            if self.steps > self.allowed_steps {
                break;
            }
        }
        None
    }

    /// Content for a tag of the prelude, unless the tag takes any item. A string aims at `length` bytes.
    fn meaning(&mut self, number: u64, length: Option<usize>) -> Option<Value> {
        Some(match number {
            0 => self.date_and_time(length).into(),
            1 if self.dice.is_spent() => {
                if self.dice.bool() {
                    0.0.into()
                } else {
                    0.into()
                }
            }
            4 | 5 if self.dice.is_spent() => Value::Array(vec![0.into(), 0.into()]),
            1 if self.dice.bool() => self.dice.u32(..).into(),
            1 => (f64::from(self.dice.u32(..)) + f64::from(self.dice.u8(..4)) / 4.0).into(),
            2 | 3 => self.magnitude(length),
            4 | 5 => Value::Array(vec![self.dice.i8(-20..=20).into(), self.mantissa()]),
            24 => self.encoded_item(length)?.into(),
            32 => self.around_word(&URI_STARTS, &[""], length).into(),
            33 | 34 => {
                let count = length.map_or_else(|| self.dice.usize(..24), |length| length * 3 / 4);
                if number == 33 { Encoding::B64u } else { Encoding::B64c }.encode(self.bytes(count).as_bytes()?).into()
            }
            35 => self.around_word(&[""], &["", "+", "[0-9]*", "(-[a-z]+)?", "|[A-Z]{2}"], length).into(),
            36 => {
                self.around_word(&["MIME-Version: 1.0\r\nContent-Type: text/plain\r\n\r\n"], &["\r\n"], length).into()
            }
            _ => return None,
        })
    }

    fn one_of(&mut self, texts: &[&'static str]) -> &'static str {
        texts[self.dice.usize(..texts.len())]
    }

    /// One of the `starts`, some letters, and one of the `ends`.
    fn around_word(&mut self, starts: &[&'static str], ends: &[&'static str], length: Option<usize>) -> String {
        let start = self.one_of(starts);
        let end = self.one_of(ends);
        let letters =
            length.map_or_else(|| self.dice.usize(..9), |length| length.saturating_sub(start.len() + end.len()));
        let word: String = (0..letters.max(1)).map(|_| self.dice.lowercase()).collect();
        [start, &word, end].concat()
    }

    /// RFC 3339 section 5.6, on a day that every month has.
    fn date_and_time(&mut self, length: Option<usize>) -> String {
        let year = self.dice.u16(1970..2100);
        let month = self.dice.u8(1..=12);
        let day = self.dice.u8(1..=28);
        let hour = self.dice.u8(..24);
        let minute = self.dice.u8(..60);
        let second = self.dice.u8(..60);
        let mut text = format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}");
        let offset = self.one_of(&["Z", "Z", "+01:00", "-09:30"]);
        let digits = match length {
            Some(length) => length.saturating_sub(text.len() + ".".len() + offset.len()),
            None => 3 * usize::from(self.dice.bool()),
        };
        text.extend((digits > 0).then_some('.'));
        text.extend((0..digits).map(|_| self.dice.digit()));
        text + offset
    }

    fn encoded_item(&mut self, length: Option<usize>) -> Option<Vec<u8>> {
        // Only an array of indefinite length comes in every size.
        let Some(elements) = length.and_then(|length| length.checked_sub(2)) else {
            return self.anything().to_cbor().ok();
        };
        Some([0x9f].into_iter().chain((0..elements).map(|_| self.dice.u8(..24))).chain([0xff]).collect())
    }

    /// The bytes of a bignum, with no leading zero.
    fn magnitude(&mut self, length: Option<usize>) -> Value {
        let length = length.unwrap_or_else(|| self.dice.usize(SHORTEST_BIGNUM..16));
        (0..length).map(|index| self.dice.u8(u8::from(index == 0)..)).collect::<Vec<_>>().into()
    }

    fn mantissa(&mut self) -> Value {
        match self.dice.u8(..8) {
            number @ (2 | 3) => Value::Tag(number.into(), Box::new(self.magnitude(None))),
            _ => self.dice.i32(-100_000..100_000).into(),
        }
    }
}
