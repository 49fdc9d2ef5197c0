//! Constants: the rules that are one, the types that are one, and the bits that have names.

use std::collections::HashSet;

use cddl_runtime::Value;

use super::items::repr::Repr;
use super::items::{Docs, ItemKind, NamedBit, Origin};
use super::naming::Request;
use super::naming::identifiers::constant_name;
use super::{Lowerer, UseSite};
use crate::model::{Constant, Control, Kind, NodeId, RuleId, kinds};

impl Lowerer<'_> {
    /// Whether a rule becomes a `const`. It needs a type if it is a root, or if an option is about its type.
    pub(super) fn is_const_item(&self, id: RuleId) -> bool {
        let model = self.model;
        let rule = &self.model[id];
        let options = self.selection.options;
        let with_values = [&options.derive, &options.attribute].into_iter().flatten();
        let lists = [&options.roots, &options.boxed].into_iter().flatten();
        self.policy.has_const_items
            && matches!(model[model.peel_annotations(rule.body)].kind, Kind::Const(_) | Kind::ByFormat(_))
            && model.root != Some(id)
            && !with_values.map(|(selector, _)| selector).chain(lists).any(|selector| *selector == rule.name)
            && !self.is_opaque_rule(id)
    }

    /// Adds a `const` for each constant rule that these rules reach.
    pub(super) fn add_const_items(&mut self, roots: &[RuleId]) {
        let model = self.model;
        let mut reached: HashSet<_> = roots.iter().copied().collect();
        let (mut stack, mut seen): (Vec<_>, _) = (roots.iter().map(|&rule| model[rule].body).collect(), HashSet::new());
        while let Some(node) = stack.pop() {
            if let Kind::Rule(rule) = model[node].kind {
                reached.insert(rule);
            }
            stack.extend(model.children(node).into_iter().filter(|&child| seen.insert(child)));
        }
        for rule in model.own_rules().filter(|rule| reached.contains(rule)) {
            let Some(constant) = model.scalar_literal(model[rule].body).filter(|_| self.is_const_item(rule)) else {
                continue;
            };
            let Some(item) = self.named_item(rule) else { continue };
            self.items[item].kind = ItemKind::Const(Constant::new(constant.value.clone()));
            if let Some(json) = &constant.in_json {
                let name = format!("{}Json", self.items[item].name);
                let site = UseSite { scope: self.items[item].scope.clone(), ..UseSite::new(name, Vec::new()) };
                let docs = Docs { comment: "As JSON spells it.".into(), ..self.items[item].docs.clone() };
                let twin = self.add_item(&site, Origin::Instance, docs, self.items[item].span);
                self.items[twin].kind = ItemKind::Const(Constant::new(json.clone()));
                self.items[twin].rule.clone_from(&model[rule].name);
            }
        }
    }

    /// The type of a literal. It is a type of its own only as the whole of a rule.
    pub(super) fn constant(&mut self, constant: Constant, site: &UseSite) -> Repr {
        match (&constant.value, &constant.in_json, site.owner) {
            (Value::Undefined, None, _) => Repr::Runtime("Undefined"),
            (Value::Null, None, _) | (.., None) => Repr::Unit(constant),
            (.., Some(item)) => {
                self.items[item].kind = ItemKind::Constant(constant);
                Repr::Body
            }
        }
    }

    /// The one value of a type that is written as a literal or as `bstr .size 0`.
    pub(super) fn sole_value(&self, node: NodeId) -> Option<Constant> {
        match &self.model[node].kind {
            Kind::Control { target, control: Control::Size(sizes) } if sizes.single() == Some(0) => {
                match self.model.peeled(*target) {
                    Kind::Bytes => Some(Constant::new(Value::Bytes(Default::default()))),
                    Kind::Text => Some(Constant::new("".into())),
                    kinds!(container | reference | group)
                    | Kind::Any
                    | Kind::Const(_)
                    | Kind::ByFormat(_)
                    | Kind::Int(..)
                    | Kind::Float(_)
                    | Kind::FloatRange { .. }
                    | Kind::Simple(..)
                    | Kind::Major { .. }
                    | Kind::Choice { .. }
                    | Kind::Control { .. } => None,
                }
            }
            // A socket stays an enum of its own, however few plugs it has.
            _ if matches!(self.model.peeled(node), Kind::Choice { .. }) && self.model.named_rule(node).is_some() => {
                None
            }
            kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
                self.model.scalar_literal(node).filter(|_| !self.is_opaque(node)).cloned()
            }
        }
    }

    /// The names that a `.bits` gives its bits, by an enumeration or by rules.
    pub(super) fn named_bits(&self, body: NodeId) -> Vec<NamedBit> {
        let model = self.model;
        let Kind::Control { control: Control::Bits(_, controller), .. } = &model[body].kind else { return Vec::new() };
        let mut stack = vec![(*controller, None, "")];
        let mut seen = HashSet::new();
        let mut bits = Vec::new();
        while let Some((node, label, comment)) = stack.pop() {
            let rule = model.named_rule(node).map(|rule| &model[rule]);
            let name = label.or(rule.map(|rule| rule.name.as_str()));
            let comment = rule.filter(|_| comment.is_empty()).map_or(comment, |rule| &rule.comments.doc);
            match (model.peeled(node), model.scalar(node).and_then(|bit| u64::try_from(bit.as_int()?).ok())) {
                (Kind::Choice { alternatives, .. }, _) if seen.insert(model.peel(node)) => {
                    let inner = alternatives.iter().rev();
                    stack.extend(inner.map(|each| (each.node, each.label.as_deref(), each.comments.doc.as_str())));
                }
                (_, bit) => {
                    bits.extend(name.zip(bit).map(|(name, bit)| NamedBit {
                        name: name.into(),
                        bit,
                        comment: comment.into(),
                    }));
                }
            }
        }
        let request = |NamedBit { name, bit, .. }: &NamedBit| Request {
            wishes: vec![constant_name(name), constant_name(&format!("{name} {bit}"))],
            ..Request::default()
        };
        let names = self.policy.naming.grant(&bits.iter().map(request).collect::<Vec<_>>(), "_", &mut Vec::new());
        bits.into_iter().zip(names).map(|(bit, name)| NamedBit { name, ..bit }).collect()
    }
}
