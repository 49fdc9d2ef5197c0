//! The traits for reading.

use super::deterministic::{self, KeyOrder};
#[cfg(feature = "json")]
use super::json;
#[cfg(doc)]
use crate::Encode;
use crate::data::Format;
use crate::data::blank::overwrite;
use crate::decode::{Decoder, ReadResult, decode_all, fill_all, item_length};
use crate::{Error, Limits};

/// A type that is read from CBOR and accepts exactly what its rule allows.
///
/// Every generated type implements this. The lifetime is that of the input, from which a type borrows only if it was
/// generated with the option `borrow`.
///
/// ```
/// use cddl_runtime::Decode;
///
/// cddl_macro::cddl!("point = [x: 0..9, y: 0..9]", edition = 2);
///
/// assert_eq!(Point::from_cbor(&[0x82, 1, 2])?, Point { x: 1, y: 2 });
/// assert_eq!(Point::from_cbor(&[0x82, 1, 10]).unwrap_err().path(), "y");
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
///
/// # Implementing it yourself
///
/// To stand in for a rule through the `replace` option, a type implements this and [`Encode`] with one
/// method each, usually by way of a type that has them already:
///
/// ```
/// use cddl_runtime::{Decode, Encode, Error};
///
/// #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
/// struct Even(u64);
///
/// impl Decode<'_> for Even {
///     fn from_cbor(bytes: &[u8]) -> Result<Self, Error> {
///         match u64::from_cbor(bytes)? {
///             n if n % 2 == 0 => Ok(Even(n)),
///             n => Err(Error::custom(format!("{n} is odd"))),
///         }
///     }
/// }
///
/// impl Encode for Even {
///     fn to_cbor(&self) -> Result<Vec<u8>, Error> {
///         self.0.to_cbor()
///     }
/// }
///
/// let error = Vec::<Even>::from_cbor(&[0x82, 0x02, 0x03]).unwrap_err();
/// assert_eq!(error.to_string(), "[1]: 3 is odd (at byte 2)");
/// ```
pub trait Decode<'de>: Sized {
    /// Whether JSON is read in the form that the `extended_json` option gives.
    #[doc(hidden)]
    const EXTENDED_JSON: bool = false;

    /// Whether extended JSON has to keep the order of members, since a table in the type may.
    #[doc(hidden)]
    const KEEPS_ORDER: bool = false;

    /// Whether the schema spells some constants differently in JSON.
    #[doc(hidden)]
    const HAS_JSON_SPELLINGS: bool = false;

    /// The name of the type's rule, for errors.
    #[doc(hidden)]
    const RULE: &'static str = "";

    #[doc(hidden)]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        decoder.by_hand(Self::from_cbor)
    }

    /// See `Read::BLANK`.
    #[doc(hidden)]
    const BLANK_FOR_DECODING: Option<fn() -> Self> = None;

    /// See `Read::IS_SCALAR`.
    #[doc(hidden)]
    const DECODES_A_SCALAR: bool = false;

    /// See `Read::fill`.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_over_blank(decoder: &mut Decoder<'de>, place: &mut Self) -> ReadResult<()> {
        Self::decode(decoder).map(|value| overwrite(place, value))
    }

    /// Reads the one item that fills `bytes`, in any serialization of it.
    ///
    /// ```
    /// use cddl_runtime::Decode;
    ///
    /// assert_eq!(u64::from_cbor(&[0x05])?, 5);
    /// assert_eq!(u64::from_cbor(&[0x18, 0x05])?, 5);
    /// assert!(u64::from_cbor(&[0x05, 0x06]).is_err());
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the bytes are not one valid item, or the item does not match the rule.
    fn from_cbor(bytes: &'de [u8]) -> Result<Self, Error>;

    /// As [`from_cbor`](Self::from_cbor), with the caller's limits.
    ///
    /// ```
    /// use cddl_runtime::{Decode, ErrorKind, Limits};
    ///
    /// let error = String::from_cbor_with(b"\x65hello", Limits::new().size(4)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    #[inline]
    fn from_cbor_with(bytes: &'de [u8], limits: Limits) -> Result<Self, Error> {
        let Some(blank) = Self::BLANK_FOR_DECODING else {
            return decode_all(bytes, Format::Cbor, limits, Decoder::typed);
        };
        let mut value = blank();
        fill_all(bytes, limits, &mut value, blank, Decoder::fill_typed)?;
        Ok(value)
    }

    /// Reads the item that `bytes` starts with, and gives it with the bytes after it.
    ///
    /// ```
    /// use cddl_runtime::Decode;
    ///
    /// let (text, rest) = String::from_cbor_prefix(b"\x62hi and more")?;
    /// assert_eq!((text.as_str(), rest), ("hi", &b" and more"[..]));
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`from_cbor`](Self::from_cbor). If more bytes may complete the item, the kind is
    /// [`Truncated`](crate::ErrorKind::Truncated).
    fn from_cbor_prefix(bytes: &'de [u8]) -> Result<(Self, &'de [u8]), Error> {
        let (item, rest) = bytes.split_at(item_length(bytes)?);
        Ok((Self::from_cbor(item)?, rest))
    }

    /// As [`from_cbor`](Self::from_cbor), but refuses every encoding except the one that
    /// [`Encode::to_cbor_deterministic`] gives.
    ///
    /// ```
    /// use cddl_runtime::{Decode, ErrorKind};
    ///
    /// assert_eq!(u64::from_cbor_deterministic(&[0x05])?, 5);
    /// assert_eq!(u64::from_cbor_deterministic(&[0x18, 0x05]).unwrap_err().kind(), ErrorKind::NotDeterministic);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    fn from_cbor_deterministic(bytes: &'de [u8]) -> Result<Self, Error> {
        Self::from_cbor_ordered(bytes, KeyOrder::Bytewise)
    }

    /// As [`from_cbor_deterministic`](Self::from_cbor_deterministic), with keys in this order.
    ///
    /// ```
    /// use cddl_runtime::{Decode, KeyOrder, Value};
    ///
    /// let bytes = [0xa2, 0x20, 0x00, 0x18, 0x64, 0x00]; // {-1: 0, 100: 0}
    /// assert!(Value::from_cbor_ordered(&bytes, KeyOrder::LengthFirst).is_ok());
    /// assert!(Value::from_cbor_ordered(&bytes, KeyOrder::Bytewise).is_err());
    /// ```
    fn from_cbor_ordered(bytes: &'de [u8], order: KeyOrder) -> Result<Self, Error> {
        let value = Self::from_cbor(bytes)?;
        deterministic::require(bytes, order).map(|()| value)
    }

    /// Reads a JSON text, as RFC 8610 Appendix E relates it to the rule.
    ///
    /// ```
    /// use cddl_runtime::Decode;
    ///
    /// // JSON has one kind of number, so 2.0 is an integer.
    /// assert_eq!(Vec::<u64>::from_json("[1, 2.0]")?, [1, 2]);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not JSON, or does not match the rule.
    #[cfg(feature = "json")]
    #[inline]
    fn from_json(text: &str) -> Result<Self, Error>
    where
        Self: DecodeOwned,
    {
        Self::from_json_with(text, Limits::new())
    }

    /// As [`from_json`](Self::from_json), with the caller's limits.
    ///
    /// ```
    /// use cddl_runtime::{Decode, ErrorKind, Limits, Value};
    ///
    /// let error = Value::from_json_with("[[[0]]]", Limits::new().depth(2)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    #[cfg(feature = "json")]
    #[inline]
    fn from_json_with(text: &str, limits: Limits) -> Result<Self, Error>
    where
        Self: DecodeOwned,
    {
        Self::from_json_text(text, limits)
    }
}

/// A [`Decode`] type that borrows nothing from its input, and so can be read from JSON.
///
/// Every type that is `for<'de> Decode<'de>` has it, and there is nothing to implement.
///
/// ```
/// use cddl_runtime::{Decode, DecodeOwned, Error};
///
/// fn load<'de, T: Decode<'de> + DecodeOwned>(text: &str) -> Result<T, Error> {
///     T::from_json(text)
/// }
///
/// assert_eq!(load::<Vec<u64>>("[1, 2]")?, [1, 2]);
/// # Ok::<(), Error>(())
/// ```
// `Decode` cannot name itself in the bounds of its methods, which is why this is a trait of its own.
#[cfg(feature = "json")]
pub trait DecodeOwned: Sized {
    #[doc(hidden)]
    fn from_json_text(text: &str, limits: Limits) -> Result<Self, Error>;
}

#[cfg(feature = "json")]
impl<T: for<'de> Decode<'de>> DecodeOwned for T {
    #[inline]
    fn from_json_text(text: &str, limits: Limits) -> Result<T, Error> {
        json::from_json(text, limits)
    }
}
