//! Values that remember the bytes that they were read from, so that a signature over those holds.

use core::fmt;
use core::ops::Deref;

use crate::error::ReadResult;
use crate::read::Reader;
use crate::write::Writer;
use crate::{Decode, Encode, Error};

macro_rules! with_bytes {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a, T> {
            value: T,
            bytes: Option<&'a [u8]>,
        }

        impl<'a, T> $name<'a, T> {
            /// The bytes that the value was read from, unless it was built.
            pub const fn bytes(&self) -> Option<&'a [u8]> {
                self.bytes
            }

            /// The value, without its bytes.
            pub fn into_inner(self) -> T {
                self.value
            }
        }

        impl<T> Deref for $name<'_, T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.value
            }
        }

        /// The values are compared, and not their bytes.
        impl<T: PartialEq> PartialEq for $name<'_, T> {
            fn eq(&self, other: &Self) -> bool {
                self.value == other.value
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $name<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.value).finish()
            }
        }
    )*};
}

with_bytes! {
    /// `bstr .cbor T`: an item in a byte string. One that was read is written back as the same bytes.
    ///
    /// ```
    /// use cddl_wire::{Cbor, Decode, Encode};
    ///
    /// let five = Cbor::<u64>::from_cbor(&[0x42, 0x18, 0x05])?;
    /// assert_eq!((*five, five.bytes()), (5, Some(&[0x18, 0x05][..])));
    /// assert_eq!((five.encoded_len()?, Cbor::new(5u64)?.encoded_len()?), (3, 2));
    /// # Ok::<(), cddl_wire::Error>(())
    /// ```
    Cbor;
    /// `bstr .cborseq T`: as [`Cbor`], for a sequence of items that `T` sees as an array.
    CborSeq;
    /// A rule with the option `keep_bytes`. One that was read is written back as the same bytes.
    Kept;
}

macro_rules! embedded {
    ($($name:ident, $check:ident, $sequence:expr;)*) => {$(
        impl<T: Encode> $name<'_, T> {
            /// Takes a value, which is encoded whenever this is written.
            ///
            /// # Errors
            /// If the value is not valid.
            pub fn new(value: T) -> Result<Self, Error> {
                value.encoded_len().map(|_| Self { value, bytes: None })
            }
        }

        impl<'a, T: Decode<'a>> Decode<'a> for $name<'a, T> {
            fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
                reader.embedded(Reader::$check, T::read).map(|(bytes, value)| Self { value, bytes: Some(bytes) })
            }
        }

        impl<T: Encode> Encode for $name<'_, T> {
            fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
                match self.bytes {
                    Some(bytes) => writer.bytes(bytes, 0, usize::MAX),
                    None => writer.embedded($sequence, &|writer| self.value.write(writer)),
                }
            }
        }
    )*};
}

embedded! {
    Cbor, check_whole, None;
    CborSeq, check_sequence, Some(|reader| reader.check_sequence());
}

impl<T> From<T> for Kept<'_, T> {
    fn from(value: T) -> Self {
        Self { value, bytes: None }
    }
}

impl<T: Default> Default for Kept<'_, T> {
    fn default() -> Self {
        T::default().into()
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Kept<'a, T> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        let (start, value) = (reader.rest, T::read(reader)?);
        Ok(Self { value, bytes: start.get(..start.len() - reader.rest.len()) })
    }
}

impl<T: Encode> Encode for Kept<'_, T> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        match self.bytes {
            Some(bytes) => writer.kept(bytes, &|writer| self.value.write(writer)),
            None => self.value.write(writer),
        }
    }
}
