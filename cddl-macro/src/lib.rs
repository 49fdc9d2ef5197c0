//! Macros that turn a CDDL schema (RFC 8610) into Rust types that check all of it.
//!
//! CDDL describes the messages of a CBOR or JSON protocol. [`cddl!`] takes a schema in a string, and [`include_cddl!`]
//! takes one in files. A mistake in the schema is a compile error. To generate the same types from a build script, use
//! `cddl-build`.
//!
//! # A whole example
//!
//! Depend on `cddl-runtime` too. It has the traits that read, write and validate the types.
//!
//! ```toml
//! [dependencies]
//! cddl-macro = { path = "../cddl/cddl-macro" }
//! cddl-runtime = { path = "../cddl/cddl-runtime" }
//! ```
//!
//! ```
//! use cddl_runtime::{Decode, Encode};
//!
//! cddl_macro::cddl!(r#"
//!     reading = {
//!       sensor: tstr .size (1..32),
//!       ? celsius: -80..60,
//!       state: "ok" / "low-battery",
//!     }
//! "#, edition = 2);
//!
//! fn main() -> Result<(), cddl_runtime::Error> {
//!     // The map is a struct, and the choice of two texts is an enum.
//!     let mut reading = Reading::new("roof", ReadingState::Ok).with_celsius(21);
//!     let bytes = reading.to_cbor()?;
//!     assert_eq!(Reading::from_cbor(&bytes)?, reading);
//!
//!     // What the schema forbids is neither written nor read.
//!     reading.celsius = Some(61);
//!     assert_eq!(reading.to_cbor().unwrap_err().to_string(), "celsius: 61 is outside -80..60");
//!     Ok(())
//! }
//! ```
//!
//! Always give `edition = 2`. Without it you get the types of edition 1, which stay as they are for the programs that
//! use them.
//!
//! # Options
//!
//! Options follow the schema, and [`include_cddl!`] lists them. They select rules, fields and variants by their names
//! in the schema, so a published one needs no edit:
//!
//! ```
//! cddl_macro::cddl!(
//!     "COSE_Key = { 1 => int, ? 2 => bstr }",
//!     edition = 2,
//!     rename = { "COSE_Key" => "Key", "COSE_Key.1" => "kty", "COSE_Key.2" => "kid" },
//!     int = i64,
//! );
//!
//! let key = Key { kty: 1i64, kid: None };
//! ```

mod arguments;
mod strings;

use std::path::PathBuf;

use cddl_core::generate::{Generated, Input, generate};
use proc_macro::TokenStream;
use proc_macro2::Span;
use quote::{quote, quote_spanned};
use syn::LitStr;
use syn::parse::ParseStream;

use arguments::Arguments;
use strings::Source;

/// The table of options, in Markdown.
macro_rules! option_table {
    ($(#[doc = $doc:literal] $name:ident: $ty:ident = $default:expr, $section:ident, $example:literal, $value:literal;)*) => {
        concat!("| Option | Effect |\n|---|---|\n", $("| `", stringify!($name), " = ", $example, "` |", $doc, " |\n"),*)
    };
}

/// Generates the types of a schema that is written in a string literal.
///
/// The types are declared where the macro stands. It takes the same options as [`include_cddl!`].
///
/// ```
/// use cddl_runtime::{Decode, Encode};
///
/// cddl_macro::cddl!(r#"reading = { sensor: tstr .size (1..32), ? celsius: -80..60 }"#, edition = 2);
///
/// let reading = Reading::new("roof").with_celsius(21);
/// assert_eq!(Reading::from_cbor(&reading.to_cbor()?)?, reading);
/// # Ok::<(), cddl_runtime::Error>(())
/// ```
#[proc_macro]
pub fn cddl(input: TokenStream) -> TokenStream {
    expand(input, strings::schema, |literal| {
        let span = literal.span().unwrap();
        let text = literal.value();
        let source = span.source_text().unwrap_or_default();
        // Indenting by what stands before the text makes columns in errors those of the Rust file.
        let indent = " ".repeat(span.column().saturating_sub(1) + source.find('"').map_or(0, |quote| quote + 1));
        let text = if text.starts_with('\u{feff}') { text } else { indent + &text };
        Input::Text { text, name: span.file(), line: span.line(), folder: Some(crate_folder()) }
    })
}

/// Generates the types of a schema that is in one or more files, and rebuilds when one changes.
///
/// Paths are relative to the folder of `Cargo.toml`. Several files are one schema. A path may be put together with
/// `concat!` and `env!`, as in `include_cddl!(concat!(env!("OUT_DIR"), "/a.cddl"))`.
///
/// A macro cannot make Cargo watch for a file that does not exist. If the crate builds although a module is missing,
/// adding the module rebuilds nothing until the schema is saved again.
///
/// ```
/// cddl_macro::include_cddl!("tests/reading.cddl", edition = 2);
///
/// assert_eq!(Reading::new("roof").celsius, None);
/// ```
///
/// Both macros take these options:
///
#[doc = cddl_core::for_each_option!(option_table)]
#[proc_macro]
pub fn include_cddl(input: TokenStream) -> TokenStream {
    expand(input, strings::path, |literal| Input::File {
        path: crate_folder().join(literal.value()),
        name: literal.value(),
    })
}

fn crate_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

fn expand(
    input: TokenStream,
    source: fn(ParseStream<'_>) -> syn::Result<Source>,
    to_input: impl Fn(&LitStr) -> Input,
) -> TokenStream {
    let Arguments { sources, options } = match Arguments::parse(input.into(), source, &crate_folder()) {
        Ok(arguments) => arguments,
        Err(error) => return error.into_compile_error().into(),
    };
    let span = sources.first().map_or_else(Span::call_site, |source| source.literal.span());
    let inputs: Vec<_> = sources.iter().map(|source| to_input(&source.literal)).collect();
    let Generated { code, warnings, files, .. } = generate(&inputs, &options);

    // rustc puts its own "error: " in front.
    let code = code.unwrap_or_else(|error| {
        let reports = error.reports().iter().map(|report| report.to_string().replacen("error: ", "", 1));
        reports.map(|report| syn::Error::new(span, report).into_compile_error()).collect()
    });
    // A macro cannot raise a warning on stable Rust, but it can use something deprecated.
    let warnings = warnings.iter().map(|report| {
        let report = report.to_string().replacen("warning: ", "", 1);
        quote_spanned! {span=>
            const _: () = {
                #[deprecated(note = #report)]
                const SCHEMA_WARNING: () = ();
                SCHEMA_WARNING
            };
        }
    });
    // Including a file is how a macro tells Cargo that it read it. Stable Rust has no way to name one that is absent.
    let files = files.iter().filter_map(|file| file.to_str());
    // Likewise, `env!` tells Cargo of a variable.
    let variables = sources.iter().flat_map(|source| &source.variables);
    quote! {
        #code
        #(#warnings)*
        #(const _: &[u8] = ::core::include_bytes!(#files);)*
        #(const _: &str = ::core::env!(#variables);)*
    }
    .into()
}
