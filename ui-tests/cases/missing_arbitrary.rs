cddl_macro::cddl!("point = [int, int]", arbitrary = true);

fn main() {}
