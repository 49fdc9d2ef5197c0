//! Measures the stack that nesting takes.
//!
//! A depth limit alone does not protect the stack, since a level of a type with many fields takes far more
//! of it than a level of a list does, above all in a debug build.

pub(crate) const TOO_MUCH_STACK: &str = "nesting takes more stack than the depth limit allows";

/// What 256 levels may take. It leaves an eighth of the 2 MiB that a thread has by default to the caller.
const USUAL_ALLOWANCE: usize = 7 << 18;
const USUAL_DEPTH: usize = 256;

/// The stack is looked at once in so many levels. Optimised code has small frames, and should not be slowed.
const LEVELS_PER_LOOK: usize = if cfg!(debug_assertions) { 1 } else { 4 };

/// A decoder does not look during its first levels, which are all that most messages have.
pub(crate) const UNWATCHED_LEVELS: usize = if cfg!(debug_assertions) { 0 } else { 8 };

/// Whether the stack is to be looked at when so many levels are left.
#[inline]
pub(crate) fn is_due(depth_left: usize) -> bool {
    depth_left.is_multiple_of(LEVELS_PER_LOOK)
}

/// Where the stack stood when the work on an item began.
#[derive(Clone, Copy)]
pub(crate) struct StackMark(usize);

impl StackMark {
    /// With debug assertions one function takes all the marks, since a sanitizer moves locals of different functions far
    /// apart.
    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn here() -> Self {
        let local = 0u8;
        Self(core::ptr::from_ref(core::hint::black_box(&local)).addr())
    }

    /// Whether the levels up to the next look will fit, if they take as much as the `levels` so far did.
    #[inline]
    pub fn has_room(self, levels: usize, depth_limit: usize) -> bool {
        let used = self.0.abs_diff(Self::here().0);
        if used < USUAL_ALLOWANCE / (1 + LEVELS_PER_LOOK) {
            return true;
        }
        let expected = used.saturating_add((used / levels.max(1)).saturating_mul(LEVELS_PER_LOOK));
        expected <= (USUAL_ALLOWANCE / USUAL_DEPTH).saturating_mul(depth_limit.max(USUAL_DEPTH))
    }
}
