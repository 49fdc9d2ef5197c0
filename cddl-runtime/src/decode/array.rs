//! Arrays, matched as a parsing expression grammar (RFC 8610 Appendix A).

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::allowance::push_into_room;
use super::{Decoder, Extent, Head, Miss, Purpose, Read, ReadResult, TrialKey};
use crate::data::atom::Atom;
use crate::data::blank::{Blank, overwrite, reset};
use crate::data::{ARRAY, Boxed, Nested, One, Part};

const LONG_RUN: usize = 32;
const TOO_MANY_RETRIES: &str = "matching the groups of an array takes more tries than the limit";

/// A run of elements: one item, or a group.
pub trait ReadPart<'de>: Part {
    /// See [`Read::BLANK`].
    const BLANK: Option<fn() -> Self::Value> = None;

    /// It takes no fewer elements than this, unless it takes none.
    const FEWEST_ELEMENTS: usize = 1;

    /// `last` says that nothing follows in the array, so a choice has to reach its end.
    fn read(array: &mut ArrayReader<'_, 'de>, last: bool) -> ReadResult<Self::Value>;

    /// See [`Read::fill`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill(array: &mut ArrayReader<'_, 'de>, last: bool, place: &mut Self::Value) -> ReadResult<()> {
        Self::read(array, last).map(|value| overwrite(place, value))
    }
}

impl<'de, C: Read<'de>> ReadPart<'de> for One<C> {
    const BLANK: Option<fn() -> C::Value> = C::BLANK;

    #[inline]
    fn read(array: &mut ArrayReader<'_, 'de>, _last: bool) -> ReadResult<C::Value> {
        array.item::<C>("")
    }

    #[inline]
    fn fill(array: &mut ArrayReader<'_, 'de>, _last: bool, place: &mut C::Value) -> ReadResult<()> {
        array.fill::<C>("", place)
    }
}

