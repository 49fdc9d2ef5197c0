//! Which input may come next when a rule returns.
//!
//! In `list = word ["," list] *" "`, the end of each word might be the end of every list that is open, and
//! returning through all of them each time is quadratic. That is needless unless a space comes next.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{rc::Rc, vec, vec::Vec};

use super::{Budget, Callers, Item, Rule, Symbol};

/// With fewer stored sets than this, returning through all of them costs less than looking ahead.
const FEW_SETS: usize = 64;

/// A bit for each unit of input. The last one stands for all from there on.
type Units = u128;

fn units(low: u32, high: u32) -> Units {
    (Units::MAX << low.min(127)) & (Units::MAX >> (127 - high.min(127)))
}

#[derive(Default)]
pub(super) struct Lookahead {
    /// What may come after returning to each stored set.
    after_return: Vec<Units>,
    /// What the rest of an alternative may start with, and whether it may be empty, by its offset.
    starts: BTreeMap<u32, (Units, bool)>,
}

impl Lookahead {
    /// Whether returning to this stored set may lead to matching `unit`.
    pub fn allows(&self, set: usize, unit: u32) -> bool {
        self.after(set) & units(unit, unit) != 0
    }

    fn after(&self, set: usize) -> Units {
        self.after_return.get(set).copied().unwrap_or(Units::MAX)
    }

    /// Takes in the sets that were stored since the last call.
    pub fn catch_up(&mut self, grammar: &[u32], stored: &[Rc<[Item]>], budget: &Budget) {
        if stored.len() < FEW_SETS {
            return;
        }
        for set in &stored[self.after_return.len()..] {
            let mut all = 0;
            for &(offset, callers) in set.iter() {
                let (first, may_be_empty) =
                    *self.starts.entry(offset).or_insert_with(|| start(grammar, offset, budget));
                all |= first;
                all |= match callers {
                    Callers::Stored(outer) if may_be_empty => self.after(outer),
                    Callers::Stored(_) | Callers::Nobody | Callers::Same => 0,
                    Callers::Pending(_) => Units::MAX,
                };
            }
            self.after_return.push(all);
        }
    }
}

/// What the symbols from `offset` on may start with, and whether they may match nothing.
fn start(grammar: &[u32], offset: u32, budget: &Budget) -> (Units, bool) {
    let mut first = 0;
    let mut may_be_empty = false;
    let mut pending = vec![(offset, true)];
    let mut called = BTreeSet::new();
    while let Some((offset, is_outermost)) = pending.pop()
        && budget.take(1)
    {
        match Symbol::read(grammar, offset) {
            (Symbol::End, _) => may_be_empty |= is_outermost,
            (Symbol::Letter(lower), _) => first |= units(lower, lower) | units(lower & !0x20, lower & !0x20),
            (Symbol::Range(low, high), _) => first |= units(low, high),
            (Symbol::Call(address), next) => {
                let rule = Rule::read(grammar, address);
                if called.insert(address) {
                    pending.extend(rule.alternatives.iter().map(|&alternative| (alternative, false)));
                }
                pending.extend(rule.nullable.then_some((next, is_outermost)));
            }
        }
    }
    (first, may_be_empty)
}
