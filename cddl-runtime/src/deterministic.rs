//! Deterministic encoding (RFC 8949 section 4.2).

use alloc::vec::Vec;

use crate::decode::{ARRAY, MAP, TAG};
use crate::encode::{head, write_into};
use crate::{Decode, Error, ErrorKind, Value};

/// The order of a map's keys in a deterministic encoding, by their encoded bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KeyOrder {
    /// Lexicographic (RFC 8949 section 4.2.1).
    #[default]
    Bytewise,
    /// Shorter keys first, then lexicographic (RFC 8949 section 4.2.3, and RFC 7049's canonical form).
    LengthFirst,
    /// By major type, then as [`LengthFirst`](Self::LengthFirst) (CTAP2's canonical form).
    Ctap2,
}

/// The deterministic encoding of the item in `cbor`.
pub(crate) fn rewrite(cbor: &[u8], order: KeyOrder) -> Result<Vec<u8>, Error> {
    let mut out = Vec::with_capacity(cbor.len());
    write(&Value::from_cbor(cbor)?, order, &mut out);
    Ok(out)
}

/// An error at the first byte where a valid item departs from its deterministic encoding.
pub(crate) fn require(cbor: &[u8], order: KeyOrder) -> Result<(), Error> {
    match rewrite(cbor, order)?.iter().zip(cbor).position(|(wanted, found)| wanted != found) {
        None => Ok(()),
        offset => Err(Error::new(ErrorKind::NotDeterministic, "the encoding is not deterministic").at(offset)),
    }
}

fn write(item: &Value, order: KeyOrder, out: &mut Vec<u8>) {
    match item {
        Value::Tag(number, content) => {
            head(out, TAG, *number);
            write(content, order, out);
        }
        Value::Array(items) => {
            head(out, ARRAY, items.len() as u64);
            items.iter().for_each(|item| write(item, order, out));
        }
        Value::Map(members) => {
            let encode = |key| {
                let mut bytes = Vec::new();
                write(key, order, &mut bytes);
                match order {
                    KeyOrder::Bytewise => (0, 0, bytes),
                    KeyOrder::LengthFirst => (0, bytes.len(), bytes),
                    KeyOrder::Ctap2 => (bytes[0] >> 5, bytes.len(), bytes),
                }
            };
            let mut sorted: Vec<_> = members.iter().map(|(key, value)| (encode(key), value)).collect();
            sorted.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
            head(out, MAP, sorted.len() as u64);
            for ((.., key), value) in sorted {
                out.extend_from_slice(&key);
                write(value, order, out);
            }
        }
        scalar => write_into::<Value>(scalar, out),
    }
}
