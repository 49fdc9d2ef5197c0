//! Expressions that check a value and give it to `writer`.

use proc_macro2::TokenStream;
use quote::quote;

use super::reading::string_method;
use super::{bounds, encoded};
use crate::emit::choices::match_value;
use crate::emit::records::Fields;
use crate::emit::{Emitter, literals};
use crate::lower::items::repr::{Probe, Repr};
use crate::lower::items::{ItemKind, Payload, Variant};

impl Emitter<'_> {
    /// `value` is a reference.
    pub(super) fn write_view(&self, repr: &Repr, value: &TokenStream) -> TokenStream {
        let inside = |inner: &Repr| self.write_view(inner, value);
        match self.items.resolve(repr) {
            // A required constant has no field that `value` could refer to.
            Repr::Unit(constant) => {
                let constant = encoded(constant);
                quote!(writer.put(#constant))
            }
            _ if self.reads_itself(repr) => quote!(rt::Encode::write(#value, writer)),
            Repr::Body => self.write_view_body(),
            Repr::Float { bits: 16, .. } => quote!(writer.float16(#value)),
            Repr::Float { bits: 32, is_fixed: true } => quote!(writer.float32(#value, rt::Width::Single)),
            Repr::Float { bits: 32, .. } => quote!(writer.float32(#value, rt::Width::Shortest)),
            Repr::Float { is_fixed: true, .. } => quote!(writer.float64(#value, rt::Width::Double)),
            Repr::Float { .. } => quote!(writer.float64(#value, rt::Width::Shortest)),
            &Repr::Int(min, max) => {
                let min = literals::int(min);
                let max = literals::int(max);
                quote!(writer.int(#value, #min, #max))
            }
            &Repr::Simple(min, max) => {
                let min = literals::int(min);
                let max = literals::int(max);
                quote!(writer.simple(#value, #min, #max))
            }
            Repr::Size(inner, min, max) => {
                let method = string_method(inner);
                let bounds = bounds(*min, *max);
                quote!(writer.#method(#value, #bounds))
            }
            Repr::Checked(inner, check) => {
                let check = self.view_check(check);
                let write = inside(inner);
                quote!(writer.check(#value, #check).and_then(|writer| #write))
            }
            Repr::And(inner, probe) => {
                let write = inside(inner);
                if let Probe::Major(major, min, max) = **probe {
                    let major = literals::int(major);
                    let bounds = bounds(min, max);
                    return quote!(writer.with_major(#major, #bounds, &|writer| #write));
                }
                let probe = self.view_probe(probe);
                quote!(writer.probed(#probe, &|writer| #write))
            }
            // A table looks for repeated keys itself.
            Repr::ReadBack(inner) if matches!(**inner, Repr::Table(..)) => inside(inner),
            Repr::ReadBack(inner) => {
                let probe = self.view_test(inner);
                let write = inside(inner);
                quote!(writer.probed(#probe, &|writer| #write))
            }
            Repr::Tag(number, inner) => {
                let number = literals::int(*number);
                let write = inside(inner);
                quote!(writer.tagged(#number, |writer| #write))
            }
            Repr::AnyTag(check, inner) => {
                let check = check.as_ref().map_or(quote!(|_| true), |check| self.view_check(check));
                let write = self.view_writer(inner);
                quote!(rt::Tagged::write_with(#value, writer, #check, #write))
            }
            Repr::Nullable(inner) => {
                let write = self.view_writer(inner);
                quote!(writer.nullable(#value, #write))
            }
            Repr::Boxed(inner) => self.write_view(inner, &quote!(&rt::Ref::get(#value))),
            Repr::List(inner, min, max) => {
                let bounds = bounds(*min, *max);
                let write = self.view_writer(inner);
                quote!(rt::List::write_array(#value, writer, rt::List::len(#value), (#bounds), #write))
            }
            Repr::Groups { is_nested, min, max, .. } => {
                let bounds = bounds(*min, *max);
                let write = write_group(*is_nested, &quote!(value));
                let length = quote!(rt::List::count_in_groups(#value));
                quote!(rt::List::write_array(#value, writer, #length, (#bounds), |writer, value| #write))
            }
            Repr::Table(key, content, min, max, _) => {
                let bounds = bounds(*min, *max);
                let key = self.view_writer(key);
                let content = self.view_writer(content);
                quote!(rt::Table::write_map(#value, writer, (#bounds), #key, #content))
            }
            Repr::Item(_)
            | Repr::External { .. }
            | Repr::Kept(_)
            | Repr::Runtime(_)
            | Repr::Cbor(_)
            | Repr::CborSeq(_)
            | Repr::Bool
            | Repr::Text
            | Repr::Bytes
            | Repr::CowText
            | Repr::CowBytes
            | Repr::ByteArray(_) => {
                quote!(rt::Encode::write(#value, writer))
            }
        }
    }

    /// A closure that takes a writer and a value.
    pub(super) fn view_writer(&self, repr: &Repr) -> TokenStream {
        let write = self.write_view(repr, &quote!(value));
        quote!(|writer, value| #write)
    }

    /// Writes `self` without its tags and controls.
    fn write_view_body(&self) -> TokenStream {
        match &self.item.kind {
            ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => self.write_view(repr, &quote!(&self.0)),
            ItemKind::Constant(constant) | ItemKind::Const(constant) => {
                let constant = encoded(constant);
                quote!(writer.put(#constant))
            }
            ItemKind::Struct(record, container) if !container.is_group => {
                self.write_view_container(&self.struct_fields(record), container)
            }
            ItemKind::Struct(_, container) | ItemKind::Enum { container: Some(container), .. } => {
                self.write_own_group_whole(container)
            }
            ItemKind::Enum { variants, container: None, .. } => {
                match_value(&quote!(self), variants.iter().map(|variant| self.write_view_variant(variant)).collect())
            }
        }
    }

    fn write_view_variant(&self, variant: &Variant) -> TokenStream {
        let path = self.variant_path(variant);
        match &variant.payload {
            Payload::Constant(constant) => {
                let constant = encoded(constant);
                quote!(#path => writer.put(#constant))
            }
            Payload::Item(repr) => {
                let write = self.write_view(repr, &quote!(item));
                quote!(#path(item) => #write)
            }
            Payload::Record { record, container, is_tuple } => {
                let fields = Fields::of_variant(record, path, *is_tuple);
                let write = container.as_ref().map(|container| self.write_view_container(&fields, container));
                let pattern = fields.pattern();
                quote!(#pattern => #write)
            }
        }
    }
}

/// Writes a group into the open array or map.
pub(super) fn write_group(is_nested: bool, group: &TokenStream) -> TokenStream {
    let write = quote!(rt::Encode::write_group(#group, writer));
    if is_nested { quote!(writer.nested(|writer| #write)) } else { write }
}
