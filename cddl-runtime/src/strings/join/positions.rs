//! The positions in a string that a search has not ruled out yet.

use alloc::collections::BTreeMap;
use core::ops::Range;

use crate::strings::Budget;

/// Starts with every position. Runs of positions that are ruled out are passed in one step, so searching
/// from many starts looks at each position once.
#[derive(Clone, Default)]
pub(super) struct Positions {
    /// The start and the end of each run that is ruled out. No two touch.
    ruled_out: BTreeMap<usize, usize>,
}

impl Positions {
    /// The first position in `range` that remains and is `wanted`. Those before it are ruled out for good.
    pub fn find(&mut self, range: Range<usize>, budget: &Budget, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let mut at = range.start;
        while budget.take(1) {
            at = self.run_with(at).map_or(at, |run| run.end);
            if at >= range.end {
                break;
            }
            let stop = self.ruled_out.range(at..range.end).next().map_or(range.end, |(&start, _)| start);
            let found = (at..stop).find(|&position| wanted(position));
            let passed = at..found.unwrap_or(stop);
            budget.take(passed.len());
            self.rule_out(passed);
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// Rules out positions that all remain.
    pub fn rule_out(&mut self, range: Range<usize>) {
        if range.is_empty() {
            return;
        }
        let before = range.start.checked_sub(1).and_then(|last| self.run_with(last));
        let end = self.ruled_out.remove(&range.end).unwrap_or(range.end);
        self.ruled_out.insert(before.map_or(range.start, |run| run.start), end);
    }

    pub fn restore(&mut self, position: usize) {
        if let Some(run) = self.run_with(position) {
            self.ruled_out.remove(&run.start);
            self.rule_out(run.start..position);
            self.rule_out(position + 1..run.end);
        }
    }

    fn run_with(&self, position: usize) -> Option<Range<usize>> {
        let (&start, &end) = self.ruled_out.range(..=position).next_back()?;
        (position < end).then_some(start..end)
    }
}
