//! The members of a map that go into a table, and how a view finds them again among the others.

use super::map::KeySet;
use super::{Form, MapReader, Reader, Run, Test};
use crate::ErrorKind;
use crate::error::{Miss, ReadResult};
use crate::head::MAP;

/// An entry whose key is no literal.
pub struct Wildcard {
    pub key: Test,
    pub value: Test,
    pub has_cut: bool,
}

/// Which members of a map belong to one of its tables.
pub struct Share {
    /// The literal keys of the map.
    pub keys: &'static [&'static [u8]],
    /// The wildcards of the map, or none for an entry whose key is a choice of literals.
    pub wildcards: &'static [Wildcard],
    /// The table's place among the wildcards.
    pub place: usize,
}

/// Members in checked input.
#[derive(Clone, Copy)]
pub struct Members<'a> {
    rest: &'a [u8],
    pub(crate) length: usize,
    /// Its parts are the forms of the key and of the value.
    form: &'static Form,
    /// There is none if the table is the whole map.
    share: Option<&'static Share>,
    /// The literal keys whose members are candidates.
    literals: KeySet,
}

impl<'a> Members<'a> {
    /// All the members of a map.
    pub(crate) fn all(rest: &'a [u8], length: usize, form: &'static Form) -> Self {
        Self { rest, length, form, share: None, literals: KeySet::default() }
    }

    /// Moves past the next member, and gives its key and its value.
    pub(crate) fn next(&mut self) -> Option<(Run<'a>, Run<'a>)> {
        self.length = self.length.checked_sub(1)?;
        let mut reader = Reader::unlimited(self.rest);
        loop {
            let (key, value) = (self.rest, reader.after(self.rest).ok()?);
            self.rest = reader.after(value).ok()?;
            reader.rest = key;
            if self.share.map_or(Ok(true), |share| self.is_own(share, &mut reader)).ok()? {
                return Some((Run::new(key, self.form.part(0)), Run::new(value, self.form.part(1))));
            }
        }
    }

    fn is_own(&self, share: &Share, reader: &mut Reader<'a>) -> ReadResult<bool> {
        let member = reader.rest;
        let is_candidate = reader.find(share.keys)?.map_or(!share.wildcards.is_empty(), |key| self.literals.has(key));
        Ok(is_candidate && (share.wildcards.len() < 2 || reader.offer(member, share.wildcards)? == share.place))
    }
}

impl<'a> Reader<'a> {
    /// Takes a map that is one table, each of whose members `member` takes.
    pub(crate) fn all_members(
        &mut self,
        form: &'static Form,
        (min, max): (usize, usize),
        member: fn(&mut Self) -> ReadResult<()>,
    ) -> ReadResult<Members<'a>> {
        let (start, mut head) = (self.rest, self.head_of(MAP)?);
        let mut members = Members::all(self.rest, 0, form);
        self.enter()?;
        while self.has_next(&mut head) {
            member(self)?;
            members.length += 1;
        }
        self.leave();
        self.refuse_repeats(start)?;
        if (min..=max).contains(&members.length) {
            Ok(members)
        } else {
            Err(self.fail_at(start, ErrorKind::Constraint))
        }
    }

    /// Gives the place of the first wildcard that takes the member.
    fn offer(&mut self, member: &'a [u8], wildcards: &[Wildcard]) -> ReadResult<usize> {
        self.rest = member;
        let mut trial = self.trial();
        self.fail_at(member, ErrorKind::Unexpected);
        self.rewind(&mut trial);
        for (place, wildcard) in wildcards.iter().enumerate() {
            if self.attempt(&mut trial, wildcard.key).is_none() {
                continue;
            }
            match self.attempt(&mut trial, wildcard.value) {
                Some(()) => return Ok(place),
                None if wildcard.has_cut => break,
                None => {}
            }
        }
        Err(Miss)
    }
}

impl<'a> MapReader<'_, 'a> {
    /// Makes sure that a wildcard will take each of these keys that is left.
    pub fn can_leave(&mut self, keys: &[u8], wildcards: &[Wildcard]) -> ReadResult<()> {
        for key in keys.iter().map(|&key| usize::from(key)) {
            if self.free.keys.has(key) {
                self.reader.offer(self.member_at(self.place_of(key)), wildcards)?;
            }
        }
        Ok(())
    }

    /// Gives each free member to a wildcard, and counts those of each. The result is for [`table_of_rest`](Self::table_of_rest).
    pub fn offer_rest(&mut self, wildcards: &[Wildcard], counts: &mut [usize]) -> ReadResult<Rest> {
        let (rest, mut member) = (Rest(self.free.keys), self.first_member);
        for _ in 0..self.length {
            let key = self.places.iter().position(|&place| place == member.len());
            if key.is_none_or(|key| self.free.keys.has(key)) {
                let taker = self.reader.offer(member, wildcards)?;
                counts.get_mut(taker).into_iter().for_each(|count| *count += 1);
            }
            member = self.reader.after_member(member)?;
        }
        Ok(rest)
    }

    /// The `length` members that one wildcard has got.
    pub fn table_of_rest(
        &mut self,
        rest: &Rest,
        share: &'static Share,
        form: &'static Form,
        length: usize,
        (min, max): (usize, usize),
    ) -> ReadResult<Members<'a>> {
        if !(min..=max).contains(&length) {
            return Err(self.fail_as_whole(ErrorKind::Constraint));
        }
        Ok(Members { rest: self.first_member, length, form, share: Some(share), literals: rest.0 })
    }

    /// The members of an entry that may repeat, and whose key is one of `keys`.
    pub fn table_of_keys(
        &mut self,
        keys: &[u8],
        share: &'static Share,
        form: &'static Form,
        bounds: (usize, usize),
        entry: &Wildcard,
    ) -> ReadResult<Members<'a>> {
        let before = self.free.keys;
        let length =
            self.take_several(keys, bounds, entry.has_cut, &mut |reader, has_room| match (entry.key)(reader) {
                Err(Miss) => Ok(false),
                Ok(()) if has_room => (entry.value)(reader).map(|()| true),
                Ok(()) => Err(Miss),
            })?;
        let mut literals = KeySet::default();
        for key in keys.iter().map(|&key| usize::from(key)) {
            literals.set(key, before.has(key) && !self.free.keys.has(key));
        }
        Ok(Members { rest: self.first_member, length, form, share: Some(share), literals })
    }
}

/// The literal keys that were left to the wildcards.
pub struct Rest(KeySet);
