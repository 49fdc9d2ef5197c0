//! The methods of a struct: `new`, `with_x`, and those that `.default` gives.

use cddl_runtime::Value;
use cddl_runtime::rt::Format;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::rust_types::Paths;
use super::{Emitter, docs, literals, maps};
use crate::lower::api::{converts, is_taken_method};
use crate::lower::graph::traits_of;
use crate::lower::items::api::NestedMember;
use crate::lower::items::repr::Repr;
use crate::lower::items::storage::{Generic, Stored};
use crate::lower::items::{Content, Field, ItemKind, Record, Slot, SlotKey};

impl Emitter<'_> {
    pub(super) fn struct_methods(&mut self, record: &Record) -> Vec<TokenStream> {
        let api = &self.item.api;
        let mut methods = Vec::from_iter(api.has_constructor.then(|| self.constructor(record)));
        let set: Vec<_> = record.fields().filter(|(slot, _)| api.has_setters && slot.min == 0).collect();
        methods.extend(set.iter().map(|(slot, field)| self.setter(slot, field)));
        methods.extend(api.nested_members.iter().filter_map(|member| self.nested_member(member)));
        for (slot, field) in record.fields() {
            let is_setter = || set.iter().any(|(_, other)| field.name.strip_prefix("with_") == Some(&other.name));
            if field.default.is_some() {
                methods.extend(self.default_method(slot, field, is_taken_method(&field.name) || is_setter()));
            }
        }
        methods
    }

    /// A parameter's declaration, and the expression that gives its value.
    fn parameter(&self, name: &str, stored: &Stored) -> (TokenStream, TokenStream) {
        // What converts to an enum does not convert to a box of it.
        let is_enum = |inner: &&Stored| matches!(inner.resolved(self.items), Stored::Item(id) if matches!(self.items[id].kind, ItemKind::Enum { .. }));
        if let Some(inner) = stored.inside(Generic::Box).filter(is_enum)
            && self.item.api.has_converting_parameters
            && !self.items.is_heapless
        {
            let (declaration, value) = self.parameter(name, inner);
            return (declaration, quote!(rt::Box::new(#value)));
        }
        let name = literals::field(name);
        let ty = self.stored_type(stored, Paths::Short);
        match self.item.api.has_converting_parameters && converts(self.items, stored) {
            true => (quote!(#name: impl rt::Into<#ty>), quote!(#name.into())),
            false => (quote!(#name: #ty), quote!(#name)),
        }
    }

    fn constructor(&self, record: &Record) -> TokenStream {
        let mut parameters = Vec::new();
        let mut fields = Vec::new();
        for (slot, field) in record.fields() {
            let name = literals::field(&field.name);
            let value = match (&slot.key, slot.min, slot.max) {
                (_, 1.., _) => {
                    let (declaration, value) = self.parameter(&field.name, &Stored::of_field(slot));
                    parameters.push(declaration);
                    value
                }
                _ if field.is_flag => quote!(false),
                (SlotKey::Table { .. }, ..) if self.items.is_heapless => quote!(rt::Table::new()),
                (SlotKey::Table { .. }, ..) => maps::empty_table(slot),
                (_, _, 1) => quote!(rt::None),
                _ if self.items.is_heapless => quote!(rt::List::new()),
                _ => quote!(rt::Vec::new()),
            };
            fields.push(if name == value.to_string() { value } else { quote!(#name: #value) });
        }
        let docs = match (parameters.len(), fields.len()) {
            (0, 0) => "Makes the one value of this type.",
            (0, _) => "Makes a value whose fields are all empty.",
            (required, all) if required < all => "Makes a value from the required fields, and leaves the others empty.",
            _ => "Makes a value from its fields.",
        };
        let docs = docs::attributes(docs);
        quote! {
            #docs
            pub fn new(#(#parameters),*) -> Self {
                Self { #(#fields),* }
            }
        }
    }

    fn setter(&self, slot: &Slot, field: &Field) -> TokenStream {
        let name = literals::field(&field.name);
        let stored = Stored::of_field(slot);
        let (verb, parameters, statement) = match &stored {
            Stored::Generic(Generic::BTreeMap | Generic::OrderedMap, parts) if !self.items.is_heapless => {
                let (key, key_value) = self.parameter("key", &parts[0]);
                let (value, value_value) = self.parameter("value", &parts[1]);
                (
                    "Adds a member to",
                    quote!(#key, #value),
                    quote!(let _replaced = self.#name.insert(#key_value, #value_value)),
                )
            }
            Stored::Generic(Generic::Option, parts) => {
                let (declaration, value) = self.parameter("value", &parts[0]);
                ("Sets", declaration, quote!(self.#name = rt::Some(#value)))
            }
            _ => {
                let (declaration, value) = self.parameter("value", &stored);
                ("Sets", declaration, quote!(self.#name = #value))
            }
        };
        let method = format_ident!("with_{}", field.name);
        let docs = docs::attributes(&format!("{verb} `{}`.", field.name));
        quote! {
            #docs
            #[must_use]
            pub fn #method(mut self, #parameters) -> Self {
                #statement;
                self
            }
        }
    }

    /// `x` and `with_x`, for a member that is one variant of a field.
    fn nested_member(&self, member: &NestedMember) -> Option<TokenStream> {
        let choice = &self.items[member.choice];
        let ItemKind::Enum { variants, .. } = &choice.kind else { return None };
        let variant = &variants[member.variant];
        let field = literals::field(&member.field);
        let path = self.path_to(choice);
        let name = format_ident!("{}", variant.name);
        let payload = variant.tuple_payload()?;
        let getter = literals::field(&member.name);
        let setter = format_ident!("with_{}", member.name);
        let (ty, copy) = self.lent(payload.unboxed(self.items));
        let (declaration, value) = self.parameter("value", &payload);
        let getter_docs = docs::attributes(&format!("The payload of `{}`, if it is `{name}`.", member.field));
        let setter_docs = docs::attributes(&format!("Sets `{}` to `{name}`.", member.field));
        Some(quote! {
            #getter_docs
            pub fn #getter(&self) -> rt::Option<#ty> {
                match &self.#field { rt::Some(#path::#name(payload)) => rt::Some(#copy payload), _ => rt::None }
            }
            #setter_docs
            #[must_use]
            pub fn #setter(mut self, #declaration) -> Self {
                self.#field = rt::Some(#path::#name(#value));
                self
            }
        })
    }

    fn default_method(&mut self, slot: &Slot, field: &Field, is_name_taken: bool) -> Option<TokenStream> {
        let ((constant, format), Content::Item(repr)) = (field.default.as_ref()?, &slot.content) else { return None };
        let name = literals::field(&field.name);
        let method = if is_name_taken { format_ident!("{}_or_default", field.name) } else { name.clone() };
        let ty = self.rust_type(repr, Paths::Short);
        let literal = literals::typed(&constant.value).map(|(_, literal)| literal);
        let (ty, body) = match (self.items.resolve(repr.core()).core(), literal) {
            (Repr::Text, Some(text)) if constant.value.as_text().is_some() && self.items.is_heapless => {
                (ty, quote!(self.#name.unwrap_or(#text)))
            }
            (Repr::Text | Repr::CowText, Some(text)) if constant.value.as_text().is_some() => {
                (quote!(&str), quote!(self.#name.as_deref().unwrap_or(#text)))
            }
            (Repr::Int(..), Some(n)) if constant.value.as_int().is_some() => (ty, quote!(self.#name.unwrap_or(#n))),
            (Repr::Bool, Some(flag)) if matches!(constant.value, Value::Bool(_)) => {
                (ty, quote!(self.#name.unwrap_or(#flag)))
            }
            _ if self.items.is_heapless => {
                let default = self.default_view(repr, constant, *format)?;
                (ty, quote!(self.#name.unwrap_or_else(|| #default)))
            }
            _ => {
                let codec = self.codec(repr);
                let encoded = literals::bytes(&constant.encoded);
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
}
