//! Settles ranges, `~` and `&`, and reads the operands that have to be numbers.
//!
//! With `top = 9`, `pair = [int, int]` and `colors = (red: 1, blue: 2)`, the type `0...top` becomes the integers from 0 to
//! 8, `~pair` the group `(int, int)`, and `&colors` the choice `1 / 2`, whose alternatives remember their names.

use std::collections::HashSet;

use cddl_runtime::Value;
use cddl_runtime::rt::{INT_MAX, INT_MIN};

use super::settle::{Reported, Settler};
use crate::diagnostic::Diagnostic;
use crate::model::{Alternative, IntSet, Kind, NodeId, kinds};
use crate::syntax::comments::Comments;

impl Settler<'_> {
    /// The number that `part` stands for. `role` is what an error calls it.
    pub fn number(&mut self, node: NodeId, part: NodeId, role: &str) -> Result<Value, Reported> {
        self.need_type(node, part)?;
        self.bounds.insert(self.model.peel_annotations(part));
        if let Some(number @ (Value::Int(_) | Value::Float(_))) = self.model.scalar(part) {
            return Ok(number.clone());
        }
        let shown = self.model.snippet(part);
        Err(self.fail(node, part, format!("{role} must be one number, and `{shown}` is not")))
    }

    /// The integers from 0 up that `part` stands for. A set with only negative ones is a mistake, but an empty one is not.
    pub fn counts(&mut self, node: NodeId, part: NodeId, role: &str) -> Result<IntSet, Reported> {
        self.need_type(node, part)?;
        if let Some(ints) = self.model.ints(part) {
            let counts = ints.intersect(&IntSet::range(0, INT_MAX));
            if ints.is_empty() || !counts.is_empty() {
                return Ok(counts);
            }
        }
        let shown = self.model.snippet(part);
        Err(self.fail(node, part, format!("{role} must be unsigned integers, and `{shown}` is not")))
    }

    /// `min..max` or `min...max` (RFC 8610 section 2.2.2.1).
    pub fn range(&mut self, node: NodeId, min: NodeId, max: NodeId, inclusive: bool) -> Result<Kind, Reported> {
        // Both bounds are looked at before either fails, so that one run reports both.
        let min = self.number(node, min, "the bound of a range");
        let max = self.number(node, max, "the bound of a range");
        match (min?, max?) {
            (Value::Int(min), Value::Int(max)) => {
                let last = if inclusive { max } else { max - 1 };
                Ok(Kind::Int(min.max(INT_MIN), last.min(INT_MAX)))
            }
            (Value::Float(min), Value::Float(max)) => Ok(Kind::FloatRange { min, max, inclusive }),
            (min, max) => {
                let as_float = |bound: &Value| bound.as_int().map_or_else(|| bound.to_string(), |n| format!("{n}.0"));
                let dots = if inclusive { ".." } else { "..." };
                let help = format!("for floats write `{}{dots}{}`", as_float(&min), as_float(&max));
                let error = Diagnostic::error("a range is between two integers or two floats, not one of each");
                Err(self.report(node, error.at(self.model[node].span, "").help(help)))
            }
        }
    }

    /// `~wrapper` (RFC 8610 section 3.7).
    pub fn unwrap(&mut self, node: NodeId, wrapper: NodeId) -> Result<Kind, Reported> {
        self.need(wrapper)?;
        let mut wrapped = self.model.peel_annotations(wrapper);
        // A socket with one plug is a choice of one alternative.
        while let Kind::Choice { alternatives, .. } = &self.model[wrapped].kind
            && let [only] = alternatives.as_slice()
        {
            wrapped = self.model.peel_annotations(only.node);
        }
        match self.model[wrapped].kind {
            Kind::Array(inner) | Kind::Map(inner) | Kind::Tag { content: inner, .. } => {
                self.need(inner)?;
                Ok(Kind::Unwrapped { wrapper, inner })
            }
            kinds!(leaf | reference | group) | Kind::Choice { .. } | Kind::Control { .. } => {
                let shown = self.model.snippet(wrapper);
                let message = format!("`~` takes off an array, a map or a tag, and `{shown}` is none of these");
                Err(self.fail(node, node, message))
            }
        }
    }

    /// `&group`: the choice of the values of all the entries in a group (RFC 8610 section 2.2.2.2).
    pub fn enumerate(&mut self, node: NodeId, group: NodeId) -> Result<Kind, Reported> {
        let whole =
            Alternative { node: group, label: None, comments: Comments::default(), span: self.model[group].span };
        // Each waits with the key of its entry. They are pushed last first, so that they come off in the written order.
        let mut waiting = vec![(None, whole)];
        let mut seen_groups = HashSet::new();
        let mut alternatives = Vec::new();
        while let Some((key, mut each)) = waiting.pop() {
            self.need(each.node)?;
            if self.model.is_group(each.node) && !seen_groups.insert(self.model.peel(each.node)) {
                continue;
            }
            match self.model.peeled(each.node) {
                Kind::GroupChoice(branches) => {
                    for branch in branches.iter().rev() {
                        waiting.push((None, branch.clone()));
                    }
                }
                Kind::Sequence(entries) => {
                    for entry in entries.iter().rev() {
                        let comments = entry.comments.clone();
                        let value = Alternative { node: entry.value, label: None, comments, span: entry.span };
                        waiting.push((entry.key, value));
                    }
                }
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
}
