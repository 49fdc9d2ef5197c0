//! Arrays, matched as a parsing expression grammar (RFC 8610 Appendix A).

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::allowance::push_into_room;
use super::{Decoder, Extent, Head, Miss, Purpose, Read, ReadResult, TrialKey};
use crate::data::atom::Atom;
use crate::data::blank::overwrite;
use crate::data::{ARRAY, Boxed, Nested, One, Part};

const LONG_RUN: usize = 32;
const TOO_MANY_RETRIES: &str = "matching the groups of an array takes more tries than the limit";

/// A run of elements: one item, or a group.
pub trait ReadPart<'de>: Part {
    /// `last` says that nothing follows in the array, so a choice has to reach its end.
    fn read(array: &mut ArrayReader<'_, 'de>, last: bool) -> ReadResult<Self::Value>;
}

impl<'de, C: Read<'de>> ReadPart<'de> for One<C> {
    #[inline]
    fn read(array: &mut ArrayReader<'_, 'de>, _last: bool) -> ReadResult<C::Value> {
        array.item::<C>("")
    }
}

impl<'de, G: ReadPart<'de>> ReadPart<'de> for Nested<G> {
    fn read(array: &mut ArrayReader<'_, 'de>, last: bool) -> ReadResult<G::Value> {
        array.nested(|array| G::read(array, last))
    }
}

impl<'de, G: ReadPart<'de>> ReadPart<'de> for Boxed<G> {
    fn read(array: &mut ArrayReader<'_, 'de>, last: bool) -> ReadResult<Self::Value> {
        array.decoder.allocate(size_of::<G::Value>())?;
        G::read(array, last).map(Box::new)
    }
}

pub struct ArrayReader<'a, 'de> {
    decoder: &'a mut Decoder<'de>,
    start: usize,
    extent: Extent,
    /// In an indefinite-length array, what the progress will be at the end, once that is known.
    end: Option<usize>,
}

impl<'de> Decoder<'de> {
    /// Reads an array, all of which `read` has to take.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn array<T>(&mut self, read: impl FnOnce(&mut ArrayReader<'_, 'de>) -> ReadResult<T>) -> ReadResult<T> {
        let mut array = self.open_array()?;
        let value = read(&mut array)?;
        if array.close().is_err() {
            super::discard(Some(value));
            return Err(Miss);
        }
        Ok(value)
    }

    /// Reads `[min*max C]` over a blank list.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_list<C: Read<'de>>(&mut self, list: &mut Vec<C::Value>, min: u64, max: u64) -> ReadResult<()> {
        let mut array = self.open_array()?;
        if !array.extent.is_indefinite() {
            overwrite(list, array.decoder.reserve(array.extent.left)?);
        }
        while (list.len() as u64) < max && array.decoder.advance(&mut array.extent) {
            array.decoder.make_room(list, array.extent.known_left())?;
            array.decoder.read_into_room::<C>(list)?;
        }
        array.count(list.len(), min, max)?;
        array.close()
    }

    /// Reads one more element of a list that has room for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_into_room<C: Read<'de>>(&mut self, list: &mut Vec<C::Value>) -> ReadResult<()> {
        let Some(blank) = C::BLANK else { return C::read(self).map(|value| push_into_room(list, || value)) };
        push_into_room(list, blank);
        C::fill(self, list.last_mut().ok_or(Miss)?)
    }

    /// Enters the array that comes next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open_array(&mut self) -> ReadResult<ArrayReader<'_, 'de>> {
        let (start, extent) = (self.position, self.open(ARRAY)?);
        Ok(ArrayReader { decoder: self, start, extent, end: None })
    }
}

