//! The rules as they are written, and the files that they come from.
//!
//! The model has lost the names behind ranges, sizes and `&`, and options have changed it. The text has not.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::loaded::Loaded;
use crate::model::is_socket;
use crate::options::Options;
use crate::syntax::ast::{Assign, Entry, ExprKind};

/// All that is assigned to one name. Texts are without comments and blanks.
#[derive(Default)]
pub(super) struct Declaration {
    /// What follows `=`.
    pub definition: String,
    /// What follows each `/=` or `//=`, sorted.
    pub plugs: Vec<String>,
    pub references: Vec<String>,
    /// It has an optional element or a `.default`, which `strict` reads in its own way.
    pub has_leeway: bool,
    pub has_features: bool,
}

/// A file that the option names.
pub(super) struct ReusedFile<'o> {
    pub location: &'o Path,
    /// Its places among the sources. It has several if it is both an input and a module, or was translated.
    pub sources: Vec<usize>,
    pub path: &'o str,
}

/// Where a reused rule comes from.
#[derive(Clone)]
pub(super) struct Home {
    /// The reused file, among the sources.
    pub file: usize,
    /// The Rust path of its types.
    pub path: String,
    /// What importing has put before the name that the rule has there, with the last dot.
    pub prefix: String,
}

pub(super) fn collect(loaded: &Loaded) -> BTreeMap<String, Declaration> {
    let mut all = BTreeMap::<_, Declaration>::new();
    for rule in &loaded.rules {
        let used = rule.references();
        // That a socket has no plug is a fact too.
        for socket in used.iter().filter(|name| is_socket(name)) {
            all.entry(socket.clone()).or_default();
        }
        let listing = loaded.sources.listing(rule.span);
        let text: String = listing.split_once('=').map_or("", |(_, body)| body).split_whitespace().collect();
        let declaration = all.entry(rule.name.text.clone()).or_default();
        declaration.has_leeway |= has_leeway(&rule.body);
        declaration.has_features |= text.contains(".feature");
        declaration.references.extend(used);
        match rule.assign {
            Assign::Define => declaration.definition = text,
            Assign::AddType | Assign::AddGroup => declaration.plugs.push(text),
        }
    }
    for declaration in all.values_mut() {
        declaration.plugs.sort();
        declaration.plugs.dedup();
    }
    all
}

/// A group may end up in an array, so an optional entry counts unless it is directly in a map.
fn has_leeway(body: &Entry) -> bool {
    let is_optional = |entry: &Entry| entry.occurs == Some((0, 1));
    let mut is_found = is_optional(body);
    body.walk(&mut |expr| {
        if let ExprKind::Array(group) | ExprKind::Group(group) = &expr.kind {
            is_found |= group.iter().flatten().any(is_optional);
        }
        is_found |= matches!(&expr.kind, ExprKind::Control { operator, .. } if operator.text == "default");
    });
    is_found
}

pub(super) fn reused_files<'o>(
    loaded: &'o Loaded,
    options: &'o Options,
    errors: &mut Vec<Diagnostic>,
) -> Vec<ReusedFile<'o>> {
    let mut files = Vec::<ReusedFile<'_>>::new();
    for (given, path) in &options.reuse {
        let identity = given.canonicalize().ok();
        // A module is found by its name alone, so that is enough here too.
        let is_meant = |location: &PathBuf| identity.as_ref().map_or(location.ends_with(given), |own| own == location);
        let found: Vec<_> = loaded.locations.iter().filter(|(_, location)| is_meant(location)).collect();
        let error = |problem: &str| {
            let name = given.file_name().filter(|_| given.is_absolute()).map_or(given.as_path(), Path::new);
            Diagnostic::error(format!("`{}` in the option `reuse` {problem}", name.display()))
        };
        match found.first() {
            None if loaded.is_incomplete => {}
            None => errors.push(
                error("is not a file of this schema")
                    .help("give it as another input file, or take it in with `;# import` or `;# include`"),
            ),
            Some((_, location)) if found.iter().any(|(_, other)| other != location) => {
                errors.push(error("could be several files").help("give its folder too"));
            }
            Some((_, location)) if files.iter().any(|file| file.location == *location) => {
                errors.push(error("is given twice"));
            }
            Some((_, location)) => {
                files.push(ReusedFile { location, sources: found.iter().map(|(file, _)| **file).collect(), path });
            }
        }
    }
    files
}

/// The rules that are written in reused files, and those that these take from further modules.
pub(super) fn find_homes(
    loaded: &Loaded,
    declarations: &BTreeMap<String, Declaration>,
    files: &[ReusedFile<'_>],
) -> HashMap<String, Home> {
    let mut homes = HashMap::new();
    let mut waiting = Vec::new();
    let mut from_modules = HashMap::new();
    for rule in loaded.rules.iter().filter(|_| !files.is_empty()) {
        let name = &rule.name.text;
        let file = rule.span.file;
        *from_modules.entry(name).or_insert(true) &= !loaded.inputs.contains(&file);
        // An alias that a directive makes has no name in the text.
        let prefix = name.strip_suffix(loaded.sources.text(rule.name.span));
        if let Some((reused, prefix)) = files.iter().find(|reused| reused.sources.contains(&file)).zip(prefix)
            && !homes.contains_key(name)
        {
            homes.insert(name.clone(), Home { file, path: reused.path.into(), prefix: prefix.into() });
            waiting.push(name);
        }
    }
    while let Some(name) = waiting.pop() {
        let home = homes[name].clone();
        for used in &declarations[name].references {
            if from_modules.get(used) == Some(&true) && !homes.contains_key(used) {
                let prefix = if used.starts_with(&home.prefix) { home.prefix.clone() } else { String::new() };
                homes.insert(used.clone(), Home { prefix, ..home.clone() });
                waiting.push(used);
            }
        }
    }
    homes
}

/// A rule's prefixes with the last dot, and the rest of its name.
pub(super) fn split_name(rule: &str) -> (&str, &str) {
    let starts_name = |&(dot, _): &(usize, &str)| !rule[dot + 1..].starts_with(|c: char| c.is_ascii_digit());
    rule.split_at(rule.rmatch_indices('.').find(starts_name).map_or(0, |(dot, _)| dot + 1))
}
