//! Going back for the [held](super::held) members of a map, once the pass has seen them all.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;

use super::held::{Held, HeldPlace};
use super::{KeyMask, MapReader, Sketch};
use crate::data::atom::Atom;
use crate::decode::{Miss, Purpose, Read, ReadResult, TrialKey};
use crate::map::{BESIDE_THE_OTHERS, Collect};
use crate::{Keyed, OrderedMap};

/// A map after its pass.
pub struct Revisit<'a, 'de> {
    pub map: MapReader<'a, 'de>,
    pub(super) sketch: &'static Sketch,
    places: &'a [HeldPlace],
    pub(super) seen: KeyMask,
    /// Where the pass ended or was paused.
    end: usize,
    /// That is before a value, which no entry has read yet.
    ends_at_value: bool,
    /// The keys that are there and that no entry has taken.
    free: KeyMask,
    others: &'a [usize],
}

impl<'de> MapReader<'_, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn revisit<'a, const N: usize>(
        &'a mut self,
        held: &'a Held<'_, N>,
        others: &'a [usize],
        sketch: &'static Sketch,
    ) -> Revisit<'a, 'de> {
        // What is read from now on may lie before a failure that was overcome, and must not lose to it.
        self.decoder.forget_failures_since(self.start);
        let (Held { places, seen, is_paused }, end) = (held, self.decoder.position());
        Revisit {
            map: MapReader { decoder: self.decoder, may_hide_duplicate: false, ..*self },
            sketch,
            places: &places[..],
            seen: *seen,
            end,
            ends_at_value: *is_paused,
            free: *seen,
            others,
        }
    }
}

/// The numbers of the keys in a set, from the lowest.
pub(super) fn each(mut keys: KeyMask) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (keys != 0).then(|| keys.trailing_zeros() as usize);
        keys &= keys.wrapping_sub(1);
        lowest
    })
}

