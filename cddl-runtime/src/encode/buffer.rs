//! Checking a value and writing it as CBOR, in one pass.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::mem;

use super::Width;
use super::checker::Checker;
use super::destination::{Container, Destination, Target};
use super::writer::{Sized, size_float};
use crate::codec::Write;
use crate::decode::{BYTES, NINT, SIMPLE, TAG, TEXT, UINT};
use crate::{Error, Limits};

/// Most messages fit in this, and a caller who keeps a tiny one wastes little.
pub(crate) const FIRST_CAPACITY: usize = 256;

/// Below this a buffer grows fourfold, since moving it costs more than the memory does.
const SMALL: usize = 4096;

const LONGEST_HEAD: usize = 9;

/// What `Encode::to_cbor` gives for a type that has an encoder of its own.
#[inline]
pub fn checked_cbor<C: Write>(value: &C::Value) -> Result<Vec<u8>, Error> {
    write_new::<C>(value, Limits::new(), FIRST_CAPACITY)
}

/// Gives the CBOR of a valid value. Of the limits, only that of depth is heeded.
#[inline]
pub(crate) fn write_new<C: Write>(value: &C::Value, limits: Limits, capacity: usize) -> Result<Vec<u8>, Error> {
    let mut checker = Checker::new(Buffer::after(Vec::with_capacity(capacity)), limits);
    C::write(value, &mut checker)?;
    let Buffer { mut bytes, len, .. } = checker.destination;
    bytes.truncate(len);
    Ok(bytes)
}

/// Appends the CBOR of a valid value, and nothing for an invalid one.
#[inline]
pub(crate) fn append<C: Write>(value: &C::Value, out: &mut Vec<u8>) -> Result<(), Error> {
    let checker = Checker::new(Buffer::after(mem::take(out)), Limits::new());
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

/// Output, followed by zeros to write over. That takes one test of the room for each item, and lets the
/// position stay in a register, where appending to a `Vec` would load its length again each time.
struct Buffer {
    bytes: Vec<u8>,
    /// Where the output ends.
    len: usize,
    /// How many bytes were there before the output.
    origin: usize,
}

impl Buffer {
    #[inline]
    fn after(bytes: Vec<u8>) -> Self {
        let mut buffer = Self { len: bytes.len(), origin: bytes.len(), bytes };
        buffer.add_zeros();
        buffer
    }

    /// Adds zeros in proportion to the output, since a caller's spare capacity may be vast.
    /// If this were inlined, it would become `calloc`, which is slow for few.
    #[inline(never)]
    fn add_zeros(&mut self) {
        let wanted = self.len + (self.len - self.origin).clamp(FIRST_CAPACITY, 4 * SMALL);
        self.bytes.resize(wanted.min(self.bytes.capacity()), 0);
    }

    /// Writes where the zeros have run out. It allocates only if the bytes themselves do not fit.
    #[cold]
    fn spill(&mut self, head: &[u8], content: &[u8]) {
        self.bytes.truncate(self.len);
        let (needed, capacity) = (head.len() + content.len(), self.bytes.capacity());
        if needed > capacity - self.len {
            // More is likely to follow a long string, and should not move it.
            let least = needed + FIRST_CAPACITY;
            self.bytes.reserve(if capacity < SMALL { least.max(3 * capacity) } else { least });
        }
        self.bytes.extend_from_slice(head);
        self.bytes.extend_from_slice(content);
        self.len = self.bytes.len();
        self.add_zeros();
    }

    #[cold]
    fn spill_item(&mut self, major: u8, argument: u64, content: &[u8]) {
        let mut head = [0; LONGEST_HEAD];
        let len = set_head(&mut head, major, argument);
        self.spill(&head[..len], content);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn room(&mut self, len: usize) -> Option<&mut [u8]> {
        self.bytes.get_mut(self.len..self.len.wrapping_add(len))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put<const N: usize>(&mut self, bytes: [u8; N]) {
        let end = self.len.wrapping_add(N);
        match self.room(N) {
            Some(room) => {
                room.copy_from_slice(&bytes);
                self.len = end;
            }
            None => self.spill(&{ bytes }, &[]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn head(&mut self, major: u8, argument: u64) {
        let start = self.len;
        match self.room(LONGEST_HEAD).and_then(<[u8]>::first_chunk_mut) {
            Some(room) => self.len = start + set_head(room, major, argument),
            None => self.spill_item(major, argument, &[]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, major: u8, content: &[u8]) {
        let (start, len) = (self.len, content.len());
        match self.room(2 + len) {
            Some([initial, rest @ .., _]) if len < 24 => {
                *initial = (major << 5) | len as u8;
                rest.copy_from_slice(content);
                self.len = start + 1 + len;
            }
            _ => self.long_string(major, content),
        }
    }

    #[inline(never)]
    fn long_string(&mut self, major: u8, content: &[u8]) {
        let (start, len) = (self.len, content.len());
        if let Some(room) = self.room(LONGEST_HEAD + len)
            && let Some(head) = room.first_chunk_mut()
        {
            let head_len = set_head(head, major, len as u64);
            room[head_len..][..len].copy_from_slice(content);
            self.len = start + head_len + len;
        } else {
            self.spill_item(major, len as u64, content);
        }
    }

    /// Moves a container's entries up, since their count does not fit the one byte that was left for it.
    #[inline(never)]
    fn widen_head(&mut self, major: u8, start: usize, count: usize) {
        let (mut head, end) = ([0; LONGEST_HEAD], self.len);
        let len = set_head(&mut head, major, count as u64);
        self.verbatim(&head[1..len]);
        self.bytes.copy_within(start + 1..end, start + len);
        self.bytes[start..start + len].copy_from_slice(&head[..len]);
    }
}

/// Puts the shortest head at the start of `room`, and gives its length.
#[cfg_attr(not(debug_assertions), inline(always))]
fn set_head(room: &mut [u8; LONGEST_HEAD], major: u8, argument: u64) -> usize {
    let mut set = |additional: u8, rest: &[u8]| {
        room[0] = (major << 5) | additional;
        room[1..=rest.len()].copy_from_slice(rest);
        1 + rest.len()
    };
    if argument < 24 {
        set(argument as u8, &[])
    } else if let Ok(argument) = u8::try_from(argument) {
        set(24, &[argument])
    } else if let Ok(argument) = u16::try_from(argument) {
        set(25, &argument.to_be_bytes())
    } else if let Ok(argument) = u32::try_from(argument) {
        set(26, &argument.to_be_bytes())
    } else {
        set(27, &argument.to_be_bytes())
    }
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
            Sized::Half(bits) => self.put::<3>(with_initial(0xf9, &(bits as u16).to_be_bytes())),
            Sized::Single(bits) => self.put::<5>(with_initial(0xfa, &bits.to_be_bytes())),
            Sized::Double => self.put::<9>(with_initial(0xfb, &x.to_be_bytes())),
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

    fn verbatim(&mut self, encoded: &[u8]) {
        match self.room(encoded.len()) {
            Some(room) => {
                room.copy_from_slice(encoded);
                self.len += encoded.len();
            }
            None => self.spill(&[], encoded),
        }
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
                _ => self.widen_head(major, start, count),
            }
        }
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
