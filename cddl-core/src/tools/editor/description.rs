//! What a name stands for: its comment, its rules, and the Rust that it becomes.

use std::collections::HashSet;
use std::path::Path;

use proc_macro2::TokenStream;

use super::{Analysis, Place};
use crate::emit::preview;
use crate::lower::items::{Item, Items, Origin};
use crate::model::bindings::SymbolKind;
use crate::model::is_socket;
use crate::syntax::comments::{self, Owner};

/// All that is worth showing about a name.
#[non_exhaustive]
pub struct Description<'a> {
    /// The name that was asked about.
    pub place: Place<'a>,
    /// The comments on its rules, as plain text.
    pub comment: String,
    /// Its rules, without comments.
    pub cddl: String,
    /// Its types, and those that are written inside it.
    pub rust: Vec<RustType>,
    /// A sentence on why there is no Rust, if there is none.
    pub remark: Option<&'static str>,
}

/// One generated type.
#[non_exhaustive]
pub struct RustType {
    /// The path of its module, from where the generated code is put.
    pub module: Vec<String>,
    /// Its definition, without documentation.
    pub definition: TokenStream,
}

impl Analysis {
    /// Describes the name at an offset, unless it is undefined.
    pub fn describe(&self, path: &Path, offset: usize) -> Option<Description<'_>> {
        let name = self.name_at(path, offset)?;
        let symbol = &self.bindings.symbols[self.original(name.symbol).0];
        let mut comments = Vec::new();
        let mut listings = Vec::new();
        for &rule in &symbol.rules {
            let file = &self.sources.files[rule.file];
            comments.push(comments::around(file, rule, Owner::RuleOrEntry, self.options.edition()).doc);
            listings.push(self.sources.listing(rule));
        }
        comments.retain(|comment| !comment.is_empty());

        let rust = match (symbol.kind, &self.items) {
            (SymbolKind::Rule, Some(items)) => self.rust_types(items, &symbol.name),
            _ => Vec::new(),
        };
        let remark = match symbol.kind {
            _ if !rust.is_empty() => None,
            SymbolKind::Prelude => Some("From the standard prelude."),
            SymbolKind::Parameter(_) => Some("A parameter of this generic rule."),
            SymbolKind::Rule | SymbolKind::Alias(_) => Some(match &self.items {
                _ if symbol.rules.is_empty() && is_socket(&symbol.name) => "A socket with no plug.",
                _ if symbol.rules.is_empty() => return None,
                None => "The Rust is shown when the schema has no errors.",
                Some(_) => "This has no Rust type of its own. It becomes part of the types that use it.",
            }),
        };
        let comment = comments.join("\n\n");
        let cddl = listings.join("\n");
        Some(Description { place: self.place(name.span)?, comment, cddl, rust, remark })
    }

    fn rust_types(&self, items: &Items, rule: &str) -> Vec<RustType> {
        const MOST_SHOWN: usize = 12;
        // A rule that is only a socket's name has the type of that socket.
        let is_own =
            |item: &Item| item.rule == rule || item.adopted_socket.as_ref().is_some_and(|(socket, _)| socket == rule);
        let own: Vec<_> = items.ids().filter(|&id| is_own(&items[id])).collect();
        let families: HashSet<_> = own.iter().map(|&id| items[id].family).collect();
        let inline =
            items.ids().filter(|&id| items[id].origin == Origin::Inline && families.contains(&items[id].family));
        let shown =
            own.iter().copied().chain(inline.filter(|id| !own.contains(id))).filter(|&id| !items[id].is_omitted);
        let rust_type = |id| RustType {
            definition: preview::definition(items, id, &self.options),
            module: items[id].scope.module.clone(),
        };
        shown.take(MOST_SHOWN).map(rust_type).collect()
    }
}
