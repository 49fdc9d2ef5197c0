//! The trials of `heap = false`: the same verdicts as the matcher, the same alternatives as with a heap, and no allocation.

use std::fmt::Debug;
use std::path::Path;

use cddl_core::{Loader, Rule};
use cddl_runtime::{Decode as _, Encode as _, Value};
use cddl_wire::{Decode, Encode, Error, ErrorKind, Validate};
use fastrand::Rng;

use crate::agreement::ensure;
use crate::grammar;
use crate::sampling::Sampled;
use crate::tamper::{Chance, Tamper};
use crate::variations::{mutate, serialize, serialize_without_chunks, small_item, with_duplicate};

const SAMPLES: usize = 24;
const MUTANTS_OF_EACH: usize = 5;

pub trait View: Decode<'static> + Encode + Debug + Tamper {}

impl<T: Decode<'static> + Encode + Debug + Tamper> View for T {}

/// Stands in for the bound of a type that has none.
#[allow(dead_code, reason = "every schema may have a bound")]
pub trait Unbounded {
    const MAX_ENCODED_LEN: usize = usize::MAX;
}

impl<T> Unbounded for T {}

/// `Twin` is the same schema's type with a heap.
#[allow(dead_code, reason = "only some seeds get this trial")]
pub fn random<T: View, Twin: for<'de> cddl_runtime::Decode<'de> + Debug>(
    seed: u64,
    is_open: bool,
    has_cuts: bool,
    longest: usize,
) {
    let meaning = grammar::schema(seed, 2);
    let loader = Loader::new().text("random", &meaning.text).strict(meaning.strict).edition(2);
    let schema = loader.open(is_open.then_some("*")).cut(has_cuts.then_some("*")).load().unwrap();
    let twin: Option<DebugOfTwin> = Some(|bytes| Twin::from_cbor(bytes).ok().map(|value| format!("{value:?}")));
    let mut trial = Trial { rule: schema.root().unwrap(), rng: Rng::with_seed(seed), longest, twin };
    if let Err(fault) = trial.run::<T>(SAMPLES) {
        panic!("{fault}\nstrict = {}, open = {is_open}, cut = {has_cuts}\n{}", meaning.strict, meaning.text);
    }
}

/// The schema ends in `any-rule`, a choice of `[n, rule]` for each of `rules`. `folder` has real messages.
#[allow(dead_code, reason = "there may be no corpus")]
pub fn published<T: View>(text: &str, rules: &[&str], folder: &str) {
    let schema = Loader::new().text("published", text).edition(2).load().unwrap();
    let mut trial =
        Trial { rule: schema.rule("any-rule").unwrap(), rng: Rng::with_seed(1), longest: usize::MAX, twin: None };
    trial.run::<T>(SAMPLES + rules.len() / 4).unwrap();
    let (mut agreed, mut in_chunks, mut unchecked) = (0, Vec::new(), 0);
    for (verdict, is_valid) in [("valid", true), ("invalid", false)] {
        for (number, rule) in rules.iter().enumerate() {
            for file in std::fs::read_dir(Path::new(folder).join(verdict).join(rule)).into_iter().flatten() {
                let path = file.unwrap().path();
                if path.extension().is_none_or(|extension| extension != "cbor") {
                    continue;
                }
                let message = std::fs::read(&path).unwrap();
                let bytes = [&[0x82], &(number as u64).to_cbor().unwrap()[..], &message].concat();
                match trial.verdict::<T>(&bytes).unwrap_or_else(|fault| panic!("{}: {fault}", path.display())) {
                    Err(error) if error.kind() == ErrorKind::Chunked && is_valid => in_chunks.push(path),
                    outcome => {
                        assert_eq!(outcome.is_ok(), is_valid, "{}: {:?}", path.display(), outcome.err());
                        unchecked += usize::from(outcome.is_ok_and(|value| value.validate().is_err()));
                        agreed += 1;
                    }
                }
            }
        }
    }
    println!("{folder}: {agreed} right verdicts, {unchecked} too long for `validate`, in chunks {in_chunks:?}");
}

/// Runs `work`, which may not allocate.
fn without_heap<T>(work: impl FnOnce() -> T) -> T {
    let mut outcome = None;
    let allocations = allocation_counter::measure(|| outcome = Some(work())).count_total;
    assert_eq!(allocations, 0);
    outcome.unwrap()
}

/// The names of variants, structs and options in a value's `Debug` text, sorted. Tables may differ in order.
fn shape(debug: &str) -> Vec<String> {
    const OF_THE_RUNTIMES: &str =
        "Int Text Bytes ByteArray Array Map Tag Bool Null Undefined Simple Float NaN Infinity";
    let without_backslashes = str::replace(debug, r"\\", "");
    let debug = str::replace(&without_backslashes, r#"\""#, "");
    let outside_texts = debug.split('"').step_by(2);
    let words = outside_texts.flat_map(|part| part.split(|c: char| !c.is_ascii_alphanumeric()));
    let is_own =
        |word: &&str| word.starts_with(char::is_uppercase) && !OF_THE_RUNTIMES.split(' ').any(|name| name == *word);
    let mut names: Vec<_> = words.filter(is_own).map(String::from).collect();
    names.sort_unstable();
    names
}

type DebugOfTwin = fn(&[u8]) -> Option<String>;

struct Trial<'a> {
    rule: Rule<'a>,
    rng: Rng,
    longest: usize,
    twin: Option<DebugOfTwin>,
}

