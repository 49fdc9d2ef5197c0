//! Works out the nodes that depend on what names stand for, and finds types that stand for themselves.

use std::collections::{HashMap, HashSet};

use cddl_runtime::Value;
use cddl_runtime::rt::{INT_MAX, INT_MIN, MANY};

use super::controls::Unfinished;
use super::in_context;
use super::instantiate::Pending;
use crate::diagnostic::{Diagnostic, suggestion};
use crate::limits;
use crate::model::{Alternative, Control, IntSet, Kind, Model, NEVER, NodeId, kinds};
use crate::options::Options;
use crate::syntax::comments::Comments;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    InProgress,
    /// With the length of the longest chain of nodes that it depends on.
    Settled(usize),
    Broken,
}

/// The node has a mistake, or depends on one that has, and that was reported.
pub(super) struct Reported;

pub(super) struct Settler<'a> {
    pub model: &'a mut Model,
    pub options: &'a Options,
    errors: &'a mut Vec<Diagnostic>,
    pending: HashMap<NodeId, Pending>,
    states: Vec<State>,
    /// The nodes in progress, each with the longest chain below it so far.
    stack: Vec<(NodeId, usize)>,
    /// The literals that serve as a bound, which may lie beyond CBOR's integers.
    pub bounds: HashSet<NodeId>,
    pub unfinished: Vec<Unfinished>,
    pub features: HashSet<String>,
    /// Each pattern is compiled once, however many instances of a generic rule have it.
    pub patterns: HashMap<String, std::sync::Arc<cddl_runtime::rt::Pattern>>,
    /// The nodes that a mistake was reported in.
    faulty: HashSet<NodeId>,
}