impl<'a, 'de> Revisit<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place(&self, key: usize) -> HeldPlace {
        self.places.get(key).copied().unwrap_or(HeldPlace::UNSEEN)
    }

    /// Whether the map has all the `required` keys and none of the `forbidden`.
    #[inline]
    pub fn has(&self, required: KeyMask, forbidden: KeyMask) -> bool {
        self.seen & (required | forbidden) == required
    }

    /// Whether the value of a key that is there is `constant`.
    #[inline(never)]
    pub fn is(&mut self, key: usize, constant: &Atom<'_>) -> bool {
        let (value_at, read) = (self.place(key).value_at, self.sketch.read_constant);
        self.map.decoder.untraced(|decoder| read(decoder, value_at, constant)).is_ok()
    }

    /// Takes keys whose values are known to be right.
    #[inline]
    pub fn take(&mut self, keys: KeyMask) {
        self.free &= !keys;
    }

    /// Reads the value of a key that is there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<C: Read<'de>>(&mut self, key: usize, name: &str) -> ReadResult<C::Value> {
        self.take(1 << key);
        let (HeldPlace { key_at, value_at }, decoder) = (self.place(key), &mut *self.map.decoder);
        let value = decoder.read_at::<C>(value_at).map_err(|Miss| decoder.label(value_at, name))?;
        decoder.forget_failures_since(key_at);
        if value_at == self.end {
            (self.end, self.ends_at_value) = (decoder.position(), false);
        }
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional<C: Read<'de>>(&mut self, key: usize, name: &str) -> ReadResult<Option<C::Value>> {
        if self.has(1 << key, 0) { self.required::<C>(key, name).map(Some) } else { Ok(None) }
    }

    /// As [`optional`](Self::optional), but leaves the member to the wildcards if its value does not fit.
    pub fn declinable<C: Read<'de>>(&mut self, key: usize, name: &str) -> Option<C::Value> {
        let value_at = self.has(1 << key, 0).then_some(self.place(key).value_at)?;
        self.map.decoder.seek(value_at);
        let value = self.map.decoder.attempt(C::read);
        match value {
            Some(_) => self.take(1 << key),
            None => _ = self.map.decoder.label(value_at, name),
        }
        value
    }

    /// Gives an entry whose key is one of `keys` up to `max` members, in the order of their keys. Each is
    /// visited with its offset.
    fn pairs<K: Read<'de>, V: Read<'de>>(
        &mut self,
        keys: KeyMask,
        (min, max): (u64, u64),
        has_cut: bool,
        mut visit: impl FnMut(K::Value, V::Value, usize),
    ) -> ReadResult<()> {
        let mut count = 0;
        for number in each(self.seen & keys) {
            let HeldPlace { key_at, .. } = self.place(number);
            self.map.decoder.seek(key_at);
            // A key that has two spellings is one of the entry's in only one format.
            let Some(key) = self.map.decoder.attempt(K::read) else { continue };
            match if count < max { self.map.decoder.attempt(V::read) } else { None } {
                Some(value) => visit(key, value, key_at),
                None if has_cut => return Err(self.map.decoder.unexpected_key(key_at, BESIDE_THE_OTHERS)),
                None => continue,
            }
            self.map.decoder.forget_failures_since(key_at);
            self.take(1 << number);
            count += 1;
        }
        // A value that did not fit is the better reason for a lack of members.
        if count < min && self.free & keys != 0 {
            return Err(Miss);
        }
        self.map_at_end().count(count as usize, min, max)
    }

    pub fn optional_keyed<K: Read<'de>, V: Read<'de>>(
        &mut self,
        keys: KeyMask,
        has_cut: bool,
    ) -> ReadResult<Option<Keyed<K::Value, V::Value>>> {
        self.at_most_one_pair::<K, V>(keys, 0, has_cut)
    }

    fn at_most_one_pair<K: Read<'de>, V: Read<'de>>(
        &mut self,
        keys: KeyMask,
        min: u64,
        has_cut: bool,
    ) -> ReadResult<Option<Keyed<K::Value, V::Value>>> {
        let mut member = None;
        self.pairs::<K, V>(keys, (min, 1), has_cut, |key, value, _| member = Some(Keyed { key, value }))?;
        Ok(member)
    }

    pub fn keyed<K: Read<'de>, V: Read<'de>>(
        &mut self,
        keys: KeyMask,
        has_cut: bool,
    ) -> ReadResult<Keyed<K::Value, V::Value>> {
        self.at_most_one_pair::<K, V>(keys, 1, has_cut)?.ok_or(Miss)
    }

    #[inline]
    pub fn table<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        keys: KeyMask,
        bounds: (u64, u64),
        has_cut: bool,
    ) -> ReadResult<BTreeMap<K::Value, V::Value>> {
        self.collect::<K, V, _>(keys, bounds, has_cut)
    }

    #[inline]
    pub fn ordered_table<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        keys: KeyMask,
        bounds: (u64, u64),
        has_cut: bool,
    ) -> ReadResult<OrderedMap<K::Value, V::Value>> {
        self.collect::<K, V, _>(keys, bounds, has_cut)
    }

    #[inline]
    fn collect<K: Read<'de>, V: Read<'de>, T: Collect<K::Value, V::Value>>(
        &mut self,
        keys: KeyMask,
        bounds: (u64, u64),
        has_cut: bool,
    ) -> ReadResult<T> {
        let mut table = T::default();
        if bounds.0 > 0 || self.seen & keys != 0 {
            self.pairs::<K, V>(keys, bounds, has_cut, |key, value, offset| _ = table.add(key, offset, || Ok(value)))?;
            (0..table.count()).try_for_each(|length| T::allocate(self.map.decoder, length))?;
            table.restore_order();
        }
        Ok(table)
    }

    /// Puts a group that was read into a box.
    #[inline]
    pub fn boxed<T>(&mut self, group: T) -> ReadResult<Box<T>> {
        self.map.decoder.boxed(|_| Ok(group))
    }

    /// Tries the branch with this number. If it fails, the members are as free as they were.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt<T>(&mut self, branch: u16, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> Option<T> {
        let (trial_key, free, others) = (self.trial_key(Purpose::Branch(branch)), self.free, self.others);
        self.map.decoder.seek(self.map.start);
        let trial = self.map.decoder.begin_trial(trial_key)?;
        let value = read(self).ok();
        if value.is_none() {
            self.map.decoder.abandon(trial);
            (self.free, self.others) = (free, others);
        }
        value
    }

    #[inline]
    pub fn has_taken_any(&self, keys: KeyMask) -> bool {
        self.seen & !self.free & keys != 0
    }

    /// Reads a choice inside another.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn choice<T>(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        read(self)
    }

    /// Reads the choice with this place among those of the sketch, and says why if it fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn outer_choice<T>(&mut self, place: usize, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        let value = read(self);
        if self.map.decoder.is_tracing() {
            self.copy().explain(place, value.is_ok());
        }
        value
    }

    /// Refuses a member with one of these keys, if no entry has taken it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn none_left(&mut self, keys: KeyMask) -> ReadResult<()> {
        match each(self.free & keys).next() {
            Some(key) => Err(self.map.decoder.unexpected_key(self.place(key).key_at, BESIDE_THE_OTHERS)),
            None => Ok(()),
        }
    }

    /// Makes sure that the wildcards will take what is left of these keys. `absorb` offers them a member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn can_leave(
        &mut self,
        keys: KeyMask,
        absorb: fn(&mut MapReader<'_, 'de>) -> ReadResult<()>,
    ) -> ReadResult<()> {
        if self.free & keys == 0 { Ok(()) } else { self.copy().offer_each(keys, absorb) }
    }

    #[inline(never)]
    fn offer_each(&mut self, keys: KeyMask, absorb: fn(&mut MapReader<'_, 'de>) -> ReadResult<()>) -> ReadResult<()> {
        each(self.free & keys).try_for_each(|key| self.can_leave_one(key, absorb))
    }

    fn can_leave_one(&mut self, key: usize, absorb: fn(&mut MapReader<'_, 'de>) -> ReadResult<()>) -> ReadResult<()> {
        let MapReader { start, extent, .. } = &self.map;
        let key_at = self.place(key).key_at;
        let start = *start;
        let extent = *extent;
        self.map.decoder.seek(key_at);
        self.map.decoder.probe(TrialKey(absorb as usize, Purpose::Member), |decoder| {
            absorb(&mut MapReader { decoder, start, extent, key_at, may_hide_duplicate: false, declined: 0 })
        })
    }

    /// Moves to the next member that is left for the wildcards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) -> bool {
        if let Some(key) = each(self.free).next() {
            self.take(1 << key);
            self.map.key_at = self.place(key).key_at;
        } else if let Some(&key_at) = self.others.split_off_first() {
            self.map.key_at = key_at;
        } else {
            return false;
        }
        true
    }

    /// The reader, where the pass ended, for checks of the whole map.
    #[inline]
    pub fn map_at_end(&mut self) -> &mut MapReader<'a, 'de> {
        self.map.decoder.seek(self.end);
        &mut self.map
    }

    /// Goes back to where the pass ended.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(&mut self) -> ReadResult<()> {
        self.map.decoder.seek(self.end);
        if self.ends_at_value {
            self.map.decoder.look_past()?;
        }
        self.map.refuse_hidden_duplicates()
    }

    /// For a function that is not inlined and changes only the decoder. If it had the address of this reader, that could
    /// not be kept in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(&mut self) -> Revisit<'_, 'de> {
        Revisit { map: MapReader { decoder: self.map.decoder, ..self.map }, ..*self }
    }

    /// A static has an address of its own, whereas the code of two maps may be merged.
    #[inline]
    fn trial_key(&self, purpose: Purpose) -> TrialKey {
        TrialKey(core::ptr::from_ref(self.sketch) as usize, purpose)
    }
}
