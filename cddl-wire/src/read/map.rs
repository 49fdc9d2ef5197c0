//! Maps with literal keys.
//!
//! One pass notes where each key of the schema is. Generated code then goes to the members in its own order, and takes
//! them. The compiler has worked out which keys each alternative of a group choice needs, forbids and may leave.

use super::{Failure, Reader, Trial};
use crate::ErrorKind;
use crate::error::{Miss, ReadResult};
use crate::head::MAP;

/// A set of keys, by their places among those of the map. The compiler puts first the keys that an entry may leave, and
/// refuses a map that has more than 128 of those.
#[derive(Clone, Copy, Default)]
pub(super) struct KeySet([u32; 4]);

impl KeySet {
    pub fn has(&self, key: usize) -> bool {
        self.0.get(key / 32).is_some_and(|word| word & (1 << (key % 32)) != 0)
    }

    pub fn set(&mut self, key: usize, is_in: bool) {
        if let Some(word) = self.0.get_mut(key / 32) {
            *word = (*word & !(1 << (key % 32))) | (u32::from(is_in) << (key % 32));
        }
    }
}

/// The members that no entry has taken yet.
#[derive(Clone, Copy, Default)]
pub(super) struct Free {
    pub keys: KeySet,
    /// The place of the first member whose key is no literal of the schema, or zero.
    pub first_other: usize,
}

/// What was free when a group choice started.
pub struct GroupTrial {
    free: Free,
    furthest: Failure,
}

/// A map whose keys have been found. A place in it is the length of the input from there on, and zero is none.
pub struct MapReader<'r, 'a> {
    pub(super) reader: &'r mut Reader<'a>,
    pub(super) places: &'r [usize],
    pub(super) free: Free,
    start: &'a [u8],
    /// The reader as it is between members, for after a failure.
    between: Trial<'a>,
    pub(super) first_member: &'a [u8],
    pub(super) length: usize,
    end: &'a [u8],
}

impl<'a> Reader<'a> {
    /// As [`open_map`](Self::open_map), for a map that may have other keys.
    pub fn open_map_with_others<'r>(
        &'r mut self,
        keys: &[&[u8]],
        places: &'r mut [usize],
    ) -> ReadResult<MapReader<'r, 'a>> {
        let map = self.index_map(keys, places, false)?;
        if map.free.first_other != 0 {
            map.reader.refuse_repeats(map.start)?;
        }
        Ok(map)
    }

    /// Enters a map that has only `keys`, and notes the place of each.
    pub fn open_map<'r>(&'r mut self, keys: &[&[u8]], places: &'r mut [usize]) -> ReadResult<MapReader<'r, 'a>> {
        self.index_map(keys, places, true)
    }

    #[inline]
    fn index_map<'r>(
        &'r mut self,
        keys: &[&[u8]],
        places: &'r mut [usize],
        is_closed: bool,
    ) -> ReadResult<MapReader<'r, 'a>> {
        let (start, mut head) = (self.rest, self.head_of(MAP)?);
        self.enter()?;
        let (first_member, mut free, mut length) = (self.rest, Free::default(), 0);
        while self.has_next(&mut head) {
            let member = self.rest;
            match self.find(keys)?.and_then(|key| Some((key, places.get_mut(key)?))) {
                Some((_, 1..)) => return Err(self.fail_at(member, ErrorKind::DuplicateKey)),
                Some((key, place)) => {
                    *place = member.len();
                    free.keys.set(key, true);
                }
                None if is_closed => return Err(self.fail_at(member, ErrorKind::Unexpected)),
                None => free.first_other = free.first_other.max(member.len()),
            }
            self.skip()?;
            length += 1;
        }
        Ok(MapReader { end: self.rest, between: self.trial(), reader: self, places, free, start, first_member, length })
    }
}

