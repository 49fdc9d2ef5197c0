//! The constant by which options select a variant, as `c.1` selects the first of `c = [1, int // 2, tstr]`.

use std::collections::{HashMap, HashSet};

use super::Request;
use super::identifiers::as_selected;
use crate::lower::Lowerer;
use crate::model::{Context, Kind, NodeId, kinds};

impl Lowerer<'_> {
    /// An alternative's tag number, or the first constant in it, or else the key of its first member.
    /// `context` is that of a group choice.
    pub(super) fn discriminator(&self, node: NodeId, context: Option<Context>) -> Option<String> {
        let model = self.model;
        let node = self.model.peel_annotations(node);
        let (group, context) = match (&model[node].kind, context) {
            (Kind::Tag { numbers, .. }, _) => return numbers.single().map(|number| number.to_string()),
            (Kind::Array(group), _) => (*group, Context::Array),
            (Kind::Map(group), _) => (*group, Context::Map),
            (kinds!(leaf | reference | group) | Kind::Choice { .. } | Kind::Control { .. }, context) => {
                (node, context?)
            }
        };
        let entries = self.flatten(group, context).entries;
        let constant = entries.iter().find_map(|placed| self.required_constant(placed.entry, context));
        let first_key = || model.scalar_literal(entries.first().filter(|_| context == Context::Map)?.entry.key?);
        constant.as_ref().or_else(first_key).map(|constant| as_selected(&constant.value))
    }
}

/// Drops each discriminator that would also select a sibling. In `c = 1 / [1, int]`, `c.1` is only the constant.
pub(super) fn keep_distinct(requests: &mut [Request], usual_names: &[String]) {
    let mut counts = HashMap::<_, usize>::new();
    for discriminator in requests.iter().filter_map(|request| request.discriminator.clone()) {
        *counts.entry(discriminator).or_default() += 1;
    }
    if counts.is_empty() {
        return;
    }
    let taken: HashSet<_> =
        requests.iter().flat_map(|request| &request.selectors).chain(usual_names).cloned().collect();
    for request in requests {
        request.discriminator.take_if(|own| counts[own.as_str()] > 1 || taken.contains(own));
    }
}
