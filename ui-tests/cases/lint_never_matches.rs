#![deny(deprecated)]

cddl_macro::cddl!(
    r#"
    greedy = [* int, int]
    empty = 5..1
    plugless = { kind: $kind }
    endless = [endless]
    fine = { ? kind: $kind, * $$extension }
"#
);

fn main() {}
