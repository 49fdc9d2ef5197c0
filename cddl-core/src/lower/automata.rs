//! A pattern as a deterministic automaton, which needs no memory but its state when it runs.

use std::collections::HashMap;

use regex_automata::hybrid::dfa::DFA;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use crate::lower::items::automaton::{Automaton, State};

/// With a heap, each state is a row of 256 bytes. A pattern that has more is left to the runtime's engine.
pub(super) const MOST_STATES_IN_ROWS: usize = 48;
const MOST_CACHE_BYTES: usize = 64 << 20;

impl Automaton {
    /// Walks all of the lazy automaton that the matcher would build on demand. Gives `None` if that is too large.
    pub(super) fn of(translated: &str, most_states: usize) -> Option<Self> {
        // Clearing the cache would renumber the states, so it is an error.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(MOST_CACHE_BYTES)
            .minimum_cache_clear_count(Some(0));
        let dfa = DFA::builder().configure(config).build(translated).ok()?;
        let mut cache = dfa.create_cache();
        let first = dfa.start_state(&mut cache, &start::Config::new().anchored(Anchored::Yes)).ok()?;
        let mut found = vec![first];
        let mut numbers = HashMap::from([(first, 0)]);
        let mut states = Vec::new();
        while let Some(&id) = found.get(states.len()) {
            let mut ways: Vec<(u8, u8, u16)> = Vec::new();
            for byte in 0..=u8::MAX {
                let next = dfa.next_state(&mut cache, id, byte).ok()?;
                if next.is_dead() {
                    continue;
                }
                let number = *numbers.entry(next).or_insert_with(|| {
                    found.push(next);
                    (found.len() - 1) as u16
                });
                match ways.last_mut() {
                    Some((_, last, to)) if *last + 1 == byte && *to == number => *last = byte,
                    _ => ways.push((byte, byte, number)),
                }
            }
            if found.len() > most_states {
                return None;
            }
            states.push(State { accepts: dfa.next_eoi_state(&mut cache, id).ok()?.is_match(), ways });
        }
        Some(Self(states))
    }
}
