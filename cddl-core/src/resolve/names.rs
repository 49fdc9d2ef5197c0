//! Looks up each name and each control operator that the rules use, and records what the names refer to.

use std::collections::HashMap;

use super::definitions::Definitions;
use super::{controls, undefined};
use crate::diagnostic::{Diagnostic, nearest};
use crate::loaded::Loaded;
use crate::model::bindings::{Bindings, Occurrence, Symbol, SymbolId, SymbolKind};
use crate::model::is_socket;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name, Rule};

pub(super) fn bind<'a>(
    prelude: &'a [Rule],
    loaded: &'a Loaded,
    definitions: &'a Definitions<'a>,
    errors: &mut Vec<Diagnostic>,
) -> Bindings {
    let mut binder = Binder { loaded, definitions, errors, bindings: Bindings::default(), by_name: HashMap::new() };
    for rule in prelude {
        let symbol = binder.add_symbol(&rule.name.text, SymbolKind::Prelude, vec![rule.span]);
        binder.by_name.insert(&rule.name.text, symbol);
    }
    for rule in &loaded.rules {
        binder.rule(rule);
    }
    for name in &loaded.listed_names {
        let symbol = binder.symbol(&name.text);
        binder.add_occurrence(name.span, symbol, false);
    }
    binder.bindings
}

struct Binder<'a, 'e> {
    loaded: &'a Loaded,
    definitions: &'a Definitions<'a>,
    errors: &'e mut Vec<Diagnostic>,
    bindings: Bindings,
    /// The symbols other than parameters.
    by_name: HashMap<&'a str, SymbolId>,
}

impl<'a> Binder<'a, '_> {
    fn add_symbol(&mut self, name: &str, kind: SymbolKind, rules: Vec<Span>) -> SymbolId {
        self.bindings.symbols.push(Symbol { name: name.into(), kind, rules });
        SymbolId(self.bindings.symbols.len() - 1)
    }

    fn add_occurrence(&mut self, span: Span, symbol: SymbolId, is_definition: bool) {
        self.bindings.occurrences.push(Occurrence { span, symbol, is_definition });
    }

    fn symbol(&mut self, name: &'a str) -> SymbolId {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let symbol = self.add_symbol(name, SymbolKind::Rule, Vec::new());
            self.by_name.insert(name, symbol);
            symbol
        })
    }

    fn rule(&mut self, rule: &'a Rule) {
        let symbol = self.symbol(&rule.name.text);
        if let (true, ExprKind::Name(target, _)) = (rule.is_alias, &rule.body.value.kind) {
            let target = self.symbol(&target.text);
            return self.bindings.symbols[symbol.0].kind = SymbolKind::Alias(target);
        }
        self.bindings.symbols[symbol.0].rules.push(rule.span);
        self.add_occurrence(rule.name.span, symbol, true);

        let mut params = HashMap::new();
        for param in &rule.params {
            let symbol = self.add_symbol(&param.text, SymbolKind::Parameter(rule.span), Vec::new());
            self.add_occurrence(param.span, symbol, true);
            if params.insert(param.text.as_str(), (symbol, param.span)).is_some() {
                let message = format!("there are two parameters named `{}`", param.text);
                self.errors.push(Diagnostic::error(message).at(param.span, ""));
            }
        }
        rule.body.walk(&mut |expr| match &expr.kind {
            ExprKind::Name(name, args) => match params.get(name.text.as_str()) {
                Some(&(symbol, defined_at)) => {
                    self.add_occurrence(name.span, symbol, false);
                    self.check_arity(expr, name, args.len(), 0, defined_at);
                }
                None => self.use_of_rule(rule, expr, name, args.len()),
            },
            ExprKind::Control { operator, .. } => self.errors.extend(unknown_operator(operator)),
            ExprKind::Value(_)
            | ExprKind::Choice(_)
            | ExprKind::Range { .. }
            | ExprKind::Group(_)
            | ExprKind::Array(_)
            | ExprKind::Map(_)
            | ExprKind::Unwrap(_)
            | ExprKind::Enumerate(_)
            | ExprKind::Tag { .. }
            | ExprKind::Major { .. }
            | ExprKind::Any
            | ExprKind::Invalid(_) => {}
        });
    }

    fn use_of_rule(&mut self, user: &Rule, expr: &Expr, name: &'a Name, arguments: usize) {
        // Advice costs a pass over all the names, and a report shows no more errors than this.
        const MOST_ADVISED: usize = 100;
        let symbol = self.symbol(&name.text);
        self.add_occurrence(name.span, symbol, false);
        match self.definitions.by_name.get(name.text.as_str()) {
            // A wrong bracket in either rule may have changed the number of arguments.
            Some(definition) if definition.is_broken || user.is_broken() => {}
            Some(definition) => {
                self.check_arity(expr, name, arguments, definition.arity(), definition.parts[0].name.span)
            }
            None if is_socket(&name.text) => {}
            None if self.errors.len() < MOST_ADVISED => {
                self.errors.push(undefined::with_advice(name, user, self.definitions, self.loaded));
            }
            None => self.errors.push(undefined::error(name)),
        }
    }

    fn check_arity(&mut self, expr: &Expr, name: &Name, given: usize, wanted: usize, defined_at: Span) {
        if given != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("`{}` takes {wanted} argument{plural}, but has {given} here", name.text);
            self.errors.push(Diagnostic::error(message).at(expr.span, "").at(defined_at, "it is defined here"));
        }
    }
}

fn unknown_operator(operator: &Name) -> Option<Diagnostic> {
    let name = operator.text.as_str();
    let span = operator.span;
    if controls::OPERATORS.contains(&name) {
        return None;
    }
    if controls::FROM_DRAFTS.contains(&name) {
        let message = format!("`.{name}` comes from an Internet-Draft, and is not supported");
        return Some(Diagnostic::error(message).at(span, ""));
    }
    let error = Diagnostic::error(format!("there is no control operator `.{name}`")).at(span, "");
    let in_other_words = match name {
        "len" | "length" | "maxlen" => Some("size"),
        "pattern" | "match" | "matches" => Some("regexp"),
        "min" | "gte" => Some("ge"),
        "max" | "lte" => Some("le"),
        _ => None,
    };
    Some(match in_other_words.or_else(|| nearest(name, controls::OPERATORS.iter().copied())) {
        Some(meant) => error.help(format!("did you mean `.{meant}`?")).replacing(span, &format!(".{meant}")),
        None => error,
    })
}
