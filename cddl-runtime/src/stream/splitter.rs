//! Splits a stream into items, and keeps to the limits while each is still arriving.

use super::framer::{Frame, Framer};
use crate::data::Format;
use crate::decode::decode_all;
use crate::{Error, ErrorKind, Limits};

/// It holds no bytes. Each method takes the `pending` ones: those that have come, and are in no earlier item.
#[derive(Debug)]
pub(super) struct Splitter {
    pub limits: Limits,
    framer: Framer,
    /// Where the pending bytes start in the stream.
    pub offset: usize,
    /// An item had no end that could be found, so there is no telling where the next one starts.
    pub is_lost: bool,
}

impl Splitter {
    pub fn new(limits: Limits) -> Self {
        Self { limits, framer: Framer::default(), offset: 0, is_lost: false }
    }

    /// The length of the next item, once all of it has come. The caller then drops that many bytes.
    ///
    /// After an error the stream [is lost](Self::is_lost), and this must not be called again.
    pub fn next_length(&mut self, pending: &[u8]) -> Result<Option<usize>, Error> {
        let error = match self.framer.scan(pending, self.limits.depth) {
            Frame::Whole(length) => {
                self.offset = self.offset.wrapping_add(length);
                return Ok(Some(length));
            }
            Frame::AtLeast(length) if length > self.limits.size => self.limits.too_large(),
            Frame::AtLeast(_) => return Ok(None),
            Frame::Broken => self.what_is_wrong(pending),
        };
        self.is_lost = true;
        Err(in_stream(error, self.offset))
    }

    /// As [`next_length`](Self::next_length), but an item that is too large is the last even if it came whole. So the
    /// outcome does not depend on how the stream was cut into chunks.
    pub fn next_length_within_limit(&mut self, pending: &[u8]) -> Result<Option<usize>, Error> {
        self.next_length(&pending[..pending.len().min(self.limits.size)])
    }

    /// An error if the stream ends inside an item.
    pub fn check_end(&self, pending: &[u8]) -> Result<(), Error> {
        if pending.is_empty() { Ok(()) } else { Err(in_stream(self.what_is_wrong(pending), self.offset)) }
    }

    fn what_is_wrong(&self, pending: &[u8]) -> Error {
        let checked = decode_all(pending, Format::Cbor, self.limits.size(usize::MAX), |decoder| decoder.valid_item());
        checked.err().unwrap_or_else(|| Error::new(ErrorKind::Malformed, "the item is not well-formed"))
    }
}

/// Makes the offset of an error count from the start of the stream.
pub(super) fn in_stream(error: Error, item_offset: usize) -> Error {
    let offset = item_offset.wrapping_add(error.offset().unwrap_or(0));
    error.at(Some(offset))
}
