//! What the planner asks about members: which an entry could take, and whether their keys and values fit it.

use alloc::vec::Vec;
use core::ops::Range;

use super::layout::{Layout, Node};
use super::search::Planner;
use crate::data::atom::Atom;

impl<L: Layout> Planner<'_, '_, L> {
    /// The members whose key may fit an entry.
    #[inline]
    pub fn candidates(&mut self, node: L, from: usize) -> Range<usize> {
        match node.literal() {
            Some(key) => self.find(key).map_or(0..0, |index| index..index + 1),
            None => from..self.members.len(),
        }
    }

    #[inline]
    fn find(&mut self, key: Atom<'_>) -> Option<usize> {
        let key = key.in_format(self.decoder.format());
        if let Atom::Float(_) | Atom::Compound(_) = key {
            return self.find_by_form(key);
        }
        let search = |key: Atom<'_>| self.members.binary_search_by(|member| member.key.cmp_atom(key)).ok();
        search(key).or_else(|| search(Atom::Text(&self.decoder.spelling(key)?)))
    }

    /// `-0.0` is the same key as `0.0`, but does not match that literal.
    #[cold]
    fn find_by_form(&mut self, key: Atom<'_>) -> Option<usize> {
        let form = self.decoder.form_of_constant(key).ok()?;
        let member = self.members.binary_search_by(|member| member.key.cmp(&form)).ok()?;
        self.decoder.seek(self.members[member].key_at);
        self.decoder.untraced(|decoder| decoder.constant(&key)).ok().map(|()| member)
    }

    /// Whether the key of one of the [`candidates`](Self::candidates) fits.
    #[inline]
    pub fn key_fits(&mut self, node: L, member: usize) -> bool {
        node.literal().is_some() || {
            self.decoder.seek(self.members[member].key_at);
            node.probe_key(self.decoder).is_ok()
        }
    }

    #[inline]
    pub fn value_fits(&mut self, node: L, member: usize) -> bool {
        let discriminates = matches!(node.node(), Node::Entry(entry) if entry.discriminates);
        !(self.exact || discriminates) || {
            self.decoder.seek(self.members[member].value_at);
            node.probe_value(self.decoder).is_ok()
        }
    }

    /// False if the node fails whatever else is chosen, for want of a literal key or a constant.
    pub fn viable(&mut self, node: L) -> bool {
        match node.node() {
            Node::Entry(entry) if entry.min > 0 && node.literal().is_some() => {
                self.candidates(node, 0).any(|index| !entry.discriminates || self.value_fits(node, index))
            }
            Node::Sequence | Node::NonEmpty => node.children().all(|child| self.viable(child)),
            Node::Choice => node.children().any(|child| self.viable(child)),
            Node::Entry(_) | Node::Optional | Node::Repeat(..) | Node::Recursive => true,
        }
    }

    pub fn touched(&mut self, node: L) -> Vec<usize> {
        (0..self.members.len()).filter(|&member| self.touches(node, member)).collect()
    }

    pub fn touches_any(&mut self, node: L, members: &[usize]) -> bool {
        members.iter().any(|&member| self.touches(node, member))
    }

    /// Whether some entry in the node could claim or lock the member.
    pub fn touches(&mut self, node: L, member: usize) -> bool {
        match (node.node(), node.literal()) {
            (Node::Entry(_), Some(key)) => self.find(key) == Some(member),
            (Node::Entry(_), None) => self.key_fits(node, member),
            (Node::Recursive, _) => true,
            _ => node.children().any(|child| self.touches(child, member)),
        }
    }
}
