//! Makes valid instances of a type. `cddl generate` and the `Arbitrary` of generated types both use it.
//!
//! It proposes a value from the structure of the type, and wherever structure alone cannot be sure
//! (controls, arrays, maps) it asks a [`Judge`] and tries again. So no sample is ever invalid.

pub mod abnf;
mod controls;
mod dice;
mod groups;
mod intersection;
mod regexp;
mod resize;
mod scalars;
mod sdnv;
mod steered;
mod strings;
mod tags;
mod unknown;

use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use crate::data::Format;
use crate::grammar::{ENDLESS, FirstSet, Grammar, IntSet, Kind, NodeId, leaves};
use crate::{Encode, Value};
use dice::Dice;

/// Below this many levels of nesting, or after this many steps, a sample heads for its end.
const FREE_DEPTH: usize = 8;
const FREE_STEPS: usize = 400;
/// The length of a fuzzer's input bounds a sample too, so that gets so many times the room.
const ROOM_FOR_INPUT: usize = 3;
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

/// Says which items match a type. That is the matcher for `cddl generate`, and generated code for `Arbitrary`.
pub trait Judge {
    /// Whether the item matches, or `None` if that shows only in the verdict on an enclosing type.
    fn verdict(&self, id: NodeId, encoded: &[u8], format: Format) -> Option<bool>;

    /// Whether a string may pass the outermost control of a type, whatever the target says.
    fn passes_control(&self, id: NodeId, encoded: &[u8]) -> bool;

    /// An instance that a type makes by itself from some random bytes, if it can.
    fn own_instance(&self, _id: NodeId, _random: &[u8]) -> Option<Value> {
        None
    }
}

/// What to make an instance of.
#[derive(Clone, Copy)]
pub struct Request<'s> {
    pub grammar: &'s Grammar,
    pub judge: &'s dyn Judge,
    pub root: NodeId,
    /// JSON has to hold the instance, and it has to match as JSON.
    pub is_json: bool,
}

/// What one random sample passes on to the next.
pub struct Series {
    seed: u64,
    uses: HashMap<(NodeId, usize), u64>,
}

impl Series {
    pub fn new(seed: u64) -> Self {
        Self { seed, uses: HashMap::new() }
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        let mut dice = Dice::seeded(self.seed);
        dice.shuffle(items);
        self.seed = dice.seed();
    }
}

impl Request<'_> {
    /// The next instance of a random series.
    pub fn random(self, series: &mut Series) -> Option<Value> {
        let mut sampler = Sampler::new(self, Dice::seeded(series.seed));
        sampler.uses = core::mem::take(&mut series.uses);
        let sample = sampler.sample(self.root);
        *series = Series { seed: sampler.dice.seed(), uses: sampler.uses };
        sample
    }

    /// The instance that a fuzzer's input stands for, and how many of its bytes that took.
    pub fn steered(self, input: &[u8]) -> Option<(Value, usize)> {
        let mut sampler = Sampler::new(self, Dice::steered(input, 0));
        sampler.sample(self.root).map(|sample| (sample, input.len() - sampler.dice.bytes_left()))
    }

    /// An instance with nothing in it that could be left out.
    pub fn minimal(self) -> Option<Value> {
        let mut samples = Vec::new();
        // Where the smallest proposal is refused, chance finds another, so the best of several is taken.
        for salt in 0..TRIES as u64 {
            let mut sampler = Sampler::new(self, Dice::steered(&[], salt));
            samples.extend(sampler.sample(self.root));
            if samples.is_empty() || !sampler.dice.has_improvised() || sampler.steps > FIRST_STEPS {
                break;
            }
        }
        samples.into_iter().min_by_key(|sample| sample.encoded_len().ok())
    }
}

/// The state of the work on one sample.
struct Sampler<'s> {
    grammar: &'s Grammar,
    judge: &'s dyn Judge,
    dice: Dice<'s>,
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

/// Only a build with JSON can be asked for it, by the command or by a `.json` control.
fn json_text(_value: &Value) -> Option<String> {
    #[cfg(feature = "json")]
    return _value.to_json().ok();
    #[cfg(not(feature = "json"))]
    None
}

impl<'s> Sampler<'s> {
    fn new(request: Request<'s>, dice: Dice<'s>) -> Self {
        Self {
            grammar: request.grammar,
            judge: request.judge,
            dice,
            uses: HashMap::new(),
            is_json: request.is_json,
            steps: 0,
            allowed_steps: 0,
            is_modest: false,
            wants_rare_values: false,
            depth: 0,
            frames: 0,
        }
    }

    fn sample(&mut self, root: NodeId) -> Option<Value> {
        let mut spent = 0;
        // Only the first try reads the input, so that has to have the steps for a type whose instances are all large.
        let least_size = usize::try_from(self.grammar[root].least_size).unwrap_or(usize::MAX);
        let for_least = if self.dice.has_input() { least_size.saturating_mul(4) } else { 0 };
        for tries in 0..TRIES_OF_WHOLE {
            self.is_modest = tries > 2 && tries % 2 == 1;
            self.allowed_steps = (spent / 4).max(for_least).clamp(FIRST_STEPS * self.room(), MOST_STEPS);
            self.steps = 0;
            let sample = self.attempt(tries, 0, |this| this.value(root, None));
            if let Some(value) = sample.filter(|value| self.fits(root, value)) {
                return Some(value);
            }
            spent += self.steps;
            if spent > 5 * MOST_STEPS {
                break;
            }
        }
        None
    }

