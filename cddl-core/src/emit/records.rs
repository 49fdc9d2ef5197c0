//! What structs and the variants that have fields share, in arrays and in maps.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::delivery::Delivery;
use super::{Emitter, literals};
use crate::lower::in_place::MOST_LOCALS;
use crate::lower::items::{Container, ItemId, ItemKind, Payload, Record, Slot};
use crate::model::Context;

/// A record, with the way to build it and to reach its fields.
#[derive(Clone)]
pub(super) struct Fields<'a> {
    pub record: &'a Record,
    path: TokenStream,
    value: TokenStream,
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// The fields are those of `value`.
    Struct,
    /// The fields of a variant are bound by its pattern.
    Named,
    Tuple,
}

/// The bodies of the functions that write a group.
pub(super) struct GroupWriters {
    pub count: TokenStream,
    pub write: TokenStream,
    pub repeats_key: Option<TokenStream>,
}

/// The local variable for a slot. It never derives from the schema, so it cannot hide another.
pub(super) fn local(position: usize) -> Ident {
    format_ident!("field_{position}")
}

impl<'a> Fields<'a> {
    /// `value` is what its fields are reached through.
    pub fn of_struct(record: &'a Record, path: TokenStream, value: TokenStream) -> Self {
        Self { record, path, value, style: Style::Struct }
    }

    pub fn of_variant(record: &'a Record, path: TokenStream, is_tuple: bool) -> Self {
        Self { record, path, value: quote!(), style: if is_tuple { Style::Tuple } else { Style::Named } }
    }

