//! Finds the types whose parts can each be valid while the whole is not, such as `[* uint, 0..9]`,
//! or a map whose `extra` can repeat a field's key. Encoding reads those back. Any doubt says yes.

use std::collections::{BTreeSet, HashSet};

use cddl_runtime::Value;
use cddl_runtime::rt::Cut;

use super::items::ReadBack;
use crate::model::{Constant, Context, Control, Entry, KeyClass, Kind, Model, NodeId, Outline, all_reached, kinds};

pub(super) fn read_back(model: &Model, group: NodeId, context: Context) -> ReadBack {
    match context {
        Context::Array => array_read_back(model, group),
        Context::Map => map_read_back(model, group),
    }
}

fn array_read_back(model: &Model, group: NodeId) -> ReadBack {
    let coarse = Elements { model, needs_one_reading: false, looks_inside: false, ignores_gaps: false };
    let fine = Elements { looks_inside: true, ..coarse };
    if coarse.is_whole_clear(group) {
        ReadBack::Never
    } else if fine.is_whole_clear(group) {
        ReadBack::Spared
    } else if (Elements { ignores_gaps: true, ..fine }).is_whole_clear(group) {
        ReadBack::OnGaps
    } else {
        ReadBack::Always
    }
}

fn map_read_back(model: &Model, group: NodeId) -> ReadBack {
    let Some(keys) = keys(model, group) else { return ReadBack::Always };
    let is_exposed = |key: &Value| Outline::of_value(key).overlaps(&keys.wildcards);
    let exposed: Vec<_> = keys.literals.iter().filter(|key| is_exposed(&key.value)).cloned().collect();
    let on_keys = if keys.wildcards_meet {
        ReadBack::OnKeys { literals: None, has_twins: false, yielding: Vec::new() }
    } else if exposed.is_empty() && !keys.has_twins {
        ReadBack::Never
    } else {
        // A field that takes a member leaves the wildcard with fewer.
        let yields = |(key, value): &&(Constant, NodeId)| {
            !keys.needs_wildcard_members
                && !keys.has_non_empty_run
                && key.spellings().any(is_exposed)
                && is_cheap_to_try(model, *value)
        };
        let yielding = keys.uncut_fields.iter().filter(yields).map(|(key, _)| key.clone()).collect();
        ReadBack::OnKeys { literals: Some(exposed), has_twins: keys.has_twins, yielding }
    };
    if keys.has_non_empty_run { ReadBack::OnEmptyRun(Box::new(on_keys)) } else { on_keys }
}

/// Whether trying a type on a short item stays within the limits: it takes no more levels than the item has
/// bytes, and searches no string.
fn is_cheap_to_try(model: &Model, node: NodeId) -> bool {
    all_reached(node, |node| match &model[node].kind {
        Kind::Control {
            control: Control::CborSeq(_) | Control::Abnf { .. } | Control::Printf { .. } | Control::Join(_),
            ..
        } => None,
        _ if model.is_recursive_group(node) => None,
        kinds!(leaf | container | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
            Some(model.children(node))
        }
    })
}

impl ReadBack {
    /// Whether the record may get `Default`. That is public API, so a finer proof must not change it.
    pub(super) fn allows_default(&self) -> bool {
        matches!(self, Self::Never | Self::OnKeys { .. })
    }
}

/// Whether every type in a group has a key.
pub(super) fn has_only_members(model: &Model, group: NodeId) -> bool {
    all_reached(group, |node| match &model[node].kind {
        Kind::Sequence(entries) => entries
            .iter()
            .filter(|entry| entry.key.is_none())
            .map(|entry| model.is_group(entry.value).then_some(entry.value))
            .collect(),
        kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } | Kind::GroupChoice(_) => {
            Some(model.children(node))
        }
    })
}

fn are_disjoint<'a>(outlines: impl IntoIterator<Item = &'a Outline>) -> bool {
    let outlines: Vec<_> = outlines.into_iter().collect();
    let (left, right) = outlines.split_at(outlines.len() / 2);
    let (all_left, all_right) = (Outline::union(left.iter().copied()), Outline::union(right.iter().copied()));
    let halves_meet = all_left.overlaps(&all_right) || (all_left.absent && all_right.absent);
    outlines.len() < 2 || (!halves_meet && are_disjoint(left.to_vec()) && are_disjoint(right.to_vec()))
}

/// How the next element of an array can start.
#[derive(Clone)]
struct Start {
    head: Outline,
    /// The first element of that element, where it is an array.
    inside: Outline,
}

impl Start {
    fn end_of_array() -> Self {
        Self { head: Outline { absent: true, ..Outline::default() }, inside: Outline::default() }
    }

    fn or(&self, other: &Self) -> Self {
        Self { head: Outline::union([&self.head, &other.head]), inside: Outline::union([&self.inside, &other.inside]) }
    }

