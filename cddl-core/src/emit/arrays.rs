//! The code that reads the entries of a record as elements of an array.

use proc_macro2::TokenStream;
use quote::quote;

use super::records::Fields;
use super::{Emitter, literals};
use crate::lower::items::Content;

impl Emitter<'_> {
    /// Reads the record from `array`. `last` says whether the record ends the array.
    pub(super) fn read_elements(&mut self, fields: &Fields<'_>, last: &TokenStream) -> TokenStream {
        let reads = fields.slots().map(|(_, slot)| {
            let label = &slot.label;
            let last = if slot.is_last { last.clone() } else { quote!(false) };
            match (&slot.content, slot.min, slot.max) {
                (Content::Constant(constant), ..) => {
                    let constant = literals::atom(constant);
                    quote!(array.constant(#label, &#constant)?)
                }
                (Content::Item(repr), 1, 1) => {
                    let codec = self.codec(repr);
                    quote!(array.item::<#codec>(#label)?)
                }
                (content, 1, 1) => {
                    let group = self.part(content);
                    quote!(array.group::<#group>(#last)?)
                }
                (content, 0, 1) => {
                    let (part, room) = (self.part(content), literals::int(slot.room));
                    quote!(array.optional::<#part>(#label, #room, #last)?)
                }
                (content, min, max) => {
                    let (part, bounds) = (self.part(content), literals::bounds(min, max));
                    quote!(array.repeated::<#part>(#bounds)?)
                }
            }
        });
        fields.assemble(&reads.collect::<Vec<_>>())
    }

    /// The codec for one occurrence of an entry.
    pub(super) fn part(&mut self, content: &Content) -> TokenStream {
        let codec = self.content_codec(content);
        if let Content::Group { .. } = content { codec } else { quote!(rt::One<#codec>) }
    }
}
