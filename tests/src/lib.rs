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
    controls = "docs/controls.md",
    io = "docs/io.md",
    matcher = "docs/matcher.md",
    matching = "docs/matching.md",
    names = "docs/names.md",
    notation = "docs/notation.md",
    options = "docs/options.md",
    schemas = "docs/schemas.md",
    serde = "docs/serde.md",
    types = "docs/types.md",
}
