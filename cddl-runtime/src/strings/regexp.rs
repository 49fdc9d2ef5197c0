use alloc::string::{String, ToString};

use regex_automata::meta::Regex;
use regex_automata::util::lazy::Lazy;

use crate::data::atom::Atom;

const MOST_BYTES: usize = 32 << 20;

/// A pattern that the compiler translated to the syntax of `regex-automata`, which matches in
/// linear time.
pub struct Pattern(Result<Regex, String>);

/// A [`Pattern`] in a `static`, built when first used.
pub type LazyPattern = Lazy<Pattern>;

impl Pattern {
    pub fn new(pattern: &str) -> Self {
        // The lazy DFA needs a reversed automaton, which is huge for counts of Unicode classes.
        let compact = Regex::config().hybrid(false).nfa_size_limit(Some(MOST_BYTES));
        let regex = match Regex::new(pattern) {
            Err(_) => Regex::builder().configure(compact).build(pattern),
            built => built,
        };
        Self(regex.map_err(|error| match error.size_limit() {
            Some(limit) => alloc::format!("it needs more than the limit of {limit} bytes"),
            None => error.syntax_error().map_or_else(|| error.to_string(), ToString::to_string),
        }))
    }

    /// Why the pattern cannot be used. The compiler refuses a schema with such a pattern.
    pub fn error(&self) -> Option<&str> {
        self.0.as_ref().err().map(String::as_str)
    }

    /// `.regexp` (RFC 8610 section 3.8.3).
    #[inline]
    pub fn matches(&self, item: Atom<'_>) -> bool {
        matches!((&self.0, item), (Ok(regex), Atom::Text(text)) if regex.is_match(text))
    }
}
