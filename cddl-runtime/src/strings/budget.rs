use core::cell::Cell;

/// The work that a search inside one string may still do.
pub struct Budget(Cell<usize>);

impl Budget {
    pub const fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    /// Counts some steps. Once it gives `false`, the search has to stop, and its answer means nothing.
    #[inline]
    pub(crate) fn take(&self, steps: usize) -> bool {
        self.0.set(self.left().saturating_sub(steps));
        self.left() > 0
    }

    #[inline]
    pub(crate) fn left(&self) -> usize {
        self.0.get()
    }
}
