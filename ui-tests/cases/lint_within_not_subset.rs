#![deny(deprecated)]

cddl_macro::cddl!("wide = (0..300) .within (uint .size 1)  fine = (0..200) .within (uint .size 1)");

fn main() {}
