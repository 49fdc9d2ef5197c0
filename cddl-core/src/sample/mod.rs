//! Makes valid instances of a rule.
//!
//! It proposes a value from the structure of the type, and wherever structure alone cannot be sure
//! (controls, arrays, maps) it asks the matcher and tries again. So no sample is ever invalid.

mod abnf;
mod controls;
mod groups;
mod intersection;
mod regexp;
mod resize;
mod scalars;
mod strings;
mod tags;
mod unknown;

use std::collections::HashMap;
use std::fmt;

use cddl_runtime::rt::Format;
use cddl_runtime::{Encode, Value};
use fastrand::Rng;

use crate::matcher::Matcher;
use crate::model::{Alternative, ENDLESS, Heights, IntSet, Kind, Model, NodeId, RuleId, kinds};

/// Below this many levels of nesting, or after this many steps, a sample heads for its end.
const FREE_DEPTH: usize = 8;
const FREE_STEPS: usize = 400;
/// A sample that takes more steps, or opens more types at once, is given up.
const MOST_STEPS: usize = 200_000;
/// A fresh start does better than a long struggle, so the steps allowed grow from this number.
const FIRST_STEPS: usize = 2_000;
const MOST_FRAMES: usize = 400;
/// Trying a long value counts as a step for so many of its bytes.
const BYTES_PER_STEP: usize = 32;
/// How often one part is tried before its parent tries something else, and how often the whole is.
const TRIES: usize = 12;
const TRIES_OF_WHOLE: usize = 200;

/// Makes valid instances of one rule. Over many samples it reaches every alternative, and the edges
/// of ranges, sizes and occurrences.
///
/// ```
/// let schema = cddl_core::Schema::parse(r#"code = tstr .regexp "[A-Z]{3}""#)?;
/// let sample = schema.root().unwrap().sampler(1).sample().unwrap();
/// assert_eq!(sample.as_text().unwrap().len(), 3);
/// # Ok::<(), cddl_core::SchemaError>(())
/// ```
pub struct Sampler<'s> {
    model: &'s Model,
    rule: RuleId,
    rng: Rng,
    heights: Heights,
    /// How often each alternative was taken.
    uses: HashMap<(NodeId, usize), u64>,
    is_json: bool,
    steps: usize,
    allowed_steps: usize,
    /// The sample heads for its end from the start, since larger ones have failed.
    is_modest: bool,
    /// The usual values are used up as keys, so every value gets the same chance.
    wants_rare_values: bool,
    depth: usize,
    frames: usize,
}

/// No instance of a rule was found: it has none, or only ones that are too hard to come upon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SampleError {
    rule: String,
    is_json: bool,
}

impl fmt::Display for SampleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "found no {} that matches `{}`", if self.is_json { "JSON" } else { "item" }, self.rule)
    }
}

impl std::error::Error for SampleError {}

impl fmt::Debug for Sampler<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("rule", &self.model[self.rule].name).finish_non_exhaustive()
    }
}

impl<'s> Sampler<'s> {
    pub(crate) fn new(model: &'s Model, rule: RuleId, seed: u64) -> Self {
        let (rng, heights) = (Rng::with_seed(seed), Heights::of(model, [model[rule].body]));
        Self {
            model,
            rule,
            rng,
            heights,
            uses: HashMap::new(),
            is_json: false,
            steps: 0,
            allowed_steps: 0,
            is_modest: false,
            wants_rare_values: false,
            depth: 0,
            frames: 0,
        }
    }

    /// Makes only instances that JSON can hold, and that match as JSON.
    #[must_use]
    pub fn json(self, is_json: bool) -> Self {
        Self { is_json, ..self }
    }

    /// The next instance.
    ///
    /// # Errors
    /// If none was found.
    pub fn sample(&mut self) -> Result<Value, SampleError> {
        let (body, mut spent) = (self.model[self.rule].body, 0);
        for tries in 0..TRIES_OF_WHOLE {
            self.is_modest = tries > 2 && tries % 2 == 1;
            (self.steps, self.allowed_steps) = (0, (spent / 4).clamp(FIRST_STEPS, MOST_STEPS));
            if let Some(value) = self.value(body, None).filter(|value| self.fits(body, value)) {
                return Ok(value);
            }
            spent += self.steps;
            if spent > 5 * MOST_STEPS {
                break;
            }
        }
        Err(SampleError { rule: self.model[self.rule].name.clone(), is_json: self.is_json })
    }

