//! Floats of JSON. What CBOR says of floats is in `cddl-wire`.

pub(crate) use cddl_wire::shared::{HALF, Narrow, SINGLE, as_key, has_idle_sign};

/// The integer that a JSON number stands for, if it is integral (RFC 8610 Appendix E).
pub(crate) fn json_integer(value: f64) -> Option<i128> {
    // An integer that comes through serde_json is rounded below `i64::MIN`, so there the value is in doubt.
    let exact = value > i64::MIN as f64 && value < u64::MAX as f64;
    // Converting to 64 bits is one instruction, and to 128 a call.
    let (int, rounded) = if value < 0.0 {
        (i128::from(value as i64), value as i64 as f64)
    } else {
        (i128::from(value as u64), value as u64 as f64)
    };
    (exact && rounded == value).then_some(int)
}
