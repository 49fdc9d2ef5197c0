//! Trying an alternative and rewinding, in polynomial time.
//!
//! In `t = [t, 1] / [t, 2] / 0`, each level reads its content twice. So the outcome of a trial that
//! itself held many trials is remembered, and reading that content again costs one pass.

use super::memo::{BufferId, NOTE_BYTES, Trial};
use super::{Decoder, Miss, Purpose, Read, ReadResult, TrialKey};
use crate::data::BYTES;
use crate::data::blank::{Blank, reset};

/// Where a trial began.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    trial_key: TrialKey,
    position: usize,
    depth_left: usize,
    trials: u64,
}

/// Where an item starts, and how many failures had been traced by then.
#[derive(Clone, Copy)]
pub struct Mark {
    pub position: usize,
    failures: u64,
}

/// A trial with fewer nested trials than this is cheap enough to repeat.
const WORTH_REMEMBERING: u64 = 16;
/// Reading or skipping so many bytes counts as a trial, since a trial that holds a long item is costly too.
pub(super) const BYTES_PER_TRIAL: usize = 256;

impl<'de> Decoder<'de> {
    pub fn buffer(&self) -> BufferId {
        self.memo.buffer
    }

    /// Tries an alternative; if it fails, the cursor is back where it was.
    #[inline]
    pub fn attempt<T>(&mut self, read: fn(&mut Self) -> ReadResult<T>) -> Option<T> {
        self.attempt_at(TrialKey(read as usize, Purpose::Item), read)
    }

    /// As [`attempt`](Self::attempt), for an alternative that is not to be blamed since the item names another.
    #[inline]
    pub fn attempt_quietly<T>(&mut self, read: fn(&mut Self) -> ReadResult<T>) -> Option<T> {
        self.untraced(|decoder| decoder.attempt(read))
    }

    #[inline]
    pub fn attempt_at<T>(&mut self, trial_key: TrialKey, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> Option<T> {
        let checkpoint = self.begin_trial(trial_key)?;
        if let Ok(value) = read(self) {
            return Some(value);
        }
        self.abandon(checkpoint);
        None
    }

    /// As [`attempt`](Self::attempt), over a blank. If it fails, the place is blank again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt_in<T: Blank>(&mut self, place: &mut T, fill: fn(&mut Self, &mut T) -> ReadResult<()>) -> bool {
        let Some(checkpoint) = self.begin_trial(TrialKey(fill as usize, Purpose::Item)) else { return false };
        let is_filled = fill(self, place).is_ok();
        if !is_filled {
            reset(place, T::blank);
            self.abandon(checkpoint);
        }
        is_filled
    }

    /// As [`attempt_quietly`](Self::attempt_quietly), over a blank.
    #[inline]
    pub fn attempt_quietly_in<T: Blank>(
        &mut self,
        place: &mut T,
        fill: fn(&mut Self, &mut T) -> ReadResult<()>,
    ) -> bool {
        self.untraced(|decoder| decoder.attempt_in(place, fill))
    }

