//! The names that variants wish for.

use super::sources::{NameSource, comment_source};
use super::words::{Words, by_style, fingerprint};
use super::{Parent, without_repeats};
use crate::lower::Lowerer;
use crate::lower::naming::identifiers::{as_selected, kind_name, spell, type_name, value_name};
use crate::lower::naming::{Claim, Request};
use crate::lower::records::ContainerForm;
use crate::model::{Alternative, Context, Control, Entry, Kind, NodeId, kinds};

fn wishes(source: &NameSource, parent: &Parent) -> Vec<String> {
    let forms = source.forms();
    let short = match source {
        NameSource::Behind(_) | NameSource::Rule { .. } => forms[0].without_outer(&parent.words),
        NameSource::Label(_) => forms[0].without_prefix(&parent.own_name),
        // The capitals in a text or a chosen name are where its author put them.
        NameSource::Chosen(text) | NameSource::Text(text) => return vec![text.clone()],
        NameSource::Comment(_) | NameSource::Made(_) => forms[0].clone(),
    };
    [short].iter().chain(&forms).map(Words::text).collect()
}

/// The entries of an alternative that is written in place, as an array, a map or a group.
struct Inline<'m> {
    group: NodeId,
    context: Context,
    constants: Vec<&'m Entry>,
    fields: Vec<&'m Entry>,
}

impl Inline<'_> {
    fn is_empty(&self) -> bool {
        self.constants.is_empty() && self.fields.is_empty()
    }
}

impl<'m> Lowerer<'m> {
    pub(super) fn request_for_variant(&self, each: &Alternative, context: Option<Context>, parent: &Parent) -> Request {
        let model = self.model;
        let constant = self.sole_value(each.node);
        let inline = self.inline_record(each.node, context);
        let given = match (&each.comments.name, &constant, &each.label) {
            (Some(name), ..) => Some(NameSource::Chosen(name.clone())),
            (_, Some(constant), _) if constant.in_json.is_none() && constant.value.as_text().is_some() => {
                constant.value.as_text().map(|text| NameSource::Text(text.into()))
            }
            (.., Some(label)) => Some(NameSource::Behind(label.clone())),
            _ => inline.as_ref().and_then(|inline| self.discriminator_source(inline, context.is_some())),
        };
        let mut rules = self.rule_sources(each.node, false);
        // `[* datum]` in `datum` is better called `Array` than `Datums`.
        let is_reference = self.is_reference(each.node);
        rules.retain(|rule| is_reference || !rule.forms()[0].only_repeats(&parent.words));
        let comment = comment_source(&each.comments, &rules).filter(|comment| !only_elaborates(comment, &rules));
        let sources: Vec<_> = given.iter().chain(comment.iter().filter(|_| given.is_none())).chain(&rules).collect();

        let mut all: Vec<_> = sources.iter().flat_map(|source| wishes(source, parent)).collect();
        let good_wishes = without_repeats(all.iter().map(|words| type_name(words, "Value")).collect()).len();
        let stem = sources.iter().find(|source| !matches!(source, NameSource::Comment(_)));
        let stem = stem.map(|source| wishes(source, parent).swap_remove(0));
        let discriminator = inline.as_ref().and_then(|inline| model.literal(inline.constants.first()?.value));
        match (&given, &stem, constant.as_ref().or(discriminator)) {
            (Some(NameSource::Text(text)), ..) => all.push(by_style(text, "constant")),
            (_, Some(stem), Some(constant)) => all.push(format!("{stem} {}", spell(&constant.value))),
            (_, Some(stem), None) => all.extend(self.qualifier(each.node).map(|word| format!("{word} {stem}"))),
            (_, None, _) => {}
        }
        match (&inline, &constant) {
            (Some(inline), _) => all.extend(self.record_wishes(inline, context.is_some(), parent)),
            (_, Some(constant)) => {
                all.push(constant.json().as_text().map_or(value_name(&constant.value), String::from))
            }
            _ if model.named_rule(each.node).is_some() => {}
            _ => all.extend(self.kind_wishes(each.node)),
        }
        let stem = stem.or(all.first().cloned()).unwrap_or("variant".into());
        all.push(format!("{stem} {}", fingerprint(&model.sources.listing(each.span))));

        let rule = model.named_rule(each.node).map(|rule| model[rule].name.clone());
        let constants = constant.iter().flat_map(|constant| constant.spellings()).map(as_selected);
        let spelling = sources.first().and_then(|source| source.spelling()).cloned();
        Request {
            wishes: without_repeats(all.iter().map(|words| type_name(words, "Value")).collect()),
            good_wishes,
            claim: match &given {
                Some(NameSource::Chosen(_)) => Claim::Chosen,
                None if sources.is_empty() && inline.as_ref().is_none_or(Inline::is_empty) => Claim::Stock,
                _ => Claim::Inferred,
            },
            is_simple: constant.is_some() || self.is_fieldless(each.node, context),
            selectors: each.label.iter().chain(&rule).chain(&spelling).cloned().chain(constants).collect(),
            alias: rule.or(each.label.clone()).or(spelling.clone()),
            spelling,
            span: each.span,
            ..Request::default()
        }
    }

