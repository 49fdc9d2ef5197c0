//! Groups that name groups: finds recursion, refuses left recursion, and measures them.
//!
//! A group has no brackets on the wire, so one that names itself can be entered again without any input being read.
//! `list = (int, ? list)` takes an element first, and is only marked as recursive. `list = (? list, int)` would never end,
//! and is an error. Groups that name each other several times over can grow exponentially when they are written out, so
//! their size and depth are held to the limits here, before any stage does that.

use std::collections::{HashMap, HashSet};

use super::in_context;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Kind, Model, NodeId, kinds};

/// Gives `false` if a group is not sound enough to be looked into.
pub(super) fn analyse(model: &mut Model, errors: &mut Vec<Diagnostic>) -> bool {
    match check_and_measure(model) {
        Ok(()) => true,
        Err(error) => {
            errors.push(error);
            false
        }
    }
}

fn check_and_measure(model: &mut Model) -> Checked<()> {
    let mut walk = Walk { model, sizes: HashMap::new(), order: Vec::new(), recursive: HashSet::new(), depth: 0 };
    // The bodies of rules come first, so that it is a named group that is found to be recursive.
    let bodies = model.rules.iter().map(|rule| rule.body);
    let mut groups = bodies.chain(model.node_ids()).filter(|&id| model.is_group(id));
    let walked = groups.try_for_each(|id| walk.visit(model.peel(id)).map(drop));
    let Walk { order, recursive, .. } = walk;
    model.recursive_groups = recursive;
    walked?;

    measure(model, &order);
    let mut done = HashMap::new();
    for &group in &order {
        refuse_left_recursion(model, group, group, &mut done)?;
    }
    for group in order {
        settle_occurrences(model, group);
    }
    Ok(())
}

type Checked<T> = Result<T, Diagnostic>;

struct Walk<'m> {
    model: &'m Model,
    /// The size and the depth of each group when written out; `None` while it is being visited.
    sizes: HashMap<NodeId, Option<(u64, usize)>>,
    /// Each group comes after those that it names, recursion aside.
    order: Vec<NodeId>,
    recursive: HashSet<NodeId>,
    depth: usize,
}

impl Walk<'_> {
    fn visit(&mut self, group: NodeId) -> Checked<(u64, usize)> {
        match self.sizes.get(&group) {
            Some(Some(size)) => return Ok(*size),
            Some(None) => {
                self.recursive.insert(group);
                return Ok((1, 0));
            }
            None => self.sizes.insert(group, None),
        };
        let model = self.model;
        let error = |message| Err(in_context(model, group, Diagnostic::error(message).at(model[group].span, "")));
        let too_deep = || error(format!("groups contain one another deeper than the limit of {}", limits::GROUP_DEPTH));
        let mut size = 0;
        let mut depth = 0;
        self.depth += 1;
        for part in parts(self.model, group) {
            let (part_size, part_depth) = match self.model.is_group(part) {
                true if self.depth > limits::GROUP_DEPTH => return too_deep(),
                true => self.visit(self.model.peel(part))?,
                false => (1, 0),
            };
            size += part_size.max(1);
            depth = depth.max(part_depth + 1);
        }
        self.depth -= 1;
        if depth > limits::GROUP_DEPTH {
            return too_deep();
        }
        if size > limits::EXPANDED_ENTRIES {
            return error(format!(
                "this group has more than the limit of {} entries once its groups are written out",
                limits::EXPANDED_ENTRIES
            ));
        }
        self.sizes.insert(group, Some((size, depth)));
        self.order.push(group);
        Ok((size, depth))
    }
}

fn parts(model: &Model, group: NodeId) -> Vec<NodeId> {
    match &model[group].kind {
        Kind::Sequence(entries) => entries.iter().map(|entry| entry.value).collect(),
        kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } | Kind::GroupChoice(_) => {
            model.children(group)
        }
    }
}

/// Finds the fewest elements of each group. Recursive groups need several rounds.
fn measure(model: &mut Model, order: &[NodeId]) {
    model.min_lengths = order.iter().map(|&group| (group, u64::MAX)).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &group in order {
            let length = match &model[group].kind {
                Kind::Sequence(entries) => entries
                    .iter()
                    .map(|entry| entry.min.saturating_mul(model.min_length(entry.value)))
                    .fold(0, u64::saturating_add),
                kinds!(leaf | container | reference)
                | Kind::Choice { .. }
                | Kind::Control { .. }
                | Kind::GroupChoice(_) => {
                    parts(model, group).into_iter().map(|part| model.min_length(part)).min().unwrap_or(u64::MAX)
                }
            };
            changed |= model.min_lengths.insert(group, length) != Some(length);
        }
    }
}

fn refuse_left_recursion(
    model: &Model,
    reference: NodeId,
    group: NodeId,
    done: &mut HashMap<NodeId, bool>,
) -> Checked<()> {
    match done.get(&group) {
        Some(true) => return Ok(()),
        Some(false) => {
            let message =
                format!("`{}` can start with itself, so matching it would never end", model.snippet(reference));
            let help = "put an entry that is always there before it, or use an occurrence such as `+`";
            return Err(in_context(
                model,
                reference,
                Diagnostic::error(message).at(model[reference].span, "").help(help),
            ));
        }
        None => done.insert(group, false),
    };
    let mut leading = parts(model, group);
    if let Kind::Sequence(entries) = &model[group].kind
        && let Some(required) = entries.iter().position(|entry| entry.min > 0 && model.min_length(entry.value) > 0)
    {
        leading.truncate(required + 1);
    }
    for part in leading.into_iter().filter(|&part| model.is_group(part)) {
        refuse_left_recursion(model, part, model.peel(part), done)?;
    }
    done.insert(group, true);
    Ok(())
}

/// Notes the room that each `?` leaves, and drops lower bounds that an empty match meets.
fn settle_occurrences(model: &mut Model, group: NodeId) {
    let lengths: Vec<_> = parts(model, group).into_iter().map(|part| model.min_length(part)).collect();
    let strict = model.strict;
    if let Kind::Sequence(entries) = &mut model.nodes[group.0].kind {
        let mut room = 0u64;
        for (entry, length) in entries.iter_mut().zip(lengths).rev() {
            entry.room = if strict { 0 } else { room };
            room = room.saturating_add(entry.min.saturating_mul(length));
            if length == 0 && entry.max > 1 && entry.min <= entry.max {
                entry.min = 0;
            }
        }
    }
}
