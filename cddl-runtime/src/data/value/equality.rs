//! Equality as `.eq` and `.ne` define it (RFC 8610 section 3.8.6).

use cddl_wire::shared::checks::eq;

use crate::Value;

/// Inside a container, an integer and a float differ, unless they came from JSON.
pub(crate) fn nested_eq(a: &Value, b: &Value, json: bool) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| nested_eq(a, b, json)),
        (Value::Map(a), Value::Map(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| nested_eq(a, b, json)))
        }
        (Value::Tag(m, a), Value::Tag(n, b)) => m == n && nested_eq(a, b, json),
        (Value::Int(_), Value::Float(_)) | (Value::Float(_), Value::Int(_)) if !json => false,
        _ => a.as_scalar().zip(b.as_scalar()).is_some_and(|(a, b)| eq(a, b)),
    }
}
