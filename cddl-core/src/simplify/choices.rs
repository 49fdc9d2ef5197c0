//! Choices as flat lists of the alternatives that matter.

use std::collections::HashSet;

use super::Rewriter;
use crate::model::{Alternative, Context, Kind, Model, NodeId, kinds};
use crate::subset::{MOST_COMPARED, is_same_type};

/// The alternatives of a choice that can match, with those of the unnamed choices in it.
pub(super) fn flatten(model: &Model, choice: NodeId, context: Option<Context>) -> Vec<Alternative> {
    let inner = |node: NodeId| match &model[node].kind {
        Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => Some(alternatives.as_slice()),
        kinds!(leaf | container | reference) | Kind::Control { .. } | Kind::Sequence(_) => None,
    };
    let mut stack: Vec<_> = inner(choice).into_iter().flatten().rev().cloned().collect();
    let mut all = Vec::new();
    let mut seen = HashSet::new();
    while let Some(mut each) = stack.pop() {
        while let Some(only) = context.and_then(|context| model.sole_group(each.node, context)) {
            if each.comments.is_blank() {
                each.comments = only.comments.clone().or_text_of(&each.comments);
            }
            each.node = only.value;
        }
        if model.is_never(each.node) || !seen.insert((each.node, each.label.clone())) {
            continue;
        }
        match inner(each.node).filter(|_| each.label.is_none()) {
            Some([only]) if only.comments.is_blank() => {
                stack.push(Alternative { comments: each.comments.or_text_of(&only.comments), ..only.clone() });
            }
            Some(nested) => {
                for mut inside in nested.iter().rev().cloned() {
                    if inside.comments.doc.is_empty() {
                        inside.comments.doc.clone_from(&each.comments.doc);
                    }
                    stack.push(inside);
                }
            }
            None => {
                if let Some([only]) = context.map(|context| model.entries(each.node, context)) {
                    each.comments = each.comments.or_text_of(&only.comments);
                }
                all.push(each);
            }
        }
    }
    all
}

impl Rewriter<'_> {
    /// Flattens each type choice, drops its dead alternatives and merges those of one type.
    pub(super) fn tidy_choices(&mut self) {
        for node in self.own_nodes() {
            let Kind::Choice { is_list, .. } = self.model[node].kind else { continue };
            let live = self.without_repeats(flatten(self.model, node, None));
            let alternatives = self.merge(live, node);
            match alternatives.as_slice() {
                [only] if !is_list && only.label.is_none() => self.copy(node, only.node),
                _ => self.model.nodes[node.0].kind = Kind::Choice { alternatives, is_list },
            }
        }
    }

    /// Whether the schema gives an alternative a name, which a variant would carry.
    pub(super) fn is_named(&self, alternative: &Alternative) -> bool {
        alternative.has_own_name() || self.model.named_rule(alternative.node).is_some()
    }

    /// Drops an alternative that is another name for an earlier one, or that says the same with no name.
    ///
    /// Two rules that only happen to match the same data both stay, so that either can be written.
    fn without_repeats(&self, alternatives: Vec<Alternative>) -> Vec<Alternative> {
        let model = &*self.model;
        let (mut kept, mut definitions): (Vec<Alternative>, _) = (Vec::new(), HashSet::new());
        for each in alternatives {
            let is_new_definition = definitions.insert(self.peel(each.node));
            let repeats = |earlier: &Alternative| {
                is_same_type(model, each.node, earlier.node)
                    && self.is_as_written(each.node)
                    && self.is_as_written(earlier.node)
            };
            let is_repeat = match self.is_named(&each) {
                true => !is_new_definition && !each.has_own_name() && model.scalar_literal(each.node).is_none(),
                false => kept.iter().take(MOST_COMPARED).any(repeats),
            };
            if !is_repeat {
                kept.push(each);
            }
        }
        kept
    }
}
