//! Reading the members of a map as a plan assigned them.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::direct::Index;
use super::layout::Shape;
use super::{Member, NONE, Slot};
use crate::Keyed;
use crate::atom::Atom;
use crate::codec::{Boxed, Nested, Part, Read};
use crate::decode::{Decoder, Miss, Step};

/// A group whose entries are members of a map.
pub trait ReadMembers<'de>: Part {
    const SHAPE: Shape;
    fn read(map: &mut Claims<'_, 'de>) -> Step<Self::Value>;
}

impl<'de, G: ReadMembers<'de>> ReadMembers<'de> for Nested<G> {
    const SHAPE: Shape = Shape::recursive(|| &G::SHAPE);

    fn read(map: &mut Claims<'_, 'de>) -> Step<G::Value> {
        map.nested(G::read)
    }
}

impl<'de, G: ReadMembers<'de>> ReadMembers<'de> for Boxed<G> {
    const SHAPE: Shape = G::SHAPE;

    fn read(map: &mut Claims<'_, 'de>) -> Step<Self::Value> {
        G::read(map).map(Box::new)
    }
}

/// The members of a map, for its entries to take in order. Each method stands for the next node of the layout.
pub struct Claims<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    members: &'a [Member<'de>],
    slots: &'a [Slot],
    cursor: usize,
    /// Stands in for a plan.
    direct: Option<&'a mut Index>,
}

