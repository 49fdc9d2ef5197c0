//! What the option `arbitrary` needs: a grammar to make items from, and the generated decoders that judge them.
//!
//! The sampler proposes items, and cannot always tell by itself whether they are valid. For `id = tstr .ne "nil"`
//! it makes any text, and one of those is wrong. Generated code has no matcher to ask, so the decoder of `Id`
//! is made the *judge* of that node of the grammar.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use cddl_runtime::rt::grammar::{self, Grammar, Kind};

use super::items::recipes::Recipes;
use super::items::repr::Repr;
use super::items::{ItemId, ItemKind};
use super::{Lowerer, reuse};
use crate::grammar::{Description, describe};
use crate::model::{Context, IntSet, NodeId};
use crate::options::ALL;

impl Lowerer<'_> {
    pub(super) fn recipes(&self) -> Recipes {
        let mut wanted: BTreeMap<_, _> = self.sources.iter().map(|(&item, &node)| (item, (node, None))).collect();
        wanted.extend(self.groups.iter().map(|(&(group, context), &item)| (item, (group, Some(context)))));
        let selected = self.selected_items();
        // A reused type has the implementation that its providing side gives it.
        let is_own = |item: ItemId| self.items[item].provider.is_none() && !self.items[item].is_omitted;
        wanted.retain(|&item, _| selected.contains(&item) && is_own(item));
        let nodes: BTreeSet<_> = wanted.values().map(|&(node, _)| node).collect();
        let Description { mut grammar, sources } = describe(self.model, &Vec::from_iter(nodes));
        let ids: HashMap<_, _> = sources.iter().enumerate().map(|(id, &node)| (node, grammar::NodeId(id))).collect();

        // A node that is the whole of a rule has no type but the rule's.
        let mut types: HashMap<_, _> = wanted.iter().map(|(&item, &(node, _))| (node, Repr::Item(item))).collect();
        types.extend(self.types.iter().map(|(&node, repr)| (node, repr.clone())));
        types.retain(|_, repr| reuse::is_printable(&self.items, repr));
        let mut judges = BTreeMap::new();
        for (id, &node) in sources.iter().enumerate() {
            if let Some(repr) = types.get(&node).filter(|repr| self.needs_judge(&grammar, id, node, repr)) {
                judges.insert(id, repr.clone());
            }
        }
        for (&id, repr) in &judges {
            let peeled = grammar.peel(grammar::NodeId(id));
            let is_checked_anyway = judges.contains_key(&peeled.0)
                && grammar[peeled].ints.is_none()
                && matches!(grammar[peeled].kind, Kind::Array(_) | Kind::Map(_) | Kind::Control { .. });
            grammar.nodes[id].is_doubted = !is_checked_anyway || self.has_own_idea(repr);
        }

        let foreign = judges.iter().filter_map(|(&id, repr)| Some((id, self.foreign_type(repr)?.clone()))).collect();

        let mut roots = BTreeMap::new();
        for (item, (node, context)) in wanted {
            roots.insert(item, grammar.nodes.len());
            judges.insert(grammar.nodes.len(), Repr::Item(item));
            add_root(&mut grammar, ids[&node], context);
        }
        Recipes { packed_grammar: grammar.to_bytes(), roots, judges, foreign }
    }

    /// The items that the option selects, and those that they hold.
    fn selected_items(&self) -> BTreeSet<ItemId> {
        let is_selected = |&item: &ItemId| {
            let paths = [&self.items[item].paths[..], &[ALL.into()]].concat();
            self.selection.has("arbitrary", &self.selection.options.arbitrary, &paths)
        };
        let mut waiting: Vec<_> = self.items.ids().filter(is_selected).collect();
        let mut selected: BTreeSet<_> = waiting.iter().copied().collect();
        while let Some(item) = waiting.pop() {
            let held = self.items[item].kind.field_types().into_iter().flat_map(|(repr, _)| repr.items());
            waiting.extend(held.filter(|&inner| selected.insert(inner)));
        }
        selected
    }

    /// Whether the structure of a type does not settle what its Rust type accepts.
    fn needs_judge(&self, grammar: &Grammar, id: usize, node: NodeId, repr: &Repr) -> bool {
        let beyond_i64 = IntSet::range(i64::MIN.into(), i64::MAX.into()).complement();
        let is_narrowed =
            self.selection.options.narrows_ints() && self.model.first_set(node).ints.overlaps(&beyond_i64);
        let has_parts = matches!(
            grammar.peeled(grammar::NodeId(id)),
            Kind::Tag { .. } | Kind::Array(_) | Kind::Map(_) | Kind::Choice(_) | Kind::Control { .. }
        );
        let is_open_to_doubt = has_parts && self.model.ints(node).is_none();
        !self.model.is_group(node) && (is_open_to_doubt || is_narrowed || self.has_own_idea(repr))
    }

    /// Whether a type may refuse what the schema accepts: it is the user's own, or was generated with other options.
    fn has_own_idea(&self, repr: &Repr) -> bool {
        self.foreign_type(repr).is_some() || matches!(repr.core(), Repr::Item(id) if self.items[*id].provider.is_some())
    }

    /// What it is an alias of, if that was not generated here, and so has its own idea of what is valid.
    fn foreign_type<'r>(&'r self, mut repr: &'r Repr) -> Option<&'r Repr> {
        // An alias may still lead back to itself at this stage.
        for _ in 0..=self.items.all.len() {
            if let Repr::Item(item) = repr.core()
                && let ItemKind::Alias(target) = &self.items[*item].kind
            {
                repr = target;
            } else if let Repr::Kept(inner) = repr.core() {
                repr = inner;
            } else {
                return matches!(repr.core(), Repr::External { .. }).then(|| repr.core());
            }
        }
        None
    }
}

/// Adds the node for an item. On its own, the item of a group is an array or a map that holds just that.
fn add_root(grammar: &mut Grammar, inner: grammar::NodeId, context: Option<Context>) {
    let kind = match context {
        None => Kind::Name(inner),
        Some(Context::Array) => Kind::Array(inner),
        Some(Context::Map) => Kind::Map(inner),
    };
    let grammar::Node { height, least_size, .. } = grammar[inner];
    grammar.nodes.push(grammar::Node {
        kind,
        first_set: grammar::FirstSet::default(),
        ints: None,
        height,
        least_size,
        min_length: 1,
        is_doubted: false,
    });
}
