//! Codecs: types that stand for a CDDL type, and say how a Rust value is read and written as it.
//!
//! A Rust type that is exactly a CDDL type is its own codec. The others compose, so that
//! `[+ tstr .size (1..8)]` is `List<Size<String, 1, 8>, 1, MANY>`, whose value is `Vec<String>`.

mod check;
mod container;
mod scalar;

use alloc::boxed::Box;
use core::marker::PhantomData;

pub use check::*;
pub use container::*;
pub use scalar::*;

use crate::decode::{Decoder, Step};
use crate::encode::{Sink, Written};
use crate::{Decode, Encode};

/// Stands for one item or for a group, and names the Rust type that holds it.
pub trait Part {
    type Value;
}

pub trait Read<'de>: Part {
    fn read(decoder: &mut Decoder<'de>) -> Step<Self::Value>;
}

pub trait Write: Part {
    /// For a codec of integers, gives the integer that a value is, if it is valid. Lists of them are written in bulk.
    const AS_VALID_INT: Option<AsValidInt<Self::Value>> = None;

    fn write<S: Sink>(value: &Self::Value, sink: S) -> Written<S>;
}

pub type AsValidInt<T> = fn(&T) -> Option<i128>;

impl<T: Encode> Part for T {
    type Value = T;
}

impl<'de, T: Decode<'de> + Encode> Read<'de> for T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(decoder: &mut Decoder<'de>) -> Step<T> {
        decoder.typed()
    }
}

impl<T: Encode> Write for T {
    const AS_VALID_INT: Option<AsValidInt<T>> = T::AS_VALID_INT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<S: Sink>(value: &T, sink: S) -> Written<S> {
        value.encode(sink).map_err(|error| S::in_rule(error, T::RULE))
    }
}

/// One item, as a part of an array.
pub struct One<C>(PhantomData<C>);

impl<C: Part> Part for One<C> {
    type Value = C::Value;
}

/// A group inside itself, which counts as a level of nesting.
pub struct Nested<G>(PhantomData<G>);

impl<G: Part> Part for Nested<G> {
    type Value = G::Value;
}

/// An item or a group on the heap.
pub struct Boxed<C>(PhantomData<C>);

impl<C: Part> Part for Boxed<C> {
    type Value = Box<C::Value>;
}

/// Makes a Rust type its own codec, by naming the codec that it is.
macro_rules! own_codec {
    ($([$($param:ident $(: $bound:path)?),*] $ty:ty as $codec:ty;)*) => {$(
        impl<'de, $($param: $crate::Decode<'de> + $crate::Encode $(+ $bound)?),*> $crate::Decode<'de> for $ty {
            const HAS_JSON_SPELLINGS: bool = false $(|| $param::HAS_JSON_SPELLINGS)*;

            crate::__from_cbor!('de);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode(decoder: &mut $crate::decode::Decoder<'de>) -> $crate::decode::Step<Self> {
                <$codec as $crate::codec::Read<'de>>::read(decoder)
            }
        }

        impl<$($param: $crate::Encode),*> $crate::Encode for $ty {
            const AS_VALID_INT: Option<$crate::codec::AsValidInt<Self>> = <$codec as $crate::codec::Write>::AS_VALID_INT;

            crate::__to_cbor!();

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<S: $crate::encode::Sink>(&self, sink: S) -> $crate::encode::Written<S> {
                <$codec as $crate::codec::Write>::write(self, sink)
            }
        }
    )*};
}
pub(crate) use own_codec;
