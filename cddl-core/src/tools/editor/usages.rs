//! Every place where one rule or parameter is named, and renaming it.
//!
//! A module is part of each schema that takes it in, perhaps under a prefix, and perhaps only in part. So a rule is a
//! symbol in several analyses. Two symbols are the same rule if they have a place in common.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use super::{Analysis, Place};
use crate::model::bindings::{Occurrence, SymbolKind};
use crate::model::{is_group_socket, is_socket};
use crate::{prelude, syntax};

/// The places where one thing is named.
pub struct Usages<'a> {
    /// A place has several occurrences if it is part of several schemas.
    by_place: BTreeMap<(&'a Path, usize), Vec<(&'a Analysis, &'a Occurrence)>>,
    /// The name where the search started.
    start: Place<'a>,
}

impl<'a> Usages<'a> {
    /// Finds the usages of the name at an offset, if there is one.
    pub fn find(analyses: &'a [Analysis], path: &Path, offset: usize) -> Option<Self> {
        let start = analyses.iter().find_map(|analysis| analysis.place(analysis.name_at(path, offset)?.span))?;
        let mut by_place = BTreeMap::from([((start.path, start.range.start), Vec::new())]);
        let mut reached = vec![HashSet::new(); analyses.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (analysis, reached) in analyses.iter().zip(&mut reached) {
                let key = |name: &Occurrence| analysis.place(name.span).map(|place| (place.path, place.range.start));
                let occurrences = &analysis.bindings.occurrences;
                let known = occurrences.iter().filter(|name| key(name).is_some_and(|key| by_place.contains_key(&key)));
                let new: HashSet<_> =
                    known.map(|name| analysis.original(name.symbol)).filter(|&symbol| reached.insert(symbol)).collect();
                for name in occurrences.iter().filter(|name| new.contains(&analysis.original(name.symbol))) {
                    if let Some(key) = key(name) {
                        by_place.entry(key).or_default().push((analysis, name));
                        has_grown = true;
                    }
                }
            }
        }
        Some(Self { by_place, start })
    }

    /// Each place in the order of the files, and whether it is in the head of a rule.
    pub fn places(&self) -> impl Iterator<Item = (Place<'a>, bool)> {
        let firsts = self.by_place.values().filter_map(|occurrences| occurrences.first());
        firsts.filter_map(|&(analysis, name)| Some((analysis.place(name.span)?, name.is_definition)))
    }

    /// The name without the prefixes of modules, which is how every place ends.
    fn own_name(&self) -> &'a str {
        let texts = self.places().map(|(place, _)| &place.text[place.range]);
        texts.min_by_key(|text| text.len()).unwrap_or_default()
    }

    /// The part of the name at the start of the search that renaming would replace.
    ///
    /// # Errors
    /// Why the name cannot be changed.
    pub fn renamed_part(&self) -> Result<Place<'a>, String> {
        let own_name = self.own_name();
        let symbols =
            || self.by_place.values().flatten().map(|(analysis, name)| &analysis.bindings.symbols[name.symbol.0]);
        match symbols().any(|symbol| symbol.kind == SymbolKind::Prelude) {
            true => Err(format!("`{own_name}` is defined by the standard prelude, which is fixed")),
            false => Ok(without_prefix(self.start.clone(), own_name)),
        }
    }

    /// The places to put the new name in, and that name without any prefix that the places keep.
    ///
    /// # Errors
    /// If it is no name, or would change what the schema means.
    pub fn rename<'n>(&self, new_name: &'n str) -> Result<(Vec<Place<'a>>, &'n str), String> {
        let part = self.renamed_part()?;
        let old_name = self.own_name();
        let prefix = &part.text[self.start.range.start..part.range.start];
        let new_name = new_name.strip_prefix(prefix).unwrap_or(new_name);
        if syntax::name(new_name) != Some(new_name) {
            return Err(format!("`{new_name}` is not a name in CDDL"));
        }
        if (is_socket(old_name), is_group_socket(old_name)) != (is_socket(new_name), is_group_socket(new_name)) {
            return Err("`$` and `$$` make a name a socket, so they have to stay as they are".into());
        }
        if prelude::defines(new_name) {
            return Err(format!("`{new_name}` is defined by the standard prelude"));
        }
        let mut occurrences = self.by_place.values().flatten().filter(|_| new_name != old_name);
        if let Some(taken) = occurrences.find_map(|&(analysis, name)| clash(analysis, name, old_name, new_name)) {
            return Err(format!("the name `{taken}` is taken"));
        }
        Ok((self.places().map(|(place, _)| without_prefix(place, old_name)).collect(), new_name))
    }
}

fn without_prefix<'a>(mut place: Place<'a>, own_name: &str) -> Place<'a> {
    place.range.start = place.range.end - own_name.len();
    place
}

/// The new name of an occurrence, if that would be mistaken for another.
fn clash(analysis: &Analysis, name: &Occurrence, old_name: &str, new_name: &str) -> Option<String> {
    let symbols = &analysis.bindings.symbols;
    let occurrences = &analysis.bindings.occurrences;
    let renamed = |name: &str| format!("{}{new_name}", name.strip_suffix(old_name).unwrap_or_default());
    let full = renamed(&symbols[name.symbol.0].name);
    let written = renamed(analysis.sources.text(name.span));
    let is_taken = match symbols[name.symbol.0].kind {
        SymbolKind::Parameter(rule) => {
            occurrences.iter().any(|other| rule.contains(other.span) && analysis.sources.text(other.span) == written)
        }
        SymbolKind::Rule | SymbolKind::Prelude | SymbolKind::Alias(_) => {
            analysis.importable.contains(&full)
                || symbols.iter().any(|other| match other.kind {
                    SymbolKind::Parameter(rule) => other.name == written && rule.contains(name.span),
                    SymbolKind::Rule => other.name == full && (!other.rules.is_empty() || is_socket(&full)),
                    SymbolKind::Prelude | SymbolKind::Alias(_) => other.name == full,
                })
        }
    };
    is_taken.then_some(full)
}
