//! Finds the types whose parts can each be valid while the whole is not, such as `[* uint, 0..9]`,
//! or a map whose `extra` can repeat a field's key. Encoding reads those back. Any doubt says yes.

use std::collections::BTreeSet;

use super::items::ReadBack;
use crate::model::{Constant, Context, Control, Entry, KeyClass, Kind, Model, NodeId, Outline, all_reached};

pub(super) fn read_back(model: &Model, group: NodeId, context: Context) -> ReadBack {
    if context == Context::Array {
        let is_clear = Elements { model, needs_one_reading: false }.is_clear(group, &end_of_array(), true);
        return if is_clear { ReadBack::Never } else { ReadBack::Always };
    }
    let Some(Keys { literals, wildcards, may_clash }) = keys(model, group) else {
        return ReadBack::Always;
    };
    if may_clash {
        return ReadBack::OnKeys(None);
    }
    let exposed: Vec<_> =
        literals.into_iter().filter(|key| Outline::of_value(&key.value).overlaps(&wildcards)).collect();
    if exposed.is_empty() { ReadBack::Never } else { ReadBack::OnKeys(Some(exposed)) }
}

/// Whether every type in a group has a key.
pub(super) fn has_only_members(model: &Model, group: NodeId) -> bool {
    all_reached(group, |node| match &model[node].kind {
        Kind::Sequence(entries) => entries
            .iter()
            .filter(|entry| entry.key.is_none())
            .map(|entry| model.is_group(entry.value).then_some(entry.value))
            .collect(),
        _ => Some(model.children(node)),
    })
}

fn end_of_array() -> Outline {
    Outline { absent: true, ..Outline::default() }
}

fn are_disjoint<'a>(outlines: impl IntoIterator<Item = &'a Outline>) -> bool {
    let outlines: Vec<_> = outlines.into_iter().collect();
    let (left, right) = outlines.split_at(outlines.len() / 2);
    let (all_left, all_right) = (Outline::union(left.iter().copied()), Outline::union(right.iter().copied()));
    let halves_meet = all_left.overlaps(&all_right) || (all_left.absent && all_right.absent);
    outlines.len() < 2 || (!halves_meet && are_disjoint(left.to_vec()) && are_disjoint(right.to_vec()))
}

struct Elements<'m> {
    model: &'m Model,
    /// What is written has to be read as the same value, and not only as a valid one.
    needs_one_reading: bool,
}

impl Elements<'_> {
    /// Whether the group takes exactly the elements that were written for it, when `follow` is next.
    fn is_clear(&self, group: NodeId, follow: &Outline, is_last: bool) -> bool {
        let model = self.model;
        match model.peeled(group) {
            _ if model.is_recursive_group(group) => false,
            Kind::GroupChoice(alternatives) => {
                let outlines = alternatives.iter().map(|each| model.outline(each.node));
                let is_decided = are_disjoint(outlines.clone()) && !outlines.into_iter().any(|outline| outline.absent);
                (is_decided || (is_last && !self.needs_one_reading))
                    && alternatives.iter().all(|each| self.is_clear(each.node, follow, is_last))
            }
            Kind::Sequence(entries) => {
                let (mut follow, mut is_rest_fixed) = (follow.clone(), is_last);
                entries.iter().rev().enumerate().all(|(from_end, entry)| {
                    let is_clear = self.is_entry_clear(entry, &follow, is_last && from_end == 0, is_rest_fixed);
                    let first = model.outline(entry.value);
                    follow =
                        if entry.min == 0 || first.absent { Outline::union([first, &follow]) } else { first.clone() };
                    is_rest_fixed &= entry.is_once() && !model.is_group(entry.value);
                    is_clear
                })
            }
            _ => true,
        }
    }

    fn is_entry_clear(&self, entry: &Entry, follow: &Outline, is_last: bool, is_rest_fixed: bool) -> bool {
        let first = self.model.outline(entry.value);
        let is_counted_off = entry.is_optional() && entry.room > 0 && is_rest_fixed;
        let knows_when_to_stop =
            entry.is_once() || (!first.absent && (entry.min == entry.max || is_counted_off || !first.overlaps(follow)));
        knows_when_to_stop
            && match entry.max {
                0 | 1 => self.is_clear(entry.value, follow, is_last),
                _ => self.is_clear(entry.value, &Outline::union([first, follow]), false),
            }
    }
}

