//! From the resolved schema to Rust items: shapes, names, boxes and derives.

mod ambiguity;
mod choices;
mod controls;
pub(crate) mod dispatch;
pub(crate) mod graph;
pub(crate) mod items;
pub(crate) mod names;
mod records;
pub(crate) mod repr;
mod types;
mod variant_names;

use std::collections::{HashMap, HashSet, VecDeque};

use crate::model::{Kind, Model, NodeId, RuleId};
use items::{Context, Docs, Item, ItemId, ItemKind, Items, Origin, Traits};
use repr::Repr;

pub(crate) fn lower(model: &Model) -> Items {
    let mut lowerer = Lowerer::new(model);
    let types: Vec<_> = model.own_rules().filter(|&rule| !model.is_group(model[rule].body)).collect();
    types.into_iter().for_each(|rule| _ = lowerer.rule_item(rule));
    lowerer.drain();

    // Other groups become types only where they are not flattened.
    let used: HashSet<_> = model
        .nodes
        .iter()
        .filter_map(|node| if let Kind::Rule(rule) = node.kind { Some(rule) } else { None })
        .collect();
    for rule in model.own_rules().filter(|&rule| model.is_group(model[rule].body)) {
        if model.root == Some(rule) || !used.contains(&rule) {
            lowerer.free_group(rule);
            lowerer.drain();
        }
    }

    let root = model.root.and_then(|root| lowerer.rules.get(&root).copied());
    let mut items = lowerer.items;
    graph::finish(&mut items, root);
    names::name_items(&mut items);
    items
}

struct Lowerer<'m> {
    model: &'m Model,
    items: Items,
    rules: HashMap<RuleId, ItemId>,
    types: HashMap<NodeId, Repr>,
    groups: HashMap<(NodeId, Context), ItemId>,
    /// The types being lowered, to notice one that contains itself with no name between.
    active: HashSet<NodeId>,
    /// Items that have a name and wait for their definition.
    queue: VecDeque<(ItemId, NodeId)>,
    /// The item being defined.
    current: Option<ItemId>,
}

/// Where a type is written, which gives a struct or an enum in it a name.
#[derive(Clone)]
struct Site {
    name: String,
    /// The item whose whole definition this is, so that it can itself be that struct or enum.
    owner: Option<ItemId>,
    /// How many tags and controls stand between the owner and here.
    wrappers: usize,
}

impl Site {
    fn named(name: String) -> Self {
        Self { name, owner: None, wrappers: 0 }
    }

    fn child(&self, word: &str) -> Self {
        Self::named(format!("{}{}", self.name, names::upper_camel(word)))
    }

    /// For the one part of a type that is not a struct or an enum, such as the `t` of `t / null`.
    fn content(&self, word: &str) -> Self {
        if self.owner.is_some() { self.child(word) } else { self.clone() }
    }

    fn wrapped(&self) -> Self {
        match self.wrappers < types::DEEPEST_REPR {
            true => Self { wrappers: self.wrappers + 1, ..self.clone() },
            false => self.child("content"),
        }
    }
}

impl<'m> Lowerer<'m> {
    fn new(model: &'m Model) -> Self {
        let (items, rules, types, groups, active, queue) = Default::default();
        Self { model, items, rules, types, groups, active, queue, current: None }
    }

    fn add_item(&mut self, name: String, origin: Origin, docs: Docs) -> ItemId {
        let (rule, kind) = (String::new(), ItemKind::Alias(repr::NEVER));
        let family = self.current.filter(|_| origin == Origin::Inline).unwrap_or(ItemId(self.items.0.len()));
        self.items.0.push(Item {
            name,
            origin,
            family,
            rule,
            docs,
            kind,
            wire: None,
            traits: Traits::default(),
            is_ordered_by_encoding: false,
        });
        ItemId(self.items.0.len() - 1)
    }

    fn inline_item(&mut self, site: &Site, node: NodeId) -> ItemId {
        let docs = Docs { comment: String::new(), cddl: self.model.snippet(node) };
        self.add_item(site.name.clone(), Origin::Inline, docs)
    }

    /// An item named after a rule, unless that is an instance whose arguments have no names.
    fn named_item(&mut self, id: RuleId) -> Option<ItemId> {
        let (model, rule) = (self.model, &self.model[id]);
        let listings: Vec<_> = rule.definitions.iter().map(|&span| model.sources.listing(span)).collect();
        let cddl = rule
            .used_at
            .map(|span| model.sources.snippet(span))
            .into_iter()
            .chain(listings)
            .collect::<Vec<_>>()
            .join("\n");
        let origin = if rule.args.is_empty() { Origin::Rule } else { Origin::Instance };
        let item = self.add_item(names::of_rule(model, id)?, origin, Docs { comment: rule.comments.doc.clone(), cddl });
        self.items[item].rule.clone_from(&rule.name);
        Some(item)
    }

    fn rule_item(&mut self, rule: RuleId) -> Option<ItemId> {
        if let Some(&item) = self.rules.get(&rule) {
            return Some(item);
        }
        let item = self.named_item(rule)?;
        self.rules.insert(rule, item);
        self.queue.push_back((item, self.model[rule].body));
        Some(item)
    }

    fn drain(&mut self) {
        while let Some((item, node)) = self.queue.pop_front() {
            self.current = Some(self.items[item].family);
            let site = Site { name: self.items[item].name.clone(), owner: Some(item), wrappers: 0 };
            let repr = self.lower_anew(node, &site);
            match repr.core() {
                Repr::Body => self.items[item].wire = (!matches!(repr, Repr::Body)).then_some(repr),
                _ => self.items[item].kind = ItemKind::Alias(repr),
            }
        }
    }

    /// The item for the struct or enum of `node`, and how its user refers to it.
    fn claim(&mut self, site: &Site, node: NodeId) -> (ItemId, Repr) {
        let item = site.owner.unwrap_or_else(|| self.inline_item(site, node));
        if site.owner.is_none() || site.wrappers == 0 {
            self.types.entry(node).or_insert(Repr::Item(item));
        }
        (item, if site.owner.is_some() { Repr::Body } else { Repr::Item(item) })
    }

    /// Gives a type an item of its own, which becomes an alias or a newtype.
    fn wrap(&mut self, repr: Repr, site: &Site, node: NodeId) -> ItemId {
        let item = self.inline_item(site, node);
        self.items[item].kind = ItemKind::Alias(repr);
        item
    }
}
