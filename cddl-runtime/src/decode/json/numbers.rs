//! The numbers of a JSON text (RFC 8259 section 6).
//!
//! A number with no fraction and no exponent is an integer if CBOR has it. `-0` is a float, to keep its sign.
//! Any other number is the nearest float, unless it spells an integer that this would change, as `9007199254740993.0` does.

use alloc::format;

use crate::Number;
use crate::data::{INT_MAX, INT_MIN};
use crate::decode::Decoder;

/// An `f64` holds any number of so many digits exactly.
const EXACT_DIGITS: usize = 15;

/// What the bits of a short number are. With them it comes back in two registers, where a `Number` would be stored and
/// at once loaded in other pieces, which stalls.
#[derive(Clone, Copy)]
enum Kind {
    Int,
    Float,
}

impl Decoder<'_> {
    /// Takes a number, or leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::decode) fn number_in_text(&mut self) -> Option<Number> {
        // Taking a long number apart keeps the short ones out of memory.
        Some(match self.short_number_in_text() {
            Some((Kind::Int, bits)) => Number::Int(bits.cast_signed().into()),
            Some((Kind::Float, bits)) => Number::Float(f64::from_bits(bits)),
            None => match self.any_number_in_text()? {
                Number::Int(n) => Number::Int(n),
                Number::Float(x) => Number::Float(x),
            },
        })
    }

    #[inline(never)]
    fn short_number_in_text(&mut self) -> Option<(Kind, u64)> {
        self.next_character()?;
        let (kind, bits, end) = short_number(self.text.as_bytes(), self.position)?;
        self.pass(end).map(|()| (kind, bits))
    }

    #[cold]
    fn any_number_in_text(&mut self) -> Option<Number> {
        self.next_character()?;
        let (number, end) = any_number(self.text, self.position)?;
        self.pass(end).map(|()| number)
    }

    /// Takes a number that is written as a few digits alone, as most integers are.
    #[inline(never)]
    pub(crate) fn short_uint_in_text(&mut self) -> Option<u64> {
        self.next_character()?;
        let digits = short_whole_part(self.text.as_bytes(), self.position)?;
        self.pass(digits.end).map(|()| digits.value)
    }
}

/// A number that has been read up to `end`.
struct Digits {
    /// What the digits so far spell, without a point, wrapping.
    value: u64,
    end: usize,
    /// The byte at `end`, or zero.
    next: u8,
}

/// Takes the digits from `at`, which go on from those that spell `value`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn digits(text: &[u8], at: usize, value: u64) -> Digits {
    let mut digits = Digits { value, end: at, next: 0 };
    while let Some(&byte) = text.get(digits.end) {
        let digit = u64::from(byte).wrapping_sub(b'0'.into());
        if digit > 9 {
            digits.next = byte;
            break;
        }
        digits.value = digits.value.wrapping_mul(10).wrapping_add(digit);
        digits.end += 1;
    }
    digits
}

/// The digits before a point, if they are not too many for an `i64` and have no leading zero.
#[cfg_attr(not(debug_assertions), inline(always))]
fn short_whole_part(text: &[u8], at: usize) -> Option<Digits> {
    const SHORT_DIGITS: usize = 18;
    match u64::from(*text.get(at)?).wrapping_sub(b'0'.into()) {
        0 => Some(digits(text, at + 1, 0)).filter(|whole| whole.end == at + 1),
        first @ 1..=9 => Some(digits(text, at + 1, first)).filter(|whole| whole.end - at <= SHORT_DIGITS),
        _ => None,
    }
}

