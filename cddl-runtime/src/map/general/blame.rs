//! Says why a map has no plan.
//!
//! Every alternative has failed, and the reason for the first may be of no help. Against
//! `{op: "add", n: int // op: "del", id: uint}`, the map `{"op": "del"}` should be told that it lacks `id`, and not that
//! `op` is not `"add"`. So the error comes from the alternative that the map is closest to.

use alloc::vec::Vec;
use core::ops::Range;

use super::layout::{Layout, Node};
use super::search::{Planner, Setback};
use crate::ErrorKind;
use crate::decode::Miss;
use crate::map::BESIDE_THE_OTHERS;
use crate::map::closeness::Closeness;

impl<L: Layout> Planner<'_, '_, L> {
    /// Traces the setback of the first run, in the map that spans `map`.
    pub(super) fn blame(&mut self, root: L, setback: Setback<L>, map: Range<usize>) -> Miss {
        // The map was right only up to a key that no entry has, so another alternative may have got further.
        let is_stranger = |planner: &mut Self, member: usize| !planner.quietly(|planner| planner.touches(root, member));
        let strangers: Vec<_> = (0..self.members.len()).filter(|&member| is_stranger(self, member)).collect();
        let reached = strangers.into_iter().map(|member| self.members[member].value_at).min();
        let map = map.start..reached.unwrap_or(map.end);
        let explained = match setback {
            Setback::Unmet(node, _) => self.blame_unmet(node, &map),
            Setback::Leftover(member) => {
                self.blame_leftover(root, member, &map) || {
                    let is_known = self.quietly(|planner| planner.touches(root, member));
                    let remark = if is_known { BESIDE_THE_OTHERS } else { "" };
                    self.decoder.unexpected_key(self.members[member].key_at, remark);
                    true
                }
            }
            Setback::Exhausted(_) | Setback::Unsure => false,
        };
        if !explained {
            self.decoder.seek(map.end);
            let message = format_args!("the members fit no arrangement of the map's entries");
            self.decoder.incomplete(ErrorKind::Missing, map.start, message);
        }
        Miss
    }

    fn quietly<T>(&mut self, ask: impl FnOnce(&mut Planner<'_, '_, L>) -> T) -> T {
        let members = &mut *self.members;
        self.decoder.untraced(|decoder| ask(&mut Planner::new(decoder, members, true)))
    }

    fn blame_unmet(&mut self, node: L, map: &Range<usize>) -> bool {
        match node.node() {
            Node::Entry(entry) => {
                let mut count = 0;
                for member in self.candidates(node, 0) {
                    if self.quietly(|planner| planner.key_fits(node, member)) {
                        if self.blame_value(node, member) {
                            return true;
                        }
                        count += 1;
                    }
                }
                self.decoder.seek(map.end);
                match node.literal() {
                    _ if count >= entry.min => return false,
                    Some(key) => self.decoder.missing_key(map.start, &key, node.name()),
                    None => self.decoder.wrong_count(map.start, count as usize, entry.min, entry.max),
                };
                true
            }
            Node::Choice => {
                let score = |planner: &mut Self, child| planner.quietly(|planner| planner.score(child));
                let best = node.children().map(|child| score(self, child)).max();
                let mut explained = false;
                for child in node.children() {
                    explained |= Some(score(self, child)) == best && self.blame_unmet(child, map);
                }
                explained
            }
            Node::Sequence => {
                // A wrong discriminator says more than the keys that are missing because of it.
                let lacking: Vec<_> =
                    node.children().filter(|&child| !self.quietly(|planner| planner.viable(child))).collect();
                let is_there = |&&child: &&L| child.literal().is_some() && !self.candidates(child, 0).is_empty();
                let culprit = lacking.iter().find(is_there).or(lacking.first()).copied();
                culprit.is_some_and(|child| self.blame_unmet(child, map))
            }
            Node::NonEmpty | Node::Repeat(..) => {
                self.decoder.seek(map.end);
                self.decoder.empty_group(map.start);
                true
            }
            Node::Optional | Node::Recursive => false,
        }
    }

    /// Traces the member's value if it does not fit the entry.
    fn blame_value(&mut self, node: L, member: usize) -> bool {
        if self.quietly(|planner| planner.value_fits(node, member)) {
            return false;
        }
        self.decoder.seek(self.members[member].value_at);
        self.decoder.named(node.name(), |decoder| node.probe_value(decoder)).is_err()
    }

    /// Finds the entry that came nearest to taking the member, and says what stopped it.
    fn blame_leftover(&mut self, node: L, member: usize, map: &Range<usize>) -> bool {
        if !self.quietly(|planner| planner.touches(node, member)) {
            return false;
        }
        let is_viable = |planner: &mut Self, child| planner.quietly(|planner| planner.viable(child));
        match node.node() {
            Node::Entry(_) => self.blame_value(node, member),
            Node::Recursive => false,
            Node::Choice if is_viable(self, node) => {
                node.children().any(|child| is_viable(self, child) && self.blame_leftover(child, member, map))
                    || node.children().any(|child| {
                        self.has_all_members_of(child, node)
                            && !is_viable(self, child)
                            && self.quietly(|planner| planner.score(child).is_named_as_much_as(planner.score(node)))
                            && self.blame_unmet(child, map)
                    })
            }
            _ if !is_viable(self, node) => self.blame_unmet(node, map),
            _ => node.children().any(|child| self.blame_leftover(child, member, map)),
        }
    }

    /// Whether an alternative has an entry for each member that any alternative of its choice has one for.
    fn has_all_members_of(&mut self, alternative: L, choice: L) -> bool {
        self.quietly(|planner| {
            (0..planner.members.len())
                .all(|member| planner.touches(alternative, member) || !planner.touches(choice, member))
        })
    }

    fn score(&mut self, node: L) -> Closeness {
        match node.node() {
            Node::Entry(entry) if entry.min > 0 && node.literal().is_some() => match self.candidates(node, 0).next() {
                Some(member) if entry.discriminates => Closeness::of_discriminator(self.value_fits(node, member)),
                Some(_) => Closeness::of_keys(1),
                None => Closeness::default(),
            },
            Node::Sequence => node.children().fold(Closeness::default(), |sum, child| sum.and(self.score(child))),
            Node::Choice => node.children().map(|child| self.score(child)).max().unwrap_or_default(),
            Node::Entry(_) | Node::Optional | Node::NonEmpty | Node::Repeat(..) | Node::Recursive => {
                Closeness::default()
            }
        }
    }
}
