//! The formats that an item can come from or go to.

/// Where the bytes came from, which decides how numbers match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Cbor,
    /// Converted from JSON, which has one kind of number (RFC 8610 Appendix E).
    Json,
    /// Converted from JSON in which text stands for bytes and integer keys, and tags are left out.
    ExtendedJson,
    /// Converted from a binary serde format, so the bytes are not the sender's.
    Serde,
}

impl Format {
    #[inline]
    pub(crate) fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::ExtendedJson)
    }
}
