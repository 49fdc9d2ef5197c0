//! What the planner keeps track of while `greedy` matches repeated groups.

use alloc::vec::Vec;
use core::ops::Range;

#[derive(Default)]
pub(super) struct Repetitions {
    /// The slots of each outermost repetition's content, and that repetition's own slot.
    pub contents: Vec<(Range<usize>, usize)>,
    /// While one is being matched, the members it has claimed, for undoing.
    pub claimed: Option<Vec<usize>>,
    /// Claims by earlier slots than this cannot be undone.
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

    /// The slot of the outermost repetition around `slot`, or else `slot`.
    pub fn outermost(&self, slot: usize) -> usize {
        let around = self.contents.iter().find(|(content, _)| content.contains(&slot));
        around.map_or(slot, |&(_, repetition)| repetition)
    }

    pub fn claim_count(&self) -> usize {
        self.claimed.as_ref().map_or(0, Vec::len)
    }
}
