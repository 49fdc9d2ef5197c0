//! How far each type is from an end. The sampler steers recursive rules by it, and a lint finds
//! those that have none.

use std::collections::{HashMap, HashSet, VecDeque};

use super::{Control, Kind, Model, NodeId, kinds};

/// The height of a type that has no finite instance.
pub(crate) const ENDLESS: usize = usize::MAX;

pub(crate) struct Heights(HashMap<NodeId, usize>);

impl Heights {
    pub fn of(model: &Model, roots: impl IntoIterator<Item = NodeId>) -> Self {
        let mut order: Vec<_> = roots.into_iter().collect();
        let mut seen: HashSet<_> = order.iter().copied().collect();
        let mut users: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
        let mut next = 0;
        while let Some(&node) = order.get(next) {
            for child in model.children(node) {
                users.entry(child).or_default().push(node);
                order.extend(seen.insert(child).then_some(child));
            }
            next += 1;
        }
        let mut heights = Self(order.iter().map(|&node| (node, ENDLESS)).collect());
        // A node waits in the queue only once, so a wide choice is not looked at for each alternative.
        let (mut queue, mut queued): (VecDeque<_>, _) = (order.into_iter().rev().collect(), seen);
        while let Some(node) = queue.pop_front() {
            queued.remove(&node);
            let height = heights.through_children(model, node);
            if heights.0.insert(node, height) != Some(height) {
                queue.extend(users.get(&node).into_iter().flatten().filter(|&&user| queued.insert(user)));
            }
        }
        heights
    }

    /// A node that the schema does not have as written, such as a run of plugs, counts as near.
    pub fn of_node(&self, node: NodeId) -> usize {
        self.0.get(&node).copied().unwrap_or(0)
    }

    fn through_children(&self, model: &Model, node: NodeId) -> usize {
        let highest = |nodes: &mut dyn Iterator<Item = NodeId>| nodes.map(|node| self.of_node(node)).max().unwrap_or(0);
        let below = match &model[node].kind {
            Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => {
                alternatives.iter().map(|each| self.of_node(each.node)).min().unwrap_or(ENDLESS)
            }
            // In an array a key is only a name, so it does not count.
            Kind::Sequence(entries) => {
                highest(&mut entries.iter().filter(|entry| entry.min > 0).map(|entry| entry.value))
            }
            Kind::Control { target, control: Control::Join(_) } => self.of_node(*target),
            kinds!(leaf | container | reference) | Kind::Control { .. } => {
                highest(&mut model.children(node).into_iter())
            }
        };
        below.saturating_add(1)
    }
}
