//! Codecs for numbers, strings, simple values and constants.

use alloc::string::String;
use core::marker::PhantomData;

use super::own_codec;
use crate::data::atom::Atom;
use crate::data::float::{HALF, Narrow, SINGLE};
use crate::data::{BREAK, Format, INT_MAX, INT_MIN, NINT, Part};
use crate::decode::{Decoder, Read, ReadResult, decode_all};
use crate::encode::{AsValidInt, Sink, Width, Write, Written};
use crate::{Decode, Encode, Error, ErrorKind, Limits};

/// `MIN..MAX`, held in the primitive `T`.
pub struct Range<T, const MIN: i128, const MAX: i128>(PhantomData<T>);

impl<T, const MIN: i128, const MAX: i128> Part for Range<T, MIN, MAX> {
    type Value = T;
}

/// Reads an integer in `min..=max`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn int_in(decoder: &mut Decoder<'_>, min: i128, max: i128) -> ReadResult<i128> {
    let start = decoder.position();
    // With constant bounds, only the heads that the range needs are inlined, without 128-bit arithmetic.
    let (initial, most) = (decoder.next_byte().unwrap_or(BREAK), max.max(-1 - min).clamp(0, INT_MAX) as u64);
    if min >= 0 {
        if let Some(n) = decoder.sized_argument(initial, most)
            && (min..=max).contains(&n.into())
        {
            return Ok(n.into());
        }
    } else if most <= i64::MAX as u64 && min <= max {
        if initial >> 5 <= NINT
            && let Some(argument @ ..=0x7fff_ffff_ffff_ffff) = decoder.sized_argument(initial & 31, most)
            && let n = argument as i64 ^ -i64::from(initial >> 5)
            && (min as i64..=max as i64).contains(&n)
        {
            return Ok(n.into());
        }
    } else if let Some(n) = decoder.int_item()
        && (min..=max).contains(&n)
    {
        return Ok(n);
    }
    if decoder.reads_text()
        && let Some(n) = decoder.short_uint_in_text()
        && (min..=max).contains(&n.into())
    {
        return Ok(n.into());
    }
    other_int_in(decoder, start, min, max)
}

#[cold]
fn other_int_in(decoder: &mut Decoder<'_>, start: usize, min: i128, max: i128) -> ReadResult<i128> {
    decoder.seek(start);
    let n = decoder.int("an integer")?;
    if (min..=max).contains(&n) { Ok(n) } else { Err(outside(decoder, start, min, max)) }
}

#[cold]
fn outside(decoder: &mut Decoder<'_>, item: usize, min: i128, max: i128) -> crate::decode::Miss {
    decoder.violates(item, &Outside(min, max))
}

#[cold]
fn out_of_range(n: i128, min: i128, max: i128) -> Error {
    Error::new(ErrorKind::Constraint, format_args!("{n} {}", Outside(min, max)))
}

struct Outside(i128, i128);

impl core::fmt::Display for Outside {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match *self {
            Self(0, INT_MAX) => f.write_str("is not a uint"),
            Self(INT_MIN, -1) => f.write_str("is not a nint"),
            Self(min, max) => write!(f, "is outside {min}..{max}"),
        }
    }
}

impl<'de, T: Primitive, const MIN: i128, const MAX: i128> Read<'de> for Range<T, MIN, MAX> {
    const IS_SCALAR: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<T> {
        const { assert!(T::MIN <= MIN && MAX <= T::MAX) };
        int_in(decoder, MIN, MAX).map(T::truncate)
    }
}

impl<T: Primitive, const MIN: i128, const MAX: i128> Write for Range<T, MIN, MAX> {
    const AS_VALID_INT: Option<AsValidInt<T>> = Some(Self::as_valid_int);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &T, sink: S) -> Written<S> {
        let n = (*value).into();
        S::check(|| Self::as_valid_int(value).map(drop).ok_or_else(|| out_of_range(n, MIN, MAX)))?;
        sink.int(n)
    }
}

impl<T: Primitive, const MIN: i128, const MAX: i128> Range<T, MIN, MAX> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn as_valid_int(value: &T) -> Option<i128> {
        (T::truncate(MIN)..=T::truncate(MAX)).contains(value).then_some((*value).into())
    }
}

/// An integer type.
pub trait Primitive: Copy + Ord + Into<i128> {
    const MIN: i128;
    const MAX: i128;
    fn truncate(n: i128) -> Self;
}

macro_rules! primitives {
    ($($ty:ident: $min:expr, $max:expr;)*) => {$(
        impl Primitive for $ty {
            const MIN: i128 = $min;
            const MAX: i128 = $max;

            #[inline]
            fn truncate(n: i128) -> Self {
                n as Self
            }
        }

        own_codec! { [] $ty as Range<$ty, { $min }, { $max }>; }
    )*};
    ($($ty:ident)*) => {
        primitives! { $($ty: $ty::MIN as i128, $ty::MAX as i128;)* }
    };
}

primitives!(u8 u16 u32 u64 i8 i16 i32 i64);
primitives! { i128: INT_MIN, INT_MAX; }

own_codec! {
    [] f32 as Float32<true>;
    [] f64 as Float64<false>;
    [] () as Const<Null>;
}

/// Reads a float that has an exact form of at most `bits` bits.
#[inline]
pub fn float_within(decoder: &mut Decoder<'_>, bits: u8) -> ReadResult<f64> {
    let start = decoder.position();
    let x = decoder.float()?;
    let fits = |format: Narrow| format.narrow(x).is_some();
    match bits {
        16 if !fits(HALF) => Err(decoder.violates(start, &"is not a float16")),
        32 if !fits(SINGLE) => Err(decoder.violates(start, &"is not a float32")),
        _ => Ok(x),
    }
}

