//! Brings a value to a given size.
//!
//! In `(bstr .size 40) .cbor [* uint]`, few lists happen to take 40 bytes. So a list is made, and is then changed in
//! one place at a time. A change is kept if the list still matches and is no further from that size.

use alloc::vec::Vec;

use super::{BYTES_PER_STEP, Sampler};
use crate::Value;
use crate::encode::unchecked_cbor;
use crate::grammar::IntSet;

/// How many changes in a row may bring the size no nearer.
const PATIENCE: usize = 60;
/// Each change copies the value, which takes many times the room of its encoding. So none is grown beyond this.
const LONGEST: usize = 1 << 18;

impl Sampler<'_> {
    /// Changes `value` until `measure` gives one of the `sizes`, and otherwise gives the nearest that it came to.
    pub(super) fn resized(
        &mut self,
        value: Value,
        sizes: &IntSet,
        measure: impl Fn(&Value) -> Option<usize>,
        is_valid: impl Fn(&Self, &Value) -> bool,
    ) -> Option<Value> {
        let wanted = self.length(Some(sizes))?;
        // The search takes many draws, so it does not take them from a fuzzer's input.
        self.attempt(1, wanted, |this| this.approach(value, sizes, wanted, measure, is_valid))
    }

    fn approach(
        &mut self,
        mut value: Value,
        sizes: &IntSet,
        wanted: usize,
        measure: impl Fn(&Value) -> Option<usize>,
        is_valid: impl Fn(&Self, &Value) -> bool,
    ) -> Option<Value> {
        let mut size = measure(&value)?;
        let mut tries_left = if wanted <= LONGEST { PATIENCE } else { 0 };
        while !sizes.contains(size as i128) && tries_left > 0 && self.steps < self.allowed_steps {
            self.steps += 1 + size / BYTES_PER_STEP;
            tries_left -= 1;
            let mut changed = value.clone();
            let gap = size.abs_diff(wanted);
            // A small change in either direction gets past a size that no change leads on from.
            let (amount, grows) = match self.dice.u8(..4) {
                0 => (self.dice.usize(1..4), self.dice.bool()),
                1 => (self.dice.usize(1..=gap), size < wanted),
                _ => (gap, size < wanted),
            };
            self.change(&mut changed, amount, grows);
            if let Some(new_size) = measure(&changed).filter(|new_size| new_size.abs_diff(wanted) <= gap)
                && is_valid(self, &changed)
            {
                tries_left = if new_size.abs_diff(wanted) < gap { PATIENCE } else { tries_left };
                value = changed;
                size = new_size;
            }
        }
        Some(value)
    }

    /// Makes some part of a value longer or shorter by about `amount` bytes.
    fn change(&mut self, value: &mut Value, amount: usize, grows: bool) {
        let descends = self.dice.bool();
        let times = |part: &Value| (amount / unchecked_cbor::<Value>(part).len()).max(1);
        match value {
            Value::Array(items) if !items.is_empty() => {
                let at = self.dice.usize(..items.len());
                match descends {
                    true => self.change(&mut items[at], amount, grows),
                    false => self.change_run(items, at, times(&items[at]), grows),
                }
            }
            Value::Map(members) => {
                let Some((mut key, mut member)) =
                    self.dice.choice(members.keys()).cloned().and_then(|key| members.remove_entry(&key))
                else {
                    return;
                };
                if descends {
                    let part = if self.dice.u8(..4) == 0 { &mut key } else { &mut member };
                    self.change(part, amount, grows);
                    members.insert(key, member);
                } else if grows {
                    for _ in 0..times(&member).div_ceil(4) {
                        members.entry(self.similar_key(&key)).or_insert_with(|| member.clone());
                    }
                    members.insert(key, member);
                }
            }
            Value::Tag(_, content) => self.change(content, amount, grows),
            Value::Bytes(bytes) => self.change_string(&mut bytes.0, 0, amount, grows),
            Value::Text(text) => {
                let mut characters: Vec<_> = text.chars().collect();
                self.change_string(&mut characters, 'a', amount, grows);
                *text = characters.into_iter().collect();
            }
            Value::Int(n) => {
                let magnitude = i128::from(self.dice.u64(..) >> self.dice.u32(..64));
                *n = if *n < 0 { -1 - magnitude } else { magnitude };
            }
            Value::Float(x) => {
                // These tend to take two, four and eight bytes.
                let near = [x.round(), f64::from((*x as f32).next_up()), x.next_up()];
                *x = near[self.dice.usize(..near.len())];
            }
            _ => {}
        }
    }

    fn change_string<T: Clone>(&mut self, units: &mut Vec<T>, filler: T, amount: usize, grows: bool) {
        match units.len() {
            0 => units.resize(if grows { amount } else { 0 }, filler),
            length => {
                let at = self.dice.usize(..length);
                self.change_run(units, at, amount, grows);
            }
        }
    }

    /// Repeats a short run that starts at `at` until about `count` parts are added, or removes as many from there on.
    fn change_run<T: Clone>(&mut self, parts: &mut Vec<T>, at: usize, count: usize, grows: bool) {
        if grows {
            let length = if self.dice.bool() { 1 } else { self.dice.usize(1..=(parts.len() - at).min(16)) };
            let added: Vec<_> =
                parts[at..at + length].iter().cycle().take((count / length).max(1) * length).cloned().collect();
            parts.splice(at..at, added);
        } else {
            parts.drain(at..parts.len().min(at + count));
        }
    }

    fn similar_key(&mut self, key: &Value) -> Value {
        let mut similar = key.clone();
        match &mut similar {
            Value::Text(text) => *text = (0..text.len().max(1)).map(|_| self.dice.lowercase()).collect(),
            Value::Bytes(bytes) => bytes.0.fill_with(|| self.dice.u8(..)),
            other => self.change(other, 1, true),
        }
        similar
    }
}

/// The same item in one of the `sizes`, if a longer first head makes up the difference (RFC 8949 section 3).
pub(super) fn with_longer_head(encoded: &[u8], sizes: &IntSet) -> Option<Vec<u8>> {
    const ARGUMENT_LENGTHS: [(u8, usize); 4] = [(24, 1), (25, 2), (26, 4), (27, 8)];
    // In major type 7, the length of the head is part of the meaning.
    let (&initial, rest) = encoded.split_first().filter(|&(initial, _)| initial >> 5 < 7)?;
    let own_length =
        ARGUMENT_LENGTHS.iter().find(|(information, _)| *information == initial & 31).map_or(0, |&(_, length)| length);
    let (argument, content) = rest.split_at_checked(own_length)?;
    let argument = if own_length == 0 { &[initial & 31] } else { argument };
    let is_right =
        |&&(_, length): &&(u8, usize)| length > own_length && sizes.contains((1 + length + content.len()) as i128);
    let &(information, length) = ARGUMENT_LENGTHS.iter().find(is_right)?;
    Some([&[initial & !31 | information], &[0; 8][argument.len()..length], argument, content].concat())
}
