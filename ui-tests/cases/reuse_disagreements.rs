mod plain {
    cddl_macro::include_cddl!("base.cddl", edition = 2);
}
mod plugged {
    cddl_macro::cddl!(";# include base\n$$extension //= (2 => bool)", edition = 2);
}
mod open {
    cddl_macro::include_cddl!("base.cddl", edition = 2, open = true);
}

mod plugs_here {
    cddl_macro::cddl!(";# import base\na = [seal]  $$extension //= (2 => bool)", edition = 2, reuse = { "base.cddl" => "crate::plain" });
}
mod plugs_there {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::plugged" });
}
mod ordered_here {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::plain" }, ordered = true);
}
mod cut_here {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::plain" }, cut = true);
}
mod int_here {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::plain" }, int = i64);
}
mod extended_json_here {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::plain" }, extended_json = true);
}
mod keep_bytes_here {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::plain" }, keep_bytes = ["header"]);
}
mod rename_here {
    cddl_macro::cddl!(";# import base\na = [seal]", edition = 2, reuse = { "base.cddl" => "crate::plain" }, rename = { "header.1" => "alg" });
}
mod open_here {
    cddl_macro::cddl!(";# import base\na = [level]", edition = 2, reuse = { "base.cddl" => "crate::plain" }, open = true);
}
mod open_there {
    cddl_macro::cddl!(";# import base\na = level / int", edition = 2, reuse = { "base.cddl" => "crate::open" });
}

fn main() {}
