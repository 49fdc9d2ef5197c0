//! Conversions between [`Value`] and `ciborium::Value`.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;

use ciborium::Value as Foreign;

use crate::data::value::Value;
use crate::decode::TOO_DEEP;
use crate::encode::{Target, measure};
use crate::error::brief;
use crate::{Error, ErrorKind, Limits};

/// Fails on a map with the same key twice, and beyond the default depth limit.
impl TryFrom<Foreign> for Value {
    type Error = Error;

    fn try_from(value: Foreign) -> Result<Self, Error> {
        import(value, Limits::new().depth)
    }
}

fn import(value: Foreign, depth_left: usize) -> Result<Value, Error> {
    let inner = |value| match depth_left.checked_sub(1) {
        Some(left) => import(value, left),
        None => Err(Error::new(ErrorKind::Limit, TOO_DEEP)),
    };
    Ok(match value {
        Foreign::Integer(n) => Value::Int(n.into()),
        Foreign::Bytes(bytes) => bytes.into(),
        Foreign::Float(x) => Value::Float(x),
        Foreign::Text(text) => Value::Text(text),
        Foreign::Bool(flag) => Value::Bool(flag),
        Foreign::Null => Value::Null,
        Foreign::Tag(number, content) => Value::Tag(number, Box::new(inner(*content)?)),
        Foreign::Array(items) => Value::Array(items.into_iter().map(inner).collect::<Result<_, _>>()?),
        Foreign::Map(pairs) => {
            let mut members = BTreeMap::new();
            for (key, value) in pairs {
                let key = inner(key)?;
                if members.contains_key(&key) {
                    return Err(Error::new(ErrorKind::DuplicateKey, format_args!("duplicate key {}", brief(key))));
                }
                members.insert(key, inner(value)?);
            }
            Value::Map(members)
        }
        _ => return Err(Error::new(ErrorKind::Unrepresentable, "an unknown kind of ciborium value")),
    })
}

/// Fails on `undefined` and the other simple values, which ciborium lacks.
impl TryFrom<Value> for Foreign {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self, Error> {
        measure::<Value>(&value, Target::Serde, Limits::new()).map(|_| export(value))
    }
}

fn export(value: Value) -> Foreign {
    match value {
        Value::Int(n) => n.into(),
        Value::Bytes(bytes) => Foreign::Bytes(bytes.into()),
        Value::Text(text) => Foreign::Text(text),
        Value::Array(items) => Foreign::Array(items.into_iter().map(export).collect()),
        Value::Map(members) => Foreign::Map(members.into_iter().map(|(k, v)| (export(k), export(v))).collect()),
        Value::Tag(number, content) => Foreign::Tag(number, Box::new(export(*content))),
        Value::Bool(flag) => Foreign::Bool(flag),
        Value::Simple(n @ (20 | 21)) => Foreign::Bool(n == 21),
        Value::Float(x) => Foreign::Float(x),
        // The caller has refused every simple value but null.
        Value::Null | Value::Undefined | Value::Simple(_) => Foreign::Null,
    }
}
