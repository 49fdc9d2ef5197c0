//! Parses a format string.

use alloc::vec::Vec;

use super::{Argument, Expects, Known, StringBounds};

/// The greatest width or precision.
pub(super) const MAX_SIZE: usize = 1024;
/// The longest number: the greatest precision after the 309 digits of `f64::MAX`, and some marks.
const MAX_NUMBER_LENGTH: u64 = MAX_SIZE as u64 + 320;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Literal(&'a str),
    Conversion(Conversion<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Conversion<'a> {
    flags: &'a str,
    pub width: Size,
    /// Negative when there is none, as C has it for `*`.
    pub precision: Size,
    pub specifier: char,
    /// The index of the argument to print.
    pub value: usize,
}

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Size {
    Fixed(i128),
    /// The argument with this index.
    Star(usize),
}

impl Piece<'_> {
    /// Bounds on what the piece prints, given those on the format's arguments.
    pub fn string_bounds(self, arguments: &[StringBounds]) -> StringBounds {
        let conversion = match self {
            Self::Literal(text) => return StringBounds::of_bytes(text.as_bytes(), text.len() as u64),
            Self::Conversion(conversion) => conversion,
        };
        const DECIMAL: StringBounds = StringBounds::new(&[(b'+', b'+'), (b'-', b'-'), (b'0', b'9')], MAX_NUMBER_LENGTH);
        const WITH_LETTERS: StringBounds = StringBounds::new(
            &[(b'+', b'+'), (b'-', b'.'), (b'0', b'9'), (b'A', b'Z'), (b'a', b'z')],
            MAX_NUMBER_LENGTH,
        );
        let unpadded = match conversion.specifier {
            's' => arguments.get(conversion.value).copied().unwrap_or(StringBounds::ANY),
            'c' => StringBounds::ANY.with_longest(4),
            'd' | 'i' | 'u' | 'o' => DECIMAL,
            _ => WITH_LETTERS,
        };
        let width = match conversion.width {
            Size::Fixed(0) if !conversion.has(' ') => return unpadded,
            Size::Fixed(width) => width as u64,
            Size::Star(_) => MAX_SIZE as u64,
        };
        unpadded.union(StringBounds::new(&[(b' ', b' ')], width))
    }
}

impl Size {
    pub fn get(self, known: Known<'_>) -> Option<i128> {
        match self {
            Self::Fixed(size) => Some(size),
            Self::Star(index) => match known(index)? {
                Argument::Int(size) => Some(size),
                Argument::Float(_) | Argument::Text(_) => None,
            },
        }
    }
}

impl Conversion<'_> {
    pub fn has(self, flag: char) -> bool {
        self.flags.contains(flag)
    }

    pub fn expects(self) -> Expects {
        match self.specifier {
            's' => Expects::Text,
            'd' | 'i' | 'u' | 'b' | 'B' | 'o' | 'x' | 'X' | 'c' => Expects::Int,
            _ => Expects::Float,
        }
    }
}

pub(super) fn parse(mut rest: &str) -> Result<Vec<Piece<'_>>, &'static str> {
    let mut pieces = Vec::new();
    let mut consumed = 0;
    loop {
        let literal = take_while(&mut rest, |c| c != '%');
        if !literal.is_empty() {
            pieces.push(Piece::Literal(literal));
        }
        if !eat(&mut rest, '%') {
            return Ok(pieces);
        }
        if eat(&mut rest, '%') {
            pieces.push(Piece::Literal("%"));
            continue;
        }
        let flags = take_while(&mut rest, |c| "-+ #0".contains(c));
        let width = size(&mut rest, &mut consumed)?;
        let precision = if eat(&mut rest, '.') { size(&mut rest, &mut consumed)? } else { Size::Fixed(-1) };
        let specifier = match rest.chars().next() {
            Some(c) if "diubBoxXfFeEgGaAsc".contains(c) => c,
            Some('h' | 'l' | 'j' | 'z' | 't' | 'L') => {
                return Err("length modifiers are not allowed");
            }
            Some(_) => {
                return Err("a conversion must end with one of `diubBoxXfFeEgGaAsc`, or be `%%`");
            }
            None => return Err("the format ends inside a conversion"),
        };
        pieces.push(Piece::Conversion(Conversion { flags, width, precision, specifier, value: consumed }));
        rest = &rest[1..];
        consumed += 1;
    }
}

fn size(rest: &mut &str, consumed: &mut usize) -> Result<Size, &'static str> {
    if eat(rest, '*') {
        *consumed += 1;
        return Ok(Size::Star(*consumed - 1));
    }
    let digits = take_while(rest, |c| c.is_ascii_digit());
    match digits.parse::<usize>() {
        Ok(size) if size <= MAX_SIZE => Ok(Size::Fixed(size as i128)),
        _ if digits.is_empty() => Ok(Size::Fixed(0)),
        _ => Err("a width or a precision exceeds the limit of 1024"),
    }
}

fn eat(rest: &mut &str, wanted: char) -> bool {
    rest.strip_prefix(wanted).map(|after| *rest = after).is_some()
}

fn take_while<'a>(rest: &mut &'a str, wanted: impl Fn(char) -> bool) -> &'a str {
    let end = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
    let (taken, after) = rest.split_at(end);
    *rest = after;
    taken
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_part_of_a_conversion() {
        let conversion =
            Conversion { flags: "-0", width: Size::Star(0), precision: Size::Fixed(0), specifier: 'x', value: 1 };
        assert_eq!(
            parse("é%-0*.x%%").unwrap(),
            [Piece::Literal("é"), Piece::Conversion(conversion), Piece::Literal("%")]
        );
    }

    #[test]
    fn refuses_what_the_rfc_leaves_out() {
        for format in ["%", "%5", "%ld", "%Lf", "%p", "%n", "%5%", "%1$d", "%.-1f", "%é"] {
            assert!(parse(format).is_err(), "{format}");
        }
        assert!(parse("%1024.1024f").is_ok());
        assert!(parse("%.1025f").unwrap_err().contains("limit of 1024"));
    }
}
