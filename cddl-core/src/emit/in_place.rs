//! The blank of an item, and the code that reads the item over it. `lower::in_place` says which items have these.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::records::Fields;
use crate::lower::items::{Blank, ItemKind, Payload};
use crate::model::Context;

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

    /// Reads the item without its tags and controls, from `decoder` and over the blank at `place`. Gives `None` if it
    /// is read by value.
    pub(super) fn fill_body(&mut self) -> Option<TokenStream> {
        Some(match &self.item.kind {
            _ if !self.item.is_read_in_place => return None,
            ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => {
                let codec = self.codec(repr);
                quote!(decoder.fill::<#codec>(&mut place.0))
            }
            ItemKind::Struct(record, container) => match container.context {
                Context::Array => self.fill_array(&self.struct_fields(record)),
                Context::Map => self.fill_map(&self.struct_fields(record)),
            },
            ItemKind::Enum { variants, dispatch, .. } => self.fill_type_choice(variants, dispatch),
            ItemKind::Constant(_) | ItemKind::Const(_) => return None,
        })
    }
}
