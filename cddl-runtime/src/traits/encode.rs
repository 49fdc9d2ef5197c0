//! The traits for writing and for checking.

use alloc::vec::Vec;

use super::deterministic::{self, KeyOrder};
#[cfg(feature = "json")]
use super::json;
use super::reinterpret;
use crate::data::Format;
use crate::encode::{AsValidInt, Sink, Target, Written, append, fill, measure, write_new};
use crate::{Decode, Error, Limits};

/// A type that is written as CBOR, and never as anything that its rule forbids.
///
/// Every generated type implements this, and each method checks the whole value. [`Decode`] shows how to implement
/// both traits for a type of your own.
///
/// ```
/// use cddl_runtime::Encode;
///
/// cddl_macro::cddl!("point = [x: 0..9, y: 0..9]", edition = 2);
///
/// assert_eq!(Point { x: 1, y: 2 }.to_cbor()?, [0x82, 1, 2]);
/// assert_eq!(Point { x: 1, y: 10 }.to_cbor().unwrap_err().to_string(), "y: 10 is outside 0..9");
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
pub trait Encode {
    /// The name of the type's rule, for errors.
    #[doc(hidden)]
    const RULE: &'static str = "";

    /// See `Write::AS_VALID_INT`.
    #[doc(hidden)]
    const AS_VALID_INT: Option<AsValidInt<Self>> = None;

