//! The code that reads a map with literal keys, from what `lower::maps` has worked out about it.

use cddl_runtime::rt::Cut;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::reading::item_of;
use super::{bounds, encoded};
use crate::emit::records::{Fields, local};
use crate::emit::{Emitter, literals};
use crate::lower::items::{ItemId, Slot, SlotKey};
use crate::lower::maps::{self, Branch, Group, KeyMask, MemberSource, Members, Node};
use crate::model::Constant;

impl Emitter<'_> {
    /// Reads a whole map from `reader`. `fields` are those of the root, if that is a record.
    pub(super) fn read_view_map(&self, root: Group<'_>, fields: Option<&Fields<'_>>) -> TokenStream {
        // Lowering has refused a map that cannot be compiled.
        let Some(map) = maps::compile(self.items, root) else { return quote!(reader.refuse()) };
        let mut keys: Vec<_> = map.held.iter().map(|held| held.key).collect();
        if let Node::Record(members) = &map.root {
            // The keys that may be left come first, since only the first have bits.
            keys.extend(direct_keys(members, true).chain(direct_keys(members, false)));
        }
        let mut code = MapCode { emitter: self, keys, wildcards: Vec::new(), rest_taker: None };
        let (statements, value) = match (&map.root, fields) {
            (Node::Record(members), Some(fields)) => (code.locals(members), fields.build_from_locals()),
            (root, _) => {
                let read = code.choice(root);
                (quote!(let value = #read?;), quote!(value))
            }
        };
        let count = literals::index(code.keys.len());
        let keys = code.keys.iter().map(|key| encoded(key));
        let wildcards = &code.wildcards;
        let open = if wildcards.is_empty() { quote!(open_map) } else { quote!(open_map_with_others) };
        quote! {
            const _KEYS: &[&[u8]] = &[#(#keys),*];
            #(#wildcards)*
            let mut places = [0; #count];
            let mut map = reader.#open(_KEYS, &mut places)?;
            #statements
            map.close();
            rt::Ok(#value)
        }
    }
}

fn direct_keys<'m>(members: &Members<'m>, declining: bool) -> impl Iterator<Item = &'m Constant> {
    members.record.slots.iter().zip(&members.sources).filter_map(move |(slot, source)| match (&slot.key, source) {
        (SlotKey::Literal(key), &MemberSource::Direct { may_decline }) if may_decline == declining => Some(key),
        _ => None,
    })
}

/// A set of held keys, as the list of their numbers.
fn numbers(keys: KeyMask) -> TokenStream {
    let numbers = (0..KeyMask::BITS).filter(|number| keys & (1 << number) != 0).map(literals::int);
    quote!(&[#(#numbers),*])
}

struct MapCode<'r, 'e, 'm> {
    emitter: &'r Emitter<'e>,
    /// The literal keys, each at its number.
    keys: Vec<&'m Constant>,
    /// The definitions of the constants that list wildcards.
    wildcards: Vec<TokenStream>,
    /// The constant for the wildcards that take what is left here, if there are any.
    rest_taker: Option<Ident>,
}

impl<'m> MapCode<'_, '_, 'm> {
    /// Statements that give each slot its local. What is cheap to check comes first, and the wildcards last.
    fn locals(&mut self, members: &Members<'m>) -> TokenStream {
        let slots = || members.record.slots.iter().zip(&members.sources).enumerate();
        if members.takes_the_rest {
            self.rest_taker = self.define_wildcards(members);
        }
        let rest_taker = self.rest_taker.clone();
        let mut discriminators = vec![];
        let mut values = vec![];
        let mut groups = vec![];
        for (position, (slot, source)) in slots() {
            let (stage, read) = match *source {
                MemberSource::Wildcard => continue,
                MemberSource::Direct { may_decline } | MemberSource::Held { may_decline, .. } => {
                    (if slot.discriminates { &mut discriminators } else { &mut values }, self.value(slot, may_decline))
                }
                MemberSource::Several(keys) => (&mut values, self.several(slot, keys)),
                MemberSource::Group(..) | MemberSource::Optional { .. } => (&mut groups, self.group(source)),
            };
            let local = local(position);
            stage.push(if slot.field.is_some() { quote!(let #local = #read;) } else { quote!(#read;) });
        }
        self.rest_taker = rest_taker;
        let left = [self.forbid(members.must_take), self.can_leave(members.may_leave)];
        let rest = members.takes_the_rest.then(|| self.tables(members));
        let runs = members.record.non_empty.iter().map(|run| {
            let tests = run.clone().map(|position| {
                let local = local(position);
                match members.record.slots[position].key {
                    SlotKey::Table { .. } => quote!(!#local.is_empty()),
                    SlotKey::None | SlotKey::Literal(_) | SlotKey::Keyed(_) => quote!(#local.is_some()),
                }
            });
            quote!(map.non_empty(&[#(#tests),*])?;)
        });
        quote!(#(#discriminators)* #(#values)* #(#left)* #(#groups)* #rest #(#runs)*)
    }

    fn value(&self, slot: &Slot, may_decline: bool) -> TokenStream {
        let number = self.keys.iter().position(|known| matches!(&slot.key, SlotKey::Literal(key) if key == *known));
        let number = literals::index(number.unwrap_or(self.keys.len()));
        let read = self.emitter.read_view(&item_of(&slot.content));
        match (slot.is_once(), may_decline) {
            (true, _) => quote!(map.required(#number).and_then(|reader| #read)?),
            (false, false) => quote!(map.optional(#number, |reader| #read)?),
            (false, true) => quote!(map.declinable(#number, |reader| #read)),
        }
    }

    /// Reads the members of an entry whose key is one of several.
    fn several(&self, slot: &Slot, keys: KeyMask) -> TokenStream {
        let keys = numbers(keys);
        let value = item_of(&slot.content);
        match &slot.key {
            SlotKey::Table { key, .. } => {
                let form = self.emitter.pair_form(key, &value);
                let bounds = bounds(slot.min, slot.max);
                let entry = self.wildcard(slot);
                let share = quote!(rt::Share { keys: _KEYS, wildcards: &[], place: 0 });
                quote!(rt::Table::of_members(map.table_of_keys(#keys, &#share, &#form, (#bounds), &#entry)?))
            }
            SlotKey::Keyed(key) => {
                let key = self.emitter.read_view(key);
                let value = self.emitter.read_view(&value);
                let min = literals::int(slot.min);
                let has_cut = slot.cut != Cut::No;
                let required = slot.is_once().then(|| quote!(.ok_or(rt::Miss)?));
                quote!(map.keyed(#keys, #min, #has_cut, |reader| #key, |reader| #value)? #required)
            }
            SlotKey::None | SlotKey::Literal(_) => quote!(rt::Err(rt::Miss)?),
        }
    }

    fn wildcard(&self, slot: &Slot) -> Option<TokenStream> {
        let SlotKey::Table { key, .. } = &slot.key else { return None };
        let key = self.emitter.view_test(key);
        let value = self.emitter.view_test(&item_of(&slot.content));
        let has_cut = slot.cut != Cut::No;
        Some(quote!(rt::Wildcard { key: #key, value: #value, has_cut: #has_cut }))
    }

    fn define_wildcards(&mut self, members: &Members<'m>) -> Option<Ident> {
        let entries: Vec<_> = wildcard_slots(members).map(|(_, slot)| self.wildcard(slot)).collect();
        let name = (!entries.is_empty()).then(|| format_ident!("_WILDCARDS_{}", self.wildcards.len()))?;
        self.wildcards.push(quote!(const #name: &[rt::Wildcard] = &[#(#entries),*];));
        Some(name)
    }

    /// Gives what is left to the record's wildcards, and each of those its local.
    fn tables(&self, members: &Members<'m>) -> TokenStream {
        let Some(wildcards) = &self.rest_taker else {
            // A whole map that has only its own fields was refused when it was opened, if it has any other key.
            let is_plain = matches!(members.sources.first(), Some(MemberSource::Direct { .. }))
                && members.sources.iter().all(|source| matches!(source, MemberSource::Direct { .. }));
            return if is_plain { quote!() } else { quote!(map.nothing_left()?;) };
        };
        let tables = wildcard_slots(members).enumerate().filter_map(|(place, (position, slot))| {
            let SlotKey::Table { key, .. } = &slot.key else { return None };
let local = local(position);
let place = literals::index(place);
let bounds = bounds(slot.min, slot.max);
let share = quote!(rt::Share { keys: _KEYS, wildcards: #wildcards, place: #place });
let form = self.emitter.pair_form(key, &item_of(&slot.content));
            Some(quote! {
                let #local = rt::Table::of_members(map.table_of_rest(&rest, &#share, &#form, counts[#place], (#bounds))?);
            })
        });
        let count = literals::index(wildcard_slots(members).count());
        quote! {
            let mut counts = [0; #count];
            let rest = map.offer_rest(#wildcards, &mut counts)?;
            #(#tables)*
        }
    }

    fn forbid(&self, keys: KeyMask) -> Option<TokenStream> {
        (keys != 0).then(|| numbers(keys)).map(|keys| quote!(map.none_left(#keys)?;))
    }

    /// Makes sure that a wildcard will take each of these keys that is left.
    fn can_leave(&self, keys: KeyMask) -> Option<TokenStream> {
        let wildcards = self.rest_taker.as_ref().filter(|_| keys != 0)?;
        let keys = numbers(keys);
        Some(quote!(map.can_leave(#keys, #wildcards)?;))
    }

    fn group(&mut self, source: &MemberSource<'m>) -> TokenStream {
        match source {
            MemberSource::Group(item, Node::Record(members)) => {
                let (statements, value) = self.record(members, *item, None);
                quote!({ #statements #value })
            }
            MemberSource::Group(_, choice) => {
                let read = self.choice(choice);
                quote!(#read?)
            }
            MemberSource::Optional { keys, present, absent } => {
                let keys = numbers(*keys);
                let present = self.branch(present);
                let left = [self.forbid(absent.forbidden), self.can_leave(absent.may_leave)];
                quote!(map.optional_group(#keys, |map| { #present }, |map| { #(#left)* rt::Ok(()) })?)
            }
            MemberSource::Direct { .. }
            | MemberSource::Held { .. }
            | MemberSource::Several(_)
            | MemberSource::Wildcard => {
                quote!(rt::Err(rt::Miss)?)
            }
        }
    }

    /// An expression that gives a `ReadResult` of the first alternative that matches.
    fn choice(&mut self, choice: &Node<'m>) -> TokenStream {
        let branches = if let Node::Choice(branches) = choice { &branches[..] } else { &[] };
        let reads: Vec<_> = branches.iter().map(|branch| self.branch(branch)).collect();
        quote! {
            map.choice(|map, trial| {
                #(if let rt::Some(value) = map.attempt(trial, |map| { #reads }) { return rt::Some(value); })*
                rt::None
            })
        }
    }

    fn branch(&mut self, branch: &Branch<'m>) -> TokenStream {
        let outer_taker = self.rest_taker.clone();
        let left = [self.forbid(branch.foreign.forbidden), self.can_leave(branch.foreign.may_leave)];
        let read = match &branch.content {
            choice @ Node::Choice(_) => self.choice(choice),
            Node::Record(members) => {
                let (statements, value) = self.record(members, branch.item, branch.variant);
                quote!(#statements rt::Ok(#value))
            }
        };
        self.rest_taker = outer_taker;
        quote!(#(#left)* #read)
    }

    /// The statements that read a record inside the map, and its value.
    fn record(&mut self, members: &Members<'m>, item: ItemId, variant: Option<usize>) -> (TokenStream, TokenStream) {
        let fields = self.emitter.fields_of(members.record, item, variant);
        (self.locals(members), fields.build_from_locals())
    }
}

fn wildcard_slots<'m>(members: &Members<'m>) -> impl Iterator<Item = (usize, &'m Slot)> {
    let slots = members.record.slots.iter().enumerate();
    slots.filter(|&(position, _)| matches!(members.sources[position], MemberSource::Wildcard))
}
