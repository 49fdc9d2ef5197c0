#![deny(deprecated)]

cddl_macro::cddl!("limits = { ? low: (1..9) .default 0, high: uint .default 9, ? fine: uint .default 1 }");

fn main() {}
