//! Values that stand in a place until what belongs there has been read.
//!
//! Rust copies a value each time that it is returned and put into another. A struct of some hundred bytes, five levels
//! down, would spend more time being moved than being read. So the outermost value is made first, *blank*, and each reader
//! *fills* its part where that will stay.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use crate::{ByteArray, Bytes, Number, OrderedMap, Tagged, Value};

/// A type that has a value which owns no memory.
pub trait Blank {
    /// It need not be valid, since it is filled or dropped before anyone sees it.
    fn blank() -> Self;
}

/// Puts a value where a blank is. Having nothing to free, the blank is not even looked at.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn overwrite<T>(place: &mut T, value: T) {
    mem::forget(mem::replace(place, value));
}

/// Drops what a failed read has left in a place.
#[cold]
#[inline(never)]
pub(crate) fn reset<T>(place: &mut T, blank: fn() -> T) {
    *place = blank();
}

/// Makes the default of each type its blank.
macro_rules! blank_is_default {
    ($([$($params:tt)*] $ty:ty),* $(,)?) => {$(
        impl<$($params)*> $crate::data::blank::Blank for $ty {
            #[inline]
            fn blank() -> Self {
                Self::default()
            }
        }
    )*};
}
pub(crate) use blank_is_default;

blank_is_default! {
    [] (), [] bool, [] f32, [] f64, [] u8, [] u16, [] u32, [] u64, [] i8, [] i16, [] i32, [] i64, [] i128,
    [] String, [] Bytes, [] Number, [] Value, [] Cow<'_, str>, [] Cow<'_, [u8]>, [const N: usize] ByteArray<N>,
    [T] Option<T>, [T] Vec<T>, [K, V] BTreeMap<K, V>, [K, V] OrderedMap<K, V>,
}

impl<T: Blank> Blank for Tagged<T> {
    #[inline]
    fn blank() -> Self {
        Self { tag: 0, value: T::blank() }
    }
}
