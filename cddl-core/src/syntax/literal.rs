//! Number, text and byte string literals (RFC 8610 section 3.1, RFC 9682 section 2).

use std::ops::Range;

use cddl_runtime::Value;
use cddl_runtime::rt::Encoding;

/// A mistake in a token, at a range counted from the token's start.
pub(super) struct Problem {
    pub at: Range<usize>,
    pub message: String,
    pub help: Option<String>,
    /// What was probably meant at that range.
    pub meant: Option<String>,
}

impl Problem {
    pub fn new(at: Range<usize>, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), help: None, meant: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn meant(self, text: impl Into<String>) -> Self {
        Self { meant: Some(text.into()), ..self }
    }
}

/// A literal or its mistake, and its length.
type Scanned = (Result<Value, Problem>, usize);

fn strip_prefix_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len()).filter(|(head, _)| head.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}

pub(crate) fn digits(text: &str, radix: u32) -> &str {
    &text[..text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len())]
}

/// An unsigned integer, or `None` if it is too large, and its length.
pub(super) fn uint(text: &str) -> Option<(Option<i128>, usize)> {
    [("0x", 16), ("0b", 2), ("", 10)].into_iter().find_map(|(prefix, radix)| {
        let digits = digits(strip_prefix_any_case(text, prefix)?, radix);
        (!digits.is_empty()).then(|| (i128::from_str_radix(digits, radix).ok(), prefix.len() + digits.len()))
    })
}

/// The length of the fraction that starts `text`, or 0.
fn fraction(text: &str, radix: u32) -> usize {
    text.strip_prefix('.')
        .map(|rest| digits(rest, radix).len())
        .filter(|&length| length > 0)
        .map_or(0, |length| length + 1)
}

/// The length of the exponent that starts `text`, or 0.
fn exponent(text: &str, letter: &str) -> usize {
    let unsigned = strip_prefix_any_case(text, letter).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    unsigned
        .filter(|rest| !digits(rest, 10).is_empty())
        .map_or(0, |rest| text.len() - rest.len() + digits(rest, 10).len())
}

pub(super) fn number(text: &str) -> Option<Scanned> {
    let sign = usize::from(text.starts_with('-'));
    let (magnitude, whole) = uint(&text[sign..])?;
    let whole_text = &text[sign..sign + whole];
    let is_hex = strip_prefix_any_case(whole_text, "0x").is_some();
    let is_decimal = digits(whole_text, 10).len() == whole;
    let point = sign + whole;
    let mantissa_end = point + fraction(&text[point..], if is_hex { 16 } else { 10 });
    let end = mantissa_end + exponent(&text[mantissa_end..], if is_hex { "p" } else { "e" });
    let problem = |message| Problem::new(0..end, message);

    let float = match (end > point, is_decimal) {
        (_, true) if whole > 1 && whole_text.starts_with('0') => {
            return Some((Err(problem("a number cannot have a leading zero")), end));
        }
        (false, _) => {
            let int = magnitude.map(|n| Value::Int(if sign == 1 { -n } else { n }));
            return Some((int.ok_or_else(|| problem("this integer is too large for CBOR")), end));
        }
        (true, true) => text[..end].parse().ok(),
        (true, false) if is_hex && end > mantissa_end => {
            let x = hex_float(&text[sign + 2..mantissa_end], &text[mantissa_end + 1..end]);
            Some(if sign == 1 { -x } else { x })
        }
        (true, false) => {
            return Some((Err(problem("a float is decimal, or hexadecimal with an exponent as in `0x1.8p1`")), end));
        }
    };
    let float = float.filter(|x: &f64| x.is_finite()).map(Value::Float);
    Some((float.ok_or_else(|| problem("this float is too large for 64 bits")), end))
}

pub(crate) fn hex_float(mantissa: &str, exponent: &str) -> f64 {
    let huge = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
    let mut power = i64::from(exponent.parse().unwrap_or(huge));
    power -= 4 * mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
    let mut significand: u128 = 0;
    for digit in mantissa.chars().filter_map(|c| c.to_digit(16)) {
        if significand >> 120 == 0 {
            significand = (significand << 4) | u128::from(digit);
        } else {
            // The lowest bit stands for all that is dropped, so that rounding stays right.
            significand |= u128::from(digit != 0);
            power += 4;
        }
    }
    // In two steps, since one power of two may be out of range when the product is not.
    let power = power.clamp(-2000, 2000) as i32;
    significand as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2)
}

