//! The methods that look into an enum: `as_x`, and one for each member that all its variants have.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::rust_types::Paths;
use super::{Emitter, docs, literals};
use crate::lower::items::api::{Access, Returned, SharedMember};
use crate::lower::items::storage::Stored;
use crate::lower::items::{ItemKind, Payload, Variant};

impl Emitter<'_> {
    pub(super) fn enum_methods(&self, variants: &[Variant]) -> Vec<TokenStream> {
        let api = &self.item.api;
        let accessors = api.accessors.iter().filter_map(|(position, name)| self.accessor(&variants[*position], name));
        accessors.chain(api.shared_members.iter().map(|member| self.shared_member(variants, member))).collect()
    }

    /// A pattern that binds the field of this slot, or else the only field, as `payload`.
    pub(super) fn binding(&self, variant: &Variant, slot: Option<usize>) -> TokenStream {
        let path = self.variant_path(variant);
        let Payload::Record { record, is_tuple, .. } = &variant.payload else { return quote!(#path(payload)) };
        let fields =
            record.slots.iter().enumerate().filter_map(|(position, each)| Some((position, each.field.as_ref()?)));
        let mut patterns = Vec::new();
        for (position, field) in fields {
            let is_bound = slot.is_none_or(|wanted| wanted == position);
            if is_bound && !is_tuple {
                let name = literals::field(&field.name);
                return quote!(#path { #name: payload, .. });
            }
            patterns.push(if is_bound { quote!(payload) } else { quote!(_) });
        }
        quote!(#path(#(#patterns),*))
    }

    /// How a method gives a value that it has a reference to: the type, and what goes before the reference.
    pub(super) fn lent(&self, stored: &Stored) -> (TokenStream, Option<TokenStream>) {
        let ty = self.stored_type(stored, Paths::Short);
        if stored.is_reference(self.items) { (ty, Some(quote!(*))) } else { (quote!(&#ty), None) }
    }

    fn has_other_variants(&self) -> bool {
        matches!(&self.item.kind, ItemKind::Enum { variants, .. } if variants.len() > 1)
    }

    fn accessor(&self, variant: &Variant, name: &str) -> Option<TokenStream> {
        let payload = variant.sole_payload()?;
        let method = format_ident!("{name}");
        let pattern = self.binding(variant, None);
        let (ty, copy) = self.lent(payload.unboxed(self.items));
        let docs = docs::attributes(&format!("The payload, if the variant is `{}`.", variant.name));
        let otherwise = self.has_other_variants().then(|| quote!(_ => rt::None));
        Some(quote! {
            #docs
            pub fn #method(&self) -> rt::Option<#ty> {
                match self { #pattern => rt::Some(#copy payload), #otherwise }
            }
        })
    }

    fn shared_member(&self, variants: &[Variant], member: &SharedMember) -> TokenStream {
        let method = literals::field(&member.method);
        let field = literals::field(&member.member);
        let arms = variants.iter().zip(&member.accesses).map(|(variant, (access, given))| {
            let target = |derefs: usize| {
                let stars = std::iter::repeat_n(quote!(*), derefs);
                if derefs == 0 { quote!(payload) } else { quote!((&#(#stars)* *payload)) }
            };
            let (pattern, value) = match access {
                Access::Constant(value) => {
                    let path = self.variant_path(variant);
                    let literal = literals::typed(value).map(|(_, literal)| literal);
                    return quote!(#path { .. } => #literal);
                }
                Access::Own(slot) => {
                    (self.binding(variant, Some(*slot)), self.borrowed(quote!(payload), quote!(payload), given))
                }
                &Access::Field { derefs } => {
                    let target = target(derefs);
                    (self.binding(variant, None), self.borrowed(quote!(#target.#field), quote!(&#target.#field), given))
                }
                &Access::Method { derefs } => {
                    let target = target(derefs);
                    (self.binding(variant, None), quote!(#target.#method()))
                }
            };
            match (&member.returned, given) {
                (Returned::Optional(_), Returned::Reference(_)) => quote!(#pattern => rt::Some(#value)),
                _ => quote!(#pattern => #value),
            }
        });
        let ty = match &member.returned {
            Returned::Reference(stored) => self.lent(stored).0,
            Returned::Optional(stored) => {
                let (ty, _) = self.lent(stored);
                quote!(rt::Option<#ty>)
            }
            Returned::Text => quote!(&str),
            Returned::ConstantText => quote!(&'static str),
            Returned::ConstantInt => quote!(i64),
        };
        let docs = docs::attributes(&format!("The `{}` that every variant has.", member.member));
        quote! {
            #docs
            pub fn #method(&self) -> #ty { match self { #(#arms),* } }
        }
    }

    /// `TryFrom`, from the enum to the payload of this variant.
    pub(super) fn extraction(&self, variant: &Variant) -> Option<TokenStream> {
        let payload = variant.sole_payload()?;
        let pattern = self.binding(variant, None);
        let own = self.own_type();
        let generics = self.generics();
        let ty = self.stored_type(payload.unboxed(self.items), Paths::Short);
        let unbox = (*payload.unboxed(self.items) != payload).then(|| quote!(*));
        let wanted = format!("{}::{}", self.item.name, variant.name);
        let error = if self.items.is_heapless { quote!(rt::mismatch()) } else { quote!(rt::other_variant(#wanted)) };
        let otherwise = self.has_other_variants().then(|| quote!(_ => rt::Err(#error)));
        Some(quote! {
            impl #generics rt::TryFrom<#own> for #ty {
                type Error = rt::Error;
                fn try_from(value: #own) -> rt::Result<Self, rt::Error> {
                    match value { #pattern => rt::Ok(#unbox payload), #otherwise }
                }
            }
        })
    }

    /// A field as a shared method gives it, from the field as a receiver and as a reference.
    fn borrowed(&self, receiver: TokenStream, reference: TokenStream, returned: &Returned) -> TokenStream {
        match returned {
            Returned::Optional(stored) if stored.is_reference(self.items) => quote!(#receiver.as_ref().copied()),
            Returned::Optional(_) => quote!(#receiver.as_ref()),
            Returned::Reference(stored) if stored.is_reference(self.items) => quote!(*#reference),
            Returned::Reference(_) | Returned::Text | Returned::ConstantText | Returned::ConstantInt => reference,
        }
    }
}
