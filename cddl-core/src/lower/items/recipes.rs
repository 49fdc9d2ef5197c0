//! What generated code needs to implement `Arbitrary`. `lower::recipes` works it out.

use std::collections::BTreeMap;

use crate::lower::items::ItemId;
use crate::lower::items::repr::Repr;

pub(crate) struct Recipes {
    pub packed_grammar: Vec<u8>,
    /// The node of the grammar that each item is an instance of.
    pub roots: BTreeMap<ItemId, usize>,
    /// The type whose decoder says what matches a node.
    pub judges: BTreeMap<usize, Repr>,
    /// The nodes that stand for a type of the user's own, which may be able to make instances by itself.
    pub foreign: BTreeMap<usize, Repr>,
}
