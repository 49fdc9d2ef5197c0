//! The code that reads the entries of a record as elements of an array.

use proc_macro2::TokenStream;
use quote::quote;

use super::records::{Fields, MOST_LOCALS, local};
use super::{Emitter, literals};
use crate::lower::items::Content;
use crate::lower::items::storage::Stored;

impl Emitter<'_> {
    /// Reads the record from `array`. `last` says whether the record ends the array.
    pub(super) fn read_elements(&mut self, fields: &Fields<'_>, last: &TokenStream) -> TokenStream {
        let reads: Vec<_> = self.element_reads(fields, last).iter().map(|read| quote!(#read?)).collect();
        fields.assemble(&reads)
    }

    /// Reads a record that is a whole array from `decoder`.
    pub(super) fn read_array(&mut self, fields: &Fields<'_>) -> TokenStream {
        if fields.record.slots.len() > MOST_LOCALS {
            let read = self.read_elements(fields, &quote!(true));
            return quote!(decoder.array(|array| { #read }));
        }
        // A large value stays in its `Result` until the record is built, which spares copying it twice.
        let mut statements = Vec::new();
        let mut unpackings = Vec::new();
        for ((position, slot), read) in fields.slots().zip(self.element_reads(fields, &quote!(true))) {
            let local = local(position);
            if slot.field.is_none() {
                statements.push(quote!(#read?;));
            } else if Stored::of_field(slot).may_be_large(self.items) {
                statements.push(quote!(let #local = #read; rt::ensure_read(&#local)?;));
                unpackings.push(quote!(let #local = #local?;));
            } else {
                statements.push(quote!(let #local = #read?;));
            }
        }
        let record = fields.build_from_locals();
        quote! {
            let mut array = decoder.open_array()?;
            #(#statements)*
            array.close()?;
            #(#unpackings)*
            rt::Ok(#record)
        }
    }

    /// For each slot, an expression that gives a `Result`.
    fn element_reads(&mut self, fields: &Fields<'_>, last: &TokenStream) -> Vec<TokenStream> {
        let reads = fields.slots().map(|(_, slot)| {
            let label = &slot.label;
            let last = if slot.is_last { last.clone() } else { quote!(false) };
            match (&slot.content, slot.min, slot.max) {
                (Content::Constant(constant), ..) => {
                    let constant = literals::atom(constant);
                    quote!(array.constant(#label, &#constant))
                }
                (Content::Item(repr), 1, 1) => {
                    let codec = self.codec(repr);
                    quote!(array.item::<#codec>(#label))
                }
                (content, 1, 1) => {
                    let group = self.part(content);
                    quote!(array.group::<#group>(#last))
                }
                (content, 0, 1) => {
                    let part = self.part(content);
                    let room = literals::int(slot.room);
                    quote!(array.optional::<#part>(#label, #room, #last))
                }
                (content, min, max) => {
                    let part = self.part(content);
                    let bounds = literals::bounds(min, max);
                    quote!(array.repeated::<#part>(#bounds))
                }
            }
        });
        reads.collect()
    }

    /// The codec for one occurrence of an entry.
    pub(super) fn part(&mut self, content: &Content) -> TokenStream {
        let codec = self.content_codec(content);
        if let Content::Group { .. } = content { codec } else { quote!(rt::One<#codec>) }
    }
}
