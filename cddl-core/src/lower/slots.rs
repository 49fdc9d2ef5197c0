//! The entries of a record: their keys, their content and their fields.

use cddl_runtime::Value;
use cddl_runtime::rt::Format;

use super::items::repr::Repr;
use super::items::{Content, Docs, Field, KeySet, Record, Slot, SlotKey};
use super::naming::EntryName;
use super::records::{Flattened, Placed};
use super::{Lowerer, UseSite};
use crate::matcher::Matcher;
use crate::model::{Constant, Context, Entry, KeyClass, Kind, NodeId, all_reached, kinds};

impl<'m> Lowerer<'m> {
    pub(super) fn record(&mut self, group: NodeId, context: Context, site: &UseSite) -> Record {
        let Flattened { entries, non_empty } = self.flatten(group, context);
        let names = self.entry_names(&entries, context, site);
        let slots = entries.iter().zip(names).map(|(placed, name)| {
            let parent = placed.group.as_ref().unwrap_or(site);
            let holders = [&site.paths[..], &parent.paths].concat();
            let site = match &name {
                EntryName::Field(field) => parent.member(&field.stem, field.paths.clone()),
                EntryName::Constant(_) => parent.member("", Vec::new()),
            };
            self.slot(placed, name, context, &site, &holders)
        });
        Record { slots: slots.collect(), non_empty }
    }

    /// The constant that an entry always is, so that it needs no field.
    pub(super) fn required_constant(&self, entry: &Entry, context: Context) -> Option<Constant> {
        let has_fixed_key = context == Context::Array || entry.key.is_some_and(|key| self.model.literal(key).is_some());
        let constant = self.model.scalar_literal(entry.value)?;
        (entry.is_once() && has_fixed_key && !self.is_opaque(entry.value)).then(|| constant.clone())
    }

    /// Whether an entry is a wildcard, whose members go into a table.
    pub(super) fn is_table_entry(&self, entry: &Entry, context: Context) -> bool {
        context == Context::Map && entry.key.is_some_and(|key| matches!(self.model.key_class(key), KeyClass::Wildcard))
    }

    /// `holders` are the paths of the record and of the group that the entry is in.
    fn slot(
        &mut self,
        placed: &Placed<'m>,
        name: EntryName,
        context: Context,
        site: &UseSite,
        holders: &[String],
    ) -> Slot {
        let model = self.model;
        let entry = placed.entry;
        let key = match entry.key.filter(|_| context == Context::Map).map(|key| (key, model.key_class(key))) {
            None => SlotKey::None,
            Some((_, KeyClass::Literal(literal))) => SlotKey::Literal(literal.clone()),
            Some((key, KeyClass::Several(_))) if entry.max == 1 => SlotKey::Keyed(self.lower(key, &site.child("key"))),
            Some((key, class)) => SlotKey::Table {
                key: self.key(key, &site.child("key")),
                is_early: matches!(class, KeyClass::Several(_)),
                order: self.table_order(&[&site.paths, holders], entry.span),
            },
        };
        let inner = if let SlotKey::Table { .. } = key { &site.child("value") } else { site };
        let mut content = self
            .required_constant(entry, context)
            .map_or_else(|| self.content(entry, context, inner), Content::Constant);
        if let Content::Item(repr) | Content::Group { repr, .. } = &mut content {
            self.box_if_selected(repr, site);
        }
        let key_set = match entry.key.filter(|_| context == Context::Map).map(|key| (key, model.key_class(key))) {
            None => KeySet::Literals(Vec::new()),
            Some((_, KeyClass::Literal(literal))) => KeySet::Literals(vec![literal.clone()]),
            Some((_, KeyClass::Several(several))) => {
                KeySet::Literals(several.iter().cloned().map(Constant::new).collect())
            }
            Some((key, KeyClass::Wildcard)) => KeySet::Wildcard(model.first_set(key).clone()),
        };
        let single = match (&key, &content) {
            (SlotKey::None | SlotKey::Literal(_), Content::Item(repr)) if entry.is_optional() => Some(repr),
            _ => None,
        };
        let is_flag =
            self.policy.has_presence_flags && matches!(single, Some(Repr::Unit(_) | Repr::Runtime("Undefined")));
        let default = if single.is_some() && !is_flag { self.default_value(entry.value) } else { None };
        if is_flag && let Some(constant) = model.scalar_literal(entry.value) {
            content = Content::Item(Repr::Unit(constant.clone()));
        }
        let (field, constant_method) = match name {
            EntryName::Constant(method) => (None, method),
            EntryName::Field(name) => {
                let docs = Docs {
                    comment: self.comment_on_entry(entry),
                    cddl: model.sources.snippet(entry.span),
                    alias: name.alias,
                };
                let attributes = self.selection.attributes(&name.paths);
                (Some(Field { name: name.name, is_named: name.is_named, is_flag, docs, attributes, default }), None)
            }
        };
        let label = if context == Context::Map { model.member_label(entry) } else { model.element_label(entry) }.into();
        let Entry { min, max, cut, room, .. } = *entry;
        let discriminates = model.scalars(entry.value).is_some() || model.is_unknown(entry.value);
        Slot {
            label,
            key,
            content,
            min,
            max,
            cut,
            room,
            is_last: placed.is_last,
            discriminates,
            key_set,
            field,
            constant_method,
        }
    }

