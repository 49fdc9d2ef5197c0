//! `.regexp` (RFC 8610 section 3.8.3) by a table, for the patterns whose automaton is small. Most are.

pub use cddl_wire::shared::State;

use crate::data::atom::Atom;

/// It is the number of no state.
const FAILED: u8 = u8::MAX;

/// A deterministic automaton of `N` states, of which the first is the start.
pub struct Automaton<const N: usize> {
    /// For each state and each byte, the next state.
    rows: [[u8; 256]; N],
    accepts: [bool; N],
}

impl<const N: usize> Automaton<N> {
    /// Spreads the ranges of each state over its row, while the program is compiled.
    pub const fn new(states: &[State; N]) -> Self {
        assert!(N <= FAILED as usize);
        let mut automaton = Self { rows: [[FAILED; 256]; N], accepts: [false; N] };
        let mut state = 0;
        while state < N {
            automaton.accepts[state] = states[state].accepts;
            let mut ways = states[state].ways;
            while let [(first, last, next), later @ ..] = ways {
                let mut byte = *first as usize;
                while byte <= *last as usize {
                    automaton.rows[state][byte] = *next as u8;
                    byte += 1;
                }
                ways = later;
            }
            state += 1;
        }
        automaton
    }

    /// Whether the item is a text that the automaton takes.
    #[inline]
    pub fn matches(&self, item: Atom<'_>) -> bool {
        let Atom::Text(text) = item else { return false };
        self.accepts.get(usize::from(last_state(&self.rows, text.as_bytes()))) == Some(&true)
    }
}

fn last_state(rows: &[[u8; 256]], mut text: &[u8]) -> u8 {
    let mut state = 0;
    while let (Some(row), [byte, rest @ ..]) = (rows.get(usize::from(state)), text) {
        let next = row[usize::from(*byte)];
        text = if next == state { past_run(row, state, rest) } else { rest };
        state = next;
    }
    state
}

/// Passes the bytes that leave a state as it is. Here no look at the table waits for the one before.
#[inline]
fn past_run<'a>(row: &[u8; 256], state: u8, mut text: &'a [u8]) -> &'a [u8] {
    let change = |byte: &u8| row[usize::from(*byte)] ^ state;
    while let Some((chunk, rest)) = text.split_first_chunk::<8>()
        && chunk.iter().fold(0, |changes, byte| changes | change(byte)) == 0
    {
        text = rest;
    }
    while let [byte, rest @ ..] = text
        && change(byte) == 0
    {
        text = rest;
    }
    text
}
