//! The Rust types of fields.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};

use super::{Emitter, literals};
use crate::lower::items::{Content, Item, Key, Slot};
use crate::lower::repr::{Repr, primitive};

/// How a type is spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Paths {
    /// From the crate roots, for a definition in the user's module.
    Rooted,
    /// From `rt`, inside the anonymous constant.
    Short,
    /// As `Short`, in an expression, where a lifetime is left to inference.
    Inferred,
    /// As `Short`, with aliases written out, so that equal types look equal.
    Canonical,
}

impl Emitter<'_> {
    fn rt(&self, paths: Paths) -> TokenStream {
        let runtime = self.runtime;
        if paths == Paths::Rooted { quote!(#runtime::rt) } else { quote!(rt) }
    }

    /// Where the runtime's public types are.
    fn types(&self, paths: Paths) -> TokenStream {
        if paths == Paths::Rooted { self.runtime.clone() } else { quote!(rt) }
    }

    fn option(&self, inner: TokenStream, paths: Paths) -> TokenStream {
        if paths == Paths::Rooted { quote!(::core::option::Option<#inner>) } else { quote!(rt::Option<#inner>) }
    }

    pub(super) fn rust_type(&self, repr: &Repr, paths: Paths) -> TokenStream {
        let (runtime, rt) = (self.types(paths), self.rt(paths));
        let of = |inner: &Repr| self.rust_type(inner, paths);
        let generic = |outer: TokenStream, inner: &Repr| {
            let inner = of(inner);
            quote!(#outer<#inner>)
        };
        let named = |name: &str| format_ident!("{name}");
        let lifetime = if paths == Paths::Inferred { quote!('_) } else { quote!('a) };
        let item = |item: &Item| {
            let (name, generics) = (named(&item.name), item.borrows.then(|| quote!(<#lifetime>)));
            quote!(#name #generics)
        };
        match if paths == Paths::Canonical { self.items.resolve(repr) } else { repr } {
            Repr::Item(id) => item(&self.items[*id]),
            Repr::Body => item(self.item),
            Repr::Runtime(name) => {
                let name = named(name);
                quote!(#runtime::#name)
            }
            Repr::External { path, .. } => super::option_code::tokens(path),
            Repr::Kept(inner) => generic(quote!(#runtime::Kept), inner),
            Repr::Bool => quote!(bool),
            Repr::Text => quote!(#rt::String),
            Repr::Bytes => quote!(#runtime::Bytes),
            Repr::CowText => quote!(#rt::Cow<#lifetime, str>),
            Repr::CowBytes => quote!(#rt::Cow<#lifetime, [u8]>),
            Repr::ByteArray(length) => {
                let length = literals::int(*length);
                quote!(#runtime::ByteArray<#length>)
            }
            Repr::Int(min, max) => named(primitive(*min, *max).0).into_token_stream(),
            Repr::Float { bits: 64, .. } => quote!(f64),
            Repr::Float { .. } => quote!(f32),
            Repr::Simple(..) => quote!(u8),
            Repr::Unit(_) => quote!(()),
            Repr::Size(inner, ..)
            | Repr::Checked(inner, _)
            | Repr::And(inner, _)
            | Repr::ReadBack(inner)
            | Repr::Tag(_, inner) => of(inner),
            Repr::AnyTag(_, inner) => generic(quote!(#runtime::Tagged), inner),
            Repr::Nullable(inner) => self.option(of(inner), paths),
            Repr::Boxed(inner) => generic(quote!(#rt::Box), inner),
            Repr::Cbor(inner) => generic(quote!(#runtime::Cbor), inner),
            Repr::CborSeq(inner) => generic(quote!(#runtime::CborSeq), inner),
            Repr::List(inner, ..) | Repr::Groups { group: inner, .. } => generic(quote!(#rt::Vec), inner),
            Repr::Table(key, value, ..) => {
                let (key, value) = (of(key), of(value));
                quote!(#rt::BTreeMap<#key, #value>)
            }
        }
    }

    pub(super) fn field_type(&self, slot: &Slot, paths: Paths) -> TokenStream {
        let (runtime, rt) = (self.types(paths), self.rt(paths));
        let content = match &slot.content {
            Content::Constant(_) => quote!(()),
            Content::Item(repr) | Content::Group { repr, .. } => self.rust_type(repr, paths),
        };
        let one = match &slot.key {
            Key::None | Key::Literal(_) => content,
            Key::Keyed(key) => {
                let key = self.rust_type(key, paths);
                quote!(#runtime::Keyed<#key, #content>)
            }
            Key::Table { key, .. } => {
                let key = self.rust_type(key, paths);
                return quote!(#rt::BTreeMap<#key, #content>);
            }
        };
        match (slot.min, slot.max) {
            (1, 1) => one,
            (0, 1) => self.option(one, paths),
            _ => quote!(#rt::Vec<#one>),
        }
    }
}
