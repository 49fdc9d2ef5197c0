//! Groups that hold one thing and nothing else, so that reading them is reading that.
//!
//! In `{(browser-command // script-command)}`, each alternative is a choice again. The code tries the innermost
//! alternatives directly, and builds all the variants around a value at once.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::literals::mask;
use crate::emit::records::Fields;
use crate::lower::items::repr::Repr;
use crate::lower::items::{Content, ItemId, Slot};
use crate::lower::maps::{Branch, KeyMask, MemberSource, Members, Node};

/// The structs and variants around a value, from the outermost.
#[derive(Clone, Default)]
pub(super) struct Wrappers<'m>(Vec<Fields<'m>>);

impl Wrappers<'_> {
    pub fn around(&self, value: TokenStream) -> TokenStream {
        self.0.iter().rfold(value, |inner, fields| fields.build(|_| inner.clone()))
    }
}

/// What becomes of the value of a group.
#[derive(Default)]
pub(super) struct Outcome {
    pub is_boxed: bool,
    /// The keys of the group, if it is optional. One that takes no member is absent.
    pub optional_keys: Option<KeyMask>,
    /// The blank that it is put over, if it is not given.
    pub place: Option<TokenStream>,
}

impl Outcome {
    pub fn of(&self, mut value: TokenStream) -> TokenStream {
        if self.is_boxed {
            value = quote!({ let group = #value; held.boxed(group)? });
        }
        if let Some(keys) = self.optional_keys.map(mask) {
            value = quote!(if held.has_taken_any(#keys) { rt::Some(#value) } else { rt::None });
        }
        match &self.place {
            Some(place) => quote!(rt::overwrite(#place, #value)),
            None => value,
        }
    }
}

/// An alternative that is one member.
pub(super) struct SoleMember<'m> {
    pub key: usize,
    pub content: &'m Repr,
    pub wrappers: Wrappers<'m>,
}

/// The one slot of a record, if the record checks nothing of its own.
fn sole_slot<'r, 'm>(members: &'r Members<'m>) -> Option<(&'m Slot, &'r MemberSource<'m>)> {
    let ([slot], [source]) = (&members.record.slots[..], &members.sources[..]) else { return None };
    let checks = members.takes_the_rest || members.may_leave | members.must_take != 0;
    (slot.is_once() && slot.field.is_some() && !slot.is_boxed_group() && !checks).then_some((slot, source))
}

impl Emitter<'_> {
    /// The node that a branch is once the records that only hold a group are taken off it. Those join `wrappers`.
    pub(super) fn unwrapped<'r, 'm>(
        &self,
        branch: &'r Branch<'m>,
        wrappers: &mut Wrappers<'m>,
    ) -> (&'r Node<'m>, ItemId, Option<usize>) {
        let (mut node, mut item, mut variant) = (&branch.content, branch.item, branch.variant);
        while let Node::Record(members) = node
            && let Some((_, MemberSource::Group(inner_item, inner))) = sole_slot(members)
        {
            wrappers.0.push(self.fields_of(members.record, item, variant));
            (node, item, variant) = (inner, *inner_item, None);
        }
        (node, item, variant)
    }

    /// The alternatives among `branches`, if each is one member with a key of its own.
    pub(super) fn sole_members<'m>(
        &self,
        branches: &[Branch<'m>],
        outer: &Wrappers<'m>,
    ) -> Option<Vec<SoleMember<'m>>> {
        let mut all: Vec<SoleMember<'m>> = Vec::new();
        for branch in branches {
            let mut wrappers = outer.clone();
            match self.unwrapped(branch, &mut wrappers) {
                (Node::Choice(inner), ..) => all.extend(self.sole_members(inner, &wrappers)?),
                (Node::Record(members), item, variant) => {
                    let (Slot { content: Content::Item(content), .. }, &MemberSource::Held { key, .. }) =
                        sole_slot(members)?
                    else {
                        return None;
                    };
                    wrappers.0.push(self.fields_of(members.record, item, variant));
                    all.push(SoleMember { key, content, wrappers });
                }
            }
        }
        all.sort_by_key(|member| member.key);
        all.windows(2).all(|pair| pair[0].key != pair[1].key).then_some(all)
    }
}
