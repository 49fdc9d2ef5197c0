//! A few bytes as one number. Copying them through memory takes a call, and stalls the move that follows.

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

#[cfg(test)]
mod tests {
    use super::*;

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
