//! Conversions with `num-bigint`. Where a type has both forms, a number that fits is not a bignum.

use num_bigint::{BigInt, BigUint, Sign};

use crate::data::{INT_MAX, INT_MIN};
use crate::{Bigint, Bignint, Biguint, Integer, Unsigned};

macro_rules! from {
    ($($source:ty => $target:ty: |$value:ident| $body:expr;)*) => {$(
        impl From<$source> for $target {
            fn from($value: $source) -> Self {
                $body
            }
        }
    )*};
}

from! {
    Biguint => BigUint: |n| Self::from_bytes_be(&n);
    Biguint => BigInt: |n| BigUint::from(n).into();
    Bignint => BigInt: |n| -1 - Self::from_bytes_be(Sign::Plus, &n);
    Bigint => BigInt: |n| match n {
        Bigint::Biguint(n) => n.into(),
        Bigint::Bignint(n) => n.into(),
    };
    Integer => BigInt: |n| match n {
        Integer::Int(n) => n.into(),
        Integer::Biguint(n) => n.into(),
        Integer::Bignint(n) => n.into(),
    };
    Unsigned => BigUint: |n| match n {
        Unsigned::Uint(n) => n.into(),
        Unsigned::Biguint(n) => n.into(),
    };
    // RFC 8949 section 3.4.3: no leading zeros, so zero is the empty string.
    BigUint => Biguint: |n| Self(if n == BigUint::ZERO { Default::default() } else { n.to_bytes_be().into() });
    BigUint => Unsigned: |n| u64::try_from(&n).map_or_else(|_| Self::Biguint(n.into()), Self::Uint);
    BigInt => Bigint: |n| match n.into_parts() {
        (Sign::Minus, magnitude) => Self::Bignint(Bignint(Biguint::from(magnitude - 1u8).0)),
        (_, magnitude) => Self::Biguint(magnitude.into()),
    };
    BigInt => Integer: |n| match (i128::try_from(&n), Bigint::from(n)) {
        (Ok(n @ INT_MIN..=INT_MAX), _) => Self::Int(n),
        (_, Bigint::Biguint(n)) => Self::Biguint(n),
        (_, Bigint::Bignint(n)) => Self::Bignint(n),
    };
}
