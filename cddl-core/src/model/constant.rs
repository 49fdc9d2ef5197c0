//! A value that the schema spells out.

use cddl_runtime::Value;
use cddl_runtime::rt::{self, Atom};

/// A value of the schema, with the encoding that an [`Atom`] needs if it is not a scalar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Constant {
    pub value: Value,
    pub encoded: Vec<u8>,
    /// Its spelling in JSON, if `value` is only that of CBOR.
    pub in_json: Option<Value>,
}

impl Constant {
    pub fn new(value: Value) -> Self {
        Self { encoded: rt::unchecked_cbor::<Value>(&value), value, in_json: None }
    }

    /// The value as it is spelled in either format.
    pub fn spellings(&self) -> impl Iterator<Item = &Value> {
        self.in_json.iter().chain([&self.value])
    }

    /// The constant as JSON or as CBOR spells it.
    pub fn atom_in(&self, is_json: bool) -> Atom<'_> {
        self.in_json.as_ref().filter(|_| is_json).and_then(Value::as_scalar).unwrap_or(self.atom())
    }

    /// The value as JSON spells it.
    pub fn json(&self) -> &Value {
        self.in_json.as_ref().unwrap_or(&self.value)
    }

    pub fn atom(&self) -> Atom<'_> {
        self.value.as_scalar().unwrap_or(Atom::Compound(&self.encoded))
    }
}
