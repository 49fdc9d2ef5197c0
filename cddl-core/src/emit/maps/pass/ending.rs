//! What follows the loop over the members: going back for those that were held, and checking the whole map.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Pass, together};
use crate::emit::delivery::Delivery;
use crate::emit::literals::atom;
use crate::emit::maps::groups::{Revisit, check_counts, restore_orders};
use crate::emit::maps::guards;
use crate::emit::records::{Fields, local};
use crate::lower::items::{Slot, SlotKey};
use crate::lower::maps::{MemberSource, Members};

impl Pass<'_, '_, '_> {
    /// Goes back for the held members.
    pub(super) fn revisit(&mut self) -> Option<TokenStream> {
        if !self.holds_members() {
            return None;
        }
        let rest = self.members.filter(|members| members.takes_the_rest).map(|_| self.offer(&quote!(held.map)));
        let rest = rest.map(|offer| quote!(while held.advance() { #offer }));
        let is_early = self.early_codecs.iter().map(Option::is_some).collect();
        let reads = Revisit::new(self.emitter, self.map, is_early).root(self.target);
        let sketch = guards::sketch(self.map);
        let others = if self.map.holds_others { quote!(others) } else { quote!([]) };
        let revisit = quote! {
            static _SKETCH: rt::Sketch = #sketch;
            let mut held = map.revisit(&held, &#others, &_SKETCH);
            #reads
            #rest
            held.finish()?;
        };
        Some(self.unless_needless(revisit))
    }

    /// Runs `revisit` unless no held key has been seen and none is needed, or unless a sole member is all there is.
    fn unless_needless(&self, revisit: TokenStream) -> TokenStream {
        let Some(members) = self.members else { return revisit };
        let positions = self.held_positions();
        let are_optional = positions.iter().all(|&at| matches!(members.sources[at], MemberSource::Optional { .. }));
        let locals = together(&self.revisited_locals());
        let sole = positions.first().filter(|_| !self.sole_members.is_empty());
        let revisit = if sole.is_some() { quote!(rt::rarely(()); #revisit) } else { revisit };
        match (sole.map(|&position| self.target.field(position)), are_optional) {
            (None, false) => revisit,
            (None, true) if self.target.is_in_place() => quote!(if !held.is_empty() { #revisit }),
            (None, true) => {
                let absent = together(&vec![quote!(rt::None); positions.len()]);
                quote!(let #locals = if held.is_empty() { #absent } else { #revisit #locals };)
            }
            (Some(Some(field)), true) => quote!(if !held.is_empty() && #field.is_none() { #revisit }),
            (Some(Some(field)), false) => {
                quote!(if let rt::Some(value) = sole { rt::overwrite(&mut #field, value); } else { #revisit })
            }
            (Some(None), true) => {
                quote!(let #locals = if sole.is_some() || held.is_empty() { sole } else { #revisit #locals };)
            }
            (Some(None), false) => {
                quote!(let #locals = if let rt::Some(value) = sole { value } else { #revisit #locals };)
            }
        }
    }

    /// Checks what the root asks of the whole map, and gives its value.
    pub(super) fn build(&self, members: &Members<'_>, fields: &Fields<'_>) -> TokenStream {
        let counts = check_counts(members, &quote!(map), |position| self.place(position));
        let orders = restore_orders(members, |position| self.place(position));
        let required_key = |position: usize| match (&members.record.slots[position], &members.sources[position]) {
            (slot @ Slot { key: SlotKey::Literal(key), .. }, MemberSource::Direct { .. }) if slot.is_once() => {
                let key = atom(key);
                let label = &slot.label;
                Some(quote!(&#key, #label))
            }
            _ => None,
        };
        let read = |position: usize| {
            let local = local(position);
            required_key(position)
                .filter(|_| !self.is_wide)
                .map_or(quote!(#local), |key| quote!(map.required(#key, #local)?))
        };
        if self.target.is_in_place() {
            let rest = (0..members.sources.len()).filter(|&position| self.own_field(position).is_none());
            let statements = rest.map(|position| match required_key(position) {
                Some(_) => {
                    let check = read(position);
                    quote!(#check;)
                }
                None => fields.store(position, &read(position)),
            });
            return quote!(#counts #orders #(#statements)* rt::Ok(()));
        }
        if !self.is_wide {
            let value = fields.assemble(&(0..members.sources.len()).map(read).collect::<Vec<_>>(), Delivery::ByValue);
            return quote!(#counts #orders #value);
        }
        let mut checks = Vec::new();
        let mut patterns = Vec::new();
        for &position in &self.positions {
            let place = self.place(position);
            let local = local(position);
            let key = required_key(position);
            patterns.push(if key.is_some() { quote!(rt::Some(#local)) } else { quote!(#local) });
            checks.extend(key.map(|key| quote!(if #place.is_none() { return rt::Err(map.missing(#key)); })));
        }
        let value = fields.build_from_locals();
        let otherwise = (!checks.is_empty()).then(|| quote!(_ => rt::Err(rt::Miss)));
        quote! {
            #counts
            #orders
            #(#checks)*
            match fields { (#(#patterns),*) => rt::Ok(#value), #otherwise }
        }
    }
}
