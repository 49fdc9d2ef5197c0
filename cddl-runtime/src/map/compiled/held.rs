//! Members whose entry is known only when the whole map has been seen.
//!
//! In `{(op: "add", arg: int // op: "say", arg: tstr)}`, `arg` may come before the `op` that says how to read it. So the
//! pass *holds* both: it notes where each is, and sets its bit in a mask. Masks from the compiler then rule out the
//! alternatives that lack a required key, or that cannot place a key which is there. The first alternative that is left
//! goes back for its values.

use alloc::vec::Vec;

use super::{KeyMask, MapReader};
use crate::data::blank::overwrite;
use crate::decode::{Decoder, Head, Miss, Read, ReadResult};

/// Where a held member is.
#[derive(Clone, Copy)]
pub struct HeldPlace {
    pub(super) key_at: usize,
    pub(super) value_at: usize,
}

impl HeldPlace {
    pub const UNSEEN: Self = Self { key_at: 0, value_at: 0 };
}

/// What the pass has noted about a map that can hold `N` keys. The places are apart, so that the rest can be in registers.
pub struct Held<'a, const N: usize> {
    pub(super) places: &'a mut [HeldPlace; N],
    pub(super) seen: KeyMask,
    /// The pass has stopped at the value of the last of them.
    pub(super) is_paused: bool,
}

impl<'a, const N: usize> Held<'a, N> {
    #[inline]
    pub fn new(places: &'a mut [HeldPlace; N]) -> Self {
        Self { places, seen: 0, is_paused: false }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.seen == 0
    }
}

impl<'de> MapReader<'_, 'de> {
    /// Notes the member as that of a held key. The caller reads its value, or passes it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note<const N: usize>(&mut self, held: &mut Held<'_, N>, key: usize) -> ReadResult<bool> {
        if held.seen & (1 << key) != 0 {
            return Err(Miss);
        }
        held.seen |= 1 << key;
        held.places[key] = HeldPlace { key_at: self.key_at, value_at: self.decoder.position() };
        Ok(true)
    }

    /// As [`note`](Self::note), and passes the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold<const N: usize>(&mut self, held: &mut Held<'_, N>, key: usize) -> ReadResult<bool> {
        self.note(held, key)?;
        self.decoder.look_past().map(|()| true)
    }

    /// As [`hold`](Self::hold), for a key whose member is a whole alternative by itself. While it is the only held key
    /// that has been seen and its value fits, `sole` is that alternative, and the map need not be revisited.
    /// `alternative` wraps a value, and `value_in` finds it there again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold_sole<C: Read<'de>, T, const N: usize>(
        &mut self,
        held: &mut Held<'_, N>,
        key: usize,
        sole: &mut Option<T>,
        alternative: impl FnOnce(C::Value) -> T,
        value_in: impl FnOnce(&mut Option<T>) -> Option<&mut C::Value>,
    ) -> ReadResult<bool> {
        let is_first = held.is_empty();
        self.note(held, key)?;
        let read = |decoder: &mut Decoder<'de>| {
            let Some(blank) = C::BLANK else {
                return C::read(decoder).map(|value| overwrite(sole, Some(alternative(value))));
            };
            overwrite(sole, Some(alternative(blank())));
            C::fill(decoder, value_in(sole).ok_or(Miss)?)
        };
        if is_first && self.decoder.read_ahead(read) {
            return Ok(true);
        }
        if sole.is_some() {
            *sole = None;
            self.decoder.stop_reading_ahead();
        }
        self.decoder.look_past().map(|()| true)
    }

    /// As [`hold`](Self::hold), unless no key is left to wait for. Then it stays at the value and gives `true`: the
    /// caller pauses the pass to revisit the map, which reads the value without its having been skipped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold_or_pause<const N: usize>(&mut self, held: &mut Held<'_, N>, key: usize) -> ReadResult<bool> {
        self.note(held, key)?;
        held.is_paused = held.seen == (1 << N) - 1 && !self.decoder.is_tracing();
        if held.is_paused { Ok(true) } else { self.decoder.look_past().map(|()| false) }
    }

    /// Whether the pass has not reached the end.
    #[inline]
    pub fn has_more(&self) -> bool {
        self.decoder.has_more(self.extent)
    }

    /// Takes the value of a member that has been noted, if that is an integer or a text, and gives its head.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_head(&mut self) -> Head<'_> {
        self.decoder.take_head()
    }

    /// Passes the value of a held key after [`take_head`](Self::take_head), unless that gave a known constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass_unless<const N: usize>(&mut self, is_known: bool, held: &Held<'_, N>, key: usize) -> ReadResult<bool> {
        if !is_known {
            self.decoder.seek(held.places[key].value_at);
            self.decoder.look_past()?;
        }
        Ok(true)
    }

    /// Passes a member that is for the wildcards, where it depends on a choice which those are, and notes its start.
    pub fn hold_other(&mut self, others: &mut Vec<usize>) -> ReadResult<()> {
        self.decoder.make_room(others, None)?;
        others.push(self.key_at);
        self.decoder.seek(self.key_at);
        self.decoder.look_past()?;
        self.decoder.look_past()
    }
}
