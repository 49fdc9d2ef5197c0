//! Works out the nodes that depend on what names stand for, and finds types that stand for themselves.
//!
//! Rules may come in any order, so `instantiate` cannot look behind a name. It leaves such a node [`Pending`], and to
//! *settle* the node is to give it its final [`Kind`].
//!
//! ```cddl
//! level = 0..top          ; pending: a range, but of what?
//! top = base .plus 1      ; pending: a control
//! base = 8
//! ```
//!
//! Settling `level` first [needs](Settler::need) `top`, which needs `base`. Then `top` becomes the constant 9, and `level`
//! the integers from 0 to 9. A node that is needed while it is being settled, as in `a = b` with `b = a`, is an error.
//! An array, a map or a tag does not need its content, which is why `tree = [* tree]` is fine.
//!
//! This file has the walk. `operators`, `representation` and `controls` say what each kind of pending node becomes.

use std::collections::{HashMap, HashSet};

use cddl_runtime::Value;
use cddl_runtime::rt::{INT_MAX, INT_MIN};

use super::in_context;
use super::instantiate::Pending;
use crate::diagnostic::{Diagnostic, suggestion};
use crate::limits;
use crate::model::{Alternative, Kind, Model, NEVER, NodeId, kinds};
use crate::options::Options;
use crate::syntax::ast::Name;
use crate::syntax::comments::Comments;

#[derive(Clone, Copy, PartialEq, Eq)]
enum SettleState {
    Waiting,
    InProgress,
    /// Its `height` is the length of the longest chain of nodes that it depends on.
    Settled {
        height: usize,
    },
    /// It has a mistake, or depends on a node that has one.
    Broken,
}

/// A node that is being settled.
struct Frame {
    node: NodeId,
    /// The greatest height among the nodes that it has needed so far.
    height_below: usize,
}

/// The node has a mistake, or depends on one that has, and that was reported.
pub(super) struct Reported;

/// A control whose controller has to be looked into, through arrays and maps.
pub(super) struct Unfinished {
    pub node: NodeId,
    pub operator: Name,
    pub controller: NodeId,
}

pub(super) struct Settler<'a> {
    pub model: &'a mut Model,
    pub options: &'a Options,
    errors: &'a mut Vec<Diagnostic>,
    pending: HashMap<NodeId, Pending>,
    states: Vec<SettleState>,
    /// The nodes in progress, each of which needs the next.
    stack: Vec<Frame>,
    /// The literals that serve as a bound, which may lie beyond CBOR's integers.
    pub bounds: HashSet<NodeId>,
    pub unfinished: Vec<Unfinished>,
    pub features: HashSet<String>,
    /// Each pattern is compiled once, however many instances of a generic rule have it.
    pub patterns: HashMap<String, std::sync::Arc<cddl_runtime::rt::Pattern>>,
    /// The nodes that a mistake was reported in.
    faulty: HashSet<NodeId>,
}