/// The number at `start` and where it ends, if it has few enough digits to be worked out exactly in 64 bits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn short_number(bytes: &[u8], start: usize) -> Option<(Kind, u64, usize)> {
    let is_negative = *bytes.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let mut read = short_whole_part(bytes, first)?;
    let (mut count, mut power) = (read.end - first, 0);
    if read.next == b'.' {
        let point = read.end;
        read = digits(bytes, point + 1, read.value);
        let fraction = Some(read.end - point - 1).filter(|&count| count > 0)?;
        (count, power) = (count + fraction, -(fraction as i64));
    } else if !(is_exponent(read.next) || (is_negative && read.value == 0)) {
        return Some((Kind::Int, if is_negative { read.value.wrapping_neg() } else { read.value }, read.end));
    }
    let mut end = read.end;
    if is_exponent(read.next) {
        let sign = *bytes.get(end + 1)?;
        let first = end + 1 + usize::from(matches!(sign, b'+' | b'-'));
        let exponent = digits(bytes, first, 0);
        if !(1..=2).contains(&(exponent.end - first)) {
            return None;
        }
        power += if sign == b'-' { -(exponent.value as i64) } else { exponent.value as i64 };
        end = exponent.end;
    }
    let magnitude = scaled(read.value as i64, power).filter(|_| count <= EXACT_DIGITS)?;
    Some((Kind::Float, if is_negative { -magnitude } else { magnitude }.to_bits(), end))
}

#[inline]
fn is_exponent(byte: u8) -> bool {
    matches!(byte, b'e' | b'E')
}

/// `digits` times a power of ten, if that power is exact too. Then the result is rounded only once.
#[inline]
fn scaled(digits: i64, power: i64) -> Option<f64> {
    const POWERS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let factor = POWERS.get(usize::try_from(power.unsigned_abs()).ok()?)?;
    Some(if power < 0 { digits as f64 / factor } else { digits as f64 * factor })
}

/// The number at `start`, and where it ends.
fn any_number(text: &str, start: usize) -> Option<(Number, usize)> {
    let bytes = text.as_bytes();
    let past_digits = |at: usize| Some(digits(bytes, at, 0).end).filter(|&end| end > at);
    let first = start + usize::from(bytes.get(start) == Some(&b'-'));
    let mut end = past_digits(first).filter(|&end| end == first + 1 || bytes[first] != b'0')?;
    if bytes.get(end) == Some(&b'.') {
        end = past_digits(end + 1)?;
    }
    if bytes.get(end).is_some_and(|&byte| is_exponent(byte)) {
        end = past_digits(end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))))?;
    }
    let token = text.get(start..end)?;
    let number = match token.parse() {
        Ok(n @ INT_MIN..=INT_MAX) if n != 0 => Number::Int(n),
        _ => {
            let nearest = token.parse().ok().filter(|x: &f64| x.is_finite())?;
            integer_between_floats(token, nearest).map_or(Number::Float(nearest), Number::Int)
        }
    };
    Some((number, end))
}

/// The integer that a number spells, if `nearest` is only a neighbour of it. Writers give a float the fewest digits that
/// identify it, or round it to 17, so those spellings stand for the float.
fn integer_between_floats(token: &str, nearest: f64) -> Option<i128> {
    let has_gaps = nearest.abs() >= (1u64 << f64::MANTISSA_DIGITS) as f64;
    let spelled = has_gaps.then(|| spelled_integer(token)).flatten()?;
    let spellings = [format!("{nearest:e}"), format!("{nearest:.16e}")];
    let is_the_float =
        spelled == nearest as i128 || spellings.iter().any(|text| spelled_integer(text) == Some(spelled));
    (!is_the_float && (INT_MIN..=INT_MAX).contains(&spelled)).then_some(spelled)
}

/// The exact value of a well-formed number, if it is whole and an `i128` holds it.
fn spelled_integer(token: &str) -> Option<i128> {
    let (mantissa, exponent) = token.split_once(['e', 'E']).unwrap_or((token, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_end_matches('0');
    let power = exponent.parse::<i64>().ok()?.checked_add(whole.len() as i64 - significant.len() as i64)?;
    significant.parse::<i128>().ok()?.checked_mul(10i128.checked_pow(power.try_into().ok()?)?)
}
