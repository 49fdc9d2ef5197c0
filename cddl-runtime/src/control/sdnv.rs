//! `.sdnv`, `.sdnvseq` and `.oid` (RFC 9090 section 5): numbers in a byte string, as object identifiers hold them.
//!
//! An SDNV (RFC 6256) has seven bits of a number in each byte, the high ones first. The eighth bit says that more
//! follow. So `h'8100'` is 128.

use alloc::vec::Vec;

use crate::data::{ARRAY, BREAK, BYTES, Format, INDEFINITE, TAG, UINT};
use crate::decode::{Decoder, Purpose, ReadResult, TrialKey};
use crate::encode::head;

const MORE: u8 = 0x80;
/// An object identifier packs its first two arcs, X and Y, as `X * 40 + Y`. X is 0, 1 or 2 (X.690 section 8.19.4).
pub(crate) const ARCS_UNDER_A_ROOT: u8 = 40;
pub(crate) const LAST_ROOT: u8 = 2;

/// What the SDNVs of a byte string stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sdnv {
    /// `.sdnv`: one number.
    Number,
    /// `.sdnvseq`: an array of any number of them.
    Sequence,
    /// `.oid`: the array of the arcs of an absolute object identifier.
    Oid,
}

/// Reads a byte string of SDNVs, and gives `read` what they stand for. A number beyond 64 bits is a bignum.
pub fn sdnv(
    decoder: &mut Decoder<'_>,
    form: Sdnv,
    read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>,
) -> ReadResult<()> {
    let start = decoder.position();
    let item = form.to_item(&decoder.bytes()?).map_err(|complaint| decoder.violates(start, &complaint))?;
    decoder.derived(start, TrialKey(form as usize, Purpose::Sdnv), &item, Format::Cbor, read)
}

impl Sdnv {
    /// The CBOR of the number or the array, or else what is wrong with the bytes (RFC 9090 section 2.1).
    fn to_item(self, bytes: &[u8]) -> Result<Vec<u8>, &'static str> {
        let numbers = || bytes.split_inclusive(|&byte| byte < MORE);
        if bytes.last().is_some_and(|&last| last >= MORE) {
            return Err("ends in the middle of an SDNV");
        }
        if numbers().any(|number| number[0] == MORE) {
            return Err("has an SDNV with a leading zero");
        }
        let mut item = Vec::new();
        match self {
            Self::Number if numbers().count() != 1 => return Err("is not one SDNV"),
            Self::Oid if bytes.is_empty() => return Err("is empty, and so is no object identifier"),
            Self::Number => write_unsigned(&big_endian(bytes), &mut item),
            Self::Sequence | Self::Oid => {
                item.push((ARRAY << 5) | INDEFINITE);
                for (index, number) in numbers().enumerate() {
                    let mut magnitude = big_endian(number);
                    if self == Self::Oid && index == 0 {
                        // The first byte of a longer number has its top bit set, which gives the last root too.
                        let root = (number[0] / ARCS_UNDER_A_ROOT).min(LAST_ROOT);
                        head(&mut item, UINT, root.into());
                        subtract(&mut magnitude, root * ARCS_UNDER_A_ROOT);
                    }
                    write_unsigned(&magnitude, &mut item);
                }
                item.push(BREAK);
            }
        }
        Ok(item)
    }
}

/// The number in one SDNV, with eight bits in each byte.
fn big_endian(sdnv: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(sdnv.len());
    let mut bits = 0u16;
    let mut held = 0;
    for &byte in sdnv.iter().rev() {
        bits |= u16::from(byte & !MORE) << held;
        held += 7;
        if held >= 8 {
            bytes.push(bits as u8);
            bits >>= 8;
            held -= 8;
        }
    }
    bytes.push(bits as u8);
    bytes.reverse();
    bytes
}

/// The magnitude has to be at least the amount.
fn subtract(magnitude: &mut [u8], mut amount: u8) {
    for byte in magnitude.iter_mut().rev() {
        let (difference, borrows) = byte.overflowing_sub(amount);
        *byte = difference;
        amount = borrows.into();
    }
}

fn write_unsigned(magnitude: &[u8], item: &mut Vec<u8>) {
    let significant = &magnitude[magnitude.iter().take_while(|&&byte| byte == 0).count()..];
    if significant.len() <= 8 {
        return head(item, UINT, significant.iter().fold(0, |n, &byte| (n << 8) | u64::from(byte)));
    }
    head(item, TAG, 2);
    head(item, BYTES, significant.len() as u64);
    item.extend_from_slice(significant);
}
