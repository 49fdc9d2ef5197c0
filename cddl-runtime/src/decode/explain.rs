//! Turns the failure that a [trace](super::trace) ends with into an error, with its path in the input.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::trace::{FATAL, Failure, Labels, Problem, Reach, Stage, Trace, Wording};
use super::{Decoder, ReadResult};
use crate::data::value::Plainly;
use crate::data::{ARRAY, MAP};
use crate::error::{BRIEF_LENGTH, brief, index_segment, key_segment, name_segment};
use crate::{Error, ErrorKind, Value};

/// A string whose content did not match.
pub(super) struct FailedString {
    pub string_start: usize,
    /// Where the content starts, for the decoder that read it.
    pub item_start: usize,
    /// That decoder's positions count in the same input as those of the string.
    pub is_in_place: bool,
}

/// An element or the value of a member, on the way to an item.
struct Child {
    start: usize,
    index: usize,
    key_at: Option<usize>,
}

impl Decoder<'_> {
    /// Goes on from the trace of the decoder that has read the content of a string.
    #[cold]
    #[inline(never)]
    pub(super) fn take_over_trace(&mut self, inner: &mut Decoder<'_>, failed: Option<FailedString>) {
        let (Some(trace), Some(inner_trace)) = (&mut self.trace, &inner.trace) else { return };
        trace.count = inner_trace.count;
        let Some(FailedString { string_start, item_start, is_in_place }) = failed else { return };
        let failure = inner_trace.furthest.as_ref();
        let cause = failure.map(|failure| *failure.numbers.start());
        let reach = match failure.filter(|_| is_in_place) {
            _ if inner.memo.exceeded().is_some() => FATAL,
            Some(failure) => Reach(failure.item, Stage::Constraint),
            None => Reach(string_start, Stage::Constraint),
        };
        let depth = self.depth_left;
        self.record_since(cause, reach, string_start, &mut || {
            let error = inner.conclude(item_start, depth);
            let offset = error.offset().filter(|_| is_in_place);
            Problem::Finished(error.at(offset.or(Some(string_start))))
        });
    }

    /// The error for a failed read of the item at `start`, which may have `depth` levels.
    #[cold]
    #[inline(never)]
    pub(super) fn conclude(&mut self, start: usize, depth: usize) -> Error {
        let (furthest, earlier_limit) = self.trace.take().map(|trace| (trace.furthest, trace.limit)).unzip();
        let limit = self.memo.exceeded().or(earlier_limit.flatten());
        let typed = furthest.flatten().filter(|failure| limit.is_none() || failure.reach == FATAL);
        let worded = |failure: Failure| Some((failure.item, *failure.wording?));
        // Invalid CBOR comes first: the typed readers do not tell its kinds apart.
        let (item, wording) = match (self.invalidity(start, depth).and_then(worded), typed.and_then(worded)) {
            (Some((item, invalid)), Some((_, typed))) => (item, Wording { labels: typed.labels, ..invalid }),
            (Some(failure), None) | (None, Some(failure)) => failure,
            (None, None) => {
                let error = match limit {
                    Some(limit) => Error::new(ErrorKind::Limit, limit),
                    None => Error::new(ErrorKind::Mismatch, "the item does not match"),
                };
                return error.at(Some(start));
            }
        };
        let found = || self.beginning_of(item, depth).map(|value| brief(Plainly(&value))).unwrap_or_default();
        let error = match wording.problem {
            Problem::Finished(error) => error,
            Problem::About(kind, before, after) => {
                Error::new(kind, format_args!("{before}{}{after}", found())).at(Some(item))
            }
            Problem::Expected(all, more) => {
                let mut message = String::from("expected");
                for (position, expected) in all.iter().map(String::as_str).chain(more.then_some("…")).enumerate() {
                    _ = write!(message, "{} {expected}", if position == 0 { "" } else { " or" });
                }
                Error::new(ErrorKind::Mismatch, format_args!("{message}, found {}", found())).at(Some(item))
            }
        };
        let path = self.path(start, item, depth, &wording.labels);
        error.under(&path).with_origin(wording.origin).in_rule(wording.rule.as_deref().unwrap_or_default())
    }

    /// As much of an item as an error shows.
    #[cold]
    #[inline(never)]
    fn beginning_of(&self, item: usize, depth: usize) -> Option<Value> {
        // A character has up to four bytes.
        self.reader_at(item, depth).excerpt(&mut (4 * BRIEF_LENGTH)).ok()
    }

    /// Why the input from `start` is not one valid item, if it is not.
    #[cold]
    #[inline(never)]
    fn invalidity(&self, start: usize, depth: usize) -> Option<Failure> {
        let mut reader = self.reader_at(start, depth);
        reader.trace = Some(Box::new(Trace::wording_all()));
        if reader.valid_item().is_ok() && !reader.at_end() {
            let at = reader.position;
            let count = reader.input.len() - reader.position;
            let plural = if count == 1 { " follows" } else { "s follow" };
            reader.refuse(ErrorKind::TrailingBytes, at, format_args!("{count} byte{plural} the item"));
        }
        reader.trace?.furthest
    }

    /// The way from the item at `start` to the one at `target`.
    #[cold]
    #[inline(never)]
    fn path(&self, start: usize, target: usize, depth: usize, labels: &Labels) -> String {
        let mut children = Vec::new();
        // If the way is malformed, the path ends there.
        _ = self.reader_at(start, depth).descend(target, &mut children);
        let segment = |child: &Child| match (labels.get(child.start).filter(|name| !name.is_empty()), child.key_at) {
            (Some(name), _) => name_segment(name),
            (None, Some(key_at)) => key_segment(&self.beginning_of(key_at, depth).unwrap_or_default()),
            (None, None) => index_segment(child.index),
        };
        children.iter().fold(String::new(), |path, child| path + &segment(child))
    }

    /// Passes the next item unless `target` is in it, and gives whether it is. `children` then leads there.
    #[cold]
    #[inline(never)]
    fn descend(&mut self, target: usize, children: &mut Vec<Child>) -> ReadResult<bool> {
        while self.position < target && self.tag_number().is_some() {}
        if self.position >= target {
            return Ok(true);
        }
        let Some(major @ (ARRAY | MAP)) = self.next_major() else {
            return self.skip().map(|()| self.position > target);
        };
        let mut extent = self.open_outlined(major)?;
        let mut index = 0;
        while self.advance_outlined(&mut extent) {
            let key_at = (major == MAP).then_some(self.position);
            // A key is no segment on a path.
            if major == MAP && self.descend(target, &mut Vec::new())? {
                return Ok(true);
            }
            children.push(Child { start: self.position, index, key_at });
            if self.descend(target, children)? {
                return Ok(true);
            }
            children.pop();
            index += 1;
        }
        self.close_outlined(extent);
        Ok(false)
    }
}
