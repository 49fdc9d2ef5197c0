//! Bounds on what an item may take.

/// How deeply an item may nest, which bounds the stack that reading and writing take.
///
/// ```
/// use cddl_wire::{Decode, ErrorKind, Limits, Value};
///
/// let three_levels = [0x81, 0x81, 0x80];
/// assert!(Value::from_cbor(&three_levels).is_ok());
/// assert_eq!(Value::from_cbor_with(&three_levels, Limits::new().depth(2)).unwrap_err().kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) depth: usize,
}

impl Limits {
    /// The default: 32 levels.
    pub const fn new() -> Self {
        Self { depth: 32 }
    }

    /// Allows so many levels of arrays, maps, tags, embedded items and recursive groups.
    #[must_use]
    pub const fn depth(mut self, levels: usize) -> Self {
        self.depth = levels;
        self
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
