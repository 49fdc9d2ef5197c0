//! Reduces ABNF to plain context-free rules, and lays those out as the runtime's table.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use cddl_runtime::rt::abnf::Symbol;

/// Counts named rules and those that stand for groups and repetitions.
const MAX_RULES: usize = 100_000;

/// One alternative. Until the table is laid out, a call holds the index of its rule.
pub(super) type Sequence = Vec<Symbol>;

/// The alternatives of each rule.
#[derive(Default)]
pub(super) struct Rules(Vec<Vec<Sequence>>);

impl Rules {
    pub fn add(&mut self, alternatives: Vec<Sequence>) -> u32 {
        self.0.push(alternatives);
        self.0.len() as u32 - 1
    }

    pub fn extend(&mut self, rule: u32, alternatives: Vec<Sequence>) {
        self.0[rule as usize].extend(alternatives);
    }

    pub fn choice(&mut self, mut alternatives: Vec<Sequence>) -> Sequence {
        match alternatives.len() {
            1 => alternatives.remove(0),
            _ => vec![self.call(alternatives)],
        }
    }

    fn call(&mut self, alternatives: Vec<Sequence>) -> Symbol {
        Symbol::Call(self.add(alternatives))
    }

    /// Spells counts in binary, so the number of rules grows with their logarithm.
    pub fn repeat(&mut self, element: Sequence, min: u32, max: Option<u32>) -> Result<Sequence, String> {
        let once = match element[..] {
            [symbol] => symbol,
            _ => self.call(vec![element]),
        };
        let mut sequence = self.exactly(once, min);
        match max {
            Some(max) => sequence.extend(self.at_most(once, max - min)),
            None => {
                let star = self.add(vec![Sequence::new()]);
                self.extend(star, vec![vec![Symbol::Call(star), once]]);
                sequence.push(Symbol::Call(star));
            }
        }
        self.check_size().map(|()| sequence)
    }

    fn exactly(&mut self, once: Symbol, count: u32) -> Sequence {
        if count <= 8 {
            return vec![once; count as usize];
        }
        let twice = self.call(vec![vec![once; 2]]);
        let mut sequence = self.exactly(twice, count / 2);
        sequence.extend((count % 2 == 1).then_some(once));
        sequence
    }

    /// Each count has one derivation, which keeps matching fast.
    fn at_most(&mut self, once: Symbol, count: u32) -> Sequence {
        match count {
            0 => Sequence::new(),
            9.. if count % 2 == 1 => {
                let twice = self.call(vec![vec![once; 2]]);
                [self.at_most(twice, count / 2), self.at_most(once, 1)].concat()
            }
            _ => {
                let some = [vec![once], self.at_most(once, count - 1)].concat();
                self.choice(vec![Sequence::new(), some])
            }
        }
    }

    fn check_size(&self) -> Result<(), String> {
        if self.0.len() > MAX_RULES {
            return Err(format!("the grammar expands beyond the limit of {MAX_RULES} rules"));
        }
        Ok(())
    }

    /// The table of all that `start` can reach, without alternatives that can never finish.
    pub fn into_table(mut self, start: Sequence) -> Result<Vec<u32>, String> {
        self.check_size()?;
        let start = self.add(vec![start]) as usize;
        let shortest = self.shortest_sentences();
        let mut table = Vec::new();
        let mut offsets = BTreeMap::new();
        // Where a rule's offset must go once it is known.
        let mut references = Vec::new();
        let mut agenda = vec![start];
        while let Some(rule) = agenda.pop() {
            if offsets.contains_key(&rule) {
                continue;
            }
            offsets.insert(rule, table.len() as u32);
            let (length, best) = shortest[rule].unwrap_or((u64::MAX, 0));
            let alternatives = &mut self.0[rule];
            alternatives.swap(0, best);
            alternatives.retain(|sequence| calls(sequence).all(|rule| shortest[rule].is_some()));
            table.extend([u32::from(length == 0), alternatives.len() as u32]);
            let first_link = table.len();
            table.resize(first_link + alternatives.len(), 0);
            for (link, sequence) in (first_link..).zip(alternatives) {
                table[link] = table.len() as u32;
                for symbol in sequence.iter().chain(&[Symbol::End]) {
                    symbol.write(&mut table);
                    if let Symbol::Call(callee) = *symbol {
                        references.push(table.len() - 1);
                        agenda.push(callee as usize);
                    }
                }
            }
        }
        for at in references {
            table[at] = offsets[&(table[at] as usize)];
        }
        Ok(table)
    }

    /// For each rule that has a sentence, the least length of one and the alternative that gives it.
    ///
    /// Rules are settled shortest first, each from rules settled before it, so following the chosen
    /// alternatives always ends.
    fn shortest_sentences(&self) -> Vec<Option<(u64, usize)>> {
        let mut users = vec![Vec::new(); self.0.len()];
        // For each alternative: its unsettled calls, its length so far, its rule and its index.
        let mut progress = Vec::new();
        let mut ready = BinaryHeap::new();
        for (rule, alternatives) in self.0.iter().enumerate() {
            for (index, sequence) in alternatives.iter().enumerate() {
                for callee in calls(sequence) {
                    users[callee].push(progress.len());
                }
                let unsettled = calls(sequence).count();
                let length = (sequence.len() - unsettled) as u64;
                progress.push((unsettled, length, rule, index));
                ready.extend((unsettled == 0).then_some(Reverse((length, rule, index))));
            }
        }
        let mut shortest = vec![None; self.0.len()];
        while let Some(Reverse((least, settled, index))) = ready.pop() {
            if shortest[settled].is_some() {
                continue;
            }
            shortest[settled] = Some((least, index));
            for &user in &users[settled] {
                let (unsettled, length, rule, index) = &mut progress[user];
                *unsettled -= 1;
                *length = length.saturating_add(least);
                ready.extend((*unsettled == 0).then_some(Reverse((*length, *rule, *index))));
            }
        }
        shortest
    }
}

fn calls(sequence: &[Symbol]) -> impl Iterator<Item = usize> {
    sequence.iter().filter_map(|symbol| match *symbol {
        Symbol::Call(rule) => Some(rule as usize),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::super::{compile, tests::check};

    #[test]
    fn repetition_keeps_its_bounds() {
        for min in [0, 1, 8, 9, 21] {
            for max in min..min + 24 {
                let texts: Vec<_> = (0..=max + 2).map(|count| "x".repeat(count)).collect();
                let texts: Vec<_> = texts.iter().map(String::as_str).collect();
                let outside = [&texts[..min], &texts[max + 1..]].concat();
                check(&format!("({min}*{max}%x78)"), &texts[min..=max], &outside);
                check(&format!("({min}*%x78)"), &texts[min..], &texts[..min]);
            }
        }
    }

    #[test]
    fn large_counts_make_small_tables() {
        assert!(compile("(1000000000*4000000000%x78)", true).unwrap().len() < 2000);
        check("(4000000000[%x78])", &["", "xxx"], &["y"]);
        let many = format!("({})", "*4000000000%x78 ".repeat(5000));
        assert!(compile(&many, true).unwrap_err().contains("limit of 100000 rules"));
    }

    #[test]
    fn unused_rules_take_no_space() {
        assert_eq!(compile("a\na = %x78 / b\nb = b\nc = %x79", true).unwrap(), compile("a\na = %x78", true).unwrap());
    }
}
