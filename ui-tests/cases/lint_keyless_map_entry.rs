#![deny(deprecated)]

cddl_macro::cddl!("outer = { id: int, ? inner }  inner = { name: tstr }");

fn main() {}
