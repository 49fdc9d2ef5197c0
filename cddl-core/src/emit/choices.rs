//! Enums: the code that reads each variant, and the `match` that writes it. `dispatch` picks the variant to read.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::delivery::Delivery;
use super::dispatch::{ChoiceSource, MOST_INLINED_RECORDS, Reading, ReadingKind};
use super::records::{Fields, GroupWriters};
use super::{Emitter, literals};
use crate::lower::dispatch::Dispatch;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Payload, Variant};
use crate::model::Context;

impl Emitter<'_> {
    pub(super) fn variant_path(&self, variant: &Variant) -> TokenStream {
        let name = self.name();
        let variant = format_ident!("{}", variant.name);
        quote!(#name::#variant)
    }

    pub(super) fn read_type_choice(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let reads = variants.iter().map(|variant| self.read_variant(variant)).collect();
        self.choose(reads, dispatch, ChoiceSource::Decoder)
    }

    /// As [`read_type_choice`](Self::read_type_choice), over the blank at `place`.
    pub(super) fn fill_type_choice(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let other_variants = (variants.len() > 1).then(|| quote!(_ => rt::Err(rt::Miss)));
        let reads = variants.iter().map(|variant| {
            let Reading { code, kind, is_embedded } = self.read_variant(variant);
            let is_in_place = variant.tuple_payload().is_some_and(|payload| payload.is_read_in_place(self.items));
            let code = match &kind {
                ReadingKind::Item(codec, path) if is_in_place => quote! {
                    rt::overwrite(place, #path(rt::Blank::blank()));
                    match place { #path(item) => decoder.fill::<#codec>(item), #other_variants }
                },
                // A variant that is made before it is put in its place is copied at the size of the largest.
                ReadingKind::Item(codec, path) => {
                    quote!(decoder.read::<#codec>().map(|item| rt::overwrite(place, #path(item))))
                }
                ReadingKind::Constant(constant, path) => {
                    let atom = literals::atom(constant);
                    quote!(decoder.constant(&#atom).map(|()| rt::overwrite(place, #path)))
                }
                ReadingKind::Record => self
                    .fill_record_variant(variant, variants.len())
                    .unwrap_or_else(|| Delivery::InPlace.of_value(code)),
            };
            Reading { code, kind, is_embedded }
        });
        let reads = reads.collect();
        self.choose(reads, dispatch, ChoiceSource::Decoder)
    }

    /// Reads a variant that is a record of elements over the blank at `place`, in an enum of `count` variants.
    fn fill_record_variant(&mut self, variant: &Variant, count: usize) -> Option<TokenStream> {
        let Payload::Record { record, container, is_tuple } = &variant.payload else { return None };
        let fields = Fields::of_variant(record, self.variant_path(variant), *is_tuple);
        let fill = match (container.as_ref().map(|container| container.context), variant.is_read_in_place) {
            (Some(Context::Map), _) => return None,
            (Some(Context::Array), false) => return Some(self.read_array(&fields, Delivery::InPlace)),
            (None, false) => return Some(self.read_elements(&fields, &quote!(last), Delivery::InPlace)),
            (Some(Context::Array), true) => self.fill_array(&fields),
            (None, true) => {
                let statements = self.fill_elements(&fields, &quote!(last));
                quote!(#statements rt::Ok(()))
            }
        };
        let blank = fields.build(|_| quote!(rt::Blank::blank()));
        let pattern = fields.pattern();
        let other_variants = (count > 1).then(|| quote!(_ => rt::Err(rt::Miss)));
        Some(quote! {
            rt::overwrite(place, #blank);
            match place { #pattern => { #fill } #other_variants }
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
        let records = variants.iter().filter(|variant| matches!(variant.payload, Payload::Record { .. })).count();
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
                    let write = outlined_if_wide(records, quote!(#write));
                    quote!(#pattern => { #write })
                }
            }
        });
        let arms = arms.collect();
        match_value(&self.value, arms)
    }

    /// The records of a group choice's alternatives.
    pub(super) fn branches<'v>(&self, variants: &'v [Variant]) -> Vec<Fields<'v>> {
        let fields = |variant: &'v Variant| match &variant.payload {
            Payload::Record { record, is_tuple, .. } => {
                Some(Fields::of_variant(record, self.variant_path(variant), *is_tuple))
            }
            Payload::Constant(_) | Payload::Item(_) => None,
        };
        variants.iter().filter_map(fields).collect()
    }

    /// Reads a group choice from `array`.
    pub(super) fn read_choice_of_elements(&mut self, variants: &[Variant], dispatch: &Dispatch) -> TokenStream {
        let codes: Vec<_> = match self.delivery() {
            Delivery::ByValue => {
                let branches = self.branches(variants);
                branches.iter().map(|fields| self.read_elements(fields, &quote!(last), Delivery::ByValue)).collect()
            }
            Delivery::InPlace => {
                variants.iter().filter_map(|each| self.fill_record_variant(each, variants.len())).collect()
            }
        };
        let reads =
            codes.into_iter().map(|code| Reading { code, kind: ReadingKind::Record, is_embedded: false }).collect();
        self.choose(reads, dispatch, ChoiceSource::Array)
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
        let may_repeat_key = branches.iter().any(|(_, group)| group.repeats_key.is_some());
        GroupWriters {
            count: by_variant(&|group| group.count.clone()),
            write: by_variant(&|group| outlined_if_wide(branches.len(), group.write.clone())),
            repeats_key: may_repeat_key
                .then(|| by_variant(&|group| group.repeats_key.clone().unwrap_or(quote!(false)))),
        }
    }
}

/// The code that writes one record of a choice which has so many `records`.
fn outlined_if_wide(records: usize, write: TokenStream) -> TokenStream {
    if records > MOST_INLINED_RECORDS { quote!(rt::outlined(|| { #write })) } else { write }
}

pub(super) fn match_value(value: &TokenStream, arms: Vec<TokenStream>) -> TokenStream {
    if arms.is_empty() { quote!(match *#value {}) } else { quote!(match #value { #(#arms),* }) }
}
