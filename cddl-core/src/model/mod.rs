//! The resolved schema: a graph of types and groups in which every name, plug, generic argument
//! and computed constant has been worked out. Lowering, the matcher and the sampler all read it.

pub(crate) mod bindings;
mod constant;
mod control;
mod discriminators;
mod first_sets;
mod heights;
mod int_set;
mod kind;
mod naming;
mod position;
mod single_values;
mod string_bounds;

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use cddl_runtime::Value;
use cddl_runtime::rt::StringBounds;

pub(crate) use cddl_runtime::rt::grammar::{FirstSet, IntSet};
pub(crate) use constant::Constant;
pub(crate) use control::{Comparison, Control, Join, NamePlace, Novelty, outside_floats};
pub(crate) use discriminators::{Discriminator, Discriminators};
pub(crate) use heights::{ENDLESS, Heights};
pub(crate) use kind::{Alternative, Entry, Kind, kinds};
pub(crate) use position::Position;
pub(crate) use single_values::KeyClass;

use crate::options::Edition;
use crate::source::{Sources, Span};
use crate::syntax::comments::Comments;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct RuleId(pub usize);

/// The empty type.
pub(crate) const NEVER: NodeId = NodeId(0);

#[derive(Default)]
pub(crate) struct Model {
    pub sources: Sources,
    /// What each name in the text refers to.
    #[cfg_attr(not(feature = "_editor"), allow(dead_code, reason = "only an editor asks"))]
    pub bindings: bindings::Bindings,
    pub nodes: Vec<Node>,
    /// The schema's own rules come first, in order; then prelude rules and generic instances.
    pub rules: Vec<Rule>,
    /// The schema's first rule, unless that is generic.
    pub root: Option<RuleId>,
    pub strict: bool,
    pub edition: Edition,
    /// The groups through which a group can contain itself with no array or map between.
    pub recursive_groups: HashSet<NodeId>,
    /// The entries of each sequence, as a map sees them.
    pub members: HashMap<NodeId, Vec<Entry>>,
    /// The fewest elements that each group matches.
    pub min_lengths: HashMap<NodeId, u64>,
    /// For a node that says the same as another because both come from one piece of the schema, that other.
    pub originals: HashMap<NodeId, NodeId>,
    /// The maps and choices that the option `open` has changed.
    pub opened: HashSet<NodeId>,
    /// The sequences that the option `cut` applies to.
    pub with_cuts: HashSet<NodeId>,
}

pub(crate) struct Rule {
    pub name: String,
    /// The arguments, if this is an instance of a generic rule.
    pub args: Vec<NodeId>,
    pub body: NodeId,
    pub is_prelude: bool,
    /// Each assignment to the name.
    pub definitions: Vec<Span>,
    /// The first use of an instance.
    pub used_at: Option<Span>,
    pub comments: Comments,
}

pub(crate) struct Node {
    pub kind: Kind,
    pub span: Span,
    /// The rule that it is written in.
    pub owner: Option<RuleId>,
    facts: NodeFacts,
}

/// What has been worked out about a node. A node may be reached in exponentially many ways.
#[derive(Default)]
struct NodeFacts {
    scalars: OnceLock<Option<Arc<[Value]>>>,
    constant: OnceLock<Option<Constant>>,
    ints: OnceLock<Option<IntSet>>,
    first_set: OnceLock<FirstSet>,
    first_element: OnceLock<FirstSet>,
    discriminators: OnceLock<discriminators::Discriminators>,
    string_bounds: OnceLock<StringBounds>,
    pattern_bounds: OnceLock<StringBounds>,
}

/// What a group is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Context {
    Array,
    Map,
}

/// Whether a name is a socket, perhaps under a module's prefix.
pub(crate) fn is_socket(name: &str) -> bool {
    name.starts_with('$') || name.contains(".$")
}

pub(crate) fn is_group_socket(name: &str) -> bool {
    name.starts_with("$$") || name.contains(".$$")
}

impl Index<NodeId> for Model {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Index<RuleId> for Model {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }
}

impl Model {
    pub fn add(&mut self, kind: Kind, span: Span, owner: Option<RuleId>) -> NodeId {
        self.nodes.push(Node { kind, span, owner, facts: NodeFacts::default() });
        NodeId(self.nodes.len() - 1)
    }

    /// Adds a rule for the arrays whose elements are those of a group. It has the group's name, and no definition.
    pub fn add_array_of(&mut self, group: RuleId) -> RuleId {
        let id = RuleId(self.rules.len());
        let elements = self.peel(self[group].body);
        let body = self.add(Kind::Array(elements), self[elements].span, Some(id));
        let name = self[group].name.clone();
        let comments = Comments::default();
        self.rules.push(Rule {
            name,
            args: Vec::new(),
            body,
            is_prelude: false,
            definitions: Vec::new(),
            used_at: None,
            comments,
        });
        id
    }

