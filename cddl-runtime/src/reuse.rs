//! What lets one schema's code use the types of another's, for the `reuse` option.
//!
//! A macro cannot look at another module. So the providing side lists hashes of what is true of its rules, and the
//! reusing side asserts, while it is being compiled, that those which it counts on are among them.

/// The hashes, sorted.
#[derive(Clone, Copy)]
pub struct Facts(pub &'static [u32]);

impl Facts {
    /// Fails if the providing side has no list.
    #[track_caller]
    pub const fn require_any(self, error: &str) {
        assert!(!self.0.is_empty(), "{}", error);
    }

    /// Fails unless the fact is there if it `holds`, and absent if not.
    #[track_caller]
    pub const fn require(self, fact: u32, holds: bool, error: &str) {
        assert!(self.has(fact) == holds, "{}", error);
    }

    const fn has(self, fact: u32) -> bool {
        let mut start = 0;
        let mut end = self.0.len();
        while start < end {
            let middle = start.midpoint(end);
            if self.0[middle] == fact {
                return true;
            } else if self.0[middle] < fact {
                start = middle + 1;
            } else {
                end = middle;
            }
        }
        false
    }
}

/// `From`, as a condition on a reused type, whose conversions depend on the options of the providing side.
///
/// rustc refuses a condition that is plainly false unless it is for all lifetimes, which is why this has one.
pub trait ConvertsFrom<'any, T> {
    fn convert(input: T) -> Self;
}

impl<T, U: From<T>> ConvertsFrom<'_, T> for U {
    fn convert(input: T) -> Self {
        Self::from(input)
    }
}
