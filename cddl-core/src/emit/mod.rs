//! Prints the lowered items as Rust. Nothing here can fail.
//!
//! Types name everything by rooted paths. Each type's implementations sit in an anonymous constant
//! beside it, where `rt` is the runtime's hidden module; helper names there start with `_`, which
//! no generated type does. `hygiene` then fits the tokens of each to the user's crate.

mod accessors;
mod arbitrary;
mod arrays;
mod blanks;
mod borrowing;
mod choices;
mod codecs;
mod constants;
mod constructors;
mod conversions;
mod coverage;
mod definitions;
mod delivery;
mod dispatch;
mod docs;
mod hygiene;
mod literals;
mod maps;
mod modules;
mod option_code;
mod outlining;
#[cfg(feature = "_editor")]
pub(crate) mod preview;
mod records;
mod reuse;
mod rust_types;
mod shadowed;
mod views;
mod writing;

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::lower::items::repr::Repr;
use crate::lower::items::{Container, Item, ItemId, ItemKind, Items};
use crate::lower::maps::{Group, compile, planned_groups};
use crate::model::Context;
use crate::options::Options;
use delivery::Delivery;
pub use modules::Code;
use modules::Printed;
pub(crate) use option_code::check_code_in;
use rust_types::Paths;

pub(crate) fn emit<C: Code>(items: &Items, options: &Options) -> C {
    let runtime = option_code::tokens(options.runtime_path());
    let planned_groups = planned_groups(items, |group| maps::has_both_ways(options) || compile(items, group).is_none());
    let mut order: Vec<_> = items.ids().zip(&items.all).filter(|(_, item)| !item.is_omitted).collect();
    order.sort_by_key(|(_, item)| item.family);
    let facts = reuse::name_of_facts(items);
    let print = |id: ItemId| {
        let item = &items[id];
        let emitter = Emitter {
            items,
            planned_groups: &planned_groups,
            facts: facts.as_ref(),
            id,
            item,
            options,
            runtime: modules::relocate(runtime.clone(), item.scope.module.len()),
            is_linted: C::IS_LINTED,
            value: quote!(self),
            helpers: HashMap::new(),
            helper_items: quote!(),
        };
        Printed { hidden_names: emitter.provision(), item: emitter.item() }
    };
    let mut code = C::default();
    let version = env!("CARGO_PKG_VERSION");
    code.add(quote!(const _: () = #runtime::rt::require_version(#version);));
    modules::nest(&mut code, order, 0, options, &print);
    if let Some(name) = &facts {
        code.add(reuse::list_of_facts(items, name));
    }
    if let Some(recipes) = &items.recipes {
        code.add(arbitrary::implementations(items, recipes, options, C::IS_LINTED));
    }
    code
}

/// Prints one item.
struct Emitter<'a> {
    items: &'a Items,
    /// The groups that are part of a map which the planner reads.
    planned_groups: &'a HashSet<ItemId>,
    /// The name of the list that reusing schemas check.
    facts: Option<&'a Ident>,
    id: ItemId,
    item: &'a Item,
    options: &'a Options,
    runtime: TokenStream,
    /// See [`Code::IS_LINTED`].
    is_linted: bool,
    /// How the function being printed refers to the value that it writes.
    value: TokenStream,
    /// The types that stand for the item's constants and checks, by the text of their members.
    helpers: HashMap<String, Ident>,
    helper_items: TokenStream,
}

impl Emitter<'_> {
    fn name(&self) -> Ident {
        format_ident!("{}", self.item.name)
    }

    fn item(mut self) -> TokenStream {
        let definition = self.definition();
        if self.item.provider.is_some() || matches!(self.item.kind, ItemKind::Alias(_) | ItemKind::Const(_)) {
            let runtime = &self.runtime;
            let ty = self.rust_type(&Repr::Body, Paths::Inferred);
            let keyword = matches!(self.item.kind, ItemKind::Const(_)).then(|| quote!(const));
            let mention = self.is_linted.then(|| quote!(#runtime::rt::mark_used!(#keyword #ty);));
            let agreement = self.agreement();
            return quote!(#definition #mention #agreement);
        }
        let api = self.api();
        let traits = if self.items.is_heapless { self.view_impls() } else { self.heap_impls() };
        let surroundings = hygiene::Surroundings {
            runtime: &self.runtime,
            ty: self.rust_type(&Repr::Body, Paths::Inferred),
            visibility: modules::visibility(self.options, self.item.scope.module.len()),
            is_linted: self.is_linted,
        };
        let unread_variants = self.unread_variants();
        let implementations = hygiene::enclose(quote!(#api #traits #unread_variants), &surroundings);
        quote!(#definition #implementations)
    }

    /// What reads and writes the item with `cddl-runtime`.
    fn heap_impls(&mut self) -> TokenStream {
        let codec = self.codec_impls();
        let group = self.group_impls();
        let name = self.name();
        let ty = self.own_type();
        let into_owned = self.owning_method();
        let by_encoding = self.item.is_ordered_by_encoding.then(|| quote!(rt::impl_by_encoding!(#ty);));
        let (mode, from_json) =
            self.item.borrows.then(|| (quote!(borrowing), quote!(rt::impl_from_json!(#name);))).unzip();
        let serde = self.options.serde.then(|| quote!(rt::impl_serde!(#mode #name);));
        let blank = self.blank_impl();
        let helpers = &self.helper_items;
        quote!(#into_owned #from_json #blank #codec #group #helpers #by_encoding #serde)
    }

    /// `Decode` and `Encode`.
    fn codec_impls(&mut self) -> TokenStream {
        let name = self.own_type();
        let generics = self.generics();
        let reading = self.reading_generics();
        self.value = if self.item.wire.is_some() { quote!(value) } else { quote!(self) };
        let is_in_place = self.item.is_read_in_place;
        let mut read = outlining::outlined_if_long(self.read_body());
        let mut write = self.write_body();
        self.value = quote!(value);
        let mut body = None;
        if let Some(wire) = &self.item.wire {
            let marker = self.item.borrows.then(|| quote!((::core::marker::PhantomData<&'a ()>)));
            let reader = match is_in_place {
                true => quote! {
                    const BLANK: rt::Option<fn() -> #name> = rt::Some(rt::Blank::blank);
                    #[inline]
                    fn read(decoder: &mut rt::Decoder<'de>) -> rt::ReadResult<#name> {
                        decoder.read_by_filling(<Self as rt::Read>::fill)
                    }
                    #[inline]
                    fn fill(decoder: &mut rt::Decoder<'de>, place: &mut #name) -> rt::ReadResult<()> { #read }
                },
                false => quote! {
                    #[inline]
                    fn read(decoder: &mut rt::Decoder<'de>) -> rt::ReadResult<#name> { #read }
                },
            };
            body = Some(quote! {
                struct _Body #generics #marker;
                impl #generics rt::Part for _Body #generics {
                    type Value = #name;
                }
                impl #reading rt::Read<'de> for _Body #generics { #reader }
                impl #generics rt::Write for _Body #generics {
                    #[inline]
                    fn write<_S: rt::Sink>(value: &#name, sink: _S) -> rt::Written<_S> { #write }
                }
            });
            let wire = self.codec(wire);
            read = if is_in_place { quote!(decoder.fill::<#wire>(place)) } else { quote!(decoder.read::<#wire>()) };
            write = quote!(sink.write::<#wire>(self));
        }
        let decode = match is_in_place {
            true => quote! {
                rt::decode_in_place!('de);
                #[inline]
                fn decode_over_blank(decoder: &mut rt::Decoder<'de>, place: &mut Self) -> rt::ReadResult<()> { #read }
            },
            false => quote! {
                #[inline]
                fn decode(decoder: &mut rt::Decoder<'de>) -> rt::ReadResult<Self> { #read }
            },
        };
        let reads_extended = self.options.extended_json.then(|| {
            quote!(
                const EXTENDED_JSON: bool = true;
            )
        });
        // A reused type may have ordered tables, whatever the options are here.
        let may_have_order = !(self.options.ordered.is_empty() && self.options.reuse.is_empty());
        let keeps_order = (self.options.extended_json && may_have_order).then(|| {
            quote!(
                const KEEPS_ORDER: bool = true;
            )
        });
        let has_json_spellings = self.items.has_json_spellings.then(|| {
            quote!(
                const HAS_JSON_SPELLINGS: bool = true;
            )
        });
        let json_form = self.options.extended_json.then(|| {
            quote! {
                fn json_form(&self) -> rt::Option<rt::Result<rt::Value, rt::Error>> { rt::json_form(self) }
            }
        });
        let any_lifetime = self.rust_type(&Repr::Body, Paths::Inferred);
        let rule = &self.item.rule;
        let rule = (!rule.is_empty()).then(|| quote!(const RULE: &'static str = #rule;));
        quote! {
            impl #reading rt::Decode<'de> for #name {
                #rule
                #reads_extended
                #keeps_order
                #has_json_spellings
                rt::from_cbor!('de);
                #decode
            }
            impl #generics rt::Encode for #name {
                #rule
                rt::to_cbor!();
                rt::accepts_cbor!(#any_lifetime);
                #json_form
                #[inline]
                fn encode<_S: rt::Sink>(&self, sink: _S) -> rt::Written<_S> { #write }
            }
            #body
        }
    }

    /// Reads the item without its tags and controls, from `decoder`.
    fn read_body(&mut self) -> TokenStream {
        let name = self.name();
        let ty = self.rust_type(&Repr::Body, Paths::Inferred);
        let delivery = self.delivery();
        match &self.item.kind {
            ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => {
                let codec = self.codec(repr);
                match delivery {
                    Delivery::ByValue => quote!(decoder.read::<#codec>().map(#name)),
                    Delivery::InPlace => quote!(decoder.fill::<#codec>(&mut place.0)),
                }
            }
            ItemKind::Constant(constant) | ItemKind::Const(constant) => {
                let constant = literals::atom(constant);
                quote!(decoder.constant(&#constant).map(|()| #name))
            }
            ItemKind::Struct(record, container) if !container.is_group => {
                self.read_container(&self.struct_fields(record), container, delivery)
            }
            ItemKind::Struct(record, Container { context: Context::Map, .. }) => {
                self.read_group_as_map(Group::Record(record), delivery)
            }
            ItemKind::Enum { container: Some(Container { context: Context::Map, .. }), .. } => {
                self.read_group_as_map(Group::Choice(self.id), delivery)
            }
            ItemKind::Struct(..) | ItemKind::Enum { container: Some(_), .. } => match delivery {
                Delivery::ByValue => quote!(decoder.array(|array| array.group::<#ty>(true))),
                Delivery::InPlace => quote!(decoder.array(|array| array.fill_group::<#ty>(true, place))),
            },
            ItemKind::Enum { variants, dispatch, container: None, .. } => {
                let shadowed = self.try_shadowed();
                let own = match delivery {
                    Delivery::ByValue => self.read_type_choice(variants, dispatch),
                    Delivery::InPlace => self.fill_type_choice(variants, dispatch),
                };
                quote!(#shadowed #own)
            }
        }
    }

    /// Writes the value without its tags and controls, to `sink`.
    fn write_body(&mut self) -> TokenStream {
        let name = self.rust_type(&Repr::Body, Paths::Inferred);
        let value = self.value.clone();
        match &self.item.kind {
            ItemKind::Alias(repr) | ItemKind::Newtype { repr, .. } => {
                let codec = self.codec(repr);
                quote!(sink.write::<#codec>(&#value.0))
            }
            ItemKind::Constant(constant) | ItemKind::Const(constant) => {
                let constant = literals::atom(constant);
                quote!(sink.constant(#constant))
            }
            ItemKind::Struct(record, container) if !container.is_group => {
                self.write_container(&self.struct_fields(record), container)
            }
            ItemKind::Struct(_, container) | ItemKind::Enum { container: Some(container), .. } => {
                let (group, write) = match container.context {
                    Context::Array => (quote!(<#name as rt::WritePart>), quote!(array.group::<#name>("", #value)?;)),
                    Context::Map => (quote!(<#name as rt::WriteMembers>), quote!(map.group::<#name>(#value)?;)),
                };
                self.enclose(container, quote!(#group::count(#value)), write, quote!(#group::repeats_key(#value, keys)))
            }
            ItemKind::Enum { variants, container: None, .. } => self.write_type_choice(variants),
        }
    }

    /// What lets the item be part of an array or a map.
    fn group_impls(&mut self) -> Option<TokenStream> {
        let name = self.own_type();
        let generics = self.generics();
        let reading = self.reading_generics();
        let is_planned = self.planned_groups.contains(&self.id);
        let (read, group, context) = match &self.item.kind {
            ItemKind::Struct(record, container @ Container { is_group: true, context, .. }) => {
                let fields = self.struct_fields(record);
                let read = match context {
                    Context::Array => Some(self.part_reader(container)),
                    Context::Map => is_planned.then(|| self.record_in_plan(&fields)),
                };
                (read, self.record_group(&fields, *context), context)
            }
            ItemKind::Enum { variants, container: Some(container @ Container { context, .. }), .. } => {
                let read = match context {
                    Context::Array => Some(self.part_reader(container)),
                    Context::Map => is_planned.then(|| self.choice_in_plan(variants)),
                };
                (read, self.choice_group(variants, *context), context)
            }
            ItemKind::Struct(_, Container { is_group: false, .. })
            | ItemKind::Enum { container: None, .. }
            | ItemKind::Alias(_)
            | ItemKind::Newtype { .. }
            | ItemKind::Constant(_)
            | ItemKind::Const(_) => return None,
        };
        let records::GroupWriters { count, write, repeats_key } = group;
        let repeats_key =
            repeats_key.map(|body| quote!(fn repeats_key(value: &Self, keys: &rt::ReservedKeys<'_>) -> bool { #body }));
        Some(match context {
            Context::Array => quote! {
                impl #reading rt::ReadPart<'de> for #name { #read }
                impl #generics rt::WritePart for #name {
                    fn count(value: &Self) -> usize { #count }
                    #[inline]
                    fn write<_A: rt::ArraySink>(_: &str, value: &Self, array: &mut _A) -> rt::Result<(), _A::Error> { #write }
                }
            },
            Context::Map => quote! {
                #read
                impl #generics rt::WriteMembers for #name {
                    fn count(value: &Self) -> usize { #count }
                    #[inline]
                    fn write<_M: rt::MapSink>(value: &Self, map: &mut _M) -> rt::Result<(), _M::Error> { #write }
                    #repeats_key
                }
            },
        })
    }
}