/// Gives the controls that can be finished only once groups are known to be sound.
pub(super) fn settle(
    model: &mut Model,
    pending: HashMap<NodeId, Pending>,
    options: &Options,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Unfinished> {
    let (nodes, states, errors_before) = (model.node_ids(), vec![State::Waiting; model.nodes.len()], errors.len());
    let (stack, bounds, unfinished, features, faulty) = Default::default();
    let mut settler = Settler {
        model,
        options,
        errors,
        pending,
        states,
        stack,
        bounds,
        unfinished,
        features,
        patterns: HashMap::new(),
        faulty,
    };
    for node in nodes {
        // A mistake is in `errors`, and the other nodes still deserve a look.
        let _ = settler.need(node);
    }
    settler.model.node_ids().for_each(|node| settler.check_parts(node));
    settler.model.forget_facts();
    let is_sound = settler.errors.len() == errors_before && !settler.states.contains(&State::Broken);
    for name in options.disable_features.iter().filter(|&name| is_sound && !settler.features.contains(name)) {
        let error =
            Diagnostic::error(format!("`{name}` in the option `disable_features` is no `.feature` of the schema"));
        settler.errors.push(error.help_if(suggestion(name, settler.features.iter().map(String::as_str))));
    }
    let mut unfinished = std::mem::take(&mut settler.unfinished);
    unfinished.retain(|each| {
        is_sound || (!settler.faulty.contains(&each.node) && settler.is_clear_of_mistakes(each.controller))
    });
    unfinished
}

impl Settler<'_> {
    /// Whether nothing that a node leads to is wrong. Past a small size, it does not look on.
    fn is_clear_of_mistakes(&self, node: NodeId) -> bool {
        const MOST_NODES: usize = 500;
        let (mut stack, mut seen) = (vec![node], HashSet::new());
        while let Some(node) = stack.pop() {
            if seen.len() > MOST_NODES || self.faulty.contains(&node) || self.states.get(node.0) == Some(&State::Broken)
            {
                return false;
            }
            stack.extend(seen.insert(node).then(|| self.model.children(node)).into_iter().flatten());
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
        let height = match self.states.get(node.0).copied().unwrap_or(State::Settled(0)) {
            State::Settled(height) => height,
            State::Broken => return Err(Reported),
            State::InProgress => return Err(self.report_cycle(node)),
            State::Waiting if self.stack.len() > limits::CHAIN => return Err(self.report_chain(node)),
            State::Waiting => {
                self.states[node.0] = State::InProgress;
                self.stack.push((node, 0));
                let settled = self.settle(node);
                let height = self.stack.pop().map_or(0, |(_, below)| below + 1);
                if settled
                    .and_then(|()| if height > limits::CHAIN { Err(self.report_chain(node)) } else { Ok(()) })
                    .is_err()
                {
                    (self.states[node.0], self.model.nodes[node.0].kind) = (State::Broken, Kind::Any);
                    return Err(Reported);
                }
                self.states[node.0] = State::Settled(height);
                height
            }
        };
        self.stack.last_mut().into_iter().for_each(|(_, below)| *below = height.max(*below));
        Ok(())
    }

    fn report_chain(&mut self, node: NodeId) -> Reported {
        self.fail(node, node, format!("names lead to one another for longer than the limit of {} steps", limits::CHAIN))
    }

    fn report_cycle(&mut self, node: NodeId) -> Reported {
        let cycle = self.stack.iter().map(|&(each, _)| each).skip_while(|&each| each != node);
        let mut references: Vec<_> = cycle.filter(|&each| matches!(self.model[each].kind, Kind::Rule(_))).collect();
        references.sort_by_key(|&each| self.model[each].span);
        let shown = self.model.snippet(references.first().copied().unwrap_or(node));
        let error = Diagnostic::error(format!("`{shown}` is defined by itself, with no array, map or tag between"));
        let places = references.iter().chain(references.is_empty().then_some(&node)).take(5);
        let error = places.fold(error, |error, &each| error.at(self.model[each].span, "part of the cycle"));
        self.report(node, error)
    }

    fn settle(&mut self, node: NodeId) -> Result<(), Reported> {
        let kind = match self.pending.remove(&node) {
            Some(Pending::Broken) => return Err(Reported),
            Some(Pending::Range { min, max, inclusive }) => self.range(node, min, max, inclusive)?,
            Some(Pending::Control { target, operator, controller }) => {
                // Every operator applies to the empty type, so with that the right side is checked on its own.
                let checked = self.need_type(node, target).map(|()| target);
                let kind = self.control(node, *checked.as_ref().unwrap_or(&NEVER), &operator, controller);
                checked.and(kind)?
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
                return self.model.nodes[node.0].kind = Kind::Int(1, 0);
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

    /// The number that `part` stands for.
    pub fn number(&mut self, node: NodeId, part: NodeId, role: &str) -> Result<Value, Reported> {
        self.need_type(node, part)?;
        self.bounds.insert(self.model.essence(part));
        match self.model.scalar(part) {
            Some(number @ (Value::Int(_) | Value::Float(_))) => Ok(number.clone()),
            _ => Err(self.fail(
                node,
                part,
                format!("{role} must be one number, and `{}` is not", self.model.snippet(part)),
            )),
        }
    }

    /// The integers from 0 up that `part` stands for.
    pub fn counts(&mut self, node: NodeId, part: NodeId, role: &str) -> Result<IntSet, Reported> {
        self.need_type(node, part)?;
        let counts = self.model.ints(part).map(|ints| (ints.is_empty(), ints.intersect(&IntSet::range(0, INT_MAX))));
        match counts {
            Some((was_empty, counts)) if was_empty || !counts.is_empty() => Ok(counts),
            _ => Err(self.fail(
                node,
                part,
                format!("{role} must be unsigned integers, and `{}` is not", self.model.snippet(part)),
            )),
        }
    }

    fn range(&mut self, node: NodeId, min: NodeId, max: NodeId, inclusive: bool) -> Result<Kind, Reported> {
        let bounds = [min, max].map(|bound| self.number(node, bound, "the bound of a range"));
        match bounds {
            [Ok(Value::Int(min)), Ok(Value::Int(max))] => {
                Ok(Kind::Int(min.max(INT_MIN), (max - i128::from(!inclusive)).min(INT_MAX)))
            }
            [Ok(Value::Float(min)), Ok(Value::Float(max))] => Ok(Kind::FloatRange { min, max, inclusive }),
            [Ok(min), Ok(max)] => {
                let float = |bound: &Value| bound.as_int().map_or_else(|| bound.to_string(), |n| format!("{n}.0"));
                let help = format!(
                    "for floats write `{}{}{}`",
                    float(&min),
                    if inclusive { ".." } else { "..." },
                    float(&max)
                );
                let error = Diagnostic::error("a range is between two integers or two floats, not one of each");
                Err(self.report(node, error.at(self.model[node].span, "").help(help)))
            }
            _ => Err(Reported),
        }
    }

    fn unwrap(&mut self, node: NodeId, wrapper: NodeId) -> Result<Kind, Reported> {
        self.need(wrapper)?;
        let mut wrapped = self.model.essence(wrapper);
        while let Kind::Choice { alternatives, .. } = &self.model[wrapped].kind
            && let [only] = alternatives.as_slice()
        {
            wrapped = self.model.essence(only.node);
        }
        match self.model[wrapped].kind {
            Kind::Array(inner) | Kind::Map(inner) | Kind::Tag { content: inner, .. } => {
                self.need(inner).map(|()| Kind::Unwrapped { wrapper, inner })
            }
            kinds!(leaf | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
                let shown = self.model.snippet(wrapper);
                Err(self.fail(
                    node,
                    node,
                    format!("`~` takes off an array, a map or a tag, and `{shown}` is none of these"),
                ))
            }
        }
    }

    fn enumerate(&mut self, node: NodeId, group: NodeId) -> Result<Kind, Reported> {
        let (mut alternatives, mut seen) = (Vec::new(), HashSet::new());
        let span = self.model[group].span;
        let mut stack = vec![(None, Alternative { node: group, label: None, comments: Comments::default(), span })];
        while let Some((key, mut each)) = stack.pop() {
            self.need(each.node)?;
            match self.model.peeled(each.node) {
                Kind::Sequence(_) | Kind::GroupChoice(_) if !seen.insert(self.model.peel(each.node)) => {}
                Kind::GroupChoice(branches) => stack.extend(branches.iter().rev().map(|branch| (None, branch.clone()))),
                Kind::Sequence(entries) => stack.extend(entries.iter().rev().map(|entry| {
                    (
                        entry.key,
                        Alternative {
                            node: entry.value,
                            label: None,
                            comments: entry.comments.clone(),
                            span: entry.span,
                        },
                    )
                })),
                kinds!(leaf | container | reference) | Kind::Choice { .. } | Kind::Control { .. } => {
                    if let Some(key) = key {
                        self.need_type(node, key)?;
                        each.label = self.model.key_name(key).map(String::from);
                    }
                    alternatives.push(each);
                }
            }
        }
        Ok(Kind::Choice { alternatives, is_list: true })
    }

    fn tag_numbers(&mut self, node: NodeId, number: Option<NodeId>) -> Result<IntSet, Reported> {
        number.map_or(Ok(IntSet::range(0, INT_MAX)), |number| self.counts(node, number, "tag numbers"))
    }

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

    /// A representation type (RFC 8610 section 2.2.3), which is a set of values and not of encodings.
    fn major(&mut self, node: NodeId, major: u8, argument: Option<NodeId>) -> Result<Kind, Reported> {
        let numbers = argument.map(|argument| self.counts(node, argument, "the numbers after `#`")).transpose()?;
        let (min, max) = match (major, numbers) {
            (6, Some(numbers)) => return Ok(Kind::Tag { numbers, content: self.add(Kind::Any, node) }),
            (7, Some(numbers)) => return self.simple_values(node, &numbers),
            (_, numbers) => match numbers.and_then(|numbers| numbers.single()) {
                None => (0, MANY),
                Some(31) if major >= 2 => (0, MANY),
                Some(n @ 0..24) => (n as u64, n as u64),
                Some(n @ 24..28) => (0, MANY >> (64 - (8 << (n - 24)))),
                Some(n) => {
                    return Err(self.fail(
                        node,
                        node,
                        format!("no item of major type {major} has additional information {n}"),
                    ));
                }
            },
        };
        let (low, high) = (i128::from(min), i128::from(max));
        let string = match major {
            0 => return Ok(Kind::Int(low, high)),
            1 => return Ok(Kind::Int(-1 - high, -1 - low)),
            2 => Kind::Bytes,
            3 => Kind::Text,
            _ => return Ok(Kind::Major { major, min, max }),
        };
        Ok(match max {
            MANY => string,
            _ => Kind::Control { target: self.add(string, node), control: Control::Size(IntSet::range(low, high)) },
        })
    }

    /// `#7.n`: simple values, except that 24 to 31 are additional information (RFC 9682 section 3.2).
    fn simple_values(&mut self, node: NodeId, numbers: &IntSet) -> Result<Kind, Reported> {
        let two_byte = numbers.contains(24).then_some((32, 255));
        let simples: IntSet = numbers.ranges().iter().copied().chain(two_byte).collect();
        let unnamed = simples.intersect(&[(0, 19), (32, 255)].into_iter().collect());
        let constant = |n: i128| Kind::Const(cddl_runtime::rt::Atom::Simple(n as u8).to_value());
        let range =
            |&(min, max): &(i128, i128)| if min == max { constant(min) } else { Kind::Simple(min as u8, max as u8) };
        let mut kinds: Vec<_> = unnamed.ranges().iter().map(range).collect();
        kinds.extend((20..24).filter(|&n| numbers.contains(n)).map(constant));
        kinds.extend(
            [(27, 64), (26, 32), (25, 16)]
                .into_iter()
                .find(|&(n, _)| numbers.contains(n))
                .map(|(_, bits)| Kind::Float(bits)),
        );
        if kinds.is_empty() && !numbers.is_empty() {
            return Err(self.fail(node, node, format!("major type 7 has no item with the number {numbers}")));
        }
        Ok(self.one_of(node, kinds))
    }
}
