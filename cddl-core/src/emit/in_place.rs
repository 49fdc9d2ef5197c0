//! The blank of an item, and the two ways in which code hands a value over. `lower::in_place` chooses between them.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::records::Fields;
use crate::lower::items::{Blank, ItemKind, Payload};

/// How the code that reads a value hands it over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Delivery {
    ByValue,
    /// It fills the blank at `place`, and gives `()`.
    InPlace,
}

impl Delivery {
    /// Code that delivers in this way, from code that gives a value.
    pub fn of_value(self, read: TokenStream) -> TokenStream {
        match self {
            Self::ByValue => read,
            Self::InPlace => quote!(decoder.fill_with(place, |decoder| { #read })),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn delivery(&self) -> Delivery {
        if self.item.is_read_in_place { Delivery::InPlace } else { Delivery::ByValue }
    }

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
