//! CBOR sequences (RFC 8742) from a reader.

mod framer;

use alloc::vec::Vec;
use core::fmt;
use std::io;

use crate::decode::{Format, decode_all};
use crate::{Decode, Error, Limits};
use framer::{Frame, Framer};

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
    limits: Limits,
    framer: Framer,
    /// The bytes from `start` to `end` have been read, and not yet returned.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where `start` is in the stream.
    offset: usize,
    /// An item had no end that could be found, so there is no telling where the next one starts.
    is_lost: bool,
}

/// Why an item could not be read from a stream.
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
        let (framer, buffer) = Default::default();
        Self { reader, limits, framer, buffer, start: 0, end: 0, offset: 0, is_lost: false }
    }

    /// The next item, or `None` at the end of the input.
    ///
    /// An item that does not match `T` is passed over. One that is not well-formed, or is past a limit,
    /// may have no end to find, and is then the last.
    pub fn read<'a, T: Decode<'a>>(&'a mut self) -> Option<Result<T, ReadError>> {
        let limits = self.limits;
        Some(self.next_frame()?.and_then(|(offset, bytes)| {
            T::from_cbor_with(bytes, limits).map_err(|error| ReadError::in_stream(error, offset))
        }))
    }

    /// The items that are left. It also ends after an I/O error or an item that is cut short.
    pub fn items<T: for<'a> Decode<'a>>(&mut self) -> impl Iterator<Item = Result<T, ReadError>> {
        let mut is_stuck = false;
        core::iter::from_fn(move || {
            let offset = self.offset;
            let item = if is_stuck { None } else { self.read() };
            is_stuck = self.offset == offset;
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
        while !self.is_lost {
            let error = match self.framer.scan(&self.buffer[self.start..self.end], self.limits.depth) {
                Frame::Whole(length) => {
                    let (start, offset) = (self.start, self.offset);
                    (self.start, self.offset) = (start + length, offset.wrapping_add(length));
                    return Some(Ok((offset, &self.buffer[start..self.start])));
                }
                Frame::AtLeast(length) if length > self.limits.size => self.limits.too_large(),
                Frame::AtLeast(_) => match self.fill() {
                    Ok(0) if self.start == self.end => return None,
                    Ok(0) => return Some(Err(ReadError::in_stream(self.what_is_wrong(), self.offset))),
                    Err(error) if error.kind() != io::ErrorKind::Interrupted => return Some(Err(ReadError::Io(error))),
                    _ => continue,
                },
                Frame::Broken => self.what_is_wrong(),
            };
            self.is_lost = true;
            return Some(Err(ReadError::in_stream(error, self.offset)));
        }
        None
    }

    fn what_is_wrong(&self) -> Error {
        let (pending, limits) = (&self.buffer[self.start..self.end], self.limits.size(usize::MAX));
        let pending = decode_all(pending, Format::Cbor, limits, |decoder| decoder.valid_item());
        pending.err().unwrap_or_else(|| Error::new(crate::ErrorKind::Malformed, "the item is not well-formed"))
    }

    /// The buffer grows with the bytes that come, and never on the word of a length header.
    fn fill(&mut self) -> io::Result<usize> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        self.buffer.resize(self.buffer.len().max(self.end + READ_SIZE), 0);
        self.reader.read(&mut self.buffer[self.end..]).inspect(|count| self.end += count)
    }
}

impl ReadError {
    fn in_stream(error: Error, item_offset: usize) -> Self {
        let offset = item_offset.wrapping_add(error.offset().unwrap_or(0));
        Self::Data(error.at(Some(offset)))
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
