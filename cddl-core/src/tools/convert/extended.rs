//! Conversion to and from the JSON of the option `extended_json`. Only a schema can say what such a text stands for.

use cddl_runtime::rt::{self, Format};
use cddl_runtime::{Encode, Error, Limits};

use super::spelling::Spellings;
use super::view::View;
use super::{keys, only_matches_as, spelled_for_cbor, valid_document};
use crate::matcher::Matcher;
use crate::matcher::rule::Rule;
use crate::tools::notation::head::{ARRAY, MAP, TAG};
use crate::tools::notation::wire::{Document, Encoded};

/// Checks a text against a rule.
pub fn check(text: &str, rule: Rule<'_>) -> Result<(), Error> {
    Matcher::restore(rule.model, rule.id, text, rule.limits).map(drop)
}

/// The CBOR that a text stands for, which matches the rule.
pub fn to_cbor(text: &str, rule: Rule<'_>) -> Result<Vec<u8>, Error> {
    let restored = Matcher::restore(rule.model, rule.id, text, rule.limits)?;
    // The offsets of these errors are in neither the text nor the result.
    valid_document(&restored)
        .and_then(|document| spelled_for_cbor(&document, Some(rule)))
        .map_err(|error| error.at(None))
}

/// The compact text for an item. With a rule, which the item has to match, the text matches it too.
pub fn to_json(bytes: &[u8], rule: Option<Rule<'_>>) -> Result<String, Error> {
    let document = valid_document(bytes)?;
    let spellings = Spellings::find(rule, &document, Format::Cbor)?;
    let text = View::new(document.root(), spellings.as_ref()).for_extended_json(rule.is_some()).to_json()?;
    if keys::are_repeated(Document::read(&rt::json_to_cbor(text.as_bytes(), Limits::new())?)?.root()) {
        return Err(Error::custom("two keys of one map would be the same in JSON"));
    }
    if let Some(Err(error)) = rule.map(|rule| check(&text, rule)) {
        return Err(only_matches_as("CBOR", "JSON", error));
    }
    Ok(text)
}

/// Checks that the text for an item stands for that item again. Under `tstr / bstr`, that of a byte string does not.
pub fn check_read_back(bytes: &[u8], text: &str, rule: Rule<'_>) -> Result<(), Error> {
    let back = to_cbor(text, rule)?;
    match first_difference(Document::read(bytes)?.root(), Document::read(&back)?.root()) {
        Some(position) => Err(Error::custom("this item would be read back from JSON as another").at(Some(position))),
        None => Ok(()),
    }
}

/// Both have the same JSON, and so differ only in tags and scalars.
fn first_difference(item: Encoded<'_>, back: Encoded<'_>) -> Option<usize> {
    let is_same = item.head.major == back.head.major
        && match item.head.major {
            ARRAY | MAP => true,
            TAG => item.head.argument == back.head.argument,
            _ => return (item.scalar() != back.scalar()).then_some(item.position),
        };
    if !is_same {
        return Some(item.position);
    }
    item.children().zip(back.children()).find_map(|(item, back)| first_difference(item, back))
}
