//! Finding out why an item was refused: the trace keeps the failure that got furthest.
//!
//! A long item that is valid up to its last byte can hold millions of failures that another alternative made
//! good. Putting each into words would cost far more than reading the item. So failures are numbered, and only
//! those in a window are worded. If the one that counts lies outside, the item is read once more.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Arguments, Display, Formatter};
use core::ops::RangeInclusive;

use super::rare_box::RareBox;
use super::{Decoder, Miss};
use crate::{Error, ErrorKind, Value};

/// The failures that are worded at the first try, which is enough for most items.
const FIRST_WINDOW: RangeInclusive<u64> = 0..=32;
const MOST_ALTERNATIVES_SHOWN: usize = 12;

pub(super) struct Trace {
    pub furthest: Option<Failure>,
    /// The verdict is known, and this run only explains it.
    pub is_refused: bool,
    /// The limit that caused the refusal. This run takes fewer shortcuts, and may not meet it.
    pub limit: Option<&'static str>,
    /// The number of the latest failure.
    pub count: u64,
    worded: RangeInclusive<u64>,
}

impl Trace {
    pub fn new() -> Self {
        Self { furthest: None, is_refused: false, limit: None, count: 0, worded: FIRST_WINDOW }
    }

    pub fn of_refusal(limit: Option<&'static str>) -> Self {
        Self { is_refused: true, limit, ..Self::new() }
    }

    /// For a walk that goes on after no failure.
    pub fn wording_all() -> Self {
        Self { worded: 0..=u64::MAX, ..Self::new() }
    }

    /// For an item inside a string, whose failures are numbered with this trace's.
    pub fn for_inner_item(&self) -> Self {
        Self { count: self.count, worded: self.worded.clone(), ..Self::new() }
    }

    #[cold]
    #[inline(never)]
    pub fn boxed(self) -> RareBox<Self> {
        RareBox::new(Some(Box::new(self)))
    }

    /// The trace for one more run, if that is needed to word the failure that this one ended with.
    pub fn with_its_failure_worded(&self) -> Option<Self> {
        let numbers = &self.furthest.as_ref()?.numbers;
        let is_needed = self.worded == FIRST_WINDOW && !self.words(numbers);
        is_needed.then(|| Self { worded: numbers.clone(), ..Self::of_refusal(self.limit) })
    }

    /// The item and the wording of the furthest failure, unless that has to be fatal and is not.
    pub fn worded_failure(&self, must_be_fatal: bool) -> Option<(usize, &Wording)> {
        let failure = self.furthest.as_ref().filter(|failure| !must_be_fatal || failure.reach == FATAL)?;
        Some((failure.item, failure.wording.as_deref()?))
    }

    fn words(&self, numbers: &RangeInclusive<u64>) -> bool {
        self.worded.contains(numbers.start()) && self.worded.contains(numbers.end())
    }
}

pub(super) struct Failure {
    pub reach: Reach,
    /// Where the item that failed starts.
    pub item: usize,
    /// The first and the last of the failures that have a part in it.
    pub numbers: RangeInclusive<u64>,
    pub wording: RareBox<Wording>,
}

pub(super) struct Wording {
    pub problem: Problem,
    /// The schema's names for the items that enclose it, by where they start.
    pub labels: Labels,
    pub rule: Option<String>,
    pub origin: Option<usize>,
}

/// Names by position, in the type of map that every program links anyway.
#[derive(Default)]
pub(super) struct Labels(BTreeMap<Value, Value>);

impl Labels {
    /// The first name for a position stays.
    #[cold]
    #[inline(never)]
    fn add(&mut self, start: usize, name: &str) {
        if self.get(start).is_none() {
            self.0.insert(Value::Int(start as i128), name.into());
        }
    }

    #[cold]
    #[inline(never)]
    pub fn get(&self, start: usize) -> Option<&str> {
        self.0.get(&Value::Int(start as i128))?.as_text()
    }
}

/// How far matching got: a position, and how much of the item there was right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reach(pub usize, pub Stage);

/// No alternative can accept the item.
pub(super) const FATAL: Reach = Reach(usize::MAX, Stage::Fatal);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// A container that ends here is incomplete.
    ContainerEnd,
    /// The alternative for unknown items does not take it.
    Unknown,
    Type,
    Constraint,
    Fatal,
}

pub(super) enum Problem {
    Expected(Expected),
    /// Text to show around the item.
    About(ErrorKind, &'static str, String),
    Finished(Error),
}

/// What the alternatives wanted. It displays as the start of a message, which the item ends.
pub(super) struct Expected {
    shown: Vec<String>,
    has_more: bool,
}

impl Display for Expected {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut before = "expected ";
        for expected in &self.shown {
            write!(f, "{}{expected}", core::mem::replace(&mut before, " or "))?;
        }
        f.write_str(if self.has_more { " or …, found " } else { ", found " })
    }
}

