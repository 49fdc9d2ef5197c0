//! Trying an alternative and rewinding, in polynomial time.
//!
//! In `t = [t, 1] / [t, 2] / 0`, each level reads its content twice. So the outcome of a trial that
//! itself held many trials is remembered, and reading that content again costs one pass. From then on the
//! ends of skipped items are remembered too, or that pass would skip the content once for each map around it.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{ARRAY, Decoder, Miss, Step, TAG};

/// Names what a trial reads: the address of a function or of constant data, or an index into a schema, and
/// what that is used for. Equal sites must accept the same items.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site(pub usize, pub Purpose);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Item,
    /// A run of elements, and whether it ends its array.
    Part {
        is_last: bool,
    },
    /// An alternative of a group choice in an array, and whether it has to reach the end.
    Alternative {
        is_last: bool,
    },
    /// The condition of a control, in the matcher.
    Control,
    /// An entry's constant value.
    Constant,
    /// A key and its value, for the wildcards of a map.
    Member,
    /// The branch with this number in a compiled map.
    Branch(u16),
    /// A map, by a plan that assumes that its values fit.
    Plan,
    /// A map that the matcher reads without a plan.
    PlainMap,
    /// What is inside a string, by the control that opens it.
    Cbor,
    CborSeq,
    Encoded,
    Base10,
    Json,
}

/// Where a trial began.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    position: usize,
    depth_left: usize,
    trials: u64,
}

/// A trial with fewer nested trials than this is cheap enough to repeat.
const WORTH_REMEMBERING: u64 = 16;
/// Likewise for skipping an item of up to this many bytes.
const CHEAP_TO_SKIP: usize = 32;

/// The steps that searching strings and retrying groups may take, and how many more for each byte of input.
const WORK: usize = 1 << 24;
const WORK_PER_BYTE: usize = 1024;

#[derive(Default)]
pub(super) struct Memory {
    trials: u64,
    /// Which buffer is being read: 0 for the input, and otherwise one derived from a string in it.
    pub buffer: usize,
    /// Tests have asked for the planner wherever generated code has it.
    pub wants_plans: bool,
    notes: Option<Box<Notes>>,
}

/// Whether an item matched a piece of a `.join` or a `.printf`, by the control and the index of the piece.
type Guesses = BTreeMap<(Site, usize, Vec<u8>), bool>;

#[derive(Default)]
struct Notes {
    outcomes: BTreeMap<Trial, bool>,
    /// Where skipped items end, by their buffer, their start and the depth left.
    ends: BTreeMap<(usize, usize, usize), usize>,
    buffers: BTreeMap<(usize, usize, Site), usize>,
    last_buffer: usize,
    guesses: Guesses,
    /// The text that came in chunks and was peeked at last.
    joined: Vec<u8>,
    work: usize,
    longest_input: usize,
    exceeded: Option<&'static str>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Trial {
    position: usize,
    site: Site,
    buffer: usize,
    /// The end of an inner array and the next element of the outer one share a position.
    depth_left: usize,
    /// A failure that was not traced has to happen again to be explained.
    traced: bool,
}

impl Memory {
    #[inline]
    pub fn exceeded(&self) -> Option<&'static str> {
        self.notes.as_ref()?.exceeded
    }

    pub fn exceed(&mut self, limit: &'static str) {
        self.notes.get_or_insert_default().exceeded.get_or_insert(limit);
    }

    pub fn hold_joined(&mut self, text: Vec<u8>) {
        self.notes.get_or_insert_default().joined = text;
    }

    #[inline]
    pub fn joined(&self) -> &[u8] {
        self.notes.as_ref().map_or(&[], |notes| &notes.joined)
    }

    /// Numbers the buffer that `site` derives from the string at `position`, the same each time.
    pub fn derived_buffer(&mut self, position: usize, site: Site) -> usize {
        let (key, fresh) = ((self.buffer, position, site), self.fresh_buffer());
        *self.notes.get_or_insert_default().buffers.entry(key).or_insert(fresh)
    }

    pub fn guesses(&mut self) -> &mut Guesses {
        &mut self.notes.get_or_insert_default().guesses
    }

    pub fn fresh_buffer(&mut self) -> usize {
        let notes = self.notes.get_or_insert_default();
        notes.last_buffer += 1;
        notes.last_buffer
    }

    /// Counts work, and gives how much more an input of this length may cause, if any.
    pub fn spend(&mut self, work: usize, input_length: usize) -> Option<usize> {
        let notes = self.notes.get_or_insert_default();
        notes.longest_input = notes.longest_input.max(input_length);
        notes.work = notes.work.saturating_add(work);
        let allowed = WORK.saturating_add(notes.longest_input.saturating_mul(WORK_PER_BYTE));
        allowed.checked_sub(notes.work).filter(|&left| left > 0 && notes.exceeded.is_none())
    }
}

