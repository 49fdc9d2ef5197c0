//! [`Table`], which stands where a `BTreeMap` would.

use core::fmt;

use crate::error::{Miss, ReadResult};
use crate::read::{Form, Members, Reader};
use crate::traits::read_viewed;
use crate::write::{Part, Writer};
use crate::{Decode, Encode};

/// `{* K => V}`, or the wildcard of a map: members in the input, or pairs in a slice.
///
/// They keep their order, but two tables are equal if they have the same members in any order. Writing refuses a slice
/// that has a key twice, and compares each key with those before it to find out.
///
/// ```
/// use cddl_wire::{Decode, Table};
///
/// let read = Table::<&str, bool>::from_cbor(b"\xa1\x62on\xf5")?;
/// assert_eq!((read.get("on"), read.get("off")), (Some(true), None));
/// assert_eq!(read, Table::from(&[("on", true)]));
/// # Ok::<(), cddl_wire::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Table<'a, K, V>(Source<'a, K, V>);

#[derive(Clone, Copy)]
enum Source<'a, K, V> {
    Slice(&'a [(K, V)]),
    Input(Members<'a>),
}

/// The members of a [`Table`].
#[derive(Clone)]
pub struct TableIter<'a, K, V>(Table<'a, K, V>);

impl<'a, K, V> Table<'a, K, V> {
    /// No members.
    pub const fn new() -> Self {
        Self::from_slice(&[])
    }

    /// The pairs of a slice. `From` does the same, but not in a constant.
    pub const fn from_slice(members: &'a [(K, V)]) -> Self {
        Self(Source::Slice(members))
    }

    /// The number of members.
    pub const fn len(&self) -> usize {
        match &self.0 {
            Source::Slice(members) => members.len(),
            Source::Input(members) => members.length,
        }
    }

    /// Whether there is no member.
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[doc(hidden)]
    pub fn of_members(members: Members<'a>) -> Self {
        Self(Source::Input(members))
    }

    /// Checks a whole map, each of whose members `member` takes.
    #[doc(hidden)]
    pub fn read_map(
        reader: &mut Reader<'a>,
        form: &'static Form,
        bounds: (usize, usize),
        member: fn(&mut Reader<'a>) -> ReadResult<()>,
    ) -> ReadResult<Self> {
        reader.all_members(form, bounds, member).map(Self::of_members)
    }
}

impl<'a, K: Decode<'a>, V: Decode<'a>> Table<'a, K, V> {
    /// The keys and values, by value.
    pub fn iter(&self) -> TableIter<'a, K, V> {
        TableIter(*self)
    }

    /// The value of a key, which is found by going through the members. An integer may need its type, as in `get(1u64)`.
    pub fn get(&self, key: impl Into<K>) -> Option<V>
    where
        K: PartialEq,
    {
        let wanted = key.into();
        self.iter().find(|(key, _)| *key == wanted).map(|(_, value)| value)
    }

