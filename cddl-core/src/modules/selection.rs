//! Which rules of a module a directive adds, and under which names.

use std::collections::{HashMap, HashSet};

use super::directives::Directive;
use crate::diagnostic::{Diagnostic, nearest};
use crate::model::is_socket;
use crate::source::Span;
use crate::syntax::ast::{Assign, Entry, Expr, ExprKind, Name, Rule};
use crate::{limits, prelude};

/// For each socket that got a prefix although its module only uses it, the name that it had before.
pub(super) type OpenSockets = HashMap<String, String>;

#[derive(Default)]
pub(super) struct Selection {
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

fn with_prefix(rule: &Rule, prefix: &str, own_names: &HashSet<&str>, open_sockets: &mut OpenSockets) -> Rule {
    let mut renamed = rule.clone();
    let mut rename = |name: &mut Name| {
        let (is_own, prefixed) = (own_names.contains(name.text.as_str()), format!("{prefix}.{}", name.text));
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
            let first_name = open_sockets.get(&name.text).filter(|_| !plugged.contains(&name.text));
            if let Some(first_name) = first_name.filter(|&first_name| plugged.contains(first_name)) {
                name.text.clone_from(first_name);
            }
        });
    }
}

/// The rules that a directive adds to those that are `present`.
pub(super) fn select(
    directive: &Directive,
    module: &[Rule],
    present: &[Rule],
    open_sockets: &mut OpenSockets,
) -> Result<Selection, Diagnostic> {
    let error = |message| Diagnostic::error(message).at(directive.span, "");
    let own_names = module.iter().map(|rule| rule.name.text.as_str()).collect();
    let offered: Vec<Rule> = match &directive.prefix {
        Some(prefix) => module.iter().map(|rule| with_prefix(rule, prefix, &own_names, open_sockets)).collect(),
        None => module.to_vec(),
    };
    let mut by_name: HashMap<&str, Vec<&Rule>> = HashMap::new();
    offered.iter().for_each(|rule| by_name.entry(&rule.name.text).or_default().push(rule));

    let defined: HashSet<&str> =
        present.iter().filter(|rule| rule.assign == Assign::Define).map(|rule| &*rule.name.text).collect();
    let mut selection = Selection::default();
    let mut wanted: Vec<String> = match &directive.names {
        None if directive.is_import => {
            selection.importable = by_name.keys().map(|name| name.to_string()).collect();
            let extended = present.iter().map(|rule| rule.name.text.clone());
            present
                .iter()
                .flat_map(Rule::references)
                .flat_map(|name| open_sockets.get(&name).cloned().into_iter().chain([name]))
                .chain(extended)
                .filter(|name| !defined.contains(name.as_str()))
                .collect()
        }
        Some(names) if names.iter().all(|name| name.text != "*") => {
            for name in names {
                let prefixed = || by_name.get(format!("{}.{}", directive.prefix.as_ref()?, name.text).as_str());
                let rules = by_name.get(name.text.as_str()).or_else(prefixed);
                let rule = rules.ok_or_else(|| no_such_rule(directive, name, module))?[0];
                if rule.name.text != name.text {
                    selection.rules.push(alias(&name.text, rule, directive.span));
                }
                selection.listed_names.push(Name { text: rule.name.text.clone(), span: name.span });
            }
            selection.listed_names.iter().map(|name| name.text.clone()).collect()
        }
        _ => by_name.keys().map(|name| name.to_string()).collect(),
    };

    let mut selected = HashSet::new();
    while let Some(name) = wanted.pop() {
        if let Some((&name, rules)) = by_name.get_key_value(name.as_str())
            && selected.insert(name)
            && directive.is_import
        {
            wanted.extend(rules.iter().flat_map(|rule| rule.references()));
        }
    }
    // A module that arrives by two routes adds its plugs once.
    let known: HashSet<_> = present.iter().map(|rule| (&rule.name.text, rule.span)).collect();
    let is_new =
        |rule: &&Rule| selected.contains(rule.name.text.as_str()) && !known.contains(&(&rule.name.text, rule.span));
    selection.rules.extend(offered.iter().filter(is_new).cloned());
    match present.len() + selection.rules.len() > limits::MODULE_RULES {
        true => Err(error(format!("this takes the module past the limit of {} rules", limits::MODULE_RULES))),
        false => Ok(selection),
    }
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
