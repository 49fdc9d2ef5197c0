/// Bounds on the work that one item may cause.
///
/// ```
/// use cddl_runtime::{Decode, ErrorKind, Limits, Value};
///
/// let error = Value::from_cbor_with(&[0x81, 0x81, 0x00], Limits::new().depth(1)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) depth: usize,
}

impl Limits {
    /// The default limits: 256 levels of nesting.
    pub const fn new() -> Self {
        Self { depth: 256 }
    }

    /// Sets how many arrays, maps, tags, embedded items and recursive groups may enclose an item.
    ///
    /// Each level uses stack, so a thread that raises this needs a stack to match.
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
