//! Checking a value and writing it as CBOR, in one pass.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::mem;

use cddl_wire::shared::{LONGEST_HEAD, SizedFloat, set_head, size_float};

use super::checker::Checker;
use super::destination::{Container, Destination, Target};
use super::ints::{BLOCK, BLOCK_ROOM, set_blocks, set_each, widest_argument};
use super::{Width, Write};
use crate::data::{BYTES, NINT, SIMPLE, TAG, TEXT, UINT};
use crate::{Error, Limits};

/// Most messages fit in this, and a caller who keeps a tiny one wastes little.
pub(crate) const FIRST_CAPACITY: usize = 256;

/// Below this a buffer grows fourfold, since moving it costs more than the memory does.
const SMALL: usize = 4096;

/// A list of this many elements is worth allocating for.
const LONG_LIST: usize = 64;

/// A list of this many integers is worth a call that writes them in blocks.
const MANY_INTS: usize = 16;

/// What `Encode::to_cbor` gives for a type that has an encoder of its own.
#[inline]
pub fn checked_cbor<C: Write>(value: &C::Value) -> Result<Vec<u8>, Error> {
    write_new::<C>(value, Limits::new(), None)
}

/// Gives the CBOR of a valid value, whose length may be known. Of the limits, only that of depth is heeded.
#[inline(never)]
pub(crate) fn write_new<C: Write>(value: &C::Value, limits: Limits, len: Option<usize>) -> Result<Vec<u8>, Error> {
    let buffer = match len {
        Some(len) => Buffer::after(Vec::with_capacity(len), true),
        None => Buffer { bytes: with_first_zeros(), len: 0, origin: 0, is_presized: false },
    };
    let mut checker = Checker::new(buffer, limits);
    C::write(value, &mut checker)?;
    let Buffer { mut bytes, len, .. } = checker.destination;
    bytes.truncate(len);
    // Only a guess at the length of a list leaves this much to spare.
    if bytes.capacity() > SMALL && bytes.capacity() / 4 > len {
        bytes.shrink_to_fit();
    }
    Ok(bytes)
}

/// Appends the CBOR of a valid value, and nothing for an invalid one.
#[inline]
pub(crate) fn append<C: Write>(value: &C::Value, out: &mut Vec<u8>) -> Result<(), Error> {
    let checker = Checker::new(Buffer::after(mem::take(out), true), Limits::new());
    let mut loan = Loan { kept: checker.destination.len, checker, owner: out };
    C::write(value, &mut loan.checker)?;
    loan.kept = loan.checker.destination.len;
    Ok(())
}

/// Gives a caller's bytes back, even if a type's own `to_cbor` panics.
struct Loan<'a> {
    checker: Checker<Buffer>,
    owner: &'a mut Vec<u8>,
    kept: usize,
}

impl Drop for Loan<'_> {
    #[inline]
    fn drop(&mut self) {
        *self.owner = mem::take(&mut self.checker.destination.bytes);
        self.owner.truncate(self.kept);
    }
}

/// Output, followed by zeros to write over, so that an item takes one test of the room.
///
/// Rare work is done on a buffer that is moved out of it, so that its own address is never passed on.
/// Otherwise its fields would be loaded again for each item, and could not stay in registers.
struct Buffer {
    bytes: Vec<u8>,
    /// Where the output ends.
    len: usize,
    /// How many bytes were there before the output.
    origin: usize,
    /// The capacity was chosen by someone who may know the length, so only need is a reason to add to it.
    is_presized: bool,
}

impl Buffer {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(mut bytes: Vec<u8>, is_presized: bool) -> Self {
        let origin = bytes.len();
        add_zeros(&mut bytes, origin);
        Self { bytes, len: origin, origin, is_presized }
    }