    #[doc(hidden)]
    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        sink.by_hand(self.to_cbor())
    }

    /// Checks the value, and gives what a human-readable format is to hold if that is something else.
    #[doc(hidden)]
    fn json_form(&self) -> Option<Result<crate::Value, Error>> {
        None
    }

    /// Whether the type reads these bytes, for a writer that has changed what a value encodes as.
    #[doc(hidden)]
    fn accepts_cbor(_bytes: &[u8], _format: Format) -> Result<(), Error> {
        Ok(())
    }

    /// Writes the value with definite lengths and shortest heads.
    ///
    /// ```
    /// use cddl_runtime::Encode;
    ///
    /// assert_eq!(vec![1u64, 500].to_cbor()?, [0x82, 0x01, 0x19, 0x01, 0xf4]);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where [`Validate::validate`] fails.
    fn to_cbor(&self) -> Result<Vec<u8>, Error>;

    /// As [`to_cbor`](Self::to_cbor), with the caller's limits.
    ///
    /// ```
    /// use cddl_runtime::{Encode, ErrorKind, Limits};
    ///
    /// let error = vec![0u64; 100].to_cbor_with(Limits::new().size(64)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Limit);
    /// ```
    fn to_cbor_with(&self, limits: Limits) -> Result<Vec<u8>, Error>
    where
        Self: Sized,
    {
        // Measuring first keeps a value that is too large from taking the memory that the limit guards.
        let len = (limits.size < usize::MAX).then(|| measure::<Self>(self, Target::Cbor, limits)).transpose()?;
        let bytes = write_new::<Self>(self, limits, len)?;
        limits.check_size(bytes.len()).map(|()| bytes)
    }

    /// The length of what [`to_cbor`](Self::to_cbor) gives, found without writing.
    ///
    /// ```
    /// use cddl_runtime::Encode;
    ///
    /// assert_eq!(500u64.encoded_len()?, 3);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    fn encoded_len(&self) -> Result<usize, Error>
    where
        Self: Sized,
    {
        measure::<Self>(self, Target::Cbor, Limits::new())
    }

    /// As [`to_cbor`](Self::to_cbor), but appends to `out`, which an error leaves as it was.
    ///
    /// ```
    /// use cddl_runtime::Encode;
    ///
    /// let mut sequence = Vec::new();
    /// 1u64.to_cbor_into(&mut sequence)?;
    /// true.to_cbor_into(&mut sequence)?;
    /// assert_eq!(sequence, [0x01, 0xf5]);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    fn to_cbor_into(&self, out: &mut Vec<u8>) -> Result<(), Error>
    where
        Self: Sized,
    {
        append::<Self>(self, out)
    }

    /// As [`to_cbor`](Self::to_cbor), but writes to the start of `out` and gives the length.
    ///
    /// ```
    /// use cddl_runtime::Encode;
    ///
    /// let mut buffer = [0; 8];
    /// let length = 500u64.to_cbor_slice(&mut buffer)?;
    /// assert_eq!(buffer[..length], [0x19, 0x01, 0xf4]);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if `out` is too short, with the kind [`Limit`](crate::ErrorKind::Limit). An error leaves
    /// `out` as it was.
    fn to_cbor_slice(&self, out: &mut [u8]) -> Result<usize, Error>
    where
        Self: Sized,
    {
        let length = measure::<Self>(self, Target::Cbor, Limits::new().size(out.len()))?;
        fill::<Self>(self, &mut out[..length]).map(|()| length)
    }

    /// As [`to_cbor`](Self::to_cbor), but writes to `writer`.
    ///
    /// ```
    /// use cddl_runtime::Encode;
    ///
    /// let mut file = std::io::Cursor::new(Vec::new());
    /// 500u64.to_cbor_writer(&mut file)?;
    /// assert_eq!(file.into_inner(), [0x19, 0x01, 0xf4]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// The writer's, or for an invalid value, of which nothing is written, `InvalidInput` around an [`Error`].
    #[cfg(feature = "std")]
    fn to_cbor_writer(&self, mut writer: impl std::io::Write) -> std::io::Result<()>
    where
        Self: Sized,
    {
        writer.write_all(&self.to_cbor().map_err(|error| std::io::Error::new(std::io::ErrorKind::InvalidInput, error))?)
    }

    /// The deterministic encoding of RFC 8949 section 4.2.1: as [`to_cbor`](Self::to_cbor), with all the
    /// keys of each map sorted, every float in its shortest form, and no leading zeros in bignums.
    ///
    /// The content of other byte strings is left alone, and so is that of [`Cbor`](crate::Cbor). Build that with
    /// [`Cbor::new_deterministic`](crate::Cbor::new_deterministic).
    ///
    /// ```
    /// use cddl_runtime::Encode;
    ///
    /// cddl_macro::cddl!("entry = { b: uint, a: uint }", edition = 2);
    ///
    /// let entry = Entry { b: 1, a: 2 };
    /// assert_eq!(entry.to_cbor()?, b"\xa2\x61b\x01\x61a\x02");
    /// assert_eq!(entry.to_cbor_deterministic()?, b"\xa2\x61a\x02\x61b\x01");
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the value is not valid without those zeros.
    fn to_cbor_deterministic(&self) -> Result<Vec<u8>, Error> {
        self.to_cbor_ordered(KeyOrder::Bytewise)
    }

    /// As [`to_cbor_deterministic`](Self::to_cbor_deterministic), with keys in this order.
    ///
    /// ```
    /// use cddl_runtime::{Encode, KeyOrder};
    ///
    /// let map = std::collections::BTreeMap::from([(100i64, 0u64), (-1, 0)]);
    /// assert_eq!(map.to_cbor_ordered(KeyOrder::Bytewise)?, [0xa2, 0x18, 0x64, 0x00, 0x20, 0x00]);
    /// assert_eq!(map.to_cbor_ordered(KeyOrder::LengthFirst)?, [0xa2, 0x20, 0x00, 0x18, 0x64, 0x00]);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// With [`KeyOrder::Ctap2`], also if the value holds a tag.
    fn to_cbor_ordered(&self, order: KeyOrder) -> Result<Vec<u8>, Error> {
        deterministic::encode(self, order)
    }

    /// Reads the value as another type, such as a member that its schema leaves open.
    ///
    /// The value may have come from JSON: if JSON can hold it, `3` also matches as a float.
    ///
    /// ```
    /// use cddl_runtime::{Encode, Value};
    ///
    /// let loose = Value::Array(vec![3.into(), 0.5.into()]);
    /// assert_eq!(loose.decode_as::<Vec<f64>>()?, [3.0, 0.5]);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the value is not valid, or does not match the rule of `T`.
    fn decode_as<T: for<'de> Decode<'de>>(&self) -> Result<T, Error>
    where
        Self: Sized,
    {
        reinterpret::decode_as(self)
    }

    /// Writes the value as a JSON text.
    ///
    /// ```
    /// use cddl_runtime::{Bytes, Encode, ErrorKind};
    ///
    /// assert_eq!(vec![1u64, 2].to_json()?, "[1,2]");
    /// assert_eq!(Bytes::from([1, 2]).to_json().unwrap_err().kind(), ErrorKind::Unrepresentable);
    /// # Ok::<(), cddl_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where [`Validate::validate`] fails, and for what JSON lacks: byte strings, tags, keys other
    /// than text, NaN and the infinities.
    #[cfg(feature = "json")]
    fn to_json(&self) -> Result<alloc::string::String, Error>
    where
        Self: Sized,
    {
        json::encode_json(self)
    }
}

/// A type whose values can be checked against its rule.
///
/// The fields of a generated struct are public, so a value can be made invalid in memory. Writing checks it anyway.
/// Use this trait to find out earlier. Every type that has [`Encode`] has it.
///
/// ```
/// use cddl_runtime::Validate;
///
/// cddl_macro::cddl!("user = { name: tstr .size (1..8) }", edition = 2);
///
/// let mut user = User::new("ada");
/// assert!(user.validate().is_ok());
/// user.name.clear();
/// assert_eq!(user.validate().unwrap_err().path(), "name");
/// ```
pub trait Validate {
    /// Checks every range, control, occurrence and key of the value, without writing it.
    ///
    /// # Errors
    /// The first violation, with its path.
    fn validate(&self) -> Result<(), Error>;
}

impl<T: Encode> Validate for T {
    fn validate(&self) -> Result<(), Error> {
        crate::encode::check::<T>(self)
    }
}
