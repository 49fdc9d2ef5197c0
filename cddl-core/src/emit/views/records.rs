//! The code that writes the entries of a record, and notes the doubts that make the writer read them back.

use std::ops::Range;

use proc_macro2::TokenStream;
use quote::quote;

use super::reading::item_of;
use super::writing::write_group;
use super::{bounds, encoded, size};
use crate::emit::choices::match_value;
use crate::emit::records::Fields;
use crate::emit::rust_types::Paths;
use crate::emit::writing::MOST_SLOTS_WITH_GAP_TESTS;
use crate::emit::{Emitter, literals};
use crate::lower::items::repr::Repr;
use crate::lower::items::{Container, Content, ItemKind, ReadBack, Slot, SlotKey};
use crate::lower::maps::{Group, group_of, inner_group, records_of};
use crate::model::Context;

impl Emitter<'_> {
    /// Writes a record as a whole array or map.
    pub(super) fn write_view_container(&self, fields: &Fields<'_>, container: &Container) -> TokenStream {
        let gaps = matches!(container.read_back, ReadBack::OnGaps).then(|| gaps(fields));
        let count = count(fields, 0..fields.record.slots.len());
        let entries = self.write_view_entries(fields);
        self.guard(container, Some(Group::Record(fields.record)), count, quote!(#gaps #entries))
    }

    /// Writes the item's own group as a whole array or map.
    pub(super) fn write_own_group_whole(&self, container: &Container) -> TokenStream {
        let gaps = matches!(container.read_back, ReadBack::OnGaps).then(|| quote!(writer.doubt_if(true);));
        let entries = quote!(#gaps rt::Encode::write_group(self, writer)?;);
        self.guard(container, group_of(self.items, self.id), quote!(rt::Encode::count_entries(self)), entries)
    }

    /// The bodies of `count_entries` and `write_group`.
    pub(super) fn write_view_group(&self) -> (TokenStream, TokenStream) {
        let bodies = |fields: &Fields<'_>| {
            let entries = self.write_view_entries(fields);
            (count(fields, 0..fields.record.slots.len()), quote!(#entries rt::Ok(())))
        };
        let variants = match &self.item.kind {
            ItemKind::Struct(record, _) => return bodies(&self.struct_fields(record)),
            ItemKind::Enum { variants, .. } => &variants[..],
            ItemKind::Alias(_) | ItemKind::Newtype { .. } | ItemKind::Constant(_) | ItemKind::Const(_) => &[],
        };
        let mut counts = Vec::new();
        let mut writes = Vec::new();
        for fields in self.branches(variants) {
            let pattern = fields.pattern();
            let (count, write) = bodies(&fields);
            counts.push(quote!(#pattern => #count));
            writes.push(quote!(#pattern => { #write }));
        }
        (match_value(&quote!(self), counts), match_value(&quote!(self), writes))
    }

    /// Puts the entries between the start and the end of their container, and has that read back if they raise a doubt.
    fn guard(
        &self,
        container: &Container,
        group: Option<Group<'_>>,
        count: TokenStream,
        entries: TokenStream,
    ) -> TokenStream {
        let open = if container.context == Context::Array { quote!(open_array) } else { quote!(open_map) };
        let write = quote!({ writer.#open(#count)?; #entries writer.leave() });
        let probe = match self.item.wire {
            Some(_) => quote!(|reader| _read_body(reader).map(|_| ())),
            None => {
                let ty = self.rust_type(&Repr::Body, Paths::Inferred);
                quote!(|reader| <#ty as rt::Decode<'_>>::read(reader).map(|_| ()))
            }
        };
        let mut read_back = &container.read_back;
        if let ReadBack::OnEmptyRun(otherwise) = read_back {
            read_back = otherwise;
        }
        let keys = match (read_back, &container.read_back) {
            (ReadBack::Always, _) => return quote!(writer.probed(#probe, &|writer| #write)),
            (ReadBack::OnKeys { literals: None, .. }, _) => quote!(rt::None),
            (ReadBack::OnKeys { literals: Some(literals), .. }, _) => {
                let literals = literals.iter().map(encoded);
                quote!(rt::Some(&[#(#literals),*]))
            }
            (ReadBack::OnGaps, _) | (_, ReadBack::OnEmptyRun(_)) => quote!(rt::Some(&[])),
            // A table can have a key twice, which needs no type to be seen.
            _ if container.context == Context::Map && group.is_some_and(|group| self.has_tables(group)) => {
                return quote!(writer.guarded(rt::Some(&[]), |reader| reader.valid_item(), &|writer| #write));
            }
            _ => return write,
        };
        quote!(writer.guarded(#keys, #probe, &|writer| #write))
    }

    /// Lowering has refused a recursive group in a map, so this ends.
    fn has_tables(&self, group: Group<'_>) -> bool {
        let has_tables = |slot: &Slot| {
            matches!(slot.key, SlotKey::Table { .. })
                || inner_group(self.items, slot).is_some_and(|inner| self.has_tables(inner))
        };
        records_of(self.items, group).into_iter().flat_map(|record| &record.slots).any(has_tables)
    }

    fn write_view_entries(&self, fields: &Fields<'_>) -> TokenStream {
        let runs = fields.record.non_empty.iter().map(|run| count(fields, run.clone()));
        let entries = fields.slots().map(|(position, slot)| self.write_view_slot(slot, &fields.reference(position)));
        quote!(#(writer.doubt_if(#runs == 0);)* #(#entries)*)
    }

    /// Statements that write all the occurrences of an entry.
    fn write_view_slot(&self, slot: &Slot, field: &TokenStream) -> TokenStream {
        let content = item_of(&slot.content);
        let bounds = bounds(slot.min, slot.max);
        if let SlotKey::Table { key, is_early, .. } = &slot.key {
            let is_wildcard = !is_early;
            let key = self.view_writer(key);
            let content = self.view_writer(&content);
            return quote!(rt::Table::write_members(#field, writer, (#bounds), #is_wildcard, #key, #content)?;);
        }
        // What comes before the value, and what writes that.
        let one = |value: &TokenStream| match (&slot.key, &slot.content) {
            (_, Content::Group { is_nested, .. }) => (None, write_group(*is_nested, value)),
            (SlotKey::Literal(key), _) => {
                let key = encoded(key);
                (Some(quote!(writer.put(#key)?;)), self.write_view(&content, value))
            }
            (SlotKey::Keyed(key), _) => {
                let key = self.write_view(key, &quote!(&#value.key));
                (Some(quote!(#key?;)), self.write_view(&content, &quote!(&#value.value)))
            }
            (SlotKey::None | SlotKey::Table { .. }, _) => (None, self.write_view(&content, value)),
        };
        let value =
            if slot.is_once() && !matches!(slot.key, SlotKey::Keyed(_)) { field.clone() } else { quote!(value) };
        let (key, write) = one(&value);
        match (slot.min, slot.max) {
            (1, 1) if matches!(slot.key, SlotKey::Keyed(_)) => quote!(let value = #field; #key #write?;),
            (1, 1) => quote!(#key #write?;),
            (0, 1) => quote!(if let rt::Some(value) = #field { #key #write?; }),
            _ => quote!(rt::List::write_repeated(#field, writer, (#bounds), |writer, value| { #key #write })?;),
        }
    }
}

/// How many elements or members these slots have.
fn count(fields: &Fields<'_>, run: Range<usize>) -> TokenStream {
    let mut fixed = 0;
    let mut terms = Vec::new();
    for (position, slot) in fields.slots().take(run.end).skip(run.start) {
        let field = fields.receiver(position);
        let reference = fields.reference(position);
        match (&slot.content, &slot.key, slot.min, slot.max) {
            (_, SlotKey::Table { .. }, ..) => terms.push(quote!(#field.len())),
            (Content::Group { .. }, _, 1, 1) => terms.push(quote!(rt::Encode::count_entries(#reference))),
            (Content::Group { .. }, _, 0, 1) => {
                terms.push(quote!(#field.as_ref().map_or(0, rt::Encode::count_entries)))
            }
            (Content::Group { .. }, ..) => terms.push(quote!(#field.count_in_groups())),
            (_, _, 1, 1) => fixed += 1,
            (_, _, 0, 1) => terms.push(quote!(#field.is_some() as usize)),
            _ => terms.push(quote!(#field.len())),
        }
    }
    if fixed > 0 || terms.is_empty() {
        terms.insert(0, literals::index(fixed));
    }
    // A long chain of additions is a deep tree for rustc.
    if terms.len() > 32 { quote!([#(#terms),*].iter().sum::<usize>()) } else { quote!(#(#terms)+*) }
}

/// Doubts the array if an optional element is absent though reading would try it.
fn gaps(fields: &Fields<'_>) -> TokenStream {
    let end = fields.record.slots.len();
    if end > MOST_SLOTS_WITH_GAP_TESTS {
        return quote!(writer.doubt_if(true););
    }
    let optional = fields.slots().take(end.saturating_sub(1)).filter(|(_, slot)| slot.is_optional());
    let tests = optional.filter(|(_, slot)| matches!(slot.content, Content::Item(_))).map(|(position, slot)| {
        let field = fields.receiver(position);
        let following = count(fields, position + 1..end);
        let room = size(slot.room);
        quote!(writer.doubt_if(#field.is_none() && #following > #room);)
    });
    tests.collect()
}
