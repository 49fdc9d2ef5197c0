use alloc::string::String;
use core::fmt;

use crate::data::TEXT;
use crate::data::atom::{AsAtom, Atom};
use crate::data::blank::Blank;
use crate::decode::{Decoder, ReadResult};
use crate::encode::{Sink, Written};
use crate::{Decode, Encode, Value};

/// `int / tstr`, which protocols use for labels and for the entries of registries.
///
/// ```
/// use cddl_runtime::IntOrText;
///
/// let algorithm = IntOrText::from(-7);
/// assert!(algorithm == -7 && algorithm != "ES256");
/// assert_eq!(algorithm.to_string(), "-7");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IntOrText {
    /// An integer from -2<sup>64</sup> to 2<sup>64</sup>-1.
    Int(i128),
    /// A text string.
    Text(String),
}

impl IntOrText {
    /// The integer, if it is one.
    pub fn as_int(&self) -> Option<i128> {
        if let Self::Int(n) = self { Some(*n) } else { None }
    }

    /// The text, if it is one.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

crate::__impl_serde!(IntOrText);

// There is no comparison in the other direction, since one more `PartialEq` for `u64` or `str` would
// stop types from being inferred in programs that never name this type.
macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl From<$ty> for IntOrText {
            fn from(n: $ty) -> Self {
                Self::Int(n.into())
            }
        }

        impl PartialEq<$ty> for IntOrText {
            fn eq(&self, n: &$ty) -> bool {
                self.as_int() == Some((*n).into())
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, i8, i16, i32, i64, i128);

macro_rules! texts {
    ($($ty:ty),*) => {$(
        impl From<$ty> for IntOrText {
            fn from(text: $ty) -> Self {
                Self::Text(text.into())
            }
        }

        impl PartialEq<$ty> for IntOrText {
            fn eq(&self, text: &$ty) -> bool {
                *self == text[..]
            }
        }
    )*};
}

texts!(&str, String);

impl PartialEq<str> for IntOrText {
    fn eq(&self, text: &str) -> bool {
        self.as_text() == Some(text)
    }
}

impl From<IntOrText> for Value {
    fn from(item: IntOrText) -> Self {
        match item {
            IntOrText::Int(n) => Self::Int(n),
            IntOrText::Text(text) => Self::Text(text),
        }
    }
}

/// Shows the number, or the text without quotes.
impl fmt::Display for IntOrText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(n) => n.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl Blank for IntOrText {
    #[inline]
    fn blank() -> Self {
        Self::Text(String::new())
    }
}

impl AsAtom for IntOrText {
    #[inline]
    fn as_atom(&self) -> Atom<'_> {
        match self {
            Self::Int(n) => Atom::Int(*n),
            Self::Text(text) => Atom::Text(text),
        }
    }
}

impl<'de> Decode<'de> for IntOrText {
    const DECODES_A_SCALAR: bool = true;

    crate::__from_cbor!('de);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        if let Some(n) = decoder.short_int() {
            return Ok(Self::Int(n));
        }
        // Taking the result apart keeps the integer above out of memory.
        match unless_short_int(decoder)? {
            Self::Int(n) => Ok(Self::Int(n)),
            Self::Text(text) => Ok(Self::Text(text)),
        }
    }
}

#[inline(never)]
fn unless_short_int(decoder: &mut Decoder<'_>) -> ReadResult<IntOrText> {
    const EXPECTED: &str = "int / tstr";
    if let Some(n) = decoder.int_item_outlined() {
        return Ok(IntOrText::Int(n));
    }
    // In extended JSON, a key that is text may stand for an integer.
    let start = decoder.position();
    if let Some(n) = decoder.int_key() {
        return Ok(IntOrText::Int(n));
    }
    decoder.seek(start);
    match decoder.next_major() {
        Some(TEXT) => decoder.string().map(IntOrText::Text),
        _ => decoder.int_from_json(EXPECTED).map(IntOrText::Int),
    }
}

impl Encode for IntOrText {
    crate::__to_cbor!();

    #[inline]
    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        match self {
            Self::Int(n) => sink.int(*n),
            Self::Text(text) => sink.text(text),
        }
    }
}
