//! Prints one conversion. Where C leaves a choice, this follows the GNU C library.

use alloc::{format, string::String};

use super::conversion::{Conversion, MAX_SIZE};
use super::{Argument, Expects};

/// A negative width pads on the right, and a negative precision is none.
pub(super) fn field(conversion: Conversion<'_>, width: i128, precision: i128, value: Argument<'_>) -> Option<String> {
    if width.unsigned_abs() > MAX_SIZE as u128 || precision > MAX_SIZE as i128 {
        return None;
    }
    let precision = usize::try_from(precision).ok();
    let alternate = conversion.has('#');
    let specifier = conversion.specifier.to_ascii_lowercase();
    let sign = |negative| match negative {
        true => "-",
        false if conversion.has('+') => "+",
        false if conversion.has(' ') => " ",
        false => "",
    };
    // The sign, the radix prefix, what follows them, and whether zeros may pad in between.
    let (sign, prefix, body, takes_zeros) = match (value, specifier) {
        (Argument::Text(text), 's') => {
            let kept = text.get(..text.len().min(precision.unwrap_or(usize::MAX)))?;
            ("", "", kept.into(), false)
        }
        (Argument::Int(n), 'c') => ("", "", char::from_u32(n.try_into().ok()?)?.into(), false),
        (Argument::Int(n), 'd' | 'i') | (Argument::Int(n @ 0..), 'u' | 'b' | 'o' | 'x') => {
            let sign = if matches!(specifier, 'd' | 'i') { sign(n < 0) } else { "" };
            let prefix = match specifier {
                'b' if alternate && n != 0 => "0b",
                'x' if alternate && n != 0 => "0x",
                _ => "",
            };
            let digits = integer(n.unsigned_abs(), specifier, precision.unwrap_or(1), alternate);
            (sign, prefix, digits, precision.is_none())
        }
        (Argument::Float(x), _) if conversion.expects() == Expects::Float => {
            let sign = sign(x.is_sign_negative());
            match specifier {
                _ if x.is_nan() => (sign, "", "nan".into(), false),
                _ if x.is_infinite() => (sign, "", "inf".into(), false),
                'a' => (sign, "0x", hexadecimal(x.abs(), precision, alternate), true),
                _ => (sign, "", decimal(x.abs(), specifier, precision.unwrap_or(6), alternate)?, true),
            }
        }
        (Argument::Int(_) | Argument::Float(_) | Argument::Text(_), _) => return None,
    };
    let gap = (width.unsigned_abs() as usize).saturating_sub(sign.len() + prefix.len() + body.len());
    let mut field = if width < 0 || conversion.has('-') {
        [sign, prefix, &body, &" ".repeat(gap)].concat()
    } else if takes_zeros && conversion.has('0') {
        [sign, prefix, &"0".repeat(gap), &body].concat()
    } else {
        [&" ".repeat(gap), sign, prefix, &body].concat()
    };
    if conversion.specifier.is_ascii_uppercase() {
        field.make_ascii_uppercase();
    }
    Some(field)
}

fn integer(n: u128, specifier: char, precision: usize, alternate: bool) -> String {
    let mut digits = match specifier {
        _ if n == 0 && precision == 0 => String::new(),
        'b' => format!("{n:0precision$b}"),
        'o' => format!("{n:0precision$o}"),
        'x' => format!("{n:0precision$x}"),
        _ => format!("{n:0precision$}"),
    };
    if specifier == 'o' && alternate && !digits.starts_with('0') {
        digits.insert(0, '0');
    }
    digits
}

