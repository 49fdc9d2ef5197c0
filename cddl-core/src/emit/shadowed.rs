//! The trials that a type choice makes before those of its own variants. `lower::shadowed` explains them.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::maps::keys::{is_known_by_head, place_among};
use super::{Emitter, literals};
use crate::lower::items::repr::Repr;
use crate::lower::items::{Container, ItemKind, Items, Payload, Route, SlotKey};
use crate::model::{Constant, Context};

/// What a glance at a map can tell about an alternative.
enum Clue<'a> {
    /// The map has to start with one of these keys.
    FirstKeys(Vec<&'a Constant>),
    /// It takes other keys too, but has to have this one.
    Member(&'a Constant),
}

impl Emitter<'_> {
    /// Returns the first of them that matches. A failure is not traced, since the variants will try it again.
    pub(super) fn try_shadowed(&mut self) -> TokenStream {
        let (items, routes) = (self.items, &self.item.tried_first);
        // Extended JSON spells keys in its own way.
        let clues: Vec<_> =
            routes.iter().map(|route| clue(items, route).filter(|_| !self.options.extended_json)).collect();
        let first_keys =
            clues.iter().flat_map(|clue| if let Some(Clue::FirstKeys(keys)) = clue { &keys[..] } else { &[] });
        let keys = Vec::from_iter(BTreeSet::from_iter(first_keys.copied()));
        let glance = (!keys.is_empty()).then(|| place_among(&keys, quote!(decoder.peek_first_key())));
        let mut code: TokenStream = glance.map(|place| quote!(let key = #place;)).unwrap_or_default();
        for (route, clue) in routes.iter().zip(&clues) {
            let read = match items.payload_at(route) {
                Some(Payload::Item(repr)) => {
                    let codec = self.codec(repr);
                    quote!(decoder.read::<#codec>())
                }
                Some(Payload::Constant(constant)) => {
                    let constant = literals::atom(constant);
                    quote!(decoder.constant(&#constant))
                }
                Some(Payload::Record { .. }) | None => continue,
            };
            let (pattern, value) = self.variant_by_route(route);
            let result = self.delivery().hand_over(value);
            let trial = quote!(if let rt::Some(#pattern) = decoder.attempt_quietly(|decoder| #read) { return rt::Ok(#result); });
            code.extend(match clue {
                Some(Clue::FirstKeys(own)) => {
                    let places = (0..keys.len()).filter(|&place| own.contains(&keys[place])).map(literals::index);
                    quote!(if ::core::matches!(key, #(#places)|*) { #trial })
                }
                Some(Clue::Member(key)) => {
                    let key = literals::atom(key);
                    quote!(if decoder.has_member(#key) { #trial })
                }
                None => trial,
            });
        }
        code
    }

    /// A pattern for what is read at the end of a route, and the value of the whole choice that is made from that.
    pub(super) fn variant_by_route(&self, route: &Route) -> (TokenStream, TokenStream) {
        let is_constant = matches!(self.items.payload_at(route), Some(Payload::Constant(_)));
        let mut value = (!is_constant).then(|| quote!(item));
        let pattern = value.clone().unwrap_or(quote!(()));
        for &step in route.iter().rev() {
            let path = self.path_to(&self.items[step.0]);
            let name = self.items.variant_at(step).map(|variant| format_ident!("{}", variant.name));
            let payload = value.map(|inner| quote!((#inner)));
            value = Some(quote!(#path::#name #payload));
        }
        (pattern, value.unwrap_or_default())
    }
}

/// Only a struct for a map with a required key gives one.
fn clue<'a>(items: &'a Items, route: &Route) -> Option<Clue<'a>> {
    let Payload::Item(repr) = items.payload_at(route)? else { return None };
    let &Repr::Item(id) = items.resolve(repr) else { return None };
    let item = Some(&items[id]).filter(|item| item.wire.is_none() && item.provider.is_none())?;
    let ItemKind::Struct(record, Container { context: Context::Map, .. }) = &item.kind else { return None };
    let keys = record.slots.iter().map(|slot| match &slot.key {
        SlotKey::Literal(key) if is_matched_by_head(key) => Some(key),
        _ => None,
    });
    let required = keys.clone().zip(&record.slots).find_map(|(key, slot)| key.filter(|_| slot.min > 0))?;
    Some(keys.collect::<Option<_>>().map_or(Clue::Member(required), Clue::FirstKeys))
}

fn is_matched_by_head(key: &Constant) -> bool {
    key.in_json.is_none() && is_known_by_head(key) && (key.value.as_int().is_some() || key.value.as_text().is_some())
}
