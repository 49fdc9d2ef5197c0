//! Works back from a printed field to arguments that print it.
//!
//! Reading is lax, and only proposes candidates. Printing them again is what decides.

use super::conversion::{Conversion, MAX_SIZE, Size};
use super::{Argument, Budget, Expects, Known, render};

/// How far beyond the length of the field an unknown precision is looked for.
const SPARE_PRECISION: i128 = 64;
const COST_OF_PRINTING: usize = 16;

/// Whether `conversion` prints `field` for some arguments that are `known` or that `fits` allows.
pub(super) fn explains(
    conversion: Conversion<'_>,
    field: &str,
    known: Known<'_>,
    budget: &Budget,
    fits: &mut dyn FnMut(usize, Argument<'_>) -> bool,
) -> bool {
    let length = field.len().min(MAX_SIZE) as i128;
    let width = conversion.width.get(known);
    let precision = conversion.precision.get(known);
    let greatest_precision = (length + SPARE_PRECISION).min(MAX_SIZE as i128);
    let mut precisions = precision.map_or(-1..=greatest_precision, |given| given..=given);
    let constant = known(conversion.value);
    if conversion.specifier == 's' && constant.is_none() && precision.is_none() {
        // The candidates are never cut short, so the most generous precision serves them all.
        let mut by_generosity = [-1].into_iter().chain(precisions.rev());
        match by_generosity.find(|&size| allows(conversion.precision, size, known, fits)) {
            Some(best) => precisions = best..=best,
            None => return false,
        }
    }
    precisions.any(|precision| {
        if !budget.take(field.len()) || !allows(conversion.precision, precision, known, fits) {
            return false;
        }
        let prints = |width, value: Argument<'_>| {
            budget.take(COST_OF_PRINTING + field.len() + precision.clamp(0, MAX_SIZE as i128) as usize)
                && render::field(conversion, width, precision, value).is_some_and(|text| text == field)
        };
        // An unknown width is the length of the field, or anything less if there is no padding.
        let prints_somehow = |value: Argument<'_>| match width {
            Some(width) => prints(width, value),
            None => prints(length, value) || prints(-length, value),
        };
        let mut works = |value: Argument<'_>| {
            prints_somehow(value)
                && (constant.is_some() || fits(conversion.value, value))
                && (width.is_some() || {
                    let is_bare = prints(0, value);
                    (-length..=length).any(|width| {
                        (is_bare || width.abs() == length && prints(width, value))
                            && allows(conversion.width, width, known, fits)
                    })
                })
        };
        match (constant, conversion.specifier) {
            (Some(value), _) => works(value),
            (None, 's') => {
                let is_padded = width.unwrap_or(length).unsigned_abs() == field.len() as u128;
                let gaps = 1..=if is_padded { length as usize } else { 0 };
                let unpadded = gaps.flat_map(|gap| strip_padding(field, gap));
                [field].into_iter().chain(unpadded).map(Argument::Text).any(works)
            }
            (None, 'c') => {
                let c = field.trim_start_matches(' ').chars().next().unwrap_or(' ');
                works(Argument::Int(u32::from(c).into()))
            }
            (None, specifier) if conversion.expects() == Expects::Int => {
                integer(field, specifier).map(Argument::Int).is_some_and(works)
            }
            (None, _) => float(field).is_some_and(|x| {
                some_float_near(x, &|x| prints_somehow(Argument::Float(x)), &mut |x| works(Argument::Float(x)))
            }),
        }
    })
}

fn allows(size: Size, value: i128, known: Known<'_>, fits: &mut dyn FnMut(usize, Argument<'_>) -> bool) -> bool {
    match size {
        Size::Star(index) if size.get(known).is_none() => fits(index, Argument::Int(value)),
        Size::Star(_) | Size::Fixed(_) => true,
    }
}

/// The field without `gap` spaces at its start, and without as many at its end.
fn strip_padding(field: &str, gap: usize) -> impl Iterator<Item = &str> {
    let left = field.split_at_checked(gap);
    let right = field.split_at_checked(field.len() - gap).map(|(text, padding)| (padding, text));
    let cuts = left.into_iter().chain(right);
    cuts.filter_map(|(padding, text)| padding.bytes().all(|byte| byte == b' ').then_some(text))
}

/// Whether a number is negative, whether it has `0x`, and its digits.
fn split_number(field: &str) -> (bool, bool, &str) {
    let signed = field.trim_matches(' ');
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let hex = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    (signed.starts_with('-'), hex.is_some(), hex.unwrap_or(unsigned))
}