    fn fits(&self, id: NodeId, value: &Value) -> bool {
        let format = if self.is_json { Format::Json } else { Format::Cbor };
        let matches = value.to_cbor().is_ok_and(|encoded| Matcher::accepts(self.model, id, &encoded, format));
        matches && (!self.is_json || value.to_json().is_ok())
    }

    fn can_be_key(&self, value: &Value) -> bool {
        !self.is_json || value.as_text().is_some()
    }

    fn is_winding_up(&self) -> bool {
        self.is_modest || self.depth > FREE_DEPTH || self.steps > FREE_STEPS || self.frames > MOST_FRAMES / 4
    }

    /// Runs `make` as one more step, unless the sample has to be given up.
    fn step<T>(&mut self, id: NodeId, make: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.steps += 1;
        if self.steps > self.allowed_steps || self.frames > MOST_FRAMES || self.heights.of_node(id) == ENDLESS {
            return None;
        }
        self.frames += 1;
        let made = make(self);
        self.frames -= 1;
        made
    }

    fn nested(&mut self, make: impl FnOnce(&mut Self) -> Option<Value>) -> Option<Value> {
        self.depth += 1;
        let made = make(self);
        self.depth -= 1;
        made
    }

    /// Proposes values until one matches.
    fn checked(&mut self, id: NodeId, mut propose: impl FnMut(&mut Self) -> Option<Value>) -> Option<Value> {
        // A part that could not be made has had its own tries, and trying on would multiply them.
        let mut failures_left = 3;
        for _ in 0..TRIES {
            match propose(self) {
                Some(value) if self.fits(id, &value) => return Some(value),
                Some(_) => self.steps += 1,
                None if failures_left == 1 => break,
                None => failures_left -= 1,
            }
        }
        None
    }

    /// `sizes` is what an enclosing `.size` allows.
    fn value(&mut self, id: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        if let Some(content) = self.untagged(id, sizes) {
            return self.step(id, |_| Some(content));
        }
        let (model, id) = (self.model, self.model.essence(id));
        let value = self.step(id, |this| match &model[id].kind {
            Kind::Choice { alternatives, .. } => this.choose(id, alternatives, |this, node| this.value(node, sizes)),
            Kind::Array(group) => this.checked(id, |this| this.nested(|this| this.array(*group))),
            Kind::Map(group) => this.checked(id, |this| this.nested(|this| this.map(*group))),
            Kind::Tag { .. } if this.is_json => None,
            Kind::Tag { numbers, content } => this.tagged(numbers, &[*content]),
            Kind::Control { target, control } => match model.ints(id) {
                Some(ints) => this.int_in(ints).map(Value::Int),
                None => this.checked(id, |this| this.propose(*target, control, sizes)),
            },
            leaf @ kinds!(leaf) => this.leaf(leaf, sizes),
            kinds!(reference | group) => None,
        })?;
        (!self.is_json || value.as_scalar().is_none() || value.to_json().is_ok()).then_some(value)
    }

    /// Makes something of the first alternative that gives anything, the least used ones first.
    fn choose<T>(
        &mut self,
        id: NodeId,
        alternatives: &[Alternative],
        mut make: impl FnMut(&mut Self, NodeId) -> Option<T>,
    ) -> Option<T> {
        let mut order: Vec<_> = (0..alternatives.len()).collect();
        self.rng.shuffle(&mut order);
        if self.is_winding_up() && !self.wants_rare_values {
            order.sort_by_key(|&index| self.heights.of_node(alternatives[index].node));
        } else if self.rng.bool() {
            order.sort_by_key(|&index| self.uses.get(&(id, index)).copied());
        }
        order.into_iter().find_map(|index| {
            *self.uses.entry((id, index)).or_default() += 1;
            make(self, alternatives[index].node)
        })
    }
}
