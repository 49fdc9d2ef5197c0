//! What is known about a layout at compile time, so that a map can be read [directly](super::direct).
//!
//! A signature is a Bloom filter of one word: a key, or a pair of a key and a text, sets one bit.

use super::layout::{Cut, Entry, Node, Shape};
use crate::atom::Atom;

/// An integer, or the length and a hash of a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    word: u64,
    /// 0 for an integer, and otherwise one more than the length.
    size: usize,
}

const fn mix(word: u64) -> u64 {
    word.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Key {
    #[inline]
    pub const fn int(n: i64) -> Self {
        Self { word: n as u64, size: 0 }
    }

    #[inline]
    pub const fn text(text: &[u8]) -> Self {
        let word = if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
            mix(u64::from_le_bytes(*first)).rotate_left(32) ^ u64::from_le_bytes(*last)
        } else if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
            ((u32::from_le_bytes(*first) as u64) << 32) | u32::from_le_bytes(*last) as u64
        } else if let [first, ..] = *text {
            u32::from_le_bytes([first, text[text.len() / 2], text[text.len() - 1], 0]) as u64
        } else {
            0
        };
        Self { word, size: text.len() + 1 }
    }

    #[inline]
    pub const fn of(literal: &Atom<'_>) -> Option<Self> {
        match *literal {
            Atom::Int(n) if n as i64 as i128 == n => Some(Self::int(n as i64)),
            Atom::Text(text) => Some(Self::text(text.as_bytes())),
            _ => None,
        }
    }

    #[inline]
    pub const fn bit(self) -> u64 {
        1 << (mix(self.word ^ (self.size as u64).rotate_right(8)) >> 58)
    }

    #[inline]
    pub const fn bit_with(self, text: &[u8]) -> u64 {
        let value = Self::text(text);
        Self { word: mix(self.word) ^ value.word, ..value }.bit()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Traits {
    /// The signature of the literal keys.
    keys: u64,
    /// Bits that the signature of every matching map has.
    pub needs: u64,
    /// No group in it is repeated, recursive or has to take a member.
    pub is_direct: bool,
    /// An entry whose key is not one literal can take or lock a member before a wildcard gets it.
    pub holds_back: bool,
}

impl Traits {
    pub const fn of_entry(entry: Entry, literal: &Option<Atom<'_>>, constant: &Option<Atom<'_>>) -> Self {
        let Some(literal) = literal else {
            return Self {
                keys: 0,
                needs: 0,
                is_direct: true,
                holds_back: entry.early || !matches!(entry.cut, Cut::No),
            };
        };
        if let Atom::ByFormat([json, cbor]) = *literal {
            let keys =
                Self::of_entry(entry, &Some(*json), &None).keys | Self::of_entry(entry, &Some(*cbor), &None).keys;
            return Self { keys, needs: 0, is_direct: true, holds_back: false };
        }
        let (keys, pair) = match (Key::of(literal), constant) {
            (Some(key), Some(Atom::Text(text))) => (key.bit(), key.bit_with(text.as_bytes())),
            (Some(key), _) => (key.bit(), 0),
            (None, _) => (0, 0),
        };
        Self { keys, needs: if entry.min > 0 { keys | pair } else { 0 }, is_direct: true, holds_back: false }
    }

    pub const fn of_group(node: Node, mut children: &[Shape]) -> Self {
        let is_direct = matches!(node, Node::Sequence | Node::Choice | Node::Optional);
        let needs = if matches!(node, Node::Choice) { u64::MAX } else { 0 };
        let mut all = Self { keys: 0, needs, is_direct, holds_back: false };
        while let [Shape { traits, .. }, rest @ ..] = children {
            all.keys |= traits.keys;
            all.is_direct &= traits.is_direct;
            all.holds_back |= traits.holds_back;
            match node {
                Node::Sequence => all.needs |= traits.needs,
                Node::Choice => all.needs &= traits.needs,
                _ => {}
            }
            children = rest;
        }
        all
    }
}

impl Shape {
    /// False if no entry has `key` as its literal.
    pub(super) fn may_name(&self, key: Key) -> bool {
        self.traits.keys & key.bit() != 0
            && match &self.literal {
                Some(Atom::ByFormat(spellings)) => spellings.iter().any(|literal| Key::of(literal) == Some(key)),
                Some(literal) => Key::of(literal) == Some(key),
                None => self.children.iter().any(|child| child.may_name(key)),
            }
    }
}