impl<'de, G: ReadPart<'de>> ReadPart<'de> for Nested<G> {
    const BLANK: Option<fn() -> G::Value> = G::BLANK;
    const FEWEST_ELEMENTS: usize = G::FEWEST_ELEMENTS;

    fn read(array: &mut ArrayReader<'_, 'de>, last: bool) -> ReadResult<G::Value> {
        array.nested(|array| G::read(array, last))
    }

    fn fill(array: &mut ArrayReader<'_, 'de>, last: bool, place: &mut G::Value) -> ReadResult<()> {
        array.nested(|array| G::fill(array, last, place))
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

    /// As [`group`](Self::group), over a blank.
    #[inline]
    pub fn fill_group<P: ReadPart<'de>>(&mut self, last: bool, place: &mut P::Value) -> ReadResult<()> {
        P::fill(self, last, place)
    }

    /// `? part`, where the entries after it in its group need `room` elements.
    #[inline]
    pub fn optional<P: ReadPart<'de>>(&mut self, name: &str, room: u64, last: bool) -> ReadResult<Option<P::Value>> {
        self.optional_at(trial_key_of_part::<P>(last), room, |array| {
            let start = array.decoder.position;
            P::read(array, last).map_err(|Miss| array.decoder.label(start, name))
        })
    }

    /// As [`optional`](Self::optional), into an option that is `None`.
    #[inline]
    pub fn fill_optional<P: ReadPart<'de>>(
        &mut self,
        name: &str,
        room: u64,
        last: bool,
        place: &mut Option<P::Value>,
    ) -> ReadResult<()> {
        let Some(blank) = P::BLANK else {
            return self.optional::<P>(name, room, last).map(|value| overwrite(place, value));
        };
        let filled = self.optional_at(trial_key_of_part::<P>(last), room, |array| {
            let start = array.decoder.position;
            overwrite(place, Some(blank()));
            P::fill(array, last, place.as_mut().ok_or(Miss)?).map_err(|Miss| array.decoder.label(start, name))
        })?;
        if filled.is_none() && place.is_some() {
            reset(place, || None);
        }
        Ok(())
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
        Ok(if has_room { self.attempt_to_take(trial_key, read) } else { None })
    }

    /// `min*max part`. For a part that can be empty, `min` is 0.
    #[inline]
    pub fn repeated<P: ReadPart<'de>>(&mut self, min: u64, max: u64) -> ReadResult<Vec<P::Value>> {
        self.repeated_after::<P>(Vec::new(), min, max)
    }

    /// As [`repeated`](Self::repeated), for a part that is all there is to the array. Its length then tells how many
    /// there may be.
    #[inline]
    pub(crate) fn repeated_alone<P: ReadPart<'de>>(&mut self, min: u64, max: u64) -> ReadResult<Vec<P::Value>> {
        /// Groups may take more than their fewest elements, so room for more than this could be much too much.
        const MOST_RESERVED: usize = 8;
        let values = self.decoder.reserve((self.extent.left / P::FEWEST_ELEMENTS).min(MOST_RESERVED))?;
        self.repeated_after::<P>(values, min, max)
    }

    #[inline]
    fn repeated_after<P: ReadPart<'de>>(
        &mut self,
        mut values: Vec<P::Value>,
        min: u64,
        max: u64,
    ) -> ReadResult<Vec<P::Value>> {
        let trial_key = trial_key_of_part::<P>(false);
        let later = |array: &Self| array.extent.known_left().map(|left| left / P::FEWEST_ELEMENTS);
        self.repeat(min, max, |array| {
            let Some(blank) = P::BLANK else {
                let Some(value) = array.attempt_to_take(trial_key, |array| P::read(array, false)) else {
                    return Ok(false);
                };
                array.decoder.make_room(&mut values, later(array))?;
                push_into_room(&mut values, || value);
                return Ok(true);
            };
            array.decoder.make_room(&mut values, later(array).map(|count| count.saturating_sub(1)))?;
            push_into_room(&mut values, blank);
            let place = values.last_mut().ok_or(Miss)?;
            let is_filled = array.attempt_to_take(trial_key, |array| P::fill(array, false, place)).is_some();
            if !is_filled {
                values.truncate(values.len() - 1);
            }
            Ok(is_filled)
        })?;
        // Room may have been made for a first value before it was known that there is none.
        if values.is_empty() {
            self.decoder.release(&values);
            return Ok(Vec::new());
        }
        Ok(values)
    }

    /// For the matcher, which keeps no values.
    pub fn repeated_at(
        &mut self,
        trial_key: TrialKey,
        min: u64,
        max: u64,
        mut read: impl FnMut(&mut ArrayReader<'_, 'de>) -> ReadResult<()>,
    ) -> ReadResult<()> {
        self.repeat(min, max, |array| Ok(array.attempt_to_take(trial_key, &mut read).is_some()))
    }

    /// Calls `take` up to `max` times, until it gives `false`.
    #[inline]
    fn repeat(&mut self, min: u64, max: u64, mut take: impl FnMut(&mut Self) -> ReadResult<bool>) -> ReadResult<()> {
        let mut count = 0;
        while (count as u64) < max && self.decoder.has_more(self.extent) {
            let start = self.decoder.position;
            if !take(self)? {
                self.decoder.label_by_index(start);
                break;
            }
            count += 1;
        }
        self.count(count, min, max)
    }

    /// As [`attempt_at`](Self::attempt_at), where taking no element is a failure.
    #[inline]
    fn attempt_to_take<T>(
        &mut self,
        trial_key: TrialKey,
        read: impl FnOnce(&mut ArrayReader<'_, 'de>) -> ReadResult<T>,
    ) -> Option<T> {
        let start = self.decoder.position;
        self.attempt_at(trial_key, read).filter(|_| self.decoder.position != start)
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

    /// As [`attempt`](Self::attempt), over a blank. If it fails, the place is blank again.
    #[inline]
    pub fn attempt_in<T: Blank>(
        &mut self,
        last: bool,
        place: &mut T,
        fill: fn(&mut ArrayReader<'_, 'de>, bool, &mut T) -> ReadResult<()>,
    ) -> bool {
        let filled = self.attempt_at(TrialKey(fill as usize, Purpose::Alternative { is_last: last }), |array| {
            array.alternative(last, |array, last| fill(array, last, place))
        });
        if filled.is_none() {
            reset(place, T::blank);
        }
        filled.is_some()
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
    let fill: fn(&mut ArrayReader<'_, 'de>, bool, &mut P::Value) -> ReadResult<()> = P::fill;
    let address = if const { P::BLANK.is_some() } { fill as usize } else { read as usize };
    TrialKey(address, Purpose::Part { is_last: last })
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
