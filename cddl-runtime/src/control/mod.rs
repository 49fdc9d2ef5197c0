//! What each control operator means. Generated code and the matcher both call these.

pub mod abnf;
mod budget;
mod encoding;
mod join;
mod printf;
#[cfg(feature = "regexp")]
mod regexp;
pub(crate) mod sdnv;
mod string_bounds;
mod text;

use core::cmp::Ordering;

pub use budget::Budget;
pub use encoding::Encoding;
pub use printf::{
    Argument, Expects, arguments as printf_arguments, format as printf_format, string_bounds as printf_bounds,
};
#[cfg(feature = "regexp")]
pub use regexp::{LazyPattern, Pattern};
pub use sdnv::{Sdnv, sdnv};
pub use string_bounds::StringBounds;
pub use text::*;

use crate::atom::Atom;
use crate::decode::{ARRAY, Decoder, Format, MAP, Miss, NINT, SIMPLE, Step, TAG, UINT};
use crate::float::json_integer;
use crate::{Number, Value};

/// A set of integers, as inclusive ranges.
pub type Ranges = [(i128, i128)];

fn contains(ranges: &Ranges, n: i128) -> bool {
    ranges.iter().any(|&(min, max)| (min..=max).contains(&n))
}

/// Whether the item is an integer in the set.
#[inline]
pub fn is_in(item: Atom<'_>, ranges: &Ranges) -> bool {
    matches!(item, Atom::Int(n) if contains(ranges, n))
}

/// `.size` (RFC 8610 section 3.8.1): a string's length, or the most bytes a `uint` may need.
#[inline]
pub fn size(item: Atom<'_>, sizes: &Ranges) -> bool {
    match item {
        Atom::Bytes(bytes) => contains(sizes, bytes.len() as i128),
        Atom::Text(text) => contains(sizes, text.len() as i128),
        Atom::Int(n @ 0..) => {
            let needed = (i128::BITS - n.leading_zeros()).div_ceil(8);
            sizes.iter().any(|&(_, max)| max >= needed.into())
        }
        Atom::Int(_) | Atom::Simple(_) | Atom::Float(_) | Atom::Compound(_) | Atom::ByFormat(_) => false,
    }
}

/// `.bits` (RFC 8610 section 3.8.2).
pub fn bits(item: Atom<'_>, allowed: &Ranges) -> bool {
    let only_allowed = |bytes: &[u8]| {
        (0i128..)
            .step_by(8)
            .zip(bytes)
            .all(|(base, byte)| (0..8).all(|bit| byte & (1 << bit) == 0 || contains(allowed, base + bit)))
    };
    match item {
        Atom::Bytes(bytes) => only_allowed(bytes),
        Atom::Int(n @ 0..) => only_allowed(&n.to_le_bytes()),
        Atom::Int(_) | Atom::Text(_) | Atom::Simple(_) | Atom::Float(_) | Atom::Compound(_) | Atom::ByFormat(_) => {
            false
        }
    }
}

/// Whether a byte string has a bit set, as `.bits` counts them.
pub fn has_bit(bytes: &[u8], bit: usize) -> bool {
    bytes.get(bit / 8).is_some_and(|byte| byte & (1 << (bit % 8)) != 0)
}

/// Orders two numbers exactly, for `.lt` and its kin (RFC 8610 section 3.8.6) and float ranges.
#[inline]
pub fn compare(item: Atom<'_>, bound: Atom<'_>) -> Option<Ordering> {
    // Rounding keeps order, so only a tie needs the exact look.
    let mixed = |n: i128, x: f64| (n as f64).partial_cmp(&x).map(|order| order.then(n.cmp(&(x as i128))));
    match (item, bound) {
        (Atom::Int(a), Atom::Int(b)) => Some(a.cmp(&b)),
        (Atom::Float(a), Atom::Float(b)) => a.partial_cmp(&b),
        (Atom::Int(n), Atom::Float(x)) => mixed(n, x),
        (Atom::Float(x), Atom::Int(n)) => mixed(n, x).map(Ordering::reverse),
        _ => None,
    }
}

macro_rules! comparisons {
    ($($name:ident $test:ident,)*) => {$(
        #[doc = concat!("`.", stringify!($name), "`.")]
        #[inline]
        pub fn $name(item: Atom<'_>, bound: Atom<'_>) -> bool {
            compare(item, bound).is_some_and(Ordering::$test)
        }
    )*};
}

comparisons!(lt is_lt, le is_le, gt is_gt, ge is_ge,);

/// A range of floats (RFC 8610 section 2.2.2.1).
#[inline]
pub fn between(item: Atom<'_>, min: f64, max: f64, inclusive: bool) -> bool {
    ge(item, Atom::Float(min)) && if inclusive { le(item, Atom::Float(max)) } else { lt(item, Atom::Float(max)) }
}

/// `.eq` for scalars (RFC 8610 section 3.8.6): numbers are equal by value, whatever their kind.
#[inline]
pub fn eq(item: Atom<'_>, constant: Atom<'_>) -> bool {
    match (item, constant) {
        (Atom::Bytes(a), Atom::Bytes(b)) => a == b,
        (Atom::Text(a), Atom::Text(b)) => a == b,
        (Atom::Simple(a), Atom::Simple(b)) => a == b,
        _ => compare(item, constant) == Some(Ordering::Equal),
    }
}

/// What is true of an item that fails `.ne`.
pub const IS_EXCLUDED: &str = "is the one value that is not allowed";

/// `.eq` for any item if `wanted`, and otherwise `.ne`. It may leave the cursor anywhere.
pub fn equality(decoder: &mut Decoder<'_>, constant: Atom<'_>, wanted: bool) -> Step<()> {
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
) -> Step<()> {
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
) -> Step<bool> {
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
