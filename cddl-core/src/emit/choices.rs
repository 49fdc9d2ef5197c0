//! Enums: the code that reads each variant, and the `match` that writes it. `dispatch` picks the variant to read.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::delivery::Delivery;
use super::dispatch::{ChoiceSource, Reading, ReadingKind};
use super::outlining::{is_wide, outlined_if};
use super::records::{Fields, GroupWriters};
use super::{Emitter, literals};
use crate::lower::dispatch::Dispatch;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Container, Payload, Variant};
use crate::model::Context;

impl Emitter<'_> {
    pub(super) fn variant_path(&self, variant: &Variant) -> TokenStream {
        let name = self.name();
        let variant = format_ident!("{}", variant.name);
        quote!(#name::#variant)
    }

    pub(super) fn read_type_choice(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let reads = variants.iter().map(|variant| self.read_variant(variant)).collect();
        self.choose(variants, reads, dispatch, ChoiceSource::Decoder)
    }

    /// As [`read_type_choice`](Self::read_type_choice), over the blank at `place`.
    pub(super) fn fill_type_choice(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let reads = variants.iter().map(|variant| {
            let Reading { code, kind, is_embedded } = self.read_variant(variant);
            let is_in_place = variant.tuple_payload().is_some_and(|payload| payload.is_read_in_place(self.items));
            let code = match &kind {
                ReadingKind::Item(codec, path) if is_in_place => {
                    let fill = quote!(decoder.fill::<#codec>(item));
                    fill_variant(&quote!(#path(rt::Blank::blank())), &quote!(#path(item)), &fill, variants.len())
                }
                // A variant that is made before it is put in its place is copied at the size of the largest.
                ReadingKind::Item(codec, path) => {
                    quote!(decoder.read::<#codec>().map(|item| rt::overwrite(place, #path(item))))
                }
                ReadingKind::Constant(constant, path) => {
                    let atom = literals::atom(constant);
                    quote!(decoder.constant(&#atom).map(|()| rt::overwrite(place, #path)))
                }
                ReadingKind::Record => {
                    self.fill_array_variant(variant, variants.len()).unwrap_or_else(|| Delivery::InPlace.of_value(code))
                }
            };
            Reading { code, kind, is_embedded }
        });
        let reads = reads.collect();
        self.choose(variants, reads, dispatch, ChoiceSource::Decoder)
    }

    /// Reads a variant over the blank at `place`, in an enum of `count` variants, if it is the record of an array.
    fn fill_array_variant(&mut self, variant: &Variant, count: usize) -> Option<TokenStream> {
        let Payload::Record { container: Some(Container { context: Context::Array, .. }), .. } = variant.payload else {
            return None;
        };
        let fields = self.variant_fields(variant)?;
        Some(match variant.is_read_in_place {
            true => fill_record_variant(&fields, &self.fill_array(&fields), count),
            false => self.read_array(&fields, Delivery::InPlace),
        })
    }

    fn read_variant(&mut self, variant: &Variant) -> Reading {
        let path = self.variant_path(variant);
        match &variant.payload {
            Payload::Constant(constant) => {
                let atom = literals::atom(constant);
                let code = quote!(decoder.constant(&#atom).map(|()| #path));
                Reading { code, kind: ReadingKind::Constant(constant.clone(), path), is_embedded: false }
            }
            Payload::Item(repr) => {
                let codec = self.codec(repr);
                let is_embedded = matches!(self.items.resolve(repr), Repr::Cbor(_));
                Reading {
                    code: quote!(decoder.read::<#codec>().map(#path)),
                    kind: ReadingKind::Item(codec, path),
                    is_embedded,
                }
            }
            Payload::Record { record, container, is_tuple } => {
                let fields = Fields::of_variant(record, path, *is_tuple);
                let code = container
                    .iter()
                    .map(|container| self.read_container(&fields, container, Delivery::ByValue))
                    .collect();
                Reading { code, kind: ReadingKind::Record, is_embedded: false }
            }
        }
    }

    pub(super) fn write_type_choice(&mut self, variants: &[Variant]) -> TokenStream {
        let is_wide = is_wide(variants);
        let arms = variants.iter().map(|variant| {
            let path = self.variant_path(variant);
            match &variant.payload {
                Payload::Constant(constant) => {
                    let constant = literals::atom(constant);
                    quote!(#path => sink.constant(#constant))
                }
                Payload::Item(repr) => {
                    let codec = self.codec(repr);
                    quote!(#path(item) => sink.write::<#codec>(item))
                }
                Payload::Record { record, container, is_tuple } => {
                    let fields = Fields::of_variant(record, path, *is_tuple);
                    let pattern = fields.pattern();
                    let write = container.as_ref().map(|container| self.write_container(&fields, container));
                    let write = outlined_if(is_wide, quote!(#write));
                    quote!(#pattern => { #write })
                }
            }
        });
        let arms = arms.collect();
        match_value(&self.value, arms)
    }

    fn variant_fields<'v>(&self, variant: &'v Variant) -> Option<Fields<'v>> {
        match &variant.payload {
            Payload::Record { record, is_tuple, .. } => {
                Some(Fields::of_variant(record, self.variant_path(variant), *is_tuple))
            }
            Payload::Constant(_) | Payload::Item(_) => None,
        }
    }

    /// The records of a group choice's alternatives. Each of its variants has one.
    pub(super) fn branches<'v>(&self, variants: &'v [Variant]) -> Vec<Fields<'v>> {
        variants.iter().filter_map(|variant| self.variant_fields(variant)).collect()
    }

    /// Reads a group choice from `array`.
    pub(super) fn read_choice_of_elements(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let delivery = self.delivery();
        let branches = self.branches(variants);
        let reads = branches.iter().zip(variants).map(|(fields, variant)| {
            let code = match delivery {
                Delivery::InPlace if variant.is_read_in_place => {
                    fill_record_variant(fields, &self.fill_group(fields), variants.len())
                }
                _ => self.read_elements(fields, &quote!(last), delivery),
            };
            Reading { code, kind: ReadingKind::Record, is_embedded: false }
        });
        let reads = reads.collect();
        self.choose(variants, reads, dispatch, ChoiceSource::Array)
    }

    /// Writes a group choice as part of an array or a map.
    pub(super) fn choice_group(&mut self, variants: &[Variant], context: Context) -> GroupWriters {
        let branches = self.branches(variants);
        let branches: Vec<_> =
            branches.iter().map(|fields| (fields.pattern(), self.record_group(fields, context))).collect();
        let by_variant = |body: &dyn Fn(&GroupWriters) -> TokenStream| {
            match_value(
                &quote!(value),
                branches
                    .iter()
                    .map(|(pattern, group)| (pattern, body(group)))
                    .map(|(pattern, body)| quote!(#pattern => { #body }))
                    .collect(),
            )
        };
        let is_wide = is_wide(variants);
        let may_repeat_key = branches.iter().any(|(_, group)| group.repeats_key.is_some());
        GroupWriters {
            count: by_variant(&|group| group.count.clone()),
            write: by_variant(&|group| outlined_if(is_wide, group.write.clone())),
            repeats_key: may_repeat_key
                .then(|| by_variant(&|group| group.repeats_key.clone().unwrap_or(quote!(false)))),
        }
    }
}

/// Puts a `blank` variant at `place`, in an enum of `count` variants, and runs `fill` on what `pattern` binds of it.
fn fill_variant(blank: &TokenStream, pattern: &TokenStream, fill: &TokenStream, count: usize) -> TokenStream {
    let other_variants = (count > 1).then(|| quote!(_ => rt::Err(rt::Miss)));
    quote! {
        rt::overwrite(place, #blank);
        match place { #pattern => #fill, #other_variants }
    }
}

fn fill_record_variant(fields: &Fields<'_>, statements: &TokenStream, count: usize) -> TokenStream {
    fill_variant(&fields.build(|_| quote!(rt::Blank::blank())), &fields.pattern(), &quote!({ #statements }), count)
}

pub(super) fn match_value(value: &TokenStream, arms: Vec<TokenStream>) -> TokenStream {
    if arms.is_empty() { quote!(match *#value {}) } else { quote!(match #value { #(#arms),* }) }
}