impl<'a, 'de> Claims<'a, 'de> {
    pub(super) fn new(decoder: &'a mut Decoder<'de>, members: &'a [Member<'de>], slots: &'a [Slot]) -> Self {
        Self { decoder, members, slots, cursor: 0, direct: None }
    }

    #[inline]
    pub(super) fn direct(decoder: &'a mut Decoder<'de>, index: &'a mut Index) -> Self {
        Self { decoder, members: &[], slots: &[], cursor: 0, direct: Some(index) }
    }

    #[inline]
    pub fn decoder(&mut self) -> &mut Decoder<'de> {
        self.decoder
    }

    #[inline]
    fn next_slot(&mut self) -> Slot {
        self.cursor += 1;
        self.slots.get(self.cursor - 1).copied().unwrap_or(Slot { value: NONE, inner: 0, after: 0 })
    }

    /// Visits the key and value positions of the members that the next entry claimed.
    #[inline]
    pub fn each(&mut self, mut visit: impl FnMut(&mut Decoder<'de>, usize, usize) -> Step<()>) -> Step<()> {
        let mut index = self.next_slot().value;
        while let Some(member) = self.members.get(index) {
            visit(self.decoder, member.key_at, member.value_at)?;
            self.decoder.forget_failures_since(member.key_at);
            index = member.next;
        }
        Ok(())
    }

    /// Moves to the value of the next entry, whose key is `literal`, and gives where that member starts.
    fn seek_value(&mut self, literal: &Atom<'_>) -> Option<usize> {
        let (key_at, value_at) = match &mut self.direct {
            Some(index) => index.take_literal(self.decoder, literal)?,
            None => self.members.get(self.next_slot().value).map(|member| (member.key_at, member.value_at))?,
        };
        self.decoder.seek(value_at);
        Some(key_at)
    }

    #[inline]
    pub fn optional<V: Read<'de>>(&mut self, key: &Atom<'_>) -> Step<Option<V::Value>> {
        let Some(start) = self.seek_value(key) else { return Ok(None) };
        self.value::<V>(start).map(Some)
    }

    #[inline]
    pub fn required<V: Read<'de>>(&mut self, key: &Atom<'_>) -> Step<V::Value> {
        let start = self.seek_value(key).ok_or(Miss)?;
        self.value::<V>(start)
    }

    #[inline]
    fn value<V: Read<'de>>(&mut self, member: usize) -> Step<V::Value> {
        if !self.decoder.is_tracing() {
            return read::<V>(self.decoder);
        }
        read::<V>(self.decoder).inspect(|_| self.decoder.forget_failures_since(member))
    }

    pub fn constant(&mut self, key: &Atom<'_>, constant: &Atom<'_>) -> Step<()> {
        self.seek_value(key).ok_or(Miss)?;
        // A plan has checked it.
        if self.direct.is_some() { self.decoder.constant(constant) } else { Ok(()) }
    }

    /// Visits the members of the next entry, whose key is not one literal.
    fn pairs<K: Read<'de>, V: Read<'de>>(
        &mut self,
        is_early: bool,
        mut visit: impl FnMut(K::Value, V::Value) -> Step<()>,
    ) -> Step<()> {
        let mut with_value = |decoder: &mut Decoder<'de>, key, value_at| {
            decoder.seek(value_at);
            visit(key, read::<V>(decoder)?)
        };
        let Some(index) = &mut self.direct else {
            return self.each(|decoder, key_at, value_at| {
                decoder.seek(key_at);
                let key = read::<K>(decoder)?;
                with_value(decoder, key, value_at)
            });
        };
        let mut from = 0;
        while let Some(member) = index.candidate(from, is_early) {
            let (key_at, value_at) = index.positions(member);
            self.decoder.seek(key_at);
            if let Some(key) = self.decoder.attempt(read::<K>) {
                index.take(member);
                with_value(self.decoder, key, value_at)?;
            }
            from = member + 1;
        }
        Ok(())
    }

    pub fn optional_keyed<K: Read<'de>, V: Read<'de>>(&mut self) -> Step<Option<Keyed<K::Value, V::Value>>> {
        let mut member = None;
        self.pairs::<K, V>(true, |key, value| member.replace(Keyed { key, value }).map_or(Ok(()), |_| Err(Miss)))?;
        Ok(member)
    }

    pub fn keyed<K: Read<'de>, V: Read<'de>>(&mut self) -> Step<Keyed<K::Value, V::Value>> {
        self.optional_keyed::<K, V>()?.ok_or(Miss)
    }

    /// `min*max K => V`, which `is_early` if `K` is a choice of literals.
    #[inline]
    pub fn table<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        min: u64,
        max: u64,
        is_early: bool,
    ) -> Step<BTreeMap<K::Value, V::Value>> {
        let mut table = BTreeMap::new();
        if self.direct.as_ref().is_none_or(|index| index.free() != 0) {
            self.pairs::<K, V>(is_early, |key, value| table.insert(key, value).map_or(Ok(()), |_| Err(Miss)))?;
        }
        if (min..=max).contains(&(table.len() as u64)) { Ok(table) } else { Err(Miss) }
    }

    /// The alternative that a plan took for the next choice.
    #[inline]
    pub fn planned_choice(&mut self) -> usize {
        self.next_slot().value
    }

    /// The alternative to take for the next choice, which is `shape`.
    pub fn choice(&mut self, shape: &'static Shape) -> usize {
        match &self.direct {
            Some(index) => shape.children.iter().position(|child| index.is_viable(self.decoder, child)).unwrap_or(NONE),
            None => self.planned_choice(),
        }
    }

    #[inline]
    pub fn group<G: ReadMembers<'de>>(&mut self) -> Step<G::Value> {
        G::read(self)
    }

    /// Visits each occurrence of the next optional, repeated or recursive group.
    #[inline]
    pub fn occurrences(&mut self, mut visit: impl FnMut(&mut Self) -> Step<()>) -> Step<()> {
        let slot = self.next_slot();
        self.cursor = slot.inner;
        (0..slot.value).try_for_each(|_| visit(self))?;
        self.cursor = slot.after;
        Ok(())
    }

    #[inline]
    pub fn optional_group<G: ReadMembers<'de>>(&mut self) -> Step<Option<G::Value>> {
        let Some(index) = &self.direct else {
            let mut value = None;
            self.occurrences(|map| G::read(map).map(|read| value = Some(read)))?;
            return Ok(value);
        };
        let free = index.free();
        if free == 0 || !index.is_viable(self.decoder, &G::SHAPE) {
            return Ok(None);
        }
        // A group that takes no member is absent.
        Ok(Some(G::read(self)?).filter(|_| self.direct.as_ref().is_some_and(|index| index.free() != free)))
    }

    pub fn repeated<G: ReadMembers<'de>>(&mut self) -> Step<Vec<G::Value>> {
        let mut values = Vec::new();
        self.occurrences(|map| G::read(map).map(|read| values.push(read)))?;
        Ok(values)
    }

    /// Reads a recursive group, one level deeper.
    pub fn nested<T>(&mut self, mut read: impl FnMut(&mut Self) -> Step<T>) -> Step<T> {
        let mut value = None;
        self.decoder.enter()?;
        self.occurrences(|map| read(map).map(|read| value = Some(read)))?;
        self.decoder.leave();
        value.ok_or(Miss)
    }
}

/// One copy of a codec's reader serves all the entries that have it.
#[inline(never)]
fn read<'de, C: Read<'de>>(decoder: &mut Decoder<'de>) -> Step<C::Value> {
    C::read(decoder)
}
