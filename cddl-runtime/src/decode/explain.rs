//! Turns the failure that a [trace](super::trace) ends with into an error, with its path in the input.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use super::show::Shown;
use super::trace::{FATAL, Labels, Problem, Reach, Stage, Trace, Wording};
use super::{Decoder, ReadResult, Scalar};
use crate::data::{ARRAY, MAP, TEXT};
use crate::error::{bracketed, brief, index_segment, name_segment};
use crate::{Error, ErrorKind};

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
        let (Some(trace), Some(inner_trace)) = (&mut *self.trace, &*inner.trace) else { return };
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
        let trace = core::mem::take(&mut self.trace);
        let limit = self.memo.exceeded().or(trace.as_ref().and_then(|trace| trace.limit));
        let typed = trace.as_deref().and_then(|trace| trace.worded_failure(limit.is_some()));
        // Invalid CBOR comes first: the typed readers do not tell its kinds apart.
        let checker = self.check_validity(start, depth);
        let invalid = checker.trace.as_deref().and_then(|trace| trace.worded_failure(false));
        let (Some((item, wording)), Some((_, Wording { labels, .. }))) = (invalid.or(typed), typed.or(invalid)) else {
            let (kind, message) =
                limit.map_or((ErrorKind::Mismatch, "the item does not match"), |limit| (ErrorKind::Limit, limit));
            return Error::new(kind, message).at(Some(start));
        };
        let error = self.error_for(item, &wording.problem).under(&self.path(start, item, depth, labels));
        error.with_origin(wording.origin).in_rule(wording.rule.as_deref().unwrap_or_default())
    }

    #[cold]
    #[inline(never)]
    fn error_for(&self, item: usize, problem: &Problem) -> Error {
        let (kind, before, after) = match problem {
            Problem::Finished(error) => return error.clone(),
            Problem::About(kind, before, after) => (*kind, before as &dyn Display, after.as_str()),
            Problem::Expected(expected) => (ErrorKind::Mismatch, expected as &dyn Display, ""),
        };
        let found = brief(Shown(self, item));
        Error::new(kind, format_args!("{before}{found}{after}")).at(Some(item))
    }

    /// Gives a decoder whose trace says why the input from `start` is not one valid item, if it is not.
    #[cold]
    #[inline(never)]
    fn check_validity(&self, start: usize, depth: usize) -> Self {
        let mut reader = self.reader_at(start, depth);
        reader.trace = Trace::wording_all().boxed();
        if reader.valid_item().is_ok() && !reader.at_end() {
            let at = reader.position;
            let count = reader.input.len() - reader.position;
            let plural = if count == 1 { " follows" } else { "s follow" };
            reader.refuse(ErrorKind::TrailingBytes, at, format_args!("{count} byte{plural} the item"));
        }
        reader
    }

    /// The way from the item at `start` to the one at `target`.
    #[cold]
    #[inline(never)]
    fn path(&self, start: usize, target: usize, depth: usize, labels: &Labels) -> String {
        let mut children = Vec::new();
        // If the way is malformed, the path ends there.
        _ = self.reader_at(start, depth).descend(target, &mut children);
        let mut path = String::new();
        for child in &children {
            path.push_str(&match (labels.get(child.start).filter(|name| !name.is_empty()), child.key_at) {
                (Some(name), _) => name_segment(name),
                (None, Some(key_at)) => self.key_segment_at(key_at),
                (None, None) => index_segment(child.index),
            });
        }
        path
    }

    #[cold]
    fn key_segment_at(&self, key_at: usize) -> String {
        let mut reader = self.reader_at(key_at, 0);
        match (reader.next_major() == Some(TEXT)).then(|| reader.scalar()) {
            Some(Ok(Scalar::Text(name))) => name_segment(&name),
            _ => bracketed(&Shown(self, key_at)),
        }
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
