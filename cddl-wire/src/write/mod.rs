//! Writing. Each type has one function, which checks its value and gives the bytes to a [`Writer`].
//!
//! That function runs twice for a slice: first to check and measure, and then to fill it. So an invalid value, or one
//! that does not fit, leaves the slice alone.

mod doubts;
mod scalars;
mod tables;

pub(crate) use tables::Part;

use crate::error::{Miss, ReadResult};
use crate::head::{ARRAY, BYTES, LONGEST_HEAD, MAP, TAG, set_head};
use crate::read::Test;
use crate::{Error, ErrorKind, Limits};

/// Writes one value. It may be called more than once.
pub(crate) type Write<'w> = &'w dyn Fn(&mut Writer<'_>) -> ReadResult<()>;

pub struct Writer<'b> {
    output: Output<'b>,
    length: usize,
    depth_left: usize,
    failure: Error,
    doubts: doubts::Doubts,
    /// Where the first item starts that is in doubt and was too long to read back.
    unchecked_at: Option<usize>,
    /// If the next array stands for a sequence, and so has no head, the first pass for reading that back.
    sequence: Option<Test>,
}

enum Output<'b> {
    /// Checks and counts.
    Measure,
    /// Counts, and leaves doubts to the pass that needs the count.
    Count,
    Fill(&'b mut [u8]),
    /// A hash that is the same for keys that are the same item.
    Fingerprint(u32),
    /// Keeps the first head, and then stops.
    FirstHead([u8; LONGEST_HEAD]),
}

pub(crate) struct Measured {
    pub length: usize,
    pub unchecked_at: Option<usize>,
}

pub(crate) fn measure(limits: Limits, write: Write<'_>) -> Result<Measured, Error> {
    let mut writer = Writer::new(Output::Measure, limits.depth);
    write(&mut writer).map_err(|Miss| writer.failure)?;
    Ok(Measured { length: writer.length, unchecked_at: writer.unchecked_at })
}

pub(crate) fn fill(buffer: &mut [u8], limits: Limits, write: Write<'_>) -> Result<usize, Error> {
    let (length, offset) = (measure(limits, write)?.length, buffer.len());
    let room = buffer.get_mut(..length).ok_or(Error { kind: ErrorKind::BufferTooSmall, offset })?;
    let mut writer = Writer::new(Output::Fill(room), limits.depth);
    let outcome = write(&mut writer).map_err(|Miss| writer.failure);
    outcome.map(|()| length).inspect_err(|_| room.fill(0))
}

impl<'b> Writer<'b> {
    #[inline(never)]
    fn new(output: Output<'b>, depth_left: usize) -> Self {
        Self {
            output,
            length: 0,
            depth_left,
            failure: crate::error::mismatch(),
            doubts: doubts::Doubts::NONE,
            unchecked_at: None,
            sequence: None,
        }
    }

    fn fail(&mut self, kind: ErrorKind) -> Miss {
        self.failure = Error { kind, offset: self.length };
        Miss
    }

    /// Refuses the next item unless a constraint holds.
    pub fn ensure(&mut self, holds: bool) -> ReadResult<()> {
        if holds { Ok(()) } else { Err(self.fail(ErrorKind::Constraint)) }
    }

    /// Writes bytes that are CBOR already, such as a constant of the schema.
    pub fn put(&mut self, bytes: &[u8]) -> ReadResult<()> {
        // Slices that share their content can add up to more than there is memory.
        let Some(end) = self.length.checked_add(bytes.len()) else { return Err(self.fail(ErrorKind::Limit)) };
        match &mut self.output {
            Output::Measure | Output::Count => {}
            Output::Fill(buffer) => match buffer.get_mut(self.length..end) {
                Some(room) if room.len() == bytes.len() => room.copy_from_slice(bytes),
                _ => return Err(self.fail(ErrorKind::BufferTooSmall)),
            },
            Output::Fingerprint(hash) => *hash = doubts::hash_on(*hash, bytes),
            Output::FirstHead(room) => {
                room.iter_mut().zip(bytes).for_each(|(place, byte)| *place = *byte);
                self.length = end;
                return Err(Miss);
            }
        }
        self.length = end;
        Ok(())
    }

    fn head(&mut self, major: u8, argument: u64) -> ReadResult<()> {
        let mut room = [0; LONGEST_HEAD];
        let length = set_head(&mut room, major, argument);
        self.put(room.get(..length).unwrap_or_default())
    }

    pub fn enter(&mut self) -> ReadResult<()> {
        self.depth_left = self.depth_left.checked_sub(1).ok_or_else(|| self.fail(ErrorKind::Limit))?;
        Ok(())
    }

    /// Ends an array, a map or a recursive group.
    pub fn leave(&mut self) -> ReadResult<()> {
        self.depth_left += 1;
        Ok(())
    }

    pub fn open_array(&mut self, length: usize) -> ReadResult<()> {
        self.enter()?;
        if self.sequence.take().is_some() { Ok(()) } else { self.head(ARRAY, length as u64) }
    }

    pub fn open_map(&mut self, length: usize) -> ReadResult<()> {
        self.enter()?;
        self.head(MAP, length as u64)?;
        // The order of members does not make a key another one, so a fingerprint ends here.
        if let Output::Fingerprint(_) = self.output { Err(Miss) } else { Ok(()) }
    }

    pub fn tagged(&mut self, number: u64, write: impl FnOnce(&mut Self) -> ReadResult<()>) -> ReadResult<()> {
        self.head(TAG, number)?;
        self.nested(write)
    }

    /// Writes one level deeper.
    pub fn nested(&mut self, write: impl FnOnce(&mut Self) -> ReadResult<()>) -> ReadResult<()> {
        self.enter()?;
        write(self)?;
        self.leave()
    }

    /// Writes a byte string that holds an item, or the elements of an array if it is a `sequence`.
    pub(crate) fn embedded(&mut self, sequence: Option<Test>, write: Write<'_>) -> ReadResult<()> {
        let content = |writer: &mut Writer<'_>| {
            writer.sequence = sequence;
            writer.nested(|writer| write(writer))
        };
        if let Output::Measure | Output::Count = self.output {
            // Only the sum matters, and the head's length depends on the content's.
            let start = self.length;
            content(self)?;
            return self.head(BYTES, (self.length - start) as u64);
        }
        let mut counter = Writer::new(Output::Count, self.depth_left);
        content(&mut counter).map_err(|Miss| self.fail(counter.failure.kind))?;
        self.head(BYTES, counter.length as u64)?;
        content(self)
    }

    /// Writes an item as the bytes that it was read from.
    pub(crate) fn kept(&mut self, bytes: &[u8], write: Write<'_>) -> ReadResult<()> {
        if let Output::Fingerprint(_) | Output::FirstHead(_) = self.output { write(self) } else { self.put(bytes) }
    }
}
