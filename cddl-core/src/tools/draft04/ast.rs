//! An old schema as a tree.

use crate::source::Span;

pub(super) struct Schema<'a> {
    pub definitions: Vec<Definition<'a>>,
    pub comments: Vec<Comment<'a>>,
}

pub(super) struct Comment<'a> {
    /// Without the `#`.
    pub text: &'a str,
    pub start: usize,
    /// The end of the token before it, if that is on the same line.
    pub follows: Option<usize>,
    pub has_blank_line_below: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub(super) struct Definition<'a> {
    pub name: Name<'a>,
    pub body: Body<'a>,
    /// Up to and with the opening brace, or the whole of a field.
    pub head: Span,
    pub end: usize,
}

pub(super) enum Body<'a> {
    Field(Type<'a>),
    Structure {
        is_array: bool,
        fields: Vec<Entry<'a>>,
    },
    /// An implicit map. `unlisted` has the types of the other keys and of their values.
    Map {
        members: Vec<Entry<'a>>,
        unlisted: [Type<'a>; 2],
    },
}

/// A field of a structure, or a member of a map.
pub(super) struct Entry<'a> {
    /// The field's name, or the key in today's CDDL. Equal keys are spelled alike.
    pub label: String,
    pub label_span: Span,
    pub value: Type<'a>,
    pub span: Span,
}

pub(super) enum Type<'a> {
    /// In today's spelling.
    Keyword(&'static str),
    Named(Name<'a>),
    Tag(u64, Box<Self>),
    Array(Option<u64>, Box<Self>),
    /// An explicit map, with the types of its keys and values.
    Map(Box<[Self; 2]>),
}

impl Type<'_> {
    pub const ANY: Self = Self::Keyword("any");

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Keyword(_) | Self::Named(_) => &[],
            Self::Tag(_, part) | Self::Array(_, part) => std::slice::from_ref(part),
            Self::Map(parts) => parts.as_slice(),
        }
    }

    /// How many tags, arrays and maps stand inside one another.
    pub fn nesting(&self) -> usize {
        self.parts().iter().map(|part| part.nesting() + 1).max().unwrap_or(0)
    }
}
