//! Finds the first choice of alternatives with which a whole map matches.
//!
//! To try every combination would take exponential time. Take `{(? a: int // b: int), (? c: int // d: int)}` and the map
//! `{"d": 1}`. Each *run* walks the layout, and takes the first alternative that is not ruled out at every choice. The first
//! run takes `? a` and `? c`, and leaves `"d"` over. Only the second choice has an entry for that key, so only its first
//! alternative is ruled out, and the next run succeeds. In this way independent choices are decided independently.

use alloc::vec::Vec;
use core::ops::Range;

use super::layout::{Entry, Layout, Node};
use super::repetitions::Repetitions;
use super::{Decision, Member, NONE};
use crate::decode::Decoder;
use crate::map::Cut;

/// Choices that do depend on each other can encode any exact-cover problem, so there is a limit.
const RETRIES: usize = 1000;
const RETRIES_PER_CHOICE: usize = 8;
pub(super) const TOO_HARD: &str = "the group choices of this map take more tries than the limit";

pub(super) enum Outcome<L> {
    Plan(Vec<Decision>),
    /// With the reason why the first run failed.
    Impossible(Setback<L>),
    /// Only a search that checks the values can tell.
    Unsure,
}

#[derive(Clone, Copy)]
pub(super) enum Setback<L> {
    /// The node, inside this branch, cannot be satisfied.
    Unmet(L, Branch),
    /// No entry took this member.
    Leftover(usize),
    /// Every alternative of this point is ruled out.
    Exhausted(usize),
    Unsure,
}

/// A choice point and one of its alternatives.
type Branch = (usize, usize);
const ROOT: Branch = (NONE, 0);

/// A choice or an optional group, at one place in the layout.
struct Point<L> {
    node: L,
    parent: Branch,
    ordinal: usize,
    /// The alternative taken in this run.
    taken: usize,
    /// Each alternative here that is known to fail after some branches of earlier points.
    ruled_out: Vec<(usize, Vec<Branch>)>,
}

/// What waits until the literal keys have claimed their members.
enum Later<L> {
    Claim(L, usize, Branch),
    Lock(L),
    NonEmpty(L, Range<usize>, Branch),
    /// An optional group that claims nothing is absent.
    DropIfEmpty(Range<usize>),
}

pub(super) struct Planner<'a, 'de, L> {
    pub decoder: &'a mut Decoder<'de>,
    pub members: &'a mut [Member<'de>],
    /// Whether values are checked, or assumed to fit unless they discriminate.
    pub exact: bool,
    pub decisions: Vec<Decision>,
    pub greedy: Repetitions,
    points: Vec<Point<L>>,
    reached: Vec<usize>,
    later: Vec<Later<L>>,
    /// The nodes reached whose claim on one member depends on other members.
    coupling: Vec<L>,
}

