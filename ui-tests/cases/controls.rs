cddl_macro::cddl!(
    r#"
    size-of-bool = bool .size 1
    size-of-text = tstr .size "three"
    below-text = int .lt "a"
    equal-to-type = int .eq tstr
    pattern = tstr .regexp "[a-"
    sum = 1 .plus "a"
    grammar = tstr .abnf "missing"
    format = tstr .printf (["%q", 1])
    joined = tstr .join 5
    limited<t> = t .size 4
    used = limited<float>
"#
);

fn main() {}
