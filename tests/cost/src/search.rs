//! A seeded search for the input that costs most for each of its bytes.
//!
//! The schema has the recursive idioms of published protocols. The search starts from valid samples, keeps
//! the costliest inputs, and changes them: it nests an item in itself, repeats entries, swaps items for others
//! and spoils bytes. `CDDL_SEARCH_ROUNDS` makes it go on for longer.

use cddl_runtime::{Decode, Encode, Limits, Value};

use crate::meter::{measure, schema};

schema!(
    r#"
    ; Headers that hold signatures, which hold headers, some of them in byte strings.
    signed = [protected: bstr .cbor header / bstr .size 0, header, ? [+ signed]]
    header = {? 1 => int / tstr, ? (5 => bstr // 6 => bstr), ? 7 => signed / [+ signed], * (int / tstr) => any}

    ; Script data, whose maps have any data as keys.
    datum = #6.121([* datum]) / #6.102([uint, [* datum]]) / {* datum => datum} / [* datum] / int / bstr .size (0..64)

    ; A tree of files, with a socket, and one or more children.
    folder = {24 => tstr, ? 26 => {? 16 => folder / [2* folder]}, * $$folder-more, * (tstr / int) => tstr / [2* tstr]}
    $$folder-more //= (30 => folder)
    $$folder-more //= (31 => uint)

    ; Values that a discriminator tells apart, in a type choice and in a group choice.
    remote = {type: "array", ? value: [* remote]} / {type: "map", value: [* [remote / tstr, remote]]} / {type: "null"}
           / {id: uint, (method: "run", params: remote // method: "all", params: [* remote]), * tstr => any}

    ; Forms that only their keys tell apart.
    form = {(elements: form // properties: {* tstr => form}, ? more: {* tstr => form} // ), ? nullable: bool}

    ; Commands as pairs in an array, with sequences nested in byte strings.
    commands = [+ (1, uint // 15, [2* bstr .cbor commands, ? null] // 32, bstr .cbor commands // 20, {+ uint => any})]
    "#,
    edition = 2
);

/// The bounds that docs/limits.md gives for such schemas.
const MOST_STEPS_PER_BYTE: f64 = 100.0;
const MEMORY_LIMIT: usize = 100_000;

const LONGEST: usize = 1500;
/// A short input is judged as if it had this length, so that the fixed cost of an error does not win.
const SHORTEST: usize = 200;
const KEPT: usize = 6;

/// Marsaglia's xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }
}

/// Changes an item somewhere inside `item`. A byte string that holds an item is entered too.
fn change_inside(item: &mut Value, random: &mut Random, change: &mut dyn FnMut(&mut Value, &mut Random)) {
    if random.below(12) == 0 {
        return change(item, random);
    }
    match item {
        Value::Array(items) if !items.is_empty() => {
            let index = random.below(items.len());
            change_inside(&mut items[index], random, change);
        }
        Value::Map(members) if !members.is_empty() => {
            let chosen = members.keys().nth(random.below(members.len())).cloned().unwrap();
            let (mut key, mut value) = members.remove_entry(&chosen).unwrap();
            let is_in_key = key.as_scalar().is_none() && random.below(2) == 0;
            change_inside(if is_in_key { &mut key } else { &mut value }, random, change);
            members.insert(key, value);
        }
        Value::Tag(_, content) => change_inside(content, random, change),
        Value::Bytes(bytes) if Value::from_cbor(bytes).is_ok() => {
            let mut content = Value::from_cbor(bytes).unwrap();
            change_inside(&mut content, random, change);
            bytes.0 = content.to_cbor().unwrap_or_default();
        }
        _ => change(item, random),
    }
}

fn mutate(parent: &Value, samples: &[Value], random: &mut Random) -> Value {
    let mut donor = if random.below(2) == 0 { parent.clone() } else { samples[random.below(samples.len())].clone() };
    let mut part = donor.clone();
    if random.below(2) == 0 {
        change_inside(&mut donor, random, &mut |item, _| part = item.clone());
    }
    let mut child = parent.clone();
    change_inside(&mut child, random, &mut |item, random| match (random.below(4), &mut *item) {
        (0, Value::Array(items)) => items.extend(items.clone()),
        (1, Value::Array(items)) => items.truncate(items.len() / 2),
        (0, Value::Map(members)) => _ = members.insert(part.clone(), Value::Int(0)),
        (1, Value::Map(members)) => _ = members.pop_last(),
        (0, _) => *item = Value::Int(0),
        (1, Value::Bytes(bytes)) => bytes.0 = part.to_cbor().unwrap_or_default(),
        _ => *item = part.clone(),
    });
    child
}

/// The steps for each byte, in generated code or in the matcher. It also checks the limit on memory, and that no
/// blank was overwritten which a failed trial had filled in part.
fn cost_per_byte<T: for<'de> Decode<'de>>(name: &str, bytes: &[u8]) -> f64 {
    let generated = measure(|| T::from_cbor_with(bytes, Limits::new().memory(MEMORY_LIMIT)));
    assert!(
        generated.peak < 3 * MEMORY_LIMIT as u64 && generated.leaked == 0,
        "{generated:?} for {:?}",
        Value::from(bytes)
    );
    let matched = measure(|| rule(name).check_cbor(bytes));
    let cost = generated.steps.max(matched.steps) as f64 / bytes.len().max(SHORTEST) as f64;
    assert!(cost <= MOST_STEPS_PER_BYTE, "{generated:?} and {matched:?} for {:?}", Value::from(bytes));
    cost
}

fn search<T: for<'de> Decode<'de>>(name: &str) {
    let rounds = std::env::var("CDDL_SEARCH_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    let (mut random, mut sampler) = (Random(0x9e37_79b9_7f4a_7c15), rule(name).sampler(1));
    let samples: Vec<_> = (0..20).map(|_| sampler.sample().unwrap()).collect();
    let judge = |item: Value, random: &mut Random| {
        let mut bytes = item.to_cbor().ok().filter(|bytes| bytes.len() <= LONGEST)?;
        let whole = cost_per_byte::<T>(name, &bytes);
        let place = random.below(bytes.len());
        bytes[place] ^= 1 << random.below(8);
        Some((whole.max(cost_per_byte::<T>(name, &bytes)), item))
    };
    let mut best: Vec<_> = samples.iter().filter_map(|item| judge(item.clone(), &mut random)).collect();
    let keep_the_best = |best: &mut Vec<(f64, Value)>| {
        best.sort_by(|a, b| b.0.total_cmp(&a.0));
        best.truncate(KEPT);
        best.iter().map(|(cost, _)| cost).sum::<f64>()
    };
    let at_first = keep_the_best(&mut best);
    for _ in 0..rounds {
        let parent = &best[random.below(best.len())].1;
        best.extend(judge(mutate(parent, &samples, &mut random), &mut random));
        keep_the_best(&mut best);
    }
    println!("{name}: at most {:.1} steps for each byte", best[0].0);
    assert!(keep_the_best(&mut best) > at_first, "the search kept nothing but samples");
}

#[test]
fn signed_messages() {
    search::<Signed>("signed");
}

#[test]
fn script_data() {
    search::<Datum>("datum");
}

#[test]
fn file_trees() {
    search::<Folder>("folder");
}

#[test]
fn remote_values() {
    search::<Remote>("remote");
}

#[test]
fn forms() {
    search::<Form>("form");
}

#[test]
fn command_sequences() {
    search::<Commands>("commands");
}
