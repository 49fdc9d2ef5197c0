//! Finds where an item ends while its bytes are still arriving, looking at each head once.

use alloc::vec::Vec;

use crate::data::{ARRAY, BREAK, BYTES, INDEFINITE, MAP, TAG, TEXT};
use crate::decode::Steps;

/// Stands for the count of a container that ends at a break.
const UNTIL_BREAK: u128 = u128::MAX;

#[derive(Debug, Default)]
pub(super) struct Framer {
    /// Where the next head starts, which may be past the bytes that have come.
    position: usize,
    /// How many items each open container still needs.
    open: Vec<u128>,
}

pub(super) enum Frame {
    Whole(usize),
    /// The item has at least this many bytes.
    AtLeast(usize),
    /// It is not well-formed, or is too deep.
    Broken,
}

impl Framer {
    /// Goes on where the last call stopped, so `bytes` has to start as it did then.
    pub fn scan(&mut self, bytes: &[u8], depth_limit: usize) -> Frame {
        let mut steps = Steps::default();
        while self.position == 0 || !self.open.is_empty() {
            steps.add(1);
            let Some(&initial) = bytes.get(self.position) else {
                return Frame::AtLeast(self.position.saturating_add(1));
            };
            let major = initial >> 5;
            let info = initial & 31;
            let head_end = self.position + 1 + if (24..28).contains(&info) { 1 << (info - 24) } else { 0 };
            let Some(wide) = bytes.get(self.position + 1..head_end) else { return Frame::AtLeast(head_end) };
            let argument =
                wide.iter().fold(if info < 24 { info.into() } else { 0 }, |n, &byte| n << 8 | u128::from(byte));
            self.position = head_end;

            let inside = match (major, info) {
                _ if initial == BREAK && self.open.pop() == Some(UNTIL_BREAK) => 0,
                (BYTES..=MAP, INDEFINITE) => UNTIL_BREAK,
                (_, 28..) => return Frame::Broken,
                (BYTES | TEXT, _) => {
                    self.position = head_end.saturating_add(argument.try_into().unwrap_or(usize::MAX));
                    0
                }
                (ARRAY, _) => argument,
                (MAP, _) => 2 * argument,
                (TAG, _) => 1,
                _ => 0,
            };
            match inside {
                0 => self.count_item(),
                // A string in chunks may be open inside the deepest container.
                _ if self.open.len() > depth_limit => return Frame::Broken,
                _ => self.open.push(inside),
            }
        }
        if self.position > bytes.len() {
            Frame::AtLeast(self.position)
        } else {
            Frame::Whole(core::mem::take(&mut self.position))
        }
    }

    fn count_item(&mut self) {
        while let Some(left) = self.open.last_mut().filter(|left| **left != UNTIL_BREAK) {
            *left -= 1;
            if *left > 0 {
                break;
            }
            self.open.pop();
        }
    }
}
