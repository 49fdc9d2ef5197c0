//! Type choices and group choices, as enums.

use cddl_runtime::Value;
use cddl_runtime::rt::Cut;

use super::items::repr::{self, Check, Repr};
use super::items::{Content, Docs, Field, ItemId, ItemKind, KeySet, Payload, Record, Slot, SlotKey, Variant};
use super::records::ContainerForm;
use super::{Lowerer, UseSite, dispatch};
use crate::model::{Alternative, Context, IntSet, Kind, NodeId, kinds};

impl Lowerer<'_> {
    pub(super) fn choice(&mut self, node: NodeId, is_list: bool, site: &UseSite) -> Repr {
        let model = self.model;
        let alternatives = self.form.alternatives(node, None);
        let is = |each: &Alternative, value: Value| each.label.is_none() && model.scalar(each.node) == Some(&value);
        let keeps_constants = self.policy.constants_are_unit_variants;
        let is_named_constant = |each: &Alternative| keeps_constants && model.named_rule(each.node).is_some();
        let is_option = |some: &Alternative, null: &Alternative| {
            let is_constant = is(some, Value::Null) || (keeps_constants && self.sole_value(some.node).is_some());
            is(null, Value::Null) && !is_named_constant(null) && !is_constant && some.label.is_none()
        };
        let is_bool = |no: &Alternative, yes: &Alternative| {
            is(no, false.into()) && is(yes, true.into()) && !is_named_constant(no) && !is_named_constant(yes)
        };
        match alternatives {
            _ if is_list => {}
            [only] if only.label.is_none() => return self.lower(only.node, site),
            [some, null] | [null, some] if is_option(some, null) => {
                return Repr::Nullable(Box::new(self.lower(some.node, &site.content("value"))));
            }
            [no, yes] | [yes, no] if is_bool(no, yes) => return Repr::Bool,
            _ if self.is_int_or_text(node) => return self.int_or_text(site),
            _ => {}
        }
        let (item, repr, site) = self.claim(site, node);
        let variants = self.variants(alternatives, None, &site);
        let nodes: Vec<_> = alternatives.iter().map(|each| each.node).collect();
        let trial_order = self.form.trial_order(node);
        let mut dispatch = dispatch::for_types(model, &nodes, model.describe_choice(node));
        dispatch.follow(&trial_order);
        self.choices.insert(item, nodes);
        self.items[item].kind = ItemKind::Enum { variants, dispatch, trial_order, container: None };
        repr
    }

    /// Whether a node is the choice `int / tstr`, in either order, and the edition shares a type for that.
    pub(super) fn is_int_or_text(&self, node: NodeId) -> bool {
        let model = self.model;
        let is_unnamed = |each: &Alternative| {
            each.label.is_none() && each.comments.name.is_none() && model.named_rule(each.node).is_none()
        };
        let is_pair = |int: &Alternative, text: &Alternative| {
            model.ints(int.node) == Some(&IntSet::all()) && matches!(model.peeled(text.node), Kind::Text)
        };
        let alternatives = self.form.alternatives(node, None);
        self.policy.shares_int_or_text
            && matches!(model[node].kind, Kind::Choice { is_list: false, .. })
            && matches!(alternatives, [int, text] | [text, int] if is_pair(int, text))
            && alternatives.iter().all(is_unnamed)
    }

    fn int_or_text(&self, site: &UseSite) -> Repr {
        let is_alias =
            |item: ItemId| !self.items[item].is_root && !self.items[item].wants_newtype && site.wrappers == 0;
        match self.selection.options.narrows_ints() && !site.owner.is_some_and(is_alias) {
            true => repr::INT_OR_TEXT.checked(Check::IntFitsI64),
            false => repr::INT_OR_TEXT,
        }
    }

    /// `context` is that of a group choice.
    fn variants(&mut self, alternatives: &[Alternative], context: Option<Context>, parent: &UseSite) -> Vec<Variant> {
        let mut variants = Vec::new();
        for (each, member) in alternatives.iter().zip(self.variant_names(alternatives, context, parent)) {
            let site = UseSite { is_variant: true, ..parent.member(&member.stem, member.paths) };
            let constant_type = context.is_none().then(|| self.fieldless_struct(each.node)).flatten();
            let mut payload = match context {
                None if constant_type.is_some() => self.payload(self.model.peel_annotations(each.node), &site),
                None => self.payload(each.node, &site),
                Some(context) => {
                    let record = self.branch(each.node, context, &site);
                    let is_tuple = self.model.is_unknown(each.node) || self.is_tuple(&record, &site);
                    Payload::Record { is_tuple, record, container: None }
                }
            };
            if let [(only, _)] = payload.field_types_mut().as_mut_slice() {
                self.box_if_selected(only, &site);
            }
            let docs = Docs {
                comment: self.comment_on(each),
                cddl: self.model.sources.snippet(each.span),
                alias: member.alias,
            };
            let attributes = self.selection.attributes(&site.paths);
            variants.push(Variant {
                name: member.name,
                docs,
                attributes,
                payload,
                constant_type,
                is_read_in_place: false,
            });
        }
        variants
    }

    /// A unit variant has no payload whose documentation could be looked up, so it shows its rule's comment.
    fn comment_on(&self, alternative: &Alternative) -> String {
        let rule = self.model.named_rule(alternative.node).filter(|_| self.model.literal(alternative.node).is_some());
        let comments = rule.filter(|_| alternative.comments.doc.is_empty()).map(|rule| &self.model[rule].comments);
        comments.unwrap_or(&alternative.comments).doc.clone()
    }

    /// The struct of a rule that is a constant array or map, as `ping = [0]` is, if a unit variant stands for it.
    fn fieldless_struct(&mut self, node: NodeId) -> Option<ItemId> {
        let model = self.model;
        let Kind::Rule(rule) = model[node].kind else { return None };
        let (group, context) = match model.peeled(node) {
            Kind::Array(group) => (*group, Context::Array),
            Kind::Map(group) => (*group, Context::Map),
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Choice { .. } | Kind::Control { .. } => {
                return None;
            }
        };
        let is_fieldless = self.policy.constants_are_unit_variants
            && model.constant(node).is_some()
            && !self.is_opaque(node)
            && matches!(self.container_form(group, context, false), ContainerForm::Record)
            && self.flatten(group, context).entries.iter().all(|each| {
                self.required_constant(each.entry, context).is_some() && model.default_of(each.entry.value).is_none()
            });
        is_fieldless.then(|| self.rule_item(rule)).flatten()
    }

    fn payload(&mut self, node: NodeId, site: &UseSite) -> Payload {
        if let Some(constant) = self.sole_value(node) {
            return Payload::Constant(constant);
        }
        let (group, context) = match self.model[node].kind {
            Kind::Array(group) => (group, Context::Array),
            Kind::Map(group) => (group, Context::Map),
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Choice { .. } | Kind::Control { .. } => {
                return Payload::Item(self.lower(node, site));
            }
        };
        // A `.default` needs a struct to put its method on.
        let has_defaults = || {
            self.flatten(group, context)
                .entries
                .iter()
                .any(|placed| self.model.default_of(placed.entry.value).is_some())
        };
        let is_named_after_group = self.policy.naming.container_of_group(self, group).is_some();
        if !matches!(self.container_form(group, context, false), ContainerForm::Record)
            || has_defaults()
            || is_named_after_group
        {
            return Payload::Item(self.lower(node, site));
        }
        let (record, container) = self.whole_record(group, context, site);
        Payload::Record { is_tuple: self.is_tuple(&record, site), record, container: Some(container) }
    }

    pub(super) fn group_choice(&mut self, choice: NodeId, context: Context, site: &UseSite) -> ItemKind {
        let alternatives = self.form.alternatives(choice, Some(context));
        let variants = self.variants(alternatives, Some(context), site);
        let nodes: Vec<_> = alternatives.iter().map(|each| each.node).collect();
        ItemKind::Enum {
            variants,
            dispatch: dispatch::for_groups(self.model, &nodes, context),
            trial_order: (0..nodes.len()).collect(),
            container: Some(self.group_container(choice, context)),
        }
    }

    /// An alternative's own entries, or one field that holds the named group that it is.
    fn branch(&mut self, node: NodeId, context: Context, site: &UseSite) -> Record {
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
            key: SlotKey::None,
            content: Content::Group { repr: Repr::Item(self.group_item(node, context, site)), is_nested },
            min: 1,
            max: 1,
            cut: Cut::No,
            room: 0,
            is_last: true,
            discriminates: false,
            key_set: KeySet::Literals(Vec::new()),
            field: Some(Field { name: "group".into(), ..Field::default() }),
            constant_method: None,
        };
        Record { slots: vec![slot], non_empty: Vec::new() }
    }

    /// A variant is a tuple if names for its fields would say nothing more.
    fn is_tuple(&self, record: &Record, site: &UseSite) -> bool {
        match record.fields().collect::<Vec<_>>().as_slice() {
            [(Slot { key: SlotKey::Table { key, .. }, .. }, _)] if key.is_for_unknown() => false,
            [(_, only)] => !only.is_named || self.policy.naming.is_named_after(&site.name, &only.name),
            fields => fields.iter().all(|(slot, field)| !field.is_named && matches!(slot.key, SlotKey::None)),
        }
    }
}
