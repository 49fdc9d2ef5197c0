//! Rules that only pass a type on, and so need no Rust type of their own.

use std::collections::HashMap;

use super::Rewriter;
use crate::model::{Control, Kind, NodeId, RuleId, all_reached, kinds};

impl Rewriter<'_> {
    /// Writes out each use of a generic rule that adds no array, map or tag to its arguments, such as
    /// `non-empty<m> = m .and {+ any => any}`. Also drops `.feature`, which changes no type.
    pub(super) fn see_through_generics(&mut self) {
        let transparent: Vec<_> = self.model.rule_ids().map(|rule| self.is_transparent(rule)).collect();
        let passed_on = |kind: &Kind, rules: &[crate::model::Rule]| match *kind {
            Kind::Rule(rule) if transparent[rule.0] => Some(rules[rule.0].body),
            Kind::Control { target, control: Control::Feature(_) } => Some(target),
            kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => None,
        };
        let mut copies = Vec::new();
        for node in self.own_nodes() {
            let mut inner = node;
            while let Some(next) = passed_on(&self.model[inner].kind, &self.model.rules) {
                inner = next;
            }
            if inner != node {
                copies.push((node, inner));
            }
        }
        // An alternative such as `json-only<j>` is shown as the argument that it stands for.
        let originals: HashMap<_, _> = copies.iter().copied().collect();
        for node in self.own_nodes() {
            let is_generic = self.model[node].owner.is_some_and(|rule| transparent[rule.0]);
            let Kind::Choice { mut alternatives, is_list } = self.model[node].kind.clone() else { continue };
            for each in alternatives.iter_mut().filter(|_| is_generic) {
                each.span = self.model[*originals.get(&each.node).unwrap_or(&each.node)].span;
            }
            self.model.nodes[node.0].kind = Kind::Choice { alternatives, is_list };
        }
        for (node, inner) in copies {
            self.copy(node, inner);
        }
    }

    fn is_transparent(&self, id: RuleId) -> bool {
        let model = &*self.model;
        let rule = &self.model[id];
        let only_combines = |node: NodeId| match &model[node].kind {
            _ if rule.args.contains(&node) => Some(Vec::new()),
            Kind::Choice { is_list: false, .. } => Some(model.children(node)),
            Kind::Control { target, .. } => Some(vec![*target]),
            Kind::Choice { .. } | Kind::Array(_) | Kind::Map(_) | Kind::Tag { .. } => None,
            kinds!(leaf | reference | group) => Some(Vec::new()),
        };
        !rule.args.is_empty()
            && !model.is_group(rule.body)
            && !self.is_selected(id)
            && rule.comments.name.is_none()
            && all_reached(rule.body, only_combines)
    }

    /// Moves a definition into the rule that names it: the only use of a generic rule, as in
    /// `owner = entity<owner-role>`, and a socket of the same name, as in `eid = $eid`.
    pub(super) fn adopt_definitions(&mut self) {
        let mut uses: HashMap<RuleId, Vec<NodeId>> = HashMap::new();
        for node in self.model.node_ids() {
            if let Kind::Rule(rule) = self.model[node].kind {
                uses.entry(rule).or_default().push(node);
            }
        }
        for rule in self.model.own_rules().collect::<Vec<_>>() {
            let body = self.model[rule].body;
            let mut reference = body;
            while let Kind::Control { target, .. } = self.model[reference].kind {
                reference = target;
            }
            let Kind::Rule(inner) = self.model[reference].kind else { continue };
            let inner_uses = uses.get(&inner).map_or(&[][..], Vec::as_slice);
            let is_own_socket = self.model[inner].name.replacen('$', "", 1) == self.model[rule].name;
            let can_adopt = match self.model[inner].args.is_empty() {
                // Other uses of the socket can name the rule instead, unless that has controls.
                true => is_own_socket && (inner_uses == [reference] || reference == body),
                false => inner_uses == [body],
            };
            let is_needed = self.is_selected(inner) || self.model.root == Some(inner);
            if !can_adopt || is_needed || self.model.is_group(body) || self.model[inner].definitions.is_empty() {
                continue;
            }
            if inner_uses != [reference] && self.is_selected(rule) {
                continue;
            }
            for &other in inner_uses {
                self.model.nodes[other.0].kind = Kind::Rule(rule);
            }
            self.copy(reference, self.model[inner].body);
            let definitions = std::mem::take(&mut self.model.rules[inner.0].definitions);
            let comments = self.model[rule].comments.clone().or_text_of(&self.model[inner].comments);
            self.model.rules[rule.0].definitions.extend(definitions);
            self.model.rules[rule.0].comments = comments;
        }
    }
}
