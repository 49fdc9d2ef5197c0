//! CBOR as text: diagnostic notation (RFC 8949 section 8, RFC 8610 Appendix G, draft-ietf-cbor-edn-literals), and
//! commented hex.
//!
//! A text that is valid by RFC 8610 is read by it, so `["a" "b"]` has one element. Any other is read by the draft,
//! where commas are optional and only `+` joins strings.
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

mod blank;
mod describe;
mod dialects;
mod error;
mod extensions;
pub(crate) mod head;
mod hex;
mod layout;
mod lexer;
mod names;
mod numbers;
mod parser;
mod strings;
#[cfg(test)]
mod tests;
pub(crate) mod wire;

use std::fmt::Display;

use cddl_runtime::{Encode, Error, Value};

#[doc(hidden)]
pub use blank::Dialect;
#[doc(hidden)]
pub use dialects::{Items, items};
pub use error::ParseError;

use crate::matcher::rule::Rule;
use hex::CommentedHex;
use layout::{Diagnostic, Elements};
use names::Names;
use parser::Goal;
use wire::Document;

/// Arrays, maps, tags and `<<` that may enclose an item, as in the runtime's default limits.
pub(crate) const MAX_DEPTH: usize = 256;
const COLUMNS: usize = 80;

/// Reads one item of diagnostic notation as a value, which keeps neither the order of members nor
/// encoding indicators.
///
/// ```
/// use cddl_core::notation;
///
/// let value = notation::parse(r#"{"key": h'0102'}"#)?;
/// assert_eq!(value.get("key").and_then(|key| key.as_bytes()), Some(&[1, 2][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Where [`to_cbor`] fails, and if a map has the same key twice.
pub fn parse(text: &str) -> Result<Value, ParseError> {
    error::locating(text, |text| dialects::read(text, Goal::Value, &no_constants)?.into_value())
}

/// Encodes one item of diagnostic notation exactly as it is written: members keep their order, keys
/// may repeat, and heads and floats are the shortest unless an encoding indicator says otherwise.
///
/// ```
/// use cddl_core::notation;
///
/// assert_eq!(notation::to_cbor("[1, 2]")?, [0x82, 0x01, 0x02]);
/// // The indicator `_0` asks for a number in a byte of its own.
/// assert_eq!(notation::to_cbor("1_0")?, [0x18, 0x01]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the text is not one item, or nests more than 256 levels deep.
pub fn to_cbor(text: &str) -> Result<Vec<u8>, ParseError> {
    error::locating(text, |text| Ok(dialects::read(text, Goal::Item, &no_constants)?.bytes))
}

/// As [`to_cbor`], for each of zero or more items, which are set apart as those of an array are.
///
/// ```
/// use cddl_core::notation;
///
/// assert_eq!(notation::sequence_to_cbor("1, [2]")?, [vec![0x01], vec![0x81, 0x02]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the text is not such a sequence, or nests more than 256 levels deep.
pub fn sequence_to_cbor(text: &str) -> Result<Vec<Vec<u8>>, ParseError> {
    let Items { bytes, ends, .. } = items(text, None, &no_constants)?;
    let starts = std::iter::once(&0).chain(&ends);
    Ok(starts.zip(&ends).map(|(&start, &end)| bytes[start..end].to_vec()).collect())
}

fn no_constants(_name: &str) -> Result<Value, String> {
    Err("`e'…'` names a constant of a schema, and there is no schema here".into())
}

/// Shows on one line the bytes that a generated type or a [`Value`] writes.
///
/// ```
/// use cddl_core::notation;
///
/// assert_eq!(notation::to_text(&vec![1u64, 2])?, "[1, 2]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Where [`Encode::to_cbor`] fails.
pub fn to_text(value: &impl Encode) -> Result<String, Error> {
    let bytes = value.to_cbor()?;
    Ok(Diagnostic { document: Document::read(&bytes)?, names: Names::default(), columns: None }.to_string())
}

/// Shows the one item that fills `bytes`, so that [`to_cbor`] gives the same bytes back.
///
/// Members are in the order of the bytes, and an encoding that is not the preferred one has an
/// indicator. An item that does not fit in 80 columns is broken into indented lines.
///
/// ```
/// use cddl_core::notation;
///
/// assert_eq!(notation::from_cbor(&[0x82, 0x01, 0x18, 0x02])?, "[1, 2_0]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the bytes are not one well-formed item, a text string is not UTF-8, or the item nests more than
/// 256 levels deep. A key may occur twice.
pub fn from_cbor(bytes: &[u8]) -> Result<String, Error> {
    Ok(display(bytes, None)?.to_string())
}

/// As [`from_cbor`], with the schema's names for keys, elements and constants in comments, and with
/// the content of `.cbor` and `.cborseq` between `<<` and `>>`.
///
/// ```
/// use cddl_core::{Schema, notation};
///
/// let schema = Schema::parse("header = { &(level: 1) => &(info: 0, alarm: 1) }")?;
/// assert_eq!(notation::annotated(schema.root().unwrap(), &[0xa1, 1, 1])?, "{/level/ 1: 1 /alarm/}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Where [`Rule::check_cbor`] or [`from_cbor`] fails.
pub fn annotated(rule: Rule<'_>, bytes: &[u8]) -> Result<String, Error> {
    Ok(display(bytes, Some(rule))?.to_string())
}

/// The text of [`from_cbor`] or, with a rule, of [`annotated`], to be written out without being held in memory.
#[doc(hidden)]
pub fn display<'a>(bytes: &'a [u8], rule: Option<Rule<'a>>) -> Result<impl Display, Error> {
    let names = rule.map(|rule| Names::of_rule(rule, bytes)).transpose()?.unwrap_or_default();
    Ok(Diagnostic { document: Document::read(bytes)?, names, columns: Some(COLUMNS) })
}

/// As [`display`] for an array, without its brackets: each element starts a line, as the items of a sequence do.
#[doc(hidden)]
pub fn display_elements<'a>(array: &'a [u8], rule: Option<Rule<'a>>) -> Result<impl Display, Error> {
    let names = rule.map(|rule| Names::of_rule(rule, array)).transpose()?.unwrap_or_default();
    Ok(Elements { document: Document::read(array)?, names, columns: COLUMNS })
}

/// Shows the one item that fills `bytes` in hexadecimal, with an indented line and a comment for each head.
///
/// ```
/// use cddl_core::notation;
///
/// let hex = notation::commented_hex(&[0x19, 0x01, 0xf4])?;
/// assert!(hex.starts_with("19 01f4") && hex.ends_with("# unsigned(500)"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Where [`from_cbor`] fails.
pub fn commented_hex(bytes: &[u8]) -> Result<String, Error> {
    Ok(display_commented_hex(bytes)?.to_string())
}

/// The text of [`commented_hex`], to be written out without being held in memory.
#[doc(hidden)]
pub fn display_commented_hex(bytes: &[u8]) -> Result<impl Display, Error> {
    Document::read(bytes).map(CommentedHex)
}

/// Reads hexadecimal digits in either case, and skips white space and comments. The bytes need not be CBOR.
///
/// ```
/// use cddl_core::notation;
///
/// assert_eq!(notation::parse_hex("19 01F4 # five hundred")?, [0x19, 0x01, 0xf4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If there is any other character, or an odd number of digits.
pub fn parse_hex(text: &str) -> Result<Vec<u8>, ParseError> {
    error::locating(text, dialects::hex)
}