fn integer(field: &str, specifier: char) -> Option<i128> {
    let (negative, _, digits) = split_number(field);
    let magnitude = match specifier {
        _ if digits.is_empty() => 0,
        'b' | 'B' => {
            u128::from_str_radix(digits.strip_prefix("0b").or(digits.strip_prefix("0B")).unwrap_or(digits), 2).ok()?
        }
        'o' => u128::from_str_radix(digits, 8).ok()?,
        'x' | 'X' => u128::from_str_radix(digits, 16).ok()?,
        _ => digits.parse().ok()?,
    };
    if negative { 0i128.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
}

fn float(field: &str) -> Option<f64> {
    let (negative, is_hex, digits) = split_number(field);
    let mut x = if is_hex { hex_float(digits)? } else { digits.parse().ok()? };
    if digits.starts_with(|c: char| c.is_ascii_digit()) {
        // Rounding can print a finite value as more than the greatest one.
        x = x.min(f64::MAX);
    }
    Some(if negative { -x } else { x })
}

fn hex_float(digits: &str) -> Option<f64> {
    let (significand, exponent) = digits.split_once(['p', 'P'])?;
    let (whole, fraction) = significand.split_once('.').unwrap_or((significand, ""));
    let fraction = u64::from_str_radix(&alloc::format!("{fraction:0<13.13}"), 16).ok()?;
    let biased = u64::try_from(i64::from(exponent.parse::<i16>().ok()?) + 1023).ok()?;
    Some(f64::from_bits(match whole.parse::<u8>().ok()? {
        // A zero with an exponent is a subnormal that was rounded down.
        0 => fraction.max((biased != 1023).into()),
        1 => biased << 52 | fraction,
        // Only rounding up prints a 2, so take the last float before it.
        _ => biased << 52 | ((1 << 52) - 1),
    }))
}

/// Tries `x`, its neighbours in single and half precision, and the two ends of the run of floats
/// that print alike. Any range that reaches into that run from outside holds one of the ends.
fn some_float_near(x: f64, prints: &dyn Fn(f64) -> bool, works: &mut dyn FnMut(f64) -> bool) -> bool {
    let sign = x.to_bits() & 1 << 63;
    let bits = x.abs().to_bits();
    let with_sign = |bits: u64| f64::from_bits(sign | bits);
    // Half precision has 42 fewer bits in its fraction.
    let half = with_sign((bits + (1 << 41)) >> 42 << 42);
    let end_towards = |mut outside: u64| {
        let mut inside = bits;
        while inside.abs_diff(outside) > 1 {
            let middle = inside.midpoint(outside);
            *if prints(with_sign(middle)) { &mut inside } else { &mut outside } = middle;
        }
        with_sign(inside)
    };
    works(x)
        || works(half)
        || works((x as f32).into())
        || x.is_finite() && prints(x) && [0, f64::INFINITY.to_bits()].into_iter().map(end_towards).any(works)
}

#[cfg(test)]
mod tests {
    use super::super::{Argument, Argument::*, Budget, format, matches};

    /// Whether `text` matches when nothing is constant but only `arguments` fit.
    fn finds(text: &str, conversion: &str, arguments: &[Argument<'_>]) -> bool {
        matches(text, conversion, &[], &[], &Budget::new(usize::MAX), &mut |index, value| value == arguments[index])
    }

    #[test]
    fn recovers_the_arguments() {
        for (conversion, arguments) in [
            ("%+08d", &[Int(i128::MIN)][..]),
            ("%.0d", &[Int(0)]),
            ("%#08X", &[Int(0xAB)]),
            ("%#o", &[Int(8)]),
            ("%b|%#010B|%#b", &[Int(0), Int(5), Int(u64::MAX.into())]),
            ("%x", &[Int(0xb1)]),
            ("%-3c%3c", &[Int(32), Int(233)]),
            ("%6s%-6s", &[Text(" é "), Text(" a ")]),
            ("%*d", &[Int(-4), Int(7)]),
            ("%*.*s", &[Int(2), Int(9), Text("abc")]),
            ("%0*.*f", &[Int(8), Int(2), Float(-1.5)]),
            ("%G", &[Float(f64::NEG_INFINITY)]),
            ("%.0e", &[Float(f64::MAX)]),
            ("%a%A", &[Float(0.1), Float(-5e-324)]),
            ("%.1a", &[Float(5e-324)]),
            ("%f", &[Float(0.1f32.into())]),
        ] {
            let text = format(conversion, arguments).unwrap();
            assert!(finds(&text, conversion, arguments), "{conversion} {text}");
        }
    }

    #[test]
    fn checks_padding_and_case() {
        for text in ["a", " a", "0A", "00a", "+a"] {
            assert!(!finds(text, "%02x", &[Int(10)]), "{text}");
        }
        assert!(!finds("  7", "%*d", &[Int(2), Int(7)]));
        assert!(!finds("abc", "%.2s", &[Text("abc")]));
    }

    #[test]
    fn finds_rounded_floats_in_a_range() {
        let check = |text| {
            matches(text, "%.1f", &[], &[], &Budget::new(usize::MAX), &mut |_, value| {
                matches!(value, Float(0.14..=0.26))
            })
        };
        assert!(["0.1", "0.2", "0.3"].into_iter().all(check));
        assert!(!["0.0", "0.4", "-0.2", "0.20"].into_iter().any(check));
    }
}
