//! Tables: the members that one wildcard takes.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;

use crate::OrderedMap;
use crate::data::{MAP, Members};
use crate::decode::{Decoder, Miss, Read, ReadResult};

/// A Rust map, as reading fills it.
pub trait Collect<K, V>: Members<K, V> + Default {
    /// Counts one more member against the limit on memory, in a map that has `length` of them.
    fn allocate(decoder: &mut Decoder<'_>, length: usize) -> ReadResult<()>;

    #[inline]
    fn allocate_next(&self, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        Self::allocate(decoder, self.count())
    }

    /// Adds the member that starts at `offset` and gives its value, or `None` if its key is there already. Only a new
    /// key has its value read.
    fn add(&mut self, key: K, offset: usize, read_value: impl FnOnce() -> ReadResult<V>) -> Option<ReadResult<&mut V>>;

    /// Puts the members in the order of their offsets, if the map has an order of its own.
    fn restore_order(&mut self) {}
}

/// [`Collect::restore_order`], for generated code, which does not import the trait.
pub fn restore_order<K: Ord, V>(table: &mut OrderedMap<K, V>) {
    table.restore_order();
}

impl<K: Ord, V> Collect<K, V> for BTreeMap<K, V> {
    #[inline]
    fn allocate(decoder: &mut Decoder<'_>, length: usize) -> ReadResult<()> {
        decoder.allocate_entry::<K, V>(length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(
        &mut self,
        key: K,
        _offset: usize,
        read_value: impl FnOnce() -> ReadResult<V>,
    ) -> Option<ReadResult<&mut V>> {
        let Entry::Vacant(entry) = self.entry(key) else { return None };
        Some(read_value().map(|value| entry.insert(value)))
    }
}

impl<K: Ord, V> Collect<K, V> for OrderedMap<K, V> {
    #[inline]
    fn allocate(decoder: &mut Decoder<'_>, length: usize) -> ReadResult<()> {
        decoder.allocate(Self::growth(length))
    }

    #[inline]
    fn add(&mut self, key: K, offset: usize, read_value: impl FnOnce() -> ReadResult<V>) -> Option<ReadResult<&mut V>> {
        (!self.contains_key(&key)).then(|| read_value().map(|value| self.push(key, value, offset)))
    }

    fn restore_order(&mut self) {
        self.sort_by_offset();
    }
}

impl<'de> Decoder<'de> {
    /// Reads `{min*max K => V}` over a blank table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_table<K: Read<'de>, V: Read<'de>>(
        &mut self,
        table: &mut impl Collect<K::Value, V::Value>,
        min: u64,
        max: u64,
    ) -> ReadResult<()> {
        let (start, mut extent) = (self.position(), self.open(MAP)?);
        while self.advance(&mut extent) {
            self.member_into::<K, V>(table)?;
        }
        if self.has_read_signed_float_since(start) {
            self.refuse_duplicates(start)?;
        }
        self.close(extent);
        self.count_members(start, table.count(), min, max)
    }

    pub(super) fn member_into<K: Read<'de>, V: Read<'de>>(
        &mut self,
        table: &mut impl Collect<K::Value, V::Value>,
    ) -> ReadResult<()> {
        let start = self.position();
        let key = K::read(self).map_err(|Miss| self.unexpected_key(start, ""))?;
        table.allocate_next(self)?;
        // Decoding is one to one, so equal keys are equal items.
        let added = table.add(key, start, || if let Some(blank) = V::BLANK { Ok(blank()) } else { V::read(self) });
        match added {
            Some(Ok(place)) if V::BLANK.is_some() => V::fill(self, place),
            Some(value) => value.map(drop),
            None => Err(self.duplicate_key(start)),
        }
    }

    #[inline]
    pub(super) fn count_members(&mut self, map: usize, count: usize, min: u64, max: u64) -> ReadResult<()> {
        if (min..=max).contains(&(count as u64)) { Ok(()) } else { Err(self.wrong_count(map, count, min, max)) }
    }
}
