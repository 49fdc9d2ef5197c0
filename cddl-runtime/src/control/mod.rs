//! What each control operator means. Generated code and the matcher both call these.

pub(crate) mod sdnv;
mod text;

pub use cddl_wire::shared::checks::{Ranges, between, bits, compare, eq, ge, gt, has_bit, is_in, le, lt, size};
pub use cddl_wire::shared::{Base, spells_bytes};
pub use sdnv::{Sdnv, sdnv};
pub use text::*;

use crate::Number;
use crate::data::atom::Atom;
use crate::data::value::nested_eq;
use crate::data::{ARRAY, MAP, NINT, SIMPLE, TAG, UINT};
use crate::decode::{Decoder, Miss, ReadResult};

/// What is true of an item that fails `.ne`.
pub const IS_EXCLUDED: &str = "is the one value that is not allowed";

/// `.eq` for any item if `wanted`, and otherwise `.ne`. It may leave the cursor anywhere.
pub fn equality(decoder: &mut Decoder<'_>, constant: Atom<'_>, wanted: bool) -> ReadResult<()> {
    let start = decoder.position();
    match (is_any_of(decoder, [constant])?, wanted) {
        (true, false) => Err(decoder.violates(start, &IS_EXCLUDED)),
        (false, true) => Err(decoder.violates(start, &format_args!("is not equal to {constant}"))),
        _ => Ok(()),
    }
}

/// As [`equality`], with a choice of values: `.eq` takes any of them, and `.ne` none.
pub fn equality_to_any<'c>(
    decoder: &mut Decoder<'_>,
    constants: impl IntoIterator<Item = Atom<'c>, IntoIter: Clone>,
    wanted: bool,
) -> ReadResult<()> {
    let start = decoder.position();
    match (is_any_of(decoder, constants)?, wanted) {
        (true, false) => Err(decoder.violates(start, &"is one of the values that are not allowed")),
        (false, true) => Err(decoder.violates(start, &"is none of the values that are allowed")),
        _ => Ok(()),
    }
}

/// Reads the next item once, however many constants there are.
fn is_any_of<'c>(
    decoder: &mut Decoder<'_>,
    constants: impl IntoIterator<Item = Atom<'c>, IntoIter: Clone>,
) -> ReadResult<bool> {
    let mut constants = constants.into_iter();
    if !matches!(decoder.next_major(), Some(ARRAY..=TAG)) {
        let item = decoder.scalar()?;
        return Ok(constants.any(|constant| eq(item.as_atom(), constant)));
    }
    let length = |constant| if let Atom::Compound(encoded) = constant { Some(encoded.len()) } else { None };
    let Some(longest) = constants.clone().filter_map(length).max() else { return Ok(false) };
    let Some(item) = decoder.small_item(longest)? else { return Ok(false) };
    Ok(constants.any(|constant| nested_eq(&item, &constant.to_value(), decoder.is_json())))
}

/// Reads a scalar for which `holds` is true.
pub fn atom_satisfies(
    decoder: &mut Decoder<'_>,
    complaint: &str,
    holds: impl FnOnce(Atom<'_>) -> bool,
) -> ReadResult<()> {
    let start = decoder.position();
    let scalar = decoder.scalar()?;
    match holds(decoder.format().sees(scalar.as_atom())) {
        true => Ok(()),
        false => Err(decoder.violates(start, &complaint)),
    }
}

/// Looks at the head of an item for its major type and, in an array or a map, its entry count.
pub fn has_major(decoder: &mut Decoder<'_>, major: u8, min: u64, max: u64) -> ReadResult<()> {
    let start = decoder.position();
    // In JSON, an integer also matches as a float.
    let is_major = match decoder.json_number() {
        Some(Number::Int(n)) => major == SIMPLE || major == if n < 0 { NINT } else { UINT },
        Some(Number::Float(_)) => major == SIMPLE,
        None => decoder.next_major().ok_or(Miss)? == major,
    };
    decoder.seek(start);
    if !is_major {
        return Err(decoder.expected_at(start, &format_args!("major type {major}")));
    }
    if major != ARRAY && major != MAP {
        return Ok(());
    }
    let extent = decoder.extent(major).ok_or(Miss)?;
    let count = match extent.is_indefinite() {
        true => decoder.count_until_break()? / if major == MAP { 2 } else { 1 },
        false => extent.left,
    };
    match (min..=max).contains(&(count as u64)) {
        true => Ok(()),
        false => Err(decoder.wrong_count(start, count, min, max)),
    }
}
