//! (f) Lists of integers.

use std::hint::black_box;

use cddl_runtime::Encode;

use crate::race::{ciborium_write, race};

pub fn run() {
    encode("counters", (0..1000u64).collect());
    encode("all widths", (0..1000u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (n % 64)).collect());
    encode("signed", (0..1000i32).map(|n| n * 7919 % 200_000 - 100_000).collect());
}

fn encode<T: Encode + serde::Serialize + minicbor::Encode<()> + zerocbor::ToCbor>(name: &str, list: Vec<T>) {
    assert_eq!(list.to_cbor().unwrap(), zerocbor::to_cbor_vec(&list).unwrap());
    race("integers", &format!("encode, {name}"))
        .add("ours", || black_box(&list).to_cbor().unwrap())
        .add("ciborium", || ciborium_write(black_box(&list)))
        .add("minicbor", || minicbor::to_vec(black_box(&list)).unwrap())
        .add("zerocbor", || zerocbor::to_cbor_vec(black_box(&list)).unwrap())
        .run();
}
