//! Builds a node for each expression, once for each distinct use of a generic rule.
//!
//! With `pair<t> = [t, t]`, the type `[pair<int>, pair<tstr>, pair<int>]` gives two new rules, which are the *instances*
//! `pair<int>` and `pair<tstr>`. The later stages never see a parameter.
//!
//! A rule may be used before it is built, so nothing here looks behind a name. A node that needs that, such as `0..top`, is
//! left [`Pending`] for `settle`.

use std::cell::Cell;
use std::collections::{HashMap, VecDeque};

use cddl_runtime::rt::Cut;

use super::definitions::{Definition, Definitions, spell};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Alternative, Entry, Kind, Model, NEVER, NodeId, Rule, RuleId, is_group_socket, is_socket};
use crate::source::Span;
use crate::syntax::ast::{self, Assign, Expr, ExprKind, Name};
use crate::syntax::comments::{self, Comments, Owner};

/// A node whose meaning depends on what other nodes turn out to be.
#[derive(Clone)]
pub(super) enum Pending {
    Range {
        min: NodeId,
        max: NodeId,
        inclusive: bool,
    },
    Control {
        target: NodeId,
        operator: Name,
        controller: NodeId,
    },
    Unwrap(NodeId),
    Enumerate(NodeId),
    Tag {
        number: Option<NodeId>,
        content: NodeId,
    },
    Major {
        major: u8,
        argument: Option<NodeId>,
    },
    /// It has a mistake that was reported.
    Broken,
}

struct Instantiator<'a> {
    definitions: &'a Definitions<'a>,
    model: &'a mut Model,
    errors: &'a mut Vec<Diagnostic>,
    pending: HashMap<NodeId, Pending>,
    instances: HashMap<(String, Vec<NodeId>), RuleId>,
    /// Arguments that are spelled alike are one node, so that their instances are one too.
    arguments: HashMap<String, NodeId>,
    queue: VecDeque<(RuleId, usize)>,
    scope: GenericScope<'a>,
    is_over_limit: bool,
    /// How often a parameter has been looked up and found.
    parameter_uses: Cell<usize>,
    /// The first node for each part of a generic rule that uses no parameter.
    common_parts: HashMap<Span, NodeId>,
}

#[derive(Default)]
struct GenericScope<'a> {
    rule: Option<RuleId>,
    params: Vec<(&'a str, NodeId)>,
    generic_depth: usize,
    nesting: usize,
}

/// Where instantiation starts. It goes on to all that these rules use.
#[derive(Clone, Copy)]
pub(super) enum Roots<'a> {
    /// Every rule that takes no arguments.
    Schema,
    /// These generic rules, with arguments of which nothing is known. Whatever depends on one is passed over.
    Generics(&'a [&'a str]),
}

/// Gives `None` if the schema is past a limit.
pub(super) fn instantiate(
    definitions: &Definitions<'_>,
    roots: Roots<'_>,
    model: &mut Model,
    errors: &mut Vec<Diagnostic>,
) -> Option<HashMap<NodeId, Pending>> {
    model.add(Kind::Choice { alternatives: Vec::new(), is_list: false }, Span::default(), None);
    let mut this = Instantiator {
        definitions,
        model,
        errors,
        pending: HashMap::new(),
        instances: HashMap::new(),
        arguments: HashMap::new(),
        queue: VecDeque::new(),
        scope: GenericScope::default(),
        is_over_limit: false,
        parameter_uses: Cell::new(0),
        common_parts: HashMap::new(),
    };
    match roots {
        Roots::Schema => {
            for (index, &name) in definitions.order.iter().enumerate() {
                if definitions.by_name[name].arity() == 0 {
                    let rule = this.rule(name, Vec::new(), Span::default());
                    this.model.root = this.model.root.or((index == 0).then_some(rule));
                }
            }
        }
        Roots::Generics(names) => {
            for &name in names {
                let head = definitions.by_name[name].parts[0];
                let unknown = head.params.iter().map(|param| this.later(Pending::Broken, param.span)).collect();
                let rule = this.rule(name, unknown, head.name.span);
                this.model.rules[rule.0].used_at = None;
            }
        }
    }
    while let Some((rule, generic_depth)) = this.queue.pop_front().filter(|_| !this.is_over_limit) {
        this.scope = GenericScope { rule: Some(rule), generic_depth, ..GenericScope::default() };
        this.model.rules[rule.0].body = this.body(rule);
    }
    (!this.is_over_limit).then_some(this.pending)
}

impl<'a> Instantiator<'a> {
    fn node(&mut self, kind: Kind, span: Span) -> NodeId {
        if self.model.nodes.len() == limits::NODES {
            self.over_limit(format!("the schema has more than the limit of {} types and groups", limits::NODES), span);
        }
        self.model.add(kind, span, self.scope.rule)
    }

