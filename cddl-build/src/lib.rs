//! Turns a CDDL schema (RFC 8610) into Rust types which check all of it, from a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), cddl_build::Error> {
//!     cddl_build::compile("schema/reading.cddl")
//! }
//! ```
//!
//! The crate depends on `cddl-runtime`, and takes in the types with
//! `include!(concat!(env!("OUT_DIR"), "/reading.rs"));`.

#[doc(hidden)]
pub mod output;

use std::env;
use std::path::{Path, PathBuf};

/// The mistakes in a schema, or a file that cannot be read or written.
pub use cddl_core::SchemaError as Error;
use cddl_core::generate::{Generated, Input, Options};

/// Compiles one schema file with the default options. See [`Config::compile`].
///
/// # Errors
/// If the schema has mistakes, or a file cannot be read or written.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().file(path).compile()
}

/// The files of a schema, and the options to compile it with.
///
/// A *selector* names a rule, or something inside one, as the schema does: `header`, `header.alg`,
/// `header.1`. One that selects nothing is an error. Where a method says so, `*` selects every type.
///
/// ```no_run
/// cddl_build::Config::new().file("a.cddl").file("b.cddl").strict(true).compile()?;
/// # Ok::<(), cddl_build::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Config {
    files: Vec<PathBuf>,
    options: Options,
    out_dir: Option<PathBuf>,
}

impl Config {
    /// A configuration with no files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file. All the files together are one schema.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().into());
        self
    }

    /// Matches by the letter of RFC 8610: `?` is greedy, and a `.default` value may not be sent.
    pub fn strict(&mut self, strict: bool) -> &mut Self {
        self.options.strict = strict;
        self
    }

    /// Makes the types marked with these `.feature`s match nothing.
    pub fn disable_features(&mut self, names: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.disable_features.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds folders in which to look for modules.
    pub fn include_paths(&mut self, folders: impl IntoIterator<Item: Into<PathBuf>>) -> &mut Self {
        self.options.include_paths.extend(folders.into_iter().map(Into::into));
        self
    }

    /// Reads the files in another dialect: `"draft-04"`, that of 2014.
    pub fn dialect(&mut self, name: impl Into<String>) -> &mut Self {
        self.options.dialect = Some(name.into());
        self
    }

    /// Silences these lints, or `"all"`.
    pub fn allow(&mut self, lints: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.allow.extend(lints.into_iter().map(Into::into));
        self
    }

    /// Makes these lints errors, or `"all"`.
    pub fn deny(&mut self, lints: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.deny.extend(lints.into_iter().map(Into::into));
        self
    }

    /// Generates only what these rules reach.
    pub fn roots(&mut self, rules: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.roots.extend(rules.into_iter().map(Into::into));
        self
    }

    /// Names a type or a variant (in `UpperCamelCase`), or a field (in `snake_case`).
    pub fn rename(&mut self, selector: impl Into<String>, name: impl Into<String>) -> &mut Self {
        self.options.rename.push((selector.into(), name.into()));
        self
    }

    /// Adds a derive to a type, or with `*` to all.
    pub fn derive(&mut self, selector: impl Into<String>, path: impl Into<String>) -> &mut Self {
        self.options.derive.push((selector.into(), path.into()));
        self
    }

    /// Adds an attribute, such as `#[must_use]`, to a type, a field or a variant, or with `*` to all types.
    pub fn attribute(&mut self, selector: impl Into<String>, attribute: impl Into<String>) -> &mut Self {
        self.options.attribute.push((selector.into(), attribute.into()));
        self
    }

    /// Uses a type of your own for a rule. It has to implement `Decode` and `Encode`.
    pub fn replace(&mut self, rule: impl Into<String>, rust_type: impl Into<String>) -> &mut Self {
        self.options.replace.push((rule.into(), rust_type.into()));
        self
    }

    /// Gives types of their own to rules that would be aliases.
    pub fn newtype(&mut self, rules: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.newtype.extend(rules.into_iter().map(Into::into));
        self
    }

    /// Holds these fields and variants, or these rules wherever a field holds them, in a `Box`.
    pub fn boxed(&mut self, selectors: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.boxed.extend(selectors.into_iter().map(Into::into));
        self
    }

    /// Marks these structs and enums, or with `*` all of them, as `#[non_exhaustive]`.
    pub fn non_exhaustive(&mut self, selectors: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.non_exhaustive.extend(selectors.into_iter().map(Into::into));
        self
    }

    /// Makes the values of these rules keep the bytes that they were decoded from.
    pub fn keep_bytes(&mut self, rules: impl IntoIterator<Item: Into<String>>) -> &mut Self {
        self.options.keep_bytes.extend(rules.into_iter().map(Into::into));
        self
    }

    /// Sets the visibility of the types, such as `pub(crate)`.
    pub fn visibility(&mut self, visibility: impl Into<String>) -> &mut Self {
        self.options.visibility = visibility.into();
        self
    }

    /// Sets the path to the `cddl-runtime` crate.
    pub fn runtime(&mut self, path: impl Into<String>) -> &mut Self {
        self.options.runtime = path.into();
        self
    }

    /// With `"i64"`, uses that in place of `i128`, and refuses integers that do not fit.
    pub fn int(&mut self, rust_type: impl Into<String>) -> &mut Self {
        self.options.int = rust_type.into();
        self
    }

    /// Gives the types a lifetime, and makes their strings `Cow` into the input.
    pub fn borrow(&mut self, borrow: bool) -> &mut Self {
        self.options.borrow = borrow;
        self
    }

    /// Whether the types implement `Serialize` and `Deserialize`, as they do by default.
    pub fn serde(&mut self, serde: bool) -> &mut Self {
        self.options.serde = serde;
        self
    }

    /// Lets byte strings, integer keys and tags pass through JSON.
    pub fn extended_json(&mut self, extended_json: bool) -> &mut Self {
        self.options.extended_json = extended_json;
        self
    }

    /// Writes to this folder instead of Cargo's `OUT_DIR`.
    pub fn out_dir(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Writes the types to a file named after the first schema file: `a.cddl` gives `a.rs`.
    ///
    /// It tells Cargo of every file that it read and of any warnings. A file that would not change
    /// is left alone, and one that would is replaced whole.
    ///
    /// # Errors
    /// If the schema has mistakes, or a file cannot be read or written.
    pub fn compile(&self) -> Result<(), Error> {
        let first =
            self.files.first().ok_or_else(|| Error::message("there is no schema to compile: call `Config::file`"))?;
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder
            .ok_or_else(|| Error::message("OUT_DIR is not set: outside a build script, call `Config::out_dir`"))?;

        let inputs: Vec<_> = self.files.iter().map(|path| Input::file(path)).collect();
        let Generated { code, warnings, files } = output::render(&inputs, &self.options);
        for file in files {
            println!("cargo::rerun-if-changed={}", file.display());
        }
        for report in warnings {
            report.to_string().replacen("warning: ", "", 1).lines().for_each(|line| println!("cargo::warning={line}"));
        }

        let mut name = first.file_stem().unwrap_or_default().to_owned();
        name.push(".rs");
        let path = folder.join(name);
        let written = output::replace_if_changed(&path, &code?);
        written.map_err(|error| Error::message(format!("cannot write {}: {error}", path.display())))
    }
}
