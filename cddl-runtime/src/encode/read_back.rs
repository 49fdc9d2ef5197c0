//! Checks a value by reading its encoding, where looking at its parts cannot tell.
//!
//! In `[* uint, 0..9]` both fields can be valid, though no array matches, because the repetition takes every element. The
//! compiler finds such types, and their encoders call these functions.

use alloc::vec::Vec;

use super::Write;
use super::writer::{head, unchecked_in, write_into};
use crate::data::{Format, MAP, Members};
use crate::decode::{Decoder, ReadResult, decode_all};
use crate::{Error, Limits};

/// The caller has checked the parts, but what is inside their strings may nest deeper than `depth`.
pub(crate) fn read_back<C: Write>(
    value: &C::Value,
    format: Format,
    depth: usize,
    read: fn(&mut Decoder<'_>) -> ReadResult<()>,
) -> Result<(), Error> {
    probe_encoding(&unchecked_in::<C>(value, format), format, depth, read)
}

pub(super) fn probe_encoding(
    bytes: &[u8],
    format: Format,
    depth: usize,
    probe: fn(&mut Decoder<'_>) -> ReadResult<()>,
) -> Result<(), Error> {
    decode_all(bytes, format, Limits::new().depth(depth), |decoder| probe(decoder).map(|()| decoder.seek(bytes.len())))
        .map_err(|error| error.at(None))
}

/// Fails if two keys of a table differ only in signs that do not count (RFC 8949 section 5.6.1).
#[cold]
pub(super) fn refuse_equal_keys<K: Write, V: Write>(table: &impl Members<K::Value, V::Value>) -> Result<(), Error> {
    const NULL: u8 = 0xf6;
    let mut keys_alone = Vec::new();
    head(&mut keys_alone, MAP, table.count() as u64);
    for (key, _) in table.members() {
        write_into::<K>(key, &mut keys_alone);
        keys_alone.push(NULL);
    }
    // Writing the keys has held them to the depth limit.
    probe_encoding(&keys_alone, Format::Cbor, usize::MAX, |decoder| decoder.valid_item())
}
