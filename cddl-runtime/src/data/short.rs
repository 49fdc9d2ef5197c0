//! Strings of a few bytes, handled in one piece. Copying them through memory takes a call, and stalls the move that follows.

use alloc::string::String;

/// The most bytes that [`packed`] takes.
pub(crate) const SHORT: usize = 15;

/// The bytes of a short string, from the lowest, and then zeros. The two halves that it loads may overlap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn packed(bytes: &[u8]) -> u128 {
    let length = bytes.len();
    if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let rest = u64::from_le_bytes(last) >> 8 >> (8 * (SHORT - length));
        u128::from(u64::from_le_bytes(first)) | (u128::from(rest) << 64)
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u64::from(u32::from_le_bytes(first)) | (u64::from(u32::from_le_bytes(last)) << (8 * (length - 4)))).into()
    } else {
        let in_place = |index: usize| bytes.get(index).map_or(0, |&byte| u32::from(byte) << (8 * index));
        (in_place(0) | in_place(1) | in_place(2)).into()
    }
}

/// The capacity of what [`ascii_string`] gives. Most allocators have no smaller block.
pub(crate) const ASCII_ROOM: usize = 16;

/// The first `length` bytes as a string, if there are some, they fill no more than [`ASCII_ROOM`] and they are ASCII.
///
/// Checking UTF-8 takes a step for each byte of a short text. Here the optimiser sees that each character is one byte and
/// that it fits, and makes one load and one store of them all.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn ascii_string(bytes: &[u8; ASCII_ROOM], length: usize) -> Option<String> {
    const ONES_THEN_ZEROS: &[u8] = [[0xff; ASCII_ROOM], [0; ASCII_ROOM]].as_flattened();

    if !(1..=ASCII_ROOM).contains(&length) {
        return None;
    }
    let mask: &[u8; ASCII_ROOM] = ONES_THEN_ZEROS.get(ASCII_ROOM - length..)?.first_chunk()?;
    let padded: [u8; ASCII_ROOM] = core::array::from_fn(|index| bytes[index] & mask[index]);
    // Of the ways to ask whether all are ASCII, counting compiles to the fewest instructions.
    if padded.iter().map(|byte| u8::from(byte.is_ascii())).sum::<u8>() != ASCII_ROOM as u8 {
        return None;
    }
    let mut text = String::with_capacity(ASCII_ROOM);
    for byte in padded {
        text.push(char::from(byte & 0x7f));
    }
    text.truncate(length);
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_bytes_of_the_string_have_to_be_ascii() {
        for (length, odd) in (1..=ASCII_ROOM).flat_map(|length| (0..ASCII_ROOM).map(move |odd| (length, odd))) {
            let mut bytes: [u8; ASCII_ROOM] = core::array::from_fn(|index| b'a' + index as u8);
            bytes[odd] = 0x80;
            assert_eq!(ascii_string(&bytes, length).as_deref(), str::from_utf8(&bytes[..length]).ok());
        }
        assert_eq!(ascii_string(&[b'a'; ASCII_ROOM], ASCII_ROOM + 1), None);
    }

    #[test]
    fn each_length_is_packed_with_zeros_after_it() {
        let all: [u8; SHORT] = core::array::from_fn(|index| 0xf1 + index as u8);
        for length in 0..=SHORT {
            let mut expected = [0; SHORT + 1];
            expected[..length].copy_from_slice(&all[..length]);
            assert_eq!(packed(&all[..length]).to_le_bytes(), expected);
        }
    }
}
