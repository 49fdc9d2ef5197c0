//! What the names of an old schema stand for, and what they are called today.

use std::collections::{HashMap, HashSet};

use super::ast::{Body, Definition, Entry, Name, Type};
use crate::diagnostic::{Diagnostic, suggestion};
use crate::prelude;
use crate::source::Span;

/// The datatypes of section 4.2 and Table 1, each with today's spelling.
const KEYWORDS: [(&str, &str); 24] = [
    ("b64", "b64legacy"),
    ("b64url", "b64url"),
    ("bigfloat", "bigfloat"),
    ("bignum", "bigint"),
    ("bool", "bool"),
    ("bstr", "bstr"),
    ("cbor", "encoded-cbor"),
    ("decfrac", "decfrac"),
    ("eb16", "eb16"),
    ("eb64", "eb64legacy"),
    ("eb64url", "eb64url"),
    ("epochdt", "time"),
    ("float", "float"),
    ("int", "int"),
    ("mime", "mime-message"),
    ("nbignum", "bignint"),
    ("nint", "nint"),
    ("regex", "regexp"),
    ("simple", "#7.24"),
    ("standarddt", "tdate"),
    ("tstr", "tstr"),
    ("ubignum", "biguint"),
    ("uint", "uint"),
    ("uri", "uri"),
];

pub(super) fn keyword(word: &str) -> Option<&'static str> {
    KEYWORDS.iter().find(|(old, _)| *old == word).map(|&(_, new)| new)
}

/// Old names have no dash, so one that gets a dash here clashes with no other.
pub(super) fn rule_name(old: &str) -> String {
    match old {
        _ if starts_with_digit(old) => format!("type-{old}"),
        _ if prelude::defines(old) => format!("{old}-type"),
        _ => old.into(),
    }
}

pub(super) fn starts_with_digit(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_digit())
}

/// Checks every name, and gives those that become groups.
pub(super) fn check<'a>(definitions: &[Definition<'a>]) -> Result<HashSet<&'a str>, Vec<Diagnostic>> {
    let mut checker = Checker { defined: HashMap::new(), groups: groups(definitions), errors: Vec::new() };
    for definition in definitions {
        checker.define(definition.name);
    }
    for definition in definitions {
        match &definition.body {
            Body::Field(value) => checker.datatype(value, true),
            Body::Structure { fields, .. } => checker.entries(fields, true),
            Body::Map { members, unlisted } => {
                checker.entries(members, false);
                for each in unlisted {
                    checker.datatype(each, false);
                }
            }
        }
    }
    if checker.errors.is_empty() { Ok(checker.groups) } else { Err(checker.errors) }
}

/// The structures with no `*`, and the top-level fields that lead to one.
fn groups<'a>(definitions: &[Definition<'a>]) -> HashSet<&'a str> {
    let (mut found, mut aliases) = (Vec::new(), HashMap::<_, Vec<_>>::new());
    for Definition { name, body, .. } in definitions {
        match body {
            Body::Structure { is_array: false, .. } => found.push(name.text),
            Body::Field(Type::Named(target)) => aliases.entry(target.text).or_default().push(name.text),
            _ => {}
        }
    }
    let mut groups = HashSet::new();
    while let Some(name) = found.pop() {
        groups.insert(name);
        found.extend(aliases.remove(name).unwrap_or_default());
    }
    groups
}

struct Checker<'a> {
    defined: HashMap<&'a str, Span>,
    groups: HashSet<&'a str>,
    errors: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    fn define(&mut self, Name { text, span }: Name<'a>) {
        if text == "map" || keyword(text).is_some() {
            let error = Diagnostic::error(format!("`{text}` is a keyword of draft 04")).at(span, "");
            self.errors.push(error.help("give this definition another name"));
        }
        self.errors.extend(note_once(&mut self.defined, text, span));
    }

    fn entries(&mut self, entries: &[Entry<'_>], may_be_group: bool) {
        let mut seen = HashMap::new();
        for entry in entries {
            self.errors.extend(note_once(&mut seen, &entry.label, entry.label_span));
            self.datatype(&entry.value, may_be_group);
        }
    }

    fn datatype(&mut self, datatype: &Type<'_>, may_be_group: bool) {
        let &Type::Named(Name { text, span }) = datatype else {
            for part in datatype.parts() {
                self.datatype(part, matches!(datatype, Type::Array(..)));
            }
            return;
        };
        if !self.defined.contains_key(text) {
            // Looking for near names costs a pass over all of them, so only do it for a few.
            let known = self.defined.keys().copied().chain(KEYWORDS.map(|(old, _)| old));
            let help = (self.errors.len() < 20).then(|| suggestion(text, known)).flatten();
            self.errors.push(Diagnostic::error(format!("`{text}` is not defined")).at(span, "").help_if(help));
        } else if !may_be_group && self.groups.contains(text) {
            let error = Diagnostic::error(format!("`{text}` has no encoding of its own, but one item is needed here"));
            self.errors.push(error.at(span, "").help("a `*` before the name of a structure makes it an array"));
        }
    }
}

/// Adds `name` to `seen`, and gives an error if it was there.
fn note_once<'a>(seen: &mut HashMap<&'a str, Span>, name: &'a str, span: Span) -> Option<Diagnostic> {
    let first = *seen.entry(name).or_insert(span);
    (first != span)
        .then(|| Diagnostic::error(format!("`{name}` is defined twice")).at(span, "").at(first, "the first definition"))
}
