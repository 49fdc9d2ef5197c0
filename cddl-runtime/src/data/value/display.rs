//! Diagnostic notation (RFC 8949 section 8).

use core::fmt::{self, Display, Formatter, Write};

use super::Value;
use crate::data::atom::Atom;

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_value(self, f, |x, f| write!(f, "{x:?}"))
    }
}

/// Displays the same as the value, for an error. It is slower on floats, but links 25 KiB less for them.
pub(crate) struct Plainly<'a>(pub &'a Value);

impl Display for Plainly<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_value(self.0, f, super::decimal::write_finite)
    }
}

#[cold]
fn write_value(
    value: &Value,
    f: &mut Formatter<'_>,
    write_finite: fn(f64, &mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    let comma = |index: usize| if index == 0 { "" } else { ", " };
    match value {
        Value::Array(items) => {
            f.write_char('[')?;
            for (index, item) in items.iter().enumerate() {
                f.write_str(comma(index))?;
                write_value(item, f, write_finite)?;
            }
            f.write_char(']')
        }
        Value::Map(members) => {
            f.write_char('{')?;
            for (index, (key, value)) in members.iter().enumerate() {
                f.write_str(comma(index))?;
                write_value(key, f, write_finite)?;
                f.write_str(": ")?;
                write_value(value, f, write_finite)?;
            }
            f.write_char('}')
        }
        Value::Tag(number, content) => {
            write!(f, "{number}(")?;
            write_value(content, f, write_finite)?;
            f.write_char(')')
        }
        Value::Simple(n) => write!(f, "simple({n})"),
        _ => value.as_scalar().map_or(Ok(()), |scalar| write_scalar(scalar, f, write_finite)),
    }
}

/// Writes an atom that is neither compound nor spelled in two ways, as [`Plainly`] does.
pub(crate) fn write_plain_scalar(scalar: Atom<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    write_scalar(scalar, f, super::decimal::write_finite)
}

#[cold]
fn write_scalar(
    scalar: Atom<'_>,
    f: &mut Formatter<'_>,
    write_finite: fn(f64, &mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    let word = match scalar {
        Atom::Int(n) => return Int(n).fmt(f),
        Atom::Text(text) => return quoted(text, f),
        Atom::Bytes(bytes) => {
            f.write_str("h'")?;
            bytes.iter().try_for_each(|&byte| write!(f, "{:02x}", u32::from(byte)))?;
            "'"
        }
        Atom::Simple(20) => "false",
        Atom::Simple(21) => "true",
        Atom::Simple(22) => "null",
        Atom::Simple(23) => "undefined",
        Atom::Simple(n) => return write!(f, "simple({})", u64::from(n)),
        Atom::Float(x) if x.is_finite() => return write_finite(x, f),
        Atom::Float(f64::INFINITY) => "Infinity",
        Atom::Float(f64::NEG_INFINITY) => "-Infinity",
        Atom::Float(_) => "NaN",
        Atom::Compound(_) | Atom::ByFormat(_) => "",
    };
    f.write_str(word)
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// An integer. The standard library has a long function for those of 128 bits.
struct Int(i128);

impl Display for Int {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const BASE: u128 = 10u128.pow(19);
        let sign = if self.0 < 0 { "-" } else { "" };
        let (high, low) = (self.0.unsigned_abs() / BASE, self.0.unsigned_abs() % BASE);
        if high == 0 { write!(f, "{sign}{}", low as u64) } else { write!(f, "{sign}{}{:019}", high as u64, low as u64) }
    }
}

/// A text in quotes.
pub(crate) struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        quoted(self.0, f)
    }
}

#[cold]
fn quoted(text: &str, f: &mut Formatter<'_>) -> fmt::Result {
    // Marks that reorder text would let data disguise a log line or a comment.
    let is_bidi_control = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    f.write_char('"')?;
    for c in text.chars() {
        match c {
            '"' | '\\' => write!(f, "\\{c}"),
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            '\t' => f.write_str("\\t"),
            _ if c.is_control() || is_bidi_control(c) => write!(f, "\\u{:04x}", u32::from(c)),
            _ => f.write_char(c),
        }?;
    }
    f.write_char('"')
}