    /// Writes the members into the open map. The keys of a wildcard may be those of fields, which is a reason to doubt it.
    #[doc(hidden)]
    pub fn write_members(
        &self,
        writer: &mut Writer<'_>,
        (min, max): (usize, usize),
        is_wildcard: bool,
        write_key: impl Fn(&mut Writer<'_>, &K) -> ReadResult<()>,
        write_value: impl Fn(&mut Writer<'_>, &V) -> ReadResult<()>,
    ) -> ReadResult<()> {
        let (built, mut input) = match self.0 {
            Source::Slice(members) => (members, None),
            Source::Input(members) => (&[][..], Some(members)),
        };
        let key = |writer: &mut Writer<'_>, part: &Part<'a>| match *part {
            Part::Built(position) => write_key(writer, &built.get(position).ok_or(Miss)?.0),
            Part::Input(mut run) => write_key(writer, run.advance(read_viewed).as_ref().ok_or(Miss)?),
        };
        let value = |writer: &mut Writer<'_>, part: &Part<'a>| match *part {
            Part::Built(position) => write_value(writer, &built.get(position).ok_or(Miss)?.1),
            Part::Input(mut run) => write_value(writer, run.advance(read_viewed).as_ref().ok_or(Miss)?),
        };
        writer.ensure((min..=max).contains(&self.len()))?;
        writer.members(self.len(), &mut input, is_wildcard, &key, &value)
    }

    /// As [`write_members`](Self::write_members), for a whole map.
    #[doc(hidden)]
    pub fn write_map(
        &self,
        writer: &mut Writer<'_>,
        (min, max): (usize, usize),
        write_key: impl Fn(&mut Writer<'_>, &K) -> ReadResult<()>,
        write_value: impl Fn(&mut Writer<'_>, &V) -> ReadResult<()>,
    ) -> ReadResult<()> {
        writer.ensure((min..=max).contains(&self.len()))?;
        writer.guarded(Some(&[]), |reader| reader.valid_item(), &|writer| {
            writer.open_map(self.len())?;
            self.write_members(writer, (0, usize::MAX), false, &write_key, &write_value)?;
            writer.leave()
        })
    }
}

impl<'a, K: Decode<'a>, V: Decode<'a>> Iterator for TableIter<'a, K, V> {
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        match &mut self.0.0 {
            Source::Slice(members) => members.split_off_first().copied(),
            Source::Input(members) => {
                let (mut key, mut value) = members.next()?;
                key.advance(read_viewed).zip(value.advance(read_viewed))
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<'a, K: Decode<'a>, V: Decode<'a>> ExactSizeIterator for TableIter<'a, K, V> {}

impl<'a, K: Decode<'a>, V: Decode<'a>> IntoIterator for Table<'a, K, V> {
    type Item = (K, V);
    type IntoIter = TableIter<'a, K, V>;

    fn into_iter(self) -> TableIter<'a, K, V> {
        self.iter()
    }
}

impl<'a, K: Decode<'a>, V: Decode<'a>> IntoIterator for &Table<'a, K, V> {
    type Item = (K, V);
    type IntoIter = TableIter<'a, K, V>;

    fn into_iter(self) -> TableIter<'a, K, V> {
        self.iter()
    }
}

impl<K, V> Default for Table<'_, K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a, K, V> From<&'a [(K, V)]> for Table<'a, K, V> {
    fn from(members: &'a [(K, V)]) -> Self {
        Self::from_slice(members)
    }
}

impl<'a, K, V, const N: usize> From<&'a [(K, V); N]> for Table<'a, K, V> {
    fn from(members: &'a [(K, V); N]) -> Self {
        Self::from_slice(members)
    }
}

impl<'a, K: Decode<'a> + PartialEq, V: Decode<'a> + PartialEq> PartialEq for Table<'a, K, V> {
    fn eq(&self, other: &Self) -> bool {
        let has_member = |place: usize, key: K, value: V| {
            // No pair of keys is compared twice, since that would double the time at each level of nesting.
            let mut elsewhere = other.iter().enumerate().filter(|(their_place, _)| *their_place != place);
            elsewhere.find(|(_, (theirs, _))| *theirs == key).is_some_and(|(_, (_, theirs))| theirs == value)
        };
        let mut pairs = self.iter().zip(other).enumerate();
        self.len() == other.len()
            && pairs.all(|(place, ((key, value), (their_key, their_value)))| match key == their_key {
                true => value == their_value,
                false => has_member(place, key, value),
            })
    }
}

impl<'a, K: Decode<'a> + fmt::Debug, V: Decode<'a> + fmt::Debug> fmt::Debug for Table<'a, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<'a, K: Decode<'a>, V: Decode<'a>> Decode<'a> for Table<'a, K, V> {
    fn read(reader: &mut Reader<'a>) -> ReadResult<Self> {
        Self::read_map(reader, &Form::PLAIN, (0, usize::MAX), |reader| {
            K::read(reader)?;
            V::read(reader).map(drop)
        })
    }

    fn read_checked(reader: &mut Reader<'a>, form: &'static Form) -> ReadResult<Self> {
        reader.pass_checked().map(|(first, length)| Self::of_members(Members::all(first, length as usize, form)))
    }
}

impl<'a, K: Decode<'a> + Encode, V: Decode<'a> + Encode> Encode for Table<'a, K, V> {
    fn write(&self, writer: &mut Writer<'_>) -> ReadResult<()> {
        self.write_map(writer, (0, usize::MAX), |writer, key| key.write(writer), |writer, value| value.write(writer))
    }
}
