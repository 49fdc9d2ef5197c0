//! The steps that typed readers inline, as calls. They are for the code that explains a refusal or handles odd input,
//! which every program has and few run.

use super::{Decoder, Extent, Miss, ReadResult};
use crate::data::{NINT, TAG};

impl Decoder<'_> {
    #[inline(never)]
    pub(super) fn extent_outlined(&mut self, major: u8) -> Option<Extent> {
        self.extent(major)
    }

    #[inline(never)]
    pub(super) fn open_outlined(&mut self, major: u8) -> ReadResult<Extent> {
        let extent = self.extent_outlined(major).ok_or(Miss)?;
        self.enter_outlined().map(|()| extent)
    }

    #[inline(never)]
    pub(super) fn open_any_outlined(&mut self, major: u8) -> ReadResult<Extent> {
        let start = self.position;
        let extent = self.extent_outlined(major).ok_or_else(|| self.malformed(start))?;
        self.enter_outlined().map(|()| extent)
    }

    #[inline(never)]
    pub(super) fn advance_outlined(&mut self, extent: &mut Extent) -> bool {
        self.advance(extent)
    }

    #[inline(never)]
    pub(super) fn close_outlined(&mut self, extent: Extent) {
        self.close(extent);
    }

    #[inline(never)]
    pub(super) fn enter_outlined(&mut self) -> ReadResult<()> {
        self.enter()
    }

    /// Takes the head of a tag, or leaves the cursor alone.
    #[inline]
    pub(super) fn tag_number(&mut self) -> Option<u64> {
        self.argument_outlined(TAG)
    }

    #[inline(never)]
    pub(super) fn argument_outlined(&mut self, major: u8) -> Option<u64> {
        self.argument(major)
    }

    #[inline(never)]
    pub(crate) fn int_item_outlined(&mut self) -> Option<i128> {
        let major = self.next_byte().map(|initial| initial >> 5).filter(|&major| major <= NINT)?;
        self.argument_outlined(major).map(|n| i128::from(n) ^ -i128::from(major))
    }

    #[inline(never)]
    pub(super) fn float_item_outlined(&mut self) -> Option<f64> {
        self.float_item()
    }
}
