//! Explaining a refusal: keeps the failure that got furthest, and finds its path in the input.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{Arguments, Display};

use super::{ARRAY, Decoder, MAP, Miss, TAG};
use crate::error::{brief, index_step, key_step, name_step};
use crate::{Decode, Error, ErrorKind, Value};

#[derive(Default)]
pub(super) struct Trace {
    furthest: Option<Failure>,
    /// The verdict is known, and this run only explains it.
    pub is_refused: bool,
    /// The limit that caused the refusal. This run takes fewer shortcuts, and may not meet it.
    limit: Option<&'static str>,
}

impl Trace {
    pub fn of_refusal(limit: Option<&'static str>) -> Self {
        Self { furthest: None, is_refused: true, limit }
    }
}

struct Failure {
    reach: Reach,
    /// Where the item that failed starts.
    item: usize,
    problem: Problem,
    /// The schema's names for the items that enclose it, by where they start.
    labels: BTreeMap<usize, String>,
    rule: Option<String>,
    origin: Option<usize>,
}

/// How far matching got: a position, and how much of the item there was right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reach(usize, Stage);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// A container that ends here is incomplete.
    ContainerEnd,
    Type,
    Constraint,
    Fatal,
}

enum Problem {
    /// What the alternatives wanted, and whether there were more than those kept.
    Expected(Vec<String>, bool),
    /// Text to show around the item.
    About(ErrorKind, &'static str, String),
    Finished(Error),
}

const MOST_ALTERNATIVES_SHOWN: usize = 4;

impl Decoder<'_> {
    /// The next item is not what the schema wants.
    #[cold]
    pub fn expected(&mut self, what: &str) -> Miss {
        self.expected_at(self.position, &what)
    }

    #[cold]
    pub fn expected_at(&mut self, item: usize, what: &dyn Display) -> Miss {
        let reach = Reach(item, Stage::Type);
        if let Some(failure) = self.furthest().filter(|failure| failure.reach == reach)
            && let Problem::Expected(all, more) = &mut failure.problem
        {
            let what = what.to_string();
            if all.len() == MOST_ALTERNATIVES_SHOWN {
                *more |= !all.contains(&what);
            } else if !all.contains(&what) {
                all.push(what);
            }
            // The rule to name is the one that offered the choice.
            (failure.rule, failure.origin) = (None, None);
            return Miss;
        }
        self.record(reach, item, || Problem::Expected([what.to_string()].into(), false))
    }

    /// The item is of the right type, but `predicate` (such as "is outside 1..5") is true of it.
    #[cold]
    pub fn violates(&mut self, item: usize, predicate: &dyn Display) -> Miss {
        self.record(Reach(item, Stage::Constraint), item, || {
            Problem::About(ErrorKind::Constraint, "", format!(" {predicate}"))
        })
    }

    #[cold]
    pub(crate) fn unexpected_key(&mut self, key: usize, remark: &str) -> Miss {
        self.record(Reach(key, Stage::Constraint), key, || {
            Problem::About(ErrorKind::Unexpected, "unexpected key ", remark.into())
        })
    }

    #[cold]
    pub(crate) fn unexpected_element(&mut self) -> Miss {
        self.record(Reach(self.position, Stage::Type), self.position, || {
            Problem::About(ErrorKind::Unexpected, "unexpected element ", String::new())
        })
    }

    /// The container at `item`, read up to the cursor, lacks something or has too much of it.
    #[cold]
    pub(crate) fn incomplete(&mut self, kind: ErrorKind, item: usize, message: Arguments<'_>) -> Miss {
        let reach = Reach(self.position, Stage::ContainerEnd);
        self.record(reach, item, || Problem::Finished(Error::new(kind, message).at(Some(item))))
    }

    /// No alternative can accept the item.
    #[cold]
    pub(crate) fn refuse(&mut self, kind: ErrorKind, item: usize, message: Arguments<'_>) -> Miss {
        let reach = Reach(usize::MAX, Stage::Fatal);
        self.record(reach, item, || Problem::Finished(Error::new(kind, message).at(Some(item))))
    }

    /// Takes over an error from inside the item.
    pub(crate) fn adopt(&mut self, item: usize, error: Error) {
        let reach = match error.kind() {
            ErrorKind::Limit => Reach(usize::MAX, Stage::Fatal),
            _ => Reach(error.offset().unwrap_or(item), Stage::Constraint),
        };
        self.record(reach, item, || Problem::Finished(error));
    }

    fn furthest(&mut self) -> Option<&mut Failure> {
        self.trace.as_mut()?.furthest.as_mut()
    }

    fn record(&mut self, reach: Reach, item: usize, problem: impl FnOnce() -> Problem) -> Miss {
        // Nested containers can end together; the outer one fails only if the inner one passed.
        let is_outer = |best: &Failure| reach.1 == Stage::ContainerEnd && item < best.item;
        let beats = |best: &Failure| reach > best.reach || (reach == best.reach && is_outer(best));
        if let Some(trace) = &mut self.trace
            && trace.furthest.as_ref().is_none_or(beats)
        {
            let (problem, labels) = (problem(), BTreeMap::new());
            trace.furthest = Some(Failure { reach, item, problem, labels, rule: None, origin: None });
        }
        Miss
    }

