use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::ops::{Deref, DerefMut};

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

impl<const N: usize> Default for ByteArray<N> {
    fn default() -> Self {
        Self([0; N])
    }
}
