//! What a random schema means, built beside its text so that the oracle needs no part of the compiler.

use cddl_runtime::Value;

#[derive(Clone)]
pub enum Type {
    Leaf(fn(&Value) -> bool),
    Literal(Value),
    Choice(Vec<Type>),
    Array(Group),
    Map(Group),
    /// The least and the greatest tag number, and the content.
    Tag(u64, u64, Box<Type>),
    And(Box<Type>, Box<Type>),
    /// `.ne`, and `.default` when strict.
    Except(Box<Type>, Value),
    Cbor(Box<Type>),
    CborSeq(Box<Type>),
    Rule(usize),
}

/// The alternatives, each a list of entries.
pub type Group = Vec<Vec<Entry>>;

#[derive(Clone)]
pub struct Entry {
    pub min: usize,
    pub max: usize,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    Member {
        key: Option<Type>,
        cut: bool,
        value: Type,
    },
    Group(Group),
    /// The innermost group that has one of these in it, again.
    Recursion,
}

pub struct Schema {
    pub text: String,
    pub strict: bool,
    /// The first is `start`.
    pub rules: Vec<Type>,
}
