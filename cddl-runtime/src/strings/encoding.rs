//! Bytes and integers spelled as text (RFC 9741 sections 2.1 and 2.2).

use alloc::{string::String, vec::Vec};

use cddl_wire::shared::Base;

use super::StringBounds;

/// The most digits that [`base10`] converts, since the work grows with their square.
pub const MAX_BASE10_DIGITS: usize = 4096;

/// A way to spell bytes as text, named after its control operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// Base64 with the URL alphabet and no padding.
    B64u,
    /// As [`B64u`](Self::B64u), ignoring the spare bits of the last character.
    B64uSloppy,
    /// Base64 with the classic alphabet and padding.
    B64c,
    /// As [`B64c`](Self::B64c), ignoring the spare bits of the last character.
    B64cSloppy,
    /// Base32 in upper case, without padding.
    B32,
    /// Base32 with the extended hex alphabet, in upper case, without padding.
    H32,
    /// Base16, read in any mix of cases and written in lower case.
    Hex,
    /// Base16 in lower case.
    HexLc,
    /// Base16 in upper case.
    HexUc,
    /// Base45 (RFC 9285).
    B45,
}

impl Encoding {
    /// The bytes that `text` spells, or `None` if it is not in this encoding.
    #[inline]
    pub fn decode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = Vec::with_capacity(text.len() / 4 * 3 + 2);
        self.decode_into(text, &mut bytes).map(|()| bytes)
    }

    /// As [`decode`](Self::decode), and appends the bytes.
    #[inline]
    pub(crate) fn decode_into(self, text: &str, bytes: &mut Vec<u8>) -> Option<()> {
        self.base().read(text, |some| bytes.extend_from_slice(some))
    }

    /// The canonical spelling of `bytes`.
    pub fn encode(self, bytes: &[u8]) -> String {
        if self == Self::B45 {
            return encode_base45(bytes);
        }
        let base = self.base();
        let width = base.digits.len().ilog2();
        let digit = |bits: u32| char::from(base.digits[(bits & ((1 << width) - 1)) as usize]);
        let mut text = String::with_capacity(bytes.len() / width as usize * 8 + 8);
        let mut bits = 0u32;
        let mut held = 0;
        for &byte in bytes {
            bits = bits << 8 | u32::from(byte);
            held += 8;
            while held >= width {
                held -= width;
                text.push(digit(bits >> held));
            }
        }
        if held > 0 {
            text.push(digit(bits << (width - held)));
        }
        while base.is_padded && !text.len().is_multiple_of(4) {
            text.push('=');
        }
        text
    }

    /// The characters that a text in this encoding may hold.
    pub fn string_bounds(self) -> StringBounds {
        let others: &[u8] = match self {
            Self::B64c | Self::B64cSloppy => b"=",
            Self::Hex => b"ABCDEF",
            Self::B64u | Self::B64uSloppy | Self::B32 | Self::H32 | Self::HexLc | Self::HexUc | Self::B45 => b"",
        };
        StringBounds::of_bytes(&[self.base().digits, others].concat(), u64::MAX)
    }

    #[inline]
    fn base(self) -> &'static Base {
        match self {
            Self::B64u => &Base::B64U,
            Self::B64uSloppy => &Base::B64U_SLOPPY,
            Self::B64c => &Base::B64C,
            Self::B64cSloppy => &Base::B64C_SLOPPY,
            Self::B32 => &Base::B32,
            Self::H32 => &Base::H32,
            Self::Hex => &Base::HEX,
            Self::HexLc => &Base::HEX_LC,
            Self::HexUc => &Base::HEX_UC,
            Self::B45 => &Base::B45,
        }
    }
}

fn encode_base45(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() / 2 * 3 + 2);
    for group in bytes.chunks(2) {
        let n = group.iter().fold(0, |n, &byte| n << 8 | u32::from(byte));
        let weights = &[1, 45, 45 * 45][..=group.len()];
        text.extend(weights.iter().map(|weight| char::from(Base::B45.digits[(n / weight % 45) as usize])));
    }
    text
}

