//! Maps that can be read in one pass: distinct literal keys, and at most one wildcard.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;

use super::{Decoder, Extent, Head, MAP, Miss, Step};
use crate::ErrorKind;
use crate::atom::Atom;
use crate::codec::Read;
use crate::error::Bounds;

pub struct MapReader<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    start: usize,
    extent: Extent,
    /// Where the current member's key starts.
    key: usize,
}

impl<'de> Decoder<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn map(&mut self) -> Step<MapReader<'_, 'de>> {
        let start = self.position;
        let extent = self.open(MAP)?;
        Ok(MapReader { decoder: self, start, extent, key: start })
    }

    fn member_into<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        start: usize,
        table: &mut BTreeMap<K::Value, V::Value>,
    ) -> Step<()> {
        self.position = start;
        let key = K::read(self).map_err(|Miss| self.unexpected_key(start, ""))?;
        // Decoding is one to one, so equal keys are equal items.
        match table.entry(key) {
            Entry::Vacant(entry) => entry.insert(V::read(self)?),
            Entry::Occupied(_) => return Err(self.duplicate_key(start)),
        };
        Ok(())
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
        self.incomplete(ErrorKind::Missing, map, format_args!("missing key {key}"))
    }

    #[cold]
    pub(crate) fn wrong_count(&mut self, map: usize, count: usize, min: u64, max: u64) -> Miss {
        let message = format_args!("has {count} entries, expected {}", Bounds(min, max));
        self.incomplete(ErrorKind::Constraint, map, message)
    }
}

impl<'de> MapReader<'_, 'de> {
    /// Moves to the next member. After the last one, it leaves the map and gives `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_member(&mut self) -> Option<()> {
        if !self.decoder.advance(&mut self.extent) {
            self.decoder.close(self.extent);
            return None;
        }
        self.key = self.decoder.position;
        Some(())
    }

    /// Takes the next key. If it is an integer or a text, the cursor is then at its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_key(&mut self) -> Option<Head<'_>> {
        self.next_member()?;
        Some(self.decoder.head_at(self.key, true))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<C: Read<'de>>(&mut self, name: &str, slot: &mut Option<C::Value>) -> Step<()> {
        if slot.is_some() {
            return Err(Miss);
        }
        *slot = Some(self.decoder.named_item::<C>(name)?);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, name: &str, slot: &mut Option<()>, constant: &Atom<'_>) -> Step<()> {
        if slot.replace(()).is_some() { Err(Miss) } else { self.decoder.named_constant(name, constant) }
    }

    /// Reads an optional field with no cut. `false` leaves the member to the wildcard, and an empty
    /// field in the slot, since the key must not come again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn try_field<C: Read<'de>>(&mut self, name: &str, slot: &mut Option<Option<C::Value>>) -> Step<bool> {
        if slot.is_some() {
            return Err(Miss);
        }
        let is_taken = slot.insert(self.decoder.attempt(C::read)).is_some();
        if !is_taken {
            self.decoder.label(self.decoder.position, name);
        }
        Ok(is_taken)
    }

    /// Reads the current member, key included, into a wildcard's table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extra<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        table: &mut BTreeMap<K::Value, V::Value>,
    ) -> Step<()> {
        self.decoder.member_into::<K, V>(self.key, table)
    }

    /// Reads all the members into one table.
    #[inline]
    pub(crate) fn all<K: Read<'de, Value: Ord>, V: Read<'de>>(&mut self) -> Step<BTreeMap<K::Value, V::Value>> {
        let mut table = BTreeMap::new();
        while self.next_member().is_some() {
            self.extra::<K, V>(&mut table)?;
        }
        Ok(table)
    }

    /// For the matcher, which reads the current member's value by itself.
    #[inline]
    pub fn decoder(&mut self) -> &mut Decoder<'de> {
        self.decoder
    }

    /// No entry allows the current member's key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unexpected(&mut self) -> Miss {
        self.decoder.unexpected_key(self.key, "")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<T>(&mut self, key: &Atom<'_>, slot: Option<T>) -> Step<T> {
        match slot {
            Some(value) => Ok(value),
            None => Err(self.decoder.missing_key(self.start, key)),
        }
    }

    #[inline]
    pub fn counted<K, V>(&mut self, table: BTreeMap<K, V>, min: u64, max: u64) -> Step<BTreeMap<K, V>> {
        match (min..=max).contains(&(table.len() as u64)) {
            true => Ok(table),
            false => Err(self.decoder.wrong_count(self.start, table.len(), min, max)),
        }
    }
}
