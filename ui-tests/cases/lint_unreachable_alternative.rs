#![deny(deprecated)]

cddl_macro::cddl!("late = uint / 1..5  fine = 1..5 / uint");

fn main() {}
