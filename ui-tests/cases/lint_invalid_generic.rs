#![deny(deprecated)]

cddl_macro::cddl!("a = 1  unused<t> = [t, 1..2.5]", deny = ["all"]);

fn main() {}
