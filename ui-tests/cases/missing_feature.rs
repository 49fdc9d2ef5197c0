cddl_macro::cddl!(r#"word = tstr .regexp "[a-z]+"  nested = tstr .json uint"#);

fn main() {}
