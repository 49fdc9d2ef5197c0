//! Looking at a text through a window of fixed size, which needs no check of bounds for each byte.

use crate::decode::{Decoder, rarely};

const WINDOW: usize = 32;

/// The bytes from some position on. Past the end of the text they are zero, which no token has.
pub(super) type Window = [u8; WINDOW];

/// The last bytes of a text and as many zeros, for the windows that reach past its end.
pub(crate) struct TextEnd([u8; 2 * WINDOW]);

impl TextEnd {
    pub const NONE: Self = Self([0; 2 * WINDOW]);

    /// Fills in what is [`NONE`](Self::NONE) so far.
    #[cfg(feature = "json")]
    #[inline]
    pub fn copy_from(&mut self, text: &str) {
        match text.as_bytes().last_chunk::<WINDOW>() {
            Some(last) => self.0[..WINDOW].copy_from_slice(last),
            None => self.0[WINDOW - text.len()..WINDOW].copy_from_slice(text.as_bytes()),
        }
    }
}

impl<'de> Decoder<'de> {
    /// Gives `None` for a position that is past the end of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn window(&self, at: usize) -> Option<&'de Window> {
        let rest = self.text.as_bytes().get(at..)?;
        match rest.first_chunk() {
            Some(window) => Some(window),
            None => rarely(self.text_end).0[WINDOW - rest.len()..].first_chunk(),
        }
    }
}

/// The eight bytes from `at`, of which the first is the lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn word_at(window: &Window, at: usize) -> Option<u64> {
    window.get(at..)?.first_chunk().copied().map(u64::from_le_bytes)
}