    /// The comment on an entry, or else on the rule of its key, as in `alg = 1 ; The algorithm.`
    fn comment_on_entry(&self, entry: &Entry) -> String {
        let key = entry.key.filter(|&key| entry.comments.doc.is_empty() && self.model.literal(key).is_some());
        let rule = key.and_then(|key| self.model.named_rule(key));
        let doc = &rule.map_or(&entry.comments, |rule| &self.model[rule].comments).doc;
        self.model.comment_on_nullable(entry.value).filter(|_| doc.is_empty()).unwrap_or(doc).clone()
    }

    pub(super) fn content(&mut self, entry: &Entry, context: Context, site: &UseSite) -> Content {
        let model = self.model;
        let mut value = entry.value;
        // `* (name: tstr)` is a list of texts, not of structs.
        while let (Kind::Sequence(entries), Context::Array) = (&model[value].kind, context)
            && let [only] = entries.as_slice()
            && only.is_once()
        {
            value = only.value;
        }
        match model.is_group(value) {
            true => Content::Group {
                repr: Repr::Item(self.group_item(value, context, site)),
                is_nested: model.is_recursive_group(value),
            },
            false => Content::Item(self.lower(value, site)),
        }
    }

    /// A default that is not of its type gives no method. `1` for a float is taken as JSON would.
    fn default_value(&self, node: NodeId) -> Option<(Constant, Format)> {
        let (value, target) = self.model.default_of(node)?;
        // The matcher cannot say what a replaced rule, or a narrowed integer, accepts.
        let options = self.selection.options;
        let is_replaced = |node: NodeId| match self.model[node].kind {
            Kind::Rule(rule) => options.replaces(&self.model.spellings(rule)),
            kinds!(leaf | container | group) | Kind::Choice { .. } | Kind::Control { .. } | Kind::Unwrapped { .. } => {
                false
            }
        };
        let is_intact = options.replace.is_empty()
            || all_reached(node, |node| (!is_replaced(node)).then(|| self.model.children(node)));
        if !is_intact || (options.narrows_ints() && has_wide_int(&value.value)) {
            return None;
        }
        let format = [Format::Cbor, Format::Json]
            .into_iter()
            .find(|&format| Matcher::accepts(self.model, target, &value.encoded, format))?;
        Some((value.clone(), format))
    }
}

fn has_wide_int(value: &Value) -> bool {
    match value {
        Value::Int(n) => i64::try_from(*n).is_err(),
        Value::Array(items) => items.iter().any(has_wide_int),
        Value::Map(members) => members.iter().any(|(key, value)| has_wide_int(key) || has_wide_int(value)),
        Value::Tag(_, content) => has_wide_int(content),
        _ => false,
    }
}
