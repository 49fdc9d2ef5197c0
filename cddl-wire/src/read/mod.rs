//! Reading, in two passes.
//!
//! The first pass checks that the input is one well-formed item, whatever the schema. Generated code then reads it as its
//! type. That also finds repeated keys and bad UTF-8, so a program links those checks only for the types that need them.
//!
//! With no heap, nothing is remembered from one try to the next, so hostile input could make choices take exponential
//! time. Every step therefore uses up some of an allowance that is proportional to the input's length.

mod array;
mod equality;
mod form;
mod map;
mod probes;
mod scalars;
mod unknown;
mod validity;
mod well_formed;
mod wildcards;

pub use form::{Form, Run};
pub use map::MapReader;
pub(crate) use probes::check_major;
pub use unknown::{NamePlace, Novelty};
pub use wildcards::{Members, Share, Wildcard};

use crate::error::{Miss, ReadResult};
use crate::head::{BREAK, Head};
use crate::{Error, ErrorKind, Limits};

const FREE_STEPS: usize = u16::MAX as usize;
const STEPS_PER_BYTE: usize = 1024;
/// Looking at so many bytes of a string counts as one step.
const BYTES_PER_STEP: usize = 16;

/// Reads an item only to see that it passes. It may leave the reader anywhere.
pub type Test = for<'a> fn(&mut Reader<'a>) -> ReadResult<()>;

/// A cursor over CBOR. A place in the input is the slice from there on.
pub struct Reader<'a> {
    input: &'a [u8],
    pub(crate) rest: &'a [u8],
    /// Where the last head was read.
    item: &'a [u8],
    /// How many elements of the open array are still to come.
    elements_left: usize,
    depth_left: usize,
    /// At zero, reading has ended for good, and `failure` says why.
    steps_left: usize,
    failure: Failure,
    /// The address at which an optional or repeated entry has just failed, which says more than its being left over.
    stumbled_at: usize,
    /// The number of items in a sequence that is about to be read as an array.
    sequence_length: Option<usize>,
    /// The address of a string in chunks that the first pass has met, or zero.
    chunks_at: usize,
    is_reading_default: bool,
}

#[derive(Clone, Copy)]
struct Failure {
    kind: ErrorKind,
    address: usize,
}

/// Where a choice starts, and the failure among its alternatives that got furthest.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    rest: &'a [u8],
    elements_left: usize,
    depth_left: usize,
    furthest: Failure,
}

fn address(place: &[u8]) -> usize {
    place.as_ptr().addr()
}

impl<'a> Reader<'a> {
    #[inline(never)]
    pub(crate) fn new(input: &'a [u8], limits: Limits) -> Self {
        Self {
            input,
            rest: input,
            item: input,
            elements_left: 0,
            depth_left: limits.depth,
            steps_left: input.len().saturating_mul(STEPS_PER_BYTE).saturating_add(FREE_STEPS),
            failure: Failure { kind: ErrorKind::Mismatch, address: address(input) },
            stumbled_at: 0,
            sequence_length: None,
            chunks_at: 0,
            is_reading_default: false,
        }
    }

    /// For input that has been read once within its limits, and so will give the same again.
    pub(crate) fn unlimited(input: &'a [u8]) -> Self {
        let mut reader = Self::new(input, Limits::new().depth(usize::MAX));
        reader.steps_left = usize::MAX;
        reader
    }