/// Reads a canonical decimal `n` of at most [`MAX_BASE10_DIGITS`] digits.
///
/// Gives whether it is negative, and its CBOR argument (`n` or `-1 - n`) in big-endian order
/// without leading zeros. So the argument of `0` and of `-1` is empty.
pub fn base10(text: &str) -> Option<(bool, Vec<u8>)> {
    let (negative, digits) = match text.as_bytes() {
        b"0" => return Some((false, Vec::new())),
        [b'-', digits @ ..] => (true, digits),
        digits => (false, digits),
    };
    if digits.len() > MAX_BASE10_DIGITS || matches!(digits, [] | [b'0', ..]) {
        return None;
    }
    let mut low_first = Vec::<u8>::new();
    // 256 times 10^16 fits in a `u64`.
    for chunk in digits.chunks(16) {
        let append = |n, &digit| Some(n * 10 + u64::from(char::from(digit).to_digit(10)?));
        let mut carry = chunk.iter().try_fold(0, append)?;
        let scale = 10u64.pow(chunk.len() as u32);
        for byte in &mut low_first {
            carry += u64::from(*byte) * scale;
            *byte = carry as u8;
            carry >>= 8;
        }
        while carry > 0 {
            low_first.push(carry as u8);
            carry >>= 8;
        }
    }
    let mut borrow = negative;
    for byte in &mut low_first {
        let (difference, has_wrapped) = byte.overflowing_sub(borrow.into());
        *byte = difference;
        borrow = has_wrapped;
    }
    low_first.pop_if(|byte| *byte == 0);
    low_first.reverse();
    Some((negative, low_first))
}

#[cfg(test)]
mod tests {
    use super::{Encoding::*, *};
    use alloc::{string::ToString, vec};

    #[test]
    fn spells_known_values() {
        for (encoding, bytes, text) in [
            (B64u, &b"\xfb\xff"[..], "-_8"),
            (B64c, b"\xfb\xff", "+/8="),
            (B64c, b"f", "Zg=="),
            (B32, b"foobar", "MZXW6YTBOI"),
            (H32, b"foobar", "CPNMUOJ1E8"),
            (HexLc, b"\xab\x01", "ab01"),
            (HexUc, b"\xab\x01", "AB01"),
            (B45, b"\xff\xff\xff", "FGWU5"),
        ] {
            assert_eq!(encoding.encode(bytes), text);
            assert_eq!(encoding.decode(text).as_deref(), Some(bytes));
        }
    }

    #[test]
    fn round_trips_every_length() {
        for encoding in [B64u, B64uSloppy, B64c, B64cSloppy, B32, H32, Hex, HexLc, HexUc, B45] {
            for length in 0..=255u8 {
                let bytes: Vec<u8> = (0..length).map(|i| i.wrapping_mul(length)).collect();
                assert_eq!(encoding.decode(&encoding.encode(&bytes)), Some(bytes));
            }
        }
    }

    #[test]
    fn refuses_other_spellings() {
        for (encoding, texts) in [
            (B64u, &["A", "Zg==", "Zh", "+/8", "Z g", "é"][..]),
            (B64uSloppy, &["A", "Zg=="]),
            (B64c, &["Zg", "Zg=", "Zh==", "-_8=", "Zg==Zg==", "A===", "===="]),
            (B64cSloppy, &["Zg", "A==="]),
            (B32, &["A", "AAA", "AAAAAA", "MZ", "my", "MY======"]),
            (Hex, &["0", "0g"]),
            (HexLc, &["aB"]),
            (HexUc, &["aB"]),
            (B45, &["0", "GGW", "V5", "a0"]),
        ] {
            for text in texts {
                assert_eq!(encoding.decode(text), None, "{encoding:?} {text}");
            }
        }
    }

    #[test]
    fn the_lenient_encodings_relax_one_thing() {
        assert_eq!(B64uSloppy.decode("Zh").unwrap(), b"f");
        assert_eq!(B64cSloppy.decode("Zh==").unwrap(), b"f");
        assert_eq!(Hex.decode("aB").unwrap(), [0xab]);
    }

    #[test]
    fn base10_gives_the_cbor_argument() {
        for n in (0..127).flat_map(|bit| [-1, 0, 1].map(|step| (1i128 << bit) + step)) {
            for n in [n, -n] {
                let argument = if n < 0 { -1 - n } else { n }.to_be_bytes();
                let argument = argument.into_iter().skip_while(|&byte| byte == 0).collect();
                assert_eq!(base10(&n.to_string()), Some((n < 0, argument)));
            }
        }
        let minus_two_to_128 = "-340282366920938463463374607431768211456";
        assert_eq!(base10(minus_two_to_128), Some((true, vec![0xff; 16])));
    }

    #[test]
    fn base10_is_canonical_and_bounded() {
        for text in ["", "-", "-0", "00", "01", "+1", "--1", " 1", "1.0", "1e3", "٣"] {
            assert_eq!(base10(text), None, "{text}");
        }
        assert!(base10(&"9".repeat(MAX_BASE10_DIGITS)).is_some());
        assert_eq!(base10(&"9".repeat(MAX_BASE10_DIGITS + 1)), None);
    }
}
