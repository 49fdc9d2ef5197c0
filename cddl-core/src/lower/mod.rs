//! From the resolved schema to Rust items: which structs and enums there are, their names, boxes and derives.
//!
//! CDDL nests types freely and leaves most of them unnamed, while Rust needs a named item for each struct and enum.
//!
//! ```cddl
//! reading = {? celsius: -80..60, state: "ok" / "low"}
//! ```
//!
//! This gives two [items]: the struct `Reading`, with one *slot* for each entry, and the enum `ReadingState`, which is
//! named after the place where it is written. The range needs no item. It is an `i8` with a check, which a [`Repr`] says.
//!
//! [`lower`] first walks the model from the root rules and makes the items. It then runs the passes that need all of them
//! at once: boxes and derives, lifetimes, names, and methods.

mod ambiguity;
pub(crate) mod api;
mod automata;
mod borrow;
mod choices;
mod constants;
mod controls;
pub(crate) mod dispatch;
mod edition;
pub(crate) mod graph;
pub(crate) mod in_place;
pub(crate) mod items;
pub(crate) mod maps;
mod naming;
mod recipes;
mod records;
pub(crate) mod reuse;
mod rules;
mod selection;
mod shadowed;
mod slots;
mod tables;
mod types;
pub(crate) mod views;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet, VecDeque};

use crate::diagnostic::Diagnostic;
use crate::model::{Context, Kind, Model, NodeId, RuleId};
use crate::options::Options;
use crate::simplify::NormalForm;
use crate::source::Span;
use edition::Policy;
use items::repr::Repr;
use items::{Docs, Item, ItemId, ItemKind, Items, Origin, Scope};
use naming::identifiers::upper_camel;
use reuse::Sharing;
use selection::Selection;

/// Makes the items for a schema. Its diagnostics are about the options, or about names that clash.
pub(crate) fn lower(
    model: &mut Model,
    form: &NormalForm,
    options: &Options,
    sharing: &mut Sharing,
    diagnostics: &mut Vec<Diagnostic>,
) -> Items {
    // A rule's new name is also what fields, variants and instances are named after.
    for rule in model.rules.iter_mut().filter(|rule| !rule.is_prelude) {
        let renamed = options.rename.iter().rfind(|(selector, _)| *selector == rule.name);
        rule.comments.name = renamed.map(|(_, name)| name.clone()).or(rule.comments.name.take());
    }
    let mut lowerer = Lowerer::new(model, form, options, sharing);
    let is_root = |rule: &RuleId| {
        let name = &model[*rule].name;
        let is_selected = lowerer.selection.has("roots", &options.roots, std::slice::from_ref(name));
        is_selected || (options.roots.is_empty() && !sharing.is_reused(name))
    };
    let roots: Vec<_> = model.own_rules().filter(is_root).collect();
    let (groups, types): (Vec<_>, Vec<_>) = roots.iter().partition(|&&rule| model.is_group(model[rule].body));
    for rule in types {
        if !lowerer.is_const_item(rule) {
            lowerer.rule_item(rule);
        }
    }
    lowerer.drain();

    // Other groups become types only where they are not flattened.
    let named = |node: NodeId| if let Kind::Rule(rule) = model[node].kind { Some(rule) } else { None };
    let used: HashSet<_> = model.node_ids().filter_map(named).filter(|_| options.roots.is_empty()).collect();
    for rule in groups.into_iter().filter(|rule| model.root == Some(*rule) || !used.contains(rule)) {
        lowerer.free_group(rule);
        lowerer.drain();
    }
    lowerer.add_const_items(&roots);
    reuse::omit_insides(&mut lowerer.items);
    lowerer.items.recipes = (!options.arbitrary.is_empty()).then(|| lowerer.recipes());

    let Lowerer { mut items, rules, selection, clashes, policy, choices, .. } = lowerer;
    sharing.follow_newtypes(&mut items);
    tables::sort_inside_float_keys(&mut items);
    graph::finish(&mut items, model.root.and_then(|root| rules.get(&root).copied()), policy);
    if policy.tries_shadowed_alternatives {
        shadowed::try_first(&mut items, model, &choices);
    }
    if options.borrow {
        let owned = sharing.owned_by_provider(&items);
        borrow::borrow_strings(&mut items, owned);
    }
    if options.heap {
        in_place::plan(&mut items);
    } else {
        views::hold_as_views(&mut items);
    }
    diagnostics.extend(policy.naming.name_items(&mut items));
    for item in &mut items.all {
        item.extras = selection.extras(item);
    }
    items.has_json_spellings = model.nodes.iter().any(|node| matches!(node.kind, Kind::ByFormat(_)));
    if !options.heap {
        diagnostics.extend(views::finish(&mut items));
    }
    (policy.plan_api)(&mut items);
    reuse::name_what_conversions_need(&mut items);
    diagnostics.extend(clashes.into_inner().into_iter().chain(selection.unused()));
    let matches = selection.into_matches();
    sharing.conclude(&mut items, &matches, options);
    items
}

struct Lowerer<'m> {
    model: &'m Model,
    form: &'m NormalForm,
    policy: &'static Policy,
    has_heap: bool,
    selection: Selection<'m>,
    sharing: &'m Sharing,
    items: Items,
    rules: HashMap<RuleId, ItemId>,
    types: HashMap<NodeId, Repr>,
    /// The type that each item was made for, unless that is a group.
    sources: HashMap<ItemId, NodeId>,
    choices: shadowed::ChoiceNodes,
    /// The inline types, by the [original](Model::original) of their node.
    inline_types: HashMap<NodeId, Repr>,
    /// The names under which each inline item has been used, each with the item or the alias that has it.
    inline_names: HashMap<(ItemId, Vec<String>, String), ItemId>,
    groups: HashMap<(NodeId, Context), ItemId>,
    /// The inline arrays and maps that hold only a named group, by that group and its occurrence.
    group_containers: HashMap<(NodeId, Context, u64, u64), ItemId>,
    /// The types being lowered, to notice one that contains itself with no name between.
    active: HashSet<NodeId>,
    /// Definitions for items that have only a name so far.
    queue: VecDeque<(NodeId, UseSite)>,
    /// The item being defined.
    current: Option<ItemId>,
    clashes: RefCell<Vec<Diagnostic>>,
}

