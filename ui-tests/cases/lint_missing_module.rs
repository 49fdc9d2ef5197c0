#![deny(deprecated)]

cddl_macro::cddl!(";# import absent\na = int");

fn main() {}
