//! Lets generated code keep a part of itself from being inlined.

/// Runs `code` in a function of its own. Being generic, that is compiled once, and only in a crate that calls it.
#[inline(never)]
pub fn outlined<T, E>(code: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    code()
}
