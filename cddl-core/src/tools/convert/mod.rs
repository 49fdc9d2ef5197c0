//! Conversion between JSON and CBOR, for the `cddl` command. Not public API: it changes in any release.
//!
//! No tree of the data is built, so the memory that it takes is a small multiple of the input.

pub mod extended;
mod keys;
mod spelling;
mod view;

use std::convert::Infallible;

use cddl_runtime::rt::{self, Decoder, Format, Miss};
use cddl_runtime::{Encode, Error, Limits, Value};

use super::notation::head::ARRAY;
use super::notation::wire::{Document, fault_in};
use crate::matcher::rule::Rule;
use spelling::Spellings;
use view::View;

/// Checks that `bytes` are one valid item.
pub fn check_cbor(bytes: &[u8]) -> Result<(), Error> {
    valid_document(bytes).map(drop)
}

/// The CBOR for a JSON text. With a rule, which the text has to match, the CBOR matches it too.
pub fn json_to_cbor(text: &str, rule: Option<Rule<'_>>) -> Result<Vec<u8>, Error> {
    let converted = rt::json_to_cbor(text.as_bytes(), Limits::new())?;
    let document = Document::read(&converted)?;
    if keys::are_repeated(document.root()) {
        let refuse = &mut |_: &mut Decoder<'_>| Err::<Infallible, _>(Miss);
        let Err(error) = rt::decode_converted_json(text, Limits::new(), refuse);
        return Err(error);
    }
    spelled_for_cbor(&document, rule)
}

/// Writes a document that came from JSON with the numbers and constants that the rule has in CBOR.
fn spelled_for_cbor(document: &Document<'_>, rule: Option<Rule<'_>>) -> Result<Vec<u8>, Error> {
    let cbor = View::new(document.root(), Spellings::find(rule, document, Format::Json)?.as_ref()).to_cbor()?;
    if let Some(Err(error)) = rule.map(|rule| rule.check_cbor(&cbor)) {
        return Err(only_matches_as("JSON", "CBOR", error));
    }
    Ok(cbor)
}

/// The compact JSON text for an item. With a rule, which the item has to match, the text matches it too.
pub fn cbor_to_json(bytes: &[u8], rule: Option<Rule<'_>>) -> Result<String, Error> {
    let document = valid_document(bytes)?;
    let text = View::new(document.root(), Spellings::find(rule, &document, Format::Cbor)?.as_ref()).to_json()?;
    if let Some(Err(error)) = rule.map(|rule| rule.check_json(&text)) {
        return Err(only_matches_as("CBOR", "JSON", error));
    }
    Ok(text)
}

/// The elements of an array, one after another, and where each of them ends. Any other item has none.
pub fn elements(array: &[u8]) -> Result<(Vec<u8>, Vec<usize>), Error> {
    let document = valid_document(array)?;
    let mut bytes = Vec::new();
    let mut ends = Vec::new();
    for element in document.root().children().filter(|_| document.root().head.major == ARRAY) {
        bytes.extend_from_slice(element.encoding());
        ends.push(bytes.len());
    }
    Ok((bytes, ends))
}

/// The one value of a rule, as CBOR spells it, if the rule has only one.
pub fn constant(rule: Rule<'_>) -> Option<&Value> {
    rule.model.literal(rule.model[rule.id].body).map(|constant| &constant.value)
}

fn valid_document(bytes: &[u8]) -> Result<Document<'_>, Error> {
    let document = Document::read(bytes)?;
    if keys::are_repeated(document.root()) { Err(fault_in(bytes)) } else { Ok(document) }
}

/// JSON has one kind of number and CBOR two, so `float .and uint` has instances in one format only, and
/// `[* float, uint]` in the other.
fn only_matches_as(input: &str, output: &str, error: Error) -> Error {
    Error::custom(format_args!("this matches the schema as {input}, but would not as {output}: {}", error.at(None)))
}