    /// Whether a type is a rule, perhaps in tags and controls, and not a collection of one.
    fn is_reference(&self, node: NodeId) -> bool {
        match &self.model[node].kind {
            Kind::Control { control: Control::Cbor(inner) | Control::CborSeq(inner), .. }
            | Kind::Control { target: inner, .. }
            | Kind::Tag { content: inner, .. } => self.is_reference(*inner),
            kinds!(leaf | reference | group) | Kind::Array(_) | Kind::Map(_) | Kind::Choice { .. } => {
                self.model.named_rule(node).is_some()
            }
        }
    }

    fn is_fieldless(&self, node: NodeId, context: Option<Context>) -> bool {
        self.inline_record(self.model.peel(node), context).is_some_and(|record| record.fields.is_empty())
    }

    fn inline_record(&self, node: NodeId, context: Option<Context>) -> Option<Inline<'m>> {
        let (group, context) = match (&self.model[node].kind, context) {
            (Kind::Sequence(_), Some(context)) => (node, context),
            (Kind::Array(group), None) => (*group, Context::Array),
            (Kind::Map(group), None) => (*group, Context::Map),
            (kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. }, _) => {
                return None;
            }
        };
        if group != node && !matches!(self.container_form(group, context, false), ContainerForm::Record) {
            return None;
        }
        let entries = self.flatten(group, context).entries.into_iter().map(|placed| placed.entry);
        let (constants, fields) = entries.partition(|entry| self.required_constant(entry, context).is_some());
        Some(Inline { group, context, constants, fields })
    }

    /// A text that the record always has, or else the name behind its first constant. A branch of a
    /// group choice that is one member is named by that member's key.
    fn discriminator_source(&self, inline: &Inline<'_>, is_group: bool) -> Option<NameSource> {
        let model = self.model;
        if let Some(text) = inline.constants.iter().find_map(|entry| model.scalar(entry.value)?.as_text()) {
            return Some(NameSource::Text(text.into()));
        }
        let Some(first) = inline.constants.first() else {
            let [only] = inline.fields.as_slice() else { return None };
            return self.key_source(only, inline.context).filter(|_| is_group);
        };
        let name = match model.named_rule(first.value) {
            Some(rule) => model[rule].comments.name.as_ref().unwrap_or(&model[rule].name),
            None => model.key_name(first.value)?,
        };
        Some(NameSource::Behind(name.into()))
    }

    /// Names a record after its first field, or else its first constant, and then after all its entries.
    fn record_wishes(&self, inline: &Inline<'_>, is_group: bool, parent: &Parent) -> Vec<String> {
        let Inline { group, context, constants, fields } = inline;
        let discriminator = constants.first().and_then(|entry| self.model.literal(entry.value));
        let mut all = Vec::new();
        if !is_group && discriminator.is_none() {
            all.push(if *context == Context::Array { "array" } else { "map" }.to_owned());
        }
        let namesake = fields.first().or(constants.first().filter(|_| *context == Context::Map));
        let sources = namesake.map(|entry| self.entry_sources(entry, *context, &parent.words)).unwrap_or_default();
        let by_field: Vec<_> = sources.iter().flat_map(|source| wishes(source, parent)).collect();
        all.extend(by_field.iter().cloned());
        match (discriminator, fields.as_slice()) {
            (Some(constant), _) => {
                all.extend(by_field.first().map(|name| format!("{name} {}", spell(&constant.value))));
                all.push(value_name(&constant.value));
            }
            (None, []) => all.extend(["empty".into(), "nothing".into()]),
            (None, [only]) if by_field.is_empty() => all.extend(self.kind_wishes(only.value)),
            (None, [only]) => {
                all.push(format!("{} only", by_field[0]));
                all.extend(kind_name(self.model, only.value).map(|kind| format!("{} {kind}", by_field[0])));
            }
            (None, _) => {}
        }
        all.extend(self.group_source(*group, *context, &parent.words).map(|source| source.forms()[0].text()));
        all
    }

    /// What tells an alternative from others that are about the same rule, as in `bundle / #6.55799(bundle)`.
    fn qualifier(&self, node: NodeId) -> Option<&'static str> {
        match &self.model[node].kind {
            Kind::Tag { content, .. } => self.qualifier(*content).map(|_| "tagged"),
            Kind::Control { control: Control::Cbor(_) | Control::CborSeq(_), .. } => Some("embedded"),
            Kind::Rule(rule) if !self.model[*rule].args.is_empty() => match self.model.peeled(node) {
                Kind::Tag { .. } => Some("tagged"),
                kinds!(leaf | reference | group)
                | Kind::Array(_)
                | Kind::Map(_)
                | Kind::Choice { .. }
                | Kind::Control { .. } => None,
            },
            Kind::Rule(rule) if !self.model[*rule].is_prelude => Some("plain"),
            kinds!(leaf | reference | group)
            | Kind::Array(_)
            | Kind::Map(_)
            | Kind::Choice { .. }
            | Kind::Control { .. } => None,
        }
    }

    /// Names a type that has no name after what kind of item it is.
    fn kind_wishes(&self, node: NodeId) -> Vec<String> {
        match &self.model[node].kind {
            Kind::Control { control: Control::Cbor(_) | Control::CborSeq(_), .. } => vec!["cbor".into()],
            Kind::Control { target: inner, .. } | Kind::Unwrapped { inner, .. } => self.kind_wishes(*inner),
            Kind::Rule(rule) if !self.model[*rule].is_prelude => self.kind_wishes(self.model[*rule].body),
            Kind::Tag { numbers, content } => {
                let by_number = numbers.single().map_or("tagged".into(), |number| format!("tag {number}"));
                let by_content = kind_name(self.model, *content).map(|kind| format!("{by_number} {kind}"));
                [by_number].into_iter().chain(by_content).collect()
            }
            Kind::Array(group) | Kind::Map(group) => {
                let kind = kind_name(self.model, node).unwrap_or_default();
                let element = self.model.entries(*group, Context::Array).first();
                let by_element = element.and_then(|entry| kind_name(self.model, entry.value));
                [kind.to_owned()].into_iter().chain(by_element.map(|element| format!("{element} {kind}"))).collect()
            }
            kinds!(leaf | group) | Kind::Choice { .. } | Kind::Rule(_) => {
                kind_name(self.model, node).into_iter().map(String::from).collect()
            }
        }
    }
}

/// Whether a comment only says more about the rule, as in `response-message ; response to a query`.
fn only_elaborates(comment: &NameSource, rules: &[NameSource]) -> bool {
    let words = &comment.forms()[0];
    words.len() > 2 && rules.iter().any(|rule| rule.forms()[0].first() == words.first())
}
