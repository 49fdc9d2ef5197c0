//! Lifetimes, and `into_owned`, for the items that borrow from their input.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Emitter;
use super::records::{Fields, local};
use super::rust_types::Paths;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Content, ItemKind, Payload, Slot, SlotKey};

impl Emitter<'_> {
    pub(super) fn borrows(&self, repr: &Repr) -> bool {
        match repr {
            Repr::CowText | Repr::CowBytes => true,
            Repr::Item(id) => self.items[*id].borrows,
            Repr::Body => self.item.borrows,
            _ => repr.parts().iter().any(|(part, _)| self.borrows(part)),
        }
    }

    /// The item's lifetime parameter, if it has one.
    pub(super) fn generics(&self) -> Option<TokenStream> {
        self.item.borrows.then(|| quote!(<'a>))
    }

    /// The parameters of an implementation that reads the item.
    pub(super) fn reading_generics(&self) -> TokenStream {
        if self.item.borrows { quote!(<'de: 'a, 'a>) } else { quote!(<'de>) }
    }

    /// The item's type, where its lifetime parameter is in scope.
    pub(super) fn own_type(&self) -> TokenStream {
        self.rust_type(&Repr::Body, Paths::Short)
    }

    pub(super) fn owning_method(&self) -> Option<TokenStream> {
        let name = self.item.borrows.then(|| self.name())?;
        let record_arm = |fields: Fields<'_>| {
            let owned = fields.build(|position| {
                let local = local(position);
                self.owned_slot(&fields.record.slots[position], quote!(#local))
            });
            let pattern = fields.pattern();
            quote!(#pattern => #owned)
        };
        let wrapper_arm = |path: TokenStream, repr| {
            let owned = self.owned(repr, quote!(value));
            quote!(#path(value) => #path(#owned))
        };
        let arms: Vec<_> = match &self.item.kind {
            ItemKind::Alias(_) | ItemKind::Constant(_) | ItemKind::Const(_) => return None,
            ItemKind::Newtype { repr, .. } => vec![wrapper_arm(quote!(#name), repr)],
            ItemKind::Struct(record, _) => vec![record_arm(self.struct_fields(record))],
            ItemKind::Enum { variants, .. } => {
                let arms = variants.iter().map(|variant| {
                    let variant_name = format_ident!("{}", variant.name);
                    let path = quote!(#name::#variant_name);
                    match &variant.payload {
                        Payload::Constant(_) => quote!(#path => #path),
                        Payload::Item(repr) => wrapper_arm(path, repr),
                        Payload::Record { record, is_tuple, .. } => {
                            record_arm(Fields::of_variant(record, path, *is_tuple))
                        }
                    }
                });
                arms.collect()
            }
        };
        Some(quote! {
            impl #name<'_> {
                /// Copies what is borrowed, so that the value can outlive its input.
                pub fn into_owned(self) -> #name<'static> { match self { #(#arms),* } }
            }
        })
    }

    fn owned_slot(&self, slot: &Slot, value: TokenStream) -> TokenStream {
        let content = match &slot.content {
            Content::Item(repr) | Content::Group { repr, .. } => repr,
            Content::Constant(constant) => &Repr::Unit(constant.clone()),
        };
        let key = match &slot.key {
            SlotKey::Keyed(key) | SlotKey::Table { key, .. } => Some(key),
            SlotKey::None | SlotKey::Literal(_) => None,
        };
        let one = |value: TokenStream| match key {
            Some(key) => {
                let key = self.owned(key, quote!(#value.key));
                let content = self.owned(content, quote!(#value.value));
                quote!(rt::Keyed { key: #key, value: #content })
            }
            None => self.owned(content, value),
        };
        let each = one(quote!(value));
        match &slot.key {
            _ if !self.borrows(content) && !key.is_some_and(|key| self.borrows(key)) => value,
            SlotKey::Table { key, .. } => self.owned_table(key, content, value),
            _ if slot.is_once() => one(value),
            _ if slot.is_optional() => quote!(#value.map(|value| #each)),
            _ => quote!(#value.into_iter().map(|value| #each).collect()),
        }
    }

    fn owned_table(&self, key: &Repr, content: &Repr, table: TokenStream) -> TokenStream {
        // If the key has no values, rustc would call a variable for the value unused.
        let key = self.owned(key, quote!(member.0));
        let content = self.owned(content, quote!(member.1));
        quote!(#table.into_iter().map(|member| (#key, #content)).collect())
    }

    fn owned(&self, repr: &Repr, value: TokenStream) -> TokenStream {
        let each = |inner| self.owned(inner, quote!(value));
        // The build checks that a reused alias which borrows is one on the providing side too.
        let mut target = repr.core();
        while let Repr::Item(id) = target
            && let ItemKind::Alias(inner) = &self.items[*id].kind
        {
            target = inner.core();
        }
        match target {
            _ if !self.borrows(repr) => value,
            Repr::CowText | Repr::CowBytes => quote!(rt::Cow::Owned(#value.into_owned())),
            Repr::Table(key, content, ..) => self.owned_table(key, content, value),
            Repr::List(inner, ..) | Repr::Groups { group: inner, .. } => {
                let each = each(inner);
                quote!(#value.into_iter().map(|value| #each).collect())
            }
            Repr::Nullable(inner) => {
                let each = each(inner);
                quote!(#value.map(|value| #each))
            }
            Repr::Boxed(inner) => {
                // The closure keeps rustc from warning of endless recursion in a type that has no values.
                let each = each(inner);
                quote!(rt::map_box(#value, |value| #each))
            }
            Repr::AnyTag(_, inner) => {
                let content = self.owned(inner, quote!(#value.value));
                quote!(rt::Tagged { tag: #value.tag, value: #content })
            }
            _ => quote!(#value.into_owned()),
        }
    }
}
