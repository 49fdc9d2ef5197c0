//! Values whose parts can each be valid while the whole is not, such as a table with a key twice.
//!
//! Writing such a value notes a *doubt* if a quick look cannot rule the fault out. The item is then read back: where it
//! was written, or when nothing is being written, from a small buffer on the stack.

use super::{Output, Write, Writer};
use crate::error::{Miss, Step};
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

/// The start and the step of FNV-1a.
const EMPTY_HASH: u64 = 0xcbf2_9ce4_8422_2325;

pub(super) fn hash_on(hash: u64, bytes: &[u8]) -> u64 {
    bytes.iter().fold(hash, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

impl Writer<'_> {
    /// Writes an item, and has `probe` read it back if a doubt arises. `keys` are those that its tables may not repeat.
    pub fn guarded(&mut self, keys: Option<&'static [&'static [u8]]>, probe: Test, write: Write<'_>) -> Step<()> {
        let (start, is_sequence) = (self.length, self.is_before_sequence);
        let outer = core::mem::replace(&mut self.doubts, Doubts { keys, has_any: false });
        write(self)?;
        if !core::mem::replace(&mut self.doubts, outer).has_any {
            return Ok(());
        }
        let outcome = match &self.output {
            Output::Count | Output::Fingerprint(_) | Output::FirstHead(_) => Ok(()),
            Output::Fill(buffer) => {
                read_back(buffer.get(start..self.length).unwrap_or_default(), is_sequence, self.depth_left, probe)
            }
            Output::Measure if self.length - start <= SCRATCH => self.check_in_scratch(is_sequence, keys, probe, write),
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
        is_sequence: bool,
        keys: Option<&'static [&'static [u8]]>,
        probe: Test,
        write: Write<'_>,
    ) -> Result<(), Error> {
        let mut scratch = [0; SCRATCH];
        let mut writer = Writer::new(Output::Fill(&mut scratch), self.depth_left);
        writer.is_before_sequence = is_sequence;
        writer.guarded(keys, probe, write).map_err(|Miss| writer.failure)
    }

    /// Writes an item that `probe` has to pass.
    pub fn probed(&mut self, probe: Test, write: Write<'_>) -> Step<()> {
        self.guarded(Some(&[]), probe, &|writer| write(writer).map(|()| writer.doubt_if(true)))
    }

    /// Writes an item that has to be of a major type. Its head is enough to tell.
    pub fn with_major(&mut self, major: u8, min: usize, max: usize, write: Write<'_>) -> Step<()> {
        // Every value is measured before it is written.
        if let Output::Measure = self.output {
            let mut writer = Writer::new(Output::FirstHead([0; LONGEST_HEAD]), self.depth_left);
            // A failure before the first head comes again below.
            let _ = write(&mut writer);
            if let (Output::FirstHead(room), 1..) = (writer.output, writer.length)
                && let Ok((head, _)) = Head::split(&room)
            {
                check_major(head, major, min, max).map_err(|kind| self.fail(kind))?;
            }
        }
        write(self)
    }

    pub fn doubt_if(&mut self, is_in_doubt: bool) {
        self.doubts.has_any |= is_in_doubt;
    }

    /// Whether it is worth looking for reasons to doubt.
    pub(crate) fn seeks_doubts(&self) -> bool {
        matches!(self.output, Output::Measure | Output::Fill(_)) && !self.doubts.has_any
    }

    /// Keys with different fingerprints are different items.
    pub(crate) fn fingerprint(&self, write: Write<'_>) -> u64 {
        let mut writer = Writer::new(Output::Fingerprint(EMPTY_HASH), self.depth_left);
        // An invalid key is refused when it is really written.
        let _ = write(&mut writer);
        if let Output::Fingerprint(hash) = writer.output { hash } else { EMPTY_HASH }
    }

    /// Doubts the map if the key with this fingerprint may be that of a field.
    pub(crate) fn doubt_if_known(&mut self, fingerprint: u64) {
        let is_known = |keys: &[&[u8]]| keys.iter().any(|key| hash_on(EMPTY_HASH, key) == fingerprint);
        self.doubt_if(self.doubts.keys.is_none_or(is_known));
    }
}

fn read_back(bytes: &[u8], is_sequence: bool, depth: usize, probe: Test) -> Result<(), Error> {
    let mut reader = Reader::new(bytes, Limits::new().depth(depth));
    let check = if is_sequence { Reader::check_sequence } else { Reader::check_whole };
    let is_valid = check(&mut reader).and_then(|()| probe(&mut reader)).is_ok();
    let error = reader.error();
    // A limit may have been reached in an optional entry, which passes over failures.
    if is_valid && !matches!(error.kind, ErrorKind::Limit | ErrorKind::Chunked) { Ok(()) } else { Err(error) }
}