/// The place in the schema where a type is used. A struct or an enum that is written there is named after it.
#[derive(Clone)]
struct UseSite {
    name: String,
    scope: Scope,
    /// What options can select it by.
    paths: Vec<String>,
    /// It is a field or a variant.
    is_member: bool,
    is_variant: bool,
    /// The item whose whole definition this is, so that it can itself be that struct or enum.
    owner: Option<ItemId>,
    /// How many tags and controls stand between the owner and here.
    wrappers: usize,
}

impl UseSite {
    fn new(name: String, paths: Vec<String>) -> Self {
        Self { name, scope: Scope::default(), paths, is_member: false, is_variant: false, owner: None, wrappers: 0 }
    }

    fn owned_by(id: ItemId, item: &Item) -> Self {
        Self { owner: Some(id), scope: item.scope.clone(), ..Self::new(item.name.clone(), item.paths.clone()) }
    }

    fn member(&self, name: &str, paths: Vec<String>) -> Self {
        let name = format!("{}{}", self.name, upper_camel(name));
        Self { is_member: true, scope: self.scope.clone(), ..Self::new(name, paths) }
    }

    fn child(&self, word: &str) -> Self {
        Self { is_member: false, ..self.member(word, self.paths.iter().map(|path| format!("{path}.{word}")).collect()) }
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
    fn new(model: &'m Model, form: &'m NormalForm, options: &'m Options, sharing: &'m Sharing) -> Self {
        Self {
            model,
            form,
            has_heap: options.heap,
            policy: Policy::of(options.edition()),
            selection: Selection::new(options),
            sharing,
            items: Items::default(),
            rules: HashMap::new(),
            types: HashMap::new(),
            sources: HashMap::new(),
            choices: HashMap::new(),
            inline_types: HashMap::new(),
            inline_names: HashMap::new(),
            groups: HashMap::new(),
            group_containers: HashMap::new(),
            active: HashSet::new(),
            queue: VecDeque::new(),
            current: None,
            clashes: RefCell::default(),
        }
    }

    fn add_item(&mut self, site: &UseSite, origin: Origin, docs: Docs, span: Span) -> ItemId {
        let id = ItemId(self.items.all.len());
        // A new name that an option gives may have been used already. A variant takes it, and then its payload does
        // not. The name of a generic rule has gone into the names of its instances.
        let is_spent = |name: &&String| match origin {
            Origin::Instance => self.selection.new_name(site.paths.get(..1).unwrap_or_default(), true) == Some(name),
            _ => site.is_variant,
        };
        let new_name = self.selection.new_name(&site.paths, true).filter(|name| !is_spent(name));
        self.items.all.push(Item {
            name: new_name.unwrap_or(&site.name).clone(),
            is_renamed: new_name.is_some(),
            scope: site.scope.clone(),
            origin,
            span,
            paths: site.paths.clone(),
            is_member_type: site.is_member,
            family: self.current.filter(|_| origin == Origin::Inline).unwrap_or(id),
            docs,
            ..Item::default()
        });
        id
    }

    fn inline_item(&mut self, site: &UseSite, node: NodeId) -> ItemId {
        let docs = Docs { cddl: self.model.snippet(node), ..Docs::default() };
        let item = self.add_item(site, Origin::Inline, docs, self.model[node].span);
        self.inline_names.insert((item, site.scope.module.clone(), site.name.clone()), item);
        self.sources.insert(item, node);
        item
    }

    fn drain(&mut self) {
        while let Some((node, site @ UseSite { owner: Some(item), .. })) = self.queue.pop_front() {
            self.current = Some(self.items[item].family);
            self.sources.insert(item, node);
            let repr = self.lower_anew(node, &site);
            match repr.core() {
                Repr::Body => self.items[item].wire = (!matches!(repr, Repr::Body)).then_some(repr),
                _ => self.items[item].kind = ItemKind::Alias(repr),
            }
        }
    }

    /// The item for the struct or enum of `node`, how its user refers to it, and the site inside it.
    fn claim(&mut self, site: &UseSite, node: NodeId) -> (ItemId, Repr, UseSite) {
        let item = site.owner.unwrap_or_else(|| self.inline_item(site, node));
        if site.owner.is_none() || site.wrappers == 0 {
            self.types.entry(node).or_insert(Repr::Item(item));
        }
        match site.owner {
            Some(_) => (item, Repr::Body, site.clone()),
            None => (item, Repr::Item(item), UseSite::owned_by(item, &self.items[item])),
        }
    }

    /// Gives a type an item of its own, which becomes an alias or a newtype.
    fn wrap(&mut self, repr: Repr, site: &UseSite, node: NodeId) -> ItemId {
        let item = self.inline_item(site, node);
        self.items[item].kind = ItemKind::Alias(repr);
        item
    }

    /// Boxes the content of a field or a variant if an option selects it.
    fn box_if_selected(&self, repr: &mut Repr, site: &UseSite) {
        if self.selection.has("boxed", &self.selection.options.boxed, &site.paths) {
            repr.put_in_box();
        }
    }
}
