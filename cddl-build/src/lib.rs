//! Turns a CDDL schema (RFC 8610) into Rust types that check all of it, from a build script.
//!
//! CDDL describes the messages of a CBOR or JSON protocol. This crate writes a struct or an enum for each of them to a
//! formatted file, which you can read and step through. `cddl-macro` generates the same types without a build script.
//!
//! # A whole example
//!
//! Make this crate a build dependency, and `cddl-runtime`, which the generated code calls, an ordinary one:
//!
//! ```toml
//! [dependencies]
//! cddl-runtime = { path = "../cddl/cddl-runtime" }
//!
//! [build-dependencies]
//! cddl-build = { path = "../cddl/cddl-build" }
//! ```
//!
//! Save the schema as `schema/reading.cddl`:
//!
//! ```text
//! reading = { sensor: tstr .size (1..32), ? celsius: -80..60 }
//! ```
//!
//! Compile it in `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), cddl_build::Error> {
//!     cddl_build::Config::new().file("schema/reading.cddl").edition(2).compile()
//! }
//! ```
//!
//! Then take in the types in `src/main.rs`:
//!
//! ```
//! # macro_rules! include { ($path:expr) => {
//! #     cddl_macro::cddl!("reading = { sensor: tstr .size (1..32), ? celsius: -80..60 }", edition = 2);
//! # } }
//! use cddl_runtime::{Decode, Encode};
//!
//! include!(concat!(env!("OUT_DIR"), "/reading.rs"));
//!
//! fn main() -> Result<(), cddl_runtime::Error> {
//!     let reading = Reading::new("roof").with_celsius(21);
//!     assert_eq!(Reading::from_cbor(&reading.to_cbor()?)?, reading);
//!
//!     let error = reading.with_celsius(61).to_cbor().unwrap_err();
//!     assert_eq!(error.to_string(), "celsius: 61 is outside -80..60");
//!     Ok(())
//! }
//! ```
//!
//! Cargo runs the script again when the schema changes. A mistake in the schema fails the build, with its file, line
//! and column. [`Config`] has the options.

mod claims;
mod layout;
mod option_docs;
#[doc(hidden)]
pub mod output;
mod watch;

use std::env;
use std::path::{Path, PathBuf};

/// The mistakes in a schema, or a file that cannot be read or written.
pub use cddl_core::SchemaError as Error;
use cddl_core::generate::{Generated, Input, Options};
use option_docs::{details, explain};

/// Compiles one schema file with the default options, and so in edition 1. See [`Config::compile`].
///
/// New code should use [`Config`] instead, and ask for [edition](Config::edition) 2.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), cddl_build::Error> {
///     cddl_build::compile("schema/reading.cddl")
/// }
/// ```
///
/// # Errors
/// If the schema has mistakes, or a file cannot be read or written.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    Config::new().file(path).compile()
}

