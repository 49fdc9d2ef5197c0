use std::path::PathBuf;

/// How a schema is read and what is generated from it. All the front ends fill in this one type.
///
/// Each field is the option of that name in the manual. A *selector* is `rule`, `rule.key` and so on, in the schema's spelling. Rust code is held as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Options {
    pub strict: bool,
    pub dialect: Option<String>,
    pub disable_features: Vec<String>,
    pub include_paths: Vec<PathBuf>,
    pub allow: Vec<String>,
    pub deny: Vec<String>,

    pub roots: Vec<String>,
    /// Selectors, each with a name.
    pub rename: Vec<(String, String)>,
    /// Selectors or [`ALL`], each with the path of a derive macro.
    pub derive: Vec<(String, String)>,
    /// Selectors or [`ALL`], each with an attribute.
    pub attribute: Vec<(String, String)>,
    /// Rules, each with a type.
    pub replace: Vec<(String, String)>,
    pub newtype: Vec<String>,
    pub boxed: Vec<String>,
    /// Selectors or [`ALL`].
    pub non_exhaustive: Vec<String>,
    pub keep_bytes: Vec<String>,
    pub visibility: String,
    pub runtime: String,
    pub int: String,
    pub borrow: bool,
    pub serde: bool,
    pub extended_json: bool,
}

/// The selector for every generated struct and enum.
pub const ALL: &str = "*";

impl Default for Options {
    fn default() -> Self {
        Self {
            strict: false,
            dialect: None,
            disable_features: Vec::new(),
            include_paths: Vec::new(),
            allow: Vec::new(),
            deny: Vec::new(),
            roots: Vec::new(),
            rename: Vec::new(),
            derive: Vec::new(),
            attribute: Vec::new(),
            replace: Vec::new(),
            newtype: Vec::new(),
            boxed: Vec::new(),
            non_exhaustive: Vec::new(),
            keep_bytes: Vec::new(),
            visibility: "pub".into(),
            runtime: "::cddl_runtime".into(),
            int: "i128".into(),
            borrow: false,
            serde: true,
            extended_json: false,
        }
    }
}

impl Options {
    /// Each selector that was given, with the name of its option.
    pub(crate) fn selectors(&self) -> Vec<(&'static str, &str)> {
        let pairs = [
            ("rename", &self.rename),
            ("derive", &self.derive),
            ("attribute", &self.attribute),
            ("replace", &self.replace),
        ];
        let lists = [
            ("roots", &self.roots),
            ("newtype", &self.newtype),
            ("boxed", &self.boxed),
            ("non_exhaustive", &self.non_exhaustive),
            ("keep_bytes", &self.keep_bytes),
        ];
        let of_pairs = pairs
            .into_iter()
            .flat_map(|(option, all)| all.iter().map(move |(selector, _)| (option, selector.as_str())));
        of_pairs
            .chain(
                lists.into_iter().flat_map(|(option, all)| all.iter().map(move |selector| (option, selector.as_str()))),
            )
            .collect()
    }
}
