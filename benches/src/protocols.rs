//! (g) Real messages of published protocols, beside untyped values, which check nothing.
//!
//! The peers leave the items inside byte strings unread, where generated code reads and checks them.

use std::fs;
use std::hint::black_box;

use cbor4ii::core::dec::Decode as _;
use cbor4ii::core::enc::Encode as _;
use cbor4ii::core::utils::{BufWriter, SliceReader};
use cddl_runtime::{Decode, Encode};

use crate::race::{ciborium_write, race};

include!(concat!(env!("OUT_DIR"), "/protocols.rs"));

fn race_rule<T: for<'de> Decode<'de> + Encode>(name: &str, folder: &str) {
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    let with = |extension: &'static str| paths.iter().filter(move |path| path.extension() == Some(extension.as_ref()));
    race_cbor::<T>(name, with("cbor").map(|path| fs::read(path).unwrap()).collect());
    race_json::<T>(name, with("json").map(|path| fs::read_to_string(path).unwrap()).collect());
}

/// Races the messages that every contender accepts.
fn race_cbor<T: for<'de> Decode<'de> + Encode>(name: &str, mut messages: Vec<Vec<u8>>) {
    let ours = |bytes: &Vec<u8>| T::from_cbor(bytes).unwrap();
    let ciborium = |bytes: &Vec<u8>| ciborium::from_reader::<ciborium::Value, _>(bytes.as_slice());
    let cbor4ii = |bytes: &Vec<u8>| cbor4ii::core::Value::decode(&mut SliceReader::new(bytes));
    messages.retain(|bytes| ciborium(bytes).is_ok() && cbor4ii(bytes).is_ok());
    if messages.is_empty() {
        return;
    }
    race(name, "decode")
        .add("ours", || each(&messages, ours))
        .add("ciborium", || each(&messages, ciborium))
        .add("cbor4ii", || each(&messages, cbor4ii))
        .run();
    let typed: Vec<_> = messages.iter().map(ours).collect();
    let of_ciborium: Vec<_> = messages.iter().flat_map(ciborium).collect();
    let of_cbor4ii: Vec<_> = messages.iter().flat_map(cbor4ii).collect();
    race(name, "encode")
        .add("ours", || each(&typed, |value| value.to_cbor().unwrap()))
        .add("ciborium", || each(&of_ciborium, ciborium_write))
        .add("cbor4ii", || each(&of_cbor4ii, cbor4ii_write))
        .run();
}

fn race_json<T: for<'de> Decode<'de> + Encode>(name: &str, messages: Vec<String>) {
    if messages.is_empty() {
        return;
    }
    let ours = |text: &String| T::from_json(text).unwrap();
    let serde_json = |text: &String| serde_json::from_str::<serde_json::Value>(text).unwrap();
    race(name, "JSON read")
        .add("ours", || each(&messages, ours))
        .add("serde_json", || each(&messages, serde_json))
        .run();
    let (typed, untyped): (Vec<_>, Vec<_>) = messages.iter().map(|text| (ours(text), serde_json(text))).unzip();
    race(name, "JSON write")
        .add("ours", || each(&typed, |value| value.to_json().unwrap()))
        .add("serde_json", || each(&untyped, |value| serde_json::to_string(value).unwrap()))
        .run();
}

fn cbor4ii_write(value: &cbor4ii::core::Value) -> BufWriter {
    let mut out = BufWriter::new(Vec::new());
    value.encode(&mut out).unwrap();
    out
}

fn each<I, O>(inputs: &[I], work: impl Fn(&I) -> O) {
    for input in inputs {
        black_box(work(black_box(input)));
    }
}
