//! Which rules of a module a directive adds, and under which names.
//!
//! With `;# import point from geo as g`, every rule that `geo` defines is first renamed, as are the uses of those names
//! inside it. Then `g.point` is taken with all the rules that it needs, and the alias `point = g.point` is added.

use std::collections::{HashMap, HashSet};

use super::directives::Directive;
use crate::diagnostic::{Diagnostic, nearest};
use crate::model::is_socket;
use crate::source::Span;
use crate::syntax::ast::{Assign, Entry, Expr, ExprKind, Name, Rule};
use crate::{limits, prelude};

/// For each socket that got a prefix although its module only uses it, the name that it had before.
pub(super) type OpenSockets = HashMap<String, String>;

/// What one directive adds.
#[derive(Default)]
pub(super) struct Imported {
    pub rules: Vec<Rule>,
    /// The names that the directive lists, each with the prefix that its rule has got.
    pub listed_names: Vec<Name>,
    /// The names that it would add too, if they were used.
    pub importable: Vec<String>,
}

/// Calls `rename` on each name that a rule uses, other than its parameters.
fn rename_references(rule: &mut Rule, mut rename: impl FnMut(&mut Name)) {
    rule.body.walk_mut(&mut |expr| {
        if let ExprKind::Name(name, _) = &mut expr.kind
            && rule.params.iter().all(|param| param.text != name.text)
        {
            rename(name);
        }
    });
}

/// A copy of a rule in which sockets, and the names that its module defines, start with `prefix`.
fn with_prefix(rule: &Rule, prefix: &str, own_names: &HashSet<&str>, open_sockets: &mut OpenSockets) -> Rule {
    let mut renamed = rule.clone();
    let mut rename = |name: &mut Name| {
        let is_own = own_names.contains(name.text.as_str());
        let prefixed = format!("{prefix}.{}", name.text);
        if !is_own && is_socket(&name.text) {
            let first_name = open_sockets.get(&name.text).unwrap_or(&name.text).clone();
            open_sockets.insert(prefixed.clone(), first_name);
        }
        if (is_own || is_socket(&name.text)) && !prelude::defines(&name.text) {
            name.text = prefixed;
        }
    };
    rename(&mut renamed.name);
    rename_references(&mut renamed, rename);
    renamed
}

/// A socket that a module only uses is there for the importer to plug. So if `lib.$scheme` has no plug under that
/// name, and `$scheme` has one, it is `$scheme` again.
pub(super) fn connect_sockets(rules: &mut [Rule], open_sockets: &OpenSockets) {
    if open_sockets.is_empty() {
        return;
    }
    let plugged: HashSet<_> = rules.iter().map(|rule| rule.name.text.clone()).collect();
    for rule in rules {
        rename_references(rule, |name| {
            if let Some(first_name) = open_sockets.get(&name.text)
                && !plugged.contains(&name.text)
                && plugged.contains(first_name)
            {
                name.text.clone_from(first_name);
            }
        });
    }
}

/// The assignments to each name that a module offers.
type RulesByName<'r> = HashMap<&'r str, Vec<&'r Rule>>;

