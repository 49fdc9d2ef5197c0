#![deny(deprecated)]

cddl_macro::cddl!("loose = { ? tstr => any, tstr => int }  fine = { tstr => int, ? tstr => any }");

fn main() {}
