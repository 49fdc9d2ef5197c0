//! Counts the work of decoding, so that tests of its cost need no clock. Only debug builds count.
//!
//! A step is a visit to an element or a member, a try at an alternative, or 64 bytes that are scanned.

#[derive(Default)]
pub(crate) struct Steps {
    #[cfg(all(debug_assertions, feature = "std"))]
    count: u64,
}

pub(crate) const BYTES_PER_STEP: usize = 64;

#[cfg(not(all(debug_assertions, feature = "std")))]
impl Steps {
    #[inline(always)]
    pub fn add(&mut self, _count: usize) {}
}

#[cfg(all(debug_assertions, feature = "std"))]
pub use counting::steps_taken;

#[cfg(all(debug_assertions, feature = "std"))]
mod counting {
    use core::cell::Cell;

    use super::Steps;

    std::thread_local!(static TOTAL: Cell<u64> = const { Cell::new(0) });

    /// The steps of all the decoders that this thread has finished with.
    pub fn steps_taken() -> u64 {
        TOTAL.get()
    }

    impl Steps {
        #[inline(always)]
        pub fn add(&mut self, count: usize) {
            self.count += count as u64;
        }
    }

    impl Drop for Steps {
        fn drop(&mut self) {
            TOTAL.set(TOTAL.get().wrapping_add(self.count));
        }
    }
}
