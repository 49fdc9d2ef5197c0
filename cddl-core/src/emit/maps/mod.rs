//! The code that reads a map: compiled where lowering could work the matching out, and otherwise by plan.

mod groups;
mod guards;
mod keys;
mod pass;
mod planned;

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::records::Fields;
use super::rust_types::Paths;
use crate::lower::items::repr::{Repr, TableOrder};
use crate::lower::items::{Content, Slot, SlotKey};
use crate::lower::maps::{self, Group};
use crate::options::Options;

/// What a map is read as.
#[derive(Clone, Copy)]
enum Target<'f> {
    /// The enum of a group choice.
    Choice,
    Record(&'f Fields<'f>),
    /// The blank struct at `place`.
    Place(&'f Fields<'f>),
}

/// Whether a compiled map has code for the planner too. Only that knows how extended JSON spells keys.
pub(super) fn has_both_ways(options: &Options) -> bool {
    options.extended_json || options.keeps_plans
}

/// Whether a slot is a table that keeps the order of its members.
fn is_ordered(slot: &Slot) -> bool {
    matches!(slot.key, SlotKey::Table { order: TableOrder::Arrival(_), .. })
}

pub(super) fn empty_table(slot: &Slot) -> TokenStream {
    if is_ordered(slot) { quote!(rt::OrderedMap::new()) } else { quote!(rt::BTreeMap::new()) }
}

/// The method by which a slot's table is read, from held members or by a plan.
fn table_method(slot: &Slot) -> TokenStream {
    if is_ordered(slot) { quote!(ordered_table) } else { quote!(table) }
}

impl Emitter<'_> {
    /// Reads a record that is a whole map from `decoder`.
    pub(super) fn read_map(&mut self, fields: &Fields<'_>) -> TokenStream {
        self.either_way(Group::Record(fields.record), Target::Record(fields), |emitter| emitter.read_by_plan(fields))
    }

    /// As [`read_map`](Self::read_map), over the blank struct at `place`.
    pub(super) fn fill_map(&mut self, fields: &Fields<'_>) -> TokenStream {
        self.either_way(Group::Record(fields.record), Target::Place(fields), |emitter| {
            let read = emitter.read_by_plan(fields);
            quote!(decoder.fill_with(place, |decoder| { #read }))
        })
    }

    /// Reads a map that holds only the item's own group from `decoder`.
    pub(super) fn read_group_as_map(&mut self, group: Group<'_>) -> TokenStream {
        let ty = self.rust_type(&Repr::Body, Paths::Inferred);
        let fields = if let Group::Record(record) = group { Some(self.struct_fields(record)) } else { None };
        self.either_way(
            group,
            fields.as_ref().map_or(Target::Choice, Target::Record),
            |_| quote!(decoder.planned(&<#ty as rt::ReadMembers>::LAYOUT, |map| map.group::<#ty>())),
        )
    }

    fn either_way(
        &mut self,
        group: Group<'_>,
        target: Target<'_>,
        by_plan: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let Some(map) = maps::compile(self.items, group) else { return by_plan(self) };
        let by_plan = has_both_ways(self.options).then(|| by_plan(self));
        let compiled = pass::read(self, &map, target);
        match by_plan {
            Some(by_plan) => quote!(if decoder.wants_plans() { #by_plan } else { #compiled }),
            None => compiled,
        }
    }

    pub(super) fn content_codec(&mut self, content: &Content) -> TokenStream {
        match content {
            Content::Constant(constant) => self.codec(&Repr::Unit(constant.clone())),
            Content::Item(repr) => self.codec(repr),
            Content::Group { repr, is_nested } => self.group_codec(repr, *is_nested),
        }
    }

    /// The codecs of a key that is not one literal and of its value, as generic arguments.
    pub(super) fn pair(&mut self, key: &Repr, slot: &Slot) -> TokenStream {
        let key = self.codec(key);
        let value = self.content_codec(&slot.content);
        quote!(#key, #value)
    }
}
