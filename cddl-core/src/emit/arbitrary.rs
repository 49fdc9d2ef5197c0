//! `Arbitrary`, for all the types of a schema at once, since they share one grammar.

use std::collections::{BTreeMap, HashMap, HashSet};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::literals::index;
use super::rust_types::Paths;
use super::{Emitter, hygiene, modules, option_code};
use crate::lower::items::recipes::Recipes;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Item, ItemId, ItemKind, Items};
use crate::options::Options;

pub(super) fn implementations(items: &Items, recipes: &Recipes, options: &Options, is_linted: bool) -> TokenStream {
    // The code goes where an item outside every module would.
    let mut emitter = Emitter {
        items,
        planned_groups: &HashSet::new(),
        facts: None,
        id: ItemId::default(),
        item: &Item::default(),
        options,
        runtime: modules::relocate(option_code::tokens(&options.runtime), 0),
        is_linted,
        value: quote!(value),
        helpers: HashMap::new(),
        helper_items: quote!(),
    };
    let judges = emitter.with_nodes(&recipes.judges);
    let foreign = emitter.with_nodes(&recipes.foreign);

    let mut owning = Vec::new();
    let mut borrowing = Vec::new();
    for (&id, &root) in &recipes.roots {
        // An alias has the implementation of the type that it stands for.
        if !matches!(items[id].kind, ItemKind::Alias(_) | ItemKind::Const(_)) {
            let ty = emitter.rust_type(&Repr::Item(id), Paths::Inferred);
            let root = index(root);
            if items[id].borrows { &mut borrowing } else { &mut owning }.push(quote!(#ty: #root));
        }
    }

    let grammar = Literal::byte_string(&recipes.packed_grammar);
    let helpers = &emitter.helper_items;
    let body = quote! {
        #helpers
        rt::impl_arbitrary! {
            grammar: #grammar,
            judges: [#(#judges),*],
            foreign: [#(#foreign),*],
            owning: [#(#owning),*],
            borrowing: [#(#borrowing),*]
        }
    };
    let visibility = modules::visibility(options, 0);
    hygiene::enclose(body, &hygiene::Surroundings { runtime: &emitter.runtime, ty: quote!(()), visibility, is_linted })
}

impl Emitter<'_> {
    /// Each codec once, followed by the nodes that have it.
    fn with_nodes(&mut self, types: &BTreeMap<usize, Repr>) -> Vec<TokenStream> {
        let mut codecs = BTreeMap::new();
        for (&node, repr) in types {
            let codec = self.codec(repr);
            codecs.entry(codec.to_string()).or_insert((codec, Vec::new())).1.push(index(node));
        }
        codecs.into_values().map(|(codec, nodes)| quote!(#codec: #(#nodes)*)).collect()
    }
}
