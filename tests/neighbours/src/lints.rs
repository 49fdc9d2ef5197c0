//! Types that nothing uses, where no lint may be allowed.

// Generated code does allow the lints of clippy, which are warnings too.
#![cfg_attr(not(clippy), forbid(warnings))]
#![forbid(unused, nonstandard_style, let_underscore, rust_2018_idioms)]
#![forbid(keyword_idents, refining_impl_trait)]
// An `#[allow]` is only a warning against a group, so these are named one by one.
#![forbid(dead_code, unreachable_code, unreachable_patterns, unused_assignments, unused_imports, unused_must_use)]
#![forbid(unused_braces, unused_labels, unused_mut, unused_parens, unused_variables, unconditional_recursion)]
#![forbid(
    ambiguous_negative_literals,
    elided_lifetimes_in_paths,
    explicit_outlives_requirements,
    macro_use_extern_crate
)]
#![forbid(meta_variable_misuse, missing_debug_implementations, non_local_definitions, redundant_imports)]
#![forbid(redundant_lifetimes, single_use_lifetimes, trivial_casts, trivial_numeric_casts, unit_bindings)]
#![forbid(unnameable_types, unreachable_pub, unused_import_braces, unused_lifetimes, unused_macro_rules)]
#![forbid(unused_qualifications, unused_results)]

include!(concat!(env!("OUT_DIR"), "/schemas.rs"));

/// With the runtime's names in scope, a path to one of them is longer than it has to be.
mod beside_imports {
    use cddl_runtime::{Decode, Encode, Error, Value};

    const _: fn(&[u8]) -> Result<Vec<u8>, Error> = |bytes| Value::from_cbor(bytes)?.to_cbor();

    include!(concat!(env!("OUT_DIR"), "/plain/names.rs"));
}

mod by_macro {
    cddl_macro::include_cddl!("../goldens/shapes.cddl");
}

mod by_macro_in_edition_2 {
    cddl_macro::include_cddl!("names.cddl", edition = 2, borrow = true, replace = { "stamp" => "u64" });
}
