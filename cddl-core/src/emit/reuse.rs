//! The hidden items by which a schema provides its types, and the aliases and checks by which another reuses them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Emitter, docs, literals, modules};
use crate::lower::items::Items;
use crate::lower::items::provider::{Demand, Provider};

/// The name of the list of facts, which differs between the schemas in one module. Without types there is none.
pub(super) fn name_of_facts(items: &Items) -> Option<Ident> {
    let printed = items.all.iter().filter(|item| !item.is_omitted);
    printed.filter(|item| item.shared_name.is_some()).min_by_key(|item| item.scope.module.len()).map(|item| {
        let modules: String = item.scope.module.iter().map(|module| module.to_ascii_uppercase() + "_").collect();
        format_ident!("__FACTS_{modules}{}", item.shared_name.as_deref().unwrap_or_default().trim_start_matches('_'))
    })
}

pub(super) fn list_of_facts(items: &Items, name: &Ident) -> TokenStream {
    let facts = items.facts.iter().map(|&fact| literals::int(fact));
    let docs = docs::attributes("Hashes of the rules, which a schema that reuses them by their hidden names checks.");
    quote! {
        #docs
        #[allow(clippy::all, clippy::pedantic)]
        const #name: &[u32] = &[#(#facts),*];
    }
}

impl Emitter<'_> {
    /// The item under each of its hidden names, with a constant of that name which leads to the facts.
    pub(super) fn provision(&self) -> Option<TokenStream> {
        let own_name = self.item.shared_name.as_ref()?;
        let facts = self.facts?;
        let module = &self.item.scope.module;
        let visibility = modules::visibility(self.options, module.len());
        let root = modules::path(module, &[]);
        let runtime = &self.runtime;
        let generics = self.generics();
        let ty = self.own_type();
        let provide = |name: &String| {
            let name = format_ident!("{name}");
            quote! {
                #[doc(hidden)]
                #visibility type #name #generics = #ty;
                #[doc(hidden)]
                #visibility const #name: #runtime::rt::Facts = #runtime::rt::Facts(#root #facts);
            }
        };
        let socket_name = self.item.adopted_socket.as_ref().map(|(_, name)| name);
        Some([own_name].into_iter().chain(socket_name).map(provide).collect())
    }

    fn provider_module(&self, provider: &Provider) -> TokenStream {
        let path = self.option_code(&format!("{}::", provider.path));
        let modules = provider.modules.iter().map(|name| literals::field(name));
        quote!(#path #(#modules::)*)
    }

    /// The type that the item is an alias of, if it is reused.
    pub(super) fn reused_type(&self) -> Option<TokenStream> {
        let module = self.provider_module(self.item.provider.as_ref()?);
        let generics = self.generics();
        let name = format_ident!("{}", self.item.shared_name.as_ref()?);
        Some(quote!(#module #name #generics))
    }

    /// Stops the build at the first demand that the providing side does not meet.
    pub(super) fn agreement(&self) -> Option<TokenStream> {
        let provider = self.item.provider.as_ref()?;
        let name = format_ident!("{}", self.item.shared_name.as_ref()?);
        let runtime = &self.runtime;
        let module = self.provider_module(provider);
        let error =
            |complaint: &str| format!("cannot reuse `{}` from `{}`: {complaint}", self.item.rule, provider.path);
        let absent = error(
            "no type for it is generated there; that side needs `edition = 2`, the same definition of the rule, and \
             `roots` that reach it",
        );
        let checks = provider.demands.iter().map(|Demand { fact, holds, complaint }| {
            let fact = literals::int(*fact);
            let message = error(complaint);
            quote!(#name.require(#fact, #holds, #message);)
        });
        // The import hides the empty list, if the providing side has a list under this name.
        Some(quote! {
            #[allow(clippy::all, clippy::pedantic)]
            const _: () = {
                const #name: #runtime::rt::Facts = #runtime::rt::Facts(&[]);
                {
                    use #module *;
                    #name.require_any(#absent);
                    #(#checks)*
                }
            };
        })
    }
}