    fn later(&mut self, pending: Pending, span: Span) -> NodeId {
        let node = self.node(Kind::Any, span);
        self.pending.insert(node, pending);
        node
    }

    fn over_limit(&mut self, message: String, span: Span) {
        if !std::mem::replace(&mut self.is_over_limit, true) {
            self.errors.push(Diagnostic::error(message).at(span, ""));
        }
    }

    fn rule(&mut self, name: &str, args: Vec<NodeId>, used_at: Span) -> RuleId {
        let key = (name.to_owned(), args.clone());
        if let Some(&rule) = self.instances.get(&key) {
            return rule;
        }
        let generic_depth = if args.is_empty() { 0 } else { self.scope.generic_depth + 1 };
        if generic_depth > limits::GENERIC_DEPTH {
            let limit = limits::GENERIC_DEPTH;
            self.over_limit(
                format!("`{name}` keeps getting new arguments, past the limit of {limit} levels of generic rules"),
                used_at,
            );
        } else if self.instances.len() > self.definitions.by_name.len() + limits::GENERIC_INSTANCES {
            let limit = limits::GENERIC_INSTANCES;
            self.over_limit(
                format!("`{name}` keeps getting new arguments, past the limit of {limit} uses of generic rules"),
                used_at,
            );
        }
        let definition = self.definitions.by_name.get(name);
        let parts = definition.map_or(&[][..], |definition| &definition.parts);
        let defining = parts.first().filter(|part| part.assign == Assign::Define);
        let id = RuleId(self.model.rules.len());
        self.model.rules.push(Rule {
            name: name.into(),
            used_at: (!args.is_empty()).then_some(used_at),
            args,
            body: NEVER,
            is_prelude: definition.is_some_and(|definition| definition.is_prelude),
            definitions: parts.iter().map(|part| part.span).collect(),
            comments: defining.map(|part| self.comments(part.span)).unwrap_or_default(),
        });
        self.instances.insert(key, id);
        self.queue.push_back((id, generic_depth));
        id
    }

    fn comments(&self, span: Span) -> Comments {
        comments::around(&self.model.sources.files[span.file], span, Owner::RuleOrEntry, self.model.edition)
    }

    fn body(&mut self, rule: RuleId) -> NodeId {
        let name = self.model[rule].name.clone();
        let definition: Option<&'a Definition<'a>> = self.definitions.by_name.get(name.as_str());
        let parts = definition.map_or(&[][..], |definition| &definition.parts);
        let mut alternatives = Vec::new();
        let is_group =
            parts.iter().any(|part| part.assign == Assign::AddGroup) || (parts.is_empty() && is_group_socket(&name));
        for part in parts {
            let body = &part.body;
            self.scope.params =
                part.params.iter().map(|param| param.text.as_str()).zip(self.model[rule].args.clone()).collect();
            let node = match &body.value.kind {
                ExprKind::Group(_) if body.is_bare() => self.expr(&body.value),
                _ if body.is_bare() && !is_group => self.expr(&body.value),
                ExprKind::Value(_)
                | ExprKind::Name(..)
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
                | ExprKind::Any
                | ExprKind::Invalid(_) => self.sequence(std::slice::from_ref(body), body.span),
            };
            let comments = if part.assign == Assign::Define { Comments::default() } else { self.comments(part.span) };
            alternatives.push(Alternative { node, label: None, comments, span: body.span });
        }
        let span = alternatives.first().map(|first| first.span).unwrap_or_default();
        match parts {
            // Its parts have their nodes all the same, so that the other mistakes in them are found.
            _ if definition.is_some_and(|definition| definition.is_broken) => self.later(Pending::Broken, span),
            [only] if only.assign == Assign::Define => alternatives[0].node,
            _ if is_group => self.node(Kind::GroupChoice(alternatives), span),
            _ => self.node(Kind::Choice { alternatives, is_list: true }, span),
        }
    }

    fn expr(&mut self, expr: &Expr) -> NodeId {
        if self.scope.nesting == limits::NESTING {
            self.over_limit(format!("types nest deeper than the limit of {} in one rule", limits::NESTING), expr.span);
            return NEVER;
        }
        self.scope.nesting += 1;
        let uses_before = self.parameter_uses.get();
        let node = self.nested_expr(expr);
        if !self.scope.params.is_empty() && self.parameter_uses.get() == uses_before {
            self.model.originals.insert(node, *self.common_parts.entry(expr.span).or_insert(node));
        }
        self.scope.nesting -= 1;
        node
    }

