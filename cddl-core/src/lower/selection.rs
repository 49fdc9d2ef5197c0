//! The options that select rules, fields and variants by their names in the schema.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::items::{Extras, Item, ItemKind};
use crate::diagnostic::{Diagnostic, suggestion};
use crate::options::{ALL, Options};

/// Each level of a path has several spellings, which multiply.
const MOST_PATHS: usize = 64;

pub(super) struct Selection<'o> {
    pub options: &'o Options,
    /// Some option has a selector.
    pub is_needed: bool,
    /// Every path that an option was asked about, and could so have selected.
    offered: RefCell<BTreeSet<(&'static str, String)>>,
    matches: RefCell<Vec<Match>>,
}

/// Something that a selector has selected by its name.
pub(super) struct Match {
    pub option: &'static str,
    /// The first of its paths, which is the same whichever of them the selector spells.
    pub path: String,
    /// What the option gives it, if anything.
    pub value: String,
}

fn is_type_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}

impl<'o> Selection<'o> {
    pub fn new(options: &'o Options) -> Self {
        Self {
            options,
            is_needed: !options.selectors().is_empty(),
            offered: RefCell::default(),
            matches: RefCell::default(),
        }
    }

    /// The paths of something that has these spellings, inside something that has those paths.
    pub fn paths(&self, outer: &[String], spellings: impl FnOnce() -> Vec<String>) -> Vec<String> {
        let spellings = if self.is_needed { spellings() } else { Vec::new() };
        outer
            .iter()
            .flat_map(|outer| spellings.iter().map(move |spelling| format!("{outer}.{spelling}")))
            .take(MOST_PATHS)
            .collect()
    }

    fn offer(&self, option: &'static str, paths: &[String]) {
        if self.is_needed {
            self.offered.borrow_mut().extend(paths.iter().map(|path| (option, path.clone())));
        }
    }

    pub fn has(&self, option: &'static str, selectors: &[String], paths: &[String]) -> bool {
        self.offer(option, paths);
        // `roots` and `arbitrary` change no type, and an ordered table may be shared by several paths.
        if !matches!(option, "roots" | "arbitrary" | "ordered")
            && paths.iter().any(|path| path != ALL && selectors.contains(path))
        {
            self.note(option, paths, "");
        }
        paths.iter().any(|path| selectors.contains(path))
    }

    pub fn values(&self, option: &'static str, pairs: &'o [(String, String)], paths: &[String]) -> Vec<&'o String> {
        self.offer(option, paths);
        let rows = pairs.iter().filter(|(selector, _)| paths.contains(selector));
        for (_, value) in rows.clone().filter(|(selector, _)| selector != ALL) {
            self.note(option.split(' ').next().unwrap_or(option), paths, value);
        }
        rows.map(|(_, value)| value).collect()
    }

    fn note(&self, option: &'static str, paths: &[String], value: &str) {
        self.matches.borrow_mut().push(Match { option, path: paths[0].clone(), value: value.into() });
    }

    pub fn into_matches(self) -> Vec<Match> {
        self.matches.into_inner()
    }

    /// A field and its inline type share a path, so the case of the new name says which is meant.
    pub fn new_name(&self, paths: &[String], is_type: bool) -> Option<&'o String> {
        let option = if is_type { "rename" } else { "rename field" };
        self.values(option, &self.options.rename, paths).into_iter().rfind(|name| is_type_name(name) == is_type)
    }

    /// For a field or a variant.
    pub fn attributes(&self, paths: &[String]) -> Vec<String> {
        self.values("attribute", &self.options.attribute, paths).into_iter().cloned().collect()
    }

    /// For a type, once it is known whether it is an alias.
    pub fn extras(&self, item: &Item) -> Extras {
        if let ItemKind::Alias(_) | ItemKind::Const(_) = item.kind {
            return Extras::default();
        }
        let options = self.options;
        let paths = [&item.paths[..], &[ALL.into()]].concat();
        // Where a field has the same path, an attribute is the field's.
        let own_paths = if item.is_member_type { &paths[item.paths.len()..] } else { &paths[..] };
        let can_grow = matches!(item.kind, ItemKind::Struct(..) | ItemKind::Enum { .. });
        Extras {
            derives: self.values("derive", &options.derive, &paths).into_iter().cloned().collect(),
            attributes: self.attributes(own_paths),
            is_non_exhaustive: can_grow && self.has("non_exhaustive", &options.non_exhaustive, &paths),
        }
    }

    /// An error for each selector that selected nothing.
    pub fn unused(&self) -> Vec<Diagnostic> {
        let offered = self.offered.borrow();
        let field_names =
            self.options.rename.iter().map(|(selector, name)| {
                (if is_type_name(name) { "rename" } else { "rename field" }, selector.as_str())
            });
        let given = self.options.selectors();
        let others = given.iter().map(|(option, selector)| (*option, selector.as_str()));
        let selectors = others.filter(|(option, _)| *option != "rename").chain(field_names);
        let unused =
            selectors.filter(|&(option, selector)| selector != ALL && !offered.contains(&(option, selector.into())));
        let errors = unused.map(|(option, selector)| {
            let known: Vec<_> =
                offered.iter().filter(|(each, _)| *each == option).map(|(_, path)| path.as_str()).collect();
            let help = match offered.iter().any(|(_, path)| path == selector) {
                true => Some(wrong_kind(option).into()),
                false => suggestion(selector, known.iter().copied()).or_else(|| siblings(selector, &known)),
            };
            let option = option.split(' ').next().unwrap_or(option);
            Diagnostic::error(format!("`{selector}` in the option `{option}` selects nothing")).help_if(help)
        });
        errors.collect()
    }
}

fn wrong_kind(option: &str) -> &'static str {
    match option {
        "rename" => "this has no type or variant of its own, and the name of a field is in `snake_case`",
        "rename field" => "the name of a type or a variant is in `UpperCamelCase`",
        "derive" | "attribute" => "this is an alias, or has no type of its own; `newtype` gives an alias one",
        "non_exhaustive" => "only a struct with named fields, or an enum, can be `non_exhaustive`",
        "ordered" => "this is neither a table, such as `{* tstr => int}`, nor a map that has a wildcard",
        "boxed" => "this holds nothing that could be boxed",
        _ => "this option takes rules that are types",
    }
}

/// What can be selected inside the longest known part of a selector.
fn siblings(selector: &str, known: &[&str]) -> Option<String> {
    const MOST_SHOWN: usize = 12;
    selector.rmatch_indices('.').find_map(|(dot, _)| {
        let inside =
            known.iter().filter_map(|path| path.strip_prefix(&selector[..=dot])).filter(|rest| !rest.contains('.'));
        let names: Vec<_> = inside.take(MOST_SHOWN).map(|name| format!("`{name}`")).collect();
        (!names.is_empty()).then(|| format!("`{}` has {}", &selector[..dot], names.join(", ")))
    })
}
