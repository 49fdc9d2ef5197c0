//! Leaves rustc's lints nothing to report in the implementations of one type.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use super::tokens::{Cursor, is_word, rewrite, visit};

/// `ty` is the type that the inherent implementations in `code` are for, and `visibility` is its own.
pub(super) fn satisfy(code: TokenStream, ty: &TokenStream, visibility: &TokenStream) -> TokenStream {
    let mut satisfied = TokenStream::new();
    let mut members = Vec::new();
    let mut trees = without_unused_parameters(without_needless_mut(code)).into_iter();
    while let Some(tree) = trees.next() {
        if !is_word(&tree, "impl") {
            satisfied.extend([tree]);
            continue;
        }
        let mut item = vec![tree];
        for tree in trees.by_ref() {
            let is_body = is_block(&tree);
            item.push(tree);
            if is_body {
                break;
            }
        }
        if item.iter().any(|tree| is_word(tree, "for")) {
            // rustc does not look for unused variables in these, such as the fields that a pattern binds.
            satisfied.extend([quote!(#[automatically_derived]), without_single_use_lifetime(item)]);
        } else {
            members.extend(public_members(&item, ty));
            satisfied.extend(with_visibility(without_single_use_lifetime(item), visibility));
        }
    }
    let members = (!members.is_empty()).then(|| quote!(: #(#members),*));
    quote!(#satisfied rt::mark_used!(#ty #members);)
}

/// For `unreachable_pub`: a method is no more public than its type.
fn with_visibility(code: TokenStream, visibility: &TokenStream) -> TokenStream {
    rewrite(code, &mut |cursor| cursor.is_word(0, "pub").then(|| (1, visibility.clone())))
}

/// For `unused_variables` in a function inside another, which `#[automatically_derived]` does not cover.
fn without_unused_parameters(code: TokenStream) -> TokenStream {
    rewrite(code, &mut |cursor| {
        let group = match cursor.get(0)? {
            TokenTree::Ident(_) => {
                let is_unused = is_closure_parameter(cursor) && !mentions(&cursor.trees[cursor.index + 1..], cursor);
                return is_unused.then(|| (1, quote!(_)));
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis && cursor.is_marks(1, "->") => group,
            TokenTree::Group(_) | TokenTree::Punct(_) | TokenTree::Literal(_) => return None,
        };
        let body = std::slice::from_ref(cursor.trees[cursor.index..].iter().find(|tree| is_block(tree))?);
        let parameters = rewrite(group.stream(), &mut |name| {
            let is_parameter = name.is_bare_name() && name.is_marks(1, ":") && !name.is_marks(1, "::");
            (is_parameter && !mentions(body, name)).then(|| (1, quote!(_)))
        });
        Some((1, quote!((#parameters))))
    })
}

/// Whether this is a parameter of a closure that is an argument and has only plain names for parameters.
fn is_closure_parameter(name: Cursor<'_>) -> bool {
    let opens_at = |at: isize| name.is_marks(at, "|") && (name.get(at - 1).is_none() || name.is_marks(at - 1, ","));
    let is_first_or_second = opens_at(-1) || (opens_at(-3) && name.is_marks(-1, ","));
    is_first_or_second && (name.is_marks(1, "|") || name.is_marks(1, ","))
}

fn mentions(trees: &[TokenTree], name: Cursor<'_>) -> bool {
    let name = name.trees[name.index].to_string();
    let mut is_found = false;
    visit(trees, Delimiter::None, &mut |usage| is_found |= usage.is_word(0, &name) && usage.is_bare_name());
    is_found
}

fn is_block(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// For `unused_mut`: drops the `mut` of a `let` whose variable nothing after it could change.
fn without_needless_mut(code: TokenStream) -> TokenStream {
    rewrite(code, &mut |cursor| {
        let name = cursor.get(1).filter(|_| cursor.is_word(-1, "let") && cursor.is_word(0, "mut"))?.to_string();
        let mut may_change = false;
        visit(&cursor.trees[cursor.index + 2..], Delimiter::None, &mut |usage| {
            may_change |= usage.is_word(0, &name) && usage.is_bare_name() && may_mutate(usage);
        });
        (!may_change).then(|| (1, quote!()))
    })
}

/// Whether this mention of a variable assigns to it, lends it mutably, calls it or uses a member of it.
fn may_mutate(usage: Cursor<'_>) -> bool {
    let is_assignment = |at| usage.is_marks(at, "=") && !usage.is_marks(at, "==") && !usage.is_marks(at, "=>");
    let is_compound =
        ["+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>="].map(|marks| usage.is_marks(1, marks));
    let is_applied = matches!(usage.get(1), Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::Brace);
    let is_declared_again = usage.is_word(-1, "let") || usage.is_word(-2, "let");
    let is_lent = usage.is_word(-1, "mut");
    !is_declared_again
        && (is_assignment(1) || is_compound.contains(&true) || is_applied || is_lent || usage.is_marks(1, "."))
}

/// For `single_use_lifetimes`: `impl<'a> T<'a>` becomes `impl T<'_>` if nothing else names the lifetime. One that
/// makes the type names it there instead.
fn without_single_use_lifetime(item: Vec<TokenTree>) -> TokenStream {
    let mut mentions = 0;
    visit(&item, Delimiter::None, &mut |cursor| mentions += usize::from(is_lifetime(cursor)));
    let start = Cursor { trees: &item, index: 2, delimiter: Delimiter::None };
    if mentions != 2 || !is_lifetime(start) || !start.is_marks(2, ">") {
        return item.into_iter().collect();
    }
    if let Some(place) = item.iter().position(|tree| is_word(tree, "for")) {
        let own_type = &item[place + 1..item.len() - 1];
        let mut is_named = false;
        let named = rewrite(item.iter().cloned().collect(), &mut |cursor| {
            let is_result = cursor.is_word(0, "Self") && (cursor.is_marks(-2, "->") || cursor.is_marks(1, ","));
            is_named |= is_result;
            is_result.then(|| (1, own_type.iter().cloned().collect()))
        });
        if is_named {
            return named;
        }
    }
    let rest = with_inferred_lifetime(item[5..].iter().cloned().collect());
    quote!(impl #rest)
}

fn is_lifetime(cursor: Cursor<'_>) -> bool {
    cursor.is_marks(0, "'") && cursor.is_word(1, "a")
}

fn with_inferred_lifetime(code: TokenStream) -> TokenStream {
    rewrite(code, &mut |cursor| is_lifetime(cursor).then(|| (2, quote!('_))))
}

/// For `dead_code`: the functions and constants of an inherent implementation, as `mark_used!` takes them.
fn public_members(item: &[TokenTree], ty: &TokenStream) -> Vec<TokenStream> {
    let Some(TokenTree::Group(body)) = item.last() else { return Vec::new() };
    let trees = Vec::from_iter(body.stream());
    let members = (0..trees.len()).filter(|&index| is_word(&trees[index], "pub")).filter_map(|index| {
        let mut rest = trees[index + 1..].iter().skip_while(|tree| is_word(tree, "const") || is_word(tree, "fn"));
        let name = rest.next()?;
        let arguments = match rest.next()? {
            TokenTree::Group(parameters) => generic_arguments(&Vec::from_iter(parameters.stream()), ty),
            TokenTree::Ident(_) | TokenTree::Punct(_) | TokenTree::Literal(_) => None,
        };
        Some(quote!(#name #arguments))
    });
    members.collect()
}

/// The types to call a function with, if it is generic: `T` for an `impl Into<T>`, and `_` for another parameter.
fn generic_arguments(parameters: &[TokenTree], ty: &TokenStream) -> Option<TokenStream> {
    let is_mark = |tree: &TokenTree, mark| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == mark);
    let mut depth = 0;
    let each = parameters.split(|tree| {
        depth += i32::from(is_mark(tree, '<')) - i32::from(is_mark(tree, '>'));
        depth == 0 && is_mark(tree, ',')
    });
    let arguments = each.filter(|parameter| !parameter.is_empty()).map(|parameter| {
        let is_generic = parameter.iter().any(|tree| is_word(tree, "impl"));
        match parameter.iter().position(|tree| is_mark(tree, '<')).filter(|_| is_generic) {
            Some(open) => with_inferred_lifetime(parameter[open + 1..parameter.len() - 1].iter().cloned().collect()),
            None => quote!(_),
        }
    });
    let arguments =
        rewrite(quote!((#(#arguments),*)), &mut |cursor| cursor.is_word(0, "Self").then(|| (1, ty.clone())));
    parameters.iter().any(|tree| is_word(tree, "impl")).then_some(arguments)
}
