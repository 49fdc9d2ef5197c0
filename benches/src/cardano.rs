//! (e) Real blocks: those that every contender accepts.

use std::hint::black_box;

use cddl_runtime::Decode;
use pallas_primitives::conway;

use crate::race::race;

include!(concat!(env!("OUT_DIR"), "/schema.rs"));

pub fn run() {
    let files = std::fs::read_dir(concat!(env!("CDDL_CARDANO"), "/valid/block")).unwrap();
    let mut blocks: Vec<_> = files.map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect();
    blocks.retain(|bytes| pallas_codec::minicbor::decode::<conway::Block>(bytes).is_ok());
    let decoded: Vec<_> = blocks.iter().map(|bytes| Block::from_cbor(bytes).unwrap()).collect();
    let all = |read: fn(&[u8])| blocks.iter().for_each(|bytes| read(black_box(bytes)));
    race(&format!("cardano ({})", blocks.len()), "decode")
        .add("ours", || all(|bytes| drop(black_box(Block::from_cbor(bytes).unwrap()))))
        .add("ciborium::Value", || {
            all(|bytes| drop(black_box(ciborium::from_reader::<ciborium::Value, _>(bytes).unwrap())))
        })
        .add("pallas", || all(|bytes| drop(black_box(pallas_codec::minicbor::decode::<conway::Block>(bytes).unwrap()))))
        .add("clone", || black_box(&decoded).clone())
        .run();
}
