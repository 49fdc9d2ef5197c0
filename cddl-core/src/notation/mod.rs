//! CBOR as text: diagnostic notation (RFC 8949 section 8, RFC 8610 Appendix G), and commented hex.
//!
//! ```
//! use cddl_core::{Schema, notation};
//!
//! let bytes = notation::to_cbor("[1, 0x10] # a point")?;
//! assert_eq!(bytes, [0x82, 0x01, 0x10]);
//! assert_eq!(notation::from_cbor(&bytes)?, "[1, 16]");
//!
//! let schema = Schema::parse("point = [x: int, y: int]")?;
//! assert_eq!(notation::annotated(schema.root().unwrap(), &bytes)?, "[/x/ 1, /y/ 16]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod describe;
mod encoder;
mod error;
mod grammar;
mod head;
mod hex;
mod layout;
mod lexer;
mod names;
mod numbers;
mod strings;
#[cfg(test)]
mod tests;
mod wire;

use cddl_runtime::{Encode, Error, Value};

pub use error::ParseError;

use crate::Rule;
use grammar::Count;
use names::Names;

/// Arrays, maps, tags and `<<` that may enclose an item, as in the runtime's default limits.
const MAX_DEPTH: usize = 256;
const COLUMNS: usize = 80;

/// Reads one item of diagnostic notation as a value, which keeps neither the order of members nor
/// encoding indicators.
///
/// # Errors
/// Where [`to_cbor`] fails, and if a map has the same key twice.
pub fn parse(text: &str) -> Result<Value, ParseError> {
    grammar::read(text, Count::One, |items| encoder::value(&items[0]))
}

/// Encodes one item of diagnostic notation exactly as it is written: members keep their order, keys
/// may repeat, and heads and floats are the shortest unless an encoding indicator says otherwise.
///
/// # Errors
/// If the text is not one item, or nests more than 256 levels deep.
pub fn to_cbor(text: &str) -> Result<Vec<u8>, ParseError> {
    grammar::read(text, Count::One, |items| encoder::bytes(&items[0]))
}

/// As [`to_cbor`], for each of zero or more items with commas between them.
///
/// # Errors
/// If the text is not such a sequence, or nests more than 256 levels deep.
pub fn sequence_to_cbor(text: &str) -> Result<Vec<Vec<u8>>, ParseError> {
    grammar::read(text, Count::Any, |items| items.iter().map(encoder::bytes).collect())
}

/// Shows on one line the bytes that a generated type or a [`Value`] writes.
///
/// # Errors
/// Where [`Encode::to_cbor`] fails.
pub fn to_text(value: &impl Encode) -> Result<String, Error> {
    let bytes = value.to_cbor()?;
    Ok(layout::render(&describe::shape(&wire::read(&bytes)?, &Names::default()), usize::MAX))
}

/// Shows the one item that fills `bytes`, so that [`to_cbor`] gives the same bytes back.
///
/// Members are in the order of the bytes, and an encoding that is not the preferred one has an
/// indicator. An item that does not fit in 80 columns is broken into indented lines.
///
/// # Errors
/// If the bytes are not one well-formed item, a text string is not UTF-8, or the item nests more than
/// 256 levels deep. A key may occur twice.
pub fn from_cbor(bytes: &[u8]) -> Result<String, Error> {
    Ok(layout::render(&describe::shape(&wire::read(bytes)?, &Names::default()), COLUMNS))
}

/// As [`from_cbor`], with the schema's names for keys, elements and constants in comments, and with
/// the content of `.cbor` and `.cborseq` between `<<` and `>>`.
///
/// # Errors
/// Where [`Rule::check_cbor`] or [`from_cbor`] fails.
pub fn annotated(rule: Rule<'_>, bytes: &[u8]) -> Result<String, Error> {
    let names = Names::of_rule(rule, bytes)?;
    Ok(layout::render(&describe::shape(&wire::read(bytes)?, &names), COLUMNS))
}

/// Shows the one item that fills `bytes` in hexadecimal, with an indented line and a comment for each head.
///
/// # Errors
/// Where [`from_cbor`] fails.
pub fn commented_hex(bytes: &[u8]) -> Result<String, Error> {
    Ok(hex::commented(&wire::read(bytes)?))
}

/// Reads hexadecimal digits in either case, and skips white space and comments. The bytes need not be CBOR.
///
/// # Errors
/// If there is any other character, or an odd number of digits.
pub fn parse_hex(text: &str) -> Result<Vec<u8>, ParseError> {
    error::locating(text, strings::bare_hex)
}
