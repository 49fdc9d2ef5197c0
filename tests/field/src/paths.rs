//! `include_cddl!` takes the paths that `include_str!` does.

use cddl_runtime::Encode;

macro_rules! include_both {
    ($made:expr, $name:ident) => {
        cddl_macro::include_cddl!(
            $made,
            ::core::concat!(std::env!("CARGO_MANIFEST_DIR", "run Cargo"), '/', "schemas/", stringify!($name), ".cddl",),
            edition = 2,
        );
    };
}

include_both!(concat!(env!("OUT_DIR"), concat!("/made-", 1), ".cddl"), part);

#[test]
fn paths_are_put_together() {
    assert_eq!(Made { id: 1, part: Part::new("a") }.to_cbor().unwrap(), b"\x82\x01\xa1\x64name\x61a");
}
