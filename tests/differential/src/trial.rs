//! What each schema is put through.

use cddl_core::{Loader, Rule};
use cddl_runtime::{Encode, Error, Value};
use fastrand::Rng;

use crate::agreement::{Generated, cbor_verdict, ensure, json_verdict};
use crate::sampling::Sampled;
use crate::tamper::{Chance, Tamper};
use crate::variations::{mutate, serialize, small_item, with_duplicate};
use crate::{grammar, meaning};

const SAMPLES: usize = 24;
const MUTANTS_OF_EACH: usize = 5;

#[allow(dead_code, reason = "there may be only trials without a heap")]
pub fn random<T: Generated + Tamper>(seed: u64, edition: u32) {
    let meaning = grammar::schema(seed, edition);
    let schema = Loader::new().text("random", &meaning.text).strict(meaning.strict).edition(edition).load().unwrap();
    let mut trial = Trial::new(schema.root().unwrap(), Some(&meaning), seed);
    if let Err(fault) = trial.run::<T>(SAMPLES) {
        panic!("{fault}\nstrict = {}\n{}", meaning.strict, meaning.text);
    }
}

/// With `open` or `cut`, of which the oracle knows nothing. `open` alone must refuse nothing that was valid.
#[allow(dead_code, reason = "only some seeds get this trial")]
pub fn adapted<T: Generated + Tamper>(seed: u64, edition: u32, is_open: bool, has_cuts: bool) {
    let meaning = grammar::schema(seed, edition);
    let loader = Loader::new().text("random", &meaning.text).strict(meaning.strict).edition(edition);
    let as_written = loader.load().unwrap();
    let schema = loader.open(is_open.then_some("*")).cut(has_cuts.then_some("*")).load().unwrap();
    let mut trial = Trial::new(schema.root().unwrap(), None, seed);
    let earlier = Sampled::from(&mut as_written.root().unwrap().sampler(seed), SAMPLES).items;
    let verdict = trial.run::<T>(SAMPLES).and_then(|()| {
        earlier.iter().try_for_each(|item| {
            let is_valid = trial.item::<T>(item)?;
            ensure(is_valid || has_cuts, || format!("{item} is valid, but not in the open schema"))
        })
    });
    if let Err(fault) = verdict {
        panic!("{fault}\nstrict = {}, open = {is_open}, cut = {has_cuts}\n{}", meaning.strict, meaning.text);
    }
}

/// `again` decodes and encodes with the borrowing types, which have to do just what `T` does.
#[allow(dead_code, reason = "only some seeds get this trial")]
pub fn borrowing<T: Generated>(seed: u64, edition: u32, again: fn(&[u8]) -> Result<Vec<u8>, Error>) {
    let meaning = grammar::schema(seed, edition);
    let schema = Loader::new().text("random", &meaning.text).strict(meaning.strict).edition(edition).load().unwrap();
    let (mut sampler, mut rng) = (schema.root().unwrap().sampler(seed), Rng::with_seed(seed));
    let mut sampled = Sampled::from(&mut sampler, SAMPLES);
    for mut item in std::mem::take(&mut sampled.items).into_iter().chain([small_item(&mut rng)]) {
        for _ in 0..MUTANTS_OF_EACH {
            let bytes = serialize(&item, &mut rng);
            assert_eq!(
                again(&bytes),
                T::from_cbor(&bytes).and_then(|value| value.to_cbor()),
                "{item}\n{}",
                meaning.text
            );
            sampled.instances_met += usize::from(again(&bytes).is_ok());
            mutate(&mut item, &mut rng);
        }
    }
    assert_eq!(sampled.verdict(), Ok(()), "{}", meaning.text);
}

/// The schema ends in `any-rule`, a choice of `[n, rule]` for each of its `count` rules.
#[allow(dead_code, reason = "there may be no corpus")]
pub fn published<T: Generated + Tamper>(text: &str, count: usize, edition: u32) {
    let schema = Loader::new().text("published", text).edition(edition).load().unwrap();
    for rule in schema.rules() {
        let sample = rule.sampler(1).sample();
        assert!(sample.is_ok(), "{sample:?}");
    }
    Trial::new(schema.rule("any-rule").unwrap(), None, 1).run::<T>(SAMPLES + 3 * count).unwrap();
}

struct Trial<'a> {
    rule: Rule<'a>,
    meaning: Option<&'a meaning::Schema>,
    rng: Rng,
    counts: Counts,
}

#[derive(Debug, Default)]
struct Counts {
    valid: usize,
    invalid: usize,
    judged_by_oracle: usize,
    json: usize,
    valid_json: usize,
    tampered_written: usize,
    tampered_refused: usize,
}

impl<'a> Trial<'a> {
    fn new(rule: Rule<'a>, meaning: Option<&'a meaning::Schema>, seed: u64) -> Self {
        Self { rule, meaning, rng: Rng::with_seed(seed), counts: Counts::default() }
    }