    /// Forgets what was worked out about nodes, some of which have changed.
    pub fn forget_facts(&mut self) {
        for node in &mut self.nodes {
            node.facts = NodeFacts::default();
        }
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId)
    }

    /// The rules that the schema defines and that take no arguments, in order.
    pub fn own_rules(&self) -> impl Iterator<Item = RuleId> {
        self.rule_ids()
            .filter(|&id| !self[id].is_prelude && self[id].args.is_empty() && !self[id].definitions.is_empty())
    }

    /// Works out now, on a deep stack, what would otherwise recurse on a caller's.
    pub fn warm_facts(&self) {
        for id in self.node_ids() {
            self.first_set(id);
            self.ints(id);
            self.scalars(id);
            if let Kind::Choice { alternatives, .. } = &self[id].kind {
                for each in alternatives {
                    self.discriminators(each.node);
                }
            }
            if let Kind::Sequence(entries) = &self[id].kind {
                for key in entries.iter().filter_map(|entry| entry.key) {
                    self.constant(key);
                }
            }
        }
    }

    /// The rule with this name that takes no arguments.
    pub fn rule_named(&self, name: &str) -> Option<RuleId> {
        self.rule_ids().find(|&id| self[id].name == name && self[id].args.is_empty())
    }

    /// The node that this one is a copy of, or else itself.
    pub fn original(&self, id: NodeId) -> NodeId {
        self.originals.get(&id).copied().unwrap_or(id)
    }

    /// Follows names and `~` to what they stand for.
    pub fn peel(&self, mut id: NodeId) -> NodeId {
        loop {
            id = match self[id].kind {
                Kind::Rule(rule) => self[rule].body,
                Kind::Unwrapped { inner, .. } => inner,
                kinds!(leaf | container | group) | Kind::Choice { .. } | Kind::Control { .. } => return id,
            };
        }
    }

    pub fn peeled(&self, id: NodeId) -> &Kind {
        &self[self.peel(id)].kind
    }

    /// As [`peel`](Self::peel), and also through *annotations*: the controls that leave the set of values alone, which
    /// are `.feature` and, unless the schema is strict, `.default`.
    pub fn peel_annotations(&self, id: NodeId) -> NodeId {
        let mut id = self.peel(id);
        while let Kind::Control { target, control } = &self[id].kind
            && self.is_annotation(control)
        {
            id = self.peel(*target);
        }
        id
    }

    /// Whether the control only says something about its target, and refuses none of its values.
    pub fn is_annotation(&self, control: &Control) -> bool {
        matches!(control, Control::Feature(_)) || (matches!(control, Control::Default(_)) && !self.strict)
    }

    /// Whether a type, or the group of an alternative, is one that the option `open` has added.
    pub fn is_unknown(&self, id: NodeId) -> bool {
        let first = self.entries(id, Context::Array).first().map_or(id, |entry| entry.value);
        matches!(self[first].kind, Kind::Control { control: Control::Unknown(_), .. })
    }

    /// The name of the prelude's rule that has this body.
    pub fn prelude_rule(&self, body: NodeId) -> Option<&str> {
        let rule = &self[self[body].owner?];
        (rule.is_prelude && rule.body == body).then_some(&rule.name)
    }

    pub fn is_group(&self, id: NodeId) -> bool {
        matches!(self.peeled(id), Kind::Sequence(_) | Kind::GroupChoice(_))
    }

    pub fn is_recursive_group(&self, id: NodeId) -> bool {
        self.recursive_groups.contains(&self.peel(id))
    }

    /// The fewest elements that a type or a group takes in an array.
    pub fn min_length(&self, id: NodeId) -> u64 {
        self.min_lengths.get(&self.peel(id)).copied().unwrap_or(1)
    }

    /// The entries of a sequence in a map.
    pub fn members_of(&self, sequence: NodeId) -> &[Entry] {
        self.members.get(&sequence).map_or(&[], Vec::as_slice)
    }

    /// The entries of a sequence, as an array or a map sees them.
    pub fn entries(&self, sequence: NodeId, context: Context) -> &[Entry] {
        match context {
            Context::Array => {
                if let Kind::Sequence(entries) = &self[sequence].kind {
                    entries
                } else {
                    &[]
                }
            }
            Context::Map => self.members_of(sequence),
        }
    }

    /// The group that is all there is to `group`, if any.
    pub fn sole_group(&self, group: NodeId, context: Context) -> Option<&Entry> {
        match self.entries(group, context) {
            [only] if only.is_once() && !only.non_empty && self.is_group(only.value) => Some(only),
            _ => None,
        }
    }

    /// The nodes directly inside a node, or that it names.
    pub fn children(&self, id: NodeId) -> Vec<NodeId> {
        match &self[id].kind {
            Kind::Tag { content: inner, .. } | Kind::Array(inner) | Kind::Map(inner) => vec![*inner],
            Kind::Unwrapped { inner, .. } => vec![*inner],
            Kind::Rule(rule) => vec![self[*rule].body],
            Kind::Choice { alternatives, .. } | Kind::GroupChoice(alternatives) => {
                alternatives.iter().map(|each| each.node).collect()
            }
            Kind::Control { target, control } => [&[*target], control.types()].concat(),
            Kind::Sequence(entries) => {
                entries.iter().flat_map(|entry| entry.key.into_iter().chain([entry.value])).collect()
            }
            kinds!(leaf) => Vec::new(),
        }
    }

    pub fn snippet(&self, id: NodeId) -> String {
        self.sources.snippet(self[id].span)
    }
}

/// Whether `next` approves of `start` and of everything that it leads to.
pub(crate) fn all_reached(start: NodeId, next: impl Fn(NodeId) -> Option<Vec<NodeId>>) -> bool {
    let mut stack = vec![start];
    let mut seen = HashSet::from([start]);
    while let Some(node) = stack.pop() {
        let Some(more) = next(node) else { return false };
        stack.extend(more.into_iter().filter(|&each| seen.insert(each)));
    }
    true
}
