//! What a decoder allocates only for few inputs.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// An optional box that one function drops. Otherwise the compiler repeats that code wherever its owner may end.
pub(super) struct RareBox<T>(ManuallyDrop<Option<Box<T>>>);

impl<T> RareBox<T> {
    #[inline]
    pub fn new(content: Option<Box<T>>) -> Self {
        Self(ManuallyDrop::new(content))
    }

    #[cold]
    #[inline(never)]
    fn clear(&mut self) {
        *self.0 = None;
    }
}

impl<T> Default for RareBox<T> {
    #[inline]
    fn default() -> Self {
        Self::new(None)
    }
}

impl<T> Deref for RareBox<T> {
    type Target = Option<Box<T>>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for RareBox<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T> Drop for RareBox<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_some() {
            self.clear();
        }
    }
}
