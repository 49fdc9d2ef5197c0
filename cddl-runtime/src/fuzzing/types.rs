//! `Arbitrary` for this crate's own types, since the type of a rule may be an alias of one.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use arbitrary::{Arbitrary, Error, Result, Unstructured};

use crate::types::prelude::*;
use crate::{
    ByteArray, Bytes, Cbor, CborSeq, Encode, IntOrText, Kept, Never, Number, OrderedMap, Tagged, Validate, Value,
};

/// How many arrays, maps and tags a [`Value`] may be inside.
const DEEPEST: usize = 8;

/// Implements the trait by an expression. It has a `source` to draw from.
macro_rules! arbitrary {
    (|$source:ident| $($([$($params:tt)*])? for $ty:ty => $make:expr;)*) => {$(
        impl<'u, $($($params)*)?> Arbitrary<'u> for $ty {
            fn arbitrary($source: &mut Unstructured<'u>) -> Result<Self> {
                Ok($make)
            }
        }
    )*};
}

arbitrary! { |source|
    for Bytes => Self(source.arbitrary()?);
    [const N: usize] for ByteArray<N> => Self(source.arbitrary()?);
    for Value => value(source, DEEPEST)?;
    for Number => if source.arbitrary()? { Self::Float(source.arbitrary()?) } else { Self::Int(int(source)?) };
    for IntOrText => if source.arbitrary()? { source.arbitrary::<String>()?.into() } else { Self::Int(int(source)?) };
    [T: Arbitrary<'u>] for Kept<T> => source.arbitrary::<T>()?.into();
    [T: Arbitrary<'u>] for Tagged<T> => Self { tag: source.arbitrary()?, value: source.arbitrary()? };
    [K: Arbitrary<'u> + Ord, V: Arbitrary<'u>] for OrderedMap<K, V> => source.arbitrary_iter()?.collect::<Result<_>>()?;
    [T: Arbitrary<'u> + Encode] for Cbor<T> => Self::new(source.arbitrary()?).map_err(|_| Error::IncorrectFormat)?;
    [T: Arbitrary<'u> + Encode] for CborSeq<T> => Self::new(source.arbitrary()?).map_err(|_| Error::IncorrectFormat)?;
    for Bigint => if source.arbitrary()? { Self::Bignint(source.arbitrary()?) } else { Self::Biguint(source.arbitrary()?) };
    for Unsigned => if source.arbitrary()? { source.arbitrary::<Biguint>()?.into() } else { source.arbitrary::<u64>()?.into() };
    for Integer => match source.choose_index(3)? {
        0 => Self::Int(int(source)?),
        1 => Self::Biguint(source.arbitrary()?),
        _ => Self::Bignint(source.arbitrary()?),
    };
    for Decfrac => Self { e10: int(source)?, m: source.arbitrary()? };
    for Bigfloat => Self { e2: int(source)?, m: source.arbitrary()? };
}

macro_rules! newtypes {
    ($($ty:ty),*) => { arbitrary! { |source| $(for $ty => Self(source.arbitrary()?);)* } };
}

newtypes!(Tdate, Time, Biguint, Bignint, Eb64url, Eb64legacy, Eb16, EncodedCbor);
newtypes!(Uri, B64url, B64legacy, Regexp, MimeMessage, CborAny);

arbitrary! { |_source| for Undefined => Self; }

impl Arbitrary<'_> for Never {
    fn arbitrary(_: &mut Unstructured<'_>) -> Result<Self> {
        Err(Error::EmptyChoose)
    }
}

/// An integer that CBOR holds, which not every `i128` is.
fn int(source: &mut Unstructured<'_>) -> Result<i128> {
    let magnitude = i128::from(source.arbitrary::<u64>()? >> (source.arbitrary::<u8>()? % 64));
    Ok(if source.arbitrary()? { -1 - magnitude } else { magnitude })
}

fn value(source: &mut Unstructured<'_>, depth_left: usize) -> Result<Value> {
    let inner = |source: &mut Unstructured<'_>| value(source, depth_left - 1);
    Ok(match source.choose_index(if depth_left == 0 { 5 } else { 8 })? {
        0 => Value::Int(int(source)?),
        1 => Value::Bytes(source.arbitrary()?),
        2 => Value::Text(source.arbitrary()?),
        3 => Value::Float(source.arbitrary()?),
        // The simple values 24 to 31 do not exist, so they stand for the four common ones.
        4 => Value::from_simple(source.arbitrary().map(|n: u8| if (24..32).contains(&n) { 20 + n % 4 } else { n })?),
        5 => Value::Tag(source.arbitrary()?, Box::new(inner(source)?)),
        6 => Value::Array((0..source.choose_index(5)?).map(|_| inner(source)).collect::<Result<Vec<_>>>()?),
        _ => {
            let members = (0..source.choose_index(5)?).map(|_| Ok((inner(source)?, inner(source)?)));
            // Keys that differ as values can be the same key in CBOR, as the two zeros are.
            let map = Value::Map(members.collect::<Result<_>>()?);
            if map.validate().is_ok() { map } else { Value::Map(BTreeMap::new()) }
        }
    })
}
