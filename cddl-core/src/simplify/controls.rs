//! Controls that say nothing, or that stand in the wrong place.

use super::Rewriter;
use crate::model::{Control, Kind, NodeId, all_reached};
use crate::subset::is_subset;

impl Rewriter<'_> {
    /// Drops `.within` and `.and` where the left side is proved to be part of the right.
    pub(super) fn drop_implied_controls(&mut self) {
        for node in self.own_nodes() {
            while let Kind::Control { target, control: Control::And { other, .. } } = self.model[node].kind
                && is_subset(self.model, target, other)
                && self.is_as_written(node)
                // The proof is about the schema's integers, but a narrowed `int` on the right has fewer.
                && !(self.options.narrows_ints() && self.may_be_narrowed(other))
            {
                self.copy(node, target);
            }
        }
    }

    fn may_be_narrowed(&self, node: NodeId) -> bool {
        let is_signed = |node: NodeId| matches!(self.model[node].kind, Kind::Int(min, _) if min < 0);
        !all_reached(node, |node| (!is_signed(node)).then(|| self.model.children(node)))
    }

    /// Makes `a / b .default a` into `(a / b) .default a`, as its author meant it.
    pub(super) fn hoist_defaults(&mut self) {
        for node in self.own_nodes() {
            let Some((last, default)) = self.model.trailing_default(node) else { continue };
            let mut choice = self.model[node].kind.clone();
            if let Kind::Choice { alternatives, .. } = &mut choice
                && let Some(alternative) = alternatives.last_mut()
            {
                alternative.node = last;
                alternative.span = self.model[last].span;
            }
            let target = self.add(choice, node);
            self.model.nodes[node.0].kind = Kind::Control { target, control: Control::Default(default) };
        }
    }
}
