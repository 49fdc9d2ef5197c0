//! Tables: the members that one wildcard takes.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;

use crate::codec::Read;
use crate::decode::{Decoder, MAP, Miss, Step};

impl<'de> Decoder<'de> {
    /// Reads `{min*max K => V}`.
    #[inline]
    pub(crate) fn table<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        min: u64,
        max: u64,
    ) -> Step<BTreeMap<K::Value, V::Value>> {
        let (start, mut extent, mut table) = (self.position(), self.open(MAP)?, BTreeMap::new());
        while self.advance(&mut extent) {
            self.member_into::<K, V>(&mut table)?;
        }
        if self.has_read_signed_float_since(start) {
            self.refuse_duplicates(start)?;
        }
        self.close(extent);
        self.count_members(start, table.len(), min, max).map(|()| table)
    }

    pub(super) fn member_into<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        table: &mut BTreeMap<K::Value, V::Value>,
    ) -> Step<()> {
        let start = self.position();
        let key = K::read(self).map_err(|Miss| self.unexpected_key(start, ""))?;
        self.allocate_entry::<K::Value, V::Value>(table.len())?;
        // Decoding is one to one, so equal keys are equal items.
        match table.entry(key) {
            Entry::Vacant(entry) => entry.insert(V::read(self)?),
            Entry::Occupied(_) => return Err(self.duplicate_key(start)),
        };
        Ok(())
    }

    #[inline]
    pub(super) fn count_members(&mut self, map: usize, count: usize, min: u64, max: u64) -> Step<()> {
        if (min..=max).contains(&(count as u64)) { Ok(()) } else { Err(self.wrong_count(map, count, min, max)) }
    }
}
