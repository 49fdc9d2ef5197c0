//! The byte strings for values of the controllers of `.sdnv`, `.sdnvseq` and `.oid`.

use alloc::vec::Vec;

use crate::Value;
use crate::control::sdnv::{ARCS_UNDER_A_ROOT, LAST_ROOT, Sdnv};

/// The function that writes a value in this form.
pub(super) fn writer(form: Sdnv) -> fn(&Value) -> Option<Vec<u8>> {
    match form {
        Sdnv::Number => |item| Some(encode(&[unsigned(item)?])),
        Sdnv::Sequence => |item| Some(encode(&elements(item)?)),
        Sdnv::Oid => |item| Some(encode(&with_packed_root(elements(item)?))),
    }
}

/// The number in an integer or a bignum. One that is negative or beyond 128 bits gives some other, for the judge to try.
fn unsigned(item: &Value) -> Option<u128> {
    match item {
        Value::Tag(_, content) => Some(content.as_bytes()?.iter().fold(0, |n, &byte| (n << 8) | u128::from(byte))),
        _ => item.as_int().map(i128::unsigned_abs),
    }
}

fn elements(array: &Value) -> Option<Vec<u128>> {
    let Value::Array(items) = array else { return None };
    items.iter().map(unsigned).collect()
}

/// Few values of a type such as `[* uint]` are object identifiers, so the first two arcs are brought into range.
fn with_packed_root(mut arcs: Vec<u128>) -> Vec<u128> {
    let last_root = u128::from(LAST_ROOT);
    let width = u128::from(ARCS_UNDER_A_ROOT);
    arcs.resize(arcs.len().max(2), 0);
    let root = arcs.remove(0).min(last_root);
    let second = if root < last_root { arcs[0] % width } else { arcs[0] };
    arcs[0] = second.saturating_add(root * width);
    arcs
}

fn encode(numbers: &[u128]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in numbers {
        let length = (u128::BITS - number.leading_zeros()).div_ceil(7).max(1);
        for bytes_after in (0..length).rev() {
            let more = if bytes_after > 0 { 0x80 } else { 0 };
            bytes.push(((number >> (7 * bytes_after)) as u8 & 0x7f) | more);
        }
    }
    bytes
}
