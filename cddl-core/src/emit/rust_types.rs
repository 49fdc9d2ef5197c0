//! Rust types as tokens.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::{Emitter, literals, modules, option_code};
use crate::lower::items::repr::Repr;
use crate::lower::items::storage::{Generic, Stored};
use crate::lower::items::{Item, Slot};
use crate::lower::views::has_lifetime;

/// How a type is spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Paths {
    /// From the crate roots, for a definition in the user's module.
    Rooted,
    /// From `rt`, inside the anonymous constant.
    Short,
    /// As `Short`, in an expression, where a lifetime is left to inference.
    Inferred,
}

impl Emitter<'_> {
    /// The path to an item, from the module of the one being printed.
    pub(super) fn path_to(&self, item: &Item) -> TokenStream {
        let module = modules::path(&self.item.scope.module, &item.scope.module);
        let name = format_ident!("{}", item.name);
        quote!(#module #name)
    }

    /// A piece of Rust from an option, whose paths start where the generated code is put.
    pub(super) fn option_code(&self, code: &str) -> TokenStream {
        modules::relocate(option_code::tokens(code), self.item.scope.module.len())
    }

    fn item_type(&self, item: &Item, paths: Paths) -> TokenStream {
        let path = self.path_to(item);
        let lifetime = lifetime(paths);
        if item.borrows { quote!(#path<#lifetime>) } else { path }
    }

    pub(super) fn rust_type(&self, repr: &Repr, paths: Paths) -> TokenStream {
        if let Repr::Body = repr {
            self.item_type(self.item, paths)
        } else {
            self.stored_type(&Stored::of(repr), paths)
        }
    }

    pub(super) fn field_type(&self, slot: &Slot, paths: Paths) -> TokenStream {
        self.stored_type(&Stored::of_field(slot), paths)
    }

    pub(super) fn stored_type(&self, stored: &Stored, paths: Paths) -> TokenStream {
        let runtime = &self.runtime;
        let lifetime = lifetime(paths);
        // `home` is where a definition finds the type.
        let path = |home: TokenStream, name: &str| {
            let name = format_ident!("{name}");
            if paths == Paths::Rooted { quote!(#home::#name) } else { quote!(rt::#name) }
        };
        if self.items.is_heapless
            && let Some(view) = self.view_type(stored, paths)
        {
            return view;
        }
        let cow = || path(quote!(#runtime::alloc::borrow), "Cow");
        match stored {
            Stored::Item(id) => self.item_type(&self.items[*id], paths),
            Stored::External(code) => self.option_code(code),
            Stored::Runtime(name) => path(runtime.clone(), name),
            Stored::Primitive(name) => format_ident!("{name}").into_token_stream(),
            Stored::Unit => quote!(()),
            Stored::String => path(quote!(#runtime::alloc::string), "String"),
            Stored::CowText => [cow(), quote!(<#lifetime, str>)].into_iter().collect(),
            Stored::CowBytes => [cow(), quote!(<#lifetime, [u8]>)].into_iter().collect(),
            Stored::ByteArray(length) => {
                let array = path(runtime.clone(), "ByteArray");
                let length = literals::int(*length);
                quote!(#array<#length>)
            }
            Stored::Generic(generic, parts) => {
                let home = match generic {
                    Generic::Option => quote!(::core::option),
                    Generic::Box => quote!(#runtime::alloc::boxed),
                    Generic::Vec => quote!(#runtime::alloc::vec),
                    Generic::BTreeMap => quote!(#runtime::alloc::collections),
                    Generic::Kept
                    | Generic::Cbor
                    | Generic::CborSeq
                    | Generic::Tagged
                    | Generic::Keyed
                    | Generic::OrderedMap => runtime.clone(),
                };
                let outer = path(home, &format!("{generic:?}"));
                let parts = parts.iter().map(|part| self.stored_type(part, paths));
                quote!(#outer<#(#parts),*>)
            }
        }
    }

    /// The type of `cddl-wire` that stands for one of the heap, if the two are spelled differently.
    fn view_type(&self, stored: &Stored, paths: Paths) -> Option<TokenStream> {
        let lifetime = lifetime(paths);
        let reference = if paths == Paths::Inferred { quote!(&) } else { quote!(&#lifetime) };
        let (name, parts) = match stored {
            Stored::String => return Some(quote!(#reference str)),
            Stored::Runtime("Bytes") => return Some(quote!(#reference [u8])),
            Stored::ByteArray(length) => {
                let length = literals::int(*length);
                return Some(quote!(#reference [u8; #length]));
            }
            Stored::Runtime(name) if has_lifetime(name) => (*name, &[][..]),
            Stored::Generic(Generic::Vec, parts) => ("List", &parts[..]),
            Stored::Generic(Generic::BTreeMap | Generic::OrderedMap, parts) => ("Table", &parts[..]),
            Stored::Generic(Generic::Box, parts) => ("Ref", &parts[..]),
            Stored::Generic(Generic::Cbor, parts) => ("Cbor", &parts[..]),
            Stored::Generic(Generic::CborSeq, parts) => ("CborSeq", &parts[..]),
            Stored::Generic(Generic::Kept, parts) => ("Kept", &parts[..]),
            Stored::Generic(Generic::Option | Generic::Tagged | Generic::Keyed, _) => return None,
            Stored::Item(_) | Stored::External(_) | Stored::Runtime(_) | Stored::Primitive(_) | Stored::Unit => {
                return None;
            }
            Stored::CowText | Stored::CowBytes => return None,
        };
        let home = if paths == Paths::Rooted { self.runtime.clone() } else { quote!(rt) };
        let name = format_ident!("{name}");
        let parts = parts.iter().map(|part| self.stored_type(part, paths));
        Some(quote!(#home::#name<#lifetime #(, #parts)*>))
    }
}

fn lifetime(paths: Paths) -> TokenStream {
    if paths == Paths::Inferred { quote!('_) } else { quote!('a) }
}
