//! Reading bytes that are spelled as text (RFC 9741 section 2.1).

use crate::checks::Operand;

/// The value of a byte that is not a digit.
const NO_DIGIT: u8 = u8::MAX;

const URL: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const CLASSIC: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const UPPER_HEX: &[u8] = b"0123456789ABCDEF";

/// The digits and the rules of one control operator.
pub struct Base {
    /// The characters that are written, in order of value.
    pub digits: &'static [u8],
    /// Whether `=` fills the text up to a multiple of four characters.
    pub is_padded: bool,
    /// Whether the bits that the last digit has to spare may be other than zero.
    is_sloppy: bool,
    /// The value of each byte.
    values: [u8; 256],
}

impl Base {
    pub const B64U: Self = Self::new(URL);
    pub const B64U_SLOPPY: Self = Self { is_sloppy: true, ..Self::B64U };
    pub const B64C: Self = Self { is_padded: true, ..Self::new(CLASSIC) };
    pub const B64C_SLOPPY: Self = Self { is_sloppy: true, ..Self::B64C };
    pub const B32: Self = Self::new(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567");
    pub const H32: Self = Self::new(b"0123456789ABCDEFGHIJKLMNOPQRSTUV");
    pub const HEX: Self = Self::HEX_LC.also_reading(UPPER_HEX);
    pub const HEX_LC: Self = Self::new(b"0123456789abcdef");
    pub const HEX_UC: Self = Self::new(UPPER_HEX);
    pub const B45: Self = Self::new(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:");

    const fn new(digits: &'static [u8]) -> Self {
        Self { digits, is_padded: false, is_sloppy: false, values: [NO_DIGIT; 256] }.also_reading(digits)
    }

    const fn also_reading(mut self, digits: &[u8]) -> Self {
        let mut value = 0;
        while value < digits.len() {
            self.values[digits[value] as usize] = value as u8;
            value += 1;
        }
        self
    }

    /// Gives `take` the bytes that `text` spells, a few at a time. It gives `None` if the text is not in this base.
    #[inline]
    pub fn read(&self, text: &str, mut take: impl FnMut(&[u8])) -> Option<()> {
        let digits = match text.as_bytes() {
            digits if self.digits.len() == 45 => return self.read_base45(digits, take),
            digits if !self.is_padded => digits,
            digits if !digits.len().is_multiple_of(4) => return None,
            [digits @ .., b'=', b'='] | [digits @ .., b'='] | digits => digits,
        };
        let width = self.digits.len().ilog2();
        let mut spare_bits = 0;
        let mut spare_count = 0;
        // Eight digits make whole bytes in each of these bases, so only the last group can have bits to spare.
        for group in digits.chunks(8) {
            let mut bits = 0u64;
            let mut all_values = 0;
            for &digit in group {
                let value = self.values[usize::from(digit)];
                all_values |= value;
                bits = (bits << width) | u64::from(value);
            }
            if all_values == NO_DIGIT {
                return None;
            }
            let bit_count = group.len() as u32 * width;
            spare_count = bit_count % 8;
            spare_bits = bits & ((1 << spare_count) - 1);
            take((bits << (64 - bit_count)).to_be_bytes().get(..bit_count as usize / 8)?);
        }
        // A whole digit left over means a length that no byte string encodes to.
        (spare_count < width && (self.is_sloppy || spare_bits == 0)).then_some(())
    }

    /// Three digits are two bytes, with the least digit first (RFC 9285 section 4).
    fn read_base45(&self, digits: &[u8], mut take: impl FnMut(&[u8])) -> Option<()> {
        for group in digits.chunks(3) {
            let mut number = 0u32;
            for &digit in group.iter().rev() {
                let value = Some(self.values[usize::from(digit)]).filter(|&value| value != NO_DIGIT)?;
                number = number * 45 + u32::from(value);
            }
            match group.len() {
                3 => take(&u16::try_from(number).ok()?.to_be_bytes()),
                2 => take(&[u8::try_from(number).ok()?]),
                _ => return None,
            }
        }
        Some(())
    }
}

/// `.b64u bytes` and its kin, where any bytes will do.
#[inline]
pub fn spells_bytes<'a>(item: impl Into<Operand<'a>>, base: &Base) -> bool {
    matches!(item.into(), Operand::Text(text) if base.read(text, |_| ()).is_some())
}
