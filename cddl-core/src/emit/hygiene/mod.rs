//! Makes the finished tokens of an item fit for the user's crate, whatever names and lints that has.
//!
//! The other modules print code as if `rt` were the only name in scope and no lint were on. [`names`] keeps the
//! user's items from changing what that code means. [`lints`] leaves rustc nothing to report, since an `#[allow]` is an
//! error under the user's `#![forbid]`.

mod lints;
mod names;
mod tokens;

use proc_macro2::TokenStream;
use quote::quote;

pub(super) use names::USERS_RT;

/// Where the implementations of one type go.
pub(super) struct Surroundings<'a> {
    pub runtime: &'a TokenStream,
    /// The type, with its lifetime left to inference.
    pub ty: TokenStream,
    pub visibility: TokenStream,
    /// See [`Code::IS_LINTED`](super::Code::IS_LINTED).
    pub is_linted: bool,
}

/// Puts implementations in an anonymous constant, with the names that they need.
pub(super) fn enclose(mut body: TokenStream, surroundings: &Surroundings<'_>) -> TokenStream {
    let found = names::Names::in_code(&body);
    let mut imports = Vec::new();
    if surroundings.is_linted {
        let satisfied = lints::satisfy(body, &surroundings.ty, &surroundings.visibility);
        let (unqualified, needed) = found.unqualify(satisfied);
        body = unqualified;
        imports = needed;
    }
    let runtime = surroundings.runtime;
    let locals = found.uncommon_locals();
    let imports = (!imports.is_empty()).then(|| quote!(use #(#imports),*;));
    let locals = (!locals.is_empty()).then(|| quote!(let #(#locals),*;));
    let body = quote! {
        rt::scope!(#imports #locals);
        #body
    };
    let content = match found.has_users_rt || names::Names::in_code(runtime).has_users_rt {
        true => [quote!(use #runtime::rt as _rt;), names::rename_rt(body)],
        false => [quote!(use #runtime::rt;), body],
    };
    quote! {
        #[allow(clippy::all, clippy::pedantic)]
        const _: () = { #(#content)* };
    }
}
