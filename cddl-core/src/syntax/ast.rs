//! The syntax tree. Whether a name is a type or a group is not known yet, so both are [`Expr`]s.

use cddl_runtime::Value;

use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Assign {
    Define,
    AddType,
    AddGroup,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub name: Name,
    pub params: Vec<Name>,
    pub assign: Assign,
    /// Absent if the rule has a syntax error.
    pub body: Option<Entry>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub occurs: Option<(u64, u64)>,
    pub key: Option<Key>,
    pub value: Expr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Key {
    /// A bareword is a text value here.
    pub expr: Expr,
    pub cut: bool,
}

/// The alternatives of a group, each a list of entries.
pub(crate) type Group = Vec<Vec<Entry>>;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Value(Value),
    Name(Name, Vec<Expr>),
    Choice(Vec<Expr>),
    Range {
        min: Box<Expr>,
        max: Box<Expr>,
        inclusive: bool,
    },
    Control {
        target: Box<Expr>,
        operator: Name,
        controller: Box<Expr>,
    },
    /// Parentheses that hold more than a type.
    Group(Group),
    Array(Group),
    Map(Group),
    Unwrap(Box<Expr>),
    Enumerate(Box<Expr>),
    /// `#6.number(content)`.
    Tag {
        number: Option<Box<Expr>>,
        content: Box<Expr>,
    },
    /// `#major.argument`.
    Major {
        major: u8,
        argument: Option<Box<Expr>>,
    },
    Any,
}

impl Entry {
    /// Whether this is only a type, or only the name of a group.
    pub fn is_bare(&self) -> bool {
        self.occurs.is_none() && self.key.is_none()
    }
}

/// Defines a walk over everything in an entry, by shared or by exclusive reference.
macro_rules! walk {
    ($walk:ident, $iter:ident $(, $mut:tt)?) => {
        impl Entry {
            /// Calls `visit` on each expression, outermost first.
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                self.key.$iter().for_each(|key| key.expr.$walk(visit));
                self.value.$walk(visit);
            }
        }

        impl Expr {
            fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                visit(self);
                match &$($mut)? self.kind {
                    ExprKind::Value(_) | ExprKind::Any => {}
                    ExprKind::Name(_, all) | ExprKind::Choice(all) => {
                        all.$iter().for_each(|each| each.$walk(visit));
                    }
                    ExprKind::Range { min: a, max: b, .. }
                    | ExprKind::Control { target: a, controller: b, .. } => {
                        a.$walk(visit);
                        b.$walk(visit);
                    }
                    ExprKind::Group(group) | ExprKind::Array(group) | ExprKind::Map(group) => {
                        group.$iter().flatten().for_each(|entry| entry.$walk(visit));
                    }
                    ExprKind::Unwrap(inner) | ExprKind::Enumerate(inner) => inner.$walk(visit),
                    ExprKind::Tag { number, content } => {
                        number.$iter().for_each(|number| number.$walk(visit));
                        content.$walk(visit);
                    }
                    ExprKind::Major { argument, .. } => {
                        argument.$iter().for_each(|argument| argument.$walk(visit));
                    }
                }
            }
        }
    };
}

walk!(walk, iter);
walk!(walk_mut, iter_mut, mut);
