cddl_macro::cddl!(
    "header = { 1 => int, kid: bstr }  coin = uint",
    rename = { "heder" => "Head", "header.7" => "seven", "coin" => "amount" },
    derive = { "coin" => "Default" },
    keep_bytes = ["headers"],
    non_exhaustive = ["coin"],
);
cddl_macro::cddl!("a = 1", roots = ["b"]);
cddl_macro::cddl!("a = 1", rename = { "a" => "Not a name" }, visibility = "public", int = i32);
cddl_macro::cddl!("a = 1", allow = ["name_clsh"]);
cddl_macro::cddl!("a = 1", dialect = "draft-03");
cddl_macro::cddl!("a = 1", borrow = true, extended_json = true);
cddl_macro::cddl!(r#"a = int .feature "json""#, disable_features = ["jsno"]);

fn main() {}
