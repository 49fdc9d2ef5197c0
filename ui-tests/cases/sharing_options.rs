cddl_macro::cddl!(";# import base\na = [seal]", reuse = { "base.cddl" => "crate::base" });
cddl_macro::cddl!("a = [int]", edition = 2, reuse = { "base.cddl" => "crate::base" });
cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "not a path" });
cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => ["crate::a", "crate::b"] });
cddl_macro::cddl!("a = [int]  counts = {* int => int}", ordered = ["a", "count"]);

fn main() {}
