//! Control operators, with their controllers worked out.

use std::sync::Arc;

use cddl_runtime::rt::{self, Atom, Encoding, Sdnv};

use super::{Constant, IntSet, NodeId, Position};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Lt,
    Le,
    Gt,
    Ge,
}

impl Comparison {
    pub fn holds(self, item: Atom<'_>, bound: Atom<'_>) -> bool {
        match self {
            Self::Lt => rt::lt(item, bound),
            Self::Le => rt::le(item, bound),
            Self::Gt => rt::gt(item, bound),
            Self::Ge => rt::ge(item, bound),
        }
    }
}

#[derive(Clone)]
pub(crate) enum Control {
    Size(IntSet),
    /// The numbers of the bits that may be set, and the controller, from which generated code takes their names.
    Bits(IntSet, NodeId),
    Regexp {
        source: String,
        translated: String,
        compiled: Arc<rt::Pattern>,
    },
    Cbor(NodeId),
    CborSeq(NodeId),
    And {
        other: NodeId,
        is_within: bool,
    },
    Compare(Comparison, Constant),
    /// `.eq` if true, and otherwise `.ne`.
    Equal(bool, NodeId),
    /// The same with a choice of values: `.eq` takes any of them, and `.ne` none.
    EqualAny {
        wanted: bool,
        choice: NodeId,
        values: Arc<[Constant]>,
    },
    Default(NodeId),
    Feature(String),
    Abnf {
        grammar: Arc<[u32]>,
        on_bytes: bool,
    },
    Encoded(Encoding, NodeId),
    /// As `Encoded`, with a type of texts whose UTF-8 is what is encoded.
    EncodedText(Encoding, NodeId),
    Base10(NodeId),
    /// `.sdnv`, `.sdnvseq` or `.oid`.
    Sdnv(Sdnv, NodeId),
    Json(NodeId),
    Printf {
        format: String,
        arguments: Vec<NodeId>,
    },
    Join(Join),
    /// What the option `open` adds: an item that is unknown in one of these ways. No schema can write it.
    Unknown(Vec<Novelty>),
}

/// One way in which an item can be new to the schema: it has none of the `known` values at `place`.
#[derive(Clone)]
pub(crate) struct Novelty {
    /// Discriminators that are known, and after which the one at `place` tells the alternatives apart.
    pub given: Vec<(Position, Constant)>,
    pub place: NamePlace,
    pub known: Vec<Constant>,
}

/// What says which entry or alternative an item is meant for.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum NamePlace {
    /// The item is a map's key, and may be of any kind.
    Key,
    Itself,
    TagNumber,
    Inside(Position),
}

/// The array of a `.join` as an automaton with one state for each element.
#[derive(Clone, Default)]
pub(crate) struct Join {
    pub elements: Vec<NodeId>,
    /// Which elements may come first, and then which may follow each. One past the last is the end.
    pub follow: Vec<Vec<usize>>,
}

/// What is true of a float that is not in the range.
pub(crate) fn outside_floats(min: f64, max: f64, inclusive: bool) -> String {
    format!("is outside {min:?}{}{max:?}", if inclusive { ".." } else { "..." })
}

impl Control {
    /// What is true of a scalar that fails the control.
    pub fn complaint(&self) -> String {
        match self {
            Self::Size(sizes) => format!("does not have the size {sizes}"),
            Self::Bits(bits, _) => format!("has a bit set outside {bits}"),
            Self::Regexp { source, .. } => format!("does not match the pattern {}", Atom::Text(source)),
            Self::Compare(Comparison::Lt, bound) => format!("is not less than {}", bound.value),
            Self::Compare(Comparison::Le, bound) => format!("is not at most {}", bound.value),
            Self::Compare(Comparison::Gt, bound) => format!("is not greater than {}", bound.value),
            Self::Compare(Comparison::Ge, bound) => format!("is not at least {}", bound.value),
            Self::Cbor(_)
            | Self::CborSeq(_)
            | Self::And { .. }
            | Self::Equal(..)
            | Self::EqualAny { .. }
            | Self::Default(_)
            | Self::Feature(_)
            | Self::Abnf { .. }
            | Self::Encoded(..)
            | Self::EncodedText(..)
            | Self::Base10(_)
            | Self::Sdnv(..)
            | Self::Json(_)
            | Self::Printf { .. }
            | Self::Join(_)
            | Self::Unknown(_) => "fails a control".into(),
        }
    }

    /// The types that the control matches something against.
    pub fn types(&self) -> &[NodeId] {
        match self {
            Self::Cbor(node) | Self::CborSeq(node) | Self::And { other: node, .. } => std::slice::from_ref(node),
            Self::Encoded(_, node) | Self::Base10(node) | Self::Json(node) => std::slice::from_ref(node),
            Self::EncodedText(_, node) | Self::Sdnv(_, node) => std::slice::from_ref(node),
            Self::Printf { arguments, .. } => arguments,
            Self::Join(join) => &join.elements,
            Self::Size(_) | Self::Bits(..) | Self::Regexp { .. } | Self::Compare(..) | Self::Equal(..) => &[],
            Self::EqualAny { .. } | Self::Default(_) | Self::Feature(_) | Self::Abnf { .. } | Self::Unknown(_) => &[],
        }
    }
}
