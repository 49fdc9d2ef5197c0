//! The names and the control operators that can be written at a place.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Analysis, Place};
use crate::model::bindings::SymbolKind;
use crate::model::is_socket;
use crate::source::Span;
use crate::{resolve, syntax};

/// What can be written in the place of a word.
#[non_exhaustive]
pub struct Completions<'a> {
    /// What has been typed of the word.
    pub typed: Place<'a>,
    /// Every candidate. Editors filter them by what has been typed.
    pub candidates: Vec<Completion>,
}

/// One candidate.
#[non_exhaustive]
pub struct Completion {
    /// The text to insert.
    pub text: String,
    /// What it is.
    pub kind: CompletionKind,
    /// The start of its rule, if it has one.
    pub rule: Option<String>,
}

/// What a candidate is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CompletionKind {
    /// A parameter of the rule that is being written.
    Parameter,
    /// A rule of the schema or of its modules.
    Rule,
    /// A rule of the prelude.
    Prelude,
    /// A control operator.
    Control,
}

impl Analysis {
    /// The completions for the word that ends at an offset. There are none in a comment or a string.
    pub fn complete(&self, path: &Path, offset: usize) -> Option<Completions<'_>> {
        let file = self.source_of(path)?;
        let text = &self.sources.files[file].text;
        if syntax::is_in_comment_or_string(text, offset) {
            return None;
        }
        let before = text.get(..offset)?;
        let word = &before[before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "-_.$@".contains(c)).len()..];
        // After the dots of a range comes a name or a number.
        let (word, is_bound) = word.rsplit_once("..").map_or((word, false), |(_, bound)| (bound, true));
        let typed = Span { file, start: offset - word.len(), end: offset };
        let candidates = match word.chars().next() {
            Some('0'..='9' | '-') => return None,
            None if is_bound => return None,
            Some('.') => resolve::operators().iter().map(|name| control(name)).collect(),
            _ => self.names_in_scope(typed),
        };
        Some(Completions { typed: self.place(typed)?, candidates })
    }

    fn names_in_scope(&self, typed: Span) -> Vec<Completion> {
        let symbols = &self.bindings.symbols;
        let rules = symbols.iter().flat_map(|symbol| &symbol.rules);
        let current_rule = rules.filter(|rule| rule.file == typed.file && rule.start <= typed.start).max();
        let mut names: BTreeMap<&str, _> =
            self.importable.iter().map(|name| (&**name, (CompletionKind::Rule, None))).collect();
        for symbol in symbols {
            let (kind, rules) = match symbol.kind {
                SymbolKind::Parameter(rule) if Some(&rule) == current_rule => {
                    (CompletionKind::Parameter, &symbol.rules)
                }
                SymbolKind::Rule if !symbol.rules.is_empty() || is_socket(&symbol.name) => {
                    (CompletionKind::Rule, &symbol.rules)
                }
                SymbolKind::Alias(target) => (CompletionKind::Rule, &symbols[target.0].rules),
                SymbolKind::Prelude => (CompletionKind::Prelude, &symbol.rules),
                SymbolKind::Parameter(_) | SymbolKind::Rule => continue,
            };
            names.insert(&symbol.name, (kind, rules.first()));
        }
        let completion = |(name, (kind, rule)): (&str, (_, Option<&Span>))| Completion {
            text: name.into(),
            kind,
            rule: rule.map(|&rule| self.sources.snippet(rule)),
        };
        names.into_iter().map(completion).collect()
    }
}

fn control(name: &str) -> Completion {
    Completion { text: format!(".{name}"), kind: CompletionKind::Control, rule: None }
}
