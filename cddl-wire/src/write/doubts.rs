//! Values whose parts can each be valid while the whole is not, such as a table with a key twice.
//!
//! Writing such a value notes a *doubt* if a quick look cannot rule the fault out. The item is then read back: where it
//! was written, or when nothing is being written, from a small buffer on the stack.

use super::tables::{Part, WritePart};
use super::{Output, Write, Writer};
use crate::error::{Miss, ReadResult};
use crate::head::{Head, LONGEST_HEAD};
use crate::read::{Reader, Test, check_major};
use crate::{Error, ErrorKind, Limits};

/// The longest item that is read back without a buffer of the caller's.
const SCRATCH: usize = 512;

/// What is known about the innermost item that may have to be read back.
#[derive(Clone, Copy)]
pub(super) struct Doubts {
    /// The keys of fields that a table's key may repeat. If there is no list, any key is in doubt.
    keys: Option<&'static [&'static [u8]]>,
    has_any: bool,
}

impl Doubts {
    pub const NONE: Self = Self { keys: Some(&[]), has_any: false };
}

/// The hash is FNV-1a. A collision only raises a doubt.
const EMPTY_HASH: u32 = 0x811c_9dc5;

pub(super) fn hash_on(hash: u32, bytes: &[u8]) -> u32 {
    bytes.iter().fold(hash, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

impl Writer<'_> {
    /// Writes an item, and has `probe` read it back if a doubt arises. `keys` are those that its tables may not repeat.
    pub fn guarded(&mut self, keys: Option<&'static [&'static [u8]]>, probe: Test, write: Write<'_>) -> ReadResult<()> {
        let (start, sequence) = (self.length, self.sequence);
        let outer = core::mem::replace(&mut self.doubts, Doubts { keys, has_any: false });
        write(self)?;
        if !core::mem::replace(&mut self.doubts, outer).has_any {
            return Ok(());
        }
        let outcome = match &self.output {
            Output::Count | Output::Fingerprint(_) | Output::FirstHead(_) => Ok(()),
            Output::Fill(buffer) => {
                read_back(buffer.get(start..self.length).unwrap_or_default(), sequence, self.depth_left, probe)
            }
            Output::Measure if self.length - start <= SCRATCH => self.check_in_scratch(sequence, keys, probe, write),
            Output::Measure => {
                self.unchecked_at.get_or_insert(start);
                Ok(())
            }
        };
        outcome.map_err(|Error { kind, offset }| {
            self.failure = Error { kind, offset: start + offset };
            Miss
        })
    }

    /// Its own frame keeps the buffer off the stack while the levels inside are measured.
    #[inline(never)]
    fn check_in_scratch(
        &self,
        sequence: Option<Test>,
        keys: Option<&'static [&'static [u8]]>,
        probe: Test,
        write: Write<'_>,
    ) -> Result<(), Error> {
        let mut scratch = [0; SCRATCH];
        let mut writer = Writer::new(Output::Fill(&mut scratch), self.depth_left);
        writer.sequence = sequence;
        writer.guarded(keys, probe, write).map_err(|Miss| writer.failure)
    }

    /// Writes an item that `probe` has to pass.
    pub fn probed(&mut self, probe: Test, write: Write<'_>) -> ReadResult<()> {
        self.guarded(Some(&[]), probe, &|writer| write(writer).map(|()| writer.doubt_if(true)))
    }

    /// Writes an item that has to be of a major type. Its head is enough to tell.
    pub fn with_major(&mut self, major: u8, min: usize, max: usize, write: Write<'_>) -> ReadResult<()> {
        // Every value is measured before it is written.
        if let Output::Measure = self.output {
            let mut writer = Writer::new(Output::FirstHead([0; LONGEST_HEAD]), self.depth_left);
            // A failure before the first head comes again below.
            let _ = write(&mut writer);
            if let (Output::FirstHead(room), 1..) = (writer.output, writer.length)
                && let Ok(head) = Head::take(&mut &room[..])
            {
                check_major(head, major, min, max).map_err(|kind| self.fail(kind))?;
            }
        }
        write(self)
    }

    pub fn doubt_if(&mut self, is_in_doubt: bool) {
        self.doubts.has_any |= is_in_doubt;
    }

    /// Doubts the map if a key may repeat an earlier one of its table, or a field's if it is that of a wildcard.
    pub(super) fn doubt_key<'a>(&mut self, key: &Part<'a>, write_key: WritePart<'_, 'a>, is_wildcard: bool) {
        if self.doubts.has_any || !matches!(self.output, Output::Measure | Output::Fill(_)) {
            return;
        }
        let own = self.fingerprint(key, write_key);
        // The keys in the input are known to differ.
        let earlier = if let Part::Built(position) = *key { position } else { 0 };
        let is_repeat = (0..earlier).any(|position| self.fingerprint(&Part::Built(position), write_key) == own);
        let is_known = |keys: &[&[u8]]| keys.iter().any(|key| hash_on(EMPTY_HASH, key) == own);
        self.doubt_if(is_repeat || (is_wildcard && self.doubts.keys.is_none_or(is_known)));
    }

    /// Keys with different fingerprints are different items.
    fn fingerprint<'a>(&self, key: &Part<'a>, write_key: WritePart<'_, 'a>) -> u32 {
        let mut writer = Writer::new(Output::Fingerprint(EMPTY_HASH), self.depth_left);
        // An invalid key is refused when it is really written.
        let _ = write_key.write(&mut writer, key);
        if let Output::Fingerprint(hash) = writer.output { hash } else { EMPTY_HASH }
    }
}

fn read_back(bytes: &[u8], sequence: Option<Test>, depth: usize, probe: Test) -> Result<(), Error> {
    let mut reader = Reader::new(bytes, Limits::new().depth(depth));
    let check = sequence.unwrap_or(|reader| reader.check_whole());
    let is_valid = check(&mut reader).and_then(|()| probe(&mut reader)).is_ok();
    let error = reader.error();
    // A limit may have been reached in an optional entry, which passes over failures.
    if is_valid && !matches!(error.kind, ErrorKind::Limit | ErrorKind::Chunked) { Ok(()) } else { Err(error) }
}
