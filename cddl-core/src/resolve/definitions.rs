//! Gathers the assignments to each name, and checks the names that they use.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;

use super::{controls, prelude};
use crate::diagnostic::{Diagnostic, suggestion};
use crate::model::is_socket;
use crate::syntax::ast::{Assign, Entry, Expr, ExprKind, Group, Name, Rule};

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

pub(super) fn collect<'a>(
    prelude: &'a [Rule],
    rules: &'a [Rule],
    missing_modules: &[String],
    errors: &mut Vec<Diagnostic>,
) -> Definitions<'a> {
    let mut definitions = Definitions::default();
    for (index, rule) in prelude.iter().chain(rules).enumerate() {
        let is_prelude = index < prelude.len();
        let definition = definitions.by_name.entry(&rule.name.text).or_insert_with(|| {
            definitions.order.extend((!is_prelude).then_some(rule.name.text.as_str()));
            Definition { parts: Vec::new(), is_prelude, is_broken: false, spellings: HashSet::new() }
        });
        errors.extend(add(definition, rule).err());
    }
    for rule in rules {
        check_uses(rule, &definitions, missing_modules, errors);
    }
    definitions
}

fn add<'a>(definition: &mut Definition<'a>, rule: &'a Rule) -> Result<(), Diagnostic> {
    let name = &rule.name.text;
    let Some(body) = &rule.body else {
        definition.is_broken |= !definition.is_prelude;
        definition.parts.extend(definition.parts.is_empty().then_some(rule));
        return Ok(());
    };
    let mut spelling = format!("{} ", rule.params.len());
    spell_entry(body, &|name| rule.params.iter().position(|param| param.text == name), &mut spelling);
    if !definition.spellings.insert((rule.assign == Assign::Define, spelling)) || definition.is_broken {
        return Ok(());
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

fn check_uses(rule: &Rule, definitions: &Definitions<'_>, missing_modules: &[String], errors: &mut Vec<Diagnostic>) {
    for (index, param) in rule.params.iter().enumerate() {
        if rule.params[..index].iter().any(|earlier| earlier.text == param.text) {
            errors
                .push(Diagnostic::error(format!("there are two parameters named `{}`", param.text)).at(param.span, ""));
        }
    }
    let Some(body) = &rule.body else { return };
    body.walk(&mut |expr| match &expr.kind {
        ExprKind::Name(name, args) => {
            let param = rule.params.iter().find(|param| param.text == name.text);
            let (wanted, defined_at) = match (param, definitions.by_name.get(name.text.as_str())) {
                (Some(param), _) => (0, param.span),
                (None, Some(definition)) if definition.is_broken => return,
                (None, Some(definition)) => (definition.arity(), definition.parts[0].name.span),
                (None, None) if is_socket(&name.text) => return,
                (None, None) => {
                    // Looking for near names costs a pass over all of them, so only do it for a few.
                    let help = (errors.len() < 100).then(|| advice(name, rule, definitions, missing_modules)).flatten();
                    return errors.push(
                        Diagnostic::error(format!("`{}` is not defined", name.text)).at(name.span, "").help_if(help),
                    );
                }
            };
            if args.len() != wanted {
                let plural = if wanted == 1 { "" } else { "s" };
                let message = format!("`{}` takes {wanted} argument{plural}, but has {} here", name.text, args.len());
                errors.push(Diagnostic::error(message).at(expr.span, "").at(defined_at, "it is defined here"));
            }
        }
        ExprKind::Control { operator, .. } if !controls::OPERATORS.contains(&operator.text.as_str()) => {
            let help = suggestion(&operator.text, controls::OPERATORS).map(|help| help.replacen('`', "`.", 1));
            let error = match controls::FROM_DRAFTS.contains(&operator.text.as_str()) {
                true => Diagnostic::error(format!(
                    "`.{}` comes from an Internet-Draft, and is not supported",
                    operator.text
                )),
                false => Diagnostic::error(format!("there is no control operator `.{}`", operator.text)).help_if(help),
            };
            errors.push(error.at(operator.span, ""));
        }
        ExprKind::Value(_)
        | ExprKind::Choice(_)
        | ExprKind::Range { .. }
        | ExprKind::Control { .. }
        | ExprKind::Group(_)
        | ExprKind::Array(_)
        | ExprKind::Map(_)
        | ExprKind::Unwrap(_)
        | ExprKind::Enumerate(_)
        | ExprKind::Tag { .. }
        | ExprKind::Major { .. }
        | ExprKind::Any => {}
    });
}

fn advice(name: &Name, rule: &Rule, definitions: &Definitions<'_>, missing_modules: &[String]) -> Option<String> {
    let name = name.text.as_str();
    if let Some((min, max)) = name.split_once("...").or(name.split_once("..")) {
        let dots = &name[min.len()..name.len() - max.len()];
        return Some(format!(
            "a name may contain dots, so a range that starts with a name needs spaces: `{min} {dots} {max}`"
        ));
    }
    if let Some((target, operator)) =
        name.rsplit_once('.').filter(|(_, operator)| controls::OPERATORS.contains(operator))
    {
        return Some(format!("a name may contain dots, so a control needs a space before it: `{target} .{operator}`"));
    }
    let known = definitions.by_name.keys().copied().chain(rule.params.iter().map(|param| param.text.as_str()));
    let from_module = || {
        let names: Vec<_> = missing_modules.iter().map(|module| format!("`{module}`")).collect();
        (!names.is_empty()).then(|| format!("it may be in a module that was not found: {}", names.join(", ")))
    };
    (prelude::translate(name).map(|word| format!("CDDL writes this as `{word}`")))
        .or_else(from_module)
        .or_else(|| suggestion(name, known))
}

/// Gives the number that stands for a parameter.
type Params<'a> = dyn Fn(&str) -> Option<usize> + 'a;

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
            entries.iter().for_each(|entry| spell_entry(entry, params, out));
            out.push('|');
        }
    };
    let mut list = |head: String, parts: &mut dyn Iterator<Item = &Expr>| {
        out.push_str(&head);
        parts.for_each(|part| spell(part, params, out));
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
