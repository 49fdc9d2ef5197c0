//! Rust modules, for rules whose names have a prefix, and the paths between them.

use std::collections::BTreeMap;

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use super::hygiene::USERS_RT;
use super::option_code::tokens;
use super::{docs, literals};
use crate::lower::items::{Item, ItemId};
use crate::options::Options;

/// What printed items are gathered in. Text can be formatted as they come, so that the tokens of a
/// large schema never exist all at once.
pub trait Code: Default {
    /// Whether rustc lints the code as the user's own. It passes over what a procedural macro gives.
    const IS_LINTED: bool = true;

    /// Adds whole items.
    fn add(&mut self, items: TokenStream);
    /// Adds a module, whose `head` is all that comes before its braces.
    fn add_module(&mut self, head: TokenStream, content: Self);
}

impl Code for TokenStream {
    const IS_LINTED: bool = false;

    fn add(&mut self, items: TokenStream) {
        self.extend(items);
    }

    fn add_module(&mut self, head: TokenStream, content: Self) {
        self.extend(quote!(#head { #content }));
    }
}

/// The code for one item.
pub(super) struct Printed {
    pub item: TokenStream,
    /// What the option `reuse` finds it by. No person needs these, so they go after all the items of the module.
    pub hidden_names: Option<TokenStream>,
}

/// Prints each item in its module. All of them are in the same one up to `depth`, which is `code`.
pub(super) fn nest<C: Code>(
    code: &mut C,
    items: Vec<(ItemId, &Item)>,
    depth: usize,
    options: &Options,
    print: &impl Fn(ItemId) -> Printed,
) {
    let mut modules = BTreeMap::<_, Vec<_>>::new();
    let mut hidden_names = Vec::new();
    for (id, item) in items {
        match item.scope.module.get(depth) {
            Some(module) => modules.entry(module).or_default().push((id, item)),
            None => {
                let printed = print(id);
                code.add(printed.item);
                hidden_names.extend(printed.hidden_names);
            }
        }
    }
    let import = parent_import(options, depth + 1);
    for (name, items) in modules {
        let prefix: String = items[0].1.scope.rule.split_inclusive('.').take(depth + 1).collect();
        let docs = docs::attributes(&format!("The rules whose names start with {}.", docs::code(&prefix)));
        let visibility = visibility(options, depth);
        let name = literals::field(name);
        let mut content = C::default();
        content.add(quote!(#import));
        nest(&mut content, items, depth + 1, options, print);
        code.add_module(quote!(#docs #[allow(clippy::module_inception)] #visibility mod #name), content);
    }
    for names in hidden_names {
        code.add(names);
    }
}

/// The paths in options start where the generated code is put, so a module that is `depth` deep imports what is there.
fn parent_import(options: &Options, depth: usize) -> Option<TokenStream> {
    let has_paths = !(options.replace.is_empty()
        && options.derive.is_empty()
        && options.attribute.is_empty()
        && options.reuse.is_empty());
    let runtime = relocate(tokens(options.runtime_path()), depth);
    match options.runtime.split("::").next().unwrap_or_default() {
        "" | "crate" | "self" | "super" => has_paths.then(|| quote!(#runtime::rt::import_parent!();)),
        // The runtime is an item of the parent or else a crate, and only one of those uses the import.
        _ => Some(quote!(
            #[allow(unused_imports)]
            use super::*;
        )),
    }
}

/// What goes before the name of an item in the module `to`, in the module `from`.
pub(super) fn path(from: &[String], to: &[String]) -> TokenStream {
    let common = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    let up = supers(from.len() - common);
    let down = to[common..].iter().map(|name| literals::field(name));
    let down = quote!(#(#down::)*);
    if up.is_empty() { relocate(down, 0) } else { quote!(#up #down) }
}

fn supers(count: usize) -> TokenStream {
    std::iter::repeat_n(quote!(super::), count).collect()
}

/// The `visibility` option, for an item that is so many modules deep.
pub(super) fn visibility(options: &Options, depth: usize) -> TokenStream {
    let up = supers(depth.saturating_sub(1));
    match options.visibility.replace(' ', "").as_str() {
        _ if depth == 0 => tokens(&options.visibility),
        "" | "pub(self)" | "pub(inself)" => quote!(pub(in #up super)),
        "pub(super)" | "pub(insuper)" => quote!(pub(in #up super::super)),
        _ => relocate(tokens(&options.visibility), depth),
    }
}

/// Moves the paths that start with `self` or `super` so many modules down, and marks those that start with `rt`
/// as the user's.
pub(super) fn relocate(code: TokenStream, depth: usize) -> TokenStream {
    let is_colon = |tree: Option<&TokenTree>| matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == ':');
    let trees: Vec<_> = code.into_iter().collect();
    let mut moved = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        let starts_path = is_colon(trees.get(index + 1)) && !is_colon(trees[..index].last());
        let up = supers(depth.saturating_sub(1));
        moved.extend(match tree {
            TokenTree::Ident(word) if starts_path && word == "rt" => tokens(USERS_RT),
            TokenTree::Ident(word) if starts_path && depth > 0 && word == "self" => quote!(#up super),
            TokenTree::Ident(word) if starts_path && depth > 0 && word == "super" => quote!(#up super::super),
            TokenTree::Group(group) => {
                TokenTree::from(Group::new(group.delimiter(), relocate(group.stream(), depth))).into()
            }
            TokenTree::Ident(_) | TokenTree::Punct(_) | TokenTree::Literal(_) => tree.clone().into(),
        });
    }
    moved
}
