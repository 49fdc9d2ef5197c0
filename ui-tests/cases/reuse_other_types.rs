mod first_edition {
    cddl_macro::include_cddl!("base.cddl");
}
mod borrowing {
    cddl_macro::include_cddl!("base.cddl", edition = 2, borrow = true);
}
mod owned {
    cddl_macro::include_cddl!("base.cddl", edition = 2);
}

mod of_first_edition {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::first_edition" });
}
mod borrow_there {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::borrowing" });
}
mod borrow_here {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::owned" }, borrow = true);
}

fn main() {}
