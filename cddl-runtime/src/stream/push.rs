//! CBOR sequences from chunks that the caller brings.

use alloc::vec::Vec;

use super::splitter::{Splitter, in_stream};
use crate::decode::{BYTES_PER_STEP, Steps};
use crate::{Decode, Error, Limits};

/// Takes the bytes of a CBOR sequence in chunks of any size, and gives its items. It does no I/O, and so never blocks.
///
/// The work is linear in the input, however that is split. If all the items are read after each chunk, the memory is
/// in proportion to one item and one chunk.
///
/// ```
/// use cddl_runtime::SequenceDecoder;
///
/// let mut decoder = SequenceDecoder::new();
/// decoder.push(&[0x01, 0x18]);
/// assert_eq!(decoder.read::<u64>(), Some(Ok(1)));
/// assert_eq!(decoder.read::<u64>(), None);
///
/// decoder.push(&[0x64]);
/// assert_eq!(decoder.read::<u64>(), Some(Ok(100)));
/// decoder.finish()?;
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Debug)]
pub struct SequenceDecoder {
    splitter: Splitter,
    /// The bytes before `start` are those of items that were returned.
    buffer: Vec<u8>,
    start: usize,
    /// Why no more items can be found.
    fault: Option<Error>,
}

impl SequenceDecoder {
    /// Decodes with the default limits, which allow an item of any size.
    pub fn new() -> Self {
        Self::with_limits(Limits::new())
    }

    /// Decodes with limits that hold for each item.
    pub fn with_limits(limits: Limits) -> Self {
        Self { splitter: Splitter::new(limits), buffer: Vec::new(), start: 0, fault: None }
    }

    /// Adds the next bytes of the stream. Once it [is broken](Self::is_broken), they are dropped.
    pub fn push(&mut self, chunk: &[u8]) {
        if self.is_broken() {
            return;
        }
        // No more is moved than is dropped, so that a backlog of items is not moved once for each of them.
        if self.start > 0 && self.start >= self.pending().len() {
            Steps::default().add(self.pending().len() / BYTES_PER_STEP);
            self.buffer.drain(..core::mem::take(&mut self.start));
        }
        self.buffer.extend_from_slice(chunk);
    }

    /// The next item, or `None` if it has not all come yet. The offset of an error counts from the start of the stream.
    ///
    /// An item that does not match `T` is passed over. One that is not well-formed, or is too large or too deep,
    /// [breaks](Self::is_broken) the stream as soon as that shows, which may be at its first head.
    pub fn read<'a, T: Decode<'a>>(&'a mut self) -> Option<Result<T, Error>> {
        if self.is_broken() {
            return None;
        }
        let start = self.start;
        let offset = self.splitter.offset;
        match self.splitter.next_length_within_limit(&self.buffer[start..]) {
            Ok(length) => {
                self.start += length?;
                let item = T::from_cbor_with(&self.buffer[start..self.start], self.splitter.limits);
                Some(item.map_err(|error| in_stream(error, offset)))
            }
            Err(error) => {
                self.buffer = Vec::new();
                self.start = 0;
                self.fault = Some(error.clone());
                Some(Err(error))
            }
        }
    }

    /// The items that have come whole.
    pub fn items<T: for<'a> Decode<'a>>(&mut self) -> impl Iterator<Item = Result<T, Error>> {
        core::iter::from_fn(|| self.read())
    }

    /// The bytes that were pushed, and are in no item that was returned.
    pub fn pending(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Whether an item had no end that could be found within the limits. No item follows that one.
    pub fn is_broken(&self) -> bool {
        self.fault.is_some()
    }

    /// Checks that the stream may end here. Call it once the last items have been read.
    ///
    /// # Errors
    /// [`Truncated`](crate::ErrorKind::Truncated) inside an item, [`TrailingBytes`](crate::ErrorKind::TrailingBytes)
    /// if a whole item has not been read, or else the error that broke the stream.
    pub fn finish(&self) -> Result<(), Error> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        match Splitter::new(self.splitter.limits).next_length(self.pending()) {
            Ok(Some(_)) => {
                let error = Error::new(crate::ErrorKind::TrailingBytes, "an item has not been read");
                Err(in_stream(error, self.splitter.offset))
            }
            Ok(None) | Err(_) => self.splitter.check_end(self.pending()),
        }
    }
}

impl Default for SequenceDecoder {
    fn default() -> Self {
        Self::new()
    }
}
