//! Cuts a string into constant and variable parts (RFC 9741 section 3.1).

use alloc::{collections::BTreeSet, vec, vec::Vec};
use core::ops::{Range, RangeInclusive};

use super::Budget;

/// One element of a concatenation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'a> {
    /// Exactly these bytes.
    Constant(&'a [u8]),
    /// Any bytes that the caller approves of.
    Variable,
}

/// Whether `whole` can be cut into `parts`, in order.
///
/// `fits(index, range)` judges a piece for the variable `parts[index]`. It is asked each question
/// at most once, shorter pieces first, and only where the constants on both sides are in place.
pub fn splits(
    whole: &[u8],
    parts: &[Part<'_>],
    budget: &Budget,
    fits: &mut dyn FnMut(usize, Range<usize>) -> bool,
) -> bool {
    let Some(latest) = latest_starts(whole, parts) else {
        return false;
    };
    let last_variable = parts.iter().rposition(|part| *part == Part::Variable);
    // The (part, start) pairs entered so far. Entering one again could only fail again.
    let mut entered = BTreeSet::new();
    // The variable parts being tried: index, start, and the ends that remain.
    let mut trail: Vec<(usize, usize, RangeInclusive<usize>)> = Vec::new();
    let mut next = skip_constants(whole, parts, 0, 0);
    loop {
        if let Some((index, start)) = next.take() {
            if index == parts.len() {
                return start == whole.len();
            }
            entered.insert((index, start));
            let last_end = latest[index + 1];
            let first_end = if Some(index) == last_variable { last_end.max(start) } else { start };
            trail.push((index, start, first_end..=last_end));
        }
        let Some((index, start, ends)) = trail.last_mut() else {
            return false;
        };
        next = ends.take_while(|_| budget.take(1)).find_map(|end| {
            skip_constants(whole, parts, *index + 1, end)
                .filter(|next| !entered.contains(next) && fits(*index, *start..end))
        });
        if next.is_none() {
            trail.pop();
        }
    }
}

/// Passes the constants from `parts[index]` on, and gives the next part and where it starts.
fn skip_constants(whole: &[u8], parts: &[Part<'_>], mut index: usize, mut at: usize) -> Option<(usize, usize)> {
    while let Some(Part::Constant(bytes)) = parts.get(index) {
        whole[at..].strip_prefix(*bytes)?;
        (index, at) = (index + 1, at + bytes.len());
    }
    Some((index, at))
}

/// The last offset at which each part can start and leave room for the constants from there on.
fn latest_starts(whole: &[u8], parts: &[Part<'_>]) -> Option<Vec<usize>> {
    let mut latest = vec![whole.len(); parts.len() + 1];
    let (mut room, mut is_suffix) = (whole, true);
    for (index, part) in parts.iter().enumerate().rev() {
        match *part {
            Part::Variable => is_suffix = false,
            Part::Constant(bytes) if is_suffix => room = room.strip_suffix(bytes)?,
            Part::Constant(bytes) => {
                room = (0..=room.len()).rev().find_map(|end| room[..end].strip_suffix(bytes))?;
            }
        }
        latest[index] = room.len();
    }
    Some(latest)
}

#[cfg(test)]
mod tests {
    use super::{Part::*, *};

    fn questions(whole: &[u8], parts: &[Part<'_>], answer: bool) -> (bool, Vec<(usize, Range<usize>)>) {
        let mut asked = Vec::new();
        let result = splits(whole, parts, &Budget::new(usize::MAX), &mut |index, range| {
            asked.push((index, range));
            answer
        });
        (result, asked)
    }

    #[test]
    fn constants_alone_must_cover_the_whole() {
        let parts = [Constant(b"a"), Constant(b""), Constant(b"b")];
        assert_eq!(questions(b"ab", &parts, true), (true, vec![]));
        assert_eq!(questions(b"abab", &parts, true), (false, vec![]));
        assert_eq!(questions(b"", &[], true), (true, vec![]));
        assert_eq!(questions(b"a", &[], true), (false, vec![]));
    }

    #[test]
    fn asks_only_what_the_constants_allow() {
        let parts = [Constant(b"<"), Variable, Constant(b"."), Variable, Constant(b">")];
        assert_eq!(questions(b"<12.3>", &parts, true), (true, vec![(1, 1..3), (3, 4..5)]));
        assert_eq!(questions(b"<1.2.3>", &parts, false), (false, vec![(1, 1..2), (1, 1..4)]));
        assert_eq!(questions(b"<1.2", &parts, true), (false, vec![]));
        let overlapping = [Constant(b"ab"), Variable, Constant(b"bc")];
        assert_eq!(questions(b"abc", &overlapping, true), (false, vec![]));
    }

    #[test]
    fn a_separator_may_occur_inside_a_piece() {
        let parts = [Variable, Constant(b"."), Variable];
        assert!(splits(b"a.b.c", &parts, &Budget::new(usize::MAX), &mut |index, range| index == 0 || range.len() == 1));
    }

    #[test]
    fn never_repeats_a_question() {
        let mut asked = BTreeSet::new();
        assert!(!splits(&[0; 60], &[Variable; 30], &Budget::new(usize::MAX), &mut |index, range| {
            assert!(asked.insert((index, range.start, range.end)));
            index < 29
        }));
        assert!(splits(b"", &vec![Variable; 50_000], &Budget::new(usize::MAX), &mut |_, _| true));
    }
}
