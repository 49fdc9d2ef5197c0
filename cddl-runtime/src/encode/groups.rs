//! Writes a group that holds itself or is on the heap, and one item as a group.

use super::{ArraySink, MapSink, ReservedKeys, Write, WriteMembers, WritePart};
use crate::data::{Boxed, Nested, One};

impl<C: Write> WritePart for One<C> {
    #[inline]
    fn count(_value: &C::Value) -> usize {
        1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<A: ArraySink>(name: &str, value: &C::Value, array: &mut A) -> Result<(), A::Error> {
        array.item::<C>(name, value)
    }
}

impl<G: WritePart> WritePart for Nested<G> {
    fn count(value: &G::Value) -> usize {
        G::count(value)
    }

    fn write<A: ArraySink>(name: &str, value: &G::Value, array: &mut A) -> Result<(), A::Error> {
        array.nested(|array| G::write(name, value, array))
    }
}

impl<G: WritePart> WritePart for Boxed<G> {
    fn count(value: &Self::Value) -> usize {
        G::count(value)
    }

    fn write<A: ArraySink>(name: &str, value: &Self::Value, array: &mut A) -> Result<(), A::Error> {
        G::write(name, value, array)
    }
}

impl<G: WriteMembers> WriteMembers for Nested<G> {
    fn count(value: &G::Value) -> usize {
        G::count(value)
    }

    fn write<M: MapSink>(value: &G::Value, map: &mut M) -> Result<(), M::Error> {
        map.nested(|map| G::write(value, map))
    }
}

impl<G: WriteMembers> WriteMembers for Boxed<G> {
    fn count(value: &Self::Value) -> usize {
        G::count(value)
    }

    fn write<M: MapSink>(value: &Self::Value, map: &mut M) -> Result<(), M::Error> {
        G::write(value, map)
    }

    fn repeats_key(value: &Self::Value, keys: &ReservedKeys<'_>) -> bool {
        G::repeats_key(value, keys)
    }
}
