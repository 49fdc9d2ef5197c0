cddl_macro::cddl!(point = [int, int]);
cddl_macro::include_cddl!(schema.cddl);
cddl_macro::cddl!("a = 1", strcit = true);
cddl_macro::cddl!("a = 1", strict = true, strict = false);
cddl_macro::cddl!("a = 1", strict = "yes");

fn main() {}