/// Settles every node. Gives the controls that can be finished only once groups are known to be sound.
pub(super) fn settle(
    model: &mut Model,
    pending: HashMap<NodeId, Pending>,
    options: &Options,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Unfinished> {
    let errors_before = errors.len();
    let mut settler = Settler {
        states: vec![SettleState::Waiting; model.nodes.len()],
        model,
        options,
        errors,
        pending,
        stack: Vec::new(),
        bounds: HashSet::new(),
        unfinished: Vec::new(),
        features: HashSet::new(),
        patterns: HashMap::new(),
        faulty: HashSet::new(),
    };
    for node in settler.model.node_ids() {
        // A mistake is in `errors`, and the other nodes still deserve a look.
        let _ = settler.need(node);
    }
    for node in settler.model.node_ids() {
        settler.check_parts(node);
    }
    settler.model.forget_facts();

    let mut unfinished = std::mem::take(&mut settler.unfinished);
    let is_sound = settler.errors.len() == errors_before && !settler.states.contains(&SettleState::Broken);
    if is_sound {
        settler.check_disabled_features();
    } else {
        // A control that leads to a mistake would only report it a second time.
        unfinished.retain(|each| !settler.faulty.contains(&each.node) && settler.is_clear_of_mistakes(each.controller));
    }
    unfinished
}

impl Settler<'_> {
    /// Reports each name in the option `disable_features` that no `.feature` has.
    fn check_disabled_features(&mut self) {
        for name in &self.options.disable_features {
            if !self.features.contains(name) {
                let message = format!("`{name}` in the option `disable_features` is no `.feature` of the schema");
                let advice = suggestion(name, self.features.iter().map(String::as_str));
                self.errors.push(Diagnostic::error(message).help_if(advice));
            }
        }
    }

    /// Whether nothing that a node leads to is wrong. For a node that leads to very many, it gives up and says no.
    fn is_clear_of_mistakes(&self, node: NodeId) -> bool {
        const MOST_NODES: usize = 500;
        let mut stack = vec![node];
        let mut seen = HashSet::new();
        while let Some(node) = stack.pop() {
            let is_wrong = self.faulty.contains(&node) || self.states.get(node.0) == Some(&SettleState::Broken);
            if is_wrong || seen.len() > MOST_NODES {
                return false;
            }
            if seen.insert(node) {
                stack.extend(self.model.children(node));
            }
        }
        true
    }

    pub fn report(&mut self, node: NodeId, error: Diagnostic) -> Reported {
        self.errors.push(in_context(self.model, node, error));
        self.faulty.insert(node);
        Reported
    }

    /// Reports a mistake in `node`, at its part `at`.
    pub fn fail(&mut self, node: NodeId, at: NodeId, message: impl Into<String>) -> Reported {
        self.report(node, Diagnostic::error(message).at(self.model[at].span, ""))
    }

    /// Settles a node that the one in progress depends on.
    pub fn need(&mut self, node: NodeId) -> Result<(), Reported> {
        // A node that settling has added has no state, and is final from the start.
        let state = self.states.get(node.0).copied().unwrap_or(SettleState::Settled { height: 0 });
        let height = match state {
            SettleState::Settled { height } => height,
            SettleState::Broken => return Err(Reported),
            SettleState::InProgress => return Err(self.report_cycle(node)),
            SettleState::Waiting if self.stack.len() > limits::CHAIN => return Err(self.report_chain(node)),
            SettleState::Waiting => self.settle_waiting(node)?,
        };
        if let Some(dependent) = self.stack.last_mut() {
            dependent.height_below = dependent.height_below.max(height);
        }
        Ok(())
    }

    /// Takes a node from waiting to settled or broken, and gives its height.
    fn settle_waiting(&mut self, node: NodeId) -> Result<usize, Reported> {
        self.states[node.0] = SettleState::InProgress;
        self.stack.push(Frame { node, height_below: 0 });
        let mut outcome = self.work_out(node);
        let height = self.stack.pop().map_or(0, |frame| frame.height_below + 1);
        if outcome.is_ok() && height > limits::CHAIN {
            outcome = Err(self.report_chain(node));
        }
        if outcome.is_err() {
            self.states[node.0] = SettleState::Broken;
            // `any` refers to nothing, so no later walk can run into the cycle that this node may have been part of.
            self.model.nodes[node.0].kind = Kind::Any;
            return Err(Reported);
        }
        self.states[node.0] = SettleState::Settled { height };
        Ok(height)
    }

    fn report_chain(&mut self, node: NodeId) -> Reported {
        self.fail(node, node, format!("names lead to one another for longer than the limit of {} steps", limits::CHAIN))
    }

    /// Reports that `node` needs itself, at the names through which it does.
    fn report_cycle(&mut self, node: NodeId) -> Reported {
        const MOST_LABELS: usize = 5;
        let cycle = self.stack.iter().map(|frame| frame.node).skip_while(|&each| each != node);
        let mut places: Vec<_> = cycle.filter(|&each| matches!(self.model[each].kind, Kind::Rule(_))).collect();
        places.sort_by_key(|&each| self.model[each].span);
        if places.is_empty() {
            places.push(node);
        }
        let shown = self.model.snippet(places[0]);
        let mut error = Diagnostic::error(format!("`{shown}` is defined by itself, with no array, map or tag between"));
        for &place in places.iter().take(MOST_LABELS) {
            error = error.at(self.model[place].span, "part of the cycle");
        }
        self.report(node, error)
    }

    /// Gives a pending node its kind. Any other node only needs what it stands for.
    fn work_out(&mut self, node: NodeId) -> Result<(), Reported> {
        let kind = match self.pending.remove(&node) {
            Some(Pending::Broken) => return Err(Reported),
            Some(Pending::Range { min, max, inclusive }) => self.range(node, min, max, inclusive)?,
            Some(Pending::Control { target, operator, controller }) => {
                // Every operator applies to the empty type. So that stands in for a left side which has a mistake,
                // and the right side is still checked.
                let left_side = self.need_type(node, target);
                let target = if left_side.is_ok() { target } else { NEVER };
                let kind = self.control(node, target, &operator, controller);
                left_side.and(kind)?
            }
            Some(Pending::Unwrap(wrapper)) => self.unwrap(node, wrapper)?,
            Some(Pending::Enumerate(group)) => self.enumerate(node, group)?,
            Some(Pending::Tag { number, content }) => Kind::Tag { numbers: self.tag_numbers(node, number)?, content },
            Some(Pending::Major { major, argument }) => self.major(node, major, argument)?,
            None => {
                return match self.model[node].kind {
                    Kind::Rule(rule) => self.need(self.model[rule].body),
                    Kind::Choice { .. } => self.need_alternatives(node),
                    kinds!(leaf | container | group) | Kind::Control { .. } | Kind::Unwrapped { .. } => Ok(()),
                };
            }
        };
        self.model.nodes[node.0].kind = kind;
        Ok(())
    }

    /// Checks the parts that a node contains but does not depend on.
    fn check_parts(&mut self, node: NodeId) {
        let types = match &self.model[node].kind {
            Kind::Tag { content, .. } => vec![*content],
            Kind::Control { control, .. } => control.types().to_vec(),
            Kind::Sequence(entries) => {
                entries.iter().filter_map(|entry| Some([entry.key?, entry.value])).flatten().collect()
            }
            Kind::Const(Value::Int(n)) if !(INT_MIN..=INT_MAX).contains(n) => {
                if !self.bounds.contains(&node) {
                    self.fail(node, node, "CBOR's integers go from -18446744073709551616 to 18446744073709551615");
                }
                // No item is such an integer, so as a type it is an empty range.
                self.model.nodes[node.0].kind = Kind::Int(1, 0);
                return;
            }
            kinds!(leaf | reference) | Kind::Array(_) | Kind::Map(_) | Kind::Choice { .. } | Kind::GroupChoice(_) => {
                return;
            }
        };
        for part in types {
            // Each mistake is in `errors`.
            let _ = self.need_type(node, part);
        }
    }

    /// Adds a node that errors show at the place of `like`.
    pub fn add(&mut self, kind: Kind, like: NodeId) -> NodeId {
        self.model.add(kind, self.model[like].span, self.model[like].owner)
    }

    /// The choice of `kinds`, or the only one.
    pub fn one_of(&mut self, node: NodeId, mut kinds: Vec<Kind>) -> Kind {
        if kinds.len() == 1 {
            return kinds.remove(0);
        }
        let span = self.model[node].span;
        let alternative =
            |kind| Alternative { node: self.add(kind, node), label: None, comments: Comments::default(), span };
        Kind::Choice { alternatives: kinds.into_iter().map(alternative).collect(), is_list: false }
    }
}
