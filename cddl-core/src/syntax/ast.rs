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
    pub body: Entry,
    pub span: Span,
    /// A directive has made it as another name for a module's rule, so it is written nowhere.
    pub is_alias: bool,
}

impl Rule {
    /// Whether a syntax error has left it unknown what kind of type or group this is.
    pub fn is_broken(&self) -> bool {
        self.body.is_bare() && matches!(self.body.value.kind, ExprKind::Invalid(_))
    }

    pub fn has_param(&self, name: &str) -> bool {
        self.params.iter().any(|param| param.text == name)
    }

    /// The names that it uses, other than its parameters.
    pub fn references(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.body.walk(&mut |expr| {
            if let ExprKind::Name(name, _) = &expr.kind
                && !self.has_param(&name.text)
            {
                names.push(name.text.clone());
            }
        });
        names
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub occurs: Option<(u64, u64)>,
    pub key: Option<MemberKey>,
    pub value: Expr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct MemberKey {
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
    /// What has a syntax error that was reported, with those of its parts that could be read.
    Invalid(Vec<Expr>),
}

impl Expr {
    /// The alternatives of the group that it holds directly, if it holds one.
    pub fn branches(&self) -> &[Vec<Entry>] {
        match &self.kind {
            ExprKind::Group(group) | ExprKind::Array(group) | ExprKind::Map(group) => group,
            ExprKind::Value(_)
            | ExprKind::Name(..)
            | ExprKind::Choice(_)
            | ExprKind::Range { .. }
            | ExprKind::Control { .. }
            | ExprKind::Unwrap(_)
            | ExprKind::Enumerate(_)
            | ExprKind::Tag { .. }
            | ExprKind::Major { .. }
            | ExprKind::Any
            | ExprKind::Invalid(_) => &[],
        }
    }
}

impl Entry {
    /// An entry with no occurrence and no key.
    pub fn bare(value: Expr) -> Self {
        Self { occurs: None, key: None, span: value.span, value }
    }

    /// An invalid entry that holds this one, so that its parts are still checked.
    pub fn into_invalid(self) -> Self {
        let span = self.span;
        let group = Expr { kind: ExprKind::Group(vec![vec![self]]), span };
        Self::bare(Expr { kind: ExprKind::Invalid(vec![group]), span })
    }

    /// Whether this is only a type, or only the name of a group.
    pub fn is_bare(&self) -> bool {
        self.occurs.is_none() && self.key.is_none()
    }
}

/// Defines a walk over everything in an entry, by shared or by exclusive reference.
macro_rules! walk {
    ($walk:ident, $iter:ident, ($($reference:tt)*) $(, $mut:tt)?) => {
        impl<'a> Entry {
            /// Calls `visit` on each expression, outermost first.
            pub fn $walk(&'a $($mut)? self, visit: &mut impl FnMut($($reference)* Expr)) {
for key in self.key.$iter() { key.expr.$walk(visit); }
                self.value.$walk(visit);
            }
        }

        impl<'a> Expr {
            fn $walk(&'a $($mut)? self, visit: &mut impl FnMut($($reference)* Expr)) {
                visit(self);
                match &$($mut)? self.kind {
                    ExprKind::Value(_) | ExprKind::Any => {}
                    ExprKind::Name(_, all) | ExprKind::Choice(all) | ExprKind::Invalid(all) => {
for each in all.$iter() { each.$walk(visit); }
                    }
                    ExprKind::Range { min: a, max: b, .. }
                    | ExprKind::Control { target: a, controller: b, .. } => {
                        a.$walk(visit);
                        b.$walk(visit);
                    }
                    ExprKind::Group(group) | ExprKind::Array(group) | ExprKind::Map(group) => {
for entry in group.$iter().flatten() { entry.$walk(visit); }
                    }
                    ExprKind::Unwrap(inner) | ExprKind::Enumerate(inner) => inner.$walk(visit),
                    ExprKind::Tag { number, content } => {
for number in number.$iter() { number.$walk(visit); }
                        content.$walk(visit);
                    }
                    ExprKind::Major { argument, .. } => {
for argument in argument.$iter() { argument.$walk(visit); }
                    }
                }
            }
        }
    };
}

walk!(walk, iter, (&'a));
walk!(walk_mut, iter_mut, (&mut), mut);
