//! Arrays, maps and groups: lists, tables and the fields of structs.

use cddl_runtime::Value;
use cddl_runtime::rt::{Cut, Format, MANY};

use super::items::{Container, Content, Context, Docs, Field, ItemId, ItemKind, Key, ReadBack, Record, Slot};
use super::repr::Repr;
use super::{Lowerer, Site, ambiguity, names};
use crate::matcher::Matcher;
use crate::model::{Constant, Entry, KeyClass, Kind, NodeId, Outline, RuleId};

/// What an array or a map turns into.
pub(super) enum Shape<'m> {
    List(&'m Entry),
    Table(&'m Entry, NodeId),
    /// All its content is this reference to a named group.
    Named(NodeId),
    /// All its content is this group choice.
    Choice(NodeId),
    Record,
}

/// The entries of a record, with its groups written out.
#[derive(Default)]
pub(super) struct Flattened<'m> {
    pub entries: Vec<Placed<'m>>,
    non_empty: Vec<std::ops::Range<usize>>,
}

pub(super) struct Placed<'m> {
    pub entry: &'m Entry,
    is_last: bool,
    /// The group that it is written in, if that has a name.
    pub group: Option<Site>,
}

impl<'m> Lowerer<'m> {
    pub(super) fn entries(&self, sequence: NodeId, context: Context) -> &'m [Entry] {
        match (&self.model[sequence].kind, context) {
            (Kind::Sequence(entries), Context::Array) => entries,
            _ => self.model.members_of(sequence),
        }
    }

    /// The group that is all there is to `group`, if any.
    pub(super) fn sole_group(&self, group: NodeId, context: Context) -> Option<&'m Entry> {
        match self.entries(group, context) {
            [only] if only.is_once() && !only.non_empty && self.model.is_group(only.value) => Some(only),
            _ => None,
        }
    }

    pub(super) fn shape(&self, group: NodeId, context: Context, is_rule: bool) -> Shape<'m> {
        let (model, mut named, mut inner) = (self.model, None, group);
        while let Some(only) = self.sole_group(inner, context).filter(|only| !model.is_recursive_group(only.value)) {
            named = named.or(self.group_rule(only.value).map(|_| only.value));
            inner = model.peel(only.value);
        }
        let is_choice = matches!(model[inner].kind, Kind::GroupChoice(_));
        match (self.entries(inner, context), context, named) {
            ([only], Context::Array, _) if only.max > 1 => Shape::List(only),
            ([only @ Entry { key: Some(key), .. }], Context::Map, _)
                if matches!(model.key_class(*key), KeyClass::Wildcard) || only.max > 1 =>
            {
                Shape::Table(only, *key)
            }
            (_, _, Some(named)) if is_choice || !is_rule => Shape::Named(named),
            _ if is_choice => Shape::Choice(inner),
            _ => Shape::Record,
        }
    }

    pub(super) fn container(&mut self, node: NodeId, group: NodeId, context: Context, site: &Site) -> Repr {
        let repr = match self.shape(group, context, site.owner.is_some()) {
            Shape::List(entry) => match self.content(entry, context, &site.child("item")) {
                Content::Group { repr, is_nested } => {
                    Repr::Groups { group: Box::new(repr), is_nested, min: entry.min, max: entry.max }
                }
                Content::Item(item) => Repr::List(Box::new(item), entry.min, entry.max),
                Content::Constant(constant) => Repr::List(Box::new(Repr::Unit(constant)), entry.min, entry.max),
            },
            Shape::Table(entry, key) => {
                let (key, value) = (self.key(key, &site.child("key")), self.lower(entry.value, &site.child("value")));
                Repr::Table(Box::new(key), Box::new(value), entry.min, entry.max)
            }
            Shape::Named(named) => return Repr::Item(self.group_item(named, context, site)),
            Shape::Choice(choice) => {
                let (item, repr, site) = self.claim(site, node);
                self.items[item].kind = self.group_choice(choice, context, &site);
                return repr;
            }
            Shape::Record => {
                let (item, repr, site) = self.claim(site, node);
                let (record, container) = self.whole_record(group, context, &site);
                self.items[item].kind = ItemKind::Struct(record, container);
                return repr;
            }
        };
        match ambiguity::read_back(self.model, group, context) {
            ReadBack::Never => repr,
            ReadBack::OnKeys(_) | ReadBack::Always => Repr::ReadBack(Box::new(repr)),
        }
    }

    /// The rule that gives a reference to a group its name.
    pub(super) fn group_rule(&self, reference: NodeId) -> Option<RuleId> {
        let Kind::Rule(rule) = self.model[reference].kind else { return None };
        let by_target = self.group_rule(self.model[rule].body);
        by_target.or(names::of_rule(self.model, rule).map(|_| rule))
    }

    pub(super) fn group_item(&mut self, reference: NodeId, context: Context, site: &Site) -> ItemId {
        let group = self.model.peel(reference);
        if let Some(&item) = self.groups.get(&(group, context)) {
            return item;
        }
        let named = self.group_rule(reference).and_then(|rule| self.named_item(rule));
        let item = named.unwrap_or_else(|| self.inline_item(&site.content("group"), reference));
        self.define_group(item, group, context);
        item
    }

    fn define_group(&mut self, item: ItemId, group: NodeId, context: Context) {
        self.groups.insert((group, context), item);
        let outer = self.current.replace(self.items[item].family);
        let site = Site::owned_by(item, &self.items[item]);
        let mut inner = group;
        while let Some(only) = self.sole_group(inner, context).filter(|only| self.model.peel(only.value) == only.value)
        {
            inner = only.value;
        }
        self.items[item].kind = match self.model[inner].kind {
            Kind::GroupChoice(_) if !self.model.is_recursive_group(inner) || inner == group => {
                self.group_choice(inner, context, &site)
            }
            _ => ItemKind::Struct(self.record(group, context, &site), self.group_container(group, context)),
        };
        self.current = outer;
    }

    pub(super) fn group_container(&self, group: NodeId, context: Context) -> Container {
        Container {
            context,
            is_group: true,
            is_one_pass: false,
            read_back: ambiguity::read_back(self.model, group, context),
        }
    }

    /// Gives a type to a group that nothing puts in an array or a map: a map if all entries have keys.
    pub(super) fn free_group(&mut self, rule: RuleId) {
        let group = self.model.peel(self.model[rule].body);
        let known =
            [Context::Map, Context::Array].into_iter().find_map(|context| self.groups.get(&(group, context)).copied());
        if known.is_some() && group == self.model[rule].body {
            return;
        }
        let Some(item) = self.named_item(rule) else { return };
        match known {
            Some(known) => self.items[item].kind = ItemKind::Alias(Repr::Item(known)),
            None => self.define_group(
                item,
                group,
                if ambiguity::has_only_members(self.model, group) { Context::Map } else { Context::Array },
            ),
        }
    }

    /// A record that is a whole array or map.
    pub(super) fn whole_record(&mut self, group: NodeId, context: Context, site: &Site) -> (Record, Container) {
        let record = self.record(group, context, site);
        let read_back = ambiguity::read_back(self.model, group, context);
        // Only the planner knows how extended JSON spells keys.
        let container = Container {
            context,
            is_group: false,
            is_one_pass: context == Context::Map && is_one_pass(&record) && !self.selection.options.extended_json,
            read_back,
        };
        (record, container)
    }

    pub(super) fn flatten(&self, group: NodeId, context: Context) -> Flattened<'m> {
        let mut flattened = Flattened::default();
        self.flatten_into(&mut flattened, self.model.peel(group), context, true, None);
        flattened
    }

    fn flatten_into(
        &self,
        out: &mut Flattened<'m>,
        sequence: NodeId,
        context: Context,
        is_last: bool,
        group: Option<&Site>,
    ) {
        let (model, entries) = (self.model, self.entries(sequence, context));
        for (index, entry) in entries.iter().enumerate() {
            let is_last = is_last && index + 1 == entries.len();
            if entry.is_once()
                && matches!(model.peeled(entry.value), Kind::Sequence(_))
                && !model.is_recursive_group(entry.value)
            {
                let own = self
                    .group_rule(entry.value)
                    .and_then(|rule| Some(Site::new(names::of_rule(model, rule)?, self.rule_paths(rule))));
                // A flattened group has no type, but the types inside it take its new name.
                own.iter().for_each(|own| _ = self.selection.new_name(&own.paths, true));
                let start = out.entries.len();
                self.flatten_into(out, model.peel(entry.value), context, is_last, own.as_ref().or(group));
                out.non_empty.extend(entry.non_empty.then_some(start..out.entries.len()));
            } else if !self.is_moot(entry, context, out) {
                out.entries.push(Placed { entry, is_last, group: group.cloned() });
            }
        }
    }

    /// Whether an entry can never take anything: an unplugged socket, or a wildcard said twice.
    fn is_moot(&self, entry: &Entry, context: Context, before: &Flattened<'_>) -> bool {
        let model = self.model;
        let essence = |entry: &Entry| (entry.key.map(|key| model.essence(key)), model.essence(entry.value), entry.cut);
        let repeats = |earlier: &Placed<'_>| earlier.entry.max == MANY && essence(earlier.entry) == essence(entry);
        entry.min == 0
            && match context {
                Context::Array => entry.max == 0 || model.is_never(entry.value),
                Context::Map => entry.key.is_some() && entry.max > 1 && before.entries.iter().any(repeats),
            }
    }

    pub(super) fn record(&mut self, group: NodeId, context: Context, site: &Site) -> Record {
        let Flattened { entries, non_empty } = self.flatten(group, context);
        let field_names = self.field_names(&entries, context, site);
        let is_wildcard = |&key: &NodeId| context == Context::Map && self.model.constant(key).is_none();
        let wildcards = Outline::union(
            entries.iter().filter_map(|placed| placed.entry.key).filter(is_wildcard).map(|key| self.model.outline(key)),
        );
        let slots = entries.iter().zip(field_names).map(|(placed, field)| {
            let (name, paths) = field.as_ref().map_or(("", Vec::new()), |field| (&field.name, field.paths.clone()));
            let site = placed.group.as_ref().unwrap_or(site).member(name, paths);
            self.slot(placed, field, context, &site, &wildcards)
        });
        Record { slots: slots.collect(), non_empty }
    }

    /// The constant that an entry always is, so that it needs no field.
    pub(super) fn required_constant(&self, entry: &Entry, context: Context) -> Option<Constant> {
        let has_fixed_key =
            context == Context::Array || entry.key.is_some_and(|key| self.model.constant(key).is_some());
        self.model
            .scalar(entry.value)
            .filter(|_| entry.is_once() && has_fixed_key && !self.is_opaque(entry.value))
            .cloned()
            .map(Constant::new)
    }

    fn slot(
        &mut self,
        placed: &Placed<'m>,
        name: Option<names::FieldName>,
        context: Context,
        site: &Site,
        wildcards: &Outline,
    ) -> Slot {
        let (model, entry) = (self.model, placed.entry);
        let key = match entry.key.filter(|_| context == Context::Map).map(|key| (key, model.key_class(key))) {
            None => Key::None,
            Some((_, KeyClass::Literal(literal))) => Key::Literal(literal.clone()),
            Some((key, KeyClass::Several(_))) if entry.max == 1 => Key::Keyed(self.lower(key, &site.child("key"))),
            Some((key, class)) => {
                Key::Table { key: self.key(key, &site.child("key")), is_early: matches!(class, KeyClass::Several(_)) }
            }
        };
        let inner = if let Key::Table { .. } = key { &site.child("value") } else { site };
        let mut content = self
            .required_constant(entry, context)
            .map_or_else(|| self.content(entry, context, inner), Content::Constant);
        if let Content::Item(repr) | Content::Group { repr, .. } = &mut content {
            self.box_if_selected(repr, site);
        }
        let falls_through = entry.cut == Cut::No
            && entry.min == 0
            && entry.key.is_some_and(|key| model.outline(key).overlaps(wildcards));
        let has_default =
            entry.is_optional() && matches!((&key, &content), (Key::None | Key::Literal(_), Content::Item(_)));
        let field = name.map(|name| Field {
            name: name.name,
            is_named: name.is_named,
            docs: Docs { comment: entry.comments.doc.clone(), cddl: model.sources.snippet(entry.span) },
            attributes: self.selection.attributes(&name.paths),
            default: if has_default { self.default_value(entry.value) } else { None },
        });
        let label = if context == Context::Map { model.member_label(entry) } else { model.element_label(entry) }.into();
        let Entry { min, max, cut, room, .. } = *entry;
        let discriminates = model.scalars(entry.value).is_some();
        Slot { label, key, content, min, max, cut, room, is_last: placed.is_last, discriminates, falls_through, field }
    }

    fn content(&mut self, entry: &Entry, context: Context, site: &Site) -> Content {
        let (model, mut value) = (self.model, entry.value);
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
        let is_replaced = |node: NodeId| matches!(self.model[node].kind, Kind::Rule(rule) if options.replace.iter().any(|(selector, _)| self.rule_paths(rule).contains(selector)));
        let is_intact = options.replace.is_empty()
            || ambiguity::all_reached(node, |node| (!is_replaced(node)).then(|| self.model.children(node)));
        if !is_intact || (options.int == "i64" && has_wide_int(&value.value)) {
            return None;
        }
        let format = [Format::Cbor, Format::Json]
            .into_iter()
            .find(|&format| Matcher::accepts(self.model, target, &value.encoded, format))?;
        Some((value.clone(), format))
    }
}

/// Whether each member's key alone says which entry to try.
fn is_one_pass(record: &Record) -> bool {
    let (mut keys, mut tables) = (std::collections::BTreeSet::new(), 0);
    let is_simple = |slot| match slot {
        &Slot { key: Key::Literal(ref key), .. } => {
            (key.value.as_text().is_some() || key.value.as_int().is_some_and(|n| i64::try_from(n).is_ok()))
                && keys.insert(key)
        }
        Slot { key: Key::Table { is_early: false, .. }, .. } => {
            tables += 1;
            tables == 1
        }
        _ => false,
    };
    record.non_empty.is_empty() && record.slots.iter().all(is_simple)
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
