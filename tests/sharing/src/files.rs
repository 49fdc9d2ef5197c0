//! Code that a build script wrote, under strict lints.

#![forbid(unused, nonstandard_style, unused_lifetimes, single_use_lifetimes, unused_qualifications)]

use cddl_runtime::{Decode, Encode};

use crate::hex;

mod owned {
    pub mod seal {
        include!(concat!(env!("OUT_DIR"), "/owned_seal.rs"));
    }
    pub mod note {
        include!(concat!(env!("OUT_DIR"), "/owned_note.rs"));
    }
}

mod borrowing {
    pub mod seal {
        include!(concat!(env!("OUT_DIR"), "/borrowing_seal.rs"));
    }
    pub mod note {
        include!(concat!(env!("OUT_DIR"), "/borrowing_note.rs"));
    }
}

const NOTE: &str = "82 84 41a0 a2 0900 0800 f6 40 07";

#[test]
fn a_second_input_file_is_reused() {
    let note = owned::note::Note::from_cbor(&hex(NOTE)).unwrap();
    let _: &owned::seal::Seal = &note.seal;
    assert_eq!(note.to_cbor().unwrap(), hex(NOTE));
}

#[test]
fn and_borrows() {
    let note = borrowing::note::Note::from_cbor(&hex(NOTE)).unwrap().into_owned();
    let _: &borrowing::seal::Seal<'static> = &note.seal;
    assert_eq!(note.to_cbor().unwrap(), hex(NOTE));
}
