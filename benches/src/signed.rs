//! (c) One signed message, with a tag and an embedded header.

use std::hint::black_box;

use cddl_runtime::{Cbor, Decode, Encode};
use ciborium::tag::Required;
use coset::{CoseSign1, TaggedCborSerializable};
use minicbor::bytes::{ByteSlice, ByteVec};
use serde_bytes::ByteBuf;
use serde_indexed::{DeserializeIndexed, SerializeIndexed};

use crate::heap::used_by;
use crate::race::{ciborium_write, race, schema};

schema!(
    r#"
    message = #6.18([protected: bstr .cbor algorithm, unprotected: key-hint, payload: bstr, signature: bstr .size 64])
    algorithm = { &(alg: 1) => -65536..65535 }
    key-hint = { &(kid: 4) => bstr .size (1..32) }
"#
);

mod open {
    cddl_macro::include_cddl!("src/open_message.cddl");
}

#[derive(SerializeIndexed, DeserializeIndexed, minicbor::Decode)]
#[cbor(map)]
struct PlainAlgorithm {
    #[serde(index = 1)]
    #[n(1)]
    alg: i32,
}

#[derive(SerializeIndexed, DeserializeIndexed)]
struct PlainHint {
    #[serde(index = 4)]
    kid: ByteBuf,
}

type Plain = Required<(ByteBuf, PlainHint, ByteBuf, ByteBuf), 18>;

#[derive(minicbor::Encode, minicbor::Decode)]
#[cbor(map)]
struct MiniHint<Bytes>(#[n(4)] Bytes);

#[derive(minicbor::Encode, minicbor::Decode)]
#[cbor(tag(18))]
struct Mini<Bytes>(#[n(0)] Bytes, #[n(1)] MiniHint<Bytes>, #[n(2)] Bytes, #[n(3)] Bytes);

fn ciborium_read(bytes: &[u8]) -> (PlainAlgorithm, Plain) {
    let message: Plain = ciborium::from_reader(bytes).unwrap();
    (ciborium::from_reader(message.0.0.as_slice()).unwrap(), message)
}

pub fn run() {
    let message = Message {
        protected: Cbor::new(Algorithm { alg: -7 }).unwrap(),
        unprotected: KeyHint { kid: b"key-2049".into() },
        payload: [0x5a; 105].into(),
        signature: [0xa5; 64].into(),
    };
    let bytes = message.to_cbor().unwrap();
    let bytes = bytes.as_slice();
    let (plain, mini) = (ciborium_read(bytes).1, minicbor::decode::<Mini<ByteVec>>(bytes).unwrap());
    let cose = CoseSign1::from_tagged_slice(bytes).unwrap();
    assert_eq!(
        [ciborium_write(&plain), minicbor::to_vec(&mini).unwrap(), cose.clone().to_tagged_vec().unwrap()],
        [bytes; 3]
    );

    race("signed", "decode")
        .add("ours", || Message::from_cbor(black_box(bytes)).unwrap())
        .add("ciborium", || ciborium_read(black_box(bytes)))
        .add("coset", || CoseSign1::from_tagged_slice(black_box(bytes)).unwrap())
        .add("minicbor", || {
            let message: Mini<ByteVec> = minicbor::decode(black_box(bytes)).unwrap();
            (minicbor::decode::<PlainAlgorithm>(&message.0).unwrap(), message)
        })
        .add("clone", || black_box(&message).clone())
        .run();
    race("signed", "decode, open")
        .add("ours", || open::Message::from_cbor(black_box(bytes)).unwrap())
        .add("coset", || CoseSign1::from_tagged_slice(black_box(bytes)).unwrap())
        .run();
    let open = open::Message::from_cbor(bytes).unwrap();
    let (decoding, cloning) = (used_by(|| open::Message::from_cbor(bytes)), used_by(|| open.clone()));
    println!("(allocations, bytes) for the open message: decode {decoding:?}, clone {cloning:?}");
    race("signed", "borrow")
        .add("ours", || borrowed::Message::from_cbor(black_box(bytes)).unwrap())
        .add("minicbor", || {
            let message: Mini<&ByteSlice> = minicbor::decode(black_box(bytes)).unwrap();
            (minicbor::decode::<PlainAlgorithm>(message.0).unwrap(), message)
        })
        .run();
    race("signed", "encode")
        .add("ours", || black_box(&message).to_cbor().unwrap())
        .add("ciborium", || ciborium_write(black_box(&plain)))
        .add("coset, with a clone", || black_box(&cose).clone().to_tagged_vec().unwrap())
        .add("minicbor", || minicbor::to_vec(black_box(&mini)).unwrap())
        .run();
}