    /// Makes both passes. If the item `is_whole`, nothing may follow it.
    pub(crate) fn run<T>(&mut self, is_whole: bool, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> Result<T, Error> {
        match self.check_input(is_whole).and_then(|()| read(self)) {
            // An optional entry may have passed over the failure that ended reading.
            Ok(value) if self.steps_left != 0 => Ok(value),
            _ => Err(self.error()),
        }
    }

    pub(crate) fn error(&self) -> Error {
        // The steps may run out in a constant of the schema, which is not in the input.
        let offset = self.failure.address.wrapping_sub(address(self.input)).min(self.input.len());
        Error { kind: self.failure.kind, offset }
    }

    /// Fails at the last head that was read.
    pub fn fail(&mut self, kind: ErrorKind) -> Miss {
        if self.steps_left != 0 {
            self.failure = Failure { kind, address: address(self.item) };
        }
        Miss
    }

    fn fail_at(&mut self, place: &'a [u8], kind: ErrorKind) -> Miss {
        self.item = place;
        self.fail(kind)
    }

    /// Fails for the next item, which nothing matches.
    pub fn refuse<T>(&mut self) -> ReadResult<T> {
        Err(self.fail_at(self.rest, ErrorKind::Mismatch))
    }

    /// Fails so that no other alternative is tried, since this one may have been right.
    fn halt(&mut self, kind: ErrorKind) -> Miss {
        self.fail(kind);
        self.steps_left = 0;
        Miss
    }

    fn ensure(&mut self, holds: bool, otherwise: ErrorKind) -> ReadResult<()> {
        if holds { Ok(()) } else { Err(self.fail(otherwise)) }
    }

    fn spend(&mut self, steps: usize) -> ReadResult<()> {
        if self.steps_left <= steps {
            return Err(self.halt(ErrorKind::Limit));
        }
        self.steps_left -= steps;
        Ok(())
    }

    fn enter(&mut self) -> ReadResult<()> {
        self.depth_left = self.depth_left.checked_sub(1).ok_or_else(|| self.halt(ErrorKind::Limit))?;
        Ok(())
    }

    fn leave(&mut self) {
        self.depth_left += 1;
    }

    /// Reads one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<T> {
        self.enter()?;
        let value = read(self);
        self.leave();
        value
    }

    pub(crate) fn head(&mut self) -> ReadResult<Head> {
        self.item = self.rest;
        self.spend(1)?;
        Head::take(&mut self.rest).map_err(|kind| self.fail(kind))
    }

    pub(crate) fn next_major(&self) -> Option<u8> {
        self.rest.first().map(|initial| initial >> 5)
    }

    fn head_of(&mut self, major: u8) -> ReadResult<Head> {
        if self.next_major() == Some(major) { self.head() } else { self.refuse() }
    }

    /// Takes the content of the string whose head was just read.
    fn content(&mut self, length: usize) -> ReadResult<&'a [u8]> {
        let (content, rest) = self.rest.split_at_checked(length).ok_or_else(|| self.fail(ErrorKind::Truncated))?;
        self.rest = rest;
        self.spend(length / BYTES_PER_STEP).map(|()| content)
    }

    fn eat(&mut self, byte: u8) -> bool {
        match self.rest {
            [first, rest @ ..] if *first == byte => {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }

    /// Counts off one entry of the container that has this head, or else passes its end.
    fn has_next(&mut self, head: &mut Head) -> bool {
        if head.is_indefinite() {
            return !self.eat(BREAK);
        }
        head.argument.checked_sub(1).map(|left| head.argument = left).is_some()
    }

    /// Starts a choice.
    pub fn trial(&self) -> Trial<'a> {
        let furthest = Failure { kind: ErrorKind::Mismatch, address: 0 };
        Trial { rest: self.rest, elements_left: self.elements_left, depth_left: self.depth_left, furthest }
    }

    /// Tries an alternative. If it fails, the reader is back at the start of the choice.
    #[inline]
    pub fn attempt<T>(&mut self, trial: &mut Trial<'a>, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> Option<T> {
        let value = read(self).ok();
        if value.is_none() {
            self.rewind(trial);
        }
        value
    }

    fn rewind(&mut self, trial: &mut Trial<'a>) {
        self.return_to(trial);
        self.keep_furthest(&mut trial.furthest);
    }

    /// Of the last failure and an earlier one, keeps in both places the one that got further.
    fn keep_furthest(&mut self, furthest: &mut Failure) {
        // An item of the right type says more than one of the wrong type in the same place.
        let rank = |failure: Failure| (failure.address, failure.kind != ErrorKind::Mismatch);
        if self.steps_left == 0 || rank(self.failure) > rank(*furthest) {
            *furthest = self.failure;
        }
        self.failure = *furthest;
    }

    fn return_to(&mut self, trial: &Trial<'a>) {
        self.rest = trial.rest;
        self.elements_left = trial.elements_left;
        self.depth_left = trial.depth_left;
    }

    /// Builds a `.default` value from its encoding.
    ///
    /// # Panics
    /// If `read` refuses it. The compiler emits no call for such a default.
    pub fn default_value<T>(encoded: &'a [u8], read: impl FnOnce(&mut Self) -> ReadResult<T>) -> T {
        let mut reader = Self { is_reading_default: true, ..Self::unlimited(encoded) };
        let Ok(value) = read(&mut reader) else { panic!("the compiler checked this default") };
        value
    }
}
