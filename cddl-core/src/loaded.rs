//! The rules of a schema once its files and modules are read, and before any name is looked up.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use crate::syntax::ast::{Name, Rule};

#[derive(Default)]
pub(crate) struct Loaded {
    pub sources: Sources,
    pub rules: Vec<Rule>,
    /// Every file that was read, for rebuilds.
    pub files: Vec<PathBuf>,
    /// Every place where a module was looked for in vain. A file that appears there changes the schema.
    pub absent_files: Vec<PathBuf>,
    /// The canonical path of each source that is a file, or stands for one.
    pub locations: BTreeMap<usize, PathBuf>,
    /// The sources that were made from a file in another dialect, and so are not the text of that file.
    pub translations: Vec<usize>,
    /// The sources that were given, as opposed to the modules that they take in.
    pub inputs: Vec<usize>,
    pub missing_modules: Vec<MissingModule>,
    /// The names that the directives of the inputs list, each with the prefix that its rule has got.
    pub listed_names: Vec<Name>,
    /// The names that an `import` in the inputs would add, if they were used.
    pub importable: BTreeSet<String>,
    /// The rules whose content only the option `replace` knows.
    pub supplied: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Some rules could not be read at all, so undefined names would say nothing new.
    pub is_incomplete: bool,
}

pub(crate) struct MissingModule {
    pub name: String,
    /// Where to put it.
    pub advice: String,
}
