//! Finds a member by its key, with neither a copy of the keys nor a hash that input could be chosen against.
//!
//! The index lists the places of the members in sorted runs, one for each set bit of their number: 13 members
//! are in runs of 8, 4 and 1. Adding one merges the last runs as a carry does in binary counting, so each member
//! takes part in a logarithmic number of merges.

use alloc::vec::Vec;
use core::borrow::Borrow;

use super::Member;

#[derive(Clone)]
pub(super) struct KeyIndex(Vec<usize>);

/// Where the last run starts, among so many places.
fn last_run(count: usize) -> usize {
    count & count.wrapping_sub(1)
}

impl KeyIndex {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn find<K: Borrow<Q>, V, Q: Ord + ?Sized>(&self, members: &[Member<K, V>], key: &Q) -> Option<usize> {
        let mut rest = self.0.as_slice();
        while !rest.is_empty() {
            let (earlier, run) = rest.split_at(last_run(rest.len()));
            if let Ok(found) = run.binary_search_by(|&place| members[place].key.borrow().cmp(key)) {
                return Some(run[found]);
            }
            rest = earlier;
        }
        None
    }

    /// Takes in the member that was just added at the end.
    pub fn add_last<K: Ord, V>(&mut self, members: &[Member<K, V>]) {
        self.0.push(self.0.len());
        self.sort_from(last_run(self.0.len()), members);
    }

    /// Starts again, for members that have moved. A list that is sorted as a whole is sorted in each run.
    pub fn rebuild<K: Ord, V>(&mut self, members: &[Member<K, V>]) {
        self.0.clear();
        self.0.extend(0..members.len());
        self.sort_from(0, members);
    }

    /// The stable sort finds the runs that are sorted already, and only merges them.
    fn sort_from<K: Ord, V>(&mut self, start: usize, members: &[Member<K, V>]) {
        self.0[start..].sort_by(|&a, &b| members[a].key.cmp(&members[b].key));
    }

    /// The members in the order of their keys.
    pub fn sorted<'m, K: Ord, V>(&self, members: &'m [Member<K, V>]) -> impl Iterator<Item = (&'m K, &'m V)> {
        let mut whole = self.clone();
        whole.sort_from(0, members);
        whole.0.into_iter().map(|place| (&members[place].key, &members[place].value))
    }
}
