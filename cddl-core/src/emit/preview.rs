//! The types of one rule as a reader wants to see them: without documentation, implementations or full paths.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use super::{Emitter, option_code};
use crate::lower::items::{ItemId, Items};
use crate::options::Options;

/// The definition of one item.
pub(crate) fn definition(items: &Items, id: ItemId, options: &Options) -> TokenStream {
    let emitter = Emitter {
        items,
        planned_groups: &HashSet::new(),
        facts: None,
        id,
        item: &items[id],
        options,
        runtime: option_code::tokens(&options.runtime),
        is_linted: false,
        value: quote!(self),
        helpers: HashMap::new(),
        helper_items: quote!(),
    };
    simplified(emitter.definition())
}

fn simplified(tokens: TokenStream) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut rest = trees.as_slice();
    let mut kept = TokenStream::new();
    while let [first, others @ ..] = rest {
        rest = match (first, others) {
            (hash, [TokenTree::Group(attribute), after @ ..]) if is_punct(hash, '#') && is_noise(attribute) => after,
            _ if segment(rest)
                .is_some_and(|root| ["core", "std", "alloc", "cddl_runtime"].contains(&root.as_str())) =>
            {
                // Each segment is three tokens, and the last one stays without its colons.
                let segments = rest.chunks(3).map_while(segment).count();
                &rest[3 * segments - 1..]
            }
            (TokenTree::Group(group), _) => {
                kept.extend([TokenTree::from(Group::new(group.delimiter(), simplified(group.stream())))]);
                others
            }
            _ => {
                kept.extend([first.clone()]);
                others
            }
        };
    }
    kept
}

fn is_punct(tree: &TokenTree, sign: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn is_noise(attribute: &Group) -> bool {
    matches!(attribute.stream().into_iter().next(), Some(TokenTree::Ident(name)) if name == "doc" || name == "allow")
}

/// The name in `::name`, if the tokens start with that.
fn segment(trees: &[TokenTree]) -> Option<String> {
    match trees {
        [first, second, TokenTree::Ident(name), ..] if is_punct(first, ':') && is_punct(second, ':') => {
            Some(name.to_string())
        }
        _ => None,
    }
}
