//! What a decoder remembers, so that no input makes it do the same work again and again.
//!
//! Against `t = [t, 1] / [t, 2] / 0`, an item of depth 30 would have its innermost part read a billion times. The memo notes
//! whether a *trial*, which is one attempt to read one type at one position, has matched. It also notes where long items
//! end. Most items need no note, so nothing is allocated before the first.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

use super::rare_box::RareBox;
use crate::Value;

/// What a trial reads, for its outcome to be remembered by. The number is the address of a function or of constant data,
/// or an index into a schema, and the purpose says how that is used. Equal keys must accept the same items.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TrialKey(pub usize, pub Purpose);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    EncodedText,
    Sdnv,
    Base10,
    Json,
}

/// The steps that searching strings and retrying groups may take, and how many more for each byte of input.
const WORK: usize = 1 << 24;
const WORK_PER_BYTE: usize = 1024;

/// What one note counts as against the limit on memory, with its share of the map that holds it.
pub(super) const NOTE_BYTES: usize = 192;

#[derive(Default)]
pub(super) struct Memo {
    pub trials: u64,
    /// How many bytes have been passed only to see what follows them.
    pub skipped: usize,
    pub buffer: BufferId,
    /// Tests have asked for the planner wherever generated code has it.
    pub wants_plans: bool,
    pub has_read_ahead_in_vain: bool,
    /// Most items need none.
    pub notes: RareBox<Notes>,
}

/// The bytes that positions count in. A control such as `.b64u` decodes a string, and then those bytes are read.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BufferId {
    #[default]
    Input,
    /// What a control has made of the string at this position of the input. Naming it takes no note.
    OfString(usize, TrialKey),
    /// Any other, by a number that the memo has given out.
    Numbered(usize),
}

/// A buffer, and a position in it.
pub(super) type Location = (BufferId, usize);

/// What a note is about.
#[derive(Hash)]
pub(super) enum Topic<'a> {
    /// Whether a trial matched.
    Outcome(Trial),
    /// Where an item that was costly to skip ends, or zero if it is not well-formed.
    End(Location),
    /// The number that stands for a long key inside a key.
    KeyNumber(&'a [u8]),
    /// The form of a key inside a key that was costly to work out. Its end has a note too.
    KeyForm(Location),
    /// The number of the buffer that a control derives from a string.
    Buffer(Location, TrialKey),
    /// Whether an item matched the piece with this index of a `.join` or a `.printf`.
    Guess(TrialKey, usize, &'a [u8]),
}

/// Keeps all that `Hash` says of a topic, which is different for each.
struct Spelling<'a>(&'a mut Vec<u8>);

impl Hasher for Spelling<'_> {
    #[inline(never)]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    #[inline(never)]
    fn write_usize(&mut self, n: usize) {
        self.write(&n.to_ne_bytes());
    }

    #[inline(never)]
    fn write_u8(&mut self, n: u8) {
        self.write(&[n]);
    }

    fn finish(&self) -> u64 {
        0
    }
}

#[derive(Default)]
pub(super) struct Notes {
    /// Every program links this type of map anyway. One for each topic would add 9 KiB each.
    by_topic: BTreeMap<Value, Value>,
    /// The spelling of the last topic, whose memory serves again.
    topic: Value,
    /// Each trial whose outcome is noted starts before this position.
    outcomes_end: usize,
    pub guesses: usize,
    last_number: usize,
    /// The text that came in chunks and was peeked at last.
    joined: Vec<u8>,
    work: usize,
    longest_input: usize,
    pub exceeded: Option<&'static str>,
}

#[derive(Hash)]
pub(super) struct Trial {
    pub position: usize,
    pub trial_key: TrialKey,
    pub buffer: BufferId,
    /// The end of an inner array and the next element of the outer one share a position.
    pub depth_left: usize,
    /// A failure that was not traced has to happen again to be explained.
    pub traced: bool,
}

