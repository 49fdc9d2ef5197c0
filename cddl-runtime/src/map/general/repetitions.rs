//! What the planner keeps track of while `greedy` matches repeated groups.

use alloc::vec::Vec;
use core::ops::Range;

#[derive(Default)]
pub(super) struct Repetitions {
    /// The decisions of each outermost repetition's content, and that repetition's own decision.
    pub contents: Vec<(Range<usize>, usize)>,
    /// While one is being matched, the members it has claimed, for undoing.
    pub claimed: Option<Vec<usize>>,
    /// Claims by earlier decisions than this cannot be undone.
    pub committed: usize,
    /// For each wildcard, how many leading members it need not look at again.
    pub cursors: Vec<(usize, usize)>,
    pub failures: usize,
}

impl Repetitions {
    pub fn reset(&mut self) {
        self.contents.clear();
    }

    pub fn is_active(&self) -> bool {
        self.claimed.is_some()
    }

    #[inline]
    pub fn note_claim(&mut self, member: usize) {
        if let Some(claimed) = &mut self.claimed {
            claimed.push(member);
        }
    }

    /// The decision of the outermost repetition around `decision`, or else `decision`.
    pub fn outermost(&self, decision: usize) -> usize {
        let around = self.contents.iter().find(|(content, _)| content.contains(&decision));
        around.map_or(decision, |&(_, repetition)| repetition)
    }

    pub fn claim_count(&self) -> usize {
        self.claimed.as_ref().map_or(0, Vec::len)
    }
}
