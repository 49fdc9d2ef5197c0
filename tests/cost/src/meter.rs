//! Measures one decode, and builds the inputs to measure.

use cddl_core::Rule;
use cddl_runtime::rt::steps_taken;
use cddl_runtime::{Decode, Encode, Error, ErrorKind, Value};

/// Generates the types of a schema, and `schema()`, which loads it for the matcher.
macro_rules! schema {
    ($text:tt $(, $($options:tt)*)?) => {
        #[allow(deprecated)]
        mod generated {
            cddl_macro::cddl!($text $(, $($options)*)?);
        }
        use generated::*;

        fn rule(name: &str) -> cddl_core::Rule<'static> {
            static SCHEMA: std::sync::OnceLock<cddl_core::Schema> = std::sync::OnceLock::new();
            SCHEMA.get_or_init(|| cddl_core::Schema::parse($text).unwrap()).rule(name).unwrap()
        }
    };
}
pub(crate) use schema;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub verdict: Result<(), ErrorKind>,
    pub steps: u64,
    /// The most bytes that were allocated at once.
    pub peak: u64,
    pub allocations: u64,
    /// All the bytes that were allocated, whether or not they were freed again.
    pub allocated: u64,
    /// The bytes that were never freed.
    pub leaked: i64,
}

pub fn measure<T>(decode: impl FnOnce() -> Result<T, Error>) -> Cost {
    let (before, mut verdict) = (steps_taken(), Ok(()));
    let heap = allocation_counter::measure(|| verdict = decode().map(drop).map_err(|error| error.kind()));
    let steps = steps_taken() - before;
    Cost {
        verdict,
        steps,
        peak: heap.bytes_max,
        allocations: heap.count_total,
        allocated: heap.bytes_total,
        leaked: heap.bytes_current,
    }
}

/// The costs of generated code and of the matcher, which have to agree on the verdict.
pub fn costs<T: for<'de> Decode<'de>>(rule: Rule<'_>, bytes: &[u8]) -> [Cost; 2] {
    let [generated, matched] = [measure(|| T::from_cbor(bytes)), measure(|| rule.check_cbor(bytes))];
    assert_eq!(generated.verdict, matched.verdict);
    [generated, matched]
}

/// Checks the verdict on an input, and that it takes at most so many steps for each byte.
#[track_caller]
pub fn assert_cost<T: for<'de> Decode<'de>>(
    rule: Rule<'_>,
    bytes: &[u8],
    verdict: Result<(), ErrorKind>,
    per_byte: u64,
) {
    for cost in costs::<T>(rule, bytes) {
        assert_eq!(cost.verdict, verdict);
        assert!((1..=per_byte * bytes.len() as u64).contains(&cost.steps), "{cost:?} for {} bytes", bytes.len());
    }
}

pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

pub fn nested(open: &str, core: &str, close: &str, depth: usize) -> Vec<u8> {
    hex(&format!("{}{core}{}", open.repeat(depth), close.repeat(depth)))
}

/// An array of so many copies of an item, in hexadecimal.
pub fn list(item: &str, count: usize) -> String {
    format!("9a{count:08x}{}", item.repeat(count))
}

pub fn byte_string(content: Vec<u8>) -> Vec<u8> {
    Value::from(content).to_cbor().unwrap()
}
