//! Tests of the options `reuse` and `ordered`. Their compile errors are in `ui-tests`.

#![cfg(test)]

mod files;
mod ordered;
mod ordered_map;
mod reuse;
mod reuse_with_options;

fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<_> = text.chars().filter_map(|c| c.to_digit(16)).collect();
    digits.chunks(2).map(|pair| (pair[0] * 16 + pair[1]) as u8).collect()
}
