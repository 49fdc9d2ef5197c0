//! A pattern as a table of states. `lower::automata` builds it.

/// The first state is the start. A byte that has no way from a state ends in failure.
pub(crate) struct Automaton(pub Vec<State>);

pub(crate) struct State {
    pub accepts: bool,
    /// Ranges of bytes, each with the next state.
    pub ways: Vec<(u8, u8, u16)>,
}
