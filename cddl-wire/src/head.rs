//! Item heads (RFC 8949 section 3).

use crate::ErrorKind;

pub const UINT: u8 = 0;
pub const NINT: u8 = 1;
pub const BYTES: u8 = 2;
pub const TEXT: u8 = 3;
pub const ARRAY: u8 = 4;
pub const MAP: u8 = 5;
pub const TAG: u8 = 6;
pub const SIMPLE: u8 = 7;
pub const INDEFINITE: u8 = 31;
pub const BREAK: u8 = 0xff;
pub const LONGEST_HEAD: usize = 9;

/// The start of an item.
#[derive(Clone, Copy)]
pub struct Head {
    pub major: u8,
    /// The low five bits of the initial byte.
    pub info: u8,
    /// A number, a length, or the bits of a float. It is zero if the length is indefinite.
    pub argument: u64,
}

impl Head {
    /// Gives the head that `bytes` starts with, and what follows it.
    pub(crate) fn split(bytes: &[u8]) -> Result<(Self, &[u8]), ErrorKind> {
        let (initial, mut rest) = bytes.split_first().ok_or(ErrorKind::Truncated)?;
        let (major, info, mut length) = (initial >> 5, initial & 31, 0);
        let argument = match (major, info) {
            (BYTES..=MAP, INDEFINITE) => 0,
            (_, 28..) => return Err(ErrorKind::Malformed),
            _ => {
                let argument = take_argument(bytes, &mut length, info, u64::MAX).ok_or(ErrorKind::Truncated)?;
                rest = bytes.get(length..).unwrap_or_default();
                argument
            }
        };
        // RFC 8949 section 3.3: the two-byte form of a small simple value is not well-formed.
        if (major, info) == (SIMPLE, 24) && argument < 32 {
            return Err(ErrorKind::Malformed);
        }
        Ok((Self { major, info, argument }, rest))
    }

    pub(crate) fn is_indefinite(self) -> bool {
        self.info == INDEFINITE
    }

    /// The argument as a length. One that does not fit is longer than any input.
    pub(crate) fn length(self) -> usize {
        self.argument.try_into().unwrap_or(usize::MAX)
    }

    pub(crate) fn as_int(self) -> Option<i128> {
        match self.major {
            UINT => Some(self.argument.into()),
            NINT => Some(!i128::from(self.argument)),
            _ => None,
        }
    }

    pub(crate) fn as_float(self) -> Option<f64> {
        let format = match (self.major, self.info) {
            (SIMPLE, 25) => crate::float::HALF,
            (SIMPLE, 26) => crate::float::SINGLE,
            (SIMPLE, 27) => return Some(f64::from_bits(self.argument)),
            _ => return None,
        };
        Some(format.widen(self.argument as u32))
    }

    pub(crate) fn as_simple(self) -> Option<u8> {
        (self.major == SIMPLE && self.info <= 24).then_some(self.argument as u8)
    }
}

/// Takes the initial byte at `position` and the `N` bytes after it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn take_wide<const N: usize>(input: &[u8], position: &mut usize) -> Option<[u8; N]> {
    let bytes = *input.get(*position + 1..)?.first_chunk()?;
    *position += 1 + N;
    Some(bytes)
}

/// Takes the head at `position`, whose additional information is `info`, unless it is longer than `most` needs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn take_argument(input: &[u8], position: &mut usize, info: u8, most: u64) -> Option<u64> {
    match info {
        0..24 => {
            *position += 1;
            Some(info.into())
        }
        24 if most >= 24 => take_wide(input, position).map(|[n]| n.into()),
        25 if most >= 1 << 8 => take_wide(input, position).map(|n| u16::from_be_bytes(n).into()),
        26 if most >= 1 << 16 => take_wide(input, position).map(|n| u32::from_be_bytes(n).into()),
        27 if most >= 1 << 32 => take_wide(input, position).map(u64::from_be_bytes),
        _ => None,
    }
}

/// Puts the shortest head at the start of `room`, and gives its length.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn set_head(room: &mut [u8; LONGEST_HEAD], major: u8, argument: u64) -> usize {
    let mut set = |additional: u8, rest: &[u8]| {
        room[0] = (major << 5) | additional;
        room[1..=rest.len()].copy_from_slice(rest);
        1 + rest.len()
    };
    if argument < 24 {
        set(argument as u8, &[])
    } else if let Ok(argument) = u16::try_from(argument) {
        match u8::try_from(argument) {
            Ok(argument) => set(24, &[argument]),
            Err(_) => set(25, &argument.to_be_bytes()),
        }
    } else if let Ok(argument) = u32::try_from(argument) {
        set(26, &argument.to_be_bytes())
    } else {
        set(27, &argument.to_be_bytes())
    }
}

/// The length of the shortest head with this argument.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn head_length(argument: u64) -> usize {
    let from = |least: u64| usize::from(argument >= least);
    1 + from(24) + from(1 << 8) + 2 * from(1 << 16) + 4 * from(1 << 32)
}
