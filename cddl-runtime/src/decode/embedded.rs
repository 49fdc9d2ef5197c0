//! Items inside strings: `.cbor`, `.cborseq`, and the controls that decode text.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::mem;

use super::explain::FailedString;
use super::memo::{BufferId, NOTE_BYTES, Topic};
use super::steps::BYTES_PER_STEP;
use super::{Decoder, Miss, Purpose, ReadResult, TrialKey};
use crate::data::{ARRAY, BREAK, BYTES, Format, INDEFINITE};
use crate::strings::Budget;

pub(crate) const TOO_MANY_SPLITS: &str = "splitting a string for `.join` or `.printf` takes more tries than the limit";

impl<'de> Decoder<'de> {
    /// Reads a byte string that holds one item (RFC 8610 section 3.8.4), and gives its bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn embedded(
        &mut self,
        mut read: impl FnMut(&mut Decoder<'_>) -> ReadResult<()>,
    ) -> ReadResult<Cow<'de, [u8]>> {
        // In place, no reason for a failure can be given.
        let Some(content) = self.trace.is_none().then(|| self.definite_string(BYTES)).flatten() else {
            return self.embedded_apart(&mut read);
        };
        self.enter()?;
        let outer = (self.input, self.format, self.reading_default);
        let end = self.position;
        (self.input, self.format, self.reading_default) = (self.input.get(..end).ok_or(Miss)?, Format::Cbor, false);
        self.position -= content.len();
        let is_read = read(self).is_ok() && self.position == end;
        (self.input, self.format, self.reading_default) = outer;
        if !is_read {
            self.position = end;
            return Err(Miss);
        }
        self.leave();
        Ok(Cow::Borrowed(content))
    }

    /// Whether a byte string holds an item that `read` takes.
    pub fn holds_item(&mut self, read: impl FnMut(&mut Decoder<'_>) -> ReadResult<()>) -> ReadResult<()> {
        self.embedded(read).map(drop)
    }

    /// Whether a byte string holds a sequence of items that `read` takes as an array.
    pub fn holds_sequence(&mut self, read: impl FnMut(&mut Decoder<'_>) -> ReadResult<()>) -> ReadResult<()> {
        self.embedded_sequence(read).map(drop)
    }

    /// Reads the item in a byte string with a decoder of its own.
    #[cold]
    fn embedded_apart(
        &mut self,
        read: &mut dyn FnMut(&mut Decoder<'_>) -> ReadResult<()>,
    ) -> ReadResult<Cow<'de, [u8]>> {
        let start = self.position;
        let bytes = match self.long_string(BYTES) {
            Some(content) => Cow::Borrowed(content),
            None => Cow::Owned(self.unusual_bytes()?),
        };
        let mut inner = self.reader_at(0, 0);
        inner.format = Format::Cbor;
        let buffer = match &bytes {
            Cow::Borrowed(content) => {
                (inner.input, inner.position) =
                    (self.input.get(..self.position).ok_or(Miss)?, self.position - content.len());
                self.memo.buffer
            }
            Cow::Owned(joined) => {
                inner.input = joined;
                self.name_derived(start, TrialKey(0, Purpose::Cbor), joined)?
            }
        };
        self.read_inner(&mut inner, start, buffer, read)?;
        drop(inner);
        Ok(bytes)
    }

    /// Reads a byte string that holds a sequence of items, as if they were an array, and gives its bytes.
    pub(crate) fn embedded_sequence(
        &mut self,
        read: impl FnMut(&mut Decoder<'_>) -> ReadResult<()>,
    ) -> ReadResult<Cow<'de, [u8]>> {
        let start = self.position;
        let bytes = self.bytes()?;
        let array: Vec<u8> = [&[(ARRAY << 5) | INDEFINITE], &*bytes, &[BREAK]].concat();
        self.derived(start, TrialKey(0, Purpose::CborSeq), &array, Format::Cbor, read).map(|()| bytes)
    }

    /// Whether `item`, a guess at a piece of a string, matches the piece with this index of the control at `trial_key`.
    /// The total size of guesses has a limit, and one that led to many others is remembered.
    pub(crate) fn piece(
        &mut self,
        trial_key: TrialKey,
        index: usize,
        item: Vec<u8>,
        read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<()>,
    ) -> bool {
        const COST_OF_A_GUESS: usize = 64;
        const WORTH_REMEMBERING: usize = 16 * COST_OF_A_GUESS;
        const MOST_REMEMBERED: usize = 1 << 14;
        const LONGEST_REMEMBERED: usize = 1 << 10;

        let Ok(left) = self.spend(COST_OF_A_GUESS + item.len(), TOO_MANY_SPLITS) else { return false };
        let guess = Topic::Guess(trial_key, index, &item);
        if let Some(matches) = self.memo.recall_number(&guess) {
            return matches != 0;
        }
        let buffer = BufferId::Numbered(self.memo.fresh_number());
        let depth_left = self.depth_left;
        let mut inner = Decoder::new(&item, Format::Cbor, 0);
        let matches = self.untraced(|decoder| decoder.read_inner(&mut inner, 0, buffer, read)).is_ok();
        self.depth_left = depth_left;
        let was_costly = self.spend(0, TOO_MANY_SPLITS).is_ok_and(|now| left.saturating_sub(now) > WORTH_REMEMBERING);
        if was_costly && item.len() <= LONGEST_REMEMBERED && self.memo.notes().guesses < MOST_REMEMBERED {
            self.memo.notes().guesses += 1;
            self.memo.note_number(&guess, matches.into());
        }
        matches
    }

    /// Counts work on guesses against a limit that grows with the input, and gives what is left.
    pub(crate) fn spend(&mut self, work: usize, limit: &'static str) -> ReadResult<usize> {
        self.steps.add(work / BYTES_PER_STEP);
        self.memo.spend(work, self.input_length()).ok_or_else(|| self.exceed(limit))
    }

    /// Runs a search that counts its own work against that limit.
    pub(crate) fn within_budget<T>(
        &mut self,
        limit: &'static str,
        search: impl FnOnce(&mut Self, &Budget) -> T,
    ) -> ReadResult<T> {
        let granted = self.spend(0, limit)?;
        let budget = Budget::new(granted);
        let found = search(self, &budget);
        self.spend(granted - budget.left(), limit).map(|_| found)
    }

    /// Reads the one item in `buffer`, which `trial_key` made from the string at `start`.
    pub fn derived<T>(
        &mut self,
        start: usize,
        trial_key: TrialKey,
        buffer: &[u8],
        format: Format,
        read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<T>,
    ) -> ReadResult<T> {
        let name = self.name_derived(start, trial_key, buffer)?;
        self.read_inner(&mut Decoder::new(buffer, format, 0), start, name, read)
    }

    /// Counts the cost of a derived buffer, and names it.
    #[inline(never)]
    fn name_derived(&mut self, start: usize, trial_key: TrialKey, buffer: &[u8]) -> ReadResult<BufferId> {
        self.allocate(NOTE_BYTES + buffer.len())?;
        self.steps.add(buffer.len() / BYTES_PER_STEP);
        Ok(self.memo.derived_buffer(start, trial_key))
    }

    fn read_inner<T>(
        &mut self,
        inner: &mut Decoder<'_>,
        string_start: usize,
        buffer: BufferId,
        read: impl FnOnce(&mut Decoder<'_>) -> ReadResult<T>,
    ) -> ReadResult<T> {
        self.enter_outlined()?;
        let item_start = inner.position;
        let outer_buffer = self.hand_over(inner, buffer);
        let value = read(inner).and_then(|value| inner.at_end().then_some(value).ok_or(Miss));
        let is_in_place = buffer == outer_buffer;
        self.take_back(
            inner,
            outer_buffer,
            value.is_err().then_some(FailedString { string_start, item_start, is_in_place }),
        );
        value
    }

    /// Lends this decoder's limits and notes to one that reads `buffer`. Gives the buffer that this one reads.
    #[inline(never)]
    fn hand_over(&mut self, inner: &mut Decoder<'_>, buffer: BufferId) -> BufferId {
        inner.depth_left = self.depth_left;
        inner.depth_limit = self.depth_limit;
        inner.watched_depth = self.watched_depth;
        inner.allowance = self.allowance;
        inner.stack_start = self.stack_start;
        if let Some(trace) = &*self.trace {
            inner.trace = trace.for_inner_item().boxed();
        }
        mem::swap(&mut inner.memo, &mut self.memo);
        mem::replace(&mut inner.memo.buffer, buffer)
    }

    #[inline(never)]
    fn take_back(&mut self, inner: &mut Decoder<'_>, buffer: BufferId, failed: Option<FailedString>) {
        if inner.is_tracing() {
            self.take_over_trace(inner, failed);
        }
        mem::swap(&mut inner.memo, &mut self.memo);
        self.memo.buffer = buffer;
        self.allowance = inner.allowance;
        self.leave();
    }
}
