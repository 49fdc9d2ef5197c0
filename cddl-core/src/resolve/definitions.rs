//! Gathers the assignments to each name.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use crate::diagnostic::Diagnostic;
use crate::syntax::ast::{Assign, Entry, Expr, ExprKind, Group, Rule};

#[derive(Default)]
pub(super) struct Definitions<'a> {
    pub by_name: BTreeMap<&'a str, Definition<'a>>,
    /// The schema's names, in the order of their first assignments.
    pub order: Vec<&'a str>,
}

pub(super) struct Definition<'a> {
    pub parts: Vec<&'a Rule>,
    pub is_prelude: bool,
    /// It has a mistake that was reported, so its uses say nothing.
    pub is_broken: bool,
    spellings: HashSet<(bool, String)>,
}

impl Definition<'_> {
    pub fn arity(&self) -> usize {
        self.parts[0].params.len()
    }
}

pub(super) fn collect<'a>(prelude: &'a [Rule], rules: &'a [Rule], errors: &mut Vec<Diagnostic>) -> Definitions<'a> {
    let mut definitions = Definitions::default();
    for (index, rule) in prelude.iter().chain(rules).enumerate() {
        let is_prelude = index < prelude.len();
        let definition = definitions.by_name.entry(&rule.name.text).or_insert_with(|| {
            definitions.order.extend((!is_prelude).then_some(rule.name.text.as_str()));
            Definition { parts: Vec::new(), is_prelude, is_broken: false, spellings: HashSet::new() }
        });
        errors.extend(add(definition, rule).err());
    }
    definitions
}

fn add<'a>(definition: &mut Definition<'a>, rule: &'a Rule) -> Result<(), Diagnostic> {
    let name = &rule.name.text;
    if rule.is_broken() || definition.is_broken {
        if !definition.is_prelude {
            definition.is_broken = true;
            definition.parts.push(rule);
        }
        return Ok(());
    }
    // Most names have one rule, which then need not be spelled out.
    if let Some(&first) = definition.parts.first() {
        if definition.spellings.is_empty() {
            definition.spellings.insert(spell_rule(first));
        }
        if !definition.spellings.insert(spell_rule(rule)) {
            return Ok(());
        }
    }
    let error = |message: String| Diagnostic::error(message).at(rule.name.span, "");
    for earlier in definition.parts.first().into_iter().chain(definition.parts.last()) {
        let is_same_file = earlier.span.file == rule.span.file;
        let conflict = match (earlier.assign, rule.assign) {
            _ if definition.is_prelude => {
                let error = error(format!("`{name}` is defined by the standard prelude, which is fixed"));
                return Err(error.help("give this rule another name"));
            }
            (Assign::Define, Assign::Define) => error(format!("`{name}` is defined twice, differently")).help(match is_same_file {
                true => "to add an alternative, use `/=` for a type or `//=` for a group",
                false => "the rules are in two files, perhaps through `;# import` or `;# include`: keep one of them, or add an alternative with `/=` or `//=`",
            }),
            // A module's rules come after those of the file that extends them.
            (_, Assign::Define) if is_same_file => {
                error(format!("`{name}` is defined after alternatives were added to it"))
                    .help("move this rule first, or add to the name as the earlier rule does")
            }
            (Assign::AddType, Assign::AddGroup) | (Assign::AddGroup, Assign::AddType) => {
                error(format!("`{name}` is extended both as a type and as a group"))
                    .help("use `/=` each time for a type, or `//=` each time for a group")
            }
            _ if earlier.params.len() != rule.params.len() => {
                error(format!("the rules for `{name}` differ in their number of parameters"))
            }
            _ => continue,
        };
        return Err(conflict.at(earlier.name.span, "the earlier rule"));
    }
    match rule.assign {
        Assign::Define => definition.parts.insert(0, rule),
        Assign::AddType | Assign::AddGroup => definition.parts.push(rule),
    }
    Ok(())
}

/// Gives the number that stands for a parameter.
type Params<'a> = dyn Fn(&str) -> Option<usize> + 'a;

/// Whether a rule defines its name, and its content. A rule may be repeated if these are the same.
fn spell_rule(rule: &Rule) -> (bool, String) {
    let mut spelling = format!("{} ", rule.params.len());
    spell_entry(&rule.body, &|name| rule.params.iter().position(|param| param.text == name), &mut spelling);
    (rule.assign == Assign::Define, spelling)
}

fn spell_entry(entry: &Entry, params: &Params<'_>, out: &mut String) {
    let _ = write!(out, "{:?}", entry.occurs);
    if let Some(key) = &entry.key {
        spell(&key.expr, params, out);
        out.push(if key.cut { ':' } else { '>' });
    }
    spell(&entry.value, params, out);
}

/// Writes an expression in a form that ignores layout, comments and the names of parameters.
pub(super) fn spell(expr: &Expr, params: &Params<'_>, out: &mut String) {
    let group = |head: &str, group: &Group, out: &mut String| {
        out.push_str(head);
        for entries in group {
            for entry in entries {
                spell_entry(entry, params, out);
            }
            out.push('|');
        }
    };
    let mut list = |head: String, parts: &mut dyn Iterator<Item = &Expr>| {
        out.push_str(&head);
        for part in parts {
            spell(part, params, out);
        }
    };
    match &expr.kind {
        ExprKind::Value(value) => list(format!("(={value}"), &mut [].into_iter()),
        ExprKind::Any => list("(#".into(), &mut [].into_iter()),
        ExprKind::Name(name, args) => {
            list(
                params(&name.text).map_or_else(|| format!("({}", name.text), |index| format!("(%{index}")),
                &mut args.iter(),
            );
        }
        ExprKind::Invalid(parts) => list("(?".into(), &mut parts.iter()),
        ExprKind::Choice(all) => list("(/".into(), &mut all.iter()),
        ExprKind::Range { min, max, inclusive } => list(format!("(..{inclusive}"), &mut [&**min, max].into_iter()),
        ExprKind::Control { target, operator, controller } => {
            list(format!("(.{}", operator.text), &mut [&**target, controller].into_iter())
        }
        ExprKind::Unwrap(inner) => list("(~".into(), &mut [&**inner].into_iter()),
        ExprKind::Enumerate(inner) => list("(&".into(), &mut [&**inner].into_iter()),
        ExprKind::Tag { number, content } => list("(!".into(), &mut number.iter().chain([content]).map(|part| &**part)),
        ExprKind::Major { major, argument } => list(format!("(#{major}"), &mut argument.as_deref().into_iter()),
        ExprKind::Group(entries) => group("(,", entries, out),
        ExprKind::Array(entries) => group("([", entries, out),
        ExprKind::Map(entries) => group("({", entries, out),
    }
    out.push(')');
}
