//! The code that reads a map: compiled where lowering could work the matching out, and otherwise by plan.

mod groups;
mod guards;
pub(super) mod keys;
mod pass;
mod planned;
mod wrappers;

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::delivery::Delivery;
use super::records::Fields;
use super::rust_types::Paths;
use crate::lower::items::repr::{Repr, TableOrder};
use crate::lower::items::{Content, Slot, SlotKey};
use crate::lower::maps::{self, Group};
use crate::options::Options;

/// What a map is read as.
#[derive(Clone, Copy)]
struct Target<'f> {
    /// The enum of a group choice has none.
    fields: Option<&'f Fields<'f>>,
    delivery: Delivery,
}

impl Target<'_> {
    fn is_in_place(self) -> bool {
        self.delivery == Delivery::InPlace
    }

    /// A slot's field in the struct at `place`, if that is being filled.
    fn field(self, position: usize) -> Option<TokenStream> {
        self.fields.filter(|_| self.is_in_place())?.in_place(position)
    }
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
    pub(super) fn read_map(&mut self, fields: &Fields<'_>, delivery: Delivery) -> TokenStream {
        let target = Target { fields: Some(fields), delivery };
        self.either_way(Group::Record(fields.record), target, |emitter| emitter.read_by_plan(fields))
    }

    /// Reads a map that holds only the item's own group from `decoder`.
    pub(super) fn read_group_as_map(&mut self, group: Group<'_>, delivery: Delivery) -> TokenStream {
        let ty = self.rust_type(&Repr::Body, Paths::Inferred);
        let fields = if let Group::Record(record) = group { Some(self.struct_fields(record)) } else { None };
        self.either_way(
            group,
            Target { fields: fields.as_ref(), delivery },
            |_| quote!(decoder.planned(&<#ty as rt::ReadMembers>::LAYOUT, |map| map.group::<#ty>())),
        )
    }

    fn either_way(
        &mut self,
        group: Group<'_>,
        target: Target<'_>,
        by_plan: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let by_plan = |emitter: &mut Self| target.delivery.of_value(by_plan(emitter));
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
