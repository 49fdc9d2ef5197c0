//! What each control operator means. Generated code and the matcher both call these.

pub mod abnf;
mod budget;
mod encoding;
mod join;
mod printf;
#[cfg(feature = "regexp")]
mod regexp;
mod string_bounds;
mod text;

pub use budget::Budget;
pub use cddl_wire::shared::checks::{Ranges, between, bits, compare, eq, ge, gt, has_bit, is_in, le, lt, size};
pub use encoding::Encoding;
pub use printf::{
    Argument, Expects, arguments as printf_arguments, format as printf_format, string_bounds as printf_bounds,
};
#[cfg(feature = "regexp")]
pub use regexp::{LazyPattern, Pattern};
pub use string_bounds::StringBounds;
pub use text::*;

use crate::atom::Atom;
use crate::decode::{ARRAY, Decoder, Format, MAP, Miss, NINT, SIMPLE, Step, TAG, UINT};
use crate::float::json_integer;
use crate::{Number, Value};

/// What is true of an item that fails `.ne`.
pub const IS_EXCLUDED: &str = "is the one value that is not allowed";

/// `.eq` for any item if `wanted`, and otherwise `.ne`. It may leave the cursor anywhere.
pub fn equality(decoder: &mut Decoder<'_>, constant: Atom<'_>, wanted: bool) -> Step<()> {
    let start = decoder.position();
    let equal = match constant {
        Atom::Compound(encoded) => {
            let item = decoder.small_item(encoded.len())?;
            item.is_some_and(|item| nested_eq(&item, &constant.to_value(), decoder.is_json()))
        }
        _ if matches!(decoder.next_major(), Some(ARRAY..=TAG)) => false,
        _ => eq(decoder.scalar()?.as_atom(), constant),
    };
    match (equal, wanted) {
        (true, false) => Err(decoder.violates(start, &IS_EXCLUDED)),
        (false, true) => Err(decoder.violates(start, &format_args!("is not equal to {constant}"))),
        _ => Ok(()),
    }
}

/// Inside a container, an integer and a float differ, unless they came from JSON.
pub(crate) fn nested_eq(a: &Value, b: &Value, json: bool) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| nested_eq(a, b, json)),
        (Value::Map(a), Value::Map(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| nested_eq(a, b, json)))
        }
        (Value::Tag(m, a), Value::Tag(n, b)) => m == n && nested_eq(a, b, json),
        (Value::Int(_), Value::Float(_)) | (Value::Float(_), Value::Int(_)) if !json => false,
        _ => a.as_scalar().zip(b.as_scalar()).is_some_and(|(a, b)| eq(a, b)),
    }
}

/// Reads a scalar for which `holds` is true.
pub fn atom_satisfies(decoder: &mut Decoder<'_>, complaint: &str, holds: impl FnOnce(Atom<'_>) -> bool) -> Step<()> {
    let start = decoder.position();
    let scalar = decoder.scalar()?;
    match holds(decoder.format().sees(scalar.as_atom())) {
        true => Ok(()),
        false => Err(decoder.violates(start, &complaint)),
    }
}

/// Looks at the head of an item for its major type and, in an array or a map, its entry count.
pub fn has_major(decoder: &mut Decoder<'_>, major: u8, min: u64, max: u64) -> Step<()> {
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

impl Format {
    /// In JSON, `3.0` is an integer as far as controls go.
    #[inline]
    pub(crate) fn sees(self, item: Atom<'_>) -> Atom<'_> {
        match item {
            Atom::Float(x) if self.is_json() => json_integer(x).map_or(item, Atom::Int),
            _ => item,
        }
    }
}
