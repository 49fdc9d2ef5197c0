//! Writing JSON texts, exactly as serde_json's compact writer does.

use alloc::string::String;
use core::fmt::Write as _;

use crate::data::ARRAY;
use crate::encode::{Checker, Container, Destination, FIRST_CAPACITY, Target, Width, Write};
use crate::traits::extended_json::JsonForm;
use crate::{Encode, Error, Limits};

pub(crate) fn encode_json<T: Encode>(value: &T) -> Result<String, Error> {
    match value.json_form() {
        Some(form) => write_text::<JsonForm>(&form?),
        None => write_text::<T>(value),
    }
}

fn write_text<C: Write>(value: &C::Value) -> Result<String, Error> {
    let mut checker = Checker::new(Text(String::with_capacity(FIRST_CAPACITY)), Limits::new());
    C::write(value, &mut checker)?;
    Ok(checker.destination.0)
}

struct Text(String);

impl Text {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rest_of_string(&mut self, text: &str, closing: &str) {
        if needs_escapes(text.as_bytes()) {
            self.escaped(text);
        } else {
            self.0.push_str(text);
        }
        self.0.push_str(closing);
    }

    /// Writes one to three digits after the point.
    fn decimal(&mut self, is_negative: bool, thousandths: u64) {
        if is_negative {
            self.0.push('-');
        }
        self.int(false, thousandths / 1000);
        self.0.push('.');
        let mut fraction = (thousandths % 1000) as u32;
        loop {
            self.0.push(char::from(b'0' + (fraction / 100 % 10) as u8));
            fraction = fraction % 100 * 10;
            if fraction == 0 {
                break;
            }
        }
    }

    #[inline(never)]
    fn escaped(&mut self, mut text: &str) {
        while let Some(at) = text.bytes().position(is_escaped) {
            self.0.push_str(&text[..at]);
            match text.as_bytes()[at] {
                b'"' => self.0.push_str("\\\""),
                b'\\' => self.0.push_str("\\\\"),
                0x08 => self.0.push_str("\\b"),
                0x0c => self.0.push_str("\\f"),
                b'\n' => self.0.push_str("\\n"),
                b'\r' => self.0.push_str("\\r"),
                b'\t' => self.0.push_str("\\t"),
                control => {
                    self.0.push_str(if control < 16 { "\\u000" } else { "\\u001" });
                    self.0.extend(char::from_digit(u32::from(control % 16), 16));
                }
            }
            text = &text[at + 1..];
        }
        self.0.push_str(text);
    }
}

/// How many thousandths a positive float is, if they are its shortest decimal, as for most measurements.
///
/// No two decimals of up to 15 digits are the same float, so one that gives the float back is the shortest.
fn as_thousandths(x: f64) -> Option<u64> {
    let thousandths = (x * 1000.0 + 0.5) as i64;
    ((0.001..1e12).contains(&x) && thousandths as f64 / 1000.0 == x).then_some(thousandths as u64)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_escaped(byte: u8) -> bool {
    (byte ^ 2 < 0x21) | (byte == b'\\')
}

/// Short texts are tested without a loop, so that for a constant the answer is a constant.
#[cfg_attr(not(debug_assertions), inline(always))]
fn needs_escapes(text: &[u8]) -> bool {
    if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
        word_needs_escapes(*first) | word_needs_escapes(*last) || (text.len() > 16 && words_need_escapes(&text[8..]))
    } else if let (Some(&[a, b, c, d]), Some(&[e, f, g, h])) = (text.first_chunk(), text.last_chunk()) {
        word_needs_escapes([a, b, c, d, e, f, g, h])
    } else if let (Some(&first), Some(&last)) = (text.first(), text.last()) {
        is_escaped(first) | is_escaped(text[text.len() / 2]) | is_escaped(last)
    } else {
        false
    }
}

/// Leaves out the bytes after the last whole word.
fn words_need_escapes(text: &[u8]) -> bool {
    text.as_chunks().0.iter().fold(false, |found, &word| found | word_needs_escapes(word))
}

/// Tests eight bytes at once: subtracting a bound sets the top bit of an ASCII byte that is below it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word_needs_escapes(bytes: [u8; 8]) -> bool {
    let (word, each) = (u64::from_le_bytes(bytes), |byte: u8| u64::from_le_bytes([byte; 8]));
    let below = |word: u64, bound: u8| word.wrapping_sub(each(bound));
    // Flipping one bit puts the quote right after the control characters.
    (below(word ^ each(2), 0x21) | below(word ^ each(b'\\'), 1)) & !word & each(0x80) != 0
}

impl Destination for Text {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self) -> Target {
        Target::Json
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self) -> usize {
        self.0.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_text_at(&self, start: usize) -> bool {
        self.0.as_bytes().get(start) == Some(&b'"')
    }

    fn int(&mut self, is_negative: bool, argument: u64) {
        if !is_negative && argument < 10 {
            return self.0.push(char::from(b'0' + argument as u8));
        }
        let mut digits = itoa::Buffer::new();
        self.0.push_str(if is_negative { digits.format(-1 - i128::from(argument)) } else { digits.format(argument) });
    }

    /// serde_json's releases differ in how they write exponents, so the one in use is asked.
    fn float(&mut self, x: f64, _width: Width) {
        if let Some(thousandths) = as_thousandths(x.abs()) {
            self.decimal(x < 0.0, thousandths);
        } else if let Some(number) = serde_json::Number::from_f64(x) {
            // Writing to a `String` cannot fail.
            let _ = write!(self.0, "{number}");
        }
    }

    fn text(&mut self, text: &str) {
        self.literal_text(text);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_text(&mut self, text: &str) {
        self.0.push('"');
        self.rest_of_string(text, "\"");
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_key(&mut self, index: usize, key: &str) {
        if index == 0 {
            self.0.push('"');
        } else {
            self.0.push_str(",\"");
        }
        self.rest_of_string(key, "\":");
    }

    #[inline]
    fn simple(&mut self, n: u8) {
        match n {
            20 => self.0.push_str("false"),
            21 => self.0.push_str("true"),
            _ => self.0.push_str("null"),
        }
    }

    // The checker passes none of these three for JSON.
    fn bytes(&mut self, _bytes: &[u8]) {}
    fn tag(&mut self, _number: u64) {}
    fn verbatim(&mut self, _encoded: &[u8]) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, container: Container) {
        self.0.push(if container.major == ARRAY { '[' } else { '{' });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, container: Container, _count: usize) {
        self.0.push(if container.major == ARRAY { ']' } else { '}' });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start_entry(&mut self, index: usize) {
        if index > 0 {
            self.0.push(',');
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_key(&mut self) {
        self.0.push(':');
    }
}
