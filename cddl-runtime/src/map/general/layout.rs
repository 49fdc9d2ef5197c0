//! The group of a map, as the planner sees it.

use crate::data::atom::Atom;
use crate::decode::{Decoder, Is, Probe, Purpose, Read, ReadResult, TrialKey};
use crate::map::Cut;

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub min: u64,
    pub max: u64,
    pub cut: Cut,
    /// Its key is a literal or a choice of them, so it claims before the wildcards do.
    pub early: bool,
    /// Its value is a constant or a choice of them, and so is cheap to check.
    pub discriminates: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Entry(Entry),
    Sequence,
    Choice,
    /// One child, which may be absent.
    Optional,
    /// One child, which has to claim a member.
    NonEmpty,
    /// One child, matched greedily between two counts.
    Repeat(u64, u64),
    /// One child, which may contain this node again.
    Recursive,
}

/// A node of a map's group. Generated code uses [`StaticLayout`]; the matcher has its own.
pub trait Layout: Copy {
    /// The same for nodes only if they match the same members.
    fn id(self) -> usize;
    fn node(self) -> Node;
    fn child(self, index: usize) -> Option<Self>;
    /// An entry's key, if it is one literal.
    fn literal(&self) -> Option<Atom<'_>>;
    /// An entry's name for error paths, or nothing.
    fn name(&self) -> &str;
    /// Probes the key of an entry that has no literal.
    fn probe_key(self, decoder: &mut Decoder<'_>) -> ReadResult<()>;
    fn probe_value(self, decoder: &mut Decoder<'_>) -> ReadResult<()>;

    fn children(self) -> impl Iterator<Item = Self> {
        (0..).map_while(move |index| self.child(index))
    }
}

type Test = fn(&mut Decoder<'_>) -> ReadResult<()>;

/// A layout in constant data.
pub struct StaticLayout {
    node: Node,
    children: &'static [StaticLayout],
    literal: Option<Atom<'static>>,
    recursive: Option<fn() -> &'static StaticLayout>,
    name: &'static str,
    key: Test,
    value: Expected,
}

#[derive(Clone, Copy)]
enum Expected {
    Constant(&'static Atom<'static>),
    Passing(Test),
}

impl StaticLayout {
    pub const fn group(node: Node, children: &'static [StaticLayout]) -> Self {
        let none: Test = |_| Ok(());
        Self { node, children, literal: None, recursive: None, name: "", key: none, value: Expected::Passing(none) }
    }

    pub const fn sequence(children: &'static [StaticLayout]) -> Self {
        Self::group(Node::Sequence, children)
    }

    pub const fn choice(children: &'static [StaticLayout]) -> Self {
        Self::group(Node::Choice, children)
    }

    pub const fn recursive(group: fn() -> &'static StaticLayout) -> Self {
        Self { recursive: Some(group), ..Self::group(Node::Recursive, &[]) }
    }

    const fn entry(entry: Entry, name: &'static str, literal: Option<Atom<'static>>, value: Expected) -> Self {
        Self { name, literal, value, ..Self::group(Node::Entry(entry), &[]) }
    }

    /// `key => V`, which occurs at least `min` times.
    pub const fn field<V: for<'de> Read<'de>>(name: &'static str, key: Atom<'static>, min: u64, cut: Cut) -> Self {
        let entry = Entry { min, max: 1, cut, early: true, discriminates: false };
        Self::entry(entry, name, Some(key), Expected::Passing(Is::<V>::probe))
    }

    /// `key => value`.
    pub const fn constant(name: &'static str, key: Atom<'static>, cut: Cut, value: &'static Atom<'static>) -> Self {
        let entry = Entry { min: 1, max: 1, cut, early: true, discriminates: true };
        Self::entry(entry, name, Some(key), Expected::Constant(value))
    }

    /// `min*max K => V`, which is `early` if `K` is a choice of literals.
    pub const fn table<K: for<'de> Read<'de>, V: for<'de> Read<'de>>(
        min: u64,
        max: u64,
        cut: Cut,
        early: bool,
    ) -> Self {
        let entry = Entry { min, max, cut, early, discriminates: false };
        Self { key: Is::<K>::probe, ..Self::entry(entry, "", None, Expected::Passing(Is::<V>::probe)) }
    }

    /// Marks an entry whose value is a choice of constants.
    #[must_use]
    pub const fn discriminating(mut self) -> Self {
        if let Node::Entry(entry) = &mut self.node {
            entry.discriminates = true;
        }
        self
    }
}

impl Layout for &'static StaticLayout {
    fn id(self) -> usize {
        core::ptr::from_ref(self) as usize
    }

    #[inline]
    fn node(self) -> Node {
        self.node
    }

    #[inline]
    fn child(self, index: usize) -> Option<Self> {
        match self.recursive {
            Some(group) => (index == 0).then(group),
            None => self.children.get(index),
        }
    }

    #[inline]
    fn literal(&self) -> Option<Atom<'_>> {
        self.literal
    }

    fn name(&self) -> &str {
        self.name
    }

    fn probe_key(self, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        decoder.probe(TrialKey(self.key as usize, Purpose::Item), self.key)
    }

    fn probe_value(self, decoder: &mut Decoder<'_>) -> ReadResult<()> {
        match self.value {
            Expected::Constant(constant) => {
                decoder.probe(TrialKey(self.id(), Purpose::Constant), |decoder| decoder.constant(constant))
            }
            Expected::Passing(test) => decoder.probe(TrialKey(test as usize, Purpose::Item), test),
        }
    }
}
