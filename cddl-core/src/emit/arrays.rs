//! The code that reads the entries of a record as elements of an array.

use proc_macro2::TokenStream;
use quote::quote;

use super::records::Fields;
use super::{Emitter, literals};
use crate::lower::items::Content;

impl Emitter<'_> {
    /// Reads the record from `array`. `last` says whether the record ends the array.
    pub(super) fn read_elements(&mut self, fields: &Fields<'_>, last: &TokenStream) -> TokenStream {
        let reads: Vec<_> = self.element_reads(fields, last).iter().map(|read| quote!(#read?)).collect();
        fields.assemble(&reads)
    }

    /// Reads a record that is a whole array from `decoder`.
    pub(super) fn read_array(&mut self, fields: &Fields<'_>) -> TokenStream {
        let read = self.read_elements(fields, &quote!(true));
        quote!(decoder.array(|array| { #read }))
    }

    /// As [`read_array`](Self::read_array), over the blank struct at `place`.
    pub(super) fn fill_array(&mut self, fields: &Fields<'_>) -> TokenStream {
        let reads = self.element_reads(fields, &quote!(true));
        let statements = fields.slots().zip(reads).map(|((position, slot), read)| {
            match (&slot.content, fields.in_place(position)) {
                (Content::Item(repr), Some(field)) if slot.is_once() => {
                    let codec = self.codec(repr);
                    let label = &slot.label;
                    quote!(array.fill::<#codec>(#label, &mut #field)?;)
                }
                _ => fields.store(position, &quote!(#read?)),
            }
        });
        quote! {
            let mut array = decoder.open_array()?;
            #(#statements)*
            array.close()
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
