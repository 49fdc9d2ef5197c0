//! Generated code, used as applications use it. The modules of generated code are public, so that
//! rustc, clippy and rustdoc look at all of it.

mod agreement;
pub mod judge;
#[cfg(test)]
mod suite;

/// The files of `cases`, one module for each case.
pub mod cases {
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

/// The files of `goldens`, compiled.
pub mod goldens {
    /// Every kind of type.
    pub mod shapes {
        include!("../goldens/shapes.rs");
    }

    /// Rules that are named like what generated code relies on.
    #[no_implicit_prelude]
    pub mod shadowing {
        ::core::include!("../goldens/shadowing.rs");
    }

    /// The same rules in edition 2.
    #[no_implicit_prelude]
    pub mod shadowing_in_edition_2 {
        ::cddl_macro::include_cddl!("goldens/shadowing.cddl", edition = 2);
    }

    /// What is new in edition 2.
    #[no_implicit_prelude]
    pub mod edition_2 {
        ::core::include!("../goldens/edition_2.rs");
    }

    /// The `borrow` option.
    pub mod borrow {
        include!("../goldens/borrow.rs");
    }

    /// The `extended_json` option.
    pub mod extended_json {
        include!("../goldens/extended_json.rs");
    }

    /// The option `heap = false`.
    #[no_implicit_prelude]
    pub mod heapless {
        ::core::include!("../goldens/heapless.rs");
    }

    /// The rules that are named like what generated code relies on, without a heap.
    #[no_implicit_prelude]
    pub mod shadowing_without_heap {
        ::cddl_macro::include_cddl!("goldens/shadowing.cddl", edition = 2, heap = false);
    }

    /// The `keep_bytes` option.
    pub mod keep_bytes {
        include!("../goldens/keep_bytes.rs");
    }
}

macro_rules! pages {
    ($($name:ident = $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme = "README.md",
    building = "docs/building.md",
    concepts = "docs/concepts.md",
    controls = "docs/controls.md",
    firmware = "docs/firmware.md",
    io = "docs/io.md",
    limits = "docs/limits.md",
    matcher = "docs/matcher.md",
    matching = "docs/matching.md",
    names = "docs/names.md",
    notation = "docs/notation.md",
    options = "docs/options.md",
    schemas = "docs/schemas.md",
    serde = "docs/serde.md",
    tutorial = "docs/tutorial.md",
    types = "docs/types.md",
    upgrading = "docs/upgrading.md",
    recipe_cose = "docs/recipes/cose.md",
    recipe_hashing = "docs/recipes/hashing.md",
    recipe_microcontroller = "docs/recipes/microcontroller.md",
    recipe_newer_peer = "docs/recipes/newer-peer.md",
    recipe_published_schema = "docs/recipes/published-schema.md",
    recipe_sharing_types = "docs/recipes/sharing-types.md",
    recipe_untrusted_input = "docs/recipes/untrusted-input.md",
}
