//! Arrays, maps and groups, as lists, tables, structs and enums.

use cddl_runtime::rt::MANY;

use super::items::repr::Repr;
use super::items::{Container, Content, Docs, ItemId, ItemKind, Origin, ReadBack, Record};
use super::{Lowerer, UseSite, ambiguity};
use crate::model::{Context, Entry, KeyClass, Kind, NodeId, RuleId, kinds};

/// What an array or a map turns into.
pub(super) enum ContainerForm<'m> {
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
    pub non_empty: Vec<std::ops::Range<usize>>,
}

pub(super) struct Placed<'m> {
    pub entry: &'m Entry,
    pub is_last: bool,
    /// The group that it is written in, if that has a name.
    pub group: Option<UseSite>,
}

impl<'m> Lowerer<'m> {
    /// The one entry of an array or a map that holds only a named group or a socket, however often.
    pub(super) fn only_named_group(&self, group: NodeId) -> Option<&'m Entry> {
        let Kind::Sequence(entries) = &self.model[group].kind else { return None };
        let [only] = entries.as_slice() else { return None };
        (only.key.is_none() && self.group_rule(only.value).is_some() && self.model.is_group(only.value)).then_some(only)
    }

    pub(super) fn container_form(&self, group: NodeId, context: Context, is_rule: bool) -> ContainerForm<'m> {
        let model = self.model;
        let mut named = None;
        let mut inner = group;
        while let Some(only) =
            self.model.sole_group(inner, context).filter(|only| !model.is_recursive_group(only.value))
        {
            named = named.or(self.group_rule(only.value).map(|_| only.value));
            inner = model.peel(only.value);
        }
        let is_choice = matches!(model[inner].kind, Kind::GroupChoice(_));
        match (self.model.entries(inner, context), context, named) {
            ([only], Context::Array, _) if only.max > 1 => ContainerForm::List(only),
            ([only @ Entry { key: Some(key), .. }], Context::Map, _)
                if (matches!(model.key_class(*key), KeyClass::Wildcard) || only.max > 1) && !model.is_unknown(*key) =>
            {
                ContainerForm::Table(only, *key)
            }
            (_, _, Some(named)) if is_choice || !is_rule => ContainerForm::Named(named),
            _ if is_choice => ContainerForm::Choice(inner),
            _ => ContainerForm::Record,
        }
    }

    pub(super) fn container(&mut self, node: NodeId, group: NodeId, context: Context, site: &UseSite) -> Repr {
        let repr = match self.container_form(group, context, site.owner.is_some()) {
            ContainerForm::List(entry) => match self.content(entry, context, &site.child("item")) {
                Content::Group { repr, is_nested } => {
                    Repr::Groups { group: Box::new(repr), is_nested, min: entry.min, max: entry.max }
                }
                Content::Item(item) => Repr::List(Box::new(item), entry.min, entry.max),
                Content::Constant(constant) => Repr::List(Box::new(Repr::Unit(constant)), entry.min, entry.max),
            },
            ContainerForm::Table(entry, key) => {
                let key = self.key(key, &site.child("key"));
                let value = self.lower(entry.value, &site.child("value"));
                let order = self.table_order(&[&site.paths], entry.span);
                Repr::Table(Box::new(key), Box::new(value), entry.min, entry.max, order)
            }
            ContainerForm::Named(named) => return Repr::Item(self.group_item(named, context, site)),
            ContainerForm::Choice(choice) => {
                let (item, repr, site) = self.claim(site, node);
                self.items[item].kind = self.group_choice(choice, context, &site);
                return repr;
            }
            ContainerForm::Record => {
                let (item, repr, site) = match self.container_of_group(node, group, context, site) {
                    Some((item, false)) => return Repr::Item(item),
                    Some((item, true)) => (item, Repr::Item(item), UseSite::owned_by(item, &self.items[item])),
                    None => self.claim(site, node),
                };
                let (record, container) = self.whole_record(group, context, &site);
                self.items[item].kind = ItemKind::Struct(record, container);
                return repr;
            }
        };
        match self.read_back(group, context) {
            ReadBack::Never => repr,
            _ => Repr::ReadBack(Box::new(repr)),
        }
    }

    /// The item for an inline array or map that is named after the one group in it, and whether it is new.
    fn container_of_group(
        &mut self,
        node: NodeId,
        group: NodeId,
        context: Context,
        site: &UseSite,
    ) -> Option<(ItemId, bool)> {
        let named = self.policy.naming.container_of_group(self, group).filter(|_| site.owner.is_none())?;
        let only = self.only_named_group(group)?;
        let identity = (self.model.peel(only.value), context, only.min, only.max);
        if let Some(&item) = self.group_containers.get(&identity) {
            return Some((item, false));
        }
        let comment = self.group_rule(only.value).map(|rule| self.model[rule].comments.doc.clone());
        let docs = Docs { comment: comment.unwrap_or_default(), cddl: self.model.snippet(node), alias: None };
        let site = UseSite { paths: [&named.paths[..], &site.paths].concat(), ..named };
        let item = self.add_item(&site, Origin::Instance, docs, self.model[node].span);
        self.group_containers.insert(identity, item);
        self.sources.insert(item, node);
        Some((item, true))
    }

    /// The rule that gives a reference to a group its name.
    pub(super) fn group_rule(&self, reference: NodeId) -> Option<RuleId> {
        let Kind::Rule(rule) = self.model[reference].kind else { return None };
        let by_target = self.group_rule(self.model[rule].body);
        by_target.or(self.policy.naming.rule(self.model, rule).map(|_| rule))
    }

    pub(super) fn group_item(&mut self, reference: NodeId, context: Context, site: &UseSite) -> ItemId {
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
        let site = UseSite::owned_by(item, &self.items[item]);
        let mut inner = group;
        while let Some(only) =
            self.model.sole_group(inner, context).filter(|only| self.model.peel(only.value) == only.value)
        {
            inner = only.value;
        }
        self.items[item].kind = match self.model[inner].kind {
            Kind::GroupChoice(_) if !self.model.is_recursive_group(inner) || inner == group => {
                self.group_choice(inner, context, &site)
            }
            kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
                ItemKind::Struct(self.record(group, context, &site), self.group_container(group, context))
            }
        };
        self.current = outer;
    }

    fn read_back(&self, group: NodeId, context: Context) -> ReadBack {
        // Types without a heap have no JSON.
        ambiguity::read_back(self.model, group, context, self.has_heap)
    }

    pub(super) fn group_container(&self, group: NodeId, context: Context) -> Container {
        let fewest_elements = if context == Context::Array { self.model.min_length(group) } else { 0 };
        Container { context, is_group: true, fewest_elements, read_back: self.read_back(group, context) }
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
    pub(super) fn whole_record(&mut self, group: NodeId, context: Context, site: &UseSite) -> (Record, Container) {
        let record = self.record(group, context, site);
        (record, Container { is_group: false, ..self.group_container(group, context) })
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
        group: Option<&UseSite>,
    ) {
        let model = self.model;
        let entries = self.model.entries(sequence, context);
        for (index, entry) in entries.iter().enumerate() {
            let is_last = is_last && index + 1 == entries.len();
            if entry.is_once()
                && matches!(model.peeled(entry.value), Kind::Sequence(_))
                && !model.is_recursive_group(entry.value)
            {
                let own = self.group_rule(entry.value).and_then(|rule| self.policy.naming.rule(model, rule));
                // A flattened group has no type, but the types inside it take its new name.
                if let Some(own) = &own {
                    self.selection.new_name(&own.paths, true);
                }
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
        let bare_value = |entry: &Entry| {
            (entry.key.map(|key| model.peel_annotations(key)), model.peel_annotations(entry.value), entry.cut)
        };
        let repeats =
            |earlier: &Placed<'_>| earlier.entry.max == MANY && bare_value(earlier.entry) == bare_value(entry);
        entry.min == 0
            && match context {
                Context::Array => entry.max == 0 || model.is_never(entry.value),
                Context::Map => entry.key.is_some() && entry.max > 1 && before.entries.iter().any(repeats),
            }
    }
}