/// The rules that a directive adds to those that are `present`.
pub(super) fn select(
    directive: &Directive,
    module: &[Rule],
    present: &[Rule],
    open_sockets: &mut OpenSockets,
) -> Result<Imported, Diagnostic> {
    let own_names = module.iter().map(|rule| rule.name.text.as_str()).collect();
    let offered: Vec<Rule> = match &directive.prefix {
        Some(prefix) => module.iter().map(|rule| with_prefix(rule, prefix, &own_names, open_sockets)).collect(),
        None => module.to_vec(),
    };
    let mut by_name = RulesByName::new();
    for rule in &offered {
        by_name.entry(&rule.name.text).or_default().push(rule);
    }
    let all_names = || by_name.keys().map(|name| name.to_string()).collect();

    let mut imported = Imported::default();
    let wanted = match &directive.names {
        None if directive.is_import => {
            imported.importable = all_names();
            undefined_names(present, open_sockets)
        }
        Some(names) if names.iter().all(|name| name.text != "*") => {
            for name in names {
                let rule =
                    listed_rule(directive, name, &by_name).ok_or_else(|| no_such_rule(directive, name, module))?;
                if rule.name.text != name.text {
                    imported.rules.push(alias(&name.text, rule, directive.span));
                }
                imported.listed_names.push(Name { text: rule.name.text.clone(), span: name.span });
            }
            imported.listed_names.iter().map(|name| name.text.clone()).collect()
        }
        _ => all_names(),
    };
    let selected = names_to_take(wanted, &by_name, directive.is_import);

    // A module that arrives by two routes adds its plugs once.
    let known: HashSet<_> = present.iter().map(|rule| (&rule.name.text, rule.span)).collect();
    for rule in &offered {
        if selected.contains(rule.name.text.as_str()) && !known.contains(&(&rule.name.text, rule.span)) {
            imported.rules.push(rule.clone());
        }
    }
    if present.len() + imported.rules.len() > limits::MODULE_RULES {
        let message = format!("this takes the module past the limit of {} rules", limits::MODULE_RULES);
        return Err(Diagnostic::error(message).at(directive.span, ""));
    }
    Ok(imported)
}

/// The names that rules use, or extend with `/=` or `//=`, and that none of them defines with `=`.
fn undefined_names(rules: &[Rule], open_sockets: &OpenSockets) -> Vec<String> {
    let mut names = Vec::new();
    for used in rules.iter().flat_map(Rule::references) {
        // A socket that has got a prefix may also be plugged under its first name.
        names.extend(open_sockets.get(&used).cloned());
        names.push(used);
    }
    names.extend(rules.iter().map(|rule| rule.name.text.clone()));

    let definitions = rules.iter().filter(|rule| rule.assign == Assign::Define);
    let defined: HashSet<_> = definitions.map(|rule| &rule.name.text).collect();
    names.retain(|name| !defined.contains(name));
    names
}

/// The rule that a directive lists by name. The list may leave the directive's prefix out.
fn listed_rule<'r>(directive: &Directive, name: &Name, by_name: &RulesByName<'r>) -> Option<&'r Rule> {
    if let Some(rules) = by_name.get(name.text.as_str()) {
        return Some(rules[0]);
    }
    let prefixed = format!("{}.{}", directive.prefix.as_ref()?, name.text);
    by_name.get(prefixed.as_str()).map(|rules| rules[0])
}

/// Those of the `wanted` names that the module has. An `import` also takes every name that their rules lead to.
fn names_to_take<'r>(mut wanted: Vec<String>, by_name: &RulesByName<'r>, is_import: bool) -> HashSet<&'r str> {
    let mut selected = HashSet::new();
    while let Some(name) = wanted.pop() {
        let Some((&name, rules)) = by_name.get_key_value(name.as_str()) else { continue };
        if selected.insert(name) && is_import {
            wanted.extend(rules.iter().flat_map(|rule| rule.references()));
        }
    }
    selected
}

fn no_such_rule(directive: &Directive, name: &Name, module: &[Rule]) -> Diagnostic {
    let error =
        Diagnostic::error(format!("module `{}` has no rule `{}`", directive.module, name.text)).at(name.span, "");
    match nearest(&name.text, module.iter().map(|rule| rule.name.text.as_str())) {
        Some(meant) => error.help(format!("did you mean `{meant}`?")).replacing(name.span, meant),
        None => error,
    }
}

/// `name<params> = target<params>`.
fn alias(name: &str, target: &Rule, span: Span) -> Rule {
    let reference = |text: &str, args| Expr { kind: ExprKind::Name(Name { text: text.into(), span }, args), span };
    let args = target.params.iter().map(|param| reference(&param.text, Vec::new())).collect();
    let body = Entry::bare(reference(&target.name.text, args));
    let name = Name { text: name.into(), span };
    Rule { name, params: target.params.clone(), assign: Assign::Define, body, span, is_alias: true }
}