impl<'de> ArrayReader<'_, 'de> {
    /// Leaves the array, which may have no element left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self) -> ReadResult<()> {
        self.at_end_if(true).map(|()| self.decoder.close(self.extent))
    }

    #[inline]
    pub fn decoder(&mut self) -> &mut Decoder<'de> {
        self.decoder
    }

    /// Counts off the next element, which has to be there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, name: &str) -> ReadResult<()> {
        if self.decoder.advance(&mut self.extent) {
            Ok(())
        } else {
            Err(self.decoder.missing_element(self.start, name))
        }
    }

    /// For the matcher, which reads the next element by itself.
    pub fn element<T>(&mut self, name: &str, read: impl FnOnce(&mut Decoder<'de>) -> ReadResult<T>) -> ReadResult<T> {
        self.advance(name)?;
        self.decoder.named(name, read)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn item<C: Read<'de>>(&mut self, name: &str) -> ReadResult<C::Value> {
        self.advance(name)?;
        self.decoder.named_item::<C>(name)
    }

    /// As [`item`](Self::item), over a blank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill<C: Read<'de>>(&mut self, name: &str, place: &mut C::Value) -> ReadResult<()> {
        self.advance(name)?;
        self.decoder.fill_named::<C>(name, place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn constant(&mut self, name: &str, constant: &Atom<'_>) -> ReadResult<()> {
        self.advance(name)?;
        self.decoder.named_constant(name, constant)
    }

    #[inline]
    pub fn group<P: ReadPart<'de>>(&mut self, last: bool) -> ReadResult<P::Value> {
        P::read(self, last)
    }

    /// `? part`, where the entries after it in its group need `room` elements.
    #[inline]
    pub fn optional<P: ReadPart<'de>>(&mut self, name: &str, room: u64, last: bool) -> ReadResult<Option<P::Value>> {
        self.optional_at(trial_key_of_part::<P>(last), room, |array| {
            let start = array.decoder.position;
            P::read(array, last).map_err(|Miss| array.decoder.label(start, name))
        })
    }

    #[inline]
    pub fn optional_at<T>(
        &mut self,
        trial_key: TrialKey,
        room: u64,
        read: impl FnOnce(&mut ArrayReader<'_, 'de>) -> ReadResult<T>,
    ) -> ReadResult<Option<T>> {
        let has_room = match room {
            0 => self.decoder.has_more(self.extent),
            _ => self.count_left()? as u64 > room,
        };
        let start = self.decoder.position;
        let value = if has_room { self.attempt_at(trial_key, read) } else { None };
        Ok(value.filter(|_| self.decoder.position != start))
    }

    /// `min*max part`. For a part that can be empty, `min` is 0.
    #[inline]
    pub fn repeated<P: ReadPart<'de>>(&mut self, min: u64, max: u64) -> ReadResult<Vec<P::Value>> {
        self.repeated_at(trial_key_of_part::<P>(false), min, max, |array| P::read(array, false))
    }

    #[inline]
    pub fn repeated_at<T>(
        &mut self,
        trial_key: TrialKey,
        min: u64,
        max: u64,
        mut read: impl FnMut(&mut ArrayReader<'_, 'de>) -> ReadResult<T>,
    ) -> ReadResult<Vec<T>> {
        let mut values = Vec::new();
        while (values.len() as u64) < max && self.decoder.has_more(self.extent) {
            let start = self.decoder.position;
            let Some(value) = self.attempt_at(trial_key, &mut read).filter(|_| self.decoder.position != start) else {
                self.decoder.label_by_index(start);
                break;
            };
            self.decoder.make_room(&mut values, self.extent.known_left())?;
            values.push(value);
        }
        self.count(values.len(), min, max).map(|()| values)
    }

    #[inline]
    fn count(&mut self, count: usize, min: u64, max: u64) -> ReadResult<()> {
        if count as u64 >= min {
            return Ok(());
        }
        Err(self.decoder.wrong_count(self.start, count, min, max))
    }

    #[inline]
    pub fn is_extended_json(&self) -> bool {
        self.decoder.is_extended_json()
    }

    /// The head of the next element.
    #[inline]
    pub fn peek(&mut self) -> Head<'_> {
        if self.decoder.has_more(self.extent) { self.decoder.peek() } else { Head::Absent }
    }

    /// No alternative starts with the next element.
    #[inline]
    pub fn expected(&mut self, what: &str) -> Miss {
        if self.decoder.has_more(self.extent) {
            self.decoder.expected(what)
        } else {
            self.decoder.missing_element(self.start, "")
        }
    }

    /// Reads the only alternative of a group choice that is left.
    #[inline]
    pub fn alternative<T>(
        &mut self,
        last: bool,
        read: impl FnOnce(&mut ArrayReader<'_, 'de>, bool) -> ReadResult<T>,
    ) -> ReadResult<T> {
        let value = read(self, last)?;
        self.at_end_if(last).map(|()| value)
    }

    /// Tries an alternative of a group choice; if it fails, the cursor is back where it was.
    #[inline]
    pub fn attempt<T>(&mut self, last: bool, read: fn(&mut ArrayReader<'_, 'de>, bool) -> ReadResult<T>) -> Option<T> {
        self.attempt_at(TrialKey(read as usize, Purpose::Alternative { is_last: last }), |array| {
            array.alternative(last, read)
        })
    }

    #[inline]
    pub fn attempt_at<T>(
        &mut self,
        trial_key: TrialKey,
        read: impl FnOnce(&mut ArrayReader<'_, 'de>) -> ReadResult<T>,
    ) -> Option<T> {
        let (start, extent, end) = (self.start, &mut self.extent, &mut self.end);
        self.decoder.attempt_at(trial_key, |decoder| {
            let first = decoder.position;
            let mut trial = ArrayReader { decoder, start, extent: *extent, end: *end };
            let value = read(&mut trial);
            *end = trial.end;
            // Giving back a long run, only to read it again from its second element, is quadratic.
            if value.is_err() && trial.extent.progress().wrapping_sub(extent.progress()) > LONG_RUN {
                trial.decoder.spend(trial.decoder.position.saturating_sub(first), TOO_MANY_RETRIES)?;
            }
            value.inspect(|_| *extent = trial.extent)
        })
    }

    /// Reads a group one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        self.decoder.enter()?;
        let value = read(self)?;
        self.decoder.leave();
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at_end_if(&mut self, last: bool) -> ReadResult<()> {
        match last && self.decoder.has_more(self.extent) {
            true => Err(self.decoder.unexpected_element()),
            false => Ok(()),
        }
    }

    #[inline]
    fn count_left(&mut self) -> ReadResult<usize> {
        if !self.extent.is_indefinite() {
            return Ok(self.extent.left);
        }
        let end = match self.end {
            Some(end) => end,
            None => *self.end.insert(self.extent.progress() + self.decoder.count_until_break()?),
        };
        Ok(end.saturating_sub(self.extent.progress()))
    }
}

#[inline]
fn trial_key_of_part<'de, P: ReadPart<'de>>(last: bool) -> TrialKey {
    let read: fn(&mut ArrayReader<'_, 'de>, bool) -> ReadResult<P::Value> = P::read;
    TrialKey(read as usize, Purpose::Part { is_last: last })
}

impl Decoder<'_> {
    /// Counts the items from the cursor to the break that ends their container.
    pub(crate) fn count_until_break(&mut self) -> ReadResult<usize> {
        let start = self.position;
        let mut count = 0;
        while self.next_byte().map_or_else(|| self.next_item_in_text(), |byte| byte != crate::data::BREAK) {
            self.look_past()?;
            count += 1;
        }
        self.position = start;
        Ok(count)
    }
}
