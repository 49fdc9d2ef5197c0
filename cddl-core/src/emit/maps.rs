//! The entries of a record as members of a map.

use cddl_runtime::Value;
use cddl_runtime::rt::{MANY, unchecked_cbor};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::literals::{self, atom, bounds};
use super::records::{Fields, local};
use crate::lower::items::{Content, Key, Record, Slot};
use crate::lower::repr::Repr;

impl Emitter<'_> {
    pub(super) fn content_codec(&mut self, content: &Content) -> TokenStream {
        match content {
            Content::Constant(constant) => self.codec(&Repr::Unit(constant.clone())),
            Content::Item(repr) => self.codec(repr),
            Content::Group { repr, is_nested } => self.group_codec(repr, *is_nested),
        }
    }

    fn content_checker(&mut self, content: &Content) -> TokenStream {
        if let Content::Item(repr) = content { self.checker(repr) } else { self.content_codec(content) }
    }

    /// The codecs of a key that is not one literal and of its value, as generic arguments.
    pub(super) fn pair(&mut self, key: &Repr, slot: &Slot) -> TokenStream {
        let (key, value) = (self.codec(key), self.content_codec(&slot.content));
        quote!(#key, #value)
    }

    /// Reads a whole map from `decoder`, in rounds of its fields.
    pub(super) fn read_in_one_pass(&mut self, fields: &Fields<'_>) -> TokenStream {
        let (mut keys, mut locals, mut reads, mut results) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let table = fields.slots().find_map(|(position, slot)| match &slot.key {
            Key::Table { key, .. } => Some((self.pair(key, slot), local(position))),
            _ => None,
        });
        let other_key = match table {
            Some((pair, local)) => quote!(map.extra::<#pair>(&mut #local)?;),
            None => quote!(map.unexpected()?;),
        };
        for (position, slot) in fields.slots() {
            let (local, label) = (local(position), &slot.label);
            match &slot.key {
                Key::Literal(key) => {
                    let index = literals::index(keys.len());
                    let (arguments, mut found) = (quote!(_KEYS[#index], #label, &mut #local), quote!(#local));
                    keys.push(literals::bytes(&unchecked_cbor::<Value>(&key.value)));
                    locals.push(quote!(let mut #local = rt::None;));
                    reads.push(match &slot.content {
                        Content::Constant(constant) => {
                            let constant = atom(constant);
                            quote!(map.constant(#arguments, &#constant)?;)
                        }
                        content if slot.falls_through => {
                            let codec = self.content_codec(content);
                            found = quote!(#local.flatten());
                            quote!(if map.declines::<#codec>(#arguments)? { #other_key })
                        }
                        content => {
                            let codec = self.content_codec(content);
                            quote!(map.field::<#codec>(#arguments)?;)
                        }
                    });
                    let key = atom(key);
                    results.push(if slot.min > 0 { quote!(map.required(&#key, #found)?) } else { found });
                }
                Key::Table { .. } => {
                    let (bounds, is_free) = (bounds(slot.min, slot.max), (slot.min, slot.max) == (0, MANY));
                    locals.push(quote!(let mut #local = rt::BTreeMap::new();));
                    results.push(if is_free { quote!(#local) } else { quote!(map.counted(#local, #bounds)?) });
                }
                // Lowering sends these to the planner.
                Key::None | Key::Keyed(_) => results.push(quote!(rt::Err(rt::Miss)?)),
            }
        }
        let result = fields.assemble(&results);
        quote! {
            const _KEYS: &[&[u8]] = &[#(#keys),*];
            #(#locals)*
            let mut map = decoder.fields()?;
            while map.has_more() {
                #(#reads)*
                if map.is_at_other_key(_KEYS) { #other_key }
            }
            #result
        }
    }

    /// The record's layout, for the planner.
    pub(super) fn shape(&mut self, record: &Record) -> TokenStream {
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
    pub(super) fn read_claims(&mut self, fields: &Fields<'_>) -> TokenStream {
        let reads = fields.slots().map(|(_, slot)| {
            let (method, codecs) = match (&slot.key, &slot.content) {
                (Key::Literal(key), Content::Constant(constant)) => {
                    let (key, constant) = (atom(key), atom(constant));
                    return quote!(map.constant(&#key, &#constant)?);
                }
                (Key::Literal(_), content) if slot.is_once() => (quote!(required), self.content_codec(content)),
                (Key::Literal(_), content) => (quote!(optional), self.content_codec(content)),
                (Key::Keyed(key), _) if slot.is_once() => (quote!(keyed), self.pair(key, slot)),
                (Key::Keyed(key), _) => (quote!(optional_keyed), self.pair(key, slot)),
                (Key::Table { key, .. }, _) => (quote!(table), self.pair(key, slot)),
                (Key::None, group) if slot.is_once() => (quote!(group), self.content_codec(group)),
                (Key::None, group) if slot.is_optional() => (quote!(optional_group), self.content_codec(group)),
                (Key::None, group) => (quote!(repeated), self.content_codec(group)),
            };
            let arguments = match &slot.key {
                Key::Literal(key) => [quote!(&), atom(key)].into_iter().collect(),
                Key::Table { is_early, .. } => {
                    let bounds = bounds(slot.min, slot.max);
                    quote!(#bounds, #is_early)
                }
                Key::Keyed(_) | Key::None => quote!(),
            };
            quote!(map.#method::<#codecs>(#arguments)?)
        });
        fields.assemble(&reads.collect::<Vec<_>>())
    }
}