/// `f`, `e` or `g`.
fn decimal(x: f64, specifier: char, precision: usize, alternate: bool) -> Option<String> {
    let (mut digits, mut suffix);
    if specifier == 'f' {
        digits = format!("{x:.precision$}");
        suffix = String::new();
    } else {
        let decimals = precision.saturating_sub((specifier == 'g').into());
        let scientific = format!("{x:.decimals$e}");
        let (mantissa, exponent) = scientific.split_once('e')?;
        let exponent: isize = exponent.parse().ok()?;
        digits = mantissa.into();
        suffix = format!("e{exponent:+03}");
        if specifier == 'g' && (-4..=decimals as isize).contains(&exponent) {
            let decimals = (decimals as isize - exponent) as usize;
            digits = format!("{x:.decimals$}");
            suffix = String::new();
        }
    }
    let digits = match (digits.contains('.'), alternate) {
        (true, false) if specifier == 'g' => digits.trim_end_matches('0').trim_end_matches('.'),
        (false, true) => &(digits + "."),
        _ => &digits,
    };
    Some([digits, &suffix].concat())
}

/// `a`, without its `0x`.
fn hexadecimal(x: f64, precision: Option<usize>, alternate: bool) -> String {
    const ONE: u64 = 1 << 52;
    let (mut significand, exponent) = match (x.to_bits() / ONE, x.to_bits() % ONE) {
        (0, 0) => (0, 0),
        (0, fraction) => (fraction, -1022),
        (biased, fraction) => (ONE + fraction, biased as i64 - 1023),
    };
    let exact = 13usize.saturating_sub(significand.trailing_zeros() as usize / 4);
    let decimals = precision.unwrap_or(exact);
    if decimals < 13 {
        // Rounds half to even. The digits below `unit` are cut off afterwards.
        let unit = ONE >> (4 * decimals);
        significand += unit / 2 - 1 + significand / unit % 2;
    }
    let fraction = format!("{:013x}", significand % ONE);
    let point = if decimals > 0 || alternate { "." } else { "" };
    format!("{}{point}{fraction:0<decimals$.decimals$}p{exponent:+}", significand / ONE)
}

#[cfg(test)]
mod tests {
    use super::super::{Argument::*, format};

    #[test]
    fn prints_as_c_does() {
        for (conversion, value, expected) in [
            ("%+05d", Int(42), "+0042"),
            ("% -5i", Int(42), " 42  "),
            ("%06.3d", Int(-7), "  -007"),
            ("%.0d", Int(0), ""),
            ("%+u", Int(1 << 64), "18446744073709551616"),
            ("%#o", Int(8), "010"),
            ("%b", Int(5), "101"),
            ("%#08b", Int(5), "0b000101"),
            ("%#.4B", Int(5), "0B0101"),
            ("%+#b", Int(0), "0"),
            ("%#06X", Int(255), "0X00FF"),
            ("%#x", Int(0), "0"),
            ("%3c", Int(233), " é"),
            ("%-4.2s", Text("éa"), "é  "),
            ("%f", Float(-0.0), "-0.000000"),
            ("%#.0f", Float(2.5), "2."),
            ("%05F", Float(f64::INFINITY), "  INF"),
            ("%.2E", Float(9.999e-10), "1.00E-09"),
            ("%g", Float(100000.0), "100000"),
            ("%g", Float(999999.5), "1e+06"),
            ("%#.3g", Float(0.0001), "0.000100"),
            ("%a", Float(0.1), "0x1.999999999999ap-4"),
            ("%.0a", Float(1.5), "0x2p+0"),
            ("%011.2A", Float(1.0), "0X001.00P+0"),
            ("%a", Float(5e-324), "0x0.0000000000001p-1022"),
        ] {
            assert_eq!(format(conversion, &[value]).unwrap(), expected, "{conversion}");
        }
    }

    #[test]
    fn refuses_values_without_a_spelling() {
        for (conversion, value) in [
            ("%x", Int(-1)),
            ("%b", Int(-1)),
            ("%c", Int(0xD800)),
            ("%.1s", Text("é")),
            ("%f", Int(1)),
            ("%d", Float(1.0)),
        ] {
            assert_eq!(format(conversion, &[value]), None, "{conversion}");
        }
    }
}