    fn fits(&self, id: NodeId, value: &Value) -> bool {
        let Ok(encoded) = value.to_cbor() else { return false };
        let format = if self.is_json { Format::Json } else { Format::Cbor };
        let verdict = self.grammar.names(id).find_map(|id| self.judge.verdict(id, &encoded, format));
        verdict.unwrap_or_else(|| self.may_fit(id, value)) && (!self.is_json || json_text(value).is_some())
    }

    /// What can be said without the judge.
    fn may_fit(&self, id: NodeId, value: &Value) -> bool {
        let first_set = self.grammar.first_set(id);
        let own = FirstSet::of_value(value);
        first_set.overlaps(&own) || (self.is_json && first_set.has_numbers() && own.has_numbers())
    }

    fn can_be_key(&self, value: &Value) -> bool {
        !self.is_json || value.as_text().is_some()
    }

    fn room(&self) -> usize {
        if self.dice.is_steered() { ROOM_FOR_INPUT } else { 1 }
    }

    fn is_winding_up(&self) -> bool {
        let is_large = self.depth > FREE_DEPTH * self.room() || self.steps > FREE_STEPS * self.room();
        self.is_modest || self.dice.is_spent() || is_large || self.frames > MOST_FRAMES / 4
    }

    /// Runs `make` after it has failed so many times. See [`Dice::improvise`].
    fn attempt<T>(&mut self, failures: usize, salt: usize, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.dice.improvise(failures, salt);
        let made = make(self);
        self.dice.resume(outer);
        made
    }

    /// Runs `make` as one more step, unless the sample has to be given up.
    fn step<T>(&mut self, id: NodeId, make: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.steps += 1;
        if self.steps > self.allowed_steps || self.frames > MOST_FRAMES || self.grammar[id].height == ENDLESS {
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
        for tries in 0..TRIES {
            match self.attempt(tries, 0, &mut propose) {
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
        match self.grammar.names(id).find(|&id| self.grammar[id].is_doubted) {
            Some(doubted) => {
                self.checked(doubted, |this| this.by_structure(id, sizes)).or_else(|| self.own_instance(doubted))
            }
            None => self.by_structure(id, sizes),
        }
    }

    /// For a type of the user's own that takes too few of the instances of its rule.
    fn own_instance(&mut self, id: NodeId) -> Option<Value> {
        for tries in 1..=TRIES {
            let random: [u8; 64] = self.attempt(tries, 0, |this| core::array::from_fn(|_| this.dice.u8(..)));
            let instance = self.judge.own_instance(id, &random)?;
            if self.fits(id, &instance) {
                return Some(instance);
            }
        }
        None
    }

    fn by_structure(&mut self, id: NodeId, sizes: Option<&IntSet>) -> Option<Value> {
        if let Some(content) = self.untagged(id, sizes) {
            return self.step(id, |_| Some(content));
        }
        let grammar = self.grammar;
        let id = self.grammar.peel(id);
        let value = self.step(id, |this| match &grammar[id].kind {
            Kind::Choice(alternatives) => this.choose(id, alternatives, |this, node| this.value(node, sizes)),
            Kind::Array(group) => this.checked(id, |this| this.nested(|this| this.array(*group))),
            Kind::Map(group) => this.checked(id, |this| this.nested(|this| this.map(*group))),
            Kind::Tag { .. } if this.is_json => None,
            Kind::Tag { numbers, content } => this.tagged(numbers, &[*content]),
            Kind::Control { target, control } => match grammar.ints(id) {
                Some(ints) => this.int_in(ints).map(Value::Int),
                None => this.checked(id, |this| this.propose(id, *target, control, sizes)),
            },
            leaf @ leaves!() => this.leaf(leaf, sizes),
            Kind::Name(_) | Kind::Untagged { .. } | Kind::Sequence { .. } | Kind::GroupChoice(_) => None,
        })?;
        (!self.is_json || value.as_scalar().is_none() || json_text(&value).is_some()).then_some(value)
    }

    /// Makes something of the first alternative that gives anything, the least used ones first.
    fn choose<T>(
        &mut self,
        id: NodeId,
        alternatives: &[NodeId],
        mut make: impl FnMut(&mut Self, NodeId) -> Option<T>,
    ) -> Option<T> {
        let mut order: Vec<_> = (0..alternatives.len()).collect();
        self.dice.shuffle(&mut order);
        let node = |index: usize| &self.grammar[alternatives[index]];
        if self.dice.is_spent() && !self.wants_rare_values {
            order.sort_by_key(|&index| (node(index).least_size, node(index).height));
        } else if self.is_winding_up() && !self.wants_rare_values {
            order.sort_by_key(|&index| node(index).height);
        } else if !self.dice.is_steered() && self.dice.bool() {
            order.sort_by_key(|&index| self.uses.get(&(id, index)).copied());
        }
        order.into_iter().find_map(|index| {
            // With a fuzzer's input, one part of a sample should not bear on another.
            if !self.dice.has_input() {
                *self.uses.entry((id, index)).or_default() += 1;
            }
            make(self, alternatives[index])
        })
    }
}
