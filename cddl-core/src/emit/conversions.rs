//! What an item has beside reading and writing: its methods, and its conversions from and to other types.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::rust_types::Paths;
use super::{Emitter, literals};
use crate::lower::items::api::{Conversion, ConversionInput, Wrapping};
use crate::lower::items::repr::Repr;
use crate::lower::items::storage::{Generic, Stored};
use crate::lower::items::{ItemKind, Payload, Variant};

impl Emitter<'_> {
    pub(super) fn api(&mut self) -> TokenStream {
        let name = self.own_type();
        let generics = self.generics();
        let api = &self.item.api;
        let mut methods = Vec::new();
        let mut impls = Vec::new();
        match &self.item.kind {
            ItemKind::Alias(_) | ItemKind::Const(_) => {}
            ItemKind::Newtype { repr, is_checked } => {
                impls.push(self.newtype_conversions(repr, *is_checked));
                impls.extend(self.flags(repr));
                impls.push(self.delegations(&Stored::of(repr), quote!(value.0)));
            }
            ItemKind::Constant(constant) => methods.extend(literals::typed(&constant.value).map(|(ty, value)| {
                quote! {
                    /// The constant.
                    pub const VALUE: #ty = #value;
                }
            })),
            ItemKind::Struct(record, _) => methods = self.struct_methods(record),
            ItemKind::Enum { variants, .. } => {
                methods = self.enum_methods(variants);
                impls.extend(self.constant_conversions(variants).or_else(|| self.open_constant_conversions(variants)));
                impls.extend(api.extractions.iter().filter_map(|&position| self.extraction(&variants[position])));
                impls.extend(api.one_or_many.and_then(|(one, list)| self.as_slice(&variants[one], &variants[list])));
                impls.extend(api.displays_variant.then(|| self.variant_display(variants)));
                if let Some(payload) = &api.uniform_payload {
                    impls.push(self.uniform_payload(variants, payload));
                    impls.push(self.delegations(payload, quote!(value.into_inner())));
                }
            }
        }
        methods.extend(self.item.max_encoded_len.map(literals::int).map(|length| {
            quote! {
                /// The most bytes that a value is written as.
                pub const MAX_ENCODED_LEN: usize = #length;
            }
        }));
        let methods = (!methods.is_empty()).then(|| quote!(impl #generics #name { #(#methods)* }));
        let conversions = api.conversions.iter().map(|conversion| self.conversion(conversion));
        quote!(#methods #(#conversions)* #(#impls)*)
    }

    fn newtype_conversions(&self, repr: &Repr, is_checked: bool) -> TokenStream {
        let name = self.own_type();
        let inner = self.rust_type(repr, Paths::Short);
        let (sources, shown) = match repr.core() {
            Repr::Bytes | Repr::ByteArray(_) if self.items.is_heapless => (quote!(), quote!(rt::Hex(*inner))),
            _ if self.items.is_heapless => (quote!(), quote!(inner)),
            Repr::Text => (quote!(, &str), quote!(inner)),
            Repr::CowText => (quote!(, &'a str, rt::String), quote!(inner)),
            Repr::Bytes => (quote!(, &[u8], rt::Vec<u8>), quote!(inner)),
            Repr::CowBytes => (quote!(, &'a [u8], rt::Vec<u8>), quote!(rt::Bytes(inner.to_vec()))),
            _ => (quote!(), quote!(inner)),
        };
        match is_checked {
            true => quote! {
                rt::impl_checked_newtype!(#name, #inner #sources);
                rt::impl_display!(#name, |inner| #shown);
            },
            false => quote!(rt::impl_open_newtype!(#name, #inner);),
        }
    }

    /// The traits that the item has because what it derefs to has them. `owned` takes that out of `value`.
    fn delegations(&self, target: &Stored, owned: TokenStream) -> TokenStream {
        let name = self.own_type();
        let generics = self.generics();
        let target = self.stored_type(target, Paths::Short);
        let iteration = self.item.api.iterates.then(|| quote!(rt::impl_iteration!(#name, #target, |value| #owned);));
        let display = self.item.api.displays.then(|| {
            quote! {
                impl #generics ::core::fmt::Display for #name {
                    fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        ::core::fmt::Display::fmt(&**self, f)
                    }
                }
            }
        });
        quote!(#iteration #display)
    }

    /// Shows the payload, or else the constant: a text as it is, and any other by its variant's name.
    fn variant_display(&self, variants: &[Variant]) -> TokenStream {
        let name = self.own_type();
        let generics = self.generics();
        let arms = variants.iter().map(|variant| {
            let path = self.variant_path(variant);
            let Payload::Constant(constant) = &variant.payload else {
                return quote!(#path(payload) => ::core::fmt::Display::fmt(payload, f));
            };
            let text = constant.json().as_text().unwrap_or(&variant.name);
            quote!(#path => f.pad(#text))
        });
        quote! {
            impl #generics ::core::fmt::Display for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { match self { #(#arms),* } }
            }
        }
    }

    fn conversion(&self, conversion: &Conversion) -> TokenStream {
        let name = self.own_type();
        let lifetime = self.item.borrows.then(|| quote!('a));
        let mut generics = self.generics();
        let input = match &conversion.input {
            ConversionInput::Stored(stored) => self.stored_type(stored, Paths::Short),
            ConversionInput::Str => quote!(&#lifetime str),
            ConversionInput::ByteSlice => quote!(&#lifetime [u8]),
            ConversionInput::ByteLiteral => {
                let lifetimes = lifetime.iter();
                generics = Some(quote!(<#(#lifetimes,)* const _N: usize>));
                quote!(&#lifetime [u8; _N])
            }
            ConversionInput::Array(length) => {
                let length = literals::int(*length);
                quote!([u8; #length])
            }
        };
        let mut value =
            if let ConversionInput::ByteLiteral = conversion.input { quote!(value.as_slice()) } else { quote!(value) };
        let mut wrappings = conversion.wrappings.as_slice();
        let mut condition = None;
        if let Some(crossing) = conversion.crossing {
            let reused = self.stored_type(&Stored::Item(crossing.item), Paths::Short);
            let lifetime = lifetime.unwrap_or(quote!('any));
            let given = match conversion.input {
                ConversionInput::Str => quote!(&#lifetime str),
                ConversionInput::ByteSlice | ConversionInput::ByteLiteral => quote!(&#lifetime [u8]),
                ConversionInput::Stored(_) | ConversionInput::Array(_) => input.clone(),
            };
            condition = Some(quote!(where #reused: for<'any> rt::ConvertsFrom<'any, #given>));
            value = quote!(rt::ConvertsFrom::convert(#value));
            wrappings = &wrappings[..crossing.depth];
        }
        for wrapping in wrappings.iter().rev() {
            value = self.wrapped(*wrapping, value);
        }
        match conversion.can_fail() {
            true => quote! {
                impl #generics rt::TryFrom<#input> for #name {
                    type Error = rt::Error;
                    fn try_from(value: #input) -> rt::Result<Self, rt::Error> { rt::Ok(#value) }
                }
            },
            false => quote! {
                impl #generics rt::From<#input> for #name #condition {
                    fn from(value: #input) -> Self { #value }
                }
            },
        }
    }

    fn wrapped(&self, wrapping: Wrapping, value: TokenStream) -> TokenStream {
        match wrapping {
            Wrapping::Variant(id, position) => {
                let ItemKind::Enum { variants, .. } = &self.items[id].kind else { return value };
                let path = self.path_to(&self.items[id]);
                let name = format_ident!("{}", variants[position].name);
                if variants[position].constant_type.is_some() {
                    quote!(#path::#name)
                } else {
                    quote!(#path::#name(#value))
                }
            }
            Wrapping::Newtype(id) => {
                let path = self.path_to(&self.items[id]);
                quote!(#path(#value))
            }
            Wrapping::Collected(id) => {
                let ty = self.stored_type(&Stored::Item(id), Paths::Inferred);
                quote!(<#ty as ::core::iter::FromIterator<_>>::from_iter(#value))
            }
            Wrapping::Boxed => quote!(rt::Box::new(#value)),
            Wrapping::Converted => quote!(rt::From::from(#value)),
            Wrapping::Encoded => quote!(rt::Cbor::new(#value)?),
        }
    }

    /// Lets `t / [* t]` be read as a slice, and be collected from items.
    fn as_slice(&self, one: &Variant, list: &Variant) -> Option<TokenStream> {
        let name = self.own_type();
        let element = self.stored_type(one.tuple_payload()?.unboxed(self.items), Paths::Short);
        let unbox = one.tuple_payload()?.inside(Generic::Box).filter(|_| !self.items.is_heapless).map(|_| quote!(, *));
        let one = format_ident!("{}", one.name);
        let list = format_ident!("{}", list.name);
        Some(quote!(rt::impl_one_or_many!(#name, #element, #one, #list #unbox);))
    }

    /// Where the variants differ only on the wire, as with and without a tag, reaches through them.
    fn uniform_payload(&self, variants: &[Variant], payload: &Stored) -> TokenStream {
        let name = self.own_type();
        let variants = variants.iter().map(|variant| format_ident!("{}", variant.name));
        let generics = self.generics();
        let ty = self.stored_type(payload, Paths::Short);
        let payload = quote!(match self { #(Self::#variants(payload))|* => payload });
        quote! {
            impl #generics #name {
                /// The content, whichever variant holds it.
                pub fn into_inner(self) -> #ty { #payload }
            }
            impl #generics ::core::ops::Deref for #name {
                type Target = #ty;
                fn deref(&self) -> &#ty { #payload }
            }
            impl #generics ::core::ops::DerefMut for #name {
                fn deref_mut(&mut self) -> &mut #ty { #payload }
            }
        }
    }
}
