//! Derives random sentences from a compiled ABNF grammar.

use crate::strings::abnf::{Rule, Symbol};
use alloc::vec;
use alloc::vec::Vec;

/// How many alternatives are chosen at random before the derivation heads for its end.
const FREE_CHOICES: u32 = 64;
const MAX_STEPS: usize = 1_000_000;

/// A short sentence of `grammar`, where `random(n)` gives a number in `0..n`.
///
/// Gives `None` if there is no sentence, or if this one takes over a million steps to derive.
pub fn sample(grammar: &[u32], random: &mut dyn FnMut(u32) -> u32) -> Option<Vec<u32>> {
    let mut sentence = Vec::new();
    let mut free_choices = FREE_CHOICES;
    // The offsets of the symbols to come, innermost last.
    let mut stack = vec![*Rule::read(grammar, 0).alternatives.first()?];
    for _ in 0..MAX_STEPS {
        let Some(offset) = stack.pop() else {
            return Some(sentence);
        };
        let (symbol, next) = Symbol::read(grammar, offset);
        stack.extend((symbol != Symbol::End).then_some(next));
        match symbol {
            Symbol::End => {}
            Symbol::Letter(letter) => sentence.push(letter - 0x20 * random(2)),
            // Staying within 256 values keeps a byte a byte, and steers clear of surrogates.
            Symbol::Range(low, high) => sentence.push(low + random(high.min(low | 0xFF) - low + 1)),
            Symbol::Call(rule) => match Rule::read(grammar, rule) {
                Rule { nullable: true, .. } if free_choices == 0 => {}
                Rule { alternatives, .. } if free_choices == 0 || alternatives.len() == 1 => {
                    stack.push(alternatives[0])
                }
                Rule { alternatives, .. } => {
                    free_choices -= 1;
                    stack.push(alternatives[random(alternatives.len() as u32) as usize]);
                }
            },
        }
    }
    None
}
