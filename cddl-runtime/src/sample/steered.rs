//! Numbers, lengths and texts from a fuzzer's input.
//!
//! A random sample favours what reads well. These reach every value instead, and each takes the same number of bytes
//! whatever those are, so that changing one does not shift the meaning of the rest. Zeros give the simplest value.

use alloc::string::String;

use super::Sampler;
use super::scalars::{LONGEST, LONGEST_BY_CHOICE};
use crate::data::float::HALF;
use crate::grammar::{Entry, IntSet};

impl Sampler<'_> {
    pub(super) fn steered_int(&mut self, set: &IntSet) -> Option<i128> {
        let nearest_zero = |&(min, max): &(i128, i128)| 0.clamp(min, max);
        let &(min, max) = match self.dice.is_spent() {
            true => set.ranges().iter().min_by_key(|range| nearest_zero(range).abs())?,
            false => self.dice.choice(set.ranges())?,
        };
        let origin = nearest_zero(&(min, max));
        let span = max - min;
        // A narrow range needs no help to reach its edges.
        let style = if span > 255 { self.dice.u8(..) } else { 0 };
        let distance = self.dice.i128(0..=span.min(u64::MAX.into()));
        let distance = match style % 8 {
            0..=2 => distance & 0xff,
            3 => distance & 0xffff,
            4 => distance & 0xffff_ffff,
            5 | 6 => distance,
            _ => return Some(if style < 128 { max } else { min }),
        };
        let offset = if style < 128 { distance } else { -1 - distance };
        let n = origin + offset;
        Some(match (min..=max).contains(&n) {
            true => n,
            false if (min..=max).contains(&(origin - offset)) => origin - offset,
            false => min + (n - min).rem_euclid(span + 1),
        })
    }

    pub(super) fn steered_length(&mut self, sizes: Option<&IntSet>) -> Option<usize> {
        let possible = IntSet::range(0, LONGEST);
        let sizes = sizes.map(|sizes| sizes.intersect(&possible)).unwrap_or(possible);
        if self.dice.is_spent() {
            // If the shortest was refused, one that is a little longer is tried.
            let &(min, max) = sizes.ranges().first()?;
            return Some(self.dice.i128(min..=max.min(min + 2)) as usize);
        }
        let &(min, max) = self.dice.choice(sizes.ranges())?;
        let style = if min < max { self.dice.u8(..) } else { 0 };
        Some(min as usize + beyond_least(style, 12, (max - min) as u64) as usize)
    }

    /// How often an entry occurs, by the byte `style`.
    pub(super) fn steered_count(&self, entry: &Entry, style: u8) -> u64 {
        // Each occurrence needs input to differ from the others.
        entry.min + beyond_least(style, 4, entry.max - entry.min).min(1 + self.dice.bytes_left() as u64)
    }

    pub(super) fn steered_float(&mut self, bits: u8, edges: &[f64]) -> f64 {
        let style = self.dice.u8(..);
        let pattern = self.dice.u64(..=u64::MAX >> (64 - bits));
        let any = match bits {
            16 => HALF.widen(pattern as u32),
            32 => f32::from_bits(pattern as u32).into(),
            _ => f64::from_bits(pattern),
        };
        match style {
            160..240 if any.is_finite() => any,
            240.. => edges[usize::from(style) % edges.len()],
            // Even the narrowest float holds these.
            _ => f64::from(pattern as i16 % 2048) / 8.0,
        }
    }

    /// A text of exactly so many bytes, from as many. ASCII in the input is the same in the text.
    pub(super) fn steered_text(&mut self, length: usize) -> String {
        let mut text = String::new();
        while text.len() < length {
            let byte = if self.dice.is_spent() { b'a' } else { self.dice.u8(..) };
            text.push(match (byte, length - text.len()) {
                (..0x80, _) => byte.into(),
                (0xe8..0xf0, 2..) => self.wide_char(0x80 + u32::from(byte & 7) * 0xf0, 0xef),
                (0xf0..0xf8, 3..) => self.wide_char(0x800, 0xf7ff),
                (0xf8.., 4..) => self.wide_char(0x1_0000, 0xf_ffff),
                _ => (b'a' + byte % 26).into(),
            });
        }
        text
    }

    /// A character that is at most `span` after `first`. The replacement character is as long as a surrogate.
    fn wide_char(&mut self, first: u32, span: u32) -> char {
        char::from_u32(first + self.dice.u32(..=span)).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

/// A number up to `most`: mostly one below `usual`, sometimes a larger one, and seldom the edge.
fn beyond_least(style: u8, usual: u64, most: u64) -> u64 {
    let number = match u64::from(style) {
        style @ ..228 => style % usual,
        style @ ..254 => usual + (style - 228) * usual.div_ceil(4),
        _ => return most.min(LONGEST_BY_CHOICE as u64),
    };
    if number > most { number % (most + 1) } else { number }
}