/// The files of a schema, and the options to compile it with.
///
/// Start with [`new`](Self::new), add each [`file`](Self::file), set options, and finish with
/// [`compile`](Self::compile). A method that takes a list, or a selector and a value, adds to what earlier calls gave.
/// The options have the same names as those of `cddl-macro`.
///
/// ```no_run
/// // build.rs
/// fn main() -> Result<(), cddl_build::Error> {
///     cddl_build::Config::new()
///         .file("schema/protocol.cddl")
///         .file("schema/extensions.cddl")
///         .edition(2)
///         .roots(["message"])
///         .rename("header.1", "algorithm")
///         .cut(["*"])
///         .compile()
/// }
/// ```
///
/// # Finding an option
///
/// | To change | Call |
/// |---|---|
/// | what is read | [`file`](Self::file), [`include_paths`](Self::include_paths), [`dialect`](Self::dialect) |
/// | which data is accepted | [`open`](Self::open), [`cut`](Self::cut), [`strict`](Self::strict), [`disable_features`](Self::disable_features) |
/// | which types there are | [`edition`](Self::edition), [`roots`](Self::roots), [`newtype`](Self::newtype), [`replace`](Self::replace), [`reuse`](Self::reuse) |
/// | how they are declared | [`rename`](Self::rename), [`derive`](Self::derive), [`attribute`](Self::attribute), [`visibility`](Self::visibility), [`non_exhaustive`](Self::non_exhaustive) |
/// | how they hold data | [`borrow`](Self::borrow), [`heap`](Self::heap), [`boxed`](Self::boxed), [`int`](Self::int), [`ordered`](Self::ordered), [`keep_bytes`](Self::keep_bytes) |
/// | what they implement | [`serde`](Self::serde), [`extended_json`](Self::extended_json), [`arbitrary`](Self::arbitrary) |
/// | the warnings | [`allow`](Self::allow), [`deny`](Self::deny) |
/// | where the code goes, and what it calls | [`out_dir`](Self::out_dir), [`out_file`](Self::out_file), [`runtime`](Self::runtime) |
///
/// # Selectors
///
/// A *selector* says which part of the schema an option applies to. It uses the schema's own names, so a published
/// schema needs no edit. A selector that selects nothing is an error.
///
/// | Selector | Selects |
/// |---|---|
/// | `header` | a rule; for a generic rule, all its uses |
/// | `set<coin>` | one use of a generic rule |
/// | `header.1`, `header.alg` | a field, by its key or by its name |
/// | `state.low-battery` | a variant, by its constant, its rule or its name |
/// | `rows.item`, `table.key`, `table.value`, `tagged.content` | a type that is written inside another |
/// | `*` | everything that the option applies to, where a method says so |
#[derive(Clone, Debug, Default)]
pub struct Config {
    files: Vec<PathBuf>,
    options: Options,
    out_dir: Option<PathBuf>,
    out_file: Option<PathBuf>,
}

