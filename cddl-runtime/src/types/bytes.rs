use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::codec::WrongSize;
use crate::decode::{Decoder, Step};
use crate::encode::{Sink, Written};
use crate::{Decode, Encode, Error, ErrorKind};

/// `bstr`: a byte string, as opposed to an array of small integers. It displays as hexadecimal.
///
/// ```
/// use cddl_runtime::{Bytes, Encode};
///
/// let bytes = Bytes::from([0xca, 0xfe]);
/// assert_eq!(bytes.to_string(), "cafe");
/// assert_eq!(bytes.to_cbor()?, [0x42, 0xca, 0xfe]);
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bytes(pub Vec<u8>);

/// `bstr .size N`: a byte string of fixed length, held inline. It displays as hexadecimal.
///
/// ```
/// use cddl_runtime::{ByteArray, Decode};
///
/// assert_eq!(ByteArray::<2>::from_cbor(&[0x42, 0xca, 0xfe])?, ByteArray([0xca, 0xfe]));
/// assert!(ByteArray::<2>::from_cbor(&[0x41, 0xca]).is_err());
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteArray<const N: usize>(pub [u8; N]);

macro_rules! byte_string {
    ([$($params:tt)*] $ty:ty, $inner:ty) => {
        impl<$($params)*> Deref for $ty {
            type Target = [u8];

            fn deref(&self) -> &[u8] {
                &self.0
            }
        }

        impl<$($params)*> DerefMut for $ty {
            fn deref_mut(&mut self) -> &mut [u8] {
                &mut self.0
            }
        }

        impl<$($params)*> AsRef<[u8]> for $ty {
            fn as_ref(&self) -> &[u8] {
                self
            }
        }

        impl<$($params)*> Borrow<[u8]> for $ty {
            fn borrow(&self) -> &[u8] {
                self
            }
        }

        impl<$($params)*> From<$inner> for $ty {
            fn from(bytes: $inner) -> Self {
                Self(bytes)
            }
        }

        impl<$($params)*> From<$ty> for $inner {
            fn from(bytes: $ty) -> Self {
                bytes.0
            }
        }

        impl<$($params)*> fmt::Display for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
        }

        impl<$($params)*> fmt::Debug for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "h'{self}'")
            }
        }

        impl<$($params)*> Encode for $ty {
            crate::__to_cbor!();

            #[inline]
            fn encode<S: Sink>(&self, sink: S) -> Written<S> {
                sink.bytes(self)
            }
        }

        crate::__impl_serde!([$($params)*] for $ty);
    };
}

byte_string!([] Bytes, Vec<u8>);
byte_string!([const N: usize] ByteArray<N>, [u8; N]);

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }
}

impl<const N: usize> From<[u8; N]> for Bytes {
    fn from(bytes: [u8; N]) -> Self {
        Self(bytes.into())
    }
}

impl<const N: usize> From<&[u8; N]> for Bytes {
    fn from(bytes: &[u8; N]) -> Self {
        Self(bytes.into())
    }
}

impl<const N: usize> From<&[u8; N]> for ByteArray<N> {
    fn from(bytes: &[u8; N]) -> Self {
        Self(*bytes)
    }
}

impl<const N: usize> TryFrom<&[u8]> for ByteArray<N> {
    type Error = Error;

    fn try_from(bytes: &[u8]) -> Result<Self, Error> {
        let wrong = WrongSize(bytes.len(), N as u64, N as u64);
        let error = |_| Error::new(ErrorKind::Constraint, format_args!("the byte string {wrong}"));
        bytes.try_into().map(Self).map_err(error)
    }
}

impl<const N: usize> Default for ByteArray<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

impl<'de> Decode<'de> for Bytes {
    crate::__from_cbor!('de);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut Decoder<'de>) -> Step<Self> {
        decoder.owned_bytes().map(Self)
    }
}

impl<'de, const N: usize> Decode<'de> for ByteArray<N> {
    crate::__from_cbor!('de);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut Decoder<'de>) -> Step<Self> {
        let start = decoder.position();
        let bytes = decoder.bytes()?;
        if let Ok(array) = (*bytes).try_into() {
            return Ok(Self(array));
        }
        Err(decoder.violates(start, &WrongSize(bytes.len(), N as u64, N as u64)))
    }
}
