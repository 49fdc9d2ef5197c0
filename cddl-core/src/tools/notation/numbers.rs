//! Number literals (RFC 8610 Appendix G.5).

use super::error::excerpt;
use super::head::{QUIET_NAN, big_endian};
use crate::syntax::literal::{digits, hex_float};

/// Converting decimal digits takes time that grows with their square.
const MAX_DECIMAL_DIGITS: usize = 4096;

#[derive(Debug, PartialEq)]
pub(super) enum Number {
    /// The argument is CBOR's: `n`, or `-1 - n` for a negative `n`.
    Int {
        negative: bool,
        argument: u64,
    },
    /// The argument is in big-endian order.
    Bignum {
        negative: bool,
        argument: Vec<u8>,
    },
    Float(f64),
}

/// The length of the number that starts `text`. Stray letters count, so that `12ab` is one mistake.
pub(super) fn length(text: &str) -> usize {
    let continues = |pair: &[u8]| match pair[1] {
        b'+' | b'-' => b"eEpP".contains(&pair[0]),
        next => next == b'.' || next.is_ascii_alphanumeric(),
    };
    1 + text.as_bytes().windows(2).take_while(|pair| continues(pair)).count()
}

pub(super) fn read(text: &str) -> Result<Number, String> {
    let malformed = || format!("{} is not a number", excerpt(text));
    let negative = text.starts_with('-');
    let signed = |magnitude: f64| Number::Float(if negative { -magnitude } else { magnitude });
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (radix, body) = match unsigned.as_bytes() {
        b"Infinity" => return Ok(signed(f64::INFINITY)),
        b"NaN" if unsigned == text => return Ok(Number::Float(QUIET_NAN)),
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
        [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
        [b'0'..=b'9' | b'.', ..] => (10, unsigned),
        _ => return Err(malformed()),
    };
    if !body.is_empty() && digits(body, radix) == body {
        return integer(negative, body.trim_start_matches('0'), radix);
    }
    let magnitude = match radix {
        10 => body.parse().ok(),
        16 => hexadecimal_float(body),
        _ => None,
    };
    match magnitude.ok_or_else(malformed)? {
        f64::INFINITY => Err("this float is too large for 64 bits".into()),
        magnitude => Ok(signed(magnitude)),
    }
}

fn hexadecimal_float(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once(['p', 'P'])?;
    let all_digits = |text: &str, radix| !text.is_empty() && digits(text, radix) == text;
    let is_valid = all_digits(&mantissa.replacen('.', "", 1), 16)
        && all_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent), 10);
    is_valid.then(|| hex_float(mantissa, exponent))
}

/// `significant` has no leading zeros.
fn integer(negative: bool, significant: &str, radix: u32) -> Result<Number, String> {
    if significant.is_empty() {
        return Ok(Number::Int { negative: false, argument: 0 });
    }
    let mut argument = match radix {
        10 if significant.len() > MAX_DECIMAL_DIGITS => {
            return Err(format!("a decimal integer has at most {MAX_DECIMAL_DIGITS} digits; use hexadecimal"));
        }
        10 => convert_decimal(significant),
        _ => pack_bits(significant, radix),
    };
    let mut borrow = negative;
    for byte in argument.iter_mut().rev() {
        let (difference, has_wrapped) = byte.overflowing_sub(borrow.into());
        *byte = difference;
        borrow = has_wrapped;
    }
    argument.drain(..argument.iter().take_while(|&&byte| byte == 0).count());
    Ok(match argument.len() {
        0..=8 => Number::Int { negative, argument: big_endian(&argument) },
        _ => Number::Bignum { negative, argument },
    })
}

/// The big-endian bytes of digits whose radix is a power of two.
fn pack_bits(digits: &str, radix: u32) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut bits = 0;
    let mut held = 0;
    for digit in digits.chars().rev().filter_map(|c| c.to_digit(radix)) {
        bits |= digit << held;
        held += radix.ilog2();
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

/// The big-endian bytes of decimal digits.
fn convert_decimal(digits: &str) -> Vec<u8> {
    let mut words = Vec::<u64>::new();
    // 10^19 fits in a word.
    for chunk in digits.as_bytes().chunks(19) {
        let mut carry = chunk.iter().fold(0, |n, digit| n * 10 + u64::from(digit - b'0'));
        for word in &mut words {
            let product = u128::from(*word) * 10u128.pow(chunk.len() as u32) + u128::from(carry);
            *word = product as u64;
            carry = (product >> 64) as u64;
        }
        words.push(carry);
    }
    words.iter().rev().flat_map(|word| word.to_be_bytes()).collect()
}
