use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

use crate::data::blank::{Blank, overwrite};
use crate::data::short::{SHORT, packed};
use crate::data::{ARRAY, BREAK, Format, INDEFINITE};
use crate::decode::{Decoder, Miss, ReadResult};
use crate::encode::{Sink, Written};
use crate::{Decode, Encode, Error, ErrorKind, KeyOrder, Limits};

/// `bstr .cbor T`: an item, and the exact bytes that it was read from or written as.
///
/// The bytes are written back unchanged, so a signature over them still verifies. Two of these are
/// equal when their bytes are. To change the item, use [`edit`](Self::edit).
///
/// ```
/// use cddl_runtime::{Cbor, Decode, Encode};
///
/// let long_form = [0x42, 0x18, 0x05];
/// let five = Cbor::<u64>::from_cbor(&long_form)?;
/// assert_eq!(*five, 5);
/// assert_eq!(five.to_cbor()?, long_form);
/// assert_eq!(Cbor::new(5u64)?.bytes(), [0x05]);
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Cbor<T> {
    value: T,
    bytes: Stored,
}

/// `bstr .cborseq T`: as [`Cbor`], for a sequence of items that `T` sees as an array.
///
/// ```
/// use cddl_runtime::CborSeq;
///
/// let numbers = CborSeq::new(vec![1u64, 2])?;
/// assert_eq!(numbers.bytes(), [0x01, 0x02]);
/// assert_eq!(*numbers, [1, 2]);
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct CborSeq<T> {
    value: T,
    bytes: Stored,
}

#[derive(Clone)]
enum Stored {
    /// Most protected headers are no longer, and so need no allocation.
    Short(ShortBytes),
    /// With a depth limit that the item is known to keep to.
    Long(Box<[u8]>, u32),
}

/// The last byte is the length. Being aligned, it is moved in whole words.
#[derive(Clone)]
#[repr(align(8))]
struct ShortBytes([u8; SHORT + 1]);

/// The depth limit of an item that has not been held to one.
const UNKNOWN_DEPTH: usize = u32::MAX as usize;

impl Stored {
    const EMPTY: Self = Self::Short(ShortBytes([0; SHORT + 1]));

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(bytes: Cow<'_, [u8]>, depth: usize) -> Self {
        if bytes.len() > SHORT {
            return Self::Long(bytes.into(), depth.min(UNKNOWN_DEPTH) as u32);
        }
        Self::Short(ShortBytes((packed(&bytes) | ((bytes.len() as u128) << (8 * SHORT))).to_le_bytes()))
    }

    /// How many levels are enough for the item.
    #[inline]
    fn enough_depth(&self) -> usize {
        // Each level takes at least a byte, bar the array that stands for a sequence.
        match self {
            Self::Short(ShortBytes(bytes)) => usize::from(bytes[SHORT]) + 1,
            Self::Long(bytes, u32::MAX) => bytes.len() + 1,
            Self::Long(bytes, depth) => (bytes.len() + 1).min(*depth as usize),
        }
    }
}

/// Gives the CBOR of a value, and a depth limit that it keeps to. A limit that leaves levels for whatever
/// will enclose the item spares checking it again there.
fn encode_content<T: Encode>(value: &T) -> Result<(Vec<u8>, usize), Error> {
    let depth = Limits::new().depth / 2;
    match value.to_cbor_with(Limits::new().depth(depth)) {
        Ok(bytes) => Ok((bytes, depth)),
        Err(_) => Ok((value.to_cbor()?, UNKNOWN_DEPTH)),
    }
}

impl<T: Encode> Cbor<T> {
    /// Encodes `value`.
    ///
    /// # Errors
    /// If the value is not valid.
    pub fn new(value: T) -> Result<Self, Error> {
        let (bytes, depth) = encode_content(&value)?;
        Ok(Self { value, bytes: Stored::new(bytes.into(), depth) })
    }

    /// Encodes `value` as [`Encode::to_cbor_deterministic`] does, which a COSE protected header needs.
    ///
    /// ```
    /// use cddl_runtime::Cbor;
    /// use std::collections::BTreeMap;
    ///
    /// let header = BTreeMap::from([(-1i64, 0u64), (1, 0)]);
    /// assert_eq!(Cbor::new_deterministic(header)?.bytes(), [0xa2, 0x01, 0x00, 0x20, 0x00]);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is not valid, or has no deterministic encoding.
    pub fn new_deterministic(value: T) -> Result<Self, Error> {
        Self::new_ordered(value, KeyOrder::Bytewise)
    }

    /// As [`new_deterministic`](Self::new_deterministic), with keys in this order.
    pub fn new_ordered(value: T, order: KeyOrder) -> Result<Self, Error> {
        let bytes = value.to_cbor_ordered(order)?;
        Ok(Self { value, bytes: Stored::new(bytes.into(), UNKNOWN_DEPTH) })
    }
}

impl<T: for<'de> Decode<'de>> Cbor<T> {
    /// Decodes the content of the byte string, and keeps it.
    ///
    /// # Errors
    /// If the bytes are not one item that matches `T`.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let bytes = bytes.into();
        Ok(Self { value: T::from_cbor(&bytes)?, bytes: Stored::new(bytes.into(), UNKNOWN_DEPTH) })
    }
}