    fn nested_expr(&mut self, expr: &Expr) -> NodeId {
        let span = expr.span;
        let pending = match &expr.kind {
            ExprKind::Name(name, args) => return self.reference(name, args, span),
            ExprKind::Group(group) => return self.group(group, span),
            ExprKind::Any => return self.node(Kind::Any, span),
            ExprKind::Value(value) => return self.node(Kind::Const(value.clone()), span),
            ExprKind::Array(group) | ExprKind::Map(group) => {
                let group = self.group(group, span);
                let is_array = matches!(expr.kind, ExprKind::Array(_));
                return self.node(if is_array { Kind::Array(group) } else { Kind::Map(group) }, span);
            }
            ExprKind::Choice(all) => {
                let alternatives = all.iter().map(|each| (self.expr(each), each.span)).collect();
                return self.node(Kind::Choice { alternatives: self.alternatives(alternatives), is_list: false }, span);
            }
            ExprKind::Range { min, max, inclusive } => {
                Pending::Range { min: self.expr(min), max: self.expr(max), inclusive: *inclusive }
            }
            ExprKind::Control { target, operator, controller } => Pending::Control {
                target: self.expr(target),
                operator: operator.clone(),
                controller: self.expr(controller),
            },
            ExprKind::Invalid(parts) => {
                for part in parts {
                    self.expr(part);
                }
                Pending::Broken
            }
            ExprKind::Unwrap(inner) => Pending::Unwrap(self.expr(inner)),
            ExprKind::Enumerate(inner) => Pending::Enumerate(self.expr(inner)),
            ExprKind::Tag { number, content } => {
                Pending::Tag { number: number.as_ref().map(|number| self.expr(number)), content: self.expr(content) }
            }
            ExprKind::Major { major, argument } => {
                Pending::Major { major: *major, argument: argument.as_ref().map(|argument| self.expr(argument)) }
            }
        };
        self.later(pending, span)
    }

    fn alternatives(&self, nodes: Vec<(NodeId, Span)>) -> Vec<Alternative> {
        let whole = nodes.first().zip(nodes.last()).map(|(first, last)| first.1.to(last.1)).unwrap_or_default();
        let alternative = |(node, span): (NodeId, Span)| {
            let file = &self.model.sources.files[span.file];
            let comments = comments::around(file, span, Owner::Alternative(whole), self.model.edition);
            Alternative { node, label: None, comments, span }
        };
        nodes.into_iter().map(alternative).collect()
    }

    fn param(&self, name: &str) -> Option<NodeId> {
        let &(_, argument) = self.scope.params.iter().find(|(param, _)| *param == name)?;
        self.parameter_uses.set(self.parameter_uses.get() + 1);
        Some(argument)
    }

    fn reference(&mut self, name: &Name, args: &[Expr], span: Span) -> NodeId {
        if let Some(argument) = self.param(&name.text) {
            return argument;
        }
        let args = match self.definitions.by_name.get(name.text.as_str()) {
            Some(definition) if definition.arity() == args.len() => args.iter().map(|arg| self.argument(arg)).collect(),
            None if is_socket(&name.text) => Vec::new(),
            _ => {
                for arg in args {
                    self.expr(arg);
                }
                return self.later(Pending::Broken, span);
            }
        };
        let rule = self.rule(&name.text, args, span);
        self.node(Kind::Rule(rule), span)
    }

    fn argument(&mut self, expr: &Expr) -> NodeId {
        let mut spelling = String::new();
        spell(expr, &|name| self.param(name).map(|node| node.0), &mut spelling);
        if let Some(&node) = self.arguments.get(&spelling) {
            return node;
        }
        let node = self.expr(expr);
        self.arguments.insert(spelling, node);
        node
    }

    fn group(&mut self, group: &ast::Group, span: Span) -> NodeId {
        if let [only] = group.as_slice() {
            return self.sequence(only, span);
        }
        let mut branch = |entries: &Vec<ast::Entry>| {
            let span = entries.first().zip(entries.last()).map_or(span, |(first, last)| first.span.to(last.span));
            (self.sequence(entries, span), span)
        };
        let branches = group.iter().map(&mut branch).collect();
        self.node(Kind::GroupChoice(self.alternatives(branches)), span)
    }

    fn sequence(&mut self, entries: &[ast::Entry], span: Span) -> NodeId {
        let entries = entries.iter().map(|entry| self.entry(entry)).collect();
        self.node(Kind::Sequence(entries), span)
    }

    fn entry(&mut self, entry: &ast::Entry) -> Entry {
        let (min, max) = entry.occurs.unwrap_or((1, 1));
        Entry {
            min,
            max,
            key: entry.key.as_ref().map(|key| self.expr(&key.expr)),
            cut: if entry.key.as_ref().is_some_and(|key| key.cut) { Cut::Hard } else { Cut::No },
            value: self.expr(&entry.value),
            room: 0,
            non_empty: false,
            comments: self.comments(entry.span),
            span: entry.span,
        }
    }
}
