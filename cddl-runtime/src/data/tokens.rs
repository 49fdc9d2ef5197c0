//! The heads of a CBOR item as they are spelled, for code that cares how wide each is.

use super::float::{HALF, SINGLE};
use super::{BREAK, BYTES, INDEFINITE, SIMPLE, TEXT};

/// A head, with the content that follows it if it starts a definite string.
#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub major: u8,
    /// `None` for an indefinite length and for a break.
    pub argument: Option<u64>,
    pub head: &'a [u8],
    pub content: &'a [u8],
}

impl Token<'_> {
    pub fn float(self) -> Option<f64> {
        match (self.major, self.head.len(), self.argument?) {
            (SIMPLE, 3, bits) => Some(HALF.widen(bits as u32)),
            (SIMPLE, 5, bits) => Some(SINGLE.widen(bits as u32)),
            (SIMPLE, 9, bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }
}

/// The tokens of bytes that are known to be well formed. In any others, they end early.
#[derive(Clone, Copy)]
pub(crate) struct Tokens<'a>(pub &'a [u8]);

impl Tokens<'_> {
    /// Whether a container has another entry after `done` of them. Passes the break that ends an indefinite one.
    pub fn has_entry(&mut self, container: Token<'_>, done: usize) -> bool {
        match (container.argument, self.0) {
            (_, []) => false,
            (Some(count), _) => (done as u64) < count,
            (None, [BREAK, rest @ ..]) => {
                self.0 = rest;
                false
            }
            (None, _) => true,
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let bytes = core::mem::take(&mut self.0);
        let (major, info) = bytes.first().map(|initial| (initial >> 5, initial & 31))?;
        let width = if (24..28).contains(&info) { 1 << (info - 24) } else { 0 };
        let (head, rest) = bytes.split_at_checked(1 + width)?;
        let argument = match info {
            INDEFINITE => None,
            0..24 => Some(info.into()),
            _ => Some(head[1..].iter().fold(0, |n, &byte| (n << 8) | u64::from(byte))),
        };
        let length = argument.filter(|_| matches!(major, BYTES | TEXT)).unwrap_or(0);
        let (content, rest) = rest.split_at_checked(length.try_into().ok()?)?;
        self.0 = rest;
        Some(Token { major, argument, head, content })
    }
}
