cddl_macro::cddl!(
    r#"
    members = (a: int, b: int)
    as-type = { inner: members }
    circle = round
    round = circle
    mixed-range = 1..2.5
    text-range = "a".."z"
    not-wrapped = [~int]
    bad-major = #9
    bad-tag = #6.<tstr>(int)
"#
);
cddl_macro::cddl!("list = [items]  items = (items, int)");

fn main() {}
