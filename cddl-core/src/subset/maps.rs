//! Proofs that every match of one map is a match of another.
//!
//! `{type: "click", x: int}` is part of `{type: tstr, * tstr => any}`: it has each key that the second
//! requires, and each member that it can have is one that the second takes.

use cddl_runtime::rt::{Cut, MANY};

use super::Prover;
use crate::model::{Entry, KeyClass, Kind, NodeId};

/// Each pair of keys is compared, so a wider map gets no proof.
const MOST_MEMBERS: usize = 200;

#[derive(Clone, Copy)]
struct Member<'m> {
    key: NodeId,
    entry: &'m Entry,
    /// It is in an optional or repeated group, or in one alternative of a choice.
    is_conditional: bool,
}

impl<'m> Prover<'m> {
    pub(super) fn map_subset(&mut self, part: NodeId, whole: NodeId) -> bool {
        let (Some(part), Some(whole)) = (self.members(part), self.members(whole)) else { return false };
        let (fields, others): (Vec<_>, Vec<_>) = whole.iter().partition(|member| self.is_literal(member));
        let wildcard = others.first().copied();
        let is_free = |member: Member<'_>| {
            (member.entry.min, member.entry.max) == (0, MANY)
                && matches!(self.model.key_class(member.key), KeyClass::Wildcard)
        };
        let is_simple = others.len() <= 1
            && wildcard.is_none_or(is_free)
            && whole.iter().all(|member| !member.is_conditional)
            && (0..fields.len())
                .all(|index| fields[..index].iter().all(|earlier| !self.may_meet(earlier, &fields[index])));
        if !is_simple || !fields.iter().all(|field| self.is_field_met(field, &part, wildcard)) {
            return false;
        }
        for member in &part {
            if !fields.iter().any(|field| self.has_same_key(member, field)) && !self.is_taken_by(member, wildcard) {
                return false;
            }
        }
        true
    }

    /// Whether `whole` leaves the rest of a map the same members as `part`, if it takes all that `part` does.
    pub(super) fn takes_no_other_member(&mut self, part: NodeId, whole: NodeId) -> bool {
        let (Some(part), Some(whole)) = (self.members(part), self.members(whole)) else { return false };
        whole.iter().all(|field| {
            let namesake = part.iter().find(|member| !member.is_conditional && self.has_same_key(member, field));
            self.is_literal(field)
                && namesake.is_some_and(|member| member.entry.min > 0 || self.same_entry(member.entry, field.entry))
        })
    }

    /// Whether the key of `field` is there when it has to be, and never has a value that is refused.
    fn is_field_met(&mut self, field: &Member<'m>, part: &[Member<'m>], wildcard: Option<Member<'m>>) -> bool {
        let namesake = part.iter().find(|member| !member.is_conditional && self.has_same_key(member, field));
        let is_required = field.entry.min > 0;
        if is_required && namesake.is_none_or(|member| member.entry.min == 0) {
            return false;
        }
        let is_kept_from_wildcards = namesake.is_some_and(|member| member.entry.min > 0 || member.entry.cut != Cut::No);
        let falls_through = !is_required && field.entry.cut == Cut::No;
        for member in part {
            let is_wildcard = matches!(self.model.key_class(member.key), KeyClass::Wildcard);
            if !self.may_meet(member, field) || (is_wildcard && is_kept_from_wildcards) {
                continue;
            }
            let fits = self.subset(member.entry.value, field.entry.value);
            if !(fits || (falls_through && self.is_taken_by(member, wildcard))) {
                return false;
            }
        }
        true
    }

    fn is_taken_by(&mut self, member: &Member<'m>, wildcard: Option<Member<'m>>) -> bool {
        wildcard.is_some_and(|wildcard| {
            self.subset(member.key, wildcard.key) && self.subset(member.entry.value, wildcard.entry.value)
        })
    }

    fn is_literal(&self, member: &Member<'m>) -> bool {
        self.model.literal(member.key).is_some()
    }

    fn has_same_key(&self, member: &Member<'m>, field: &Member<'m>) -> bool {
        self.model.literal(member.key) == self.model.literal(field.key)
    }

    fn may_meet(&self, a: &Member<'m>, b: &Member<'m>) -> bool {
        self.model.first_set(a.key).overlaps(self.model.first_set(b.key))
    }

    /// Every entry of a map's group that has a key, at any depth.
    fn members(&self, group: NodeId) -> Option<Vec<Member<'m>>> {
        let model = self.model;
        let mut members = Vec::new();
        let mut stack = vec![(group, false)];
        while let Some((group, is_conditional)) = stack.pop() {
            if model.is_recursive_group(group) || members.len() + stack.len() > MOST_MEMBERS {
                return None;
            }
            if let Kind::GroupChoice(alternatives) = model.peeled(group) {
                stack.extend(alternatives.iter().map(|each| (each.node, true)));
                // With no alternative, the map matches nothing, which no list of members can say.
                alternatives.first()?;
            }
            for entry in model.members_of(model.peel(group)) {
                match entry.key {
                    Some(key) => members.push(Member { key, entry, is_conditional }),
                    None => stack.push((entry.value, is_conditional || !entry.is_once() || entry.non_empty)),
                }
            }
        }
        Some(members)
    }
}
