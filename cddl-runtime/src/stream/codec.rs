//! CBOR sequences for `tokio_util::codec`.

use core::fmt;
use core::marker::PhantomData;
use std::io;

use tokio_util::bytes::{Buf, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use super::ReadError;
use super::splitter::{Splitter, in_stream};
use crate::{Decode, Encode, Limits};

/// A `tokio_util` codec that reads a CBOR sequence of `T`, and writes any type that has [`Encode`].
///
/// It finds items as [`SequenceDecoder`](crate::SequenceDecoder) does, in the buffer of the `Framed`. An item that does
/// not match `T` is an error, at which a `Framed` ends. To go on after one, read [`Value`](crate::Value)s and call
/// [`decode_as`](Encode::decode_as). A value that is invalid or past the limits is not written: it gets
/// `InvalidInput` around an [`Error`](crate::Error).
///
/// ```
/// use cddl_runtime::{Limits, SequenceCodec};
/// use tokio_util::bytes::BytesMut;
/// use tokio_util::codec::{Decoder, Encoder};
///
/// let mut codec = SequenceCodec::<u64>::with_limits(Limits::new().size(1 << 20));
/// let mut buffer = BytesMut::new();
/// codec.encode(100u64, &mut buffer)?;
/// assert_eq!(codec.decode(&mut buffer)?, Some(100));
/// # Ok::<(), cddl_runtime::ReadError>(())
/// ```
pub struct SequenceCodec<T> {
    splitter: Splitter,
    /// Why no more items can be found.
    fault: Option<crate::Error>,
    item: PhantomData<fn() -> T>,
}

impl<T> SequenceCodec<T> {
    /// A codec with the default limits, which allow an item of any size.
    pub fn new() -> Self {
        Self::with_limits(Limits::new())
    }

    /// A codec with limits that hold for each item, in both directions.
    pub fn with_limits(limits: Limits) -> Self {
        Self { splitter: Splitter::new(limits), fault: None, item: PhantomData }
    }
}

impl<T: for<'de> Decode<'de>> Decoder for SequenceCodec<T> {
    type Item = T;
    type Error = ReadError;

    fn decode(&mut self, pending: &mut BytesMut) -> Result<Option<T>, ReadError> {
        let offset = self.splitter.offset;
        let length = match &self.fault {
            // `Framed` can be polled again after an error, and must not gather bytes that will never be an item.
            Some(fault) => Err(fault.clone()),
            None => self.splitter.next_length_within_limit(pending),
        };
        match length {
            Ok(None) => Ok(None),
            Ok(Some(length)) => {
                let item = T::from_cbor_with(&pending[..length], self.splitter.limits);
                pending.advance(length);
                item.map(Some).map_err(|error| ReadError::Data(in_stream(error, offset)))
            }
            Err(error) => {
                pending.clear();
                self.fault = Some(error.clone());
                Err(ReadError::Data(error))
            }
        }
    }

    fn decode_eof(&mut self, pending: &mut BytesMut) -> Result<Option<T>, ReadError> {
        match self.decode(pending)? {
            Some(item) => Ok(Some(item)),
            None => self.splitter.check_end(pending).map(|()| None).map_err(ReadError::Data),
        }
    }
}

impl<T, Sent: Encode> Encoder<Sent> for SequenceCodec<T> {
    type Error = io::Error;

    fn encode(&mut self, item: Sent, out: &mut BytesMut) -> io::Result<()> {
        let bytes = item.to_cbor_with(self.splitter.limits);
        out.extend_from_slice(&bytes.map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?);
        Ok(())
    }
}

/// The error of a `Decoder` has to have this.
impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl<T> Default for SequenceCodec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for SequenceCodec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SequenceCodec").field("limits", &self.splitter.limits).finish_non_exhaustive()
    }
}