    /// Where the output ends. The mask changes nothing, but shows that adding a little cannot overflow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&self) -> usize {
        self.len & (usize::MAX >> 1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<const N: usize>(&mut self, bytes: [u8; N]) {
        let start = self.end();
        match self.bytes.get_mut(start..start + N) {
            Some(room) => room.copy_from_slice(&bytes),
            None => {
                rarely();
                self.lend(|buffer| buffer.put_parts(&{ bytes }, &[]));
            }
        }
        self.len = start + N;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn head(&mut self, major: u8, argument: u64) {
        let start = self.end();
        self.len = match self.bytes.get_mut(start..start + LONGEST_HEAD).and_then(<[u8]>::first_chunk_mut) {
            Some(room) => start + set_head(room, major, argument),
            None => {
                rarely();
                self.item_slowly(major, argument, &[])
            }
        };
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, major: u8, content: &[u8]) {
        let (start, len) = (self.end(), content.len());
        self.len = if len < 24
            && let Some([initial, rest @ ..]) = self.bytes.get_mut(start..start + 1 + len)
        {
            *initial = (major << 5) | len as u8;
            rest.copy_from_slice(content);
            start + 1 + len
        } else if (24..256).contains(&len)
            && let Some([initial, length, rest @ ..]) = self.bytes.get_mut(start..start + 2 + len)
        {
            (*initial, *length) = ((major << 5) | 24, len as u8);
            rest.copy_from_slice(content);
            start + 2 + len
        } else {
            rarely();
            self.item_slowly(major, len as u64, content)
        };
    }

    /// Takes the blocks of integers that a long list starts with, and gives how many integers they have.
    #[inline(never)]
    fn take_blocks_of_ints<C: Write>(&mut self, values: &[C::Value]) -> usize {
        let longest_head = 1 + widest_argument::<C>();
        let mut taken = 0;
        loop {
            let (count, len) = set_blocks::<C>(&mut self.bytes[self.len..], &values[taken..]);
            self.len += len;
            taken += count;
            let left = values.len() - taken;
            if left < BLOCK || !self.renew_room_for_blocks(left.saturating_mul(longest_head)) {
                return taken;
            }
        }
    }

    /// Makes room for more blocks, of at most `most_needed` bytes in all. Gives whether there was none and now is.
    fn renew_room_for_blocks(&mut self, most_needed: usize) -> bool {
        let has_room = |buffer: &Self| buffer.bytes.len() - buffer.len >= BLOCK_ROOM;
        if has_room(self) {
            return false;
        }
        let wanted = most_needed.saturating_add(BLOCK_ROOM);
        self.reserve(wanted);
        self.bytes.resize((self.len + wanted.min(SMALL)).min(self.bytes.capacity()), 0);
        has_room(self)
    }

    /// Writes a head and what follows it, whether there is room or not. Gives where they end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_slowly(&mut self, major: u8, argument: u64, content: &[u8]) -> usize {
        self.lend(|buffer| buffer.put_item(major, argument, content))
    }

    /// Runs `work` on a buffer that has been moved out of this one, and gives where its output ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lend(&mut self, work: impl FnOnce(&mut Self)) -> usize {
        let mut moved = Self { bytes: mem::take(&mut self.bytes), ..*self };
        work(&mut moved);
        self.bytes = moved.bytes;
        moved.len
    }

    #[cold]
    #[inline(never)]
    fn put_item(&mut self, major: u8, argument: u64, content: &[u8]) {
        let mut head = [0; LONGEST_HEAD];
        let len = set_head(&mut head, major, argument);
        self.put_parts(&head[..len], content);
    }

    /// Allocates ahead, which spares moving the output time and again.
    #[cold]
    #[inline(never)]
    fn reserve(&mut self, more: usize) {
        if !self.is_presized {
            // If the guess is too much to be had, the bytes themselves may yet fit.
            let _ = self.bytes.try_reserve(more.saturating_sub(self.bytes.len() - self.len));
        }
    }

    /// Moves a container's entries up, since their count does not fit the one byte that was left for it.
    #[cold]
    #[inline(never)]
    fn widen_head(&mut self, major: u8, start: usize, count: usize) {
        let mut head = [0; LONGEST_HEAD];
        let end = self.len;
        let len = set_head(&mut head, major, count as u64);
        self.put_parts(&head[1..len], &[]);
        self.bytes.copy_within(start + 1..end, start + len);
        self.bytes[start..start + len].copy_from_slice(&head[..len]);
    }

    /// Writes `head` and `content` at the end of the output. It allocates only if they themselves do not fit.
    #[cold]
    #[inline(never)]
    fn put_parts(&mut self, head: &[u8], content: &[u8]) {
        let bytes = &mut self.bytes;
        let start = self.len;
        let needed = head.len() + content.len();
        let capacity = bytes.capacity();
        self.len += needed;
        if let Some(room) = bytes.get_mut(start..start + needed) {
            room[..head.len()].copy_from_slice(head);
            room[head.len()..].copy_from_slice(content);
            // With less than this left, every item would come here.
            if bytes.len() - self.len >= LONGEST_HEAD {
                return;
            }
        } else {
            bytes.truncate(start);
            if needed > capacity - start {
                // More is likely to follow a long string, and should not move it.
                let least = needed + FIRST_CAPACITY;
                bytes.reserve(if capacity < SMALL { least.max(3 * capacity) } else { least });
            }
            bytes.extend_from_slice(head);
            bytes.extend_from_slice(content);
        }
        add_zeros(bytes, self.origin);
    }
}