    /// As [`attempt`](Self::attempt), into an option that is `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn attempt_some<C: Read<'de>>(&mut self, place: &mut Option<C::Value>) -> bool {
        let start = self.position;
        let trial = if const { C::IS_SCALAR } {
            None
        } else {
            let Some(trial) = self.begin::<C>() else { return false };
            Some(trial)
        };
        if self.fill_some::<C>(place).is_ok() {
            return true;
        }
        if C::BLANK.is_some() {
            reset(place, || None);
        }
        match trial {
            Some(trial) => self.abandon(trial),
            None => _ = self.rewind(start, self.depth_left),
        }
        false
    }

    /// Begins to try an alternative that is one item, unless that is known to fail. The caller reads the item,
    /// and [abandons](Self::abandon) the trial if it cannot. Unlike [`attempt`](Self::attempt), this moves no value.
    #[inline]
    pub fn begin<C: Read<'de>>(&mut self) -> Option<Checkpoint> {
        let read: fn(&mut Self) -> ReadResult<C::Value> = C::read;
        let fill: fn(&mut Self, &mut C::Value) -> ReadResult<()> = C::fill;
        // Taking the address of the function that is used anyway adds no code.
        self.begin_trial(TrialKey(
            if const { C::BLANK.is_some() } { fill as usize } else { read as usize },
            Purpose::Item,
        ))
    }

    /// Gives `None` if the trial is known to fail.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn begin_trial(&mut self, trial_key: TrialKey) -> Option<Checkpoint> {
        self.steps.add(1);
        if self.memo.notes.is_some() && self.is_known_to_fail(trial_key.0, trial_key.1) {
            return None;
        }
        Some(self.checkpoint(trial_key))
    }

    #[cold]
    fn is_known_to_fail(&mut self, address: usize, purpose: Purpose) -> bool {
        let fails = self.recall(TrialKey(address, purpose)) == Some(false);
        self.memo.trials += u64::from(fails);
        fails
    }

    /// Reads an item in the hope that its value is the one that will be needed, or leaves the cursor alone and gives `false`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_ahead(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<()>) -> bool {
        if self.memo.has_read_ahead_in_vain || self.is_tracing() {
            return false;
        }
        let (position, depth_left) = (self.position, self.depth_left);
        let is_read = read(self).is_ok();
        if !is_read {
            self.rewind(position, depth_left);
            self.stop_reading_ahead();
        }
        is_read
    }

    /// A value that was read ahead has to be read again. If that happened at each level of an item, the time would double
    /// with each, so it may happen only to those that are open now.
    #[inline]
    pub(crate) fn stop_reading_ahead(&mut self) {
        self.memo.has_read_ahead_in_vain = true;
    }

    /// Whether the next item is an empty byte string, and no reason for a failure is wanted. No item can be embedded in
    /// it, and COSE often has it where one may be.
    #[inline]
    pub fn is_at_empty_bytes(&self) -> bool {
        self.next_byte() == Some(BYTES << 5) && !self.is_tracing()
    }

    #[inline]
    fn checkpoint(&self, trial_key: TrialKey) -> Checkpoint {
        Checkpoint { trial_key, position: self.position, depth_left: self.depth_left, trials: self.memo.trials }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn abandon(&mut self, checkpoint: Checkpoint) {
        self.end_trial(checkpoint, false);
    }

    /// Whether the next item matches. The cursor stays.
    pub fn probe(&mut self, trial_key: TrialKey, read: impl FnOnce(&mut Self) -> ReadResult<()>) -> ReadResult<()> {
        self.steps.add(1);
        let checkpoint = self.checkpoint(trial_key);
        let matched = self.recall(trial_key).unwrap_or_else(|| read(self).is_ok());
        self.end_trial(checkpoint, matched);
        if matched { Ok(()) } else { Err(Miss) }
    }

    /// Takes the next item if it matches, and traces nothing if it does not.
    pub fn passes_untraced(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<()>) -> bool {
        let start = self.position;
        let depth_left = self.depth_left;
        let passes = self.untraced(read).is_ok();
        if passes {
            self.forget_failures_since(start);
        } else {
            self.position = start;
            self.depth_left = depth_left;
        }
        passes
    }

    /// Notes where an item starts that [`probe_again`](Self::probe_again) will go back to.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { position: self.position, failures: self.trace.as_ref().map_or(0, |trace| trace.count) }
    }

    /// Runs `read` on the item at `start`, which was just read, and returns to its end.
    pub fn probe_again(
        &mut self,
        start: Mark,
        trial_key: TrialKey,
        read: impl FnOnce(&mut Self) -> ReadResult<()>,
    ) -> ReadResult<()> {
        let end = self.position;
        // Reading the item made its own failures good, but not those of the alternatives before it.
        if self.mark().failures > start.failures {
            self.forget_failures_since(start.position);
        }
        self.position = start.position;
        self.probe(trial_key, read)?;
        self.position = end;
        Ok(())
    }

    fn trial(&self, trial_key: TrialKey) -> Trial {
        Trial {
            position: self.position,
            trial_key,
            buffer: self.memo.buffer,
            depth_left: self.depth_left,
            traced: self.trace.is_some(),
        }
    }

    #[cold]
    fn recall(&mut self, trial_key: TrialKey) -> Option<bool> {
        let notes = self.memo.notes.as_ref()?;
        match notes.exceeded {
            Some(_) => Some(false),
            None => self.memo.recall_outcome(self.trial(trial_key)),
        }
    }

    /// Rewinds, and remembers the outcome if it was costly to find.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_trial(&mut self, checkpoint: Checkpoint, matched: bool) {
        let Checkpoint { trial_key, position, depth_left, trials } = checkpoint;
        if self.rewind(position, depth_left) - trials > WORTH_REMEMBERING {
            self.remember(trial_key.0, trial_key.1, matched);
        }
    }

    /// Gives the count of trials, with the one that ends here.
    #[inline(never)]
    fn rewind(&mut self, position: usize, depth_left: usize) -> u64 {
        let length = self.position.min(self.input_length()).saturating_sub(position);
        (self.position, self.depth_left) = (position, depth_left);
        self.memo.trials += 1 + (length / BYTES_PER_TRIAL) as u64;
        self.memo.trials
    }

    /// The key comes in parts, which go in registers.
    #[cold]
    fn remember(&mut self, address: usize, purpose: Purpose, matched: bool) {
        let trial_key = TrialKey(address, purpose);
        if self.allocate(NOTE_BYTES).is_ok() {
            self.memo.note_outcome(self.trial(trial_key), matched);
        }
    }
}
