//! What the sampler needs to know of a schema.
//!
//! The sampler lives in this crate, since generated code can call nothing else. So the compiler hands it a
//! [`Grammar`]: directly for `cddl generate`, and packed into a byte string for the option `arbitrary`.

mod first_set;
mod int_set;
mod packing;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Index;

use crate::Value;
use crate::control::Sdnv;
use crate::strings::Encoding;
pub use first_set::FirstSet;
pub use int_set::IntSet;

/// The height of a type that has no finite instance.
pub const ENDLESS: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub usize);

/// A graph of types and groups.
#[derive(Default)]
pub struct Grammar {
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub kind: Kind,
    /// A name has neither this nor `ints`: they are those of what it stands for.
    pub first_set: FirstSet,
    /// The type's values, if they are all integers and can be given as ranges.
    pub ints: Option<IntSet>,
    /// How far it is from an end, or [`ENDLESS`].
    pub height: usize,
    /// About how many bytes its smallest instance has.
    pub least_size: u64,
    /// The fewest elements that it takes in an array.
    pub min_length: u64,
    /// The judge may refuse what its structure allows, as a type of the user's own can.
    pub is_doubted: bool,
}

pub enum Kind {
    Any,
    Const(Value),
    /// A scalar that each format spells in its own way.
    ByFormat {
        cbor: Value,
        json: Value,
    },
    Int(i128, i128),
    /// The floats that fit in so many bits.
    Float(u8),
    FloatRange {
        min: f64,
        max: f64,
        inclusive: bool,
    },
    Bytes,
    Text,
    Simple(u8, u8),
    /// `#4` to `#7` with no stated content; for arrays and maps, with bounds on the entries.
    Major {
        major: u8,
        min: u64,
        max: u64,
    },
    Tag {
        numbers: IntSet,
        content: NodeId,
    },
    Array(NodeId),
    Map(NodeId),
    Choice(Vec<NodeId>),
    Control {
        target: NodeId,
        control: Control,
    },
    /// Whatever only stands for another node, such as the name of a rule.
    Name(NodeId),
    /// `~uri` and its kin: the content of a tag, without the tag.
    Untagged {
        number: u64,
        inner: NodeId,
    },
    /// Its entries as an array sees them, and as a map does.
    Sequence {
        elements: Vec<Entry>,
        members: Vec<Entry>,
    },
    GroupChoice(Vec<NodeId>),
}

/// A pattern for the kinds that hold no other node.
#[cfg(feature = "_sample")]
macro_rules! leaves {
    () => {
        Kind::Any
            | Kind::Const(_)
            | Kind::ByFormat { .. }
            | Kind::Int(..)
            | Kind::Float(_)
            | Kind::FloatRange { .. }
            | Kind::Bytes
            | Kind::Text
            | Kind::Simple(..)
            | Kind::Major { .. }
    };
}
#[cfg(feature = "_sample")]
pub(crate) use leaves;

/// What a control operator tells of where its instances are.
pub enum Control {
    /// It gives no clue, so the sampler draws values of the target until one passes.
    Filter,
    Size(IntSet),
    Bits(IntSet),
    /// In the syntax of `regex-syntax`.
    Regexp(String),
    Cbor(NodeId),
    CborSeq(NodeId),
    And(NodeId),
    /// `.lt` and its kin, with the bound.
    Compare(Value),
    Equal(Value),
    /// `.eq` with a choice of values.
    EqualAny(Vec<Value>),
    Abnf {
        grammar: Vec<u32>,
        on_bytes: bool,
    },
    Encoded(Encoding, NodeId),
    Base10(NodeId),
    Sdnv(Sdnv, NodeId),
    Json(NodeId),
    Printf {
        format: String,
        arguments: Vec<NodeId>,
    },
    /// `follow` has the elements that may come first, and then those that may follow each. One past the last is the end.
    Join {
        elements: Vec<NodeId>,
        follow: Vec<Vec<usize>>,
    },
    /// What the option `open` adds: an item that is unknown in one of these ways.
    Unknown(Vec<Novelty>),
}

/// One way in which an item can be new to the schema: it has none of the `known` values at `place`.
pub struct Novelty {
    /// Discriminators that are known, and after which the one at `place` tells the alternatives apart.
    pub given: Vec<(Position, Value)>,
    pub place: NamePlace,
    pub known: Vec<Value>,
}

/// What says which entry or alternative an item is meant for.
pub enum NamePlace {
    Key,
    Itself,
    TagNumber,
    Inside(Position),
}

/// Where in an array or a map a discriminator is.
pub enum Position {
    Element(usize),
    /// The key, as each format spells it.
    Member {
        cbor: Value,
        json: Value,
    },
}

pub struct Entry {
    pub min: u64,
    pub max: u64,
    pub key: Option<NodeId>,
    pub has_literal_key: bool,
    /// A type, or a group if there is no key.
    pub value: NodeId,
    /// In a map, the group has to claim a member though each of its entries is optional.
    pub non_empty: bool,
}

/// What a group is part of.
#[derive(Clone, Copy)]
pub enum Context {
    Array,
    Map,
}

impl Index<NodeId> for Grammar {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Grammar {
    /// A node, and each that it stands for in turn.
    pub fn names(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        core::iter::successors(Some(id), |&id| {
            if let Kind::Name(inner) | Kind::Untagged { inner, .. } = self[id].kind { Some(inner) } else { None }
        })
    }

    /// Follows names to what they stand for.
    pub fn peel(&self, id: NodeId) -> NodeId {
        self.names(id).last().unwrap_or(id)
    }

    pub fn peeled(&self, id: NodeId) -> &Kind {
        &self[self.peel(id)].kind
    }

    pub fn first_set(&self, id: NodeId) -> &FirstSet {
        &self[self.peel(id)].first_set
    }

    pub fn ints(&self, id: NodeId) -> Option<&IntSet> {
        self[self.peel(id)].ints.as_ref()
    }

    pub fn min_length(&self, id: NodeId) -> u64 {
        self[id].min_length
    }

    pub fn is_group(&self, id: NodeId) -> bool {
        matches!(self.peeled(id), Kind::Sequence { .. } | Kind::GroupChoice(_))
    }

    /// The entries of a sequence in a map.
    pub fn members_of(&self, sequence: NodeId) -> &[Entry] {
        self.entries(sequence, Context::Map)
    }

    pub fn entries(&self, sequence: NodeId, context: Context) -> &[Entry] {
        let Kind::Sequence { elements, members } = &self[sequence].kind else { return &[] };
        match context {
            Context::Array => elements,
            Context::Map => members,
        }
    }
}
