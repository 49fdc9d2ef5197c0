//! Matches input against an ABNF grammar that the compiler has flattened (RFC 9165 section 3).
//!
//! A grammar is a table of rules, with the one to match at offset 0. A [`Rule`] is a word that
//! says whether it can be empty, the number of its alternatives, and the offset of each. An
//! alternative is a run of [`Symbol`]s. Nothing refers to rule 0.
//!
//! The method is Earley's, with one change: an item does not remember where its rule began, but
//! which items were waiting for the rule there. Equal sets of waiting items are stored once, so a
//! grammar takes linear time unless it is ambiguous within recursion or within a repetition with a
//! large finite bound. The worst case is cubic, so the steps are counted.

mod lookahead;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{rc::Rc, vec, vec::Vec};

use super::Budget;
use lookahead::Lookahead;

/// The head of a rule in a grammar table.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    /// Whether the rule matches empty input.
    pub nullable: bool,
    /// Where the alternatives start. Always taking the first derives a shortest sentence.
    pub alternatives: &'a [u32],
}

impl<'a> Rule<'a> {
    /// The rule at `offset`.
    pub fn read(grammar: &'a [u32], offset: u32) -> Self {
        let words = &grammar[offset as usize..];
        Self { nullable: words[0] != 0, alternatives: &words[2..][..words[1] as usize] }
    }
}

/// One step of an alternative in a grammar table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// The alternative is over.
    End,
    /// The rule at this offset.
    Call(u32),
    /// This lower-case ASCII letter, in either case.
    Letter(u32),
    /// A value in this inclusive range.
    Range(u32, u32),
}

impl Symbol {
    /// The symbol at `offset`, and the offset after it.
    pub fn read(grammar: &[u32], offset: u32) -> (Self, u32) {
        match grammar[offset as usize..] {
            [1, rule, ..] => (Self::Call(rule), offset + 2),
            [2, letter, ..] => (Self::Letter(letter), offset + 2),
            [3, low, high, ..] => (Self::Range(low, high), offset + 3),
            _ => (Self::End, offset + 1),
        }
    }

    /// Appends the symbol to a table.
    pub fn write(self, grammar: &mut Vec<u32>) {
        match self {
            Self::End => grammar.push(0),
            Self::Call(rule) => grammar.extend([1, rule]),
            Self::Letter(letter) => grammar.extend([2, letter]),
            Self::Range(low, high) => grammar.extend([3, low, high]),
        }
    }
}

/// Whether the whole of `input` is a sentence of `grammar`, which must come from the compiler.
pub fn matches(grammar: &[u32], input: &mut dyn Iterator<Item = u32>, budget: &Budget) -> bool {
    let mut chart = Chart { grammar, ..Chart::default() };
    chart.begin(0, Callers::Nobody);
    loop {
        let unit = input.next();
        let is_sentence = chart.expand(unit, budget);
        if unit.is_none() || chart.scanned.is_empty() || budget.left() == 0 {
            return unit.is_none() && is_sentence;
        }
        chart.advance();
        chart.lookahead.catch_up(grammar, &chart.stored, budget);
    }
}

/// Who resumes when an item reaches the end of its alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Callers {
    /// The item belongs to rule 0.
    Nobody,
    /// Whoever calls this rule at the current position, which is not fully known yet.
    Pending(u32),
    /// The items at this index of [`Chart::stored`].
    Stored(usize),
    /// Only in a stored set: that same set, which is how left recursion and repetition look.
    Same,
}

/// The offset of the next symbol to match, and the callers of its rule.
type Item = (u32, Callers);

#[derive(Default)]
struct Chart<'a> {
    grammar: &'a [u32],
    /// The items to visit at this position, and those already visited.
    agenda: Vec<Item>,
    visited: BTreeSet<Item>,
    /// The items that have passed this position's input.
    scanned: Vec<Item>,
    /// The rules called at this position.
    calls: BTreeMap<u32, Call>,
    stored: Vec<Rc<[Item]>>,
    index_of_stored: BTreeMap<Rc<[Item]>, usize>,
    lookahead: Lookahead,
}

#[derive(Default)]
struct Call {
    waiting: Vec<Item>,
    /// Whether [`Chart::settle`] has started on this rule.
    is_open: bool,
    /// What `Pending` turns into for this rule.
    settled: Option<Callers>,
}

