//! Type choices and group choices, as enums.

use std::collections::HashSet;

use cddl_runtime::Value;
use cddl_runtime::rt::Cut;

use super::items::{Content, Context, Docs, Field, ItemKind, Key, Payload, Record, Slot, Variant};
use super::records::Shape;
use super::repr::Repr;
use super::{Lowerer, Site, dispatch};
use crate::model::{Alternative, Constant, Control, Kind, NodeId};

impl Lowerer<'_> {
    /// The alternatives of a choice, with those of the unnamed choices in it.
    fn alternatives(&self, choice: NodeId, context: Option<Context>) -> Vec<Alternative> {
        let model = self.model;
        let inner = |node: NodeId| match &model[node].kind {
            Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => Some(alternatives),
            _ => None,
        };
        let mut stack: Vec<_> = inner(choice).into_iter().flatten().rev().cloned().collect();
        let (mut all, mut seen) = (Vec::new(), HashSet::new());
        while let Some(mut each) = stack.pop() {
            while let Some(only) = context.and_then(|context| self.sole_group(each.node, context)) {
                if each.comments.doc.is_empty() && each.comments.name.is_none() {
                    each.comments = only.comments.clone();
                }
                each.node = only.value;
            }
            if model.is_never(each.node) || !seen.insert((each.node, each.label.clone())) {
                continue;
            }
            match inner(each.node).filter(|_| each.label.is_none()).map(Vec::as_slice) {
                Some([only]) if only.comments.doc.is_empty() && only.comments.name.is_none() => {
                    stack.push(Alternative { comments: each.comments, ..only.clone() });
                }
                Some(nested) => stack.extend(nested.iter().rev().cloned()),
                None => all.push(each),
            }
        }
        all
    }

    pub(super) fn choice(&mut self, node: NodeId, is_list: bool, site: &Site) -> Repr {
        let alternatives = self.alternatives(node, None);
        let is =
            |each: &Alternative, value: Value| each.label.is_none() && self.model.scalar(each.node) == Some(&value);
        match alternatives.as_slice() {
            [only] if !is_list && only.label.is_none() => return self.lower(only.node, site),
            [some, null] | [null, some]
                if !is_list && is(null, Value::Null) && !is(some, Value::Null) && some.label.is_none() =>
            {
                return Repr::Nullable(Box::new(self.lower(some.node, &site.content("value"))));
            }
            [no, yes] | [yes, no] if !is_list && is(no, false.into()) && is(yes, true.into()) => return Repr::Bool,
            _ => {}
        }
        let (item, repr, site) = self.claim(site, node);
        let variants = self.variants(&alternatives, None, &site);
        let nodes: Vec<_> = alternatives.iter().map(|each| each.node).collect();
        let dispatch = dispatch::for_types(self.model, &nodes, self.model.describe_choice(node));
        self.items[item].kind = ItemKind::Enum { variants, dispatch, container: None };
        repr
    }

    /// `context` is that of a group choice.
    fn variants(&mut self, alternatives: &[Alternative], context: Option<Context>, parent: &Site) -> Vec<Variant> {
        let variants =
            alternatives.iter().zip(self.variant_names(alternatives, context, parent)).map(|(each, (name, paths))| {
                let site = Site { is_variant: true, ..parent.member(&name, paths) };
                let mut payload = match context {
                    None => self.payload(each.node, &site),
                    Some(context) => {
                        let record = self.branch(each.node, context, &site);
                        Payload::Record { is_tuple: is_tuple(&record, &site), record, container: None }
                    }
                };
                if let [(only, _)] = payload.field_types_mut().as_mut_slice() {
                    self.box_if_selected(only, &site);
                }
                let docs = Docs { comment: each.comments.doc.clone(), cddl: self.model.sources.snippet(each.span) };
                Variant { name, docs, attributes: self.selection.attributes(&site.paths), payload }
            });
        variants.collect()
    }

    /// The one value of a type that is written as a literal or as `bstr .size 0`.
    pub(super) fn sole_value(&self, node: NodeId) -> Option<Value> {
        match &self.model[node].kind {
            Kind::Control { target, control: Control::Size(sizes) } if sizes.single() == Some(0) => {
                match self.model.peeled(*target) {
                    Kind::Bytes => Some(Value::Bytes(Default::default())),
                    Kind::Text => Some("".into()),
                    _ => None,
                }
            }
            // A socket stays an enum of its own, however few plugs it has.
            _ if matches!(self.model.peeled(node), Kind::Choice { .. }) && self.model.named_rule(node).is_some() => {
                None
            }
            _ => self.model.scalar(node).filter(|_| !self.is_opaque(node)).cloned(),
        }
    }

    fn payload(&mut self, node: NodeId, site: &Site) -> Payload {
        if let Some(value) = self.sole_value(node) {
            return Payload::Constant(Constant::new(value));
        }
        let (group, context) = match self.model[node].kind {
            Kind::Array(group) => (group, Context::Array),
            Kind::Map(group) => (group, Context::Map),
            _ => return Payload::Item(self.lower(node, site)),
        };
        // A `.default` needs a struct to put its method on.
        let has_defaults = || {
            self.flatten(group, context)
                .entries
                .iter()
                .any(|placed| self.model.default_of(placed.entry.value).is_some())
        };
        if !matches!(self.shape(group, context, false), Shape::Record) || has_defaults() {
            return Payload::Item(self.lower(node, site));
        }
        let (record, container) = self.whole_record(group, context, site);
        Payload::Record { is_tuple: is_tuple(&record, site), record, container: Some(container) }
    }

    pub(super) fn group_choice(&mut self, choice: NodeId, context: Context, site: &Site) -> ItemKind {
        let alternatives = self.alternatives(choice, Some(context));
        let variants = self.variants(&alternatives, Some(context), site);
        let nodes: Vec<_> = alternatives.iter().map(|each| each.node).collect();
        let dispatch = dispatch::for_groups(self.model, &nodes, context);
        ItemKind::Enum { variants, dispatch, container: Some(self.group_container(choice, context)) }
    }

    /// An alternative's own entries, or one field that holds the named group that it is.
    fn branch(&mut self, node: NodeId, context: Context, site: &Site) -> Record {
        let is_nested = self.model.is_recursive_group(node);
        if matches!(self.model.peeled(node), Kind::Sequence(_)) && !is_nested {
            let entries = self.flatten(node, context).entries;
            let is_constant = entries.iter().all(|placed| self.required_constant(placed.entry, context).is_some());
            let has_defaults = entries.iter().any(|placed| self.model.default_of(placed.entry.value).is_some());
            if is_constant || !(has_defaults || self.group_rule(node).is_some()) {
                return self.record(node, context, site);
            }
        }
        let slot = Slot {
            label: String::new(),
            key: Key::None,
            content: Content::Group { repr: Repr::Item(self.group_item(node, context, site)), is_nested },
            min: 1,
            max: 1,
            cut: Cut::No,
            room: 0,
            is_last: true,
            discriminates: false,
            falls_through: false,
            field: Some(Field { name: "group".into(), ..Field::default() }),
        };
        Record { slots: vec![slot], non_empty: Vec::new() }
    }
}

/// A variant is a tuple if names for its fields would say nothing more.
fn is_tuple(record: &Record, site: &Site) -> bool {
    match record.fields().collect::<Vec<_>>().as_slice() {
        [(_, only)] => !only.is_named || site.name.ends_with(&super::names::upper_camel(&only.name)),
        fields => fields.iter().all(|(slot, field)| !field.is_named && matches!(slot.key, Key::None)),
    }
}
