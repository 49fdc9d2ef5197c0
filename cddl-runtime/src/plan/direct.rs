//! Reading a small map without a plan, and so without allocating.
//!
//! This does what the planner's first run does: each choice takes its first alternative whose required
//! keys and constants are there, and each entry takes its members. It gives up on anything else, such
//! as a member left over or a value that does not fit, and then the planner decides.

use super::Claims;
use super::layout::{Layout, Node, Shape};
use super::signature::Key;
use crate::atom::Atom;
use crate::decode::{Decoder, Head, MAP, Miss, Site, Step};

const MOST_MEMBERS: usize = 24;

#[derive(Clone, Copy)]
struct Member {
    key: Key,
    key_at: u32,
    value_at: u32,
}

/// The members of a map whose keys are all integers or whole texts.
pub(super) struct Index {
    root: &'static Shape,
    members: [Member; MOST_MEMBERS],
    count: usize,
    /// The signature of the keys, and of each pair of a key and a text.
    signature: u64,
    /// A bit for each member that no entry has taken.
    free: u32,
}

impl<'de> Decoder<'de> {
    /// Reads a map whose group is `shape`.
    pub fn shaped<T>(&mut self, shape: &'static Shape, build: fn(&mut Claims<'_, 'de>) -> Step<T>) -> Step<T> {
        if shape.traits.is_direct
            && self.tries_directly()
            && let Some(value) = self.attempt_at(Site(shape.id(), 6), |decoder| decoder.directly(shape, build))
        {
            return Ok(value);
        }
        self.planned(shape, build)
    }

    #[inline]
    fn directly<T>(&mut self, root: &'static Shape, build: fn(&mut Claims<'_, 'de>) -> Step<T>) -> Step<T> {
        let members = [Member { key: Key::int(0), key_at: 0, value_at: 0 }; MOST_MEMBERS];
        let mut index = Index { root, members, count: 0, signature: 0, free: 0 };
        let end = index.enter(self).ok_or(Miss)?;
        let value = build(&mut Claims::direct(self, &mut index));
        self.seek(end);
        self.leave();
        if index.free == 0 { value } else { Err(Miss) }
    }
}

impl Index {
    /// Enters the map that comes next, lists its members, and gives where it ends.
    fn enter(&mut self, decoder: &mut Decoder<'_>) -> Option<usize> {
        let mut extent = decoder.open(MAP).ok()?;
        while decoder.advance(&mut extent) {
            let key_at = decoder.position();
            let key = match (decoder.next_byte()?, decoder.take_head()) {
                (..0x40, Head::Int(n)) => Key::int(n),
                (..0x7f, Head::Text(text)) => Key::text(text),
                _ => return None,
            };
            let value_at = decoder.position();
            // Keys that only look the same are for the planner to tell apart.
            if self.signature & key.bit() != 0 && self.members[..self.count].iter().any(|member| member.key == key) {
                return None;
            }
            self.signature |= key.bit();
            match decoder.next_byte()? {
                0x60..0x80 => match decoder.take_head() {
                    Head::Text(text) => self.signature |= key.bit_with(text),
                    _ => return None,
                },
                _ => decoder.look_past().ok()?,
            }
            let (key_at, value_at) = (key_at.try_into().ok()?, value_at.try_into().ok()?);
            *self.members.get_mut(self.count)? = Member { key, key_at, value_at };
            self.count += 1;
        }
        self.free = (1 << self.count) - 1;
        Some(decoder.position() + usize::from(extent.is_indefinite()))
    }

    /// The member that has the key `literal`.
    #[inline]
    fn find(&self, decoder: &Decoder<'_>, literal: &Atom<'_>) -> Option<usize> {
        let literal = &literal.in_format(decoder.format());
        let key = Key::of(literal).filter(|key| self.signature & key.bit() != 0)?;
        let index = self.members[..self.count].iter().position(|member| member.key == key)?;
        match literal {
            Atom::Text(text) => {
                decoder.before(self.members[index].value_at as usize).ends_with(text.as_bytes()).then_some(index)
            }
            _ => Some(index),
        }
    }

    /// Where the key and the value of a member start.
    #[inline]
    pub fn positions(&self, member: usize) -> (usize, usize) {
        (self.members[member].key_at as usize, self.members[member].value_at as usize)
    }

    #[inline]
    pub fn free(&self) -> u32 {
        self.free
    }

    #[inline]
    pub fn take(&mut self, member: usize) {
        self.free &= !(1 << member);
    }

    /// Takes the member that has the key `literal`, if it is free.
    #[inline]
    pub fn take_literal(&mut self, decoder: &Decoder<'_>, literal: &Atom<'_>) -> Option<(usize, usize)> {
        let member = self.find(decoder, literal).filter(|member| self.free & (1 << member) != 0)?;
        self.take(member);
        Some(self.positions(member))
    }

    /// The first member from `from` on that an entry whose key is not one literal may take.
    pub fn candidate(&self, from: usize, is_early: bool) -> Option<usize> {
        let traits = &self.root.traits;
        // A wildcard comes after all literal keys, and a cut may keep a member from it.
        let is_open = |key: Key| is_early || (!traits.holds_back && !self.root.may_name(key));
        (from..self.count).find(|&member| self.free & (1 << member) != 0 && is_open(self.members[member].key))
    }

    /// As [`Planner::viable`](super::search::Planner::viable).
    #[inline]
    pub fn is_viable(&self, decoder: &mut Decoder<'_>, node: &'static Shape) -> bool {
        node.traits.needs & !self.signature == 0 && self.has_what_is_needed(decoder, node)
    }

    fn has_what_is_needed(&self, decoder: &mut Decoder<'_>, node: &'static Shape) -> bool {
        match (node.node, &node.literal) {
            (Node::Entry(entry), Some(literal)) if entry.min > 0 => self.find(decoder, literal).is_some_and(|member| {
                decoder.seek(self.positions(member).1);
                !entry.discriminates || node.probe_value(decoder).is_ok()
            }),
            (Node::Sequence, _) => node.children.iter().all(|child| self.is_viable(decoder, child)),
            (Node::Choice, _) => node.children.iter().any(|child| self.is_viable(decoder, child)),
            _ => true,
        }
    }
}
