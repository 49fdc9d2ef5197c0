use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, DerefMut};

use crate::data::Format;
use crate::decode::{Decoder, ReadResult};
use crate::encode::{Sink, Written};
use crate::{Decode, Encode, Error};

/// A value with the bytes that it was decoded from, which the `keep_bytes` option asks for.
///
/// As long as the value equals what was read, those bytes are what is written, so hashes and
/// signatures over them hold. It compares as the value does.
///
/// ```
/// use cddl_runtime::{Decode, Encode, Kept};
///
/// let indefinite = [0x9f, 0x01, 0xff];
/// let mut list = Kept::<Vec<u64>>::from_cbor(&indefinite)?;
/// assert_eq!(*list.bytes()?, indefinite);
/// list.push(2);
/// assert_eq!(list.to_cbor()?, [0x82, 0x01, 0x02]);
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Kept<T> {
    value: T,
    /// Empty if the value did not come from CBOR bytes.
    bytes: Vec<u8>,
    /// The value was lent out mutably, so it may differ from the bytes.
    was_lent: bool,
}

impl<T> Kept<T> {
    /// The value, without its bytes.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T: for<'de> Decode<'de> + Encode + PartialEq> Kept<T> {
    /// The bytes that the value is written as.
    ///
    /// # Errors
    /// If the value was built or changed in memory, and is not valid.
    pub fn bytes(&self) -> Result<Cow<'_, [u8]>, Error> {
        self.original().map_or_else(|| self.value.to_cbor().map(Cow::Owned), |bytes| Ok(Cow::Borrowed(bytes)))
    }

    fn original(&self) -> Option<&[u8]> {
        let is_same = || T::from_cbor(&self.bytes).is_ok_and(|original| original == self.value);
        (!self.bytes.is_empty() && (!self.was_lent || is_same())).then_some(&self.bytes)
    }
}

impl<T> From<T> for Kept<T> {
    fn from(value: T) -> Self {
        Self { value, bytes: Vec::new(), was_lent: false }
    }
}

impl<T> Deref for Kept<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Kept<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.was_lent = true;
        &mut self.value
    }
}

impl<T: fmt::Debug> fmt::Debug for Kept<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: PartialEq> PartialEq for Kept<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq> Eq for Kept<T> {}

impl<T: PartialOrd> PartialOrd for Kept<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl<T: Ord> Ord for Kept<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T: Hash> Hash for Kept<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Kept<T> {
    const EXTENDED_JSON: bool = T::EXTENDED_JSON;
    const KEEPS_ORDER: bool = T::KEEPS_ORDER;
    const HAS_JSON_SPELLINGS: bool = T::HAS_JSON_SPELLINGS;

    crate::__from_cbor!('de);

    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        let start = decoder.position();
        let value = decoder.typed()?;
        let bytes = if decoder.format() == Format::Cbor { decoder.since(start) } else { &[] };
        decoder.allocate(bytes.len())?;
        Ok(Self { value, bytes: bytes.into(), was_lent: false })
    }
}

impl<T: for<'de> Decode<'de> + Encode + PartialEq> Encode for Kept<T> {
    crate::__to_cbor!();
    crate::__accepts_cbor!(T);

    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        match self.original() {
            Some(bytes) => sink.kept(bytes, &self.value),
            None => sink.write::<T>(&self.value),
        }
    }

    fn json_form(&self) -> Option<Result<crate::Value, Error>> {
        self.value.json_form()
    }
}

crate::__impl_serde!([T] for Kept<T>);
