//! Writing a list of integers in bulk. The room that is left stays in registers here, as the fields of a buffer cannot.
//!
//! Both functions stop at an integer that is not valid, or when the room runs short. They give how many integers they
//! have written, and how many bytes those took.

use core::ops::RangeInclusive;

use cddl_wire::shared::{LONGEST_HEAD, set_head};

use super::Write;
use crate::data::{NINT, UINT};

/// So many integers are written together.
pub(super) const BLOCK: usize = 4;
/// The last head of a block starts at no greater offset than this. Masking with it shows the optimiser that much.
const OFFSET_MASK: usize = 31;
pub(super) const BLOCK_ROOM: usize = OFFSET_MASK + LONGEST_HEAD;

/// The major type of an integer, and the argument of its head.
type IntHead = (u8, u64);

/// The most bytes that follow the initial one. No argument takes more of them than its integer does in memory.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn widest_argument<C: Write>() -> usize {
    size_of::<C::Value>().clamp(1, LONGEST_HEAD - 1)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn head_of<C: Write>(value: &C::Value) -> Option<IntHead> {
    let n = C::AS_VALID_INT?(value)?;
    // The mask changes nothing, but shows the optimiser which heads are too long for the type.
    let mask = u64::MAX >> (64 - 8 * widest_argument::<C>());
    Some((if n < 0 { NINT } else { UINT }, (n ^ (n >> 127)) as u64 & mask))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn set_each<C: Write>(mut rest: &mut [u8], values: &[C::Value]) -> (usize, usize) {
    let (room_before, mut count) = (rest.len(), 0);
    for value in values {
        let (Some(room), Some((major, argument))) = (rest.first_chunk_mut(), head_of::<C>(value)) else { break };
        let len = set_head(room, major, argument);
        rest = &mut rest[len..];
        count += 1;
    }
    (count, room_before - rest.len())
}

/// Writes only whole blocks. Neighbours in a list mostly have one width, and then take no jump between them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn set_blocks<C: Write>(mut rest: &mut [u8], values: &[C::Value]) -> (usize, usize) {
    let (room_before, mut left) = (rest.len(), values);
    while let (Some(room), [a, b, c, d, later @ ..]) = (rest.first_chunk_mut::<BLOCK_ROOM>(), left) {
        let (Some(a), Some(b), Some(c), Some(d)) = (head_of::<C>(a), head_of::<C>(b), head_of::<C>(c), head_of::<C>(d))
        else {
            break;
        };
        let len = set_block(room, [a, b, c, d]);
        rest = &mut rest[len..];
        left = later;
    }
    (values.len() - left.len(), room_before - rest.len())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn set_block(room: &mut [u8; BLOCK_ROOM], heads: [IntHead; BLOCK]) -> usize {
    let [first, others @ ..] = heads.map(|(_, argument)| argument);
    let others_are_in = |width: RangeInclusive<u64>| others.iter().all(|argument| width.contains(argument));
    match first {
        0x1_0000_0000.. if others_are_in(0x1_0000_0000..=u64::MAX) => set_alike::<8>(room, heads),
        0x1_0000..=0xffff_ffff if others_are_in(0x1_0000..=0xffff_ffff) => set_alike::<4>(room, heads),
        0x100..=0xffff if others_are_in(0x100..=0xffff) => set_alike::<2>(room, heads),
        24..=0xff if others_are_in(24..=0xff) => set_alike::<1>(room, heads),
        0..=23 if others_are_in(0..=23) => set_alike::<0>(room, heads),
        _ => heads.into_iter().fold(0, |len, (major, argument)| {
            len + room[len & OFFSET_MASK..].first_chunk_mut().map_or(0, |head| set_head(head, major, argument))
        }),
    }
}

/// Writes heads whose arguments all take `WIDTH` bytes after the initial one.
#[cfg_attr(not(debug_assertions), inline(always))]
fn set_alike<const WIDTH: usize>(room: &mut [u8; BLOCK_ROOM], heads: [IntHead; BLOCK]) -> usize {
    for (head, (major, argument)) in room.chunks_exact_mut(1 + WIDTH).zip(heads) {
        head[0] = (major << 5) | WIDTH.checked_ilog2().map_or(argument as u8, |power| 24 + power as u8);
        head[1..].copy_from_slice(&argument.to_be_bytes()[8 - WIDTH..]);
    }
    BLOCK * (1 + WIDTH)
}