impl<'a, 'de, L: Layout> Planner<'a, 'de, L> {
    pub fn new(decoder: &'a mut Decoder<'de>, members: &'a mut [Member<'de>], exact: bool) -> Self {
        Self {
            decoder,
            members,
            exact,
            decisions: Vec::new(),
            greedy: Repetitions::default(),
            points: Vec::new(),
            reached: Vec::new(),
            later: Vec::new(),
            coupling: Vec::new(),
        }
    }

    pub fn search(mut self, root: L) -> Outcome<L> {
        if !self.viable(root) {
            return Outcome::Impossible(Setback::Unmet(root, ROOT));
        }
        let mut first = None;
        for retries in 0.. {
            let Err(setback) = self.run(root) else {
                return Outcome::Plan(self.decisions);
            };
            // Assuming that values fit is safe only while a fit can never hurt.
            let is_sure = matches!(setback, Setback::Leftover(_) | Setback::Exhausted(_)) && self.coupling.is_empty();
            if !self.exact && !is_sure {
                return Outcome::Unsure;
            }
            let first = *first.get_or_insert(setback);
            let mut culprits = self.culprits(setback);
            let Some((point, alternative)) = culprits.pop() else {
                return Outcome::Impossible(first);
            };
            self.points[point].ruled_out.push((alternative, culprits));
            if retries > RETRIES + RETRIES_PER_CHOICE * self.points.len() {
                break;
            }
        }
        self.decoder.exceed(TOO_HARD);
        Outcome::Unsure
    }

    fn run(&mut self, root: L) -> Result<(), Setback<L>> {
        self.reset();
        self.walk(root, ROOT, &mut 0)?;
        for index in 0..self.later.len() {
            match self.later[index] {
                Later::Claim(node, decision, branch) => self.claim(node, decision, branch)?,
                Later::Lock(node) => self.lock(node, false),
                Later::NonEmpty(node, ref decisions, branch) if !self.claims_any(decisions) => {
                    return Err(Setback::Unmet(node, branch));
                }
                Later::DropIfEmpty(ref decisions) if !self.claims_any(decisions) => {
                    self.decisions[decisions.start].value = 0
                }
                Later::NonEmpty(..) | Later::DropIfEmpty(_) => {}
            }
        }
        match self.members.iter().position(|member| member.owner == NONE) {
            Some(member) => Err(Setback::Leftover(member)),
            None => Ok(()),
        }
    }

    fn reset(&mut self) {
        for member in self.members.iter_mut() {
            member.owner = NONE;
            member.next = NONE;
            member.locked = false;
        }
        for point in self.reached.drain(..) {
            self.points[point].taken = NONE;
        }
        self.decisions.clear();
        self.later.clear();
        self.coupling.clear();
        self.greedy.reset();
    }

    /// Whether a member went to one of these decisions, or to the content of a repetition among them.
    fn claims_any(&self, decisions: &Range<usize>) -> bool {
        self.members.iter().any(|member| decisions.contains(&self.greedy.outermost(member.owner)))
    }

    pub fn new_decision(&mut self) -> usize {
        let decision = self.decisions.len();
        self.decisions.push(Decision { value: NONE, inner: decision + 1, after: decision + 1 });
        decision
    }

    fn walk(&mut self, node: L, branch: Branch, ordinal: &mut usize) -> Result<(), Setback<L>> {
        match node.node() {
            Node::Sequence => node.children().try_for_each(|child| self.walk(child, branch, ordinal)),
            Node::NonEmpty => {
                let first = self.decisions.len();
                node.children().try_for_each(|child| self.walk(child, branch, ordinal))?;
                self.later.push(Later::NonEmpty(node, first..self.decisions.len(), branch));
                Ok(())
            }
            kind @ (Node::Choice | Node::Optional) => {
                let decision = self.new_decision();
                let (point, alternative) = self.decide(node, branch, ordinal)?;
                if let Some(child) = node.child(alternative) {
                    self.walk(child, (point, alternative), &mut 0)?;
                }
                self.decisions[decision].value = alternative;
                if let Node::Optional = kind {
                    self.decisions[decision] =
                        Decision { value: 1 - alternative, inner: decision + 1, after: self.decisions.len() };
                    self.lock(node, true);
                    self.later.push(Later::Lock(node));
                    if alternative == 0 {
                        self.later.push(Later::DropIfEmpty(decision..self.decisions.len()));
                    }
                }
                Ok(())
            }
            kind @ (Node::Entry(_) | Node::Repeat(..) | Node::Recursive) => {
                let decision = self.new_decision();
                if !matches!(kind, Node::Entry(_)) {
                    if !self.exact {
                        return Err(Setback::Unsure);
                    }
                    self.lock(node, true);
                }
                if is_early(node) {
                    return self.claim(node, decision, branch);
                }
                self.later.push(Later::Claim(node, decision, branch));
                Ok(())
            }
        }
    }

    fn claim(&mut self, node: L, decision: usize, branch: Branch) -> Result<(), Setback<L>> {
        let satisfied = match node.node() {
            Node::Entry(entry) => {
                if node.literal().is_none() && entry.max != u64::MAX {
                    self.coupling.push(node);
                }
                self.claim_members(node, entry, decision, 0)
            }
            _ => {
                self.coupling.push(node);
                let satisfied = self.claim_greedily(node, decision);
                self.lock(node, false);
                satisfied
            }
        };
        if satisfied { Ok(()) } else { Err(Setback::Unmet(node, branch)) }
    }

    /// Gives an entry the free members that fit it, starting at the member `from`.
    pub fn claim_members(&mut self, node: L, entry: Entry, decision: usize, from: usize) -> bool {
        let mut count = 0;
        let mut previous = NONE;
        for index in self.candidates(node, from) {
            let member = &self.members[index];
            if count == entry.max && (entry.cut == Cut::No || self.greedy.is_active()) {
                break;
            }
            if member.owner != NONE || (member.locked && !entry.early) || !self.key_fits(node, index) {
                continue;
            }
            if count < entry.max && self.value_fits(node, index) {
                match previous {
                    NONE => self.decisions[decision].value = index,
                    _ => self.members[previous].next = index,
                }
                self.members[index].owner = decision;
                self.members[index].next = NONE;
                self.greedy.note_claim(index);
                count += 1;
                previous = index;
            } else if entry.cut == Cut::Hard && count < entry.max {
                return false;
            } else if entry.cut != Cut::No && !self.greedy.is_active() {
                self.members[index].locked = true;
            }
        }
        count >= entry.min
    }

    /// Keeps from the wildcards every member whose key has a cut in the node.
    fn lock(&mut self, node: L, early: bool) {
        match node.node() {
            Node::Entry(entry) if entry.cut != Cut::No && entry.early == early => {
                for index in self.candidates(node, 0) {
                    self.members[index].locked |= self.members[index].owner == NONE && self.key_fits(node, index);
                }
            }
            Node::Entry(_) | Node::Recursive => {}
            _ => {
                for child in node.children() {
                    self.lock(child, early);
                }
            }
        }
    }

    /// Takes the first alternative that is not ruled out. An optional group's second is absence.
    fn decide(&mut self, node: L, parent: Branch, ordinal: &mut usize) -> Result<Branch, Setback<L>> {
        *ordinal += 1;
        let known = self.points.iter().position(|point| (point.parent, point.ordinal) == (parent, *ordinal));
        let point = known.unwrap_or_else(|| {
            self.points.push(Point { node, parent, ordinal: *ordinal, taken: NONE, ruled_out: Vec::new() });
            self.points.len() - 1
        });
        let absent = matches!(node.node(), Node::Optional).then_some(None);
        for (alternative, child) in node.children().map(Some).chain(absent).enumerate() {
            if self.obstacle(point, alternative).is_none() && child.is_none_or(|child| self.viable(child)) {
                self.points[point].taken = alternative;
                self.reached.push(point);
                return Ok((point, alternative));
            }
        }
        Err(Setback::Exhausted(point))
    }

    /// The branches of this run that rule an alternative out.
    fn obstacle(&self, point: usize, alternative: usize) -> Option<&[Branch]> {
        let is_taken = |&(point, alternative): &Branch| self.points[point].taken == alternative;
        let mut ruled_out = self.points[point].ruled_out.iter();
        let found = ruled_out.find(|(ruled, after)| *ruled == alternative && after.iter().all(is_taken));
        found.map(|(_, after)| after.as_slice())
    }

    /// The branches taken, in order, that together make the setback certain.
    fn culprits(&mut self, setback: Setback<L>) -> Vec<Branch> {
        let mut guilty = Vec::new();
        let mut involved = Vec::new();
        match setback {
            Setback::Exhausted(point) => {
                guilty.push(self.points[point].parent.0);
                for &(alternative, _) in &self.points[point].ruled_out {
                    guilty.extend(self.obstacle(point, alternative).into_iter().flatten().map(|branch| branch.0));
                }
            }
            Setback::Unmet(node, branch) => {
                guilty.push(branch.0);
                involved = self.touched(node);
            }
            Setback::Leftover(member) => involved.push(member),
            Setback::Unsure => {}
        }
        while let Some(index) =
            (0..self.coupling.len()).find(|&index| self.touches_any(self.coupling[index], &involved))
        {
            let node = self.coupling.swap_remove(index);
            involved.extend(self.touched(node));
        }
        let mut culprits = Vec::new();
        for index in 0..self.reached.len() {
            let point = self.reached[index];
            if guilty.contains(&point) || self.touches_any(self.points[point].node, &involved) {
                culprits.push((point, self.points[point].taken));
            }
        }
        culprits
    }
}

/// Whether the node has only literal keys.
fn is_early(node: impl Layout) -> bool {
    match node.node() {
        Node::Entry(entry) => entry.early,
        Node::Recursive => false,
        _ => node.children().all(is_early),
    }
}
