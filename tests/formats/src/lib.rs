//! Generated types through other crates' serde formats, and through the encodings that specifications prescribe.

#![cfg(test)]

mod deterministic;
mod formats;
mod joined;
mod kept;
mod keys;
mod table;

/// The CBOR of an item in diagnostic notation.
fn cbor(notation: &str) -> Vec<u8> {
    cddl_core::notation::to_cbor(notation).unwrap()
}

/// The bytes that hexadecimal digits spell.
fn hex(digits: &str) -> Vec<u8> {
    cddl_runtime::rt::Encoding::Hex.decode(&digits.replace(' ', "")).unwrap()
}
