//! A cursor over CBOR bytes, or over a [JSON text](json).
//!
//! Failing is free: it returns the empty [`Miss`]. Only when the whole item is refused does
//! [`decode_all`] read it again with a trace, to find out why.
//!
//! What generated code calls for each item is inlined into it. There, no reader's address goes to a
//! cold function and no closure stands between, since either keeps the reader out of registers; and
//! constants come by reference, so that they are not built on the way to a call that is rarely made.

mod allowance;
mod array;
mod backtrack;
mod embedded;
mod excerpt;
mod explain;
mod extended;
mod head;
mod json;
mod keys;
mod memo;
mod outlined;
mod peek;
mod rare_box;
mod reading;
mod scalar;
mod shortfalls;
mod show;
mod skip;
mod steps;
mod trace;
mod unknown;
mod validity;
mod value;
mod whole;

pub use array::{ArrayReader, ReadPart};
pub use backtrack::{Checkpoint, Mark};
pub(crate) use embedded::TOO_MANY_SPLITS;
#[cfg(feature = "serde")]
pub(crate) use extended::{decimal_key, marked_key};
pub(crate) use head::Extent;
pub use head::Head;
pub use memo::{BufferId, Purpose, TrialKey};
pub use reading::{Is, Probe, Read, is};
pub(crate) use scalar::Scalar;
#[cfg(all(debug_assertions, feature = "std"))]
pub use steps::steps_taken;
pub use unknown::{NamePlace, Novelty, unknown};
pub(crate) use value::read_value;
pub use whole::{decode_all, matches_all};
pub(crate) use whole::{decode_slowly, fill_all, item_length};
#[cfg(feature = "json")]
pub(crate) use whole::{decode_text, decode_with, fill_from_text};

use crate::data::Format;
use crate::stack::{self, StackMark, TOO_MUCH_STACK};
use crate::{Error, ErrorKind, Limits};
use allowance::Allowance;
use extended::Spellings;
use json::TextEnd;
use memo::Memo;
use rare_box::RareBox;
pub(crate) use steps::{BYTES_PER_STEP, Steps};
use trace::Trace;

/// The item does not match. The reason, if anyone wants it, is in the decoder's trace.
#[derive(Clone, Copy, Debug)]
pub struct Miss;

/// What every function that reads gives.
pub type ReadResult<T> = Result<T, Miss>;

/// Drops a copy of a value. Dropping it in place would give it an address, and so cost a copy when it is kept.
#[cold]
#[inline(never)]
fn discard<T>(_value: Option<T>) {}

pub struct Decoder<'de> {
    input: &'de [u8],
    /// If this is not empty, it is read in place of `input`, which is.
    text: &'de str,
    text_end: &'de TextEnd,
    position: usize,
    /// Where the last key starts that was taken from the text in one call.
    key_at: usize,
    depth_left: usize,
    depth_limit: usize,
    /// With no more levels left than this, going deeper looks at the limit and at the stack.
    watched_depth: usize,
    format: Format,
    spellings: Option<&'static Spellings>,
    allowance: Allowance,
    stack_start: StackMark,
    /// Where the last float ends that is equal, as a map key, to another: `-0.0`, or a NaN with a sign.
    last_signed_float: usize,
    /// Set while reading a `.default` value from the schema, which `strict` refuses on the wire.
    pub(crate) reading_default: bool,
    memo: Memo,
    steps: Steps,
    trace: RareBox<Trace>,
}

impl<'de> Decoder<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(input: &'de [u8], format: Format, depth: usize) -> Self {
        Self::with_limits(input, format, Limits::new().depth(depth))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_limits(input: &'de [u8], format: Format, limits: Limits) -> Self {
        Self {
            input,
            text: "",
            text_end: &TextEnd::NONE,
            position: 0,
            key_at: 0,
            depth_left: limits.depth,
            depth_limit: limits.depth,
            watched_depth: limits.depth.saturating_sub(stack::UNWATCHED_LEVELS),
            format,
            spellings: Spellings::of(format),
            allowance: Allowance::new(limits.memory, input.len()),
            stack_start: StackMark::here(),
            last_signed_float: 0,
            reading_default: false,
            memo: Memo::default(),
            steps: Steps::default(),
            trace: RareBox::default(),
        }
    }

