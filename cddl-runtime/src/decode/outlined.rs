//! The steps that typed readers inline, as calls. They are for the code that explains a refusal or handles odd input,
//! which every program has and few run.

use super::{Decoder, Extent, ReadResult};
use crate::data::TAG;

impl Decoder<'_> {
    #[inline(never)]
    pub(super) fn open_outlined(&mut self, major: u8) -> ReadResult<Extent> {
        self.open(major)
    }

    #[inline(never)]
    pub(super) fn open_any_outlined(&mut self, major: u8) -> ReadResult<Extent> {
        self.open_any(major)
    }

    #[inline(never)]
    pub(super) fn advance_outlined(&mut self, extent: &mut Extent) -> bool {
        self.advance(extent)
    }

    #[inline(never)]
    pub(super) fn close_outlined(&mut self, extent: Extent) {
        self.close(extent);
    }

    /// Takes the head of a tag, or leaves the cursor alone.
    #[inline(never)]
    pub(super) fn tag_number(&mut self) -> Option<u64> {
        self.argument(TAG)
    }
}
