//! The code that reads the entries of a record as elements of an array.

use proc_macro2::TokenStream;
use quote::quote;

use super::delivery::Delivery;
use super::records::Fields;
use super::{Emitter, literals};
use crate::lower::items::storage::Stored;
use crate::lower::items::{Container, Content, ItemKind, Slot};

impl Emitter<'_> {
    /// Reads the fields from `array`, and then makes the record. `last` says whether the record ends the array.
    pub(super) fn read_elements(&mut self, fields: &Fields<'_>, last: &TokenStream, delivery: Delivery) -> TokenStream {
        let reads: Vec<_> = self.element_reads(fields, last).iter().map(|read| quote!(#read?)).collect();
        fields.assemble(&reads, delivery)
    }

    /// As [`read_elements`](Self::read_elements), for a record that is a whole array in `decoder`.
    pub(super) fn read_array(&mut self, fields: &Fields<'_>, delivery: Delivery) -> TokenStream {
        let read = self.read_elements(fields, &quote!(true), delivery);
        quote!(decoder.array(|array| { #read }))
    }

    /// Statements that read each field from `array`, over the blank record at `place`.
    fn fill_elements(&mut self, fields: &Fields<'_>, last: &TokenStream) -> TokenStream {
        let reads = self.element_reads(fields, last);
        let statements = fields.slots().zip(reads).map(|((position, slot), read)| {
            let label = &slot.label;
            let last = last_for(slot, last);
            let is_large = slot.field.is_some() && Stored::of_field(slot).is_read_in_place(self.items);
            match (&slot.content, fields.in_place(position)) {
                (Content::Item(repr), Some(field)) if slot.is_once() => {
                    let codec = self.codec(repr);
                    quote!(array.fill::<#codec>(#label, &mut #field)?;)
                }
                (content, Some(field)) if is_large && slot.is_once() => {
                    let group = self.part(content);
                    quote!(array.fill_group::<#group>(#last, &mut #field)?;)
                }
                (content, Some(field)) if is_large && slot.is_optional() => {
                    let part = self.part(content);
                    let room = literals::int(slot.room);
                    quote!(array.fill_optional::<#part>(#label, #room, #last, &mut #field)?;)
                }
                _ => fields.store(position, &quote!(#read?)),
            }
        });
        statements.collect()
    }

    /// As [`fill_elements`](Self::fill_elements), for a record that is a whole array in `decoder`.
    pub(super) fn fill_array(&mut self, fields: &Fields<'_>) -> TokenStream {
        let statements = self.fill_elements(fields, &quote!(true));
        quote! {
            let mut array = decoder.open_array()?;
            #statements
            array.close()
        }
    }

    /// As [`fill_elements`](Self::fill_elements), for a record that is a group in `array`.
    pub(super) fn fill_group(&mut self, fields: &Fields<'_>) -> TokenStream {
        let statements = self.fill_elements(fields, &quote!(last));
        quote!(#statements rt::Ok(()))
    }

    /// The members of `ReadPart` for the item, which is a group.
    pub(super) fn part_reader(&mut self, container: &Container) -> TokenStream {
        let read = match (&self.item.kind, self.delivery()) {
            (ItemKind::Enum { variants, dispatch, .. }, _) => self.read_choice_of_elements(variants, dispatch),
            (ItemKind::Struct(record, _), Delivery::ByValue) => {
                self.read_elements(&self.struct_fields(record), &quote!(last), Delivery::ByValue)
            }
            (ItemKind::Struct(record, _), Delivery::InPlace) => self.fill_group(&self.struct_fields(record)),
            (ItemKind::Alias(_) | ItemKind::Newtype { .. } | ItemKind::Constant(_) | ItemKind::Const(_), _) => quote!(),
        };
        // The count has to fit the smallest `usize`.
        let fewest = Some(container.fewest_elements.min(u16::MAX.into())).filter(|&count| count > 1).map(literals::int);
        let fewest = fewest.map(|count| quote!(const FEWEST_ELEMENTS: usize = #count;));
        match self.delivery() {
            Delivery::ByValue => quote! {
                #fewest
                #[inline]
                fn read(array: &mut rt::ArrayReader<'_, 'de>, last: bool) -> rt::ReadResult<Self> { #read }
            },
            Delivery::InPlace => quote! {
                #fewest
                rt::read_part_in_place!('de);
                #[inline]
                fn fill(array: &mut rt::ArrayReader<'_, 'de>, last: bool, place: &mut Self) -> rt::ReadResult<()> { #read }
            },
        }
    }

    /// For each slot, an expression that gives a `Result`.
    fn element_reads(&mut self, fields: &Fields<'_>, last: &TokenStream) -> Vec<TokenStream> {
        let reads = fields.slots().map(|(_, slot)| {
            let label = &slot.label;
            let last = last_for(slot, last);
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

/// Whether a slot ends the array, given whether its record does.
fn last_for(slot: &Slot, last: &TokenStream) -> TokenStream {
    if slot.is_last { last.clone() } else { quote!(false) }
}
