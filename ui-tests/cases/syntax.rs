cddl_macro::cddl!(
    r#"
    slashes = int // tstr
    unclosed = [int, tstr
    mismatched = { a: int ]
    stray = int )
    no-type = { a: }
    commas = int,
    two-types = int tstr
    key-choice = { 1 / 2 => int }
    bad-key = { [int]: int }
    two-controls = tstr .size 3 .ne "a"
    spaced = list <int>
    unwrap = [~ 5]
    enumerate = & 5
    cut = { "a" ^ int }
    params<1> = int
"#
);
cddl_macro::cddl!("# a comment\na = int");
cddl_macro::cddl!("a: int");
cddl_macro::cddl!("; nothing but a comment");

fn main() {}
