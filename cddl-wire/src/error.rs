//! Why data was refused.

use core::fmt;

/// Why data was refused, and where.
///
/// It displays as `a range, a size or a control does not hold (at byte 57)`. For a path and the reason in the schema's
/// words, give the same bytes to `cddl validate`.
///
/// ```
/// use cddl_wire::{Decode, ErrorKind, List};
///
/// let error = List::<u8>::from_cbor(&[0x82, 0x01, 0xf5]).unwrap_err(); // [1, true]
/// assert_eq!((error.kind(), error.offset()), (ErrorKind::Mismatch, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) offset: usize,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside the item.
    Truncated,
    /// The input is not well-formed CBOR, or a text string is not UTF-8.
    Malformed,
    /// Bytes follow the item.
    TrailingBytes,
    /// A map has the same key twice.
    DuplicateKey,
    /// The item nests too deeply, or takes too many steps to check. It may be valid.
    Limit,
    /// An item is not of the type, or not the constant, that the schema asks for.
    Mismatch,
    /// An item is of the right type but fails a range, a control or an occurrence.
    Constraint,
    /// A required member or element is absent.
    Missing,
    /// A member or element is present that no entry allows.
    Unexpected,
    /// A string comes in chunks, which only a heap could join. The item may be valid.
    Chunked,
    /// The value is valid, but its encoding is longer than the slice.
    BufferTooSmall,
    /// Only the encoding shows whether a large value is valid, so ask `to_cbor_slice` instead of `validate`.
    NeedsBuffer,
}

impl Error {
    /// The class of the error.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where the item at fault starts in the input, or about where it would be in the output.
    pub const fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self.kind {
            ErrorKind::Truncated => "the input ends too early",
            ErrorKind::Malformed => "the input is not CBOR",
            ErrorKind::TrailingBytes => "bytes follow the item",
            ErrorKind::DuplicateKey => "a map has a key twice",
            ErrorKind::Limit => "the item is too deep or too costly to check",
            ErrorKind::Mismatch => "an item is of the wrong type",
            ErrorKind::Constraint => "a range, a size or a control does not hold",
            ErrorKind::Missing => "a member or an element is missing",
            ErrorKind::Unexpected => "a member or an element is not allowed",
            ErrorKind::Chunked => "a string is in chunks",
            ErrorKind::BufferTooSmall => "the buffer is too small",
            ErrorKind::NeedsBuffer => "the value can only be checked by writing it",
        };
        write!(f, "{reason} (at byte {})", self.offset)
    }
}

impl core::error::Error for Error {}

/// A step of reading or writing failed. The reader or the writer knows why.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Miss;

#[doc(hidden)]
pub type ReadResult<T> = Result<T, Miss>;

/// The error of a conversion from another variant, or from a value that stands for none.
#[doc(hidden)]
pub const fn mismatch() -> Error {
    Error { kind: ErrorKind::Mismatch, offset: 0 }
}
