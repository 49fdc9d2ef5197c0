//! The rules of one file, with the entries that have keys.

use std::ops::Range;

use crate::limits;
use crate::source::Sources;
use crate::syntax::ast::{Entry, Expr, ExprKind};
use crate::syntax::parse;

/// A rule or an entry. Its ranges are in a text without a byte-order mark and with LF for CRLF.
#[non_exhaustive]
pub struct Heading {
    /// The name of the rule, or the key.
    pub name: String,
    /// The start of its type.
    pub detail: String,
    /// What it is.
    pub kind: HeadingKind,
    /// All of it.
    pub range: Range<usize>,
    /// Its name.
    pub name_range: Range<usize>,
    /// The entries with keys that are inside it.
    pub children: Vec<Heading>,
}

/// What a heading is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HeadingKind {
    /// A rule for a map, an array or a group.
    Container,
    /// A rule for a choice or an enumeration.
    Choice,
    /// A rule for one value.
    Constant,
    /// Any other rule.
    Type,
    /// An entry.
    Entry,
}

/// The text of a file as the compiler sees it, and a heading for each of its rules.
pub fn outline(text: &str) -> (String, Vec<Heading>) {
    limits::with_deep_stack(|| {
        let mut sources = Sources::default();
        let file = sources.add("", text, 1);
        let mut headings = Vec::new();
        for rule in parse(&mut sources, file, &mut Vec::new()) {
            let mut children = Vec::new();
            add_entry(&rule.body, &sources, 0, &mut children);
            headings.push(Heading {
                detail: sources.snippet(rule.body.span),
                kind: kind(&rule.body),
                range: rule.span.range(),
                name_range: rule.name.span.range(),
                name: rule.name.text,
                children,
            });
        }
        (sources.files.swap_remove(file).text, headings)
    })
}

fn kind(body: &Entry) -> HeadingKind {
    match body.value.kind {
        _ if !body.is_bare() => HeadingKind::Container,
        ExprKind::Group(_) | ExprKind::Array(_) | ExprKind::Map(_) => HeadingKind::Container,
        ExprKind::Choice(_) | ExprKind::Enumerate(_) => HeadingKind::Choice,
        ExprKind::Value(_) => HeadingKind::Constant,
        ExprKind::Name(..)
        | ExprKind::Range { .. }
        | ExprKind::Control { .. }
        | ExprKind::Unwrap(_)
        | ExprKind::Tag { .. }
        | ExprKind::Major { .. }
        | ExprKind::Any
        | ExprKind::Invalid(_) => HeadingKind::Type,
    }
}

/// Adds a heading for an entry with a key, and else for those that are inside it.
fn add_entry(entry: &Entry, sources: &Sources, depth: usize, headings: &mut Vec<Heading>) {
    const DEEPEST: usize = 8;
    let Some(key) = &entry.key else { return add_inner_entries(&entry.value, sources, depth, headings) };
    let mut children = Vec::new();
    if depth < DEEPEST {
        add_inner_entries(&entry.value, sources, depth + 1, &mut children);
    }
    headings.push(Heading {
        name: sources.snippet(key.expr.span),
        detail: sources.snippet(entry.value.span),
        kind: HeadingKind::Entry,
        range: entry.span.range(),
        name_range: key.expr.span.range(),
        children,
    });
}

fn add_inner_entries(expr: &Expr, sources: &Sources, depth: usize, headings: &mut Vec<Heading>) {
    let inner: Vec<&Expr> = match &expr.kind {
        ExprKind::Name(_, all) | ExprKind::Choice(all) | ExprKind::Invalid(all) => all.iter().collect(),
        ExprKind::Control { target, controller, .. } => vec![target, controller],
        ExprKind::Enumerate(inner) | ExprKind::Tag { content: inner, .. } => vec![inner],
        ExprKind::Value(_)
        | ExprKind::Range { .. }
        | ExprKind::Group(_)
        | ExprKind::Array(_)
        | ExprKind::Map(_)
        | ExprKind::Unwrap(_)
        | ExprKind::Major { .. }
        | ExprKind::Any => Vec::new(),
    };
    for each in inner {
        add_inner_entries(each, sources, depth, headings);
    }
    for entry in expr.branches().iter().flatten() {
        add_entry(entry, sources, depth, headings);
    }
}
