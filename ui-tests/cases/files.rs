cddl_macro::include_cddl!("schema/absent.cddl");
cddl_macro::cddl!(";# import\na = int");
cddl_macro::cddl!(";# import absent\na = thing");
cddl_macro::cddl!("*Point { x: uint; y: uint; }");
cddl_macro::cddl!("*Point { x: unit; y: uint; }", dialect = "draft-04");

fn main() {}
