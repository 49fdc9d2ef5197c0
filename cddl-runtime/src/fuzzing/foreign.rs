//! Calls the `Arbitrary` of a type of the user's own, if it has one.
//!
//! The compiler cannot know whether it has. So generated code calls `(&Foreign::<T>::NEW).instance(..)`, and rustc picks
//! the method of [`WithArbitrary`] where that applies, and otherwise borrows once more for [`WithoutArbitrary`].

use core::cell::Cell;
use core::marker::PhantomData;

use arbitrary::{Arbitrary, Unstructured};

use crate::{Decode, Encode, Value};

pub struct Foreign<T>(PhantomData<T>);

impl<T> Foreign<T> {
    pub const NEW: Self = Self(PhantomData);
}

pub trait WithArbitrary {
    fn instance(&self, random: &[u8]) -> Option<Value>;
}

pub trait WithoutArbitrary {
    fn instance(&self, _random: &[u8]) -> Option<Value> {
        None
    }
}

impl<T> WithoutArbitrary for &Foreign<T> {}

impl<T: for<'u> Arbitrary<'u> + Encode> WithArbitrary for Foreign<T> {
    fn instance(&self, random: &[u8]) -> Option<Value> {
        let _call = OutermostCall::begin()?;
        Value::from_cbor(&T::arbitrary(&mut Unstructured::new(random)).ok()?.to_cbor().ok()?).ok()
    }
}

/// The user's type may hold generated ones that hold it again. Each call gets new bytes, so that might never end.
struct OutermostCall;

std::thread_local!(static IS_CALLING: Cell<bool> = const { Cell::new(false) });

impl OutermostCall {
    fn begin() -> Option<Self> {
        if IS_CALLING.replace(true) { None } else { Some(Self) }
    }
}

impl Drop for OutermostCall {
    fn drop(&mut self) {
        IS_CALLING.set(false);
    }
}
