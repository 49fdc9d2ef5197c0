cddl_macro::cddl!(
    r#"
    escape = tstr .regexp "\d+"
    surrogate = "\ud800"
    hex = h'abc'
    base64 = b64'*'
    huge = 18446744073709551616
    curly = “text”
    unclosed = "text
"#
);

fn main() {}