impl Trial<'_> {
    fn run<T: View>(&mut self, samples: usize) -> Result<(), String> {
        let mut items = Sampled::from(&mut self.rule.sampler(self.rng.u64(..)), samples).items;
        items.extend((0..SAMPLES).map(|_| small_item(&mut self.rng)));
        for item in items {
            self.item::<T>(&item)?;
            for _ in 0..MUTANTS_OF_EACH {
                let mut mutant = item.clone();
                for _ in 0..self.rng.usize(1..3) {
                    mutate(&mut mutant, &mut self.rng);
                }
                self.item::<T>(&mutant)?;
            }
            if let Some(value) = T::invent(&mut Chance { rng: self.rng.fork(), fuel: 30 }) {
                self.written(&value)?;
            }
        }
        Ok(())
    }

    fn item<T: View>(&mut self, item: &Value) -> Result<(), String> {
        let other = serialize_without_chunks(item, &mut self.rng);
        let mut damaged = other.clone();
        let at = self.rng.usize(..damaged.len());
        if self.rng.bool() {
            damaged.truncate(at)
        } else {
            damaged[at] ^= 1 << self.rng.u8(..8)
        }
        let twice = with_duplicate(item, &mut self.rng);
        for bytes in [item.to_cbor().unwrap(), other, damaged, serialize(item, &mut self.rng)].into_iter().chain(twice)
        {
            let outcome = self.verdict::<T>(&bytes).map_err(|fault| format!("{item} as {bytes:02x?}: {fault}"))?;
            if let Ok(mut value) = outcome {
                value.tamper(&mut Chance { rng: self.rng.fork(), fuel: 20 });
                self.written(&value)?;
            }
        }
        Ok(())
    }

    fn verdict<T: View>(&self, bytes: &[u8]) -> Result<Result<T, Error>, String> {
        let bytes = &*bytes.to_vec().leak();
        let (outcome, expected) = (without_heap(|| T::from_cbor(bytes)), self.rule.check_cbor(bytes));
        let value = match outcome {
            Err(error) if error.kind() == ErrorKind::Chunked => {
                let is_chunked = matches!(bytes.get(error.offset()), Some(0x5f | 0x7f));
                return ensure(is_chunked, || format!("no string in chunks: {error}")).map(|()| outcome);
            }
            Err(error) => {
                let is_right = expected.is_err() && error.offset() <= bytes.len();
                return ensure(is_right, || format!("{error}, but the matcher takes it")).map(|()| outcome);
            }
            Ok(value) => value,
        };
        ensure(expected.is_ok(), || format!("read as {value:?}, but the matcher says {expected:?}"))?;
        if let Some(twin) = self.twin.and_then(|debug| debug(bytes)) {
            let own = format!("{value:?}");
            ensure(shape(&own) == shape(&twin), || format!("read as {own}, but with a heap as {twin}"))?;
        }
        let again = self.written(&value)?.ok_or_else(|| format!("{value:?} cannot be written back"))?;
        let is_same = Value::from_cbor(&again) == Value::from_cbor(bytes);
        ensure(is_same, || format!("{value:?} was written back as {again:02x?}")).map(|()| outcome)
    }

    /// Whatever was done to a value, what is written of it is valid, and the three ways to ask agree.
    fn written<T: View>(&self, value: &T) -> Result<Option<Vec<u8>>, String> {
        const UNTOUCHED: u8 = 0xaa;
        let (length, validity) = without_heap(|| (value.encoded_len(), value.validate()));
        let mut buffer = vec![UNTOUCHED; length.unwrap_or(64)];
        let written = without_heap(|| value.to_cbor_slice(&mut buffer));
        let is_undecided = validity.is_err_and(|error| error.kind() == ErrorKind::NeedsBuffer);
        let is_agreed = is_undecided || (written == length && written.map(drop) == validity);
        ensure(is_agreed, || format!("{value:?} gives {written:?}, {length:?} and {validity:?}"))?;
        if written.is_err() {
            let is_clean = buffer.iter().all(|&byte| byte == if is_undecided { 0 } else { UNTOUCHED });
            return ensure(is_clean, || format!("{value:?} was half written")).map(|()| None);
        }
        ensure(buffer.len() <= self.longest, || format!("{value:?} is longer than {}", self.longest))?;
        let matched = self.rule.check_cbor(&buffer);
        ensure(matched.is_ok(), || format!("{value:?} was written, but the matcher says {matched:?}"))
            .map(|()| Some(buffer))
    }
}
