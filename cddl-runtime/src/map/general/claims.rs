//! Reading the members of a map as a plan assigned them.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::layout::StaticLayout;
use super::{Decision, Member, NONE};
use crate::data::{Boxed, Nested, Part};
use crate::decode::{Decoder, Miss, Read, ReadResult};
use crate::map::Collect;
use crate::{Keyed, OrderedMap};

/// A group whose entries are members of a map.
pub trait ReadMembers<'de>: Part {
    const LAYOUT: StaticLayout;
    fn read(map: &mut Claims<'_, 'de>) -> ReadResult<Self::Value>;
}

impl<'de, G: ReadMembers<'de>> ReadMembers<'de> for Nested<G> {
    const LAYOUT: StaticLayout = StaticLayout::recursive(|| &G::LAYOUT);

    fn read(map: &mut Claims<'_, 'de>) -> ReadResult<G::Value> {
        map.nested(G::read)
    }
}

impl<'de, G: ReadMembers<'de>> ReadMembers<'de> for Boxed<G> {
    const LAYOUT: StaticLayout = G::LAYOUT;

    fn read(map: &mut Claims<'_, 'de>) -> ReadResult<Self::Value> {
        map.decoder.allocate(size_of::<G::Value>())?;
        G::read(map).map(Box::new)
    }
}

/// The members of a map, for its entries to take in order. Each method stands for the next node of the layout.
pub struct Claims<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    members: &'a [Member<'de>],
    decisions: &'a [Decision],
    cursor: usize,
}

impl<'a, 'de> Claims<'a, 'de> {
    pub(super) fn new(decoder: &'a mut Decoder<'de>, members: &'a [Member<'de>], decisions: &'a [Decision]) -> Self {
        Self { decoder, members, decisions, cursor: 0 }
    }

    #[inline]
    pub fn decoder(&mut self) -> &mut Decoder<'de> {
        self.decoder
    }

    #[inline]
    fn next_decision(&mut self) -> Decision {
        self.cursor += 1;
        self.decisions.get(self.cursor - 1).copied().unwrap_or(Decision { value: NONE, inner: 0, after: 0 })
    }

    /// Visits the key and value positions of the members that the next entry claimed.
    #[inline]
    pub fn each(&mut self, mut visit: impl FnMut(&mut Decoder<'de>, usize, usize) -> ReadResult<()>) -> ReadResult<()> {
        let mut index = self.next_decision().value;
        while let Some(member) = self.members.get(index) {
            visit(self.decoder, member.key_at, member.value_at)?;
            self.decoder.forget_failures_since(member.key_at);
            index = member.next;
        }
        Ok(())
    }

    pub fn optional<V: Read<'de>>(&mut self) -> ReadResult<Option<V::Value>> {
        let mut value = None;
        self.each(|decoder, _, value_at| decoder.read_at::<V>(value_at).map(|read| value = Some(read)))?;
        Ok(value)
    }

    pub fn required<V: Read<'de>>(&mut self) -> ReadResult<V::Value> {
        self.optional::<V>()?.ok_or(Miss)
    }

    /// Passes an entry whose value is a constant, which the plan has checked.
    pub fn constant(&mut self) {
        self.next_decision();
    }

    pub fn optional_keyed<K: Read<'de>, V: Read<'de>>(&mut self) -> ReadResult<Option<Keyed<K::Value, V::Value>>> {
        let mut member = None;
        self.each(|decoder, key_at, value_at| {
            let key = decoder.read_at::<K>(key_at)?;
            let value = decoder.read_at::<V>(value_at)?;
            member.replace(Keyed { key, value }).map_or(Ok(()), |_| Err(Miss))
        })?;
        Ok(member)
    }

    pub fn keyed<K: Read<'de>, V: Read<'de>>(&mut self) -> ReadResult<Keyed<K::Value, V::Value>> {
        self.optional_keyed::<K, V>()?.ok_or(Miss)
    }

    pub fn table<K: Read<'de, Value: Ord>, V: Read<'de>>(&mut self) -> ReadResult<BTreeMap<K::Value, V::Value>> {
        self.collect::<K, V, _>()
    }

    pub fn ordered_table<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
    ) -> ReadResult<OrderedMap<K::Value, V::Value>> {
        self.collect::<K, V, _>()
    }

    fn collect<K: Read<'de>, V: Read<'de>, T: Collect<K::Value, V::Value>>(&mut self) -> ReadResult<T> {
        let mut table = T::default();
        self.each(|decoder, key_at, value_at| {
            let key = decoder.read_at::<K>(key_at)?;
            let value = decoder.read_at::<V>(value_at)?;
            table.allocate_next(decoder)?;
            table.add(key, key_at, || Ok(value)).ok_or(Miss)?.map(drop)
        })?;
        table.restore_order();
        Ok(table)
    }

    /// The alternative that the plan took for the next choice.
    #[inline]
    pub fn choice(&mut self) -> usize {
        self.next_decision().value
    }

    #[inline]
    pub fn group<G: ReadMembers<'de>>(&mut self) -> ReadResult<G::Value> {
        G::read(self)
    }

    /// Visits each occurrence of the next optional, repeated or recursive group.
    #[inline]
    pub fn occurrences(&mut self, mut visit: impl FnMut(&mut Self) -> ReadResult<()>) -> ReadResult<()> {
        let decision = self.next_decision();
        self.cursor = decision.inner;
        (0..decision.value).try_for_each(|_| visit(self))?;
        self.cursor = decision.after;
        Ok(())
    }

    #[inline]
    pub fn optional_group<G: ReadMembers<'de>>(&mut self) -> ReadResult<Option<G::Value>> {
        let mut value = None;
        self.occurrences(|map| G::read(map).map(|read| value = Some(read)))?;
        Ok(value)
    }

    pub fn repeated<G: ReadMembers<'de>>(&mut self) -> ReadResult<Vec<G::Value>> {
        let mut values = Vec::new();
        self.occurrences(|map| {
            map.decoder.make_room(&mut values, None)?;
            G::read(map).map(|read| values.push(read))
        })?;
        Ok(values)
    }

    /// Reads a recursive group, one level deeper.
    pub fn nested<T>(&mut self, mut read: impl FnMut(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        let mut value = None;
        self.decoder.enter()?;
        self.occurrences(|map| read(map).map(|read| value = Some(read)))?;
        self.decoder.leave();
        value.ok_or(Miss)
    }
}
