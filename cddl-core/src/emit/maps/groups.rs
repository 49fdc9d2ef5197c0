//! The code that goes back for the held members of a compiled map, and builds its groups from them.
//!
//! For `{(a: int // b: tstr)}` the pass has only noted where `a` and `b` are. The code here tries each branch whose keys
//! are present, as in `if held.has(0x1, 0x2)`, which asks for `a` and for no `b`. It then reads the branch's values from the
//! noted places, and gives its variant.

use cddl_runtime::rt::{Cut, MANY};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Target;
use super::guards::guard;
use super::wrappers::{Outcome, Wrappers};
use crate::emit::literals::mask;
use crate::emit::records::local;
use crate::emit::{Emitter, literals};
use crate::lower::items::{ItemId, Slot, SlotKey};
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

    /// Reads each slot of the root that the pass has not filled, or `value` if the root is a choice. They go into locals,
    /// unless the target is a place.
    pub fn root(mut self, target: Target<'_>) -> TokenStream {
        match &self.map.root {
            Node::Record(members) => self.locals(members, Some(target)),
            Node::Choice(branches) => {
                let place = target.is_in_place().then(|| quote!(place));
                let binding = place.is_none().then(|| quote!(let value =));
                let read = self.alternatives(branches, &Wrappers::default(), &Outcome { place, ..Outcome::default() });
                quote!(#binding held.outer_choice(0, |held| { #read })?;)
            }
        }
    }

    /// What is cheap to check is read first, and what was read during the pass is taken when nothing more can fail.
    /// Only the root has a `target`.
    fn locals(&mut self, members: &'r Members<'m>, target: Option<Target<'_>>) -> TokenStream {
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
            let place = target.and_then(|target| target.field(position)).map(|field| quote!(&mut #field));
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
                    let binding = place.is_none().then(|| quote!(let #local =));
                    let read = self.group(slot, source, target.map(|_| groups.len()), place);
                    groups.push(quote!(#binding #read;));
                    continue;
                }
            };
            stage.push(place.map_or(quote!(let #local = #read;), |place| quote!(rt::overwrite(#place, #read);)));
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

    /// `outer_number` is its number among the groups of the root, if it is one of those. With a `place` the code puts
    /// the group there, and gives nothing.
    fn group(
        &mut self,
        slot: &Slot,
        source: &'r MemberSource<'m>,
        outer_number: Option<usize>,
        place: Option<TokenStream>,
    ) -> TokenStream {
        let outcome = Outcome { is_boxed: slot.is_boxed_group(), optional_keys: None, place };
        let choice = |read: TokenStream| match outer_number.map(literals::index) {
            Some(number) => quote!(held.outer_choice(#number, |held| { #read })?),
            None => quote!(held.choice(|held| { #read })?),
        };
        match source {
            MemberSource::Group(_, Node::Choice(branches)) => {
                choice(self.alternatives(branches, &Wrappers::default(), &outcome))
            }
            MemberSource::Group(item, Node::Record(members)) => {
                let (statements, value) = self.record(members, *item, None);
                let value = outcome.of(value);
                quote!({ #statements #value })
            }
            MemberSource::Optional { keys, present, absent } => {
                let nothing = if outcome.place.is_some() { quote!(()) } else { quote!(rt::None) };
                let outcome = Outcome { optional_keys: Some(*keys), ..outcome };
                let present = self.attempt(present, Wrappers::default(), &outcome);
                let can_leave = self.can_leave(absent.may_leave);
                let forbidden = mask(absent.forbidden);
                let without_group = match absent.forbidden {
                    0 => quote!(rt::Ok(#nothing)),
                    _ => quote!(if held.has(0, #forbidden) { rt::Ok(#nothing) } else { rt::Err(rt::Miss) }),
                };
                let read = choice(quote!(#present #can_leave #without_group));
                let keys = mask(*keys);
                match outcome.place {
                    Some(_) => quote!(if !held.has(0, #keys) { #read }),
                    None => quote!(if held.has(0, #keys) { rt::None } else { #read }),
                }
            }
            _ => quote!(rt::Err(rt::Miss)?),
        }
    }

    fn alternatives(&mut self, branches: &'r [Branch<'m>], wrappers: &Wrappers<'m>, outcome: &Outcome) -> TokenStream {
        let attempts: Vec<_> = branches.iter().map(|branch| self.attempt(branch, wrappers.clone(), outcome)).collect();
        quote!(#(#attempts)* rt::Err(rt::Miss))
    }

    /// Returns the outcome of the branch's value in its `wrappers`, if it matches.
    fn attempt(&mut self, branch: &'r Branch<'m>, mut wrappers: Wrappers<'m>, outcome: &Outcome) -> TokenStream {
        let guard = guard(self.map, branch);
        let can_leave = self.can_leave(branch.foreign.may_leave);
        let attempt = match self.emitter.unwrapped(branch, &mut wrappers) {
            (Node::Choice(branches), ..) if can_leave.is_none() => {
                branches.iter().map(|inner| self.attempt(inner, wrappers.clone(), outcome)).collect()
            }
            (Node::Choice(branches), ..) => {
                let read = self.alternatives(branches, &wrappers, outcome);
                self.trial(quote!(#can_leave #read))
            }
            (Node::Record(members), item, variant) => {
                let (statements, value) = self.record(members, item, variant);
                let value = outcome.of(wrappers.around(value));
                match can_leave.is_none() && guard.is_some() && self.is_sure(members) {
                    true => quote!(#statements return rt::Ok(#value);),
                    false => self.trial(quote!(#can_leave #statements rt::Ok(#value))),
                }
            }
        };
        match guard {
            Some(guard) => quote!(if #guard { #attempt }),
            None => attempt,
        }
    }

    /// Returns what `read` gives, and goes on if it fails.
    fn trial(&mut self, read: TokenStream) -> TokenStream {
        let number = literals::index(self.branches);
        self.branches += 1;
        quote!(if let rt::Some(value) = held.attempt(#number, |held| { #read }) { return rt::Ok(value); })
    }

    /// Whether a record matches once its guard has passed, since the pass has read all its values.
    fn is_sure(&self, members: &Members<'_>) -> bool {
        let is_read = |(slot, source): (&Slot, &MemberSource<'_>)| match source {
            &MemberSource::Held { key, .. } => self.is_early[key] || slot.field.is_none(),
            MemberSource::Group(_, Node::Record(inner)) => !slot.is_boxed_group() && self.is_sure(inner),
            _ => false,
        };
        let checks = members.takes_the_rest || members.may_leave | members.must_take != 0;
        !checks && members.record.non_empty.is_empty() && members.record.slots.iter().zip(&members.sources).all(is_read)
    }

    /// The statements that read a record inside the map, and its value.
    fn record(&mut self, members: &'r Members<'m>, item: ItemId, variant: Option<usize>) -> (TokenStream, TokenStream) {
        let locals = self.locals(members, None);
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
