cddl_macro::cddl!(point = [int, int]);
cddl_macro::include_cddl!(schema.cddl);
cddl_macro::cddl!("a = 1", strcit = true);
cddl_macro::cddl!("a = 1", strict = true, strict = false);
cddl_macro::cddl!("a = 1", strict = "yes");
cddl_macro::cddl!(include_str!("a.cddl"));
cddl_macro::include_cddl!(concat!(env!("NO_SUCH_FOLDER"), "/a.cddl"));
cddl_macro::include_cddl!(format!("a.cddl"));

fn main() {}