    #[cold]
    pub(crate) fn label(&mut self, start: usize, name: &str) -> Miss {
        if let Some(failure) = self.furthest().filter(|failure| start <= failure.item)
            && !name.is_empty()
        {
            failure.labels.entry(start).or_insert_with(|| name.into());
        }
        Miss
    }

    #[cold]
    pub fn blame_rule(&mut self, start: usize, name: &str) -> Miss {
        if let Some(failure) = self.furthest().filter(|failure| start <= failure.item) {
            failure.rule.get_or_insert_with(|| name.into());
        }
        Miss
    }

    #[cold]
    pub fn blame_origin(&mut self, start: usize, origin: usize) {
        if let Some(failure) = self.furthest().filter(|failure| start <= failure.item) {
            failure.origin.get_or_insert(origin);
        }
    }

    /// Drops a failure between `start` and the cursor, since that stretch matched after all.
    #[inline]
    pub(crate) fn forget_failures_since(&mut self, start: usize) {
        let matched = start..self.position;
        if let Some(trace) = &mut self.trace {
            trace.furthest.take_if(|failure| matched.contains(&failure.item) && failure.reach.1 != Stage::Fatal);
        }
    }

    #[inline]
    pub fn is_tracing(&self) -> bool {
        self.trace.is_some()
    }

    /// Runs `read` without noting its failures.
    #[inline]
    pub(crate) fn untraced<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let trace = self.trace.take();
        let result = read(self);
        self.trace = trace;
        result
    }

    /// Turns the trace of a failed read of the item at `start` into an error.
    pub(super) fn conclude(&mut self, start: usize, depth: usize) -> Error {
        let trace = self.trace.take().unwrap_or_default();
        let limit = self.memory.exceeded().or(trace.limit);
        let typed = trace.furthest.filter(|failure| limit.is_none() || failure.reach.1 == Stage::Fatal);
        // Invalid CBOR comes first: the typed readers do not tell its kinds apart.
        let failure = match (self.invalidity(start, depth), typed) {
            (Some(invalid), Some(typed)) => Failure { labels: typed.labels, ..invalid },
            (Some(failure), None) | (None, Some(failure)) => failure,
            (None, None) => {
                let error = match limit {
                    Some(limit) => Error::new(ErrorKind::Limit, limit),
                    None => Error::new(ErrorKind::Mismatch, "the item does not match"),
                };
                return error.at(Some(start));
            }
        };
        let mut reader = Decoder::new(self.input, self.format, depth);
        let path = reader.path_to(start, &failure);
        reader.position = failure.item;
        let mut found = || Value::decode(&mut reader).map(brief).unwrap_or_default();
        let error = match failure.problem {
            Problem::Finished(error) => error,
            Problem::About(kind, before, after) => {
                Error::new(kind, format_args!("{before}{}{after}", found())).at(Some(failure.item))
            }
            Problem::Expected(all, more) => {
                let (all, more) = (all.join(" or "), if more { " or …" } else { "" });
                let message = format!("expected {all}{more}, found {}", found());
                Error::new(ErrorKind::Mismatch, message).at(Some(failure.item))
            }
        };
        error.under(&path).with_origin(failure.origin).in_rule(failure.rule.as_deref().unwrap_or_default())
    }

    /// Why the input from `start` is not one valid item, if it is not.
    fn invalidity(&self, start: usize, depth: usize) -> Option<Failure> {
        let mut reader = Decoder::new(self.input, self.format, depth);
        reader.position = start;
        reader.trace = Some(Box::default());
        if Value::decode(&mut reader).is_ok() && !reader.at_end() {
            let (at, count) = (reader.position, reader.input.len() - reader.position);
            let plural = if count == 1 { " follows" } else { "s follow" };
            reader.refuse(ErrorKind::TrailingBytes, at, format_args!("{count} byte{plural} the item"));
        }
        reader.trace?.furthest
    }

    /// Walks down from the item at `start` to the one that failed.
    fn path_to(&mut self, start: usize, failure: &Failure) -> String {
        let mut path = String::new();
        self.position = start;
        while self.position < failure.item {
            if self.argument(TAG).is_some() {
                continue;
            }
            let Some(step) = self.step_towards(failure.item) else {
                break;
            };
            path += &failure.labels.get(&self.position).map_or(step, |name| name_step(name));
        }
        path
    }

    /// Moves to the element or member value that holds `target`. A key is no step on a path.
    fn step_towards(&mut self, target: usize) -> Option<String> {
        let is_map = self.next_byte()? >> 5 == MAP;
        let mut extent = self.extent(if is_map { MAP } else { ARRAY })?;
        let depth_left = self.depth_left;
        let mut index = 0;
        while self.advance(&mut extent) {
            let key = if is_map { Some(Value::decode(self).ok()?) } else { None };
            let child = self.position;
            if child > target {
                return None;
            }
            if self.skip().is_err() || self.position > target {
                (self.position, self.depth_left) = (child, depth_left);
                return Some(key.as_ref().map_or_else(|| index_step(index), key_step));
            }
            index += 1;
        }
        None
    }
}
