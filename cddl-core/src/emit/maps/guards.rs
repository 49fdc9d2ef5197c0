//! What a branch asks of a map's keys and constants: as a condition, and as data that explains a refusal.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::keys::{is_known_by_head, place_among};
use crate::emit::literals::{self, atom, mask};
use crate::lower::items::{Content, Slot};
use crate::lower::maps::{Branch, CompiledMap, HeldKey, KeyMask, MemberSource, Node};
use crate::model::Constant;

/// The constants that entries want a key's value to be, as far as its head tells them apart.
fn discriminators<'a>(key: &HeldKey<'a>) -> Vec<&'a Constant> {
    let constant = |content: &'a Content| if let Content::Constant(constant) = content { Some(constant) } else { None };
    let mut seen = BTreeSet::new();
    let all = key.entries.iter().filter_map(|slot| constant(&slot.content));
    // An item can be two constants at once if one of them has two spellings.
    all.filter(|constant| constant.in_json.is_none() && is_known_by_head(constant) && seen.insert(*constant)).collect()
}

fn discriminator_local(key: usize) -> Ident {
    format_ident!("discriminator_{key}")
}

/// Declares a local for each key that has constants, which says which of them the value is.
pub(super) fn declare_discriminators(map: &CompiledMap<'_>) -> TokenStream {
    let all = map.held.iter().map(discriminators).enumerate().filter(|(_, constants)| !constants.is_empty());
    let statements = all.map(|(key, constants)| {
        let local = discriminator_local(key);
        let none = literals::index(constants.len());
        quote!(let mut #local = #none;)
    });
    statements.collect()
}

/// Holds the current member and sets that local, if its key has constants.
pub(super) fn hold_discriminator(map: &CompiledMap<'_>, key: usize) -> Option<TokenStream> {
    let constants = Some(discriminators(&map.held[key])).filter(|constants| !constants.is_empty())?;
    let local = discriminator_local(key);
    let key = literals::index(key);
    let none = literals::index(constants.len());
    let place = place_among(&constants, quote!(map.take_head()));
    Some(quote!(map.note(&mut held, #key)? && { #local = #place; map.pass_unless(#local != #none, &held, #key)? }))
}

/// What every match of a group has.
#[derive(Default)]
struct Needs<'a> {
    keys: KeyMask,
    /// For some of those keys, the constants of which the value is one.
    constants: BTreeMap<usize, BTreeSet<&'a Constant>>,
}

impl<'a> Needs<'a> {
    /// `enters_choices` adds what all the alternatives of a choice in the group have.
    fn of(node: &Node<'a>, enters_choices: bool) -> Self {
        let mut needs = Self::default();
        match node {
            Node::Record(members) => {
                for (slot, source) in members.record.slots.iter().zip(&members.sources) {
                    match (source, &slot.content) {
                        (&MemberSource::Held { key, .. }, content) if slot.is_once() => {
                            needs.keys |= 1 << key;
                            if let Content::Constant(constant) = content {
                                needs.constants.insert(key, [constant].into());
                            }
                        }
                        (MemberSource::Group(_, inner), _) => {
                            let inner = Self::of(inner, enters_choices);
                            needs.keys |= inner.keys;
                            needs.constants.extend(inner.constants);
                        }
                        _ => {}
                    }
                }
            }
            Node::Choice(branches) if enters_choices => {
                needs =
                    branches.iter().map(|branch| Self::of(&branch.content, true)).reduce(Self::or).unwrap_or_default();
            }
            Node::Choice(_) => {}
        }
        needs
    }

    fn or(mut self, other: Self) -> Self {
        self.keys &= other.keys;
        self.constants.retain(|key, own| other.constants.get(key).map(|more| own.extend(more)).is_some());
        self
    }
}

/// The condition for trying a branch, unless that is always worth a try. Choices inside it have their own conditions.
pub(super) fn guard(map: &CompiledMap<'_>, branch: &Branch<'_>) -> Option<TokenStream> {
    let needs = Needs::of(&branch.content, true);
    // Only a required key can have constants.
    if needs.keys == 0 && branch.foreign.forbidden == 0 {
        return None;
    }
    let required = mask(needs.keys);
    let forbidden = mask(branch.foreign.forbidden);
    let mut by_place = Vec::new();
    let mut by_reading = Vec::new();
    for (&key, wanted) in &needs.constants {
        let known = discriminators(&map.held[key]);
        let local = discriminator_local(key);
        let places: Vec<_> = (0..known.len()).filter(|&place| wanted.contains(known[place])).collect();
        match (places.as_slice(), wanted.first()) {
            (&[only], _) if wanted.len() == 1 => {
                let only = literals::index(only);
                by_place.push(quote!(#local == #only));
            }
            (&[first, .., last], _) if places.len() == wanted.len() => {
                let first = literals::index(first);
                let last = literals::index(last);
                by_place.push(quote!(::core::matches!(#local, #first..=#last)));
            }
            (_, Some(only)) if wanted.len() == 1 => {
                let key = literals::index(key);
                let only = atom(only);
                by_reading.push(quote!(held.is(#key, &#only)));
            }
            _ => {}
        }
    }
    Some(quote!(#(#by_place &&)* held.has(#required, #forbidden) #(&& #by_reading)*))
}

pub(super) fn sketch(map: &CompiledMap<'_>) -> TokenStream {
    let keys = map.held.iter().map(|held| {
        let key = atom(held.key);
        let label = held.entries.first().map_or("", |slot| &slot.label);
        quote!((#key, #label))
    });
    let choices = choices_in(&map.root);
    let is_plain = |slot: &&Slot| match &slot.content {
        Content::Constant(constant) => constant.in_json.is_none() && constant.value.as_scalar().is_some(),
        Content::Item(_) | Content::Group { .. } => true,
    };
    let are_plain = map.held.iter().flat_map(|held| &held.entries).all(is_plain);
    let read_constant = if are_plain { quote!(scalar_constant) } else { quote!(any_constant) };
    quote!(rt::Sketch { read_constant: rt::#read_constant, keys: &[#(#keys),*], choices: &[#(#choices),*] })
}

/// The outermost choices and optional groups in a group.
fn choices_in(node: &Node<'_>) -> Vec<TokenStream> {
    let choice = |is_optional: bool, branches: Vec<TokenStream>| {
        vec![quote!(rt::Choice { is_optional: #is_optional, branches: &[#(#branches),*] })]
    };
    let of_source = |source: &MemberSource<'_>| match source {
        MemberSource::Group(_, inner) => choices_in(inner),
        MemberSource::Optional { present, absent, .. } => {
            let forbidden = mask(absent.forbidden);
            choice(true, vec![branch_sketch(present), quote!(rt::Branch::new(0, #forbidden, &[], &[]))])
        }
        _ => Vec::new(),
    };
    match node {
        Node::Record(members) => members.sources.iter().flat_map(of_source).collect(),
        Node::Choice(branches) => {
            choice(false, branches.iter().filter(|branch| !is_for_unknown(branch)).map(branch_sketch).collect())
        }
    }
}

/// The branch that the option `open` adds is never the one to blame.
fn is_for_unknown(branch: &Branch<'_>) -> bool {
    let Node::Record(members) = &branch.content else { return false };
    matches!(&members.record.slots[..], [Slot { content: Content::Item(repr), .. }] if repr.is_for_unknown())
}

fn branch_sketch(branch: &Branch<'_>) -> TokenStream {
    let needs = Needs::of(&branch.content, false);
    let choices = choices_in(&branch.content);
    let required = mask(needs.keys);
    let forbidden = mask(branch.foreign.forbidden);
    let constants = needs.constants.iter().filter_map(|(&key, constants)| {
        let key = literals::index(key);
        let constant = atom(constants.first()?);
        Some(quote!((#key, #constant)))
    });
    quote!(rt::Branch::new(#required, #forbidden, &[#(#constants),*], &[#(#choices),*]))
}