    pub fn slots(&self) -> impl Iterator<Item = (usize, &'a Slot)> + use<'a> {
        self.record.slots.iter().enumerate()
    }

    /// The record, from an expression or a pattern for each slot that has a field.
    pub fn build(&self, mut part: impl FnMut(usize) -> TokenStream) -> TokenStream {
        let path = &self.path;
        let fields: Vec<_> = self
            .slots()
            .filter_map(|(position, slot)| {
                let name = literals::field(&slot.field.as_ref()?.name);
                let part = part(position);
                Some(if self.style == Style::Tuple || name == part.to_string() { part } else { quote!(#name: #part) })
            })
            .collect();
        match self.style {
            Style::Named | Style::Tuple if fields.is_empty() => quote!(#path),
            Style::Tuple => quote!(#path(#(#fields),*)),
            Style::Struct | Style::Named => quote!(#path { #(#fields),* }),
        }
    }

    /// The record, from the local of each slot, which holds what was read.
    pub fn build_from_locals(&self) -> TokenStream {
        self.build(|position| {
            let local = local(position);
            if self.record.slots[position].is_flag() { quote!(#local.is_some()) } else { quote!(#local) }
        })
    }

    pub fn pattern(&self) -> TokenStream {
        self.build(|position| {
            let local = local(position);
            quote!(#local)
        })
    }

    /// Evaluates one expression for each slot in order, and delivers the record.
    pub fn assemble(&self, reads: &[TokenStream], delivery: Delivery) -> TokenStream {
        if reads.len() > MOST_LOCALS {
            return self.assemble_in_tuple(reads, delivery);
        }
        let as_field =
            |(slot, read): (&Slot, &TokenStream)| if slot.is_flag() { quote!(#read.is_some()) } else { read.clone() };
        let reads: &Vec<_> = &self.record.slots.iter().zip(reads).map(as_field).collect();
        // Up to the last constant, fields wait in locals; the rest are read in place.
        let in_place = self.record.slots.iter().rposition(|slot| slot.field.is_none()).map_or(0, |last| last + 1);
        let statements = self.slots().zip(reads).take(in_place);
        let statements = statements.filter(|((position, _), read)| local(*position) != read.to_string()).map(
            |((position, slot), read)| {
                let local = local(position);
                if slot.field.is_some() { quote!(let #local = #read;) } else { quote!(#read;) }
            },
        );
        let record = self.build(|position| {
            let local = local(position);
            if position < in_place { quote!(#local) } else { reads[position].clone() }
        });
        let record = delivery.hand_over(record);
        quote!(#(#statements)* rt::Ok(#record))
    }

    fn assemble_in_tuple(&self, reads: &[TokenStream], delivery: Delivery) -> TokenStream {
        let places = (0..reads.len()).map(literals::index);
        let locals = (0..reads.len()).map(local);
        let empties = reads.iter().map(|_| quote!(rt::None));
        let record = delivery.hand_over(self.build_from_locals());
        quote! {
            let mut fields = (#(#empties),*);
            #(fields.#places = rt::Some(#reads);)*
            match fields { (#(rt::Some(#locals)),*) => rt::Ok(#record), _ => rt::Err(rt::Miss) }
        }
    }

    /// A slot's field in the record at `place`, which is read in place. Those of a variant are bound by its pattern.
    pub fn in_place(&self, position: usize) -> Option<TokenStream> {
        let name = literals::field(&self.record.slots[position].field.as_ref()?.name);
        let local = local(position);
        Some(if self.style == Style::Struct { quote!(place.#name) } else { quote!(*#local) })
    }

    /// A statement that puts what was read for a slot into the record at `place`.
    pub fn store(&self, position: usize, read: &TokenStream) -> TokenStream {
        match self.in_place(position) {
            Some(field) if self.record.slots[position].is_flag() => quote!(#field = #read.is_some();),
            Some(field) => quote!(rt::overwrite(&mut #field, #read);),
            None => quote!(#read;),
        }
    }

    /// A slot's field, as the receiver of a method. A flag is written as the optional constant that it stands for.
    pub fn receiver(&self, position: usize) -> TokenStream {
        let slot = &self.record.slots[position];
        let local = local(position);
        let field = match (&slot.field, self.style) {
            (Some(field), Style::Struct) => {
                let value = &self.value;
                let name = literals::field(&field.name);
                quote!(#value.#name)
            }
            _ => quote!(#local),
        };
        if slot.is_flag() { quote!(#field.then_some(())) } else { field }
    }

    pub fn reference(&self, position: usize) -> TokenStream {
        let receiver = self.receiver(position);
        if self.style == Style::Struct || self.record.slots[position].is_flag() { quote!(&#receiver) } else { receiver }
    }
}

impl Emitter<'_> {
    pub(super) fn struct_fields<'a>(&self, record: &'a Record) -> Fields<'a> {
        let name = self.name();
        Fields::of_struct(record, quote!(#name), self.value.clone())
    }

    /// The fields of another item's record, or of one of its variants, to build it from here.
    pub(super) fn fields_of<'a>(&self, record: &'a Record, item: ItemId, variant: Option<usize>) -> Fields<'a> {
        let path = self.path_to(&self.items[item]);
        let kind = &self.items[item].kind;
        let (ItemKind::Enum { variants, .. }, Some(variant)) = (kind, variant) else {
            return Fields::of_struct(record, path, quote!());
        };
        let name = format_ident!("{}", variants[variant].name);
        let payload = &variants[variant].payload;
        Fields::of_variant(record, quote!(#path::#name), matches!(payload, Payload::Record { is_tuple: true, .. }))
    }

    /// Reads a whole array or map from `decoder`.
    pub(super) fn read_container(
        &mut self,
        fields: &Fields<'_>,
        container: &Container,
        delivery: Delivery,
    ) -> TokenStream {
        match (container.context, delivery) {
            (Context::Array, Delivery::ByValue) => self.read_array(fields, delivery),
            (Context::Array, Delivery::InPlace) => self.fill_array(fields),
            (Context::Map, _) => self.read_map(fields, delivery),
        }
    }

    /// Writes a record as part of an array or a map.
    pub(super) fn record_group(&mut self, fields: &Fields<'_>, context: Context) -> GroupWriters {
        let write = self.write_entries(fields, context);
        let repeats_key = if context == Context::Map { self.repeats_key(fields) } else { None };
        GroupWriters { count: self.count(fields, context), write: quote!(#write rt::Ok(())), repeats_key }
    }
}
