//! What a node of the model can be.

use cddl_runtime::Value;
use cddl_runtime::rt::Cut;

use super::{Constant, Control, IntSet, NodeId, RuleId};
use crate::source::Span;
use crate::syntax::comments::Comments;

#[derive(Clone)]
pub(crate) enum Kind {
    Any,
    /// Never an array, a map or a tag.
    Const(Value),
    /// A scalar that JSON and CBOR each spell in their own way. Neither takes the other's spelling.
    ByFormat(Constant),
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
    /// `is_list` marks sockets and enumerations, which are lists however few alternatives they have.
    Choice {
        alternatives: Vec<Alternative>,
        is_list: bool,
    },
    Control {
        target: NodeId,
        control: Control,
    },
    Rule(RuleId),
    /// `~wrapper`, which stands for `inner`.
    Unwrapped {
        wrapper: NodeId,
        inner: NodeId,
    },
    Sequence(Vec<Entry>),
    /// Each alternative is a group.
    GroupChoice(Vec<Alternative>),
}

/// A pattern for whole families of [`Kind`], as in `kinds!(leaf | group)`.
///
/// A match over kinds has no catch-all arm, so that a new kind stops the build wherever it has to be thought about.
/// Add one to a family only if it is treated like the others everywhere.
macro_rules! kinds {
    (leaf) => { Kind::Const(_) | kinds!(leaf_but_const) };
    (leaf_but_const) => {
        Kind::Any
            | Kind::ByFormat(_)
            | Kind::Int(..)
            | Kind::Float(_)
            | Kind::FloatRange { .. }
            | Kind::Bytes
            | Kind::Text
            | Kind::Simple(..)
            | Kind::Major { .. }
    };
    (container) => { Kind::Tag { .. } | Kind::Array(_) | Kind::Map(_) };
    (reference) => { Kind::Rule(_) | Kind::Unwrapped { .. } };
    (group) => { Kind::Sequence(_) | Kind::GroupChoice(_) };
    ($first:ident $(| $more:ident)+) => { kinds!($first) $(| kinds!($more))+ };
}
pub(crate) use kinds;

#[derive(Clone)]
pub(crate) struct Alternative {
    pub node: NodeId,
    /// The key that it had in an enumeration.
    pub label: Option<String>,
    pub comments: Comments,
    pub span: Span,
}

impl Alternative {
    /// Whether its key or a comment names it.
    pub fn has_own_name(&self) -> bool {
        self.label.is_some() || self.comments.name.is_some() || self.comments.implied_name.is_some()
    }
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub min: u64,
    pub max: u64,
    pub key: Option<NodeId>,
    pub cut: Cut,
    /// A type, or a group if there is no key.
    pub value: NodeId,
    /// In an array, how many elements a `?` leaves for the entries after it.
    pub room: u64,
    /// In a map, the group has to claim a member though each of its entries is optional.
    pub non_empty: bool,
    pub comments: Comments,
    pub span: Span,
}

impl Entry {
    pub fn is_once(&self) -> bool {
        (self.min, self.max) == (1, 1)
    }

    pub fn is_optional(&self) -> bool {
        (self.min, self.max) == (0, 1)
    }
}
