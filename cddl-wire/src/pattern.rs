//! `.regexp` (RFC 8610 section 3.8.3), by a deterministic automaton that the compiler has built.

use crate::checks::Operand;

/// A state of an automaton. The first is the start.
pub struct State {
    /// A text may end here.
    pub accepts: bool,
    /// Ranges of bytes, each with the number of the next state.
    pub ways: &'static [(u8, u8, u16)],
}

/// Whether the item is a text that the automaton takes.
pub fn matches(item: Operand<'_>, states: &[State]) -> bool {
    let Operand::Text(text) = item else { return false };
    let mut state = states.first();
    for byte in text.bytes() {
        let Some(State { ways, .. }) = state else { return false };
        let way = ways.iter().find(|&&(first, last, _)| (first..=last).contains(&byte));
        state = way.and_then(|&(_, _, next)| states.get(usize::from(next)));
    }
    state.is_some_and(|state| state.accepts)
}