pub(super) fn string(text: &str) -> Option<Scanned> {
    let opening = ["\"", "'", "h'", "b64'"].into_iter().find(|each| strip_prefix_any_case(text, each).is_some())?;
    let (content, length) = content(text, opening.len(), if opening == "\"" { '"' } else { '\'' });
    let value = content.and_then(|content| {
        let problem = |message| Problem::new(0..length, message);
        // RFC 9682 section 2.2: white space and comments are dropped after the escapes are read.
        let code = content.lines().map(|line| line.split(';').next().unwrap_or_default());
        let compact: String = code.flat_map(str::split_ascii_whitespace).collect();
        match opening {
            "\"" => Ok(Value::Text(content)),
            "'" => Ok(content.into_bytes().into()),
            "h'" if compact.len() % 2 == 1 && digits(&compact, 16) == compact => {
                Err(problem("this byte string has an odd number of hexadecimal digits"))
            }
            "h'" => Encoding::Hex
                .decode(&compact)
                .map(Value::from)
                .ok_or_else(|| problem("this byte string is not hexadecimal")),
            _ => {
                let url = compact.replace('+', "-").replace('/', "_");
                let bytes = Encoding::B64uSloppy.decode(url.trim_end_matches('='));
                bytes.map(Value::from).ok_or_else(|| problem("this byte string is not base64"))
            }
        }
    });
    Some((value, length))
}

/// Reads from `start` to the closing quote, and gives the first mistake on the way.
fn content(text: &str, start: usize, quote: char) -> (Result<String, Problem>, usize) {
    let mut content = String::new();
    let mut at = start;
    let mut mistake = None;
    while let Some(c) = text[at..].chars().next().filter(|&c| c != '\n' || quote == '\'') {
        let (read, length) = match c {
            _ if c == quote => return (mistake.map_or(Ok(content), Err), at + 1),
            '\\' => escape(text, at, quote),
            _ if c.is_control() && !matches!(c, '\n' | '\t') => {
                let help = format!("write it as `\\u{:04X}`", u32::from(c));
                (Err(Problem::new(at..at + c.len_utf8(), "a control character in a string").help(help)), c.len_utf8())
            }
            _ => (Ok(c), c.len_utf8()),
        };
        match read {
            Ok(c) => content.push(c),
            Err(problem) => mistake = mistake.or(Some(problem)),
        }
        at += length;
    }
    let line_end = text.find('\n').unwrap_or(text.len());
    let problem = Problem::new(0..line_end, "this string is never closed");
    (Err(problem.help(format!("end it with `{quote}`"))), line_end)
}

fn escape(text: &str, at: usize, quote: char) -> (Result<char, Problem>, usize) {
    let rest = &text[at + 1..];
    let c = match rest.chars().next().filter(|&c| c != '\n') {
        Some(c @ ('"' | '/' | '\\')) => c,
        Some('\'') if quote == '\'' => '\'',
        Some('b') => '\u{8}',
        Some('f') => '\u{c}',
        Some('n') => '\n',
        Some('r') => '\r',
        Some('t') => '\t',
        Some('u') => {
            let (scalar, length) = unicode_escape(&rest[1..]);
            return (scalar.map_err(|message| Problem::new(at..at + 2 + length, message)), 2 + length);
        }
        Some(c) => {
            let length = 1 + c.len_utf8();
            let problem = Problem::new(at..at + length, format!("unknown escape `\\{c}`"));
            let help = format!("a backslash in a string is written twice, also in a regexp: `\\\\{c}`");
            return (Err(problem.help(help).meant(format!("\\\\{c}"))), length);
        }
        None => return (Err(folded_line(at)), 1),
    };
    (Ok(c), 2)
}

/// The mistake of a `\` at the end of a line.
pub(super) fn folded_line(at: usize) -> Problem {
    Problem::new(at..at + 1, "a backslash ends the line")
        .help("RFCs fold long lines in this way (RFC 8792), but CDDL does not: join this line and the next")
}

/// Reads what follows `\u`.
pub(crate) fn unicode_escape(text: &str) -> (Result<char, &'static str>, usize) {
    const FORM: &str = "`\\u` needs four hexadecimal digits, or any number of them in braces";
    if let Some(braced) = text.strip_prefix('{') {
        let digits = digits(braced, 16);
        if digits.is_empty() || !braced[digits.len()..].starts_with('}') {
            return (Err(FORM), 0);
        }
        let scalar = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        return (scalar.ok_or("this is not a Unicode scalar value"), digits.len() + 2);
    }
    let unit = |text: &str| u16::from_str_radix(digits(text, 16).get(..4)?, 16).ok();
    let Some(first) = unit(text) else {
        return (Err(FORM), 0);
    };
    let second = text[4..].strip_prefix("\\u").and_then(unit);
    match char::decode_utf16([first].into_iter().chain(second)).next() {
        Some(Ok(c)) => (Ok(c), if c.len_utf16() == 2 { 10 } else { 4 }),
        _ => (Err("this is half of a surrogate pair"), 4),
    }
}