#[inline]
fn single(x: f64) -> f32 {
    SINGLE.narrow(x).map_or(x as f32, f32::from_bits)
}

/// `float16`.
pub struct Float16;

impl Part for Float16 {
    type Value = f32;
}

impl<'de> Read<'de> for Float16 {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<f32> {
        float_within(decoder, 16).map(single)
    }
}

impl Write for Float16 {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &f32, sink: S) -> Written<S> {
        let x = SINGLE.widen(value.to_bits());
        S::check(|| match HALF.narrow(x) {
            Some(_) => Ok(()),
            None => Err(Error::new(ErrorKind::Constraint, format_args!("{value:?} is not a float16"))),
        })?;
        sink.float(x, Width::Shortest)
    }
}

/// `float32`, always written at that width, or else `float16-32`.
pub struct Float32<const FIXED: bool>;

impl<const FIXED: bool> Part for Float32<FIXED> {
    type Value = f32;
}

impl<'de, const FIXED: bool> Read<'de> for Float32<FIXED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<f32> {
        float_within(decoder, 32).map(single)
    }
}

impl<const FIXED: bool> Write for Float32<FIXED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &f32, sink: S) -> Written<S> {
        sink.float(SINGLE.widen(value.to_bits()), if FIXED { Width::Single } else { Width::Shortest })
    }
}

/// `float64`, always written at that width, or else `float`.
pub struct Float64<const FIXED: bool>;

impl<const FIXED: bool> Part for Float64<FIXED> {
    type Value = f64;
}

impl<'de, const FIXED: bool> Read<'de> for Float64<FIXED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<f64> {
        decoder.float()
    }
}

impl<const FIXED: bool> Write for Float64<FIXED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &f64, sink: S) -> Written<S> {
        sink.float(*value, if FIXED { Width::Double } else { Width::Shortest })
    }
}

impl<'de> Decode<'de> for String {
    const DECODES_A_SCALAR: bool = true;
    const BLANK_FOR_DECODING: Option<fn() -> Self> = Some(Self::new);

    crate::__from_cbor!('de);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_over_blank(decoder: &mut Decoder<'de>, place: &mut Self) -> ReadResult<()> {
        decoder.fill_string(place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        decoder.string()
    }
}

impl Encode for String {
    crate::__to_cbor!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        sink.text(self)
    }
}

impl<'de> Decode<'de> for bool {
    const DECODES_A_SCALAR: bool = true;

    crate::__from_cbor!('de);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut Decoder<'de>) -> ReadResult<Self> {
        decoder.bool()
    }
}

impl Encode for bool {
    crate::__to_cbor!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<S: Sink>(&self, sink: S) -> Written<S> {
        sink.simple(20 + u8::from(*self))
    }
}

/// A simple value in `MIN..=MAX`, held as its number.
pub struct Simple<const MIN: u8, const MAX: u8>;

impl<const MIN: u8, const MAX: u8> Part for Simple<MIN, MAX> {
    type Value = u8;
}

/// Reads a simple value in `min..=max`.
pub fn simple_in(decoder: &mut Decoder<'_>, min: u8, max: u8) -> ReadResult<u8> {
    let start = decoder.position();
    match decoder.simple("a simple value")? {
        n if (min..=max).contains(&n) => Ok(n),
        _ => Err(outside(decoder, start, min.into(), max.into())),
    }
}

impl<'de, const MIN: u8, const MAX: u8> Read<'de> for Simple<MIN, MAX> {
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<u8> {
        simple_in(decoder, MIN, MAX)
    }
}

impl<const MIN: u8, const MAX: u8> Write for Simple<MIN, MAX> {
    fn write<S: Sink>(&n: &u8, sink: S) -> Written<S> {
        S::check(|| match (MIN..=MAX).contains(&n) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Constraint, format_args!("simple({n}) is outside {MIN}..{MAX}"))),
        })?;
        sink.simple(n)
    }
}

/// Gives a constant a type, so that it can be a codec's parameter.
pub trait Constant {
    const VALUE: Atom<'static>;
}

pub struct Null;

impl Constant for Null {
    const VALUE: Atom<'static> = Atom::NULL;
}

/// A constant, held as `()`.
pub struct Const<K>(PhantomData<K>);

impl<K> Part for Const<K> {
    type Value = ();
}

impl<'de, K: Constant> Read<'de> for Const<K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> ReadResult<()> {
        decoder.constant(&K::VALUE)
    }
}

impl<K: Constant> Write for Const<K> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>((): &(), sink: S) -> Written<S> {
        sink.constant(K::VALUE)
    }
}

/// The value of `T` that a constant is. Where formats spell it differently, a text is JSON's spelling.
pub fn from_constant<T: for<'de> Decode<'de>>(constant: Atom<'_>) -> Result<T, Error> {
    let bytes = constant.to_value().to_cbor()?;
    let as_json = || decode_all(&bytes, Format::Json, Limits::new(), |decoder| decoder.typed());
    let decoded =
        T::from_cbor(&bytes).or_else(|error| if let Atom::Text(_) = constant { as_json() } else { Err(error) });
    decoded.map_err(|error| error.at(None))
}

/// For `TryFrom`, when an enum holds another variant than the one whose payload is wanted.
#[cold]
pub fn other_variant(wanted: &str) -> Error {
    Error::new(ErrorKind::Mismatch, format_args!("expected the variant `{wanted}`"))
}
