//! Parses a format string.

use alloc::vec::Vec;

use super::{Argument, Expects, Known};

/// The greatest width or precision.
pub(super) const MAX_SIZE: usize = 1024;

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

impl Size {
    pub fn get(self, known: Known<'_>) -> Option<i128> {
        match self {
            Self::Fixed(size) => Some(size),
            Self::Star(index) => match known(index)? {
                Argument::Int(size) => Some(size),
                _ => None,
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
            'd' | 'i' | 'u' | 'o' | 'x' | 'X' | 'c' => Expects::Int,
            _ => Expects::Float,
        }
    }
}

pub(super) fn parse(mut rest: &str) -> Result<Vec<Piece<'_>>, &'static str> {
    let (mut pieces, mut consumed) = (Vec::new(), 0);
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
            Some(c) if "diuoxXfFeEgGaAsc".contains(c) => c,
            Some('h' | 'l' | 'j' | 'z' | 't' | 'L') => {
                return Err("length modifiers are not allowed");
            }
            Some(_) => {
                return Err("a conversion must end with one of `diuoxXfFeEgGaAsc`, or be `%%`");
            }
            None => return Err("the format ends inside a conversion"),
        };
        pieces.push(Piece::Conversion(Conversion { flags, width, precision, specifier, value: consumed }));
        (rest, consumed) = (&rest[1..], consumed + 1);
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
    let taken;
    (taken, *rest) = rest.split_at(rest.find(|c| !wanted(c)).unwrap_or(rest.len()));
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
