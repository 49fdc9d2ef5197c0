//! Cuts a string into the parts of a `.join` (RFC 9741 section 3.1) or of a `.printf`.
//!
//! In `tstr .join [* (word, ","), word]`, any stretch of the string might be a word, and judging one costs its
//! length. Four things keep a long list near linear, whether it matches or not:
//!
//! - The search goes depth first and takes the shortest piece first, so it usually goes straight through.
//! - A piece stops at the first byte that its part cannot hold, and ends only where a next part can start.
//! - Each part is followed up at most once from each end.
//! - A long piece for a part that does not repeat is judged only once the rest of the string has matched.

mod positions;

use alloc::{collections::BTreeSet, vec, vec::Vec};
use core::ops::Range;

use super::{Budget, StringBounds};
use positions::Positions;

/// Judging a piece up to this long costs less than putting it off.
const SHORT_PIECE: usize = 64;

/// One element of a concatenation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'a> {
    /// Exactly these bytes.
    Constant(&'a [u8]),
    /// Any bytes within these bounds.
    Variable(StringBounds),
}

/// Whether `whole` can be cut into pieces of which `fits` approves.
///
/// The parts form an automaton. `follow[0]` lists those that may come first, and `follow[1 + index]` those that may
/// come after `parts[index]`. One past the last part is the end of the string.
pub fn splits(
    whole: &[u8],
    parts: &[Part<'_>],
    follow: &[&[usize]],
    budget: &Budget,
    fits: &mut dyn FnMut(Guess) -> bool,
) -> bool {
    let positions = vec![Positions::default(); parts.len()];
    let mut search = SplitSearch {
        whole,
        parts,
        follow,
        budget,
        ends: positions.clone(),
        stops: positions,
        finishing: BTreeSet::new(),
    };
    search.run(fits)
}

/// A piece of the string that may be one of the parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guess {
    pub part: usize,
    pub start: usize,
    pub end: usize,
    /// No other piece comes before it, not even an empty one.
    pub is_first: bool,
}

impl Guess {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

struct SplitSearch<'a> {
    whole: &'a [u8],
    parts: &'a [Part<'a>],
    follow: &'a [&'a [usize]],
    budget: &'a Budget,
    /// For each part, the ends that are still worth following up.
    ends: Vec<Positions>,
    /// For each part, where a byte may be that it cannot hold.
    stops: Vec<Positions>,
    /// Each part and end after which the rest of the string is known to match.
    finishing: BTreeSet<(usize, usize)>,
}

impl SplitSearch<'_> {
    fn run(&mut self, fits: &mut dyn FnMut(Guess) -> bool) -> bool {
        if self.is_complete(0, 0) {
            return true;
        }
        // The pieces so far, and whether each has been judged.
        let mut trail: Vec<(Guess, bool)> = Vec::new();
        // The latest guess at the piece after the trail.
        let mut tried = None;
        while self.budget.take(1) {
            let Some(guess) = self.next_guess(trail.last().map(|(piece, _)| *piece), tried) else {
                let Some((dead_end, _)) = trail.pop() else { break };
                tried = Some(dead_end);
                continue;
            };
            let finishes =
                self.is_complete(guess.part + 1, guess.end) || self.finishing.contains(&(guess.part, guess.end));
            let is_judged = finishes || guess.range().len() <= SHORT_PIECE || self.repeats(guess.part);
            if is_judged && !fits(guess) {
                tried = Some(guess);
            } else if finishes {
                let Some(wrong) = trail.iter().rposition(|&(piece, is_judged)| !is_judged && !fits(piece)) else {
                    return true;
                };
                tried = Some(trail[wrong].0);
                for (piece, _) in trail.drain(wrong..) {
                    self.note_finishing(piece);
                }
            } else {
                self.ends[guess.part].rule_out(guess.end..guess.end + 1);
                trail.push((guess, is_judged));
                tried = None;
            }
        }
        false
    }

    /// The guess after `tried` at what follows `previous`, in the order of ends and then of parts.
    fn next_guess(&mut self, previous: Option<Guess>, tried: Option<Guess>) -> Option<Guess> {
        let (state, start) = previous.map_or((0, 0), |piece| (piece.part + 1, piece.end));
        let follow = self.follow[state];
        let count = self.parts.len();
        let guesses = follow.iter().filter(|&&part| part < count).filter_map(|&part| {
            let earliest = tried.map_or(start, |tried| tried.end + usize::from(part <= tried.part));
            Some((self.first_end(part, start, earliest)?, part))
        });
        guesses.min().map(|(end, part)| Guess { part, start, end, is_first: previous.is_none() })
    }

    /// The first end from `earliest` on that is worth trying for a part that begins at `start`.
    fn first_end(&mut self, part: usize, start: usize, earliest: usize) -> Option<usize> {
        let Self { whole, parts, follow, budget, .. } = *self;
        let (first, last) = match parts[part] {
            Part::Constant(bytes) if whole[start..].starts_with(bytes) => (start + bytes.len(), start + bytes.len()),
            Part::Constant(_) => return None,
            Part::Variable(bounds) => {
                let stop = self.stops[part].find(start..whole.len(), budget, |at| !bounds.allows(whole[at]));
                let room = stop.unwrap_or(whole.len()) - start;
                (start, start + bounds.longest.min(room as u64) as usize)
            }
        };
        let can_start = |next: usize, at: usize| match parts.get(next) {
            None => at == whole.len(),
            Some(Part::Constant(bytes)) => whole[at..].starts_with(bytes),
            Some(Part::Variable(_)) => true,
        };
        let has_sequel = |end: usize| follow[part + 1].iter().any(|&next| can_start(next, end));
        self.ends[part].find(first.max(earliest)..last + 1, budget, has_sequel)
    }

    fn is_complete(&self, state: usize, at: usize) -> bool {
        at == self.whole.len() && self.follow[state].contains(&self.parts.len())
    }

    /// Parts are numbered in the schema's order, so one repeats if it or a later one leads back to it or before it.
    fn repeats(&self, part: usize) -> bool {
        self.follow[part + 1..].iter().any(|next| next.iter().any(|&next| next <= part))
    }

    /// The rest matches after `piece`, so another way to its end is worth trying. Other parts that end there may
    /// have been given up only because they lead to this one by empty pieces.
    fn note_finishing(&mut self, piece: Guess) {
        self.finishing.insert((piece.part, piece.end));
        self.budget.take(self.ends.len());
        for ends in &mut self.ends {
            ends.restore(piece.end);
        }
    }
}

#[cfg(test)]
mod tests;