    fn overlaps(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.inside, &other.inside);
        // JSON has one kind of number.
        let numbers_meet = (ours.floats && theirs.has_numbers()) || (theirs.floats && ours.has_numbers());
        let insides_meet = ours.overlaps(theirs) || numbers_meet || (ours.absent && theirs.absent);
        Outline { arrays: self.head.arrays && insides_meet, ..self.head.clone() }.overlaps(&other.head)
    }
}

#[derive(Clone, Copy)]
struct Elements<'m> {
    model: &'m Model,
    /// What is written has to be read as the same value, and not only as a valid one.
    needs_one_reading: bool,
    /// Elements that are arrays are told apart by their own first elements, as in `[* [1, tstr], [2, uint]]`.
    looks_inside: bool,
    /// An optional element takes what was written for it if it is present, so only its absence is in doubt.
    /// That is left to a test of the value, for the elements that the record itself has fields for.
    ignores_gaps: bool,
}

impl Elements<'_> {
    fn is_whole_clear(&self, group: NodeId) -> bool {
        self.is_clear(group, &Start::end_of_array(), true)
    }

    /// Whether the group takes exactly the elements that were written for it, when `follow` is next.
    fn is_clear(&self, group: NodeId, follow: &Start, is_last: bool) -> bool {
        let model = self.model;
        match model.peeled(group) {
            _ if model.is_recursive_group(group) => false,
            Kind::GroupChoice(alternatives) => {
                let nodes: Vec<_> = alternatives.iter().map(|each| each.node).collect();
                let is_decided =
                    || nodes.iter().all(|&node| !model.outline(node).absent) && self.apart(&nodes).is_some();
                ((is_last && !self.needs_one_reading) || is_decided())
                    && nodes.iter().all(|&node| self.in_own_type().is_clear(node, follow, is_last))
            }
            Kind::Sequence(entries) => {
                let (mut follow, mut is_rest_fixed) = (follow.clone(), is_last);
                entries.iter().rev().enumerate().all(|(from_end, entry)| {
                    let is_clear = self.is_entry_clear(entry, &follow, is_last && from_end == 0, is_rest_fixed);
                    let first = self.start(entry.value);
                    follow = if entry.min == 0 || first.head.absent { first.or(&follow) } else { first };
                    is_rest_fixed &= entry.is_once() && !model.is_group(entry.value);
                    is_clear
                })
            }
            kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => true,
        }
    }

    fn is_entry_clear(&self, entry: &Entry, follow: &Start, is_last: bool, is_rest_fixed: bool) -> bool {
        let first = self.start(entry.value);
        let is_counted_off = entry.is_optional() && entry.room > 0 && is_rest_fixed;
        let is_ignored = self.ignores_gaps && entry.is_optional() && !self.model.is_group(entry.value);
        let inner = if entry.is_once() { *self } else { self.in_own_type() };
        let knows_when_to_stop = entry.is_once()
            || is_ignored
            || (!first.head.absent && (entry.min == entry.max || is_counted_off || !first.overlaps(follow)));
        knows_when_to_stop
            && match entry.max {
                0 | 1 => inner.is_clear(entry.value, follow, is_last),
                _ => inner.is_clear(entry.value, &first.or(follow), false),
            }
    }

    /// For a group that is not written out in the record around it.
    fn in_own_type(&self) -> Self {
        Self { ignores_gaps: false, ..*self }
    }

    /// How any of the alternatives can start, if no two can start alike.
    fn apart(&self, alternatives: &[NodeId]) -> Option<Start> {
        match alternatives {
            [] => Some(Start::end_of_array()),
            [only] => Some(self.start(*only)),
            _ => {
                let (left, right) = alternatives.split_at(alternatives.len() / 2);
                let (left, right) = (self.apart(left)?, self.apart(right)?);
                (!left.overlaps(&right)).then(|| left.or(&right))
            }
        }
    }

    fn start(&self, node: NodeId) -> Start {
        let inside = if self.looks_inside { self.inside_first(node) } else { Outline::anything_or_nothing() };
        Start { head: self.model.outline(node).clone(), inside }
    }

    /// The first elements of the arrays that a type or a group can start with.
    fn inside_first(&self, node: NodeId) -> Outline {
        let model = self.model;
        let (mut stack, mut seen, mut found) = (vec![node], HashSet::new(), Vec::new());
        while let Some(node) = stack.pop() {
            match model.peeled(node) {
                _ if !seen.insert(model.peel(node)) => {}
                Kind::GroupChoice(alternatives) => stack.extend(alternatives.iter().map(|each| each.node)),
                Kind::Sequence(entries) => {
                    for entry in entries {
                        stack.push(entry.value);
                        if entry.min > 0 && !model.outline(entry.value).absent {
                            break;
                        }
                    }
                }
                kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => {
                    found.push(model.first_element(node))
                }
            }
        }
        Outline::union(found)
    }
}

