//! Repeated and recursive groups in a map. Like repetitions in an array, they take what they can and give nothing back.
//!
//! In `{* (tstr => int, int => tstr)}` each round of the group claims one member of each kind. A round that finds only one
//! gives that back, and the repetition ends. The rounds before it are never undone.

use alloc::vec::Vec;

use super::layout::{Layout, Node};
use super::search::{Planner, TOO_HARD};
use super::{Decision, NONE};
use crate::map::Cut;

/// Failed attempts allowed for each member, beyond a fixed number.
const FAILURES_PER_MEMBER: usize = 1000;
const FAILURES: usize = 100_000;

impl<L: Layout> Planner<'_, '_, L> {
    pub(super) fn claim_greedily(&mut self, node: L, decision: usize) -> bool {
        let first = self.decisions.len();
        self.greedy.claimed = Some(Vec::new());
        self.greedy.committed = first;
        self.greedy.cursors.clear();
        let satisfied = self.repeat(node, decision, true);
        self.greedy.claimed = None;
        self.greedy.contents.push((first..self.decisions.len(), decision));
        // Content that was matched late sits at the end, and the walk goes on where it left off.
        self.decisions[decision].after = if first == decision + 1 { self.decisions.len() } else { decision + 1 };
        satisfied
    }

    fn repeat(&mut self, node: L, decision: usize, is_outermost: bool) -> bool {
        let inner = self.decisions.len();
        let mut count = 0;
        let satisfied = match (node.node(), node.child(0)) {
            (Node::Repeat(min, max), Some(child)) => {
                while (count as u64) < max && self.consume(child) {
                    count += 1;
                    if is_outermost {
                        self.greedy.committed = self.decisions.len();
                    }
                }
                count as u64 >= min
            }
            (Node::Optional, Some(child)) => {
                count = usize::from(self.consume(child));
                true
            }
            (_, Some(child)) if self.decoder.enter().is_ok() => {
                count = 1;
                let satisfied = self.take(child);
                self.decoder.leave();
                satisfied
            }
            _ => false,
        };
        self.decisions[decision] = Decision { value: count, inner, after: self.decisions.len() };
        satisfied
    }

    /// Matches the node if it can claim a member, and otherwise leaves no trace.
    fn consume(&mut self, node: L) -> bool {
        self.undo_unless(|planner, claimed| planner.take(node) && planner.greedy.claim_count() > claimed)
    }

    fn undo_unless(&mut self, attempt: impl FnOnce(&mut Self, usize) -> bool) -> bool {
        if self.greedy.failures > FAILURES + FAILURES_PER_MEMBER * self.members.len() {
            self.decoder.exceed(TOO_HARD);
            return false;
        }
        let decisions = self.decisions.len();
        let claimed = self.greedy.claim_count();
        if attempt(self, claimed) {
            return true;
        }
        self.greedy.failures += 1;
        self.decisions.truncate(decisions);
        for member in self.greedy.claimed.iter_mut().flat_map(|all| all.drain(claimed..)) {
            self.members[member].owner = NONE;
        }
        false
    }

    fn take(&mut self, node: L) -> bool {
        match node.node() {
            Node::Sequence => node.children().all(|child| self.take(child)),
            Node::NonEmpty => self.undo_unless(|planner, claimed| {
                node.children().all(|child| planner.take(child)) && planner.greedy.claim_count() > claimed
            }),
            Node::Entry(entry) => {
                let from = self.first_candidate(node);
                let decision = self.new_decision();
                self.claim_members(node, entry, decision, from)
            }
            Node::Choice => {
                let decision = self.new_decision();
                // An alternative that can be empty must not hide the ones after it.
                let taken = (node.children().position(|child| self.consume(child)))
                    .or_else(|| node.children().position(|child| self.undo_unless(|planner, _| planner.take(child))));
                taken.inspect(|&alternative| self.decisions[decision].value = alternative).is_some()
            }
            Node::Optional | Node::Repeat(..) | Node::Recursive => {
                let decision = self.new_decision();
                self.repeat(node, decision, false)
            }
        }
    }

    /// Skips the members that a wildcard can never take, so that a repetition stays linear.
    fn first_candidate(&mut self, node: L) -> usize {
        let Node::Entry(entry) = node.node() else { return 0 };
        if node.literal().is_some() {
            return 0;
        }
        let cursors = &mut self.greedy.cursors;
        let cursor = cursors.iter().position(|&(id, _)| id == node.id()).unwrap_or_else(|| {
            cursors.push((node.id(), 0));
            cursors.len() - 1
        });
        let mut index = cursors[cursor].1;
        while index < self.members.len()
            && (self.members[index].owner < self.greedy.committed
                || (self.members[index].locked && !entry.early)
                || !self.key_fits(node, index)
                || (entry.cut != Cut::Hard && !self.value_fits(node, index)))
        {
            index += 1;
        }
        self.greedy.cursors[cursor].1 = index;
        index
    }
}