/// Tells the optimiser that the branch it is called in is seldom taken. A call that may unwind does not.
#[cold]
#[inline]
fn rarely() {}

/// Zeros for a new output to be written over. With a capacity of just as many, this would become `calloc`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn with_first_zeros() -> Vec<u8> {
    let mut bytes = Vec::with_capacity(FIRST_CAPACITY + 8);
    bytes.extend_from_slice(&[0; FIRST_CAPACITY]);
    bytes
}

/// Adds zeros in proportion to the output, since a caller's spare capacity may be vast.
/// If this were inlined, it would become `calloc`, which is slow for few.
#[inline(never)]
fn add_zeros(bytes: &mut Vec<u8>, origin: usize) {
    let wanted = bytes.len() + (bytes.len() - origin).clamp(FIRST_CAPACITY, SMALL);
    bytes.resize(wanted.min(bytes.capacity()), 0);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn with_initial<const N: usize>(initial: u8, rest: &[u8]) -> [u8; N] {
    let mut bytes = [initial; N];
    bytes[1..].copy_from_slice(rest);
    bytes
}

impl Destination for Buffer {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self) -> Target {
        Target::Cbor
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self) -> usize {
        self.len
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_text_at(&self, start: usize) -> bool {
        self.bytes.get(start).is_some_and(|initial| initial >> 5 == TEXT)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn int(&mut self, is_negative: bool, argument: u64) {
        self.head(if is_negative { NINT } else { UINT }, argument);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn float(&mut self, x: f64, width: Width) {
        match size_float(x, width) {
            SizedFloat::Half(bits) => self.put::<3>(with_initial(0xf9, &(bits as u16).to_be_bytes())),
            SizedFloat::Single(bits) => self.put::<5>(with_initial(0xfa, &bits.to_be_bytes())),
            SizedFloat::Double => self.put::<9>(with_initial(0xfb, &x.to_be_bytes())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(&mut self, bytes: &[u8]) {
        self.string(BYTES, bytes);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&mut self, text: &str) {
        self.string(TEXT, text.as_bytes());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn simple(&mut self, n: u8) {
        self.head(SIMPLE, n.into());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tag(&mut self, number: u64) {
        self.head(TAG, number);
    }

    #[inline]
    fn verbatim(&mut self, encoded: &[u8]) {
        self.len = self.lend(|buffer| buffer.put_parts(&[], encoded));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, container: Container) {
        self.head(container.major, container.len.unwrap_or(0) as u64);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, Container { major, start, len }: Container, count: usize) {
        if len.is_none() {
            match self.bytes.get_mut(start) {
                Some(initial) if count < 24 => *initial = (major << 5) | count as u8,
                _ => {
                    rarely();
                    self.len = self.lend(|buffer| buffer.widen_head(major, start, count));
                }
            }
        }
    }

    /// The size in memory is a fair guess, except that of a large enum or of a record with few of its fields.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expect_list(&mut self, len: usize, size: usize) {
        if len >= LONG_LIST {
            self.lend(|buffer| buffer.reserve(len * size.min(128)));
        }
    }

    #[inline]
    fn take_ints<C: Write>(&mut self, values: &[C::Value]) -> usize {
        let taken = if values.len() >= MANY_INTS { self.take_blocks_of_ints::<C>(values) } else { 0 };
        let (count, len) = set_each::<C>(self.bytes.get_mut(self.len..).unwrap_or_default(), &values[taken..]);
        self.len += len;
        taken + count
    }

    #[inline]
    fn encoding_of<C: Write>(&self, start: usize, _value: &C::Value) -> Cow<'_, [u8]> {
        Cow::Borrowed(&self.bytes[start..self.len])
    }

    #[inline]
    fn head_of<C: Write>(&self, start: usize, _value: &C::Value) -> impl AsRef<[u8]> {
        &self.bytes[start..self.len]
    }
}