#[derive(Default)]
struct Keys {
    literals: BTreeSet<Constant>,
    wildcards: Outline,
    /// Two wildcards may take the same key.
    wildcards_meet: bool,
    /// Two keys of one wildcard's table may be the same item.
    has_twins: bool,
    /// Of some entries that are each optional one has to be present, as in `+ $$socket`.
    has_non_empty_run: bool,
    needs_wildcard_members: bool,
    /// The key and the type of each optional field with no cut.
    uncut_fields: Vec<(Constant, NodeId)>,
}

/// The keys that a group in a map can write, or `None` if only reading tells whether the map is valid.
fn keys(model: &Model, group: NodeId) -> Option<Keys> {
    let (group, mut all) = (model.peel(group), Keys::default());
    let mut add = |more: Keys, is_beside: bool| {
        let clashes = is_beside && !all.literals.is_disjoint(&more.literals);
        all.wildcards_meet |= more.wildcards_meet || (is_beside && all.wildcards.overlaps(&more.wildcards));
        all.has_twins |= more.has_twins;
        all.has_non_empty_run |= more.has_non_empty_run;
        all.needs_wildcard_members |= more.needs_wildcard_members;
        all.uncut_fields.extend(more.uncut_fields);
        all.literals.extend(more.literals);
        all.wildcards = Outline::union([&all.wildcards, &more.wildcards]);
        (!clashes).then_some(())
    };
    match &model[group].kind {
        _ if model.is_recursive_group(group) => return None,
        Kind::GroupChoice(alternatives) => {
            alternatives.iter().try_for_each(|each| add(keys_of_own_type(model, each.node)?, false))?
        }
        kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } | Kind::Sequence(_) => {
            model.members_of(group).iter().try_for_each(|entry| add(entry_keys(model, entry)?, true))?
        }
    }
    Some(all)
}

/// For a group that is not written out in the record around it, which so cannot see its runs or its fields.
fn keys_of_own_type(model: &Model, group: NodeId) -> Option<Keys> {
    keys(model, group).filter(|keys| !keys.has_non_empty_run).map(|keys| Keys { uncut_fields: Vec::new(), ..keys })
}

fn entry_keys(model: &Model, entry: &Entry) -> Option<Keys> {
    let Some(key) = entry.key else {
        if entry.is_once() && matches!(model.peeled(entry.value), Kind::Sequence(_)) {
            let inner = keys(model, entry.value)?;
            return Some(Keys { has_non_empty_run: inner.has_non_empty_run || entry.non_empty, ..inner });
        }
        return keys_of_own_type(model, entry.value)
            .filter(|_| (entry.is_once() || entry.is_optional()) && !entry.non_empty);
    };
    let literals = |literals: BTreeSet<Constant>| Keys { literals, ..Keys::default() };
    let has_twins = (entry.max > 1 && !is_one_to_one(model, key)) || has_json_spellings(model, key);
    match model.key_class(key) {
        KeyClass::Literal(literal) => {
            let is_uncut = entry.is_optional() && entry.cut == Cut::No;
            let uncut_fields = is_uncut.then(|| (literal.clone(), entry.value)).into_iter().collect();
            Some(Keys { uncut_fields, ..literals(literal.spellings().cloned().map(Constant::new).collect()) })
        }
        KeyClass::Several(_) if has_twins => None,
        KeyClass::Several(several) => Some(literals(several.iter().cloned().map(Constant::new).collect())),
        KeyClass::Wildcard => Some(Keys {
            wildcards: model.outline(key).clone(),
            has_twins,
            needs_wildcard_members: entry.min > 0,
            ..Keys::default()
        }),
    }
}

/// A table's keys are compared as CBOR spells them, so one that JSON spells otherwise may meet another there.
fn has_json_spellings(model: &Model, key: NodeId) -> bool {
    let next = |node: NodeId| match model[node].kind {
        Kind::ByFormat(_) => None,
        Kind::Array(_) | Kind::Map(_) | Kind::Tag { .. } => Some(Vec::new()),
        kinds!(reference | group)
        | Kind::Any
        | Kind::Const(_)
        | Kind::Int(..)
        | Kind::Float(_)
        | Kind::FloatRange { .. }
        | Kind::Bytes
        | Kind::Text
        | Kind::Simple(..)
        | Kind::Major { .. }
        | Kind::Choice { .. }
        | Kind::Control { .. } => Some(model.children(node)),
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
            Kind::Array(group) => Elements { model, needs_one_reading: true, looks_inside: false, ignores_gaps: false }
                .is_whole_clear(*group),
            Kind::Map(group) => {
                let entries = model.members_of(*group);
                let literals: Option<BTreeSet<_>> = entries.iter().map(|entry| model.constant(entry.key?)).collect();
                let is_table = matches!(entries, [only] if only.key.is_some());
                matches!(model[*group].kind, Kind::Sequence(_))
                    && (is_table || literals.is_some_and(|keys| keys.len() == entries.len()))
            }
            kinds!(leaf | reference | group) | Kind::Tag { .. } | Kind::Control { .. } => true,
        };
        is_sound.then(|| model.children(node))
    })
}
