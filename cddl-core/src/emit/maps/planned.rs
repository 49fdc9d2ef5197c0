//! The layout of a map for the runtime's planner, and the code that builds a value by its plan.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::literals::{self, atom, bounds};
use crate::emit::records::Fields;
use crate::lower::items::{Content, Key, Record, Slot, Variant};

impl Emitter<'_> {
    /// Reads a whole map from `decoder`.
    pub(super) fn read_by_plan(&mut self, fields: &Fields<'_>) -> TokenStream {
        let (shape, read) = (self.shape(fields.record), self.read_claims(fields));
        quote! {
            const SHAPE: &rt::Shape = &#shape;
            decoder.planned(SHAPE, |map| { #read })
        }
    }

    /// What lets a struct be part of a planned map.
    pub(in crate::emit) fn record_in_plan(&mut self, fields: &Fields<'_>) -> TokenStream {
        let (shape, read) = (self.shape(fields.record), self.read_claims(fields));
        self.read_members_impl(shape, read)
    }

    /// What lets an enum be part of a planned map.
    pub(in crate::emit) fn choice_in_plan(&mut self, variants: &[Variant]) -> TokenStream {
        let branches = self.branches(variants);
        let (shapes, reads): (Vec<_>, Vec<_>) =
            branches.iter().map(|fields| (self.shape(fields.record), self.read_claims(fields))).unzip();
        let positions = (0..branches.len()).map(literals::index);
        let read = quote!(match map.choice() { #(#positions => { #reads })* _ => rt::Err(rt::Miss) });
        self.read_members_impl(quote!(rt::Shape::choice(&[#(#shapes),*])), read)
    }

    fn read_members_impl(&self, shape: TokenStream, read: TokenStream) -> TokenStream {
        let (name, reading) = (self.own_type(), self.reading_generics());
        quote! {
            impl #reading rt::ReadMembers<'de> for #name {
                const SHAPE: rt::Shape = #shape;
                #[inline]
                fn read(map: &mut rt::Claims<'_, 'de>) -> rt::Step<Self> { #read }
            }
        }
    }

    fn content_checker(&mut self, content: &Content) -> TokenStream {
        if let Content::Item(repr) = content { self.checker(repr) } else { self.content_codec(content) }
    }

    /// The record's layout, for the planner.
    fn shape(&mut self, record: &Record) -> TokenStream {
        let mut shapes: Vec<_> = record.slots.iter().map(|slot| self.slot_shape(slot)).collect();
        for run in record.non_empty.iter().rev() {
            let plugs: Vec<_> = shapes.drain(run.clone()).collect();
            shapes.insert(run.start, quote!(rt::Shape::group(rt::Node::NonEmpty, &[#(#plugs),*])));
        }
        quote!(rt::Shape::sequence(&[#(#shapes),*]))
    }

    fn slot_shape(&mut self, slot: &Slot) -> TokenStream {
        let (label, cut, bounds) = (&slot.label, literals::cut(slot.cut), bounds(slot.min, slot.max));
        let shape = match (&slot.key, &slot.content) {
            (Key::Literal(key), Content::Constant(constant)) => {
                let (key, constant) = (atom(key), atom(constant));
                return quote!(rt::Shape::constant(#label, #key, #cut, &#constant));
            }
            (Key::Literal(key), content) => {
                let (key, codec, min) = (atom(key), self.content_checker(content), literals::int(slot.min));
                quote!(rt::Shape::field::<#codec>(#label, #key, #min, #cut))
            }
            (Key::Keyed(key) | Key::Table { key, .. }, _) => {
                let (key, value) = (self.checker(key), self.content_checker(&slot.content));
                let is_early = !matches!(slot.key, Key::Table { is_early: false, .. });
                quote!(rt::Shape::table::<#key, #value>(#bounds, #cut, #is_early))
            }
            (Key::None, content) => {
                let group = self.content_codec(content);
                let group = quote!(<#group as rt::ReadMembers>::SHAPE);
                return match (slot.min, slot.max) {
                    (1, 1) => group,
                    (0, 1) => quote!(rt::Shape::group(rt::Node::Optional, &[#group])),
                    _ => quote!(rt::Shape::group(rt::Node::Repeat(#bounds), &[#group])),
                };
            }
        };
        if slot.discriminates { quote!(#shape.discriminating()) } else { shape }
    }

    /// Reads the record from `map`, as the plan for its [`shape`](Self::shape) says.
    fn read_claims(&mut self, fields: &Fields<'_>) -> TokenStream {
        let reads = fields.slots().map(|(_, slot)| {
            let (method, codecs) = match (&slot.key, &slot.content) {
                (Key::Literal(_), Content::Constant(_)) => return quote!(map.constant()),
                (Key::Literal(_), content) if slot.is_once() => (quote!(required), self.content_codec(content)),
                (Key::Literal(_), content) => (quote!(optional), self.content_codec(content)),
                (Key::Keyed(key), _) if slot.is_once() => (quote!(keyed), self.pair(key, slot)),
                (Key::Keyed(key), _) => (quote!(optional_keyed), self.pair(key, slot)),
                (Key::Table { key, .. }, _) => (super::table_method(slot), self.pair(key, slot)),
                (Key::None, group) if slot.is_once() => (quote!(group), self.content_codec(group)),
                (Key::None, group) if slot.is_optional() => (quote!(optional_group), self.content_codec(group)),
                (Key::None, group) => (quote!(repeated), self.content_codec(group)),
            };
            quote!(map.#method::<#codecs>()?)
        });
        fields.assemble(&reads.collect::<Vec<_>>())
    }
}