impl<'de> Decoder<'de> {
    /// Tells apart the buffers that positions count in.
    pub fn buffer(&self) -> usize {
        self.memory.buffer
    }

    /// Tries an alternative; if it fails, the cursor is back where it was.
    #[inline]
    pub fn attempt<T>(&mut self, read: fn(&mut Self) -> Step<T>) -> Option<T> {
        self.attempt_at(Site(read as usize, Purpose::Item), read)
    }

    #[inline]
    pub fn attempt_at<T>(&mut self, site: Site, read: impl FnOnce(&mut Self) -> Step<T>) -> Option<T> {
        let checkpoint = self.begin_trial(site)?;
        if let Ok(value) = read(self) {
            return Some(value);
        }
        self.abandon(checkpoint, site);
        None
    }

    /// Gives `None` if the trial is known to fail.
    #[inline]
    pub(crate) fn begin_trial(&mut self, site: Site) -> Option<Checkpoint> {
        if self.memory.notes.is_some() && self.recall(site) == Some(false) {
            self.memory.trials += 1;
            return None;
        }
        Some(Checkpoint { position: self.position, depth_left: self.depth_left, trials: self.memory.trials })
    }

    #[inline]
    pub(crate) fn abandon(&mut self, checkpoint: Checkpoint, site: Site) {
        (self.position, self.depth_left) = (checkpoint.position, checkpoint.depth_left);
        self.count_trial(site, checkpoint.trials, false);
    }

    /// Whether the next item matches. The cursor stays.
    pub fn probe(&mut self, site: Site, read: impl FnOnce(&mut Self) -> Step<()>) -> Step<()> {
        let (position, depth_left, trials) = (self.position, self.depth_left, self.memory.trials);
        let matched = self.recall(site).unwrap_or_else(|| read(self).is_ok());
        (self.position, self.depth_left) = (position, depth_left);
        self.count_trial(site, trials, matched);
        if matched { Ok(()) } else { Err(Miss) }
    }

    /// Runs `read` on the item at `start`, which was just read, and returns to its end.
    pub fn probe_again(&mut self, start: usize, site: Site, read: impl FnOnce(&mut Self) -> Step<()>) -> Step<()> {
        let end = self.position;
        self.forget_failures_since(start);
        self.position = start;
        self.probe(site, read)?;
        self.position = end;
        Ok(())
    }

    /// Skips an item to see what follows it.
    #[inline]
    pub(crate) fn look_past(&mut self) -> Step<()> {
        match &self.memory.notes {
            Some(notes) if !notes.outcomes.is_empty() => self.skip_once(),
            _ => self.skip(),
        }
    }

    #[cold]
    fn skip_once(&mut self) -> Step<()> {
        let (start, item) = (self.position, (self.memory.buffer, self.position, self.depth_left));
        if !matches!(self.next_major(), Some(ARRAY..=TAG)) {
            return self.skip();
        }
        if let Some(&end) = self.memory.notes.get_or_insert_default().ends.get(&item) {
            self.position = end;
        } else {
            self.skip()?;
            if self.position - start <= CHEAP_TO_SKIP {
                return Ok(());
            }
            self.memory.notes.get_or_insert_default().ends.insert(item, self.position);
        }
        // A trial that holds a long item is costly to repeat, however few trials it holds.
        self.memory.trials += ((self.position - start) / CHEAP_TO_SKIP) as u64;
        Ok(())
    }

    fn trial(&self, site: Site) -> Trial {
        Trial {
            position: self.position,
            site,
            buffer: self.memory.buffer,
            depth_left: self.depth_left,
            traced: self.trace.is_some(),
        }
    }

    #[cold]
    fn recall(&self, site: Site) -> Option<bool> {
        let notes = self.memory.notes.as_ref()?;
        match notes.exceeded {
            Some(_) => Some(false),
            None => notes.outcomes.get(&self.trial(site)).copied(),
        }
    }

    #[inline]
    fn count_trial(&mut self, site: Site, trials_before: u64, matched: bool) {
        self.memory.trials += 1;
        if self.memory.trials - trials_before > WORTH_REMEMBERING {
            self.remember(site, matched);
        }
    }

    #[cold]
    fn remember(&mut self, site: Site, matched: bool) {
        let trial = self.trial(site);
        self.memory.notes.get_or_insert_default().outcomes.insert(trial, matched);
    }
}
