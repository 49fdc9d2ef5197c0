//! Maps that can be read in one pass: distinct integer or text keys, and at most one wildcard.
//!
//! Generated code goes round its fields in schema order, and each takes the next member if that starts
//! with the bytes of its key. Members in that order need one round. A round that takes nothing has
//! met a key that is no field's, or one that is not in its shortest form.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{BREAK, Decoder, Head, MAP, Miss, NINT, Step, TEXT, UINT};
use crate::atom::Atom;
use crate::codec::Read;
use crate::encode::head;

pub struct FieldReader<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    start: usize,
    /// If the length is indefinite, this counts down from `usize::MAX`.
    left: usize,
    is_indefinite: bool,
    /// Bytes that start with the next key, if there is one, and the position that their end stands for.
    ahead: (&'de [u8], usize),
    round_start: usize,
    /// Where the member that is left to the wildcard starts.
    other: usize,
}

impl<'de> Decoder<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fields(&mut self) -> Step<FieldReader<'_, 'de>> {
        let (start, extent) = (self.position, self.open(MAP)?);
        let (is_indefinite, ahead) = (extent.is_indefinite(), (&[][..], 0));
        let left = if is_indefinite { usize::MAX } else { extent.left };
        let mut map =
            FieldReader { decoder: self, start, left, is_indefinite, ahead, round_start: start, other: start };
        map.look_ahead();
        Ok(map)
    }

    /// If the next item is another encoding of one of `keys`, gives that key and where the item ends.
    fn respelled(&mut self, keys: &[&'static [u8]]) -> Option<(&'static [u8], usize)> {
        if let 0..24 | 0x20..0x38 | 0x60..0x78 = self.next_byte()? {
            return None;
        }
        let (start, mut buffer) = (self.position, Vec::new());
        let found = match self.take_head() {
            Head::Int(n) => Some((if n < 0 { NINT } else { UINT }, n.max(!n) as u64, &[][..])),
            Head::Text(text) => Some((TEXT, text.len() as u64, text)),
            _ => None,
        };
        let key = found.and_then(|(major, argument, content)| {
            head(&mut buffer, major, argument);
            keys.iter().find(|key| key.strip_prefix(&*buffer) == Some(content))
        });
        let end = core::mem::replace(&mut self.position, start);
        Some((key?, end))
    }
}

impl<'de> FieldReader<'_, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_ahead(&mut self) {
        let Decoder { input, position, .. } = *self.decoder;
        self.ahead = (if self.left == 0 { &[] } else { input.get(position..).unwrap_or_default() }, input.len());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count_off(&mut self) {
        self.left -= 1;
        self.look_ahead();
    }

    /// Starts a round. After the last member, it leaves the map and gives `false`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_more(&mut self) -> bool {
        if self.left == 0 || (self.is_indefinite && self.decoder.eat(BREAK)) {
            self.decoder.leave();
            return false;
        }
        self.round_start = self.decoder.position;
        true
    }

    /// Moves to the next member's value if it has this key, which must not have been `seen`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_key(&mut self, key: &[u8], seen: bool) -> Step<bool> {
        let (bytes, end) = self.ahead;
        if bytes.get(..key.len()) != Some(key) {
            return Ok(false);
        }
        self.decoder.position = end - (bytes.len() - key.len());
        if seen { Err(Miss) } else { Ok(true) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field<C: Read<'de>>(&mut self, key: &[u8], name: &str, slot: &mut Option<C::Value>) -> Step<()> {
        if self.take_key(key, slot.is_some())? {
            *slot = Some(self.decoder.named_item::<C>(name)?);
            self.count_off();
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, key: &[u8], name: &str, slot: &mut Option<()>, constant: &Atom<'_>) -> Step<()> {
        if self.take_key(key, slot.is_some())? {
            *slot = Some(self.decoder.named_constant(name, constant)?);
            self.count_off();
        }
        Ok(())
    }

    /// Reads an optional field with no cut, and gives whether it has left its member to the wildcard.
    /// The slot then holds an empty field, since the key must not come again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn declines<C: Read<'de>>(
        &mut self,
        key: &[u8],
        name: &str,
        slot: &mut Option<Option<C::Value>>,
    ) -> Step<bool> {
        self.other = self.decoder.position;
        if !self.take_key(key, slot.is_some())? {
            return Ok(false);
        }
        let is_declined = slot.insert(self.decoder.attempt(C::read)).is_none();
        if is_declined {
            self.decoder.label(self.decoder.position, name);
        } else {
            self.count_off();
        }
        Ok(is_declined)
    }

    /// Ends a round, and gives whether the next key is sure to be none of `keys`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_at_other_key(&mut self, keys: &[&'static [u8]]) -> bool {
        if self.decoder.position != self.round_start {
            return false;
        }
        self.other = self.round_start;
        match self.decoder.respelled(keys) {
            Some(ahead) => self.ahead = ahead,
            None => return true,
        }
        false
    }

    /// Reads the member that no field takes into the wildcard's table.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extra<K: Read<'de, Value: Ord>, V: Read<'de>>(
        &mut self,
        table: &mut BTreeMap<K::Value, V::Value>,
    ) -> Step<()> {
        self.decoder.position = self.other;
        self.decoder.member_into::<K, V>(table)?;
        self.count_off();
        Ok(())
    }

    /// Refuses the member that no field takes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unexpected(&mut self) -> Step<()> {
        Err(self.decoder.unexpected_key(self.other, ""))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required<T>(&mut self, key: &Atom<'_>, slot: Option<T>) -> Step<T> {
        match slot {
            Some(value) => Ok(value),
            None => Err(self.decoder.missing_key(self.start, key)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn counted<K, V>(&mut self, table: BTreeMap<K, V>, min: u64, max: u64) -> Step<BTreeMap<K, V>> {
        self.decoder.counted(self.start, table, min, max)
    }
}