impl<T: Encode> CborSeq<T> {
    /// Encodes the elements of `value`.
    ///
    /// # Errors
    /// If the value is not valid, or is not an array.
    pub fn new(value: T) -> Result<Self, Error> {
        let (bytes, depth) = encode_content(&value)?;
        Self::from_array(value, bytes, depth)
    }

    /// Encodes the elements of `value` as [`Encode::to_cbor_deterministic`] does.
    ///
    /// # Errors
    /// If the value is not valid, is not an array, or has no deterministic encoding.
    pub fn new_deterministic(value: T) -> Result<Self, Error> {
        Self::new_ordered(value, KeyOrder::Bytewise)
    }

    /// As [`new_deterministic`](Self::new_deterministic), with keys in this order.
    pub fn new_ordered(value: T, order: KeyOrder) -> Result<Self, Error> {
        let bytes = value.to_cbor_ordered(order)?;
        Self::from_array(value, bytes, UNKNOWN_DEPTH)
    }

    fn from_array(value: T, mut bytes: Vec<u8>, depth: usize) -> Result<Self, Error> {
        let mut decoder = Decoder::new(&bytes, Format::Cbor, 0);
        let not_array = || Error::new(ErrorKind::Mismatch, "a CBOR sequence needs an array");
        decoder.argument(ARRAY).ok_or_else(not_array)?;
        bytes.drain(..decoder.position());
        Ok(Self { value, bytes: Stored::new(bytes.into(), depth) })
    }
}

impl<T: for<'de> Decode<'de>> CborSeq<T> {
    /// Decodes the content of the byte string, and keeps it.
    ///
    /// # Errors
    /// If the items in the bytes, taken as an array, do not match `T`.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        let bytes = bytes.into();
        let array = [&[(ARRAY << 5) | INDEFINITE], &*bytes, &[BREAK]].concat();
        let value = T::from_cbor(&array).map_err(|error| {
            let offset = error.offset().map(|offset| offset.saturating_sub(1));
            error.at(offset)
        })?;
        Ok(Self { value, bytes: Stored::new(bytes.into(), UNKNOWN_DEPTH) })
    }
}

/// The levels that the content of the next byte string may take. The string itself takes one.
#[inline]
fn content_depth(decoder: &Decoder<'_>) -> usize {
    decoder.depth_left().saturating_sub(1)
}

/// The blank of a type that is known to have one.
#[inline]
fn blank_of<'de, T: Decode<'de>>() -> T {
    T::BLANK_FOR_DECODING.expect("only a type that has a blank is asked for it")()
}

macro_rules! embedded {
    ($name:ident, $read:ident) => {
        impl<T> $name<T> {
            /// The content of the byte string.
            pub fn bytes(&self) -> &[u8] {
                match &self.bytes {
                    Stored::Short(ShortBytes(bytes)) => &bytes[..usize::from(bytes[SHORT])],
                    Stored::Long(bytes, _) => bytes,
                }
            }

            /// The item, without its bytes.
            pub fn into_inner(self) -> T {
                self.value
            }
        }

        impl<T: Encode + Clone> $name<T> {
            /// Changes the item and encodes it again, as [`new`](Self::new) does. Gives what `change` gives.
            ///
            /// # Errors
            /// If the changed item is not valid. The item and its bytes then stay as they were.
            pub fn edit<R>(&mut self, change: impl FnOnce(&mut T) -> R) -> Result<R, Error> {
                let mut value = self.value.clone();
                let result = change(&mut value);
                *self = Self::new(value)?;
                Ok(result)
            }
        }

        impl<T> Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.value
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.value).finish()
            }
        }

        impl<T: Blank> Blank for $name<T> {
            #[inline]
            fn blank() -> Self {
                Self { value: T::blank(), bytes: Stored::EMPTY }
            }
        }

        impl<'de, T: for<'any> Decode<'any>> Decode<'de> for $name<T> {
            const BLANK_FOR_DECODING: Option<fn() -> Self> = match <T as Decode<'de>>::BLANK_FOR_DECODING {
                Some(_) => Some(|| Self { value: blank_of::<T>(), bytes: Stored::EMPTY }),
                None => None,
            };

            crate::__from_cbor!('de);

            #[inline]
            fn decode_over_blank(decoder: &mut Decoder<'de>, Self { value, bytes }: &mut Self) -> ReadResult<()> {
                let depth = content_depth(decoder);
                let content = decoder.$read(|decoder| decoder.fill_typed(value))?;
                decoder.allocate(content.len()).map(|()| overwrite(bytes, Stored::new(content, depth)))
            }

            #[inline]
            fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
                let depth = content_depth(decoder);
                let mut value = None;
                let content = decoder.$read(|decoder| decoder.typed().map(|item| overwrite(&mut value, Some(item))))?;
                decoder.allocate(content.len())?;
                Ok(Self { value: value.ok_or(Miss)?, bytes: Stored::new(content, depth) })
            }
        }

        impl<T: Encode> Encode for $name<T> {
            crate::__to_cbor!();

            #[inline]
            fn encode<S: Sink>(&self, sink: S) -> Written<S> {
                sink.embedded(self.bytes(), &self.value, self.bytes.enough_depth())
            }
        }

        crate::__impl_by_key!([T] $name<T>, |embedded| embedded.bytes());
        crate::__impl_serde!([T] for $name<T>);
    };
}

embedded!(Cbor, embedded);
embedded!(CborSeq, embedded_sequence);
