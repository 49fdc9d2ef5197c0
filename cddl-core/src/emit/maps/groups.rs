//! The code that goes back for the held members of a compiled map, and builds its groups from them.
//!
//! For `{(a: int // b: tstr)}` the pass has only noted where `a` and `b` are. The code here tries each branch whose keys
//! are present, as in `if held.has(0x1, 0x2)`, which asks for `a` and for no `b`. It then reads the branch's values from the
//! noted places, and gives its variant.

use cddl_runtime::rt::{Cut, MANY};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::guards::{guard, mask};
use crate::emit::records::local;
use crate::emit::{Emitter, literals};
use crate::lower::items::repr::Repr;
use crate::lower::items::{Content, ItemId, Slot, SlotKey};
use crate::lower::maps::{Branch, CompiledMap, KeyMask, MemberSource, Members, Node};

/// The local for the value of a held key that is read during the pass.
pub(super) fn early_local(key: usize) -> Ident {
    format_ident!("early_{key}")
}

impl Emitter<'_> {
    /// Offers the current member of `reader` to each wildcard in turn. Each comes with its table.
    pub(super) fn offer_to_wildcards(&mut self, reader: &TokenStream, tables: &[(&Slot, TokenStream)]) -> TokenStream {
        let mut offers = Vec::new();
        for (place, (slot, table)) in tables.iter().enumerate() {
            let SlotKey::Table { key, .. } = &slot.key else { continue };
            let pair = self.pair(key, slot);
            let has_cut = slot.cut != Cut::No;
            offers.push(match place + 1 == tables.len() {
                true => quote!(#reader.extra::<#pair>(&mut #table)?;),
                false => quote!(!#reader.offer::<#pair>(&mut #table, #has_cut)?),
            });
        }
        let last = offers.pop().unwrap_or(quote!(#reader.unexpected()?;));
        if offers.is_empty() { last } else { quote!(if #(#offers)&&* { #last }) }
    }
}

/// Checks the bounds of a record's wildcards, and its runs of which one entry has to be there.
pub(super) fn check_counts(
    members: &Members<'_>,
    reader: &TokenStream,
    place: impl Fn(usize) -> TokenStream,
) -> TokenStream {
    let slots = &members.record.slots;
    let is_counted = |&at: &usize| {
        matches!(members.sources[at], MemberSource::Wildcard) && (slots[at].min, slots[at].max) != (0, MANY)
    };
    let counts = (0..slots.len()).filter(is_counted).map(|position| {
        let table = place(position);
        let bounds = literals::bounds(slots[position].min, slots[position].max);
        quote!(#reader.count(#table.len(), #bounds)?;)
    });
    let runs = members.record.non_empty.iter().map(|run| {
        let tests = run.clone().map(|position| {
            let field = place(position);
            if let SlotKey::Table { .. } = slots[position].key {
                quote!(!#field.is_empty())
            } else {
                quote!(#field.is_some())
            }
        });
        quote!(#reader.non_empty(<[bool]>::contains(&[#(#tests),*], &true))?;)
    });
    counts.chain(runs).collect()
}

/// Puts the members of a record's ordered wildcards in the order of the input, since held members come out of turn.
pub(super) fn restore_orders(members: &Members<'_>, place: impl Fn(usize) -> TokenStream) -> TokenStream {
    let ordered = wildcards(members, place).into_iter().filter(|(slot, _)| super::is_ordered(slot));
    ordered.map(|(_, table)| quote!(rt::restore_order(&mut #table);)).collect()
}

pub(super) struct Revisit<'r, 'e, 'm> {
    emitter: &'r mut Emitter<'e>,
    map: &'r CompiledMap<'m>,
    /// For each held key, whether its value was read during the pass.
    is_early: Vec<bool>,
    branches: usize,
    /// The record whose wildcards take what is left here.
    rest_taker: Option<&'r Members<'m>>,
}

impl<'r, 'e, 'm> Revisit<'r, 'e, 'm> {
    pub fn new(emitter: &'r mut Emitter<'e>, map: &'r CompiledMap<'m>, is_early: Vec<bool>) -> Self {
        Self { emitter, map, is_early, branches: 0, rest_taker: None }
    }

    /// Gives a local to each slot of the root that the pass has not filled, or `value` if the root is a choice.
    pub fn root(mut self) -> TokenStream {
        match &self.map.root {
            Node::Record(members) => self.locals(members, true),
            Node::Choice(branches) => {
                let read = self.alternatives(branches);
                quote!(let value = held.outer_choice(0, |held| { #read })?;)
            }
        }
    }

    /// What is cheap to check is read first, and what was read during the pass is taken when nothing more can fail.
    fn locals(&mut self, members: &'r Members<'m>, is_root: bool) -> TokenStream {
        if members.takes_the_rest {
            self.rest_taker = Some(members);
        }
        let mut discriminators = vec![];
        let mut values = vec![];
        let mut groups = vec![];
        let mut early = vec![];
        let mut known = 0;
        for (position, (slot, source)) in members.record.slots.iter().zip(&members.sources).enumerate() {
            let local = local(position);
            let (stage, read) = match source {
                MemberSource::Direct { .. } | MemberSource::Wildcard => continue,
                &MemberSource::Held { key, .. } if self.is_early[key] || slot.field.is_none() => {
                    known |= 1 << key;
                    let value = early_local(key);
                    let required = slot.is_once().then(|| quote!(.ok_or(rt::Miss)?));
                    early.extend(slot.field.is_some().then(|| quote!(let #local = #value.take() #required;)));
                    continue;
                }
                &MemberSource::Held { key, may_decline } => (
                    if slot.discriminates { &mut discriminators } else { &mut values },
                    self.value(slot, key, may_decline),
                ),
                &MemberSource::Several(keys) => (&mut values, self.pairs(slot, keys)),
                MemberSource::Group(..) | MemberSource::Optional { .. } => {
                    let read = self.group(slot, source, is_root.then_some(groups.len()));
                    (&mut groups, read)
                }
            };
            stage.push(quote!(let #local = #read;));
        }
        let known = (known != 0).then(|| mask(known)).map(|keys| quote!(held.take(#keys);));
        let must_take =
            (members.must_take != 0).then(|| mask(members.must_take)).map(|keys| quote!(held.none_left(#keys)?;));
        let may_leave = self.can_leave(members.may_leave);
        quote!(#(#discriminators)* #(#values)* #known #must_take #may_leave #(#groups)* #(#early)*)
    }

    fn value(&mut self, slot: &Slot, key: usize, may_decline: bool) -> TokenStream {
        let codec = self.emitter.content_codec(&slot.content);
        let key = literals::index(key);
        let label = &slot.label;
        match (slot.is_once(), may_decline) {
            (true, _) => quote!(held.required::<#codec>(#key, #label)?),
            (false, false) => quote!(held.optional::<#codec>(#key, #label)?),
            (false, true) => quote!(held.declinable::<#codec>(#key, #label)),
        }
    }

    /// Reads the members of an entry whose key is one of several.
    fn pairs(&mut self, slot: &Slot, keys: KeyMask) -> TokenStream {
        let (SlotKey::Keyed(key) | SlotKey::Table { key, .. }) = &slot.key else { return quote!(rt::Err(rt::Miss)?) };
        let pair = self.emitter.pair(key, slot);
        let keys = mask(keys);
        let has_cut = slot.cut != Cut::No;
        let bounds = literals::bounds(slot.min, slot.max);
        match slot.key {
            SlotKey::Table { .. } => {
                let method = super::table_method(slot);
                quote!(held.#method::<#pair>(#keys, (#bounds), #has_cut)?)
            }
            _ if slot.is_once() => quote!(held.keyed::<#pair>(#keys, #has_cut)?),
            _ => quote!(held.optional_keyed::<#pair>(#keys, #has_cut)?),
        }
    }

    /// `outer_place` is its place among the groups of the root, if it is one of those.
    fn group(&mut self, slot: &Slot, source: &'r MemberSource<'m>, outer_place: Option<usize>) -> TokenStream {
        let is_boxed = matches!(slot.content, Content::Group { repr: Repr::Boxed(_), .. });
        let stored =
            |value: TokenStream| if is_boxed { quote!({ let group = #value; held.boxed(group)? }) } else { value };
        let choice = |read: TokenStream| match outer_place.map(literals::index) {
            Some(place) => quote!(held.outer_choice(#place, |held| { #read })?),
            None => quote!(held.choice(|held| { #read })?),
        };
        match source {
            MemberSource::Group(_, Node::Choice(branches)) => stored(choice(self.alternatives(branches))),
            MemberSource::Group(item, Node::Record(members)) => {
                let (statements, value) = self.record(members, *item, None);
                stored(quote!({ #statements #value }))
            }
            MemberSource::Optional { keys, present, absent } => {
                let keys = mask(*keys);
                let value = stored(quote!(value));
                // A group that takes no member is absent.
                let present =
                    self.attempt(present, quote!(if held.has_taken_any(#keys) { rt::Some(#value) } else { rt::None }));
                let can_leave = self.can_leave(absent.may_leave);
                let forbidden = mask(absent.forbidden);
                let without_group = match absent.forbidden {
                    0 => quote!(rt::Ok(rt::None)),
                    _ => quote!(if held.has(0, #forbidden) { rt::Ok(rt::None) } else { rt::Err(rt::Miss) }),
                };
                let read = choice(quote!(#present #can_leave #without_group));
                quote!(if held.has(0, #keys) { rt::None } else { #read })
            }
            _ => quote!(rt::Err(rt::Miss)?),
        }
    }

    fn alternatives(&mut self, branches: &'r [Branch<'m>]) -> TokenStream {
        let attempts: Vec<_> = branches.iter().map(|branch| self.attempt(branch, quote!(value))).collect();
        quote!(#(#attempts)* rt::Err(rt::Miss))
    }

    /// Returns `result`, which is made from `value`, if the branch matches.
    fn attempt(&mut self, branch: &'r Branch<'m>, result: TokenStream) -> TokenStream {
        let guard = guard(self.map, branch);
        let number = literals::index(self.branches);
        self.branches += 1;
        let can_leave = self.can_leave(branch.foreign.may_leave);
        let read = match &branch.content {
            Node::Choice(branches) => self.alternatives(branches),
            Node::Record(members) => {
                let (statements, value) = self.record(members, branch.item, branch.variant);
                quote!(#statements rt::Ok(#value))
            }
        };
        let attempt = quote! {
            if let rt::Some(value) = held.attempt(#number, |held| { #can_leave #read }) { return rt::Ok(#result); }
        };
        match guard {
            Some(guard) => quote!(if #guard { #attempt }),
            None => attempt,
        }
    }

    /// The statements that read a record inside the map, and its value.
    fn record(&mut self, members: &'r Members<'m>, item: ItemId, variant: Option<usize>) -> (TokenStream, TokenStream) {
        let locals = self.locals(members, false);
        let place = |position: usize| local(position).into_token_stream();
        let rest = members.takes_the_rest.then(|| {
            let tables = wildcards(members, place);
            let empties = tables.iter().map(|(slot, _)| super::empty_table(slot));
            let orders = restore_orders(members, place);
            let offer = self.emitter.offer_to_wildcards(&quote!(held.map), &tables);
            let tables = tables.iter().map(|(_, table)| table);
            quote!(#(let mut #tables = #empties;)* while held.advance() { #offer } #orders)
        });
        let counts = check_counts(members, &quote!(held.map_at_end()), place);
        let fields = self.emitter.fields_of(members.record, item, variant);
        (quote!(#locals #rest #counts), fields.build_from_locals())
    }

    /// Makes sure that a wildcard will take each of these keys that is left.
    fn can_leave(&mut self, keys: KeyMask) -> Option<TokenStream> {
        let taker = self.rest_taker.filter(|_| keys != 0)?;
        let tables = wildcards(taker, |position| super::empty_table(&taker.record.slots[position]));
        let keys = mask(keys);
        let offer = self.emitter.offer_to_wildcards(&quote!(map), &tables);
        Some(quote!(held.can_leave(#keys, |map| { #offer rt::Ok(()) })?;))
    }
}

/// The wildcards of a record, each with the table that `table` names for its position.
fn wildcards<'m>(members: &Members<'m>, table: impl Fn(usize) -> TokenStream) -> Vec<(&'m Slot, TokenStream)> {
    let positions =
        (0..members.sources.len()).filter(|&position| matches!(members.sources[position], MemberSource::Wildcard));
    positions.map(|position| (&members.record.slots[position], table(position))).collect()
}
