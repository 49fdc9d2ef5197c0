use crate::{Error, ErrorKind};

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
    pub(crate) size: usize,
}

impl Limits {
    /// The default limits: 256 levels of nesting, and any size.
    pub const fn new() -> Self {
        Self { depth: 256, size: usize::MAX }
    }

    /// Sets how many arrays, maps, tags, embedded items and recursive groups may enclose an item.
    ///
    /// Each level uses stack, so a thread that raises this needs a stack to match.
    #[must_use]
    pub const fn depth(mut self, levels: usize) -> Self {
        self.depth = levels;
        self
    }

    /// Sets how many bytes the encoding of an item may have.
    #[must_use]
    pub const fn size(mut self, bytes: usize) -> Self {
        self.size = bytes;
        self
    }

    #[inline]
    pub(crate) fn check_size(self, bytes: usize) -> Result<(), Error> {
        if bytes <= self.size { Ok(()) } else { Err(self.too_large()) }
    }

    #[cold]
    pub(crate) fn too_large(self) -> Error {
        Error::new(ErrorKind::Limit, format_args!("the item is larger than the limit of {} bytes", self.size))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
