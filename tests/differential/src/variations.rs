//! Items that are nearly a given one, and other serializations of the same one.

use cddl_runtime::{Decode, Encode, Value};
use fastrand::Rng;

use crate::leaves::literals;

pub fn small_item(rng: &mut Rng) -> Value {
    match rng.u8(..12) {
        0 => Value::Array(Vec::new()),
        1 => Value::Map(Default::default()),
        2 => Value::Array(vec![small_item(rng)]),
        3 => rng.choice([0.5, -0.0, 2.0, 0.1, 1e10, f64::NAN]).unwrap().into(),
        _ => rng.choice(literals()).unwrap().1,
    }
}

/// Changes one thing somewhere in the item.
pub fn mutate(item: &mut Value, rng: &mut Rng) {
    let mut mutant = item.clone();
    change(&mut mutant, rng);
    // A map may have got both `0.0` and `-0.0`, which are one key. It is then no item, and has no encoding.
    if mutant.to_cbor().is_ok() {
        *item = mutant;
    }
}

fn change(item: &mut Value, rng: &mut Rng) {
    let descends = rng.bool();
    match item {
        _ if rng.u8(..10) == 0 => *item = small_item(rng),
        Value::Array(items) if !items.is_empty() => {
            let (at, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u8(..4) {
                _ if descends => change(&mut items[at], rng),
                0 => drop(items.remove(at)),
                1 => items.insert(at, items[other].clone()),
                2 => items.swap(at, other),
                _ => items.insert(at + rng.usize(..2), small_item(rng)),
            }
        }
        Value::Map(members) if !members.is_empty() => {
            let key = rng.choice(members.keys()).unwrap().clone();
            match rng.u8(..4) {
                _ if descends => change(members.get_mut(&key).unwrap(), rng),
                0 => drop(members.remove(&key)),
                1 => drop(members.remove(&key).map(|value| members.insert(small_item(rng), value))),
                2 => drop(members.insert(small_item(rng), members[&key].clone())),
                _ => drop(members.insert(small_item(rng), small_item(rng))),
            }
        }
        Value::Array(items) => items.push(small_item(rng)),
        Value::Map(members) => drop(members.insert(small_item(rng), small_item(rng))),
        Value::Tag(_, content) if descends => change(content, rng),
        Value::Tag(number, _) => *number ^= 1,
        Value::Bytes(bytes) => match Value::from_cbor(bytes) {
            Ok(mut inner) if descends => {
                mutate(&mut inner, rng);
                *bytes = serialize(&inner, rng).into();
            }
            _ if rng.bool() => _ = bytes.0.pop(),
            _ => bytes.0.push(rng.u8(..4)),
        },
        Value::Int(n) if descends => *n = (*n + if rng.bool() { 1 } else { -1 }).clamp(-1 << 64, u64::MAX.into()),
        Value::Int(n) => *item = Value::Float(*n as f64),
        Value::Float(x) if x.is_finite() => *x = if descends { x.next_up() } else { x.next_down() },
        Value::Text(text) if descends => text.push('a'),
        Value::Text(text) => _ = text.pop(),
        _ => *item = small_item(rng),
    }
}

/// With indefinite lengths, chunks, long heads, wide floats and shuffled members.
pub fn serialize(item: &Value, rng: &mut Rng) -> Vec<u8> {
    spell(item, true, rng)
}

/// As [`serialize`], with each string in one piece.
pub fn serialize_without_chunks(item: &Value, rng: &mut Rng) -> Vec<u8> {
    spell(item, false, rng)
}

fn spell(item: &Value, has_chunks: bool, rng: &mut Rng) -> Vec<u8> {
    match item {
        Value::Int(n @ 0..) => head(0, *n as u64, rng),
        Value::Int(n) => head(1, !n as u64, rng),
        Value::Bytes(bytes) => string(2, bytes, has_chunks.then(|| rng.usize(..=bytes.len())), rng),
        Value::Text(text) => {
            string(3, text.as_bytes(), has_chunks.then(|| text.chars().next().map_or(0, char::len_utf8)), rng)
        }
        Value::Array(items) => container(4, items.iter().map(|item| spell(item, has_chunks, rng)).collect(), rng),
        Value::Map(members) => map(members.iter(), has_chunks, rng),
        Value::Tag(number, content) => [head(6, *number, rng), spell(content, has_chunks, rng)].concat(),
        Value::Float(x) if rng.bool() => [&[0xfb], &x.to_be_bytes()[..]].concat(),
        _ => item.to_cbor().unwrap(),
    }
}

/// A map with one of its members twice, not always spelled the same.
pub fn with_duplicate(item: &Value, rng: &mut Rng) -> Option<Vec<u8>> {
    let Value::Map(members) = item else { return None };
    let again = rng.choice(members)?;
    Some(map(members.iter().chain([again]), rng.bool(), rng))
}

fn map<'a>(members: impl Iterator<Item = (&'a Value, &'a Value)>, has_chunks: bool, rng: &mut Rng) -> Vec<u8> {
    let mut members: Vec<_> =
        members.map(|(key, value)| [spell(key, has_chunks, rng), spell(value, has_chunks, rng)].concat()).collect();
    rng.shuffle(&mut members);
    container(5, members, rng)
}

fn head(major: u8, argument: u64, rng: &mut Rng) -> Vec<u8> {
    let shortest = [24, 1 << 8, 1 << 16, 1 << 32].into_iter().filter(|&limit| argument >= limit).count();
    match if rng.bool() { shortest } else { rng.usize(shortest..5) } {
        0 => vec![(major << 5) | argument as u8],
        size => [&[(major << 5) | (23 + size as u8)], &argument.to_be_bytes()[8 - (1 << (size - 1))..]].concat(),
    }
}

fn string(major: u8, content: &[u8], split: Option<usize>, rng: &mut Rng) -> Vec<u8> {
    let split = split.filter(|_| !rng.bool());
    let mut chunk = |part: &[u8]| [&head(major, part.len() as u64, rng), part].concat();
    match split {
        None => chunk(content),
        Some(at) => [vec![(major << 5) | 31], chunk(&content[..at]), chunk(&content[at..]), vec![0xff]].concat(),
    }
}

fn container(major: u8, entries: Vec<Vec<u8>>, rng: &mut Rng) -> Vec<u8> {
    match rng.bool() {
        true => [head(major, entries.len() as u64, rng), entries.concat()].concat(),
        false => [vec![(major << 5) | 31], entries.concat(), vec![0xff]].concat(),
    }
}
