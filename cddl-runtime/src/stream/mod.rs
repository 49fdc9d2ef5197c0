//! CBOR sequences (RFC 8742) whose bytes arrive piece by piece.
//!
//! `framer` finds the end of one item, and `splitter` keeps the place in the stream. The three front ends differ only
//! in who owns the bytes and how more of them come.

#[cfg(feature = "tokio-util")]
mod codec;
mod framer;
mod push;
#[cfg(feature = "std")]
mod reader;
mod splitter;

#[cfg(feature = "tokio-util")]
pub use codec::SequenceCodec;
pub use push::SequenceDecoder;
#[cfg(feature = "std")]
pub use reader::{ReadError, SequenceReader};
