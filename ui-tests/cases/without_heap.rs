mod schemas {
    cddl_macro::cddl!(
        r#"
        message = {id: tstr .b64u (bstr .size 4), body: body}
        body = {* (tstr => int, int => tstr)}
        rest = {uint => tstr, * any => any}
        word = tstr .regexp "[ab]*a[ab]{14}"
        log = bstr .cborseq ([* uint] / [tstr])
        "#,
        edition = 2,
        heap = false,
        allow = ["all"]
    );
}

mod options {
    cddl_macro::cddl!("a = tstr", heap = false, borrow = true, replace = { "a" => "String" });
}

fn main() {}
