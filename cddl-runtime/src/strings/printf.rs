//! `.printf` (RFC 9741 section 2.3): the formats of C23 section 7.23.6.1, forwards and backwards.

mod conversion;
mod render;
mod scan;

use alloc::{borrow::Cow, string::String, vec::Vec};

use super::join::{self, Part};
use super::{Budget, StringBounds};
use conversion::{Conversion, Piece};

/// A value for a conversion, or for a `*` in one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Argument<'a> {
    /// For `d i u b B o x X c` and `*`.
    Int(i128),
    /// For `f F e E g G a A`.
    Float(f64),
    /// For `s`.
    Text(&'a str),
}

/// The kind of [`Argument`] that a format consumes at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expects {
    /// [`Argument::Int`].
    Int,
    /// [`Argument::Float`].
    Float,
    /// [`Argument::Text`].
    Text,
}

/// The arguments that `format` consumes, in order.
///
/// # Errors
///
/// Says why the format is not allowed.
pub fn arguments(format: &str) -> Result<Vec<Expects>, &'static str> {
    let mut expected = Vec::new();
    for piece in conversion::parse(format)? {
        if let Piece::Conversion(conversion) = piece {
            expected.resize(conversion.value, Expects::Int);
            expected.push(conversion.expects());
        }
    }
    Ok(expected)
}

/// What C prints, or `None` if the format is faulty or the arguments do not suit it.
///
/// Integers have no fixed size here, so `u b B o x X` cannot print a negative one.
pub fn format(format: &str, arguments: &[Argument<'_>]) -> Option<String> {
    if self::arguments(format).ok()?.len() != arguments.len() {
        return None;
    }
    let mut text = String::new();
    for piece in conversion::parse(format).ok()? {
        match piece {
            Piece::Literal(literal) => text += literal,
            Piece::Conversion(conversion) => text += &print(conversion, &|i| Some(arguments[i]))?,
        }
    }
    Some(text)
}

/// Whether some arguments make `format` print exactly `text`.
///
/// `constants[i]` is argument `i` if that has a single value; otherwise `fits(i, candidate)` says
/// whether it can have some value, and a text is within `bounds[i]`. A match is never claimed wrongly, but one can be
/// missed where printing loses information: a string cut short, or a float rounded, to a precision.
pub fn matches(
    text: &str,
    format: &str,
    constants: &[Option<Argument<'_>>],
    bounds: &[StringBounds],
    budget: &Budget,
    fits: &mut dyn FnMut(usize, Argument<'_>) -> bool,
) -> bool {
    let Ok(pieces) = conversion::parse(format) else {
        return false;
    };
    let constant = |i: usize| constants.get(i).copied().flatten();
    let known = pieces.iter().map(|piece| match *piece {
        Piece::Literal(literal) => Some(Cow::from(literal)),
        Piece::Conversion(conversion) => print(conversion, &constant).map(Cow::from),
    });
    let known: Vec<_> = known.collect();
    let parts = pieces.iter().zip(&known).map(|(piece, known)| match known {
        Some(known) => Part::Constant(known.as_bytes()),
        None => Part::Variable(piece.string_bounds(bounds)),
    });
    let parts: Vec<_> = parts.collect();
    let in_order: Vec<_> = (0..=parts.len()).collect();
    let follow: Vec<_> = in_order.chunks(1).collect();
    join::splits(text.as_bytes(), &parts, &follow, budget, &mut |guess| match (parts[guess.part], pieces[guess.part]) {
        (Part::Constant(_), _) | (_, Piece::Literal(_)) => true,
        (Part::Variable(_), Piece::Conversion(conversion)) => {
            text.get(guess.range()).is_some_and(|field| scan::explains(conversion, field, &constant, budget, fits))
        }
    })
}

/// Bounds on what `format` prints, given those on its arguments.
pub fn string_bounds(format: &str, arguments: &[StringBounds]) -> StringBounds {
    let Ok(pieces) = conversion::parse(format) else { return StringBounds::ANY };
    let each = pieces.iter().map(|piece| piece.string_bounds(arguments));
    each.fold(StringBounds::EMPTY, |all, next| all.union(next).with_longest(all.longest.saturating_add(next.longest)))
}

/// Looks up an argument by its index, if its value is known.
type Known<'a> = &'a dyn Fn(usize) -> Option<Argument<'a>>;

fn print(conversion: Conversion<'_>, known: Known<'_>) -> Option<String> {
    let width = conversion.width.get(known)?;
    let precision = conversion.precision.get(known)?;
    render::field(conversion, width, precision, known(conversion.value)?)
}

#[cfg(test)]
mod tests {
    use super::{Argument::*, *};

    #[test]
    fn lists_arguments_with_stars_first() {
        use Expects::{Float, Int, Text};
        assert_eq!(arguments("%%%s %-*.*f%c"), Ok([Text, Int, Int, Float, Int].into()));
    }

    #[test]
    fn formats_only_with_suitable_arguments() {
        assert_eq!(format("%*.*f|%c%%", &[Int(-5), Int(1), Float(0.25), Int(233)]).unwrap(), "0.2  |é%");
        for arguments in [&[][..], &[Int(1)], &[Int(1), Text("a")], &[Int(1 << 40), Int(1)], &[Int(1); 3]] {
            assert_eq!(format("%*d", arguments), None);
        }
    }

    #[test]
    fn splits_between_conversions() {
        let check = |text| {
            matches(text, "%.2s-%d%02d%s", &[Some(Text("idle"))], &[], &Budget::new(usize::MAX), &mut |index, value| {
                matches!((index, value), (1, Int(100..)) | (2, Int(1..=12)) | (3, Text("é")))
            })
        };
        assert!(check("id-202607é") && check("id-10012é"));
        assert!(!["idle-202607é", "id-202613é", "id-9907é", "id-0202607é"].into_iter().any(check));
    }
}
