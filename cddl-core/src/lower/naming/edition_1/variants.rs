//! Rust names for the alternatives of a choice: from their text, rule, discriminator or kind.

use cddl_runtime::Value;

use super::rule_name;
use crate::lower::Lowerer;
use crate::lower::naming::Request;
use crate::lower::naming::identifiers::{as_selected, kind_name, spell, type_name, value_name};
use crate::lower::records::ContainerForm;
use crate::model::{Alternative, Context, Control, Kind, NodeId, kinds};

impl Lowerer<'_> {
    pub(super) fn variant_request(&self, each: &Alternative, position: usize, context: Option<Context>) -> Request {
        let given = each.comments.name.clone().or_else(|| each.label.clone());
        let words = match (given.clone(), context) {
            (Some(given), _) => vec![given],
            (None, Some(context)) => self.group_wishes(each.node, context),
            (None, None) => self.type_wishes(each.node),
        };
        let mut wishes: Vec<_> = words.iter().map(|words| type_name(words, "Value")).collect();
        wishes.extend(wishes.is_empty().then(|| format!("Variant{position}")));
        let rule = self.model.named_rule(each.node).map(|rule| self.model[rule].name.clone());
        let constant = self.model.scalar(each.node).map(as_selected);
        let selectors = [each.label.clone(), rule.clone(), constant.clone(), words.first().cloned()];
        Request {
            wishes,
            spelling: given.or(rule).or(constant),
            selectors: selectors.into_iter().flatten().collect(),
            span: each.span,
            ..Request::default()
        }
    }

    fn rule_wish(&self, node: NodeId) -> Option<String> {
        rule_name(self.model, self.model.named_rule(node)?)
    }

    fn type_wishes(&self, node: NodeId) -> Vec<String> {
        let model = self.model;
        let kind = |name: &str| vec![name.to_owned()];
        match (self.sole_value(node).map(|constant| constant.value), self.rule_wish(node)) {
            (Some(Value::Text(text)), rule) => return [text].into_iter().chain(rule).collect(),
            (_, Some(rule)) => return vec![rule],
            (Some(value), None) => return vec![value_name(&value)],
            (None, None) => {}
        }
        match &model[node].kind {
            Kind::Rule(rule) if !model[*rule].is_prelude => self.type_wishes(model[*rule].body),
            Kind::Unwrapped { inner, .. } => self.type_wishes(*inner),
            Kind::Control { control: Control::Cbor(content) | Control::CborSeq(content), .. } => {
                self.rule_wish(*content).into_iter().chain(kind("cbor")).collect()
            }
            Kind::Control { target, .. } => self.type_wishes(*target),
            Kind::Tag { numbers, content } => {
                let by_number = numbers.single().map_or("tagged".into(), |number| format!("tag {number}"));
                self.rule_wish(*content).map(|rule| format!("tagged {rule}")).into_iter().chain([by_number]).collect()
            }
            Kind::Array(group) => self.container_wishes(*group, Context::Array, "array"),
            Kind::Map(group) => self.container_wishes(*group, Context::Map, "map"),
            kinds!(leaf | group) | Kind::Choice { .. } | Kind::Rule(_) => {
                kind_name(model, node).map_or(Vec::new(), kind)
            }
        }
    }

    fn container_wishes(&self, group: NodeId, context: Context, kind: &str) -> Vec<String> {
        match self.container_form(group, context, false) {
            ContainerForm::Named(named) => self.group_wishes(named, context),
            ContainerForm::Record => self.by_discriminator(group, context).unwrap_or_else(|| vec![kind.into()]),
            ContainerForm::List(_) | ContainerForm::Table(..) | ContainerForm::Choice(_) => vec![kind.into()],
        }
    }

    fn group_wishes(&self, group: NodeId, context: Context) -> Vec<String> {
        if let Some(rule) = self.rule_wish(group) {
            return vec![rule];
        }
        let entries = self.flatten(group, context).entries;
        self.by_discriminator(group, context).unwrap_or_else(|| match entries.first().map(|placed| placed.entry) {
            None if matches!(self.model.peeled(group), Kind::Sequence(_)) => vec!["empty".into()],
            None => Vec::new(),
            Some(first) => match self.given_name(first, context).or_else(|| self.derived_name(first, context)) {
                Some(name) => vec![name],
                None if entries.len() == 1 => self.type_wishes(first.value),
                None => Vec::new(),
            },
        })
    }

    /// Names a record after its first constant; after a number only if no field says more.
    fn by_discriminator(&self, group: NodeId, context: Context) -> Option<Vec<String>> {
        let entries: Vec<_> = self.flatten(group, context).entries.into_iter().map(|placed| placed.entry).collect();
        let (constants, fields): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| self.required_constant(entry, context).is_some());
        let value_of = |entry: &&&crate::model::Entry| self.model.scalar(entry.value);
        if let Some(text) = constants.iter().filter_map(value_of).find_map(Value::as_text) {
            return Some(vec![text.into()]);
        }
        let first = constants.first()?;
        let value = constants.first().and_then(value_of)?;
        if let Some(rule) = self.rule_wish(first.value) {
            return Some(vec![rule]);
        }
        let is_flag = context == Context::Map && fields.is_empty();
        let namesake = if is_flag { Some(first) } else { fields.first() };
        Some(
            match namesake
                .and_then(|entry| self.given_name(entry, context).or_else(|| self.derived_name(entry, context)))
            {
                Some(name) => vec![name.clone(), format!("{name} {}", spell(value))],
                None => vec![value_name(value)],
            },
        )
    }
}
