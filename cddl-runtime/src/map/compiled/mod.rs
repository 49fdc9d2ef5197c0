//! Maps whose matching the compiler has worked out.
//!
//! Generated code makes one pass over the members, and a `match` on each key says what becomes of it:
//!
//! - It is a field's, whatever else the map holds. The value is read at once.
//! - Its fate depends on other members, as in a group choice. It is [held](held) until the pass is over.
//! - It is no entry's literal. The wildcards are offered the member, in order.

mod blame;
mod held;
mod revisit;
mod sketch;

pub use held::{Held, HeldPlace};
pub use revisit::Revisit;
pub use sketch::{Branch, Choice, KeyMask, Sketch, any_constant, scalar_constant};

use super::Collect;
use crate::data::MAP;
use crate::data::atom::Atom;
use crate::decode::{Decoder, Extent, Head, Miss, Read, ReadResult, rarely};

pub struct MapReader<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    start: usize,
    extent: Extent,
    /// Where the current member starts.
    key_at: usize,
    /// No one table would notice a key coming again: two entries may have taken members with that key, or Rust tells
    /// floats apart that are the same key.
    may_hide_duplicate: bool,
    /// A bit for each field that has left a member to the wildcards. Beyond 64 fields, some share one.
    declined: u64,
}

impl<'de> Decoder<'de> {
    /// Enters the map that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn map(&mut self) -> ReadResult<MapReader<'_, 'de>> {
        let (start, extent) = (self.position(), self.open(MAP)?);
        Ok(MapReader { decoder: self, start, extent, key_at: start, may_hide_duplicate: false, declined: 0 })
    }

    /// Reads a value in a function of its own, so that a wide record does not become one huge function.
    #[inline(never)]
    fn read_into<C: Read<'de>>(&mut self, name: &str, field: &mut Option<C::Value>) -> ReadResult<()> {
        self.read_field::<C>(name, field)
    }

    /// A field that is full has met the key before.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_field<C: Read<'de>>(&mut self, name: &str, field: &mut Option<C::Value>) -> ReadResult<()> {
        if field.is_some() {
            return Err(Miss);
        }
        let start = self.position();
        self.fill_some::<C>(field).map_err(|Miss| self.label_unless_empty(start, name))
    }
}

impl<'de> MapReader<'_, 'de> {
    /// Moves to the next member, if there is one, and gives its key. If that is an integer or a text, the
    /// cursor is then at the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_key(&mut self) -> Option<Head<'_>> {
        self.decoder.next_key(&mut self.extent, &mut self.key_at)
    }

    /// Moves to the next member's value if its key has this encoding. Most senders keep to the schema's
    /// order, so this guess spares them the `match`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goes_on_with(&mut self, key: &[u8]) -> bool {
        self.key_at = self.decoder.position();
        self.decoder.eat_key(&mut self.extent, key)
    }

    /// For the matcher, which reads the value by itself.
    #[inline]
    pub fn decoder(&mut self) -> &mut Decoder<'de> {
        self.decoder
    }

    /// Reads the value. This and the methods like it give whether they have taken the member.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<C: Read<'de>>(&mut self, name: &str, field: &mut Option<C::Value>) -> ReadResult<bool> {
        self.decoder.read_field::<C>(name, field).map(|()| true)
    }

    /// As [`field`](Self::field), over the blank of a required field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill<C: Read<'de>>(&mut self, name: &str, seen: &mut Option<()>, place: &mut C::Value) -> ReadResult<bool> {
        if seen.replace(()).is_some() { Err(Miss) } else { self.decoder.fill_named::<C>(name, place).map(|()| true) }
    }

    /// As [`field`](Self::field), for a record that has many.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn outlined_field<C: Read<'de>>(&mut self, name: &str, field: &mut Option<C::Value>) -> ReadResult<bool> {
        self.decoder.read_into::<C>(name, field).map(|()| true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, name: &str, field: &mut Option<()>, constant: &Atom<'_>) -> ReadResult<bool> {
        if field.replace(()).is_some() { Err(Miss) } else { self.decoder.named_constant(name, constant).map(|()| true) }
    }

    /// Reads the optional field with this position, which has no cut. Gives `false` if it leaves the member to the wildcards.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tries<C: Read<'de>>(
        &mut self,
        position: usize,
        name: &str,
        field: &mut Option<C::Value>,
    ) -> ReadResult<bool> {
        if field.is_some() {
            return Err(Miss);
        }
        let (start, bit) = (self.decoder.position(), 1 << (position % 64));
        if self.decoder.attempt_some::<C>(field) {
            if self.declined & bit != 0 {
                rarely(&mut *self).may_hide_duplicate = true;
            }
            return Ok(true);
        }
        self.decoder.label(start, name);
        self.declined |= bit;
        Ok(false)
    }

    /// Offers the member to a wildcard that is not the last, and gives whether that took it.
    pub fn offer<K: Read<'de>, V: Read<'de>>(
        &mut self,
        table: &mut impl Collect<K::Value, V::Value>,
        has_cut: bool,
    ) -> ReadResult<bool> {
        self.decoder.seek(self.key_at);
        let Some(key) = self.decoder.untraced(|decoder| decoder.attempt(K::read)) else { return Ok(false) };
        self.may_hide_duplicate |= self.decoder.has_read_signed_float_since(self.key_at);
        table.allocate_next(self.decoder)?;
        let is_taken = table.add(key, self.key_at, || self.decoder.attempt(V::read).ok_or(Miss)).ok_or(Miss)?.is_ok();
        self.may_hide_duplicate |= !is_taken;
        if has_cut && !is_taken { Err(Miss) } else { Ok(is_taken) }
    }

    /// Gives the member to the last wildcard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extra<K: Read<'de>, V: Read<'de>>(
        &mut self,
        table: &mut impl Collect<K::Value, V::Value>,
    ) -> ReadResult<()> {
        self.decoder.seek(self.key_at);
        self.decoder.member_into::<K, V>(table)?;
        self.may_hide_duplicate |= self.decoder.has_read_signed_float_since(self.key_at);
        Ok(())
    }

    /// Refuses the member, in a map that has no wildcard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unexpected(&mut self) -> ReadResult<()> {
        Err(self.decoder.unexpected_key(self.key_at, ""))
    }

    /// Leaves the map, which has no member left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self) -> ReadResult<()> {
        self.refuse_hidden_duplicates()?;
        self.decoder.close(self.extent);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refuse_hidden_duplicates(&mut self) -> ReadResult<()> {
        if self.may_hide_duplicate { self.decoder.refuse_duplicates(self.start) } else { Ok(()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<T>(&mut self, key: &Atom<'_>, name: &str, field: Option<T>) -> ReadResult<T> {
        match field {
            Some(value) => Ok(value),
            None => Err(self.missing(key, name)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn missing(&mut self, key: &Atom<'_>, name: &str) -> Miss {
        self.decoder.missing_key(self.start, key, name)
    }

    /// Checks how many members a table has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count(&mut self, count: usize, min: u64, max: u64) -> ReadResult<()> {
        self.decoder.count_members(self.start, count, min, max)
    }

    /// Checks a run of optional entries of which one has to be there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn non_empty(&mut self, has_member: bool) -> ReadResult<()> {
        if has_member { Ok(()) } else { Err(self.decoder.empty_group(self.start)) }
    }
}
