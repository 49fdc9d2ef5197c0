//! Types generated with `heap = false`. The differential tests compare their verdicts with the matcher's.

#![cfg(test)]

mod lengths;
mod limits;
mod views;
mod writing;

use cddl_wire::{Decode, Encode, ErrorKind};

/// Generates types without a heap.
macro_rules! schema {
    ($text:literal $($options:tt)*) => {
        cddl_macro::cddl!($text, edition = 2, heap = false, allow = ["all"] $($options)*);
    };
}
use schema;

fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

fn read<T: Decode<'static>>(digits: &str) -> T {
    T::from_cbor(hex(digits).leak()).unwrap()
}

/// The kind and the offset of the error.
fn refusal<T: Decode<'static> + std::fmt::Debug>(digits: &str) -> (ErrorKind, usize) {
    let error = T::from_cbor(hex(digits).leak()).unwrap_err();
    (error.kind(), error.offset())
}

fn written(value: &impl Encode) -> Vec<u8> {
    let mut buffer = vec![0; value.encoded_len().unwrap()];
    assert_eq!(value.to_cbor_slice(&mut buffer), Ok(buffer.len()));
    buffer
}
