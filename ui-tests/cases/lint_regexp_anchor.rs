cddl_macro::cddl!(r#"word = tstr .regexp "^[a-z]+$""#, deny = ["regexp_anchor"]);

fn main() {}
