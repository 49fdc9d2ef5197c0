//! Expressions that read a type from `reader`, and give a `ReadResult` of it.

use cddl_runtime::Value;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{bounds, encoded, size};
use crate::emit::records::{Fields, local};
use crate::emit::rust_types::Paths;
use crate::emit::{Emitter, literals};
use crate::lower::items::repr::{Repr, primitive};
use crate::lower::items::{Container, Content, ItemKind, Payload, Slot, Variant};
use crate::lower::maps::Group;
use crate::model::{Constant, Context};

impl Emitter<'_> {
    pub(super) fn read_view(&self, repr: &Repr) -> TokenStream {
        if self.reads_itself(repr) {
            let ty = self.rust_type(repr, Paths::Inferred);
            return quote!(<#ty as rt::Decode<'_>>::read(reader));
        }
        let closure = |inner: &Repr| {
            let read = self.read_view(inner);
            quote!(|reader| #read)
        };
        match self.items.resolve(repr) {
            Repr::Body => quote!(_read_body(reader)),
            Repr::Float { bits: 64, .. } => quote!(reader.float64()),
            Repr::Float { bits, .. } => {
                let is_half = *bits == 16;
                quote!(reader.float32(#is_half))
            }
            &Repr::Int(min, max) => {
                let ty = format_ident!("{}", primitive(min, max).0);
                let min = literals::int(min);
                let max = literals::int(max);
                quote!(reader.int::<#ty>(#min, #max))
            }
            &Repr::Simple(min, max) => {
                let min = literals::int(min);
                let max = literals::int(max);
                quote!(reader.simple(#min, #max))
            }
            Repr::Unit(constant) => read_constant(constant),
            Repr::Size(inner, min, max) => {
                let method = string_method(inner);
                let bounds = bounds(*min, *max);
                quote!(reader.#method(#bounds))
            }
            Repr::Checked(inner, check) => {
                let read = closure(inner);
                let check = self.view_check(check);
                quote!(reader.checked(#read, #check))
            }
            Repr::And(inner, probe) => {
                let read = closure(inner);
                let probe = self.view_probe(probe);
                quote!(reader.and(#read, #probe))
            }
            Repr::ReadBack(inner) => self.read_view(inner),
            Repr::Tag(number, inner) => {
                let number = literals::int(*number);
                let read = closure(inner);
                quote!(reader.tagged(#number, #read))
            }
            Repr::AnyTag(check, inner) => {
                let check = check.as_ref().map_or(quote!(|_| true), |check| self.view_check(check));
                let read = closure(inner);
                quote!(rt::Tagged::read_with(reader, #check, #read))
            }
            Repr::Nullable(inner) => {
                let read = closure(inner);
                quote!(reader.nullable(#read))
            }
            whole @ Repr::Boxed(inner) => {
                let ty = self.rust_type(whole, Paths::Inferred);
                let form = self.form(inner);
                let test = self.view_test(inner);
                quote!(<#ty>::read_with(reader, &#form, #test))
            }
            whole @ Repr::List(inner, min, max) => {
                let ty = self.rust_type(whole, Paths::Inferred);
                let bounds = bounds(*min, *max);
                let form = self.form(inner);
                let read = self.read_view(inner);
                quote!(<#ty>::read_array(reader, &#form, (#bounds), |reader| { reader.element()?; #read.map(|_| ()) }))
            }
            whole @ Repr::Groups { group, is_nested, min, max } => {
                let ty = self.rust_type(whole, Paths::Inferred);
                let bounds = bounds(*min, *max);
                let form = group_form();
                let read = self.read_group_of(group, *is_nested, &quote!(false));
                quote!(<#ty>::read_array(reader, &#form, (#bounds), |reader| #read.map(|_| ())))
            }
            whole @ Repr::Table(key, value, min, max, _) => {
                let ty = self.rust_type(whole, Paths::Inferred);
                let bounds = bounds(*min, *max);
                let form = self.pair_form(key, value);
                let key = self.read_view(key);
                let value = self.read_view(value);
                quote!(<#ty>::read_map(reader, &#form, (#bounds), |reader| { _ = #key?; #value.map(|_| ()) }))
            }
            Repr::Item(_)
            | Repr::External { .. }
            | Repr::Kept(_)
            | Repr::Runtime(_)
            | Repr::Cbor(_)
            | Repr::CborSeq(_)
            | Repr::Bool
            | Repr::Text
            | Repr::Bytes
            | Repr::CowText
            | Repr::CowBytes
            | Repr::ByteArray(_) => {
                quote!(rt::Decode::read(reader))
            }
        }
    }

    /// Whether the Rust type's own implementations read and write exactly this.
    pub(super) fn reads_itself(&self, repr: &Repr) -> bool {
        self.is_own_codec(repr) || matches!(repr, Repr::Cbor(_) | Repr::CborSeq(_) | Repr::Kept(_))
    }

    /// A closure that reads the type only to check it.
    pub(super) fn view_test(&self, repr: &Repr) -> TokenStream {
        if let Repr::Runtime("Value") = self.items.resolve(repr) {
            return quote!(|reader| reader.valid_item());
        }
        let read = self.read_view(repr);
        quote!(|reader| #read.map(|_| ()))
    }

    /// The runtime's `Form`: where the type has fixed tags and groups, which do not show in its Rust type.
    pub(super) fn form(&self, repr: &Repr) -> TokenStream {
        self.uncommon_form(repr, 0).unwrap_or(quote!(rt::Form::PLAIN))
    }

    pub(super) fn pair_form(&self, key: &Repr, value: &Repr) -> TokenStream {
        form_of_parts(0, &[self.uncommon_form(key, 0), self.uncommon_form(value, 0)]).unwrap_or(quote!(rt::Form::PLAIN))
    }

    fn uncommon_form(&self, repr: &Repr, tags: usize) -> Option<TokenStream> {
        let parts = match repr {
            Repr::Tag(_, inner) => return self.uncommon_form(inner, tags + 1),
            Repr::Size(inner, ..) | Repr::Checked(inner, _) | Repr::And(inner, _) | Repr::ReadBack(inner) => {
                return self.uncommon_form(inner, tags);
            }
            Repr::Groups { .. } => vec![Some(group_form())],
            _ => repr.parts().into_iter().map(|(part, _)| self.uncommon_form(part, 0)).collect(),
        };
        form_of_parts(tags, &parts)
    }

    /// Reads the item without its tags and controls.
    pub(super) fn read_view_body(&self) -> TokenStream {
        let name = self.name();
        let ty = self.rust_type(&Repr::Body, Paths::Inferred);
        match &self.item.kind {
            ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => {
                let read = self.read_view(repr);
                quote!(#read.map(#name))
            }
            ItemKind::Constant(constant) | ItemKind::Const(constant) => {
                let read = read_constant(constant);
                quote!(#read.map(|()| #name))
            }
            ItemKind::Struct(record, container) if !container.is_group || container.context == Context::Map => {
                self.read_view_container(&self.struct_fields(record), container)
            }
            ItemKind::Enum { container: Some(Container { context: Context::Map, .. }), .. } => {
                self.read_view_map(Group::Choice(self.id), None)
            }
            ItemKind::Struct(..) | ItemKind::Enum { container: Some(_), .. } => quote! {
                let array = reader.open_array()?;
                let value = <#ty as rt::Decode<'_>>::read_group(reader, true)?;
                reader.close_array(array).map(|()| value)
            },
            ItemKind::Enum { variants, trial_order, container: None, .. } => {
                self.read_view_choice(&trial_order.iter().map(|&position| &variants[position]).collect::<Vec<_>>())
            }
        }
    }

    fn read_view_container(&self, fields: &Fields<'_>, container: &Container) -> TokenStream {
        if container.context == Context::Map {
            return self.read_view_map(Group::Record(fields.record), Some(fields));
        }
        let elements = self.read_view_elements(fields, &quote!(true));
        let value = fields.build_from_locals();
        quote! {
            let array = reader.open_array()?;
            #elements
            reader.close_array(array)?;
            rt::Ok(#value)
        }
    }

    /// Constants that follow each other are found in one look.
    fn read_view_choice(&self, variants: &[&Variant]) -> TokenStream {
        let is_constant =
            |variant: &Variant| matches!(&variant.payload, Payload::Constant(constant) if is_simple(constant));
        let runs = variants.chunk_by(|first, second| is_constant(first) && is_constant(second));
        let reads = runs.map(|run| {
            let path = self.variant_path(run[0]);
            match &run[0].payload {
                Payload::Constant(constant) if run.len() == 1 => {
                    let read = read_constant(constant);
                    quote!(#read.map(|()| #path))
                }
                Payload::Constant(_) => self.read_view_constants(run),
                Payload::Item(repr) => {
                    let read = self.read_view(repr);
                    quote!(#read.map(#path))
                }
                Payload::Record { record, container, is_tuple } => {
                    let fields = Fields::of_variant(record, path, *is_tuple);
                    container.iter().map(|container| self.read_view_container(&fields, container)).collect()
                }
            }
        });
        let shadowed = self.item.tried_first.iter().filter_map(|route| {
            let read = match self.items.payload_at(route)? {
                Payload::Item(repr) => self.read_view(repr),
                Payload::Constant(constant) => read_constant(constant),
                Payload::Record { .. } => return None,
            };
            let (pattern, value) = self.variant_by_route(route);
            Some(quote!(#read.map(|#pattern| #value)))
        });
        first_match(shadowed.chain(reads).collect())
    }

    fn read_view_constants(&self, variants: &[&Variant]) -> TokenStream {
        let constants = variants.iter().filter_map(|variant| match &variant.payload {
            Payload::Constant(constant) => Some(encoded(constant)),
            Payload::Item(_) | Payload::Record { .. } => None,
        });
        let arms = variants.iter().enumerate().map(|(place, variant)| {
            let path = self.variant_path(variant);
            let pattern = literals::index(place);
            if place + 1 == variants.len() { quote!(_ => #path) } else { quote!(#pattern => #path) }
        });
        quote!(reader.one_of(&[#(#constants),*]).map(|place| match place { #(#arms),* }))
    }

    /// Reads the item as a group in the open array, of which it is the `last` part or not.
    pub(super) fn read_view_group(&self) -> TokenStream {
        let read = |fields: &Fields<'_>, end: TokenStream| {
            let elements = self.read_view_elements(fields, &quote!(last));
            let value = fields.build_from_locals();
            quote!(#elements #end rt::Ok(#value))
        };
        match &self.item.kind {
            ItemKind::Struct(record, _) => read(&self.struct_fields(record), quote!()),
            ItemKind::Enum { variants, .. } => first_match(
                self.branches(variants).iter().map(|fields| read(fields, quote!(reader.end_if(last)?;))).collect(),
            ),
            ItemKind::Alias(_) | ItemKind::Newtype { .. } | ItemKind::Constant(_) | ItemKind::Const(_) => {
                first_match(Vec::new())
            }
        }
    }

    /// Statements that give each slot its local.
    fn read_view_elements(&self, fields: &Fields<'_>, last: &TokenStream) -> TokenStream {
        let statements = fields.slots().map(|(position, slot)| {
            let last = if slot.is_last && slot.max == 1 { last.clone() } else { quote!(false) };
            let (element, read) = match &slot.content {
                Content::Group { repr, is_nested } => (None, self.read_group_of(repr, *is_nested, &last)),
                content => (Some(quote!(reader.element()?;)), self.read_view(&item_of(content))),
            };
            let local = local(position);
            match (slot.min, slot.max) {
                _ if slot.field.is_none() => quote!(#element #read?;),
                (1, 1) => quote!(#element let #local = #read?;),
                (0, 1) => {
                    let room = size(slot.room);
                    quote!(let #local = reader.optional(#room, |reader| { #element #read });)
                }
                (min, max) => {
let ty = self.field_type(slot, Paths::Inferred);
let form = self.form_of_slot(slot);
let bounds = bounds(min, max);
                    quote!(let #local = <#ty>::read_repeated(reader, &#form, (#bounds), |reader| { #element #read.map(|_| ()) })?;)
                }
            }
        });
        statements.collect()
    }

    fn form_of_slot(&self, slot: &Slot) -> TokenStream {
        if let Content::Group { .. } = slot.content { group_form() } else { self.form(&item_of(&slot.content)) }
    }

    fn read_group_of(&self, group: &Repr, is_nested: bool, last: &TokenStream) -> TokenStream {
        let ty = self.rust_type(group, Paths::Inferred);
        let read = quote!(<#ty as rt::Decode<'_>>::read_group(reader, #last));
        if is_nested { quote!(reader.nested(|reader| #read)) } else { read }
    }
}

/// Whether a constant is all in its head and its string. Comparing the others takes much more code.
fn is_simple(constant: &Constant) -> bool {
    !matches!(constant.value, Value::Float(_) | Value::Array(_) | Value::Map(_) | Value::Tag(..))
}

fn read_constant(constant: &Constant) -> TokenStream {
    let bytes = encoded(constant);
    if is_simple(constant) { quote!(reader.constant(#bytes)) } else { quote!(reader.compound_constant(#bytes)) }
}

/// The type of an entry that is no group.
pub(super) fn item_of(content: &Content) -> Repr {
    match content {
        Content::Constant(constant) => Repr::Unit(constant.clone()),
        Content::Item(repr) | Content::Group { repr, .. } => repr.clone(),
    }
}

/// The method of the reader and of the writer for a string with a size.
pub(super) fn string_method(string: &Repr) -> TokenStream {
    if let Repr::Text = string { quote!(text) } else { quote!(bytes) }
}

/// The form of a group that repeats.
fn group_form() -> TokenStream {
    quote!(rt::Form::Group { is_last: false })
}

fn form_of_parts(tags: usize, parts: &[Option<TokenStream>]) -> Option<TokenStream> {
    let needed = parts.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let count = literals::index(tags);
    let parts = parts[..needed].iter().map(|part| part.clone().unwrap_or(quote!(rt::Form::PLAIN)));
    (tags > 0 || needed > 0).then(|| quote!(rt::Form::Item { tags: #count, parts: &[#(#parts),*] }))
}

/// Tries the alternatives in order.
fn first_match(mut reads: Vec<TokenStream>) -> TokenStream {
    match reads.len() {
        0 => quote!(reader.refuse()),
        1 => reads.remove(0),
        _ => quote! {
            let mut trial = reader.trial();
            #(if let rt::Some(value) = reader.attempt(&mut trial, |reader| { #reads }) { return rt::Ok(value); })*
            rt::Err(rt::Miss)
        },
    }
}
