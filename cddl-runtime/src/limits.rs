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
    pub(crate) memory: usize,
}

impl Limits {
    /// The default limits: 256 levels of nesting, any size and any memory.
    pub const fn new() -> Self {
        Self { depth: 256, size: usize::MAX, memory: usize::MAX }
    }

    /// Sets how many arrays, maps, tags, embedded items and recursive groups may enclose an item.
    ///
    /// Each level uses stack. Up to 256 levels may take 1.75 MiB, and more levels more in proportion, so a
    /// thread that raises this needs a stack to match.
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

    /// Sets how many bytes decoding one item may allocate.
    ///
    /// A value can be hundreds of times as large as its encoding: one byte, an empty map, may stand for a
    /// struct with a hundred optional fields. So a server should set this as well as [`size`](Self::size).
    ///
    /// What an alternative allocates counts even if it is then given up. The allocator's own overhead does not
    /// count, nor does a copy of the input, nor what a type that implements `Decode` by hand allocates.
    ///
    /// ```
    /// use cddl_runtime::{Decode, ErrorKind, Limits};
    ///
    /// let thousand_zeros = [&[0x99, 0x03, 0xe8][..], &[0; 1000]].concat();
    /// assert!(Vec::<u64>::from_cbor_with(&thousand_zeros, Limits::new().memory(8000)).is_ok());
    /// let error = Vec::<u64>::from_cbor_with(&thousand_zeros, Limits::new().memory(7999)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    #[must_use]
    pub const fn memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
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