impl Notes {
    #[cold]
    #[inline(never)]
    fn spell(&mut self, topic: &Topic<'_>) {
        /// Enough for a topic that holds no bytes.
        const USUAL_LENGTH: usize = 56;
        let mut bytes = match core::mem::take(&mut self.topic) {
            Value::Bytes(bytes) => bytes.0,
            _ => Vec::with_capacity(USUAL_LENGTH),
        };
        bytes.clear();
        topic.hash(&mut Spelling(&mut bytes));
        self.topic = bytes.into();
    }
}

impl Memo {
    #[inline(never)]
    pub fn notes(&mut self) -> &mut Notes {
        self.notes.get_or_insert_default()
    }

    #[inline]
    pub fn exceeded(&self) -> Option<&'static str> {
        self.notes.as_ref()?.exceeded
    }

    pub fn exceed(&mut self, limit: &'static str) {
        self.notes().exceeded.get_or_insert(limit);
    }

    pub fn hold_joined(&mut self, text: Vec<u8>) {
        self.notes().joined = text;
    }

    #[inline]
    pub fn joined(&self) -> &[u8] {
        self.notes.as_ref().map_or(&[], |notes| &notes.joined)
    }

    /// The note on a topic.
    #[cold]
    #[inline(never)]
    pub fn recall(&mut self, topic: &Topic<'_>) -> Option<&Value> {
        let notes = self.notes.as_mut().filter(|notes| !notes.by_topic.is_empty())?;
        notes.spell(topic);
        notes.by_topic.get(&notes.topic)
    }

    pub fn recall_number(&mut self, topic: &Topic<'_>) -> Option<usize> {
        self.recall(topic)?.as_int().map(|number| number as usize)
    }

    /// Whether a trial matched, if that is known.
    pub fn recall_outcome(&mut self, trial: Trial) -> Option<bool> {
        // Reading mostly moves forward, so one note early in an input does not slow all the trials after it.
        if trial.position >= self.notes.as_ref()?.outcomes_end {
            return None;
        }
        self.recall_number(&Topic::Outcome(trial)).map(|matched| matched != 0)
    }

    pub fn note_outcome(&mut self, trial: Trial, matched: bool) {
        let notes = self.notes();
        notes.outcomes_end = notes.outcomes_end.max(trial.position.saturating_add(1));
        self.note_number(&Topic::Outcome(trial), matched.into());
    }

    #[cold]
    #[inline(never)]
    pub fn note(&mut self, topic: &Topic<'_>, note: Value) {
        let notes = self.notes();
        notes.spell(topic);
        notes.by_topic.insert(core::mem::take(&mut notes.topic), note);
    }

    pub fn note_number(&mut self, topic: &Topic<'_>, number: usize) {
        self.note(topic, Value::Int(number as i128));
    }

    /// A number that stands for the topic, the same each time.
    pub fn number_for(&mut self, topic: &Topic<'_>) -> usize {
        self.recall_number(topic).unwrap_or_else(|| {
            let number = self.fresh_number();
            self.note_number(topic, number);
            number
        })
    }

    /// Names the buffer that `trial_key` derives from the string at `position`.
    pub fn derived_buffer(&mut self, position: usize, trial_key: TrialKey) -> BufferId {
        match self.buffer {
            BufferId::Input => BufferId::OfString(position, trial_key),
            outer => BufferId::Numbered(self.number_for(&Topic::Buffer((outer, position), trial_key))),
        }
    }

    pub fn fresh_number(&mut self) -> usize {
        let notes = self.notes();
        notes.last_number += 1;
        notes.last_number
    }

    /// Counts work, and gives how much more an input of this length may cause, if any.
    pub fn spend(&mut self, work: usize, input_length: usize) -> Option<usize> {
        let notes = self.notes();
        notes.longest_input = notes.longest_input.max(input_length);
        notes.work = notes.work.saturating_add(work);
        let allowed = WORK.saturating_add(notes.longest_input.saturating_mul(WORK_PER_BYTE));
        allowed.checked_sub(notes.work).filter(|&left| left > 0 && notes.exceeded.is_none())
    }
}
