//! The type definitions that users see.

use cddl_runtime::Value;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::rust_types::Paths;
use super::{Emitter, docs, literals, modules};
use crate::lower::items::{ItemKind, Origin, Payload, Record, Variant};

impl Emitter<'_> {
    pub(super) fn definition(&self) -> TokenStream {
        let item = self.item;
        let name = self.own_type();
        let docs = docs::of_item(&item.docs, &item.name);
        let hidden = (item.origin == Origin::Hidden).then(|| quote!(#[doc(hidden)]));
        let visibility = modules::visibility(self.options, item.scope.module.len());
        if let Some(reused) = self.reused_type() {
            let allowances = allowances(&docs);
            return quote!(#docs #allowances #visibility type #name = #reused;);
        }
        let definition = match &item.kind {
            ItemKind::Alias(repr) => {
                let target = self.rust_type(repr, Paths::Rooted);
                quote!(type #name = #target;)
            }
            ItemKind::Newtype { repr, is_checked } => {
                let inner = self.rust_type(repr, Paths::Rooted);
                let visibility = (!is_checked).then(|| quote!(pub));
                quote!(struct #name(#visibility #inner);)
            }
            ItemKind::Constant(_) => quote!(struct #name;),
            ItemKind::Const(constant) => {
                let (ty, value) =
                    literals::typed(&constant.value).unwrap_or_else(|| self.simple_value(&constant.value));
                quote!(const #name: #ty = #value;)
            }
            ItemKind::Struct(record, _) => {
                let fields = self.named_fields(record, quote!(pub));
                quote!(struct #name #fields)
            }
            ItemKind::Enum { variants, .. } => {
                let variants = variants.iter().map(|variant| self.variant_definition(variant));
                quote!(enum #name { #(#variants),* })
            }
        };
        let derives = (!matches!(item.kind, ItemKind::Alias(_) | ItemKind::Const(_))).then(|| self.derives());
        let attributes = item.extras.attributes.iter().map(|each| self.option_code(each));
        let non_exhaustive = item.extras.is_non_exhaustive.then(|| quote!(#[non_exhaustive]));
        let attributes = quote!(#docs #hidden #derives #non_exhaustive #(#attributes)*);
        let allowances = allowances(&quote!(#attributes #definition));
        quote!(#attributes #allowances #visibility #definition)
    }

    /// The type and the value of a `const` for which Rust has no literal.
    fn simple_value(&self, value: &Value) -> (TokenStream, TokenStream) {
        let runtime = &self.runtime;
        let variant = match *value {
            Value::Null => quote!(Null),
            Value::Simple(number) => quote!(Simple(#number)),
            _ => quote!(Undefined),
        };
        let lifetime = self.items.is_heapless.then(|| quote!(<'static>));
        (quote!(#runtime::Value #lifetime), quote!(#runtime::Value::#variant))
    }

    fn derives(&self) -> TokenStream {
        let traits = self.item.traits;
        let compares = !self.item.is_ordered_by_encoding;
        let orders = compares && traits.ordered;
        let all = [
            ("Debug", true),
            ("Clone", true),
            ("Copy", traits.copy),
            ("Default", traits.default),
            ("PartialEq", compares),
            ("Eq", orders),
            ("PartialOrd", orders),
            ("Ord", orders),
            ("Hash", orders),
        ];
        // Derives are macros, which no generated type can shadow.
        let mut derives: Vec<_> = all.into_iter().filter(|&(_, wanted)| wanted).map(|(name, _)| name).collect();
        let by_encoding = |name: &str| !compares && matches!(name, "PartialEq" | "Eq" | "PartialOrd" | "Ord" | "Hash");
        for extra in self.item.extras.derives.iter().filter(|extra| !by_encoding(extra)) {
            derives.extend((!derives.contains(&extra.as_str())).then_some(extra.as_str()));
        }
        let derives = derives.into_iter().map(|each| self.option_code(each));
        quote!(#[derive(#(#derives),*)])
    }

    fn named_fields(&self, record: &Record, visibility: TokenStream) -> TokenStream {
        let fields = record.fields().map(|(slot, field)| {
            let docs = docs::of_member(&field.docs, &field.name);
            let name = literals::field(&field.name);
            let ty = self.field_type(slot, Paths::Rooted);
            let attributes = field.attributes.iter().map(|each| self.option_code(each));
            quote!(#docs #(#attributes)* #visibility #name: #ty)
        });
        quote!({ #(#fields),* })
    }

    fn variant_definition(&self, variant: &Variant) -> TokenStream {
        let docs = docs::of_member(&variant.docs, &variant.name);
        let name = format_ident!("{}", variant.name);
        let payload = match &variant.payload {
            Payload::Constant(_) => quote!(),
            Payload::Item(repr) => {
                let ty = self.rust_type(repr, Paths::Rooted);
                quote!((#ty))
            }
            Payload::Record { record, .. } if record.fields().next().is_none() => quote!(),
            Payload::Record { record, is_tuple: true, .. } => {
                let types = record.fields().map(|(slot, field)| {
                    let attributes = field.attributes.iter().map(|each| self.option_code(each));
                    let ty = self.field_type(slot, Paths::Rooted);
                    quote!(#(#attributes)* #ty)
                });
                quote!((#(#types),*))
            }
            Payload::Record { record, .. } => self.named_fields(record, quote!()),
        };
        let attributes = variant.attributes.iter().map(|each| self.option_code(each));
        quote!(#docs #(#attributes)* #name #payload)
    }
}

/// The lints that a definition is excused from. rustdoc's is named only if a comment of the schema may have a URL.
fn allowances(definition: &TokenStream) -> TokenStream {
    let bare_urls = definition.to_string().contains("://").then(|| quote!(, rustdoc::bare_urls));
    quote!(#[allow(clippy::all, clippy::pedantic #bare_urls)])
}
