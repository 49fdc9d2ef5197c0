use std::path::PathBuf;

/// How a schema is read and what is generated from it. All the front ends fill in this one type.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Match by the letter of RFC 8610: `?` is greedy, and a `.default` value may not be sent.
    pub strict: bool,
    /// The names of the `.feature`s whose types are to match nothing.
    pub disable_features: Vec<String>,
    /// Where to look for modules, after the folder of the file that names them.
    pub include_paths: Vec<PathBuf>,
}
