#![deny(deprecated)]

cddl_macro::cddl!("key-id = [int]  key_id = [tstr]");

mod allowed {
    cddl_macro::cddl!("key-id = [int]  key_id = [tstr]", allow = ["name_clash"]);
}

fn main() {}
