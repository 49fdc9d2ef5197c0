//! Counts what a value allocates against [`Limits::memory`](crate::Limits::memory), before it is allocated.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Decoder, Miss, ReadResult};

const TOO_MUCH_MEMORY: &str = "decoding takes more memory than the limit";

/// The entries that a node of a `BTreeMap` has room for, and the fewest that it holds unless it is the root.
const NODE_CAPACITY: usize = 11;
const NODE_MINIMUM: usize = 5;
/// A node's links to its parent and its children.
const NODE_LINKS: usize = 14 * size_of::<usize>();

#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub limit: usize,
    bytes_left: usize,
    /// How many more elements may be reserved on the word of length headers. Each element takes a
    /// byte, so honest input never runs out.
    reservable: usize,
}

impl Allowance {
    #[inline]
    pub fn new(limit: usize, input_length: usize) -> Self {
        Self { limit, bytes_left: limit, reservable: input_length }
    }
}

impl Decoder<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn allocate(&mut self, bytes: usize) -> ReadResult<()> {
        let has_run_out;
        (self.allowance.bytes_left, has_run_out) = self.allowance.bytes_left.overflowing_sub(bytes);
        if has_run_out { self.run_out_of_memory() } else { Ok(()) }
    }

    #[cold]
    fn run_out_of_memory(&mut self) -> ReadResult<()> {
        // Where a `usize` is small, the count can wrap although there is no limit.
        if self.has_memory_to_spare() {
            return Ok(());
        }
        self.allowance.bytes_left = 0;
        Err(self.exceed(TOO_MUCH_MEMORY))
    }

    /// Whether there is no limit, so that a string may get more room than it needs, for the sake of speed.
    #[inline]
    pub(super) fn has_memory_to_spare(&self) -> bool {
        self.allowance.limit == usize::MAX
    }

    /// Copies the content of a string.
    ///
    /// An allocator such as glibc's keeps only a few free blocks of each size at hand, and the shortest texts use up the
    /// smallest size. So strings of a middle length, such as identifiers and nonces, ask for the next size.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn copy_string(&mut self, content: &[u8]) -> ReadResult<Vec<u8>> {
        /// Rounding up a shorter string would waste too much.
        const SHORTEST_ROUNDED: usize = 8;
        const SECOND_SIZE: usize = 32;
        if (SHORTEST_ROUNDED..SECOND_SIZE).contains(&content.len()) && self.has_memory_to_spare() {
            let mut copy = Vec::with_capacity(SECOND_SIZE);
            copy.extend_from_slice(content);
            return Ok(copy);
        }
        self.allocate(content.len()).map(|()| content.into())
    }

    /// Gives back what a list that is about to be dropped was counted as.
    pub(crate) fn release<T>(&mut self, list: &Vec<T>) {
        self.allowance.bytes_left = self.allowance.bytes_left.saturating_add(list.capacity() * size_of::<T>());
    }

    /// Reads a value that goes into a box.
    #[inline]
    pub(crate) fn boxed<T>(&mut self, read: impl FnOnce(&mut Self) -> ReadResult<T>) -> ReadResult<Box<T>> {
        self.allocate(size_of::<T>())?;
        read(self).map(Box::new)
    }

    /// Counts one more entry of a `BTreeMap` that has `length` of them.
    #[inline]
    pub(crate) fn allocate_entry<K, V>(&mut self, length: usize) -> ReadResult<()> {
        let node = NODE_CAPACITY * (size_of::<K>() + size_of::<V>()) + NODE_LINKS;
        self.allocate(if length == 0 { node } else { node / NODE_MINIMUM })
    }

    /// An empty list with room for the elements that a length header claims, as far as that can be believed.
    #[inline]
    pub(crate) fn reserve<T>(&mut self, claimed: usize) -> ReadResult<Vec<T>> {
        /// Each array on the way to an item can claim this much for elements that never come.
        const MOST_BYTES: usize = 1 << 16;
        let granted = claimed.min(self.allowance.reservable).min(MOST_BYTES / size_of::<T>().max(1));
        self.allowance.reservable -= granted;
        self.allocate(granted * size_of::<T>()).map(|()| Vec::with_capacity(granted))
    }

    /// Makes room for one more element. A length header may say that `later` ones will follow it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn make_room<T>(&mut self, list: &mut Vec<T>, later: Option<usize>) -> ReadResult<()> {
        if list.len() < list.capacity() { Ok(()) } else { self.grow(list, later) }
    }

    #[inline]
    fn grow<T>(&mut self, list: &mut Vec<T>, later: Option<usize>) -> Result<(), Miss> {
        /// Allocators are quickest up to about this size.
        const SMALL_BLOCK: usize = 1024;
        let first = (SMALL_BLOCK / size_of::<T>().max(1)).clamp(1, 4);
        // Moving a small list costs more than the memory that it may waste.
        let growth = if list.len() * size_of::<T>() <= SMALL_BLOCK { 3 } else { 1 };
        let more = (growth * list.len()).max(first).min(later.map_or(usize::MAX, |later| later.saturating_add(1)));
        self.allocate(more * size_of::<T>())?;
        match list.capacity() {
            0 => *list = Vec::with_capacity(more),
            _ => list.reserve_exact(more),
        }
        Ok(())
    }
}

/// Adds to a list after [`make_room`](Decoder::make_room).
///
/// Once the optimiser sees that the list need not grow, it makes the value in the list and not beside it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn push_into_room<T>(list: &mut Vec<T>, make: impl FnOnce() -> T) {
    if list.len() < list.capacity() {
        list.push(make());
    }
}
