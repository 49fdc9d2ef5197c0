//! A file with valid syntax, as tokens and as a tree.

use crate::diagnostic::SchemaError;
use crate::source::{SourceFile, Sources};
use crate::syntax::ast::{Entry, Expr, ExprKind, Rule};
use crate::syntax::lexer::{self, Lexeme};

pub(super) struct Parsed {
    pub sources: Sources,
    pub lexemes: Vec<Lexeme>,
    pub rules: Vec<Rule>,
    file: usize,
}

impl Parsed {
    pub fn new(name: &str, bytes: &[u8]) -> Result<Self, SchemaError> {
        let mut sources = Sources::default();
        let file = sources.add_bytes(name, bytes).map_err(|error| SchemaError::new(vec![error], &sources))?;
        let mut errors = Vec::new();
        let rules = crate::syntax::parse(&mut sources, file, &mut errors);
        if !errors.is_empty() {
            return Err(SchemaError::new(errors, &sources));
        }
        let lexemes = lexer::lex(&sources.files[file].text, file).lexemes;
        Ok(Self { sources, lexemes, rules, file })
    }

    pub fn file(&self) -> &SourceFile {
        &self.sources.files[self.file]
    }
}

/// The alternatives of the group that `expr` holds directly, if it holds one.
pub(super) fn branches(expr: &Expr) -> &[Vec<Entry>] {
    match &expr.kind {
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
        | ExprKind::Any => &[],
    }
}
