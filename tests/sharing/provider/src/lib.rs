//! Types for another crate to reuse.

/// The types of `seal.cddl`.
pub mod seal {
    cddl_macro::include_cddl!("../schema/seal.cddl", edition = 2, cut = true);
}

/// The types of `token.cddl`, which hold those of `seal.cddl`.
pub mod token {
    cddl_macro::include_cddl!("../schema/token.cddl", edition = 2, reuse = { "seal.cddl" => "crate::seal" });
}
