//! How a schema is read and what is generated from it. All the front ends fill in one type, [`Options`].

mod table;

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;

/// The selector for every generated struct and enum.
pub const ALL: &str = "*";

/// Which commands have an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    /// It bears on what data matches, so every command that reads a schema has it.
    Schema,
    /// It bears on warnings.
    Lints,
    /// It bears on the generated code.
    Rust,
}

/// One row of the table of options.
pub struct Declaration {
    /// As the macros spell it.
    pub name: &'static str,
    /// One line of Markdown.
    pub documentation: &'static str,
    /// Which commands have it.
    pub section: Section,
    /// What the command's help calls the value.
    pub value_name: &'static str,
    /// Finds its value.
    pub setting: fn(&mut Options) -> Setting<'_>,
}

/// Defines the types that an option can have, as aliases and as the variants of [`Setting`].
macro_rules! option_types {
    ($($(#[$doc:meta])* $name:ident = $ty:ty;)*) => {
        $(type $name = $ty;)*

        /// The place of one option's value, for a front end to fill in. A *selector* is `rule`, `rule.key`
        /// and so on, in the schema's spelling. Rust code is held as text.
        pub enum Setting<'o> {
            $($(#[$doc])* $name(&'o mut $name),)*
        }
    };
}

option_types! {
    /// On or off.
    Switch = bool;
    /// The number of an edition.
    EditionNumber = u32;
    /// A word, or a piece of Rust.
    Text = String;
    /// A word that has no default.
    OptionalText = Option<String>;
    /// Names hold no comma, so a flag takes several with commas between.
    Names = Vec<String>;
    /// In a macro, these are relative to `Cargo.toml`.
    Folders = Vec<PathBuf>;
    /// A flag takes one at a time, since `pair<a, b>` has a comma.
    Selectors = Vec<String>;
    /// In a macro, `true` stands for [`ALL`].
    SelectorsOrAll = Vec<String>;
    /// Selectors, each with a value.
    Table = Vec<(String, String)>;
    /// A value with no selector is for [`ALL`].
    TableOrAll = Vec<(String, String)>;
    /// Files, each with a value. In a macro, they are relative to `Cargo.toml`.
    FileTable = Vec<(PathBuf, String)>;
}

macro_rules! options {
    ($(#[doc = $doc:literal] $name:ident: $ty:ident = $default:expr, $section:ident, $example:literal, $value:literal;)*) => {
        /// The value of each option.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        #[doc(hidden)]
        pub struct Options {
            $(#[doc = $doc] pub $name: $ty,)*
            /// For tests: a compiled map also has code for the planner, so that the two can be compared.
            pub keeps_plans: bool,
        }

        impl Default for Options {
            #[allow(clippy::useless_conversion, reason = "only some defaults need it")]
            fn default() -> Self {
                Self { $($name: $ty::from($default),)* keeps_plans: false }
            }
        }

        /// Every option, in the order of the manual.
        pub const OPTIONS: &[Declaration] = &[$(Declaration {
            name: stringify!($name),
            documentation: $doc.trim_ascii(),
            section: Section::$section,
            value_name: $value,
            setting: |options| Setting::$ty(&mut options.$name),
        }),*];
    };
}

crate::for_each_option!(options);

/// An edition changes the generated Rust, so that released names can stay as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Edition {
    #[default]
    First,
    Second,
}

impl Options {
    /// [`check`](Self::check) reports a number that is no edition.
    pub(crate) fn edition(&self) -> Edition {
        if self.edition == 2 { Edition::Second } else { Edition::First }
    }

    /// Whether `i64` stands in for `i128`.
    pub(crate) fn narrows_ints(&self) -> bool {
        self.int == "i64"
    }

    /// The path to the crate that generated code calls.
    pub(crate) fn runtime_path(&self) -> &str {
        if !self.heap && self.runtime == "::cddl_runtime" { "::cddl_wire" } else { &self.runtime }
    }

    /// Whether `replace` selects the rule that has these spellings.
    pub(crate) fn replaces(&self, spellings: &[String]) -> bool {
        self.replace.iter().any(|(selector, _)| spellings.contains(selector))
    }

    /// An error if the edition does not exist.
    pub(crate) fn check(&self) -> Option<Diagnostic> {
        let error =
            || Diagnostic::error(format!("there is no edition {}", self.edition)).help("the editions are 1 and 2");
        (!matches!(self.edition, 1 | 2)).then(error)
    }

    /// Each selector that was given to an option for the generated code, with the name of its option.
    pub(crate) fn selectors(&self) -> Vec<(&'static str, String)> {
        let mut selectors: Vec<_> = self.roots.iter().map(|rule| ("roots", rule.clone())).collect();
        // A setting is a place to write to, so it needs options of its own.
        let mut options = self.clone();
        for Declaration { name, setting, .. } in OPTIONS.iter().filter(|option| option.section == Section::Rust) {
            match setting(&mut options) {
                Setting::Selectors(list) | Setting::SelectorsOrAll(list) => {
                    selectors.extend(list.drain(..).map(|selector| (*name, selector)));
                }
                Setting::Table(rows) | Setting::TableOrAll(rows) => {
                    selectors.extend(rows.drain(..).map(|(selector, _)| (*name, selector)));
                }
                Setting::Switch(_)
                | Setting::EditionNumber(_)
                | Setting::Text(_)
                | Setting::OptionalText(_)
                | Setting::Names(_)
                | Setting::FileTable(_)
                | Setting::Folders(_) => {}
            }
        }
        selectors
    }
}
