//! The layout of a map for the runtime's planner, and the code that builds a value by its plan.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::delivery::Delivery;
use crate::emit::literals::{self, atom, bounds};
use crate::emit::records::Fields;
use crate::lower::items::{Content, Record, Slot, SlotKey, Variant};

impl Emitter<'_> {
    /// Reads a whole map from `decoder`.
    pub(super) fn read_by_plan(&mut self, fields: &Fields<'_>) -> TokenStream {
        let layout = self.layout(fields.record);
        let read = self.read_claims(fields);
        quote! {
            const LAYOUT: &rt::StaticLayout = &#layout;
            decoder.planned(LAYOUT, |map| { #read })
        }
    }

    /// What lets a struct be part of a planned map.
    pub(in crate::emit) fn record_in_plan(&mut self, fields: &Fields<'_>) -> TokenStream {
        let layout = self.layout(fields.record);
        let read = self.read_claims(fields);
        self.read_members_impl(layout, read)
    }

    /// What lets an enum be part of a planned map.
    pub(in crate::emit) fn choice_in_plan(&mut self, variants: &[Variant]) -> TokenStream {
        let branches = self.branches(variants);
        let (layouts, reads): (Vec<_>, Vec<_>) =
            branches.iter().map(|fields| (self.layout(fields.record), self.read_claims(fields))).unzip();
        let positions = (0..branches.len()).map(literals::index);
        let read = quote!(match map.choice() { #(#positions => { #reads })* _ => rt::Err(rt::Miss) });
        self.read_members_impl(quote!(rt::StaticLayout::choice(&[#(#layouts),*])), read)
    }

    fn read_members_impl(&self, layout: TokenStream, read: TokenStream) -> TokenStream {
        let name = self.own_type();
        let reading = self.reading_generics();
        quote! {
            impl #reading rt::ReadMembers<'de> for #name {
                const LAYOUT: rt::StaticLayout = #layout;
                #[inline]
                fn read(map: &mut rt::Claims<'_, 'de>) -> rt::ReadResult<Self> { #read }
            }
        }
    }

    fn content_checker(&mut self, content: &Content) -> TokenStream {
        if let Content::Item(repr) = content { self.checker(repr) } else { self.content_codec(content) }
    }

    /// The record's layout, for the planner.
    fn layout(&mut self, record: &Record) -> TokenStream {
        let mut layouts: Vec<_> = record.slots.iter().map(|slot| self.slot_layout(slot)).collect();
        for run in record.non_empty.iter().rev() {
            let plugs: Vec<_> = layouts.drain(run.clone()).collect();
            layouts.insert(run.start, quote!(rt::StaticLayout::group(rt::Node::NonEmpty, &[#(#plugs),*])));
        }
        quote!(rt::StaticLayout::sequence(&[#(#layouts),*]))
    }

    fn slot_layout(&mut self, slot: &Slot) -> TokenStream {
        let label = &slot.label;
        let cut = literals::cut(slot.cut);
        let bounds = bounds(slot.min, slot.max);
        let layout = match (&slot.key, &slot.content) {
            (SlotKey::Literal(key), Content::Constant(constant)) => {
                let key = atom(key);
                let constant = atom(constant);
                return quote!(rt::StaticLayout::constant(#label, #key, #cut, &#constant));
            }
            (SlotKey::Literal(key), content) => {
                let key = atom(key);
                let codec = self.content_checker(content);
                let min = literals::int(slot.min);
                quote!(rt::StaticLayout::field::<#codec>(#label, #key, #min, #cut))
            }
            (SlotKey::Keyed(key) | SlotKey::Table { key, .. }, _) => {
                let key = self.checker(key);
                let value = self.content_checker(&slot.content);
                let is_early = !matches!(slot.key, SlotKey::Table { is_early: false, .. });
                quote!(rt::StaticLayout::table::<#key, #value>(#bounds, #cut, #is_early))
            }
            (SlotKey::None, content) => {
                let group = self.content_codec(content);
                let group = quote!(<#group as rt::ReadMembers>::LAYOUT);
                return match (slot.min, slot.max) {
                    (1, 1) => group,
                    (0, 1) => quote!(rt::StaticLayout::group(rt::Node::Optional, &[#group])),
                    _ => quote!(rt::StaticLayout::group(rt::Node::Repeat(#bounds), &[#group])),
                };
            }
        };
        if slot.discriminates { quote!(#layout.discriminating()) } else { layout }
    }

    /// Reads the record from `map`, as the plan for its [`layout`](Self::layout) says.
    fn read_claims(&mut self, fields: &Fields<'_>) -> TokenStream {
        let reads = fields.slots().map(|(_, slot)| {
            let (method, codecs) = match (&slot.key, &slot.content) {
                (SlotKey::Literal(_), Content::Constant(_)) => return quote!(map.constant()),
                (SlotKey::Literal(_), content) if slot.is_once() => (quote!(required), self.content_codec(content)),
                (SlotKey::Literal(_), content) => (quote!(optional), self.content_codec(content)),
                (SlotKey::Keyed(key), _) if slot.is_once() => (quote!(keyed), self.pair(key, slot)),
                (SlotKey::Keyed(key), _) => (quote!(optional_keyed), self.pair(key, slot)),
                (SlotKey::Table { key, .. }, _) => (super::table_method(slot), self.pair(key, slot)),
                (SlotKey::None, group) if slot.is_once() => (quote!(group), self.content_codec(group)),
                (SlotKey::None, group) if slot.is_optional() => (quote!(optional_group), self.content_codec(group)),
                (SlotKey::None, group) => (quote!(repeated), self.content_codec(group)),
            };
            quote!(map.#method::<#codecs>()?)
        });
        fields.assemble(&reads.collect::<Vec<_>>(), Delivery::ByValue)
    }
}