impl<'a> MapReader<'_, 'a> {
    pub(super) fn place_of(&self, key: usize) -> usize {
        self.places.get(key).copied().unwrap_or(0)
    }

    pub(super) fn member_at(&self, place: usize) -> &'a [u8] {
        self.start.get(self.start.len().wrapping_sub(place)..).unwrap_or_default()
    }

    pub(super) fn fail_as_whole(&mut self, kind: ErrorKind) -> Miss {
        self.reader.fail_at(self.start, kind)
    }

    fn refuse_member(&mut self, place: usize) -> ReadResult<()> {
        if place == 0 { Ok(()) } else { Err(self.reader.fail_at(self.member_at(place), ErrorKind::Unexpected)) }
    }

    /// Takes a member that has to be there, and gives the reader at its value.
    pub fn required(&mut self, key: usize) -> ReadResult<&mut Reader<'a>> {
        let place = self.place_of(key);
        if place == 0 {
            return Err(self.fail_as_whole(ErrorKind::Missing));
        }
        self.free.keys.set(key, false);
        self.reader.after(self.member_at(place))?;
        Ok(self.reader)
    }

    #[inline]
    pub fn optional<T>(
        &mut self,
        key: usize,
        read: impl FnOnce(&mut Reader<'a>) -> ReadResult<T>,
    ) -> ReadResult<Option<T>> {
        if self.place_of(key) == 0 { Ok(None) } else { read(self.required(key)?).map(Some) }
    }

    /// As [`optional`](Self::optional), but leaves the member to the wildcards if its value does not fit.
    #[inline]
    pub fn declinable<T>(&mut self, key: usize, read: impl FnOnce(&mut Reader<'a>) -> ReadResult<T>) -> Option<T> {
        if self.place_of(key) == 0 {
            return None;
        }
        let value = self.required(key).and_then(read).ok();
        if value.is_none() {
            self.decline(key);
        }
        value
    }

    fn decline(&mut self, key: usize) {
        self.reader.return_to(&self.between);
        self.free.keys.set(key, true);
    }

    /// Gives an entry whose key is one of `keys` between `min` and `max` members, in the order of their keys. `read` gets
    /// each at its key, and gives `false` if that key is not the entry's in CBOR.
    pub(crate) fn take_several(
        &mut self,
        keys: &[u8],
        (min, max): (usize, usize),
        has_cut: bool,
        read: &mut dyn FnMut(&mut Reader<'a>, bool) -> ReadResult<bool>,
    ) -> ReadResult<usize> {
        let mut count = 0;
        for key in keys.iter().map(|&key| usize::from(key)) {
            let place = self.place_of(key);
            if place == 0 {
                continue;
            }
            self.reader.rest = self.member_at(place);
            let outcome = read(self.reader, count < max);
            self.reader.return_to(&self.between);
            match outcome {
                Ok(true) => {
                    self.free.keys.set(key, false);
                    count += 1;
                }
                Err(Miss) if has_cut && count == max => self.refuse_member(place)?,
                Err(Miss) if has_cut => return Err(Miss),
                Ok(false) | Err(Miss) => {}
            }
        }
        if count < min { Err(self.fail_as_whole(ErrorKind::Missing)) } else { Ok(count) }
    }

    /// Refuses the map if one of these keys is there, and no entry has taken it.
    pub fn none_left(&mut self, keys: &[u8]) -> ReadResult<()> {
        let left = keys.iter().map(|&key| usize::from(key)).find(|&key| self.free.keys.has(key));
        self.refuse_member(left.map_or(0, |key| self.place_of(key)))
    }

    /// Refuses the map unless some entry of a run that may not be empty has a member.
    pub fn non_empty(&mut self, has_members: &[bool]) -> ReadResult<()> {
        if has_members.iter().any(|&has| has) { Ok(()) } else { Err(self.fail_as_whole(ErrorKind::Missing)) }
    }

    /// Reads a group choice, by making an [`attempt`](Self::attempt) at each alternative.
    #[inline]
    pub fn choice<T>(&mut self, read: impl FnOnce(&mut Self, &mut GroupTrial) -> Option<T>) -> ReadResult<T> {
        let mut trial = self.trial();
        read(self, &mut trial).ok_or(Miss)
    }

    fn trial(&self) -> GroupTrial {
        GroupTrial { free: self.free, furthest: self.between.furthest }
    }

    /// Reads an optional group that has these keys. If it is not `present`, the map has to allow it to be `absent`.
    #[inline]
    pub fn optional_group<T>(
        &mut self,
        keys: &[u8],
        present: impl FnOnce(&mut Self) -> ReadResult<T>,
        absent: impl FnOnce(&mut Self) -> ReadResult<()>,
    ) -> ReadResult<Option<T>> {
        if !self.has_any(keys, true) {
            return Ok(None);
        }
        self.choice(|map, trial| match map.attempt(trial, present) {
            // A group that takes no member is absent.
            Some(group) => Some(map.has_any(keys, false).then_some(group)),
            None => map.attempt(trial, absent).map(|()| None),
        })
    }

    /// Whether any of these keys is there, and is free or has been taken.
    fn has_any(&self, keys: &[u8], is_free: bool) -> bool {
        keys.iter().any(|&key| self.place_of(key.into()) != 0 && self.free.keys.has(key.into()) == is_free)
    }

    /// Tries an alternative. If it fails, the members are as free as they were.
    #[inline]
    pub fn attempt<T>(&mut self, trial: &mut GroupTrial, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> Option<T> {
        let value = read(self).ok();
        if value.is_none() {
            self.rewind(trial);
        }
        value
    }

    #[inline(never)]
    fn rewind(&mut self, GroupTrial { free, furthest }: &mut GroupTrial) {
        self.free = *free;
        self.reader.return_to(&self.between);
        self.reader.keep_furthest(furthest);
    }

    /// Refuses any member that is still free.
    pub fn nothing_left(&mut self) -> ReadResult<()> {
        let left = (0..self.places.len()).find(|&key| self.free.keys.has(key));
        self.refuse_member(left.map_or(self.free.first_other, |key| self.place_of(key)))
    }

    /// Leaves the map.
    pub fn close(&mut self) {
        self.reader.rest = self.end;
        self.reader.leave();
    }
}
