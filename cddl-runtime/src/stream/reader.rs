//! CBOR sequences (RFC 8742) from a reader.

use alloc::vec::Vec;
use core::fmt;
use std::io;

use super::splitter::{Splitter, in_stream};
use crate::{Decode, Error, Limits};

const READ_SIZE: usize = 16 << 10;

/// Reads CBOR items one after another, in memory bounded by the largest of them.
///
/// It returns an item as soon as its last byte has come. After an I/O error, such as `WouldBlock`, or
/// after input that ends early, nothing is lost: reading again goes on where it stopped.
///
/// ```
/// use cddl_runtime::SequenceReader;
///
/// let mut sequence = SequenceReader::new(&[0x01, 0x18, 0x64][..]);
/// let numbers: Vec<u64> = sequence.items().collect::<Result<_, _>>()?;
/// assert_eq!(numbers, [1, 100]);
/// # Ok::<(), cddl_runtime::ReadError>(())
/// ```
#[derive(Debug)]
pub struct SequenceReader<R> {
    reader: R,
    splitter: Splitter,
    /// The bytes from `start` to `end` have been read, and not yet returned.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
}

/// Why an item could not be read from a stream.
///
/// ```
/// use cddl_runtime::{ReadError, SequenceReader};
///
/// let mut sequence = SequenceReader::new(&[0xf5, 0x01][..]); // true, 1
/// assert!(matches!(sequence.read::<u64>(), Some(Err(ReadError::Data(_)))));
/// assert!(matches!(sequence.read::<u64>(), Some(Ok(1))));
/// ```
#[derive(Debug)]
pub enum ReadError {
    /// The reader failed.
    Io(io::Error),
    /// The item was refused. Its offset counts from the start of the stream.
    Data(Error),
}

impl<R: io::Read> SequenceReader<R> {
    /// Reads with the default limits, which allow an item of any size.
    pub fn new(reader: R) -> Self {
        Self::with_limits(reader, Limits::new())
    }

    /// Reads with limits that hold for each item.
    pub fn with_limits(reader: R, limits: Limits) -> Self {
        Self { reader, splitter: Splitter::new(limits), buffer: Vec::new(), start: 0, end: 0 }
    }

    /// The next item, or `None` at the end of the input.
    ///
    /// An item that does not match `T` is passed over. One that is not well-formed, or is past a limit,
    /// may have no end to find, and is then the last.
    pub fn read<'a, T: Decode<'a>>(&'a mut self) -> Option<Result<T, ReadError>> {
        let limits = self.splitter.limits;
        Some(self.next_frame()?.and_then(|(offset, bytes)| {
            T::from_cbor_with(bytes, limits).map_err(|error| ReadError::Data(in_stream(error, offset)))
        }))
    }

    /// The items that are left. It also ends after an I/O error or an item that is cut short.
    pub fn items<T: for<'a> Decode<'a>>(&mut self) -> impl Iterator<Item = Result<T, ReadError>> {
        let mut is_stuck = false;
        core::iter::from_fn(move || {
            let offset = self.splitter.offset;
            let item = if is_stuck { None } else { self.read() };
            is_stuck = self.splitter.offset == offset;
            item
        })
    }

    /// The reader, and the bytes that were taken from it but are in no item that was returned.
    pub fn into_parts(self) -> (R, Vec<u8>) {
        (self.reader, self.buffer[self.start..self.end].into())
    }

    /// The offset and the bytes of the next item. Only its framing is sure to be right.
    #[doc(hidden)]
    pub fn next_frame(&mut self) -> Option<Result<(usize, &[u8]), ReadError>> {
        while !self.splitter.is_lost {
            let start = self.start;
            let offset = self.splitter.offset;
            match self.splitter.next_length(&self.buffer[start..self.end]) {
                Ok(Some(length)) => {
                    self.start += length;
                    return Some(Ok((offset, &self.buffer[start..self.start])));
                }
                Ok(None) => match self.fill() {
                    Ok(0) => {
                        let ending = self.splitter.check_end(&self.buffer[self.start..self.end]);
                        return ending.err().map(|error| Err(ReadError::Data(error)));
                    }
                    Err(error) if error.kind() != io::ErrorKind::Interrupted => return Some(Err(ReadError::Io(error))),
                    _ => {}
                },
                Err(error) => return Some(Err(ReadError::Data(error))),
            }
        }
        None
    }

    /// The buffer grows with the bytes that come, and never on the word of a length header.
    fn fill(&mut self) -> io::Result<usize> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
        }
        self.buffer.resize(self.buffer.len().max(self.end + READ_SIZE), 0);
        self.reader.read(&mut self.buffer[self.end..]).inspect(|count| self.end += count)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Data(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for ReadError {}
