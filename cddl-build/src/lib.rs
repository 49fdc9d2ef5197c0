//! Turns a CDDL schema (RFC 8610) into Rust types which check all of it, from a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), cddl_build::Error> {
//!     cddl_build::Config::new().file("schema/reading.cddl").edition(2).compile()
//! }
//! ```
//!
//! The crate depends on `cddl-runtime`, and takes in the types with
//! `include!(concat!(env!("OUT_DIR"), "/reading.rs"));`.

mod claims;
mod layout;
#[doc(hidden)]
pub mod output;
mod watch;

use std::env;
use std::path::{Path, PathBuf};

/// The mistakes in a schema, or a file that cannot be read or written.
pub use cddl_core::SchemaError as Error;
use cddl_core::generate::{Generated, Input, Options};

/// Compiles one schema file with the default options, and so in edition 1. See [`Config::compile`].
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
/// cddl_build::Config::new().file("a.cddl").file("b.cddl").edition(2).compile()?;
/// # Ok::<(), cddl_build::Error>(())
/// ```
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
