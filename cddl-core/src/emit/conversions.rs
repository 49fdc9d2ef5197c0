//! Constructors, conversions and the methods that `.default` gives.

use std::collections::HashMap;

use cddl_runtime::Value;
use cddl_runtime::rt::Format;
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::rust_types::Paths;
use super::{Emitter, docs, literals};
use crate::lower::graph::traits_of;
use crate::lower::items::{Content, Field, ItemKind, Key, Payload, Record, Slot, Variant};
use crate::lower::repr::Repr;
use crate::model::Constant;

/// An inherent method with such a name would hide another.
fn is_taken_method(name: &str) -> bool {
    const NAMES: &str = "new validate encoded_len into_owned to_json from_json from_json_with clone default into eq ne cmp hash serialize deserialize";
    name.starts_with("to_cbor") || name.starts_with("from_cbor") || NAMES.split(' ').any(|taken| taken == name)
}

impl Emitter<'_> {
    pub(super) fn conversions(&mut self) -> TokenStream {
        let (name, generics) = (self.own_type(), self.generics());
        match &self.item.kind {
            ItemKind::Alias(_) => quote!(),
            ItemKind::Newtype { repr, is_checked } => {
                let inner = self.rust_type(repr, Paths::Short);
                let (sources, shown) = match repr.core() {
                    Repr::Text => (quote!(, &str), quote!(inner)),
                    Repr::CowText => (quote!(, &'a str, rt::String), quote!(inner)),
                    Repr::Bytes => (quote!(, &[u8], rt::Vec<u8>), quote!(inner)),
                    Repr::CowBytes => (quote!(, &'a [u8], rt::Vec<u8>), quote!(rt::Bytes(inner.to_vec()))),
                    _ => (quote!(), quote!(inner)),
                };
                let conversions = match is_checked {
                    true => quote! {
                        rt::impl_checked_newtype!(#name, #inner #sources);
                        rt::impl_display!(#name, |inner| #shown);
                    },
                    false => quote!(rt::impl_open_newtype!(#name, #inner);),
                };
                conversions.into_iter().chain(self.flags(repr).into_iter().flatten()).collect()
            }
            ItemKind::Constant(constant) => constant_value(&constant.value).map_or(quote!(), |(ty, value)| {
                quote! {
                    impl #name {
                        /// The constant.
                        pub const VALUE: #ty = #value;
                    }
                }
            }),
            ItemKind::Struct(record, _) => {
                let defaults: Vec<_> =
                    record.fields().filter_map(|(slot, field)| self.default_method(slot, field)).collect();
                let methods: Vec<_> = self.constructor(record).into_iter().chain(defaults).collect();
                if methods.is_empty() { quote!() } else { quote!(impl #generics #name { #(#methods)* }) }
            }
            ItemKind::Enum { variants, .. } => {
                self.constant_conversions(variants).unwrap_or_else(|| self.payload_conversions(variants))
            }
        }
    }

    fn constructor(&self, record: &Record) -> Option<TokenStream> {
        (self.item.extras.is_non_exhaustive || record.fields().any(|(slot, _)| slot.min == 0)).then_some(())?;
        let required = record.fields().filter(|(slot, _)| slot.min > 0).map(|(slot, field)| {
            let (name, ty) = (literals::field(&field.name), self.field_type(slot, Paths::Short));
            quote!(#name: #ty)
        });
        let fields = record.fields().map(|(slot, field)| {
            let name = literals::field(&field.name);
            match (&slot.key, slot.min, slot.max) {
                (_, 1.., _) => quote!(#name),
                (Key::Table { .. }, ..) => quote!(#name: rt::BTreeMap::new()),
                (_, _, 1) => quote!(#name: rt::None),
                _ => quote!(#name: rt::Vec::new()),
            }
        });
        Some(quote! {
            /// Takes the required fields, and leaves the others empty.
            pub fn new(#(#required),*) -> Self {
                Self { #(#fields),* }
            }
        })
    }

    fn default_method(&mut self, slot: &Slot, field: &Field) -> Option<TokenStream> {
        let ((constant, format), Content::Item(repr)) = (field.default.as_ref()?, &slot.content) else { return None };
        let name = literals::field(&field.name);
        let method =
            if is_taken_method(&field.name) { format_ident!("{}_or_default", field.name) } else { name.clone() };
        let ty = self.rust_type(repr, Paths::Short);
        let (ty, body) = match (self.items.resolve(repr.core()).core(), literal(constant)) {
            (Repr::Text | Repr::CowText, Some(text)) if constant.value.as_text().is_some() => {
                (quote!(&str), quote!(self.#name.as_deref().unwrap_or(#text)))
            }
            (Repr::Int(..), Some(n)) if constant.value.as_int().is_some() => (ty, quote!(self.#name.unwrap_or(#n))),
            (Repr::Bool, Some(flag)) if matches!(constant.value, Value::Bool(_)) => {
                (ty, quote!(self.#name.unwrap_or(#flag)))
            }
            _ => {
                let (codec, encoded) = (self.codec(repr), literals::bytes(&constant.encoded));
                let format = if *format == Format::Json { quote!(Json) } else { quote!(Cbor) };
                let value =
                    if traits_of(self.items, repr).copy { quote!(self.#name) } else { quote!(self.#name.clone()) };
                (ty, quote!(#value.unwrap_or_else(|| rt::default_value::<#codec>(#encoded, rt::Format::#format))))
            }
        };
        let docs = docs::attributes(&format!(
            "The field's value, or {} if it is absent.",
            docs::code(&constant.value.to_string())
        ));
        Some(quote! {
            #docs
            pub fn #method(&self) -> #ty { #body }
        })
    }

    /// `From` for each payload whose type says which variant it is.
    fn payload_conversions(&self, variants: &[Variant]) -> TokenStream {
        let payload_type = |variant: &Variant, paths| match &variant.payload {
            Payload::Item(repr) => Some(self.rust_type(repr, paths)),
            Payload::Record { record, is_tuple: true, .. } => match record.fields().collect::<Vec<_>>().as_slice() {
                [(only, _)] => Some(self.field_type(only, paths)),
                _ => None,
            },
            Payload::Constant(_) | Payload::Record { .. } => None,
        };
        let canonical: Vec<_> =
            variants.iter().map(|variant| payload_type(variant, Paths::Canonical).map(|ty| ty.to_string())).collect();
        let mut uses: HashMap<&str, usize> = HashMap::new();
        canonical.iter().flatten().for_each(|ty| *uses.entry(ty).or_default() += 1);

        let (name, generics, lifetime) = (self.own_type(), self.generics(), self.item.borrows.then(|| quote!('a)));
        let text = if self.item.borrows { Repr::CowText } else { Repr::Text };
        let text = self.rust_type(&text, Paths::Canonical).to_string();
        let conversions = variants.iter().zip(&canonical).filter_map(|(variant, canonical)| {
            let canonical = canonical.as_deref().filter(|ty| uses[ty] == 1)?;
            let (ty, variant) = (payload_type(variant, Paths::Short)?, format_ident!("{}", variant.name));
            let from_str = (canonical == text).then(|| {
                quote! {
                    impl #generics rt::From<&#lifetime str> for #name {
                        fn from(text: &#lifetime str) -> Self { Self::#variant(rt::From::from(text)) }
                    }
                }
            });
            Some(quote! {
                impl #generics rt::From<#ty> for #name {
                    fn from(payload: #ty) -> Self { Self::#variant(payload) }
                }
                #from_str
            })
        });
        let is_uniform = variants.len() > 1 && uses.values().all(|&count| count == variants.len());
        let shared = variants.first().and_then(|first| payload_type(first, Paths::Short)).filter(|_| is_uniform);
        conversions.chain(shared.map(|ty| self.shared_payload(variants, &ty))).collect()
    }

    /// Where the variants differ only on the wire, as with and without a tag, reaches through them.
    fn shared_payload(&self, variants: &[Variant], ty: &TokenStream) -> TokenStream {
        let (name, variants) = (self.own_type(), variants.iter().map(|variant| format_ident!("{}", variant.name)));
        let generics = self.generics();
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

fn literal(constant: &Constant) -> Option<TokenStream> {
    constant_value(&constant.value).map(|(_, value)| value)
}

/// The Rust type and the literal of a scalar.
fn constant_value(value: &Value) -> Option<(TokenStream, TokenStream)> {
    Some(match value {
        Value::Int(n @ 0..) => (quote!(u64), literals::int(*n)),
        Value::Int(n) if i64::try_from(*n).is_ok() => (quote!(i64), literals::int(*n)),
        Value::Int(n) => (quote!(i128), literals::int(*n)),
        Value::Float(x) => (quote!(f64), literals::float(*x)),
        Value::Text(text) => (quote!(&'static str), quote!(#text)),
        Value::Bytes(bytes) => (quote!(&'static [u8]), literals::bytes(bytes).into_token_stream()),
        Value::Bool(flag) => (quote!(bool), quote!(#flag)),
        _ => return None,
    })
}