/// Defines a method of [`Config`] for each option.
macro_rules! setters {
    ($(#[doc = $doc:literal] $name:ident: $ty:ident = $default:expr, $section:ident, $example:literal, $value:literal;)*) => {
        $(setter!($doc, $name, $ty);)*
    };
}

/// The type of an option decides the parameters of its method. Lists and tables grow with each call.
macro_rules! setter {
    ($doc:literal, $name:ident, Switch) => { setter!($doc, $name, |option, is_on: bool| *option = is_on); };
    ($doc:literal, $name:ident, EditionNumber) => { setter!($doc, $name, |option, number: u32| *option = number); };
    ($doc:literal, $name:ident, Text) => { setter!($doc, $name, |option, text: impl Into<String>| *option = text.into()); };
    ($doc:literal, $name:ident, OptionalText) => {
        setter!($doc, $name, |option, text: impl Into<String>| *option = Some(text.into()));
    };
    ($doc:literal, $name:ident, Names) => {
        setter!($doc, $name, |option, names: impl IntoIterator<Item: Into<String>>| extend(option, names));
    };
    ($doc:literal, $name:ident, Folders) => {
        setter!($doc, $name, |option, folders: impl IntoIterator<Item: Into<PathBuf>>| extend(option, folders));
    };
    ($doc:literal, $name:ident, Selectors) => {
        setter!($doc, $name, |option, selectors: impl IntoIterator<Item: Into<String>>| extend(option, selectors));
    };
    ($doc:literal, $name:ident, SelectorsOrAll) => { setter!($doc, $name, Selectors); };
    ($doc:literal, $name:ident, Table) => {
        setter!($doc, $name, |option, selector: impl Into<String>, value: impl Into<String>| {
            option.push((selector.into(), value.into()))
        });
    };
    ($doc:literal, $name:ident, FileTable) => {
        setter!($doc, $name, |option, file: impl AsRef<Path>, value: impl Into<String>| {
            option.push((file.as_ref().into(), value.into()))
        });
    };
    ($doc:literal, $name:ident, TableOrAll) => { setter!($doc, $name, Table); };
    ($doc:literal, $name:ident, |$option:ident, $($parameter:ident: $ty:ty),*| $set:expr) => {
        #[doc = $doc]
        #[doc = ""]
        #[doc = details!($name)]
        pub fn $name(&mut self, $($parameter: $ty),*) -> &mut Self {
            let $option = &mut self.options.$name;
            $set;
            self
        }
    };
}

fn extend<T>(list: &mut Vec<T>, more: impl IntoIterator<Item: Into<T>>) {
    list.extend(more.into_iter().map(Into::into));
}

impl Config {
    /// A configuration with no files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file. All the files together are one schema.
    ///
    /// In a build script, a relative path starts at the folder of `Cargo.toml`. The output is named after the first
    /// file, so this example writes `base.rs`.
    ///
    /// ```no_run
    /// cddl_build::Config::new().file("schema/base.cddl").file("schema/plugs.cddl").edition(2).compile()?;
    /// # Ok::<(), cddl_build::Error>(())
    /// ```
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().into());
        self
    }

    cddl_core::for_each_option!(setters);

    /// For this project's tests, which compare compiled maps with the planner.
    #[doc(hidden)]
    pub fn keep_plans(&mut self) -> &mut Self {
        self.options.keeps_plans = true;
        self
    }

    /// Writes to this folder instead of Cargo's `OUT_DIR`.
    ///
    /// Use it to generate code outside a build script, where `OUT_DIR` is not set.
    ///
    /// ```
    /// let folder = tempfile::tempdir()?;
    /// let schema = folder.path().join("point.cddl");
    /// std::fs::write(&schema, "point = [x: int, y: int]")?;
    ///
    /// cddl_build::Config::new().file(&schema).edition(2).out_dir(folder.path()).compile()?;
    /// assert!(std::fs::read_to_string(folder.path().join("point.rs"))?.contains("pub struct Point"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn out_dir(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Names the file to write, within the output folder. Schemas whose first files have the same name need this.
    ///
    /// ```no_run
    /// use cddl_build::Config;
    ///
    /// Config::new().file("v1/message.cddl").out_file("message_v1.rs").compile()?;
    /// Config::new().file("v2/message.cddl").out_file("message_v2.rs").compile()?;
    /// # Ok::<(), cddl_build::Error>(())
    /// ```
    pub fn out_file(&mut self, name: impl Into<PathBuf>) -> &mut Self {
        self.out_file = Some(name.into());
        self
    }

    /// Writes the types to the [`out_file`](Self::out_file), or else to a file named after the first schema file:
    /// `a.cddl` gives `a.rs`.
    ///
    /// It tells Cargo of every file that it read, of where a module could still appear, and of any warnings. A file
    /// that would not change is left alone, and one that would is replaced whole.
    ///
    /// Return the error from the build script's `main`, and Cargo shows the whole report.
    ///
    /// ```
    /// let error = cddl_build::Config::new().file("absent.cddl").out_dir(".").compile().unwrap_err();
    /// assert!(error.to_string().contains("absent.cddl"));
    /// ```
    ///
    /// # Errors
    /// If the schema has mistakes, a file cannot be read or written, or this process has written the code of
    /// another schema to the same file.
    pub fn compile(&self) -> Result<(), Error> {
        let first =
            self.files.first().ok_or_else(|| Error::message("there is no schema to compile: call `Config::file`"))?;
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder
            .ok_or_else(|| Error::message("OUT_DIR is not set: outside a build script, call `Config::out_dir`"))?;

        let mut name = first.file_stem().unwrap_or_default().to_owned();
        name.push(".rs");
        let path = folder.join(self.out_file.as_deref().unwrap_or(name.as_ref()));

        let inputs: Vec<_> = self.files.iter().map(|path| Input::file(path)).collect();
        let Generated { code, warnings, files, absent_files } = output::render(&inputs, &self.options);
        for watched in files.into_iter().chain(watch::paths_to_watch(&absent_files, &path)) {
            println!("cargo::rerun-if-changed={}", watched.display());
        }
        for report in warnings {
            for line in report.to_string().replacen("warning: ", "", 1).lines() {
                println!("cargo::warning={line}");
            }
        }

        let code = code?;
        // A tool with a folder of its own may compile a schema again with other options. A build script means to
        // keep both results.
        let options = self.out_dir.is_none().then(|| format!("{:?}", self.options));
        claims::write_once(&path, claims::Origin { files: self.files.clone(), options }, || {
            let written = output::replace_if_changed(&path, code.as_bytes());
            written.map_err(|error| Error::message(format!("cannot write {}: {error}", path.display())))
        })
    }
}
