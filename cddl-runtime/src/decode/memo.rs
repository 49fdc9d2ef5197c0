//! What a decoder remembers, so that no input makes it do the same work again and again.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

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
    EncodedText,
    Sdnv,
    Base10,
    Json,
}

/// The steps that searching strings and retrying groups may take, and how many more for each byte of input.
const WORK: usize = 1 << 24;
const WORK_PER_BYTE: usize = 1024;

/// What one note counts as against the limit on memory, with its share of the map that holds it.
pub(super) const NOTE_BYTES: usize = 128;

#[derive(Default)]
pub(super) struct Memo {
    pub trials: u64,
    /// How many bytes have been passed only to see what follows them.
    pub skipped: usize,
    /// Which buffer is being read: 0 for the input, and otherwise one derived from a string in it.
    pub buffer: usize,
    /// Tests have asked for the planner wherever generated code has it.
    pub wants_plans: bool,
    /// Most items need none.
    pub notes: Option<Box<Notes>>,
}

/// Whether an item matched a piece of a `.join` or a `.printf`, by the control and the index of the piece.
type Guesses = BTreeMap<(Site, usize, Vec<u8>), bool>;

/// A buffer, and a position in it.
pub(super) type Location = (usize, usize);

#[derive(Default)]
pub(super) struct Notes {
    pub outcomes: BTreeMap<Trial, bool>,
    /// Where the items that were costly to skip end, if they are well-formed.
    pub ends: BTreeMap<Location, Option<usize>>,
    /// The numbers that stand for long keys inside keys.
    pub key_numbers: BTreeMap<Vec<u8>, u64>,
    /// The forms of the keys inside keys that were costly to work out, and where those keys end.
    pub key_forms: BTreeMap<Location, (Vec<u8>, usize)>,
    buffers: BTreeMap<(Location, Site), usize>,
    last_buffer: usize,
    guesses: Guesses,
    /// The text that came in chunks and was peeked at last.
    joined: Vec<u8>,
    work: usize,
    longest_input: usize,
    pub exceeded: Option<&'static str>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trial {
    pub position: usize,
    pub site: Site,
    pub buffer: usize,
    /// The end of an inner array and the next element of the outer one share a position.
    pub depth_left: usize,
    /// A failure that was not traced has to happen again to be explained.
    pub traced: bool,
}

impl Memo {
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

    /// Numbers the buffer that `site` derives from the string at `position`, the same each time.
    pub fn derived_buffer(&mut self, position: usize, site: Site) -> usize {
        let (key, fresh) = (((self.buffer, position), site), self.fresh_buffer());
        *self.notes().buffers.entry(key).or_insert(fresh)
    }

    pub fn guesses(&mut self) -> &mut Guesses {
        &mut self.notes().guesses
    }

    pub fn fresh_buffer(&mut self) -> usize {
        let notes = self.notes();
        notes.last_buffer += 1;
        notes.last_buffer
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
