//! Exact conversions between the three float widths, NaN payloads included.

/// The layout of an IEEE 754 binary format narrower than `f64`.
#[derive(Clone, Copy)]
pub struct Narrow {
    exponent: u32,
    fraction: u32,
}

pub const HALF: Narrow = Narrow { exponent: 5, fraction: 10 };
pub const SINGLE: Narrow = Narrow { exponent: 8, fraction: 23 };

const FRACTION: u32 = 52;
const BIAS: i32 = 1023;

/// Whether a float has a sign that does not count in a map key (RFC 8949 section 5.6.1).
#[inline]
pub fn has_idle_sign(x: f64) -> bool {
    x.is_sign_negative() && (x == 0.0 || x.is_nan())
}

/// The float that stands for all those that are the same map key as `x`.
#[inline]
pub fn as_key(x: f64) -> f64 {
    if has_idle_sign(x) { x.abs() } else { x }
}

impl Narrow {
    const fn bias(self) -> i32 {
        (1 << (self.exponent - 1)) - 1
    }

    #[inline]
    pub fn widen(self, bits: u32) -> f64 {
        let all_ones = (1 << self.exponent) - 1;
        let sign = u64::from(bits >> (self.exponent + self.fraction)) << 63;
        let exponent = (bits >> self.fraction) & all_ones;
        let fraction = bits & ((1 << self.fraction) - 1);
        let wide_fraction = u64::from(fraction) << (FRACTION - self.fraction);
        let power = |exponent: i32| ((exponent + BIAS) as u64) << FRACTION;
        let magnitude = if exponent == 0 && fraction == 0 {
            0
        } else if exponent == 0 {
            // A subnormal number becomes a normal one. Multiplying would link soft floats into firmware.
            let shift = self.fraction - fraction.ilog2();
            power(1 - self.bias() - shift as i32) | ((wide_fraction << shift) & ((1 << FRACTION) - 1))
        } else if exponent == all_ones {
            power(BIAS + 1) | wide_fraction
        } else {
            power(exponent as i32 - self.bias()) | wide_fraction
        };
        f64::from_bits(sign | magnitude)
    }

    /// The bits of `value` in this format, if it holds the value exactly.
    #[inline]
    pub fn narrow(self, value: f64) -> Option<u32> {
        let bits = value.to_bits();
        let dropped = FRACTION - self.fraction;
        if bits.trailing_zeros() < dropped {
            return None;
        }
        let sign = ((bits >> 63) as u32) << (self.exponent + self.fraction);
        let exponent = ((bits >> FRACTION) & 0x7ff) as i32 - BIAS;
        let fraction = ((bits & ((1 << FRACTION) - 1)) >> dropped) as u32;
        let magnitude = if exponent > self.bias() {
            (((1 << self.exponent) - 1) << self.fraction) | fraction
        } else if exponent > -self.bias() {
            (((exponent + self.bias()) as u32) << self.fraction) | fraction
        } else {
            let shift = (1 - self.bias() - exponent) as u32;
            ((1 << self.fraction) | fraction).checked_shr(shift).unwrap_or(0)
        };
        (self.widen(sign | magnitude).to_bits() == bits).then_some(sign | magnitude)
    }
}

/// How wide a float is written.
#[derive(Clone, Copy)]
pub enum Width {
    Shortest,
    Single,
    Double,
}

/// A float at the width that it will be written in.
pub enum SizedFloat {
    Half(u32),
    Single(u32),
    Double,
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn size_float(x: f64, width: Width) -> SizedFloat {
    let single = match width {
        Width::Double => None,
        Width::Single | Width::Shortest => SINGLE.narrow(x),
    };
    match (single, width) {
        (None, _) => SizedFloat::Double,
        (Some(bits), Width::Shortest) => HALF.narrow(x).map_or(SizedFloat::Single(bits), SizedFloat::Half),
        (Some(bits), _) => SizedFloat::Single(bits),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_half_survives_widening() {
        for bits in 0..=0xffff {
            assert_eq!(HALF.narrow(HALF.widen(bits)), Some(bits));
        }
    }

    #[test]
    fn singles_agree_with_the_processor() {
        for bits in (0..=u32::MAX).step_by(40_009).chain([1, 0x7f_ffff, 0x7f7f_ffff]) {
            let single = f32::from_bits(bits);
            assert_eq!(SINGLE.narrow(SINGLE.widen(bits)), Some(bits));
            assert!(single.is_nan() || SINGLE.widen(bits) == f64::from(single));
        }
    }

    #[test]
    fn values_between_or_beyond_do_not_narrow() {
        for value in [0.1, 65505.0, 65536.0, 2.0f64.powi(-25), 1.5 * 2.0f64.powi(-24), 1e-320] {
            assert_eq!(HALF.narrow(value), None, "{value}");
        }
    }
}