#[derive(Default)]
struct Keys {
    literals: BTreeSet<Constant>,
    wildcards: Outline,
    /// Two members of wildcards may have the same key.
    may_clash: bool,
}

/// The keys that a group in a map can write, or `None` if two of its entries can write the same literal.
fn keys(model: &Model, group: NodeId) -> Option<Keys> {
    let (group, mut all) = (model.peel(group), Keys::default());
    let mut add = |more: Keys, is_beside: bool| {
        let clashes = is_beside && !all.literals.is_disjoint(&more.literals);
        all.may_clash |= more.may_clash || (is_beside && all.wildcards.overlaps(&more.wildcards));
        all.literals.extend(more.literals);
        all.wildcards = Outline::union([&all.wildcards, &more.wildcards]);
        (!clashes).then_some(())
    };
    match &model[group].kind {
        _ if model.is_recursive_group(group) => return None,
        Kind::GroupChoice(alternatives) => {
            alternatives.iter().try_for_each(|each| add(keys(model, each.node)?, false))?
        }
        _ => model.members_of(group).iter().try_for_each(|entry| add(entry_keys(model, entry)?, true))?,
    }
    Some(all)
}

fn entry_keys(model: &Model, entry: &Entry) -> Option<Keys> {
    let Some(key) = entry.key else {
        return keys(model, entry.value).filter(|_| (entry.is_once() || entry.is_optional()) && !entry.non_empty);
    };
    let literals = |literals: BTreeSet<Constant>| Keys { literals, ..Keys::default() };
    let may_clash = (entry.max > 1 && !is_one_to_one(model, key)) || has_json_spellings(model, key);
    match model.key_class(key) {
        KeyClass::Literal(literal) => Some(literals(literal.spellings().cloned().map(Constant::new).collect())),
        KeyClass::Several(_) if may_clash => None,
        KeyClass::Several(several) => Some(literals(several.iter().cloned().map(Constant::new).collect())),
        KeyClass::Wildcard => Some(Keys { wildcards: model.outline(key).clone(), may_clash, ..Keys::default() }),
    }
}

/// A table's keys are compared as CBOR spells them, so one that JSON spells otherwise may meet another there.
fn has_json_spellings(model: &Model, key: NodeId) -> bool {
    let next = |node: NodeId| match model[node].kind {
        Kind::ByFormat(_) => None,
        Kind::Array(_) | Kind::Map(_) | Kind::Tag { .. } => Some(Vec::new()),
        _ => Some(model.children(node)),
    };
    matches!(model.key_class(key), KeyClass::Wildcard) && !all_reached(key, next)
}

/// Whether different Rust values of a type are always different items, as the keys of a map must be.
fn is_one_to_one(model: &Model, key: NodeId) -> bool {
    all_reached(key, |node| {
        let is_sound = match &model[node].kind {
            Kind::Rule(rule) if model[*rule].is_prelude => return Some(Vec::new()),
            Kind::Control { control: Control::Cbor(_) | Control::CborSeq(_), .. } => return Some(Vec::new()),
            Kind::Control { target, control } if !matches!(control, Control::And { .. }) => return Some(vec![*target]),
            Kind::Choice { alternatives, .. } => {
                let heads: Vec<_> = alternatives
                    .iter()
                    .map(|each| Outline { arrays: false, ..model.outline(each.node).clone() })
                    .collect();
                are_disjoint(&heads) && are_disjoint(alternatives.iter().map(|each| model.first_element(each.node)))
            }
            Kind::Array(group) => Elements { model, needs_one_reading: true }.is_clear(*group, &end_of_array(), true),
            Kind::Map(group) => {
                let entries = model.members_of(*group);
                let literals: Option<BTreeSet<_>> = entries.iter().map(|entry| model.constant(entry.key?)).collect();
                let is_table = matches!(entries, [only] if only.key.is_some());
                matches!(model[*group].kind, Kind::Sequence(_))
                    && (is_table || literals.is_some_and(|keys| keys.len() == entries.len()))
            }
            _ => true,
        };
        is_sound.then(|| model.children(node))
    })
}
