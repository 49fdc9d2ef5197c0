//! Tables, and what all readers of maps share.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;

use super::{Decoder, Head, MAP, Miss, Step};
use crate::ErrorKind;
use crate::atom::Atom;
use crate::codec::Read;
use crate::error::Bounds;

impl<'de> Decoder<'de> {
    /// Reads `{min*max K => V}`.
    #[inline]
    pub(crate) fn table<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        min: u64,
        max: u64,
    ) -> Step<BTreeMap<K::Value, V::Value>> {
        let (start, mut extent, mut table) = (self.position, self.open(MAP)?, BTreeMap::new());
        while self.advance(&mut extent) {
            self.member_into::<K, V>(&mut table)?;
        }
        self.close(extent);
        self.counted(start, table, min, max)
    }

    /// For the matcher: reads a map whose keys are integers or texts that `find` knows, and `read` their values.
    #[inline]
    pub fn members<F>(
        &mut self,
        find: impl Fn(Head<'_>) -> Option<F>,
        mut read: impl FnMut(&mut Self, F) -> Step<()>,
    ) -> Step<()> {
        let mut extent = self.open(MAP)?;
        while self.advance(&mut extent) {
            let field = find(self.take_head()).ok_or(Miss)?;
            read(self, field)?;
        }
        self.close(extent);
        Ok(())
    }

    pub(super) fn member_into<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        table: &mut BTreeMap<K::Value, V::Value>,
    ) -> Step<()> {
        let start = self.position;
        let key = K::read(self).map_err(|Miss| self.unexpected_key(start, ""))?;
        // Decoding is one to one, so equal keys are equal items.
        match table.entry(key) {
            Entry::Vacant(entry) => entry.insert(V::read(self)?),
            Entry::Occupied(_) => return Err(self.duplicate_key(start)),
        };
        Ok(())
    }

    #[inline]
    pub(super) fn counted<K, V>(
        &mut self,
        map: usize,
        table: BTreeMap<K, V>,
        min: u64,
        max: u64,
    ) -> Step<BTreeMap<K, V>> {
        match (min..=max).contains(&(table.len() as u64)) {
            true => Ok(table),
            false => Err(self.wrong_count(map, table.len(), min, max)),
        }
    }

    #[cold]
    pub(crate) fn duplicate_key(&mut self, key: usize) -> Miss {
        self.position = key;
        let shown = self.is_tracing().then(|| self.scalar().ok()).flatten();
        let shown = shown.map(|key| crate::error::brief(key.as_atom())).unwrap_or_default();
        self.refuse(ErrorKind::DuplicateKey, key, format_args!("duplicate key {shown}"))
    }

    #[cold]
    pub(crate) fn missing_key(&mut self, map: usize, key: &Atom<'_>) -> Miss {
        let key = key.in_format(self.format);
        self.incomplete(ErrorKind::Missing, map, format_args!("missing key {key}"))
    }

    #[cold]
    pub(crate) fn wrong_count(&mut self, map: usize, count: usize, min: u64, max: u64) -> Miss {
        let message = format_args!("has {count} entries, expected {}", Bounds(min, max));
        self.incomplete(ErrorKind::Constraint, map, message)
    }
}
