//! The code that writes a record, as an array or as a map.

use std::ops::Range;

use cddl_runtime::Value;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::literals::{self, atom, bounds};
use super::records::Fields;
use super::rust_types::Paths;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Container, Content, ReadBack, Slot, SlotKey};
use crate::model::{Constant, Context};

/// Each test for a gap counts all that follows it, so their code grows with the square of this.
pub(super) const MOST_SLOTS_WITH_GAP_TESTS: usize = 32;

impl Emitter<'_> {
    /// Writes a whole array or map to `sink`.
    pub(super) fn write_container(&mut self, fields: &Fields<'_>, container: &Container) -> TokenStream {
        let count = self.count(fields, container.context);
        let write = self.write_entries(fields, container.context);
        let is_fixed = |slot: &Slot| {
            slot.is_once()
                && !matches!(slot.content, Content::Group { .. })
                && !matches!(slot.key, SlotKey::Table { .. })
        };
        let start = match (fields.record.slots.iter().all(is_fixed), container.context) {
            (true, Context::Array) => quote!(counted_array(#count)),
            (true, Context::Map) => quote!(counted_map(#count)),
            (false, context) => start(context, count),
        };
        let repeats_key = self.repeats_key(fields).unwrap_or(quote!(false));
        let lacks = match container.read_back {
            ReadBack::OnGaps | ReadBack::InJson(_) => self.gaps(fields),
            _ => self.empty_runs(fields),
        };
        let doubt = doubt(&container.read_back, &repeats_key, &lacks, Some(fields));
        self.write_between(container.context, start, write, doubt)
    }

    /// For each optional element, whether it is absent though reading would try it.
    fn gaps(&mut self, fields: &Fields<'_>) -> Vec<TokenStream> {
        let mut tests = Vec::new();
        let end = fields.record.slots.len();
        if end > MOST_SLOTS_WITH_GAP_TESTS {
            return vec![quote!(true)];
        }
        for (position, slot) in fields.slots().take(end.saturating_sub(1)) {
            if slot.is_optional() && matches!(slot.content, Content::Item(_)) {
                let field = fields.receiver(position);
                let room = literals::index(slot.room.min(u32::MAX.into()) as usize);
                let following = self.count_run(fields, Context::Array, position + 1..end);
                tests.push(quote!(#field.is_none() && #following > #room));
            }
        }
        tests
    }

    /// For each run of members that may not be empty, whether it is.
    fn empty_runs(&mut self, fields: &Fields<'_>) -> Vec<TokenStream> {
        let counts = fields.record.non_empty.iter().map(|run| self.count_run(fields, Context::Map, run.clone()));
        counts.map(|count| quote!(#count == 0)).collect()
    }

    /// Writes a group as a whole array or map, given the statements that write its entries.
    pub(super) fn enclose(
        &mut self,
        container: &Container,
        count: TokenStream,
        write: TokenStream,
        repeats_key: TokenStream,
    ) -> TokenStream {
        let doubt = doubt(&container.read_back, &repeats_key, &[quote!(true)], None);
        self.write_between(container.context, start(container.context, count), write, doubt)
    }

    /// Puts the statements that write entries between the start and the end of their container.
    fn write_between(
        &mut self,
        context: Context,
        start: TokenStream,
        write: TokenStream,
        doubt: Option<TokenStream>,
    ) -> TokenStream {
        let kind = if context == Context::Array { quote!(array) } else { quote!(map) };
        let end = doubt.map_or(quote!(end()), |doubt| {
            let codec = if self.item.wire.is_some() {
                self.codec(&Repr::Body)
            } else {
                self.rust_type(&Repr::Body, Paths::Inferred)
            };
            let checker = if self.item.borrows { self.via_probe(&codec) } else { codec.clone() };
            let value = &self.value;
            quote!(end_probed::<#codec, rt::Is<#checker>>(#value, |place| { #doubt }))
        });
        let mutable = (!write.is_empty()).then(|| quote!(mut));
        quote! {
            let #mutable #kind = sink.#start?;
            #write
            #kind.#end
        }
    }

    pub(super) fn write_entries(&mut self, fields: &Fields<'_>, context: Context) -> TokenStream {
        let calls = fields.slots().map(|(position, slot)| match context {
            Context::Array => self.write_element(slot, fields.reference(position)),
            Context::Map => self.write_member(slot, fields, position),
        });
        calls.map(|call| quote!(#call?;)).collect()
    }

    /// How many elements or members the record has.
    pub(super) fn count(&mut self, fields: &Fields<'_>, context: Context) -> TokenStream {
        self.count_run(fields, context, 0..fields.record.slots.len())
    }

    fn count_run(&mut self, fields: &Fields<'_>, context: Context, run: Range<usize>) -> TokenStream {
        let kind = if context == Context::Array { quote!(WritePart) } else { quote!(WriteMembers) };
        let mut fixed = 0;
        let mut terms = Vec::new();
        for (position, slot) in fields.slots().take(run.end).skip(run.start) {
            let field = fields.receiver(position);
            let reference = fields.reference(position);
            match (&slot.content, &slot.key) {
                (Content::Group { repr, is_nested }, _) => {
                    let group = self.group_codec(repr, *is_nested);
                    terms.push(match slot.is_once() {
                        true => quote!(<#group as rt::#kind>::count(#reference)),
                        false => quote!(<#group as rt::#kind>::count_all(#field.as_slice())),
                    });
                }
                (_, SlotKey::None | SlotKey::Literal(_) | SlotKey::Keyed(_)) if slot.is_once() => fixed += 1,
                (_, SlotKey::None | SlotKey::Literal(_) | SlotKey::Keyed(_)) if slot.is_optional() => {
                    terms.push(quote!(#field.is_some() as usize))
                }
                _ => terms.push(quote!(#field.len())),
            }
        }
        if fixed > 0 || terms.is_empty() {
            terms.insert(0, literals::index(fixed));
        }
        // A long chain of additions is a deep tree for rustc.
        if terms.len() > 32 { quote!([#(#terms),*].iter().sum::<usize>()) } else { quote!(#(#terms)+*) }
    }

    /// The call that writes one slot to `array`.
    fn write_element(&mut self, slot: &Slot, field: TokenStream) -> TokenStream {
        let label = &slot.label;
        match (&slot.content, slot.min, slot.max) {
            (Content::Constant(constant), ..) => {
                let constant = literals::atom(constant);
                quote!(array.constant(#constant))
            }
            (Content::Item(repr), 1, 1) => {
                let codec = self.codec(repr);
                quote!(array.item::<#codec>(#label, #field))
            }
            (content, 1, 1) => {
                let group = self.part(content);
                quote!(array.group::<#group>(#label, #field))
            }
            (content, 0, 1) => {
                let part = self.part(content);
                quote!(array.optional::<#part>(#label, #field))
            }
            (content, min, max) => {
                let part = self.part(content);
                let bounds = literals::bounds(min, max);
                let name = slot.field.as_ref().map_or("", |field| &field.name);
                quote!(array.repeated::<#part>(#name, #field, #bounds))
            }
        }
    }

    /// The call that writes one slot to `map`.
    fn write_member(&mut self, slot: &Slot, fields: &Fields<'_>, position: usize) -> TokenStream {
        let label = &slot.label;
        let bounds = bounds(slot.min, slot.max);
        let field = fields.reference(position);
        let receiver = fields.receiver(position);
        let slice = if slot.is_once() { quote!(::core::slice::from_ref(#field)) } else { quote!(#receiver.as_slice()) };
        match (&slot.key, &slot.content) {
            (SlotKey::Literal(key), Content::Constant(constant)) => {
                let key = atom(key);
                let constant = atom(constant);
                quote!(map.constant(#key, #constant))
            }
            (SlotKey::Literal(key), content) => {
                let key = atom(key);
                let codec = self.content_codec(content);
                let method = if slot.is_once() { quote!(field) } else { quote!(optional) };
                quote!(map.#method::<#codec>(#label, #key, #field))
            }
            (SlotKey::Keyed(key), _) => {
                let pair = self.pair(key, slot);
                quote!(map.keyed::<#pair>(#label, #slice))
            }
            (SlotKey::Table { key, .. }, _) => {
                let pair = self.pair(key, slot);
                quote!(map.table::<#pair>(#field, #bounds))
            }
            (SlotKey::None, content) => {
                let group = self.content_codec(content);
                let name = slot.field.as_ref().map_or("", |field| &field.name);
                if slot.is_once() {
                    quote!(map.group::<#group>(#field))
                } else {
                    quote!(map.groups::<#group>(#name, #slice, #bounds))
                }
            }
        }
    }

    /// Whether a wildcard's table in the record has one of `keys`; `None` if there can be no table.
    pub(super) fn repeats_key(&mut self, fields: &Fields<'_>) -> Option<TokenStream> {
        let tests = fields.slots().filter_map(|(position, slot)| {
            let field = fields.reference(position);
            let receiver = fields.receiver(position);
            match (&slot.key, &slot.content) {
                (SlotKey::Table { key, is_early: false, .. }, _) => {
                    let pair = self.pair(key, slot);
                    Some(quote!(rt::repeats_key::<#pair>(#field, keys)))
                }
                (_, group @ Content::Group { .. }) => {
                    let group = self.content_codec(group);
                    let test = quote!(<#group as rt::WriteMembers>::repeats_key);
                    Some(if slot.is_once() {
                        quote!(#test(#field, keys))
                    } else {
                        quote!(#receiver.iter().any(|group| #test(group, keys)))
                    })
                }
                _ => None,
            }
        });
        let tests: Vec<_> = tests.collect();
        (!tests.is_empty()).then(|| quote!(#(#tests)||*))
    }
}

fn start(context: Context, count: TokenStream) -> TokenStream {
    if context == Context::Array { quote!(array(|| #count)) } else { quote!(map(|| #count)) }
}

/// The code that tells whether a value at `place` has to be read back; `None` if it never has to be.
/// `lacks` are the tests for gaps or for empty runs.
fn doubt(
    read_back: &ReadBack,
    repeats_key: &TokenStream,
    lacks: &[TokenStream],
    fields: Option<&Fields<'_>>,
) -> Option<TokenStream> {
    match read_back {
        ReadBack::Never | ReadBack::Spared => None,
        ReadBack::Always => Some(quote!(true)),
        ReadBack::OnGaps => (!lacks.is_empty()).then(|| quote!(#(#lacks)||*)),
        ReadBack::InJson(otherwise) => {
            let otherwise = doubt(otherwise, repeats_key, lacks, fields).into_iter();
            Some(quote!(place.is_json() #(|| #otherwise)*))
        }
        ReadBack::OnEmptyRun(otherwise) => {
            let otherwise = doubt(otherwise, repeats_key, &[], fields).into_iter();
            Some(quote!(#(#lacks)||* #(|| { #otherwise })*))
        }
        ReadBack::OnKeys { literals, has_twins, yielding, opens_text } => {
            let vacancies =
                fields.zip(literals.as_ref()).map(|(fields, literals)| vacancies(fields, literals, yielding));
            let is_vacant = match vacancies.filter(|arms| !arms.is_empty()) {
                Some(arms) => quote!(|position| match position { #arms _ => false }),
                None => quote!(|_| false),
            };
            let scalars = literals.iter().flatten().filter_map(|literal| literal.value.as_scalar());
            let filter = literals::mask(scalars.map(cddl_runtime::rt::key_bit).fold(0, |all, bit| all | bit));
            let literals = literals.as_ref().map_or(quote!(rt::None), |literals| {
                let literals = literals.iter().map(atom);
                quote!(rt::Some(&[#(#literals),*]))
            });
            Some(quote! {
                let keys = &rt::ReservedKeys {
                    literals: #literals, filter: #filter, has_twins: #has_twins, is_vacant: &#is_vacant, opens_text: #opens_text, place
                };
                #repeats_key
            })
        }
    }
}

/// For each field with a `yielding` key, an arm from that key's positions in `literals` to whether it is absent.
fn vacancies(fields: &Fields<'_>, literals: &[Constant], yielding: &[Constant]) -> TokenStream {
    let mut arms = TokenStream::new();
    for (position, slot) in fields.slots() {
        if let SlotKey::Literal(key) = &slot.key
            && yielding.contains(key)
        {
            let find = |spelling: &Value| literals.iter().position(|literal| literal.value == *spelling);
            let spellings = key.spellings().filter_map(find).map(literals::index);
            let field = fields.receiver(position);
            arms.extend(quote!(#(#spellings)|* => #field.is_none(),));
        }
    }
    arms
}
