//! Our types, which check the whole schema both ways.

use core::hint::black_box;

use cddl_wire::{Decode, Encode};

cddl_macro::cddl!(
    "probe = { 1 => tstr .size (1..16), ? 2 => -40..85, 3 => bstr, 4 => [0*6 uint] }
     tree = [value: uint, children: [* tree]]",
    edition = 2,
    heap = false
);
cddl_macro::include_cddl!("../src/open_message.cddl", edition = 2, heap = false);

fn echo<'a, T: Decode<'a> + Encode>(input: &'a [u8], output: &mut [u8]) -> Option<usize> {
    black_box(T::from_cbor(input).ok()?).to_cbor_slice(output).ok()
}

pub fn probe(input: &[u8], output: &mut [u8]) -> Option<usize> {
    echo::<Probe<'_>>(input, output)
}

pub fn signed(input: &[u8], output: &mut [u8]) -> Option<usize> {
    echo::<Message<'_>>(input, output)
}
