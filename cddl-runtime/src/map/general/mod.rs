//! Maps whose keys do not say which entry takes a member: those with repeated or recursive groups, or
//! the same key twice. The matcher reads every map that is not plain in this way too.
//!
//! The members are indexed, a [plan](search) assigns them to entries, and generated code then
//! builds its value by taking the entries in order from [`Claims`].

mod blame;
mod claims;
mod fits;
mod greedy;
mod layout;
mod repetitions;
mod search;

use alloc::vec::Vec;

pub use claims::{Claims, ReadMembers};
pub use layout::{Entry, Layout, Node, StaticLayout};

use crate::data::MAP;
use crate::decode::{Decoder, Miss, Purpose, ReadResult, Scalar, TrialKey};
use search::{Outcome, Planner};

const NONE: usize = usize::MAX;

struct Member<'de> {
    key: Scalar<'de>,
    key_at: usize,
    value_at: usize,
    /// The decision of the entry that claimed it.
    owner: usize,
    /// The next member that the same entry claimed.
    next: usize,
    /// A cut keeps it from the wildcards.
    locked: bool,
}

/// What the plan has decided about one node of the layout. A plan is a list of these, and has none for a sequence.
#[derive(Clone, Copy)]
struct Decision {
    /// An entry's first member, a choice's alternative, or how often a group occurs.
    value: usize,
    /// The first decision of a group's content.
    inner: usize,
    /// The decision after a group's content.
    after: usize,
}

impl<'de> Decoder<'de> {
    /// Reads a map by plan.
    pub fn planned<T>(
        &mut self,
        layout: impl Layout,
        mut build: impl FnMut(&mut Claims<'_, 'de>) -> ReadResult<T>,
    ) -> ReadResult<T> {
        let start = self.position();
        let (mut members, extent) = self.index_members()?;
        let end = self.position();
        let mut finish = |decoder: &mut Self, members: &[Member<'de>], decisions: &[Decision]| {
            build(&mut Claims::new(decoder, members, decisions))
        };

        // Checking a value costs as much as building it, so first assume that the values fit.
        let hopeful = match self.is_tracing() {
            true => Outcome::Unsure,
            false => Planner::new(self, &mut members, false).search(layout),
        };
        self.seek(start);
        let value = match hopeful {
            Outcome::Plan(decisions) => {
                self.attempt_at(TrialKey(layout.id(), Purpose::Plan), |decoder| finish(decoder, &members, &decisions))
            }
            Outcome::Impossible(_) => return Err(Miss),
            Outcome::Unsure => None,
        };
        let value = match value {
            Some(value) => value,
            None => match self.untraced(|decoder| Planner::new(decoder, &mut members, true).search(layout)) {
                Outcome::Plan(decisions) => finish(self, &members, &decisions)?,
                Outcome::Impossible(setback) if self.is_tracing() => {
                    return Err(Planner::new(self, &mut members, true).blame(layout, setback, start..end));
                }
                Outcome::Impossible(_) | Outcome::Unsure => return Err(Miss),
            },
        };
        self.release(&members);
        self.seek(end);
        self.close(extent);
        Ok(value)
    }

    /// Enters a map and lists its members, sorted by key so that their order cannot matter.
    fn index_members(&mut self) -> ReadResult<(Vec<Member<'de>>, crate::decode::Extent)> {
        let mut extent = self.open(MAP)?;
        let mut members = Vec::new();
        while self.advance(&mut extent) {
            let key_at = self.position();
            let key = self.key()?;
            let value_at = self.position();
            self.look_past()?;
            self.make_room(&mut members, extent.known_left())?;
            members.push(Member { key, key_at, value_at, owner: NONE, next: NONE, locked: false });
        }
        members.sort_unstable_by(|a, b| a.key.cmp(&b.key));
        match members.windows(2).any(|pair| pair[0].key == pair[1].key) {
            true => Err(Miss),
            false => Ok((members, extent)),
        }
    }
}