    fn run<T: Generated + Tamper>(&mut self, samples: usize) -> Result<(), String> {
        let mut in_cbor = Sampled::from(&mut self.rule.sampler(self.rng.u64(..)), samples);
        let mut in_json = Sampled::from(&mut self.rule.sampler(self.rng.u64(..)).json(true), samples / 3);
        for (sampled, is_json) in [(&in_cbor, false), (&in_json, true)] {
            for sample in &sampled.items {
                let valid_json = self.counts.valid_json;
                let is_valid = self.item::<T>(sample)?;
                let is_valid = if is_json { self.counts.valid_json > valid_json } else { is_valid };
                ensure(is_valid, || format!("the sample {sample} is invalid"))?;
                self.mutants::<T>(sample)?;
            }
        }
        for _ in 0..SAMPLES {
            let item = small_item(&mut self.rng);
            self.mutants::<T>(&item)?;
            let mut chance = Chance { rng: self.rng.fork(), fuel: 30 };
            T::invent(&mut chance).map_or(Ok(()), |value| self.written(&value))?;
        }
        println!("{:?}", self.counts);
        in_cbor.instances_met += self.counts.valid + self.counts.tampered_written;
        in_json.instances_met += self.counts.valid_json;
        in_cbor.verdict().and(in_json.verdict())
    }

    fn mutants<T: Generated + Tamper>(&mut self, item: &Value) -> Result<(), String> {
        (0..MUTANTS_OF_EACH).try_for_each(|_| {
            let mut mutant = item.clone();
            for _ in 0..self.rng.usize(1..3) {
                mutate(&mut mutant, &mut self.rng);
            }
            self.item::<T>(&mutant).map(drop)
        })
    }

    fn item<T: Generated + Tamper>(&mut self, item: &Value) -> Result<bool, String> {
        let about = |fault| format!("{item}: {fault}");
        let (plain, other) = (item.to_cbor().unwrap(), serialize(item, &mut self.rng));
        let verdict = cbor_verdict::<T>(self.rule, &plain).map_err(about)?;
        let is_same = cbor_verdict::<T>(self.rule, &other).map_err(about)? == verdict;
        ensure(is_same, || format!("{item} is {verdict}, but not as {other:02x?}"))?;
        *if verdict { &mut self.counts.valid } else { &mut self.counts.invalid } += 1;
        self.ask_oracle(item, verdict)?;

        if let Some(twice) = with_duplicate(item, &mut self.rng) {
            ensure(T::from_cbor(&twice).is_err(), || format!("{twice:02x?} has a duplicate key, but was read"))?;
        }

        let mut damaged = other;
        let at = self.rng.usize(..damaged.len());
        if self.rng.bool() {
            damaged.truncate(at)
        } else {
            damaged[at] ^= 1 << self.rng.u8(..8)
        }
        cbor_verdict::<T>(self.rule, &damaged).map_err(|fault| format!("{damaged:02x?}: {fault}"))?;

        if let Ok(text) = item.to_json() {
            let is_valid = json_verdict::<T>(self.rule, &text).map_err(|fault| format!("JSON {text}: {fault}"))?;
            self.counts.valid_json += usize::from(is_valid);
            self.counts.json += 1;
        }
        if let Ok(mut value) = T::from_cbor(&plain) {
            for _ in 0..3 {
                value.tamper(&mut Chance { rng: self.rng.fork(), fuel: 20 });
                self.written(&value)?;
            }
        }
        Ok(verdict)
    }

    fn ask_oracle(&mut self, item: &Value, verdict: bool) -> Result<(), String> {
        let Some(Ok(expected)) = self.meaning.map(|meaning| meaning.matches(&meaning.rules[0], item)) else {
            return Ok(());
        };
        self.counts.judged_by_oracle += 1;
        ensure(verdict == expected, || format!("{item} is {verdict}, but the oracle says {expected}"))
    }

    /// Whatever was done to a value, what is written of it is valid.
    fn written<T: Generated>(&mut self, value: &T) -> Result<(), String> {
        let json = value.to_json().map_err(|error| error.to_string());
        let by_serde = serde_json::to_string(value).map_err(|error| error.to_string());
        ensure(json == by_serde, || format!("{value:?} was written as {json:?}, but by serde as {by_serde:?}"))?;
        if let Ok(text) = json {
            let matched = self.rule.check_json(&text);
            // serde_json rounds the longest integers when it reads them.
            let is_limit_of_json = text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 15);
            ensure(matched.is_ok() || is_limit_of_json, || format!("{value:?} was written as {text}: {matched:?}"))?;
        }
        let (cbor, mut slice) = (value.to_cbor(), vec![0; value.encoded_len().unwrap_or(0)]);
        let measured = value.to_cbor_slice(&mut slice).map(|_| slice);
        ensure(cbor == measured, || format!("{value:?} was written as {cbor:?}, but in two passes as {measured:?}"))?;
        let Ok(bytes) = cbor else {
            self.counts.tampered_refused += 1;
            return Ok(());
        };
        self.counts.tampered_written += 1;
        let matched = self.rule.check_cbor(&bytes);
        ensure(matched.is_ok(), || format!("{value:?} was written, but the matcher says {matched:?}"))
    }
}
