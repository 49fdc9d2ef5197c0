//! The blank of an item, which it is read over. `lower::in_place` says which items have one.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::records::Fields;
use crate::lower::items::{Blank, ItemKind, Payload};

impl Emitter<'_> {
    pub(super) fn blank_impl(&self) -> Option<TokenStream> {
        let name = self.name();
        let part = quote!(rt::Blank::blank());
        let value = match (&self.item.kind, self.item.blank?) {
            (ItemKind::Alias(_) | ItemKind::Newtype { .. }, _) => quote!(#name(#part)),
            (ItemKind::Constant(_) | ItemKind::Const(_), _) => quote!(#name),
            (ItemKind::Struct(record, _), _) => self.struct_fields(record).build(|_| part.clone()),
            (ItemKind::Enum { .. }, Blank::OfParts) => return None,
            (ItemKind::Enum { variants, .. }, Blank::Variant(variant)) => {
                let path = self.variant_path(&variants[variant]);
                match &variants[variant].payload {
                    Payload::Constant(_) => path,
                    Payload::Item(_) => quote!(#path(#part)),
                    Payload::Record { record, is_tuple, .. } => {
                        Fields::of_variant(record, path, *is_tuple).build(|_| part.clone())
                    }
                }
            }
        };
        let ty = self.own_type();
        let generics = self.generics();
        Some(quote! {
            impl #generics rt::Blank for #ty {
                #[inline]
                fn blank() -> Self { #value }
            }
        })
    }
}
