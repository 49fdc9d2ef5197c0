//! What the codecs of items and of groups have in common, whether they are read or written. `codec` explains codecs.

use alloc::boxed::Box;
use core::marker::PhantomData;

/// Stands for one item or for a group, and names the Rust type that holds it.
pub trait Part {
    type Value;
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
