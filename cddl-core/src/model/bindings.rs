//! What each name in the text of a schema refers to. It is known even where the schema has mistakes.

#![cfg_attr(not(feature = "_editor"), allow(dead_code, reason = "only an editor asks"))]

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SymbolId(pub usize);

#[derive(Default)]
pub(crate) struct Bindings {
    pub symbols: Vec<Symbol>,
    /// Each place where a name is written. A module's text has several, if it is taken in under several prefixes.
    pub occurrences: Vec<Occurrence>,
}

/// A rule with all its plugs, a parameter, or a name that is only used.
pub(crate) struct Symbol {
    /// With the prefixes of modules, which the text may lack.
    pub name: String,
    pub kind: SymbolKind,
    /// Each rule that defines or extends it.
    pub rules: Vec<Span>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Rule,
    Prelude,
    /// A parameter of the rule that has this span.
    Parameter(Span),
    /// The other name that `;# import a from m as p` gives to `p.a`.
    Alias(SymbolId),
}

pub(crate) struct Occurrence {
    pub span: Span,
    pub symbol: SymbolId,
    /// It is in the head of a rule.
    pub is_definition: bool,
}
