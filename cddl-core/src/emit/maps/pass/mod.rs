//! The one pass over the members of a compiled map, and the value that is built after it.
//!
//! For `{id: uint, ? name: tstr}` the code has a local for each field, which starts as `None`. A loop turns the head of
//! each key into a number, and reads the value into the local with that number. Senders mostly keep the order of the
//! schema, so after `id` the code first tests whether the next bytes are the key `"name"`. After the loop, `id` has to be
//! there. If the struct is read in place, values go straight into its fields, and a local only shows that a required key
//! has been seen. `lower::maps` explains the members that are *held*, and `groups` has the code for them.

mod ending;
mod members;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::groups::early_local;
use super::wrappers::{SoleMember, Wrappers};
use super::{Target, guards};
use crate::emit::Emitter;
use crate::emit::literals;
use crate::emit::records::local;
use crate::lower::in_place::MOST_LOCALS;
use crate::lower::items::{Content, Slot, SlotKey};
use crate::lower::maps::{CompiledMap, HeldKey, MemberSource, Members, Node};
use crate::model::Constant;

/// Reads the whole map from `decoder`.
pub(super) fn read(emitter: &mut Emitter<'_>, map: &CompiledMap<'_>, target: Target<'_>) -> TokenStream {
    let members = if let Node::Record(members) = &map.root { Some(members) } else { None };
    let in_pass = members.into_iter().flat_map(|members| {
        let slots = members.record.slots.iter().zip(&members.sources).enumerate();
        slots.filter(|(_, (_, source))| matches!(source, MemberSource::Direct { .. } | MemberSource::Wildcard))
    });
    let positions: Vec<_> = in_pass.map(|(position, _)| position).collect();
    let early_codecs = map.held.iter().map(|key| early_codec(emitter, key)).collect();
    let mut pass = Pass {
        emitter,
        map,
        members,
        target,
        is_wide: positions.len() > MOST_LOCALS,
        positions,
        early_codecs,
        sole_members: Vec::new(),
    };
    pass.sole_members = pass.find_sole_members().unwrap_or_default();

    let start = pass.locals();
    let members_loop = pass.members_loop();
    let revisit = pass.revisit();
    let end = match members.zip(target.fields) {
        Some((members, fields)) => pass.build(members, fields),
        None if target.is_in_place() => quote!(rt::Ok(())),
        None => quote!(rt::Ok(value)),
    };
    let members = match pass.pauses().then(|| together(&pass.revisited_locals())) {
        Some(_) if target.is_in_place() => quote! {
            let mut is_revisited = false;
            loop {
                #members_loop
                if is_revisited { break; }
                #revisit
                if !map.has_more() { break; }
                is_revisited = true;
            }
        },
        Some(locals) => quote! {
            let mut revisited = rt::None;
            let #locals = loop {
                #members_loop
                if let rt::Some(groups) = revisited { break groups; }
                #revisit
                if !map.has_more() { break #locals; }
                revisited = rt::Some(#locals);
            };
        },
        None => quote!(#members_loop #revisit),
    };
    quote! {
        #start
        let mut map = decoder.map()?;
        #members
        map.close()?;
        #end
    }
}

/// Values as a tuple, or a single one by itself.
fn together(values: &[impl ToTokens]) -> TokenStream {
    match values {
        [only] => quote!(#only),
        _ => quote!((#(#values),*)),
    }
}

/// The codec by which a held key's value is read during the pass, if every entry for it has the same.
fn early_codec(emitter: &mut Emitter<'_>, key: &HeldKey<'_>) -> Option<TokenStream> {
    let mut codecs = key.entries.iter().map(|slot| match &slot.content {
        Content::Item(repr) if key.can_be_read_early => Some(emitter.codec(repr)),
        _ => None,
    });
    let first = codecs.next()??;
    let text = first.to_string();
    codecs.all(|codec| codec.is_some_and(|codec| codec.to_string() == text)).then_some(first)
}

struct Pass<'p, 'e, 'm> {
    emitter: &'p mut Emitter<'e>,
    map: &'p CompiledMap<'m>,
    members: Option<&'p Members<'m>>,
    target: Target<'p>,
    /// The slots of the root that are filled during the pass.
    positions: Vec<usize>,
    is_wide: bool,
    early_codecs: Vec<Option<TokenStream>>,
    /// If the only group of the root is a choice of single members, as in `(5 => bstr // 6 => bstr)`, those.
    sole_members: Vec<SoleMember<'m>>,
}

impl<'p, 'm> Pass<'p, '_, 'm> {
    fn slots(&self) -> Vec<(usize, &'m Slot, &'p MemberSource<'m>)> {
        let slot = |members: &'p Members<'m>, at: usize| (at, &members.record.slots[at], &members.sources[at]);
        self.members.into_iter().flat_map(|members| self.positions.iter().map(move |&at| slot(members, at))).collect()
    }

    /// Where the value of a slot of the root is kept.
    fn place(&self, position: usize) -> TokenStream {
        if let Some(field) = self.own_field(position) {
            return field;
        }
        let local = local(position);
        let in_tuple = self.positions.binary_search(&position).ok().filter(|_| self.is_wide);
        in_tuple.map(literals::index).map_or(quote!(#local), |index| quote!(fields.#index))
    }

    /// The field of the struct at `place` that a slot is read into, unless a local has to show whether its key was seen.
    fn own_field(&self, position: usize) -> Option<TokenStream> {
        let members = self.members?;
        let slot = &members.record.slots[position];
        let has_local =
            matches!(members.sources[position], MemberSource::Direct { .. }) && (slot.is_once() || slot.is_flag());
        self.target.field(position).filter(|_| !has_local)
    }

    fn holds_members(&self) -> bool {
        let has_groups = self.members.is_none_or(|members| members.sources.len() > self.positions.len());
        has_groups || self.map.holds_others
    }

    /// The slots of the root that the pass does not fill.
    fn held_positions(&self) -> Vec<usize> {
        let count = self.members.map_or(0, |members| members.sources.len());
        (0..count).filter(|position| self.positions.binary_search(position).is_err()).collect()
    }

    fn find_sole_members(&self) -> Option<Vec<SoleMember<'m>>> {
        let ([position], members) = (self.held_positions().try_into().ok()?, self.members?);
        let branches = match &members.sources[position] {
            MemberSource::Optional { present, .. } => std::slice::from_ref(&**present),
            MemberSource::Group(_, Node::Choice(branches)) => branches,
            _ => return None,
        };
        let all = self.emitter.sole_members(branches, &Wrappers::default())?;
        let is_boxed = members.record.slots[position].is_boxed_group();
        let is_worth_it = !is_boxed && !self.map.holds_others && self.early_codecs.iter().all(Option::is_none);
        is_worth_it.then_some(all)
    }

    /// Whether the pass pauses to revisit the map once it has all the held keys. That pays where a discriminator says
    /// how to read a value that may be long, as in `method` and `params`.
    fn pauses(&self) -> bool {
        let is_discriminator = |key: &HeldKey<'_>| key.entries.iter().all(|slot| slot.field.is_none());
        let [first, second] = &self.map.held[..] else { return false };
        let is_worth_it =
            is_discriminator(first) != is_discriminator(second) && self.early_codecs.iter().all(Option::is_none);
        is_worth_it && !self.map.holds_others && self.keys().len() <= MOST_LOCALS
    }

    /// The locals that revisiting the map gives, unless it is read in place.
    fn revisited_locals(&self) -> Vec<Ident> {
        match self.members {
            None => vec![format_ident!("value")],
            Some(_) => self.held_positions().into_iter().map(local).collect(),
        }
    }

    /// The field of the struct at `place` that a sole member is read into. A required group has a local instead, which
    /// shows whether it has been read.
    fn sole_field(&self) -> Option<TokenStream> {
        let (position, members) = self.held_positions().pop().zip(self.members)?;
        self.target.field(position).filter(|_| members.record.slots[position].is_optional())
    }

    fn locals(&self) -> TokenStream {
        let mut empties = Vec::new();
        let mut others = Vec::new();
        let mut locals = Vec::new();
        for (position, slot, source) in self.slots() {
            if self.own_field(position).is_some() {
                continue;
            }
            locals.push(local(position));
            empties.push(if let MemberSource::Wildcard = source { super::empty_table(slot) } else { quote!(rt::None) });
        }
        let early = self.early_codecs.iter().enumerate().filter(|(_, codec)| codec.is_some());
        others.extend(early.map(|(key, _)| early_local(key)).map(|local| quote!(let mut #local = rt::None;)));
        let count = literals::index(self.map.held.len());
        if self.holds_members() {
            let mutable = (!self.map.held.is_empty()).then(|| quote!(mut));
            others.push(quote!(let mut places = [rt::HeldPlace::UNSEEN; #count];));
            others.push(quote!(let #mutable held = rt::Held::new(&mut places);));
            others.push(guards::declare_discriminators(self.map));
        }
        if self.map.holds_others {
            others.push(quote!(let mut others = rt::Vec::new();));
        }
        if !self.sole_members.is_empty() && self.sole_field().is_none() {
            others.push(quote!(let mut sole = rt::None;));
        }
        if self.keys().iter().any(|key| key.in_json.is_some()) {
            others.push(quote!(let is_json = decoder.is_json();));
        }
        match self.is_wide {
            true => quote!(let mut fields = (#(#empties),*); #(#others)*),
            false => quote!(#(let mut #locals = #empties;)* #(#others)*),
        }
    }

    /// The keys of the root's own fields, and then the held ones.
    fn keys(&self) -> Vec<&'m Constant> {
        let literal =
            |(_, slot, _): (_, &'m Slot, _)| if let SlotKey::Literal(key) = &slot.key { Some(key) } else { None };
        self.slots().into_iter().filter_map(literal).chain(self.map.held.iter().map(|held| held.key)).collect()
    }

    fn offer(&mut self, reader: &TokenStream) -> TokenStream {
        let wildcards = self.slots().into_iter().filter(|(_, _, source)| matches!(source, MemberSource::Wildcard));
        let tables: Vec<_> = wildcards.map(|(position, slot, _)| (slot, self.place(position))).collect();
        self.emitter.offer_to_wildcards(reader, &tables)
    }
}