impl Chart<'_> {
    fn begin(&mut self, rule: u32, callers: Callers) {
        let starts = Rule::read(self.grammar, rule).alternatives;
        self.agenda.extend(starts.iter().map(|&start| (start, callers)));
    }

    /// Visits every item at this position, and says whether rule 0 can end here.
    fn expand(&mut self, unit: Option<u32>, budget: &Budget) -> bool {
        let mut is_sentence = false;
        while let Some(item @ (offset, callers)) = self.agenda.pop()
            && budget.take(1)
        {
            let (symbol, next) = Symbol::read(self.grammar, offset);
            let passes = match symbol {
                Symbol::Letter(letter) => unit.is_some_and(|unit| unit | 0x20 == letter),
                Symbol::Range(low, high) => unit.is_some_and(|unit| (low..=high).contains(&unit)),
                _ if !self.visited.insert(item) => false,
                Symbol::Call(rule) => {
                    if !self.calls.contains_key(&rule) {
                        self.begin(rule, Callers::Pending(rule));
                    }
                    self.calls.entry(rule).or_default().waiting.push((next, callers));
                    // Skipping an empty match here is why a pending rule never has to return.
                    if Rule::read(self.grammar, rule).nullable {
                        self.agenda.push((next, callers));
                    }
                    false
                }
                Symbol::End => {
                    is_sentence |= callers == Callers::Nobody;
                    if let Callers::Stored(index) = callers
                        && unit.is_none_or(|unit| self.lookahead.allows(index, unit))
                    {
                        self.agenda.extend(self.stored[index].iter().map(|&item| match item {
                            (offset, Callers::Same) => (offset, callers),
                            _ => item,
                        }));
                    }
                    false
                }
            };
            if passes {
                self.scanned.push((next, callers));
            }
        }
        is_sentence
    }

    /// Moves to the next position.
    fn advance(&mut self) {
        self.scanned.sort_unstable();
        self.scanned.dedup();
        while let Some((offset, mut callers)) = self.scanned.pop() {
            if let Callers::Pending(rule) = callers {
                callers = self.settle(rule);
            }
            self.agenda.push((offset, callers));
        }
        self.visited.clear();
        self.calls.clear();
    }

    fn call(&mut self, rule: u32) -> &mut Call {
        self.calls.entry(rule).or_default()
    }

    /// Stores the items that wait for `root`, after doing the same for the rules they are in.
    fn settle(&mut self, root: u32) -> Callers {
        // Depth first: a rule, and whether the rules that call it have been dealt with.
        let mut stack = vec![(root, false)];
        while let Some((rule, is_ready)) = stack.pop() {
            let call = self.call(rule);
            if is_ready {
                self.store(rule);
            } else if !call.is_open {
                call.is_open = true;
                stack.push((rule, true));
                stack.extend(call.waiting.iter().filter_map(|item| match item.1 {
                    Callers::Pending(caller) => Some((caller, false)),
                    _ => None,
                }));
            }
        }
        self.settled_or_reserved(root)
    }

    /// Indirect left recursion refers to a set before it is complete, so its place is reserved.
    fn settled_or_reserved(&mut self, rule: u32) -> Callers {
        *self.calls.entry(rule).or_default().settled.get_or_insert_with(|| {
            self.stored.push(Rc::new([]));
            Callers::Stored(self.stored.len() - 1)
        })
    }

    fn store(&mut self, rule: u32) {
        let mut waiting = core::mem::take(&mut self.call(rule).waiting);
        for (_, callers) in &mut waiting {
            *callers = match *callers {
                Callers::Pending(caller) if caller == rule => Callers::Same,
                Callers::Pending(caller) => self.settled_or_reserved(caller),
                known => known,
            };
        }
        waiting.sort_unstable();
        waiting.dedup();
        let settled = if let Some(Callers::Stored(reserved)) = self.call(rule).settled {
            self.stored[reserved] = waiting.into();
            Callers::Stored(reserved)
        } else if let [(offset, callers)] = waiting[..]
            && Symbol::read(self.grammar, offset).0 == Symbol::End
        {
            // A tail call returns straight to its caller's callers: right recursion stays linear.
            callers
        } else if let Some(&index) = self.index_of_stored.get(&waiting[..]) {
            Callers::Stored(index)
        } else {
            let waiting = Rc::<[Item]>::from(waiting);
            self.index_of_stored.insert(waiting.clone(), self.stored.len());
            self.stored.push(waiting);
            Callers::Stored(self.stored.len() - 1)
        };
        self.call(rule).settled = Some(settled);
    }
}

#[cfg(test)]
mod tests {
    use super::{Symbol::*, *};

    /// A table that matches one rule, which sits at offset 6.
    fn table(nullable: bool, alternatives: &[&[Symbol]]) -> Vec<u32> {
        let mut grammar = vec![nullable.into(), 1, 3, 1, 6, 0, nullable.into(), alternatives.len() as u32];
        grammar.resize(8 + alternatives.len(), 0);
        for (index, symbols) in alternatives.iter().enumerate() {
            grammar[8 + index] = grammar.len() as u32;
            for symbol in symbols.iter().chain(&[End]) {
                symbol.write(&mut grammar);
            }
        }
        grammar
    }

    fn accepts(grammar: &[u32], text: &str) -> bool {
        matches(grammar, &mut text.chars().map(u32::from), &Budget::new(usize::MAX))
    }

    #[test]
    fn terminals_match_one_unit_and_the_whole_input() {
        let grammar = table(false, &[&[Letter(0x61), Range(0x30, 0x39)]]);
        assert!(accepts(&grammar, "a0") && accepts(&grammar, "A9"));
        assert!(!["", "a", "a:", "!0", "a00"].iter().any(|text| accepts(&grammar, text)));
    }

    #[test]
    fn recursion_nests_without_using_the_stack() {
        let grammar = table(true, &[&[], &[Call(6), Range(40, 40), Call(6), Range(41, 41)]]);
        assert!(accepts(&grammar, "") && accepts(&grammar, "(()())()"));
        assert!(!accepts(&grammar, "(()") && !accepts(&grammar, "())("));
        assert!(accepts(&grammar, &("(".repeat(20_000) + &")".repeat(20_000))));
    }
}
