//! The loop over the members: which key a member has, and what becomes of it.

use proc_macro2::TokenStream;
use quote::quote;

use super::Pass;
use crate::emit::literals::{self, atom};
use crate::emit::maps::groups::early_local;
use crate::emit::maps::wrappers::SoleMember;
use crate::emit::maps::{guards, keys};
use crate::lower::in_place::MOST_LOCALS;
use crate::lower::items::Content;
use crate::lower::maps::MemberSource;

impl Pass<'_, '_, '_> {
    pub(super) fn members_loop(&mut self) -> TokenStream {
        let method = if self.is_wide { quote!(outlined_field) } else { quote!(field) };
        let mut reads = Vec::new();
        let mut pausing = Vec::new();
        let sole_place = self.sole_field().unwrap_or(quote!(sole));
        let pauses = self.pauses();
        for (position, slot, source) in self.slots() {
            let (MemberSource::Direct { may_decline }, label, place) = (source, &slot.label, self.place(position))
            else {
                continue;
            };
            reads.push(match &slot.content {
                Content::Constant(constant) => {
                    let constant = atom(constant);
                    quote!(map.constant(#label, &mut #place, &#constant)?)
                }
                content if *may_decline => {
                    let codec = self.emitter.content_codec(content);
                    let position = literals::index(position);
                    quote!(map.tries::<#codec>(#position, #label, &mut #place)?)
                }
                content => {
                    let codec = self.emitter.content_codec(content);
                    match self.target.field(position).filter(|_| slot.is_once()) {
                        Some(field) => quote!(map.fill::<#codec>(#label, &mut #place, &mut #field)?),
                        None => quote!(map.#method::<#codec>(#label, &mut #place)?),
                    }
                }
            });
        }
        for (key, (held, codec)) in self.map.held.iter().zip(&self.early_codecs).enumerate() {
            let local = early_local(key);
            if let Some(hold) = guards::hold_discriminator(self.map, key) {
                reads.push(hold);
                continue;
            }
            let sole = self.sole_members.iter().find(|member| member.key == key);
            let key = literals::index(key);
            if let Some(SoleMember { content, wrappers, .. }) = sole {
                let codec = self.emitter.codec(content);
                let count = literals::index(self.map.held.len());
                let alternative = wrappers.around(quote!(value));
                let value_in = quote!(|sole| match sole { rt::Some(#alternative) => rt::Some(value), _ => rt::None });
                let arguments = quote!(&mut held, #key, &mut #sole_place, |value| #alternative, #value_in);
                reads.push(quote!(map.hold_sole::<#codec, _, #count>(#arguments)?));
                continue;
            }
            reads.push(match codec.as_ref().zip(held.entries.first().map(|slot| &slot.label)) {
                Some((codec, label)) => {
                    quote!(map.note(&mut held, #key)? && map.#method::<#codec>(#label, &mut #local)?)
                }
                None if pauses => {
                    pausing.push(reads.len());
                    quote!(map.hold_or_pause(&mut held, #key)?)
                }
                None => quote!(map.hold(&mut held, #key)?),
            });
        }
        let otherwise = match self.map.holds_others {
            true => quote!(map.hold_other(&mut others)?;),
            false => self.offer(&quote!(map)),
        };
        if reads.is_empty() {
            return quote!(while map.next_key().is_some() { #otherwise });
        }
        let keys = self.keys();
        let place = keys::place_among(&keys, quote!(head));
        if reads.len() > MOST_LOCALS {
            let places = (0..reads.len()).map(literals::index);
            return quote! {
                while let rt::Some(head) = map.next_key() {
                    let key = #place;
                    let is_taken = match key { #(#places => #reads,)* _ => false };
                    if !is_taken { #otherwise }
                }
            };
        }
        // The optimiser makes one jump of these conditions, and lets each field run on into the next.
        let own_keys = &keys[..keys.len() - self.map.held.len()];
        let steps = reads.iter().enumerate().map(|(place, read)| {
            if pausing.contains(&place) {
                let place = literals::index(place);
                return quote!(if key == #place { if #read { break; } continue; });
            }
            let next = own_keys.get(place + 1).filter(|key| key.in_json.is_none());
            let (place, next_place) = (literals::index(place), literals::index(place + 1));
            let then = next
                .map(|key| literals::bytes(&key.encoded))
                .map_or(quote!(continue;), |key| quote!(if !map.goes_on_with(#key) { continue; } key = #next_place;));
            quote!(if key == #place && #read { #then })
        });
        quote! {
            while let rt::Some(head) = map.next_key() {
                let mut key = #place;
                #(#steps)*
                #otherwise
            }
        }
    }
}