impl Decoder<'_> {
    /// The next item is not what the schema wants.
    #[cold]
    pub fn expected(&mut self, what: &str) -> Miss {
        self.expected_at(self.position, &what)
    }

    #[cold]
    pub fn expected_at(&mut self, item: usize, what: &dyn Display) -> Miss {
        let reach = Reach(item, Stage::Type);
        let Some(trace) = &mut *self.trace else { return Miss };
        let Some(failure) = trace.furthest.as_mut().filter(|failure| failure.reach == reach) else {
            return self.record(reach, item, || {
                Problem::Expected(Expected { shown: [format!("{what}")].into(), has_more: false })
            });
        };
        trace.count += 1;
        failure.numbers = *failure.numbers.start()..=trace.count;
        if let Some(wording) = failure.wording.as_deref_mut()
            && let Problem::Expected(expected) = &mut wording.problem
        {
            let what = format!("{what}");
            match (expected.shown.contains(&what), expected.shown.len()) {
                (true, _) => {}
                (false, MOST_ALTERNATIVES_SHOWN) => expected.has_more = true,
                (false, _) => expected.shown.push(what),
            }
            // The rule to name is the one that offered the choice.
            wording.rule = None;
            wording.origin = None;
        }
        Miss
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

    /// The item is not one that the schema does not know. Any other failure in it is a better reason.
    #[cold]
    pub(crate) fn known_after_all(&mut self, item: usize) -> Miss {
        self.record(Reach(item, Stage::Unknown), item, || {
            Problem::About(ErrorKind::Constraint, "", " is known to the schema, so it cannot stand as unknown".into())
        })
    }

    /// No alternative can accept the item.
    #[cold]
    pub(crate) fn refuse(&mut self, kind: ErrorKind, item: usize, message: Arguments<'_>) -> Miss {
        self.record(FATAL, item, || Problem::Finished(Error::new(kind, message).at(Some(item))))
    }

    /// As [`refuse`](Self::refuse), with a message that ends with the item.
    #[cold]
    pub(super) fn refuse_item(&mut self, kind: ErrorKind, item: usize, before: &'static str) -> Miss {
        self.record(FATAL, item, || Problem::About(kind, before, String::new()))
    }

    /// Takes over an error from inside the item.
    pub(crate) fn adopt(&mut self, item: usize, error: Error) {
        let reach = match error.kind() {
            ErrorKind::Limit => FATAL,
            _ => Reach(error.offset().unwrap_or(item), Stage::Constraint),
        };
        self.record(reach, item, || Problem::Finished(error.clone()));
    }

    fn record(&mut self, reach: Reach, item: usize, mut problem: impl FnMut() -> Problem) -> Miss {
        if self.trace.is_some() { self.record_since(None, reach, item, &mut problem) } else { Miss }
    }

    /// `cause` is the number of an earlier failure, if this one can be worded only if that was.
    #[inline(never)]
    pub(super) fn record_since(
        &mut self,
        cause: Option<u64>,
        reach: Reach,
        item: usize,
        problem: &mut dyn FnMut() -> Problem,
    ) -> Miss {
        // Nested containers can end together; the outer one fails only if the inner one passed.
        let is_outer = |best: &Failure| reach.1 == Stage::ContainerEnd && item < best.item;
        let beats = |best: &Failure| reach > best.reach || (reach == best.reach && is_outer(best));
        if let Some(trace) = &mut *self.trace
            && trace.furthest.as_ref().is_none_or(beats)
        {
            trace.count += 1;
            let numbers = cause.unwrap_or(trace.count)..=trace.count;
            let word = || Box::new(Wording { problem: problem(), labels: Labels::default(), rule: None, origin: None });
            let wording = RareBox::new(trace.words(&numbers).then(word));
            trace.furthest = Some(Failure { reach, item, numbers, wording });
        }
        Miss
    }

    /// The wording of the furthest failure, if that is not before `start`.
    fn wording_since(&mut self, start: usize) -> Option<&mut Wording> {
        let failure = self.trace.as_mut()?.furthest.as_mut()?;
        failure.wording.as_deref_mut().filter(|_| start <= failure.item)
    }

    #[cold]
    pub fn label(&mut self, start: usize, name: &str) -> Miss {
        if let Some(wording) = self.wording_since(start).filter(|_| !name.is_empty()) {
            wording.labels.add(start, name);
        }
        Miss
    }

    /// Keeps a later entry, which is offered the same element and fails sooner, from lending it a name.
    #[inline]
    pub(super) fn label_by_index(&mut self, start: usize) {
        if let Some(wording) = self.wording_since(start) {
            wording.labels.add(start, "");
        }
    }

    #[cold]
    pub fn blame_rule(&mut self, start: usize, name: &str) -> Miss {
        if let Some(wording) = self.wording_since(start) {
            wording.rule.get_or_insert_with(|| name.into());
        }
        Miss
    }

    #[cold]
    pub fn blame_origin(&mut self, start: usize, origin: usize) {
        if let Some(wording) = self.wording_since(start) {
            wording.origin.get_or_insert(origin);
        }
    }

    /// Drops a failure between `start` and the cursor, since that stretch matched after all.
    #[inline]
    pub(crate) fn forget_failures_since(&mut self, start: usize) {
        if self.is_tracing() {
            self.forget_traced_failures_since(start);
        }
    }

    #[cold]
    fn forget_traced_failures_since(&mut self, start: usize) {
        let matched = start..self.position;
        if let Some(trace) = &mut *self.trace {
            trace.furthest.take_if(|failure| matched.contains(&failure.item) && failure.reach != FATAL);
        }
    }

    #[inline]
    pub fn is_tracing(&self) -> bool {
        self.trace.is_some()
    }

    /// Runs `read` without noting its failures.
    #[inline]
    pub(crate) fn untraced<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let trace = core::mem::take(&mut self.trace);
        let result = read(self);
        self.trace = trace;
        result
    }
}