    /// A decoder of the same input that has no trace and no notes.
    #[cold]
    #[inline(never)]
    fn reader_at(&self, position: usize, depth: usize) -> Self {
        let limits = Limits::new().depth(depth).memory(self.allowance.limit);
        let mut reader = Self::with_limits(self.input, Format::Cbor, limits);
        (reader.position, reader.format, reader.spellings) = (position, self.format, self.spellings);
        reader
    }

    /// Whether a map that has both kinds of code is to be read by plan. Only the planner knows how
    /// extended JSON spells keys.
    #[inline]
    pub fn wants_plans(&self) -> bool {
        self.is_extended_json() || self.memo.wants_plans
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    #[inline]
    pub fn seek(&mut self, position: usize) {
        self.position = position;
    }

    #[inline]
    pub(crate) fn format(&self) -> Format {
        self.format
    }

    #[inline]
    pub fn is_json(&self) -> bool {
        self.format.is_json()
    }

    pub(crate) fn depth_left(&self) -> usize {
        self.depth_left
    }

    #[inline]
    pub fn depth_limit(&self) -> usize {
        self.depth_limit
    }

    #[inline]
    fn at_end(&self) -> bool {
        self.position == self.input_length()
    }

    #[inline]
    fn input_length(&self) -> usize {
        self.input.len() + self.text.len()
    }

    /// Goes one level deeper. A failure need not [`leave`](Self::leave): backtracking restores it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self) -> ReadResult<()> {
        if self.depth_left <= self.watched_depth {
            self.check_depth()?;
        }
        self.depth_left -= 1;
        Ok(())
    }

    /// Whether there is room for one more level.
    #[inline(never)]
    fn check_depth(&mut self) -> ReadResult<()> {
        let Some(left) = self.depth_left.checked_sub(1) else { return Err(self.exceed(TOO_DEEP)) };
        let has_room = !stack::is_due(left) || self.stack_start.has_room(self.depth_limit - left, self.depth_limit);
        if has_room { Ok(()) } else { Err(self.exceed(TOO_MUCH_STACK)) }
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth_left += 1;
    }

    /// Refuses the whole input: another alternative must not turn a limit into a verdict.
    #[cold]
    pub fn exceed(&mut self, limit: &'static str) -> Miss {
        self.memo.exceed(limit);
        self.refuse(ErrorKind::Limit, self.position, format_args!("{limit}"))
    }

    /// Gives the next item, once it is known to be valid CBOR, to a type's own `from_cbor`.
    pub(crate) fn by_hand<T>(&mut self, from_cbor: impl FnOnce(&'de [u8]) -> Result<T, Error>) -> ReadResult<T> {
        if self.reads_text() {
            // No other alternative may win in its place. The caller converts the text and starts again.
            return Err(self.exceed("a type that reads itself needs CBOR"));
        }
        let start = self.position;
        self.valid_item()?;
        from_cbor(self.since(start)).map_err(|error| {
            let offset = start + error.offset().unwrap_or(0);
            self.adopt(start, error.at(Some(offset)));
            Miss
        })
    }

    /// The input from `start` to the cursor.
    pub fn since(&self, start: usize) -> &'de [u8] {
        &self.input[start..self.position]
    }
}

pub(crate) const TOO_DEEP: &str = "nesting is deeper than the depth limit";

/// Marks a branch as rare in CBOR, without making what it calls slow for JSON, as `#[cold]` there would.
#[cold]
#[inline]
pub fn rarely<T>(value: T) -> T {
    value
}
