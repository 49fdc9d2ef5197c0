//! What every string of a type has in common, so that `.join` and `.printf` need not try pieces that cannot match.

/// The bytes that the strings of a type may hold, and their greatest length. It may allow more than the type does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringBounds {
    /// One bit for each value of a byte.
    bytes: [u128; 2],
    pub longest: u64,
}

impl StringBounds {
    /// Allows every string.
    pub const ANY: Self = Self { bytes: [u128::MAX; 2], longest: u64::MAX };
    /// Allows only the empty string.
    pub const EMPTY: Self = Self { bytes: [0; 2], longest: 0 };

    /// Allows up to `longest` bytes from these inclusive ranges.
    pub const fn new(mut ranges: &[(u8, u8)], longest: u64) -> Self {
        let mut bytes = [0; 2];
        while let [(first, last), rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                bytes[byte / 128] |= 1 << (byte % 128);
                byte += 1;
            }
            ranges = rest;
        }
        Self { bytes, longest }
    }

    /// Allows up to `longest` of these bytes, in any order.
    pub fn of_bytes(allowed: &[u8], longest: u64) -> Self {
        let each = allowed.iter().map(|&byte| Self::new(&[(byte, byte)], longest));
        each.fold(Self::new(&[], longest), Self::union)
    }

    #[inline]
    pub fn allows(&self, byte: u8) -> bool {
        self.bytes[usize::from(byte / 128)] & (1 << (byte % 128)) != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            bytes: [0, 1].map(|half| self.bytes[half] | other.bytes[half]),
            longest: self.longest.max(other.longest),
        }
    }

    pub fn intersect(self, other: Self) -> Self {
        Self {
            bytes: [0, 1].map(|half| self.bytes[half] & other.bytes[half]),
            longest: self.longest.min(other.longest),
        }
    }

    pub fn with_longest(self, longest: u64) -> Self {
        Self { longest, ..self }
    }
}
