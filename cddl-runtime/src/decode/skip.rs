//! Passing an item without reading it.
//!
//! In `t = {inner: t, kind: 1 // inner: t, kind: 2}`, each level skips its content to see the member after it.
//! That would cost the depth times the length. So once the input has been skipped several times over, the ends
//! of items are remembered.

use alloc::vec::Vec;

use super::backtrack::BYTES_PER_TRIAL;
use super::memo::{NOTE_BYTES, Topic};
use super::{Decoder, Miss, ReadResult};
use crate::data::{ARRAY, BYTES, MAP, NINT, SIMPLE, TAG, TEXT, UINT};

/// How many times over the input is skipped before ends are remembered.
const PASSES: usize = 4;
/// No fewer bytes are skipped before then, however short the input is.
const FEWEST_BYTES: usize = 1024;
/// The end of an item is remembered if finding it visited more items than this.
const WORTH_REMEMBERING: usize = 32;

/// For each initial byte, the length of its item, or zero if the byte alone does not tell.
static LENGTHS: [u8; 256] = {
    let mut lengths = [0; 256];
    let mut initial = 0;
    while initial < lengths.len() {
        lengths[initial] = match (initial as u8 >> 5, initial as u8 & 31) {
            (UINT | NINT | SIMPLE, ..24) => 1,
            (UINT | NINT | SIMPLE, info @ 24..28) => 1 + (1 << (info - 24)),
            (BYTES | TEXT, length @ ..24) => 1 + length,
            _ => 0,
        };
        initial += 1;
    }
    lengths
};

impl Decoder<'_> {
    /// Steps over an item. It checks only the framing, so the item must also be read.
    #[inline]
    pub fn skip(&mut self) -> ReadResult<()> {
        if self.skip_short() { Ok(()) } else { self.skip_long() }
    }

    /// Steps over a number, a simple value or a short string of CBOR, or else leaves the cursor alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn skip_short(&mut self) -> bool {
        let length = self.next_byte().map_or(0, |initial| usize::from(LENGTHS[usize::from(initial)]));
        let is_short = length != 0 && length <= self.input.len() - self.position;
        if is_short {
            self.position += length;
        }
        is_short
    }

    #[inline(never)]
    fn skip_long(&mut self) -> ReadResult<()> {
        let Some(major) = self.next_byte().map(|initial| initial >> 5) else { return self.skip_in_text() };
        match major {
            BYTES | TEXT => match self.definite_string(major) {
                Some(_) => Ok(()),
                None => self.skip_chunks(major),
            },
            ARRAY | MAP => {
                let mut extent = self.open(major)?;
                while self.advance(&mut extent) {
                    self.skip()?;
                    if major == MAP {
                        self.skip()?;
                    }
                }
                self.close(extent);
                Ok(())
            }
            TAG => {
                self.tag_number().ok_or(Miss)?;
                self.enter_outlined()?;
                self.skip()?;
                self.leave();
                Ok(())
            }
            // Any of these that is whole and well-formed is short.
            UINT | NINT | SIMPLE.. => Err(Miss),
        }
    }

    #[cold]
    #[inline(never)]
    fn skip_chunks(&mut self, major: u8) -> ReadResult<()> {
        self.chunks(major, &mut Vec::new()).ok_or(Miss)
    }

    /// Skips an item to see what follows it.
    #[inline(never)]
    pub(crate) fn look_past(&mut self) -> ReadResult<()> {
        let start = self.position;
        if self.memo.skipped / PASSES > self.input_length().max(FEWEST_BYTES) {
            return self.skip_once().map(drop);
        }
        let skipped = self.skip();
        // The cursor does not say how far a failed skip got.
        let end = if skipped.is_ok() { self.position } else { self.input_length() };
        let length = end.saturating_sub(start);
        self.memo.skipped += length;
        self.memo.trials += (length / BYTES_PER_TRIAL) as u64;
        skipped
    }

    /// As [`skip`](Self::skip), with the memo. Gives how many items another call would visit.
    #[cold]
    fn skip_once(&mut self) -> ReadResult<usize> {
        let start = self.position;
        let location = (self.memo.buffer, self.position);
        let Some(major @ ARRAY..=TAG) = self.next_major() else {
            // A string of JSON is scanned, and one of CBOR may have any number of chunks.
            return self.skip().map(|()| 1 + (self.position - start) / WORTH_REMEMBERING);
        };
        if let Some(end) = self.memo.recall_number(&Topic::End(location)) {
            self.position = Some(end).filter(|&end| end != 0).ok_or(Miss)?;
            return Ok(1);
        }
        let visited = self.skip_content_once(major);
        if visited.is_ok_and(|visited| visited <= WORTH_REMEMBERING) {
            return visited;
        }
        self.allocate(NOTE_BYTES)?;
        self.memo.note_number(&Topic::End(location), if visited.is_ok() { self.position } else { 0 });
        visited.map(|_| 1)
    }

    fn skip_content_once(&mut self, major: u8) -> ReadResult<usize> {
        if major == TAG {
            self.tag_number().ok_or(Miss)?;
            self.enter_outlined()?;
            return self.skip_once().inspect(|_| self.leave()).map(|visited| visited + 1);
        }
        let mut extent = self.open_outlined(major)?;
        let mut visited = 1;
        while self.advance_outlined(&mut extent) {
            visited += self.skip_once()?;
            if major == MAP {
                visited += self.skip_once()?;
            }
        }
        self.close_outlined(extent);
        Ok(visited)
    }
}
