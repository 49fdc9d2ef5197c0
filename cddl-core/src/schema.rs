//! Schemas that are known only at run time.

use std::fmt;
use std::path::{Path, PathBuf};

use cddl_runtime::{Error, Limits};

use crate::diagnostic::Diagnostic;
use crate::files::Disk;
use crate::matcher::Matcher;
use crate::matcher::rule::Rule;
use crate::model::{Kind, Model, Node, RuleId};
use crate::options::Options;
use crate::source::{Input, Span};
use crate::tools::draft04;
use crate::{Report, SchemaError, limits, lint, modules, pipeline};

/// A schema that has been read and checked. Load it once, and use it from any thread.
///
/// ```
/// use cddl_core::Schema;
///
/// let schema = Schema::parse("log = [* level]  level = 0..7")?;
/// assert!(schema.rules().map(|rule| rule.name()).eq(["log", "level"]));
///
/// let log = schema.root().unwrap();
/// assert!(log.check_cbor(&[0x82, 0, 7]).is_ok());
/// assert!(log.check_cbor(&[0x82, 0, 8]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Schema {
    model: Model,
    warnings: Vec<Report>,
}

/// Loads a [`Schema`] from several sources, or with options.
///
/// ```
/// let schema = cddl_core::Loader::new()
///     .text("base.cddl", "id = $id")
///     .text("plugs.cddl", "$id /= uint")
///     .strict(true)
///     .load()?;
/// assert!(schema.root().unwrap().check_cbor(&[0x07]).is_ok());
/// # Ok::<(), cddl_core::SchemaError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    inputs: Vec<Input>,
    options: Options,
}

impl Loader {
    /// A loader with no sources yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file. All the sources together are one schema.
    ///
    /// ```
    /// use cddl_core::Loader;
    ///
    /// # let path = std::env::temp_dir().join(format!("cddl-loader-{}.cddl", std::process::id()));
    /// # std::fs::write(&path, "point = [x: int, y: int]")?;
    /// let schema = Loader::new().file(&path).edition(2).load()?;
    /// # std::fs::remove_file(path)?;
    /// assert!(schema.rule("point").is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(Input::file(path.as_ref()));
        self
    }

    /// Adds text, which errors will call `name`.
    pub fn text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::Text { text: text.into(), name: name.into(), line: 1, folder: None });
        self
    }

    /// Matches as the generated code of this edition does. In edition 2, a constant that is written as
    /// `"iss" .feature "json" / 1 .feature "cbor"` has only one spelling in each format.
    pub fn edition(mut self, number: u32) -> Self {
        self.options.edition = number;
        self
    }

    /// Matches by the letter of RFC 8610: `?` is greedy, and a `.default` value may not be sent.
    pub fn strict(mut self, strict: bool) -> Self {
        self.options.strict = strict;
        self
    }

    /// Accepts members and alternatives that the schema does not know, in the selected rules or with `"*"` in all.
    ///
    /// ```
    /// use cddl_core::Loader;
    ///
    /// let schema = Loader::new().text("job.cddl", "job = {1: uint}").open(["*"]).load()?;
    /// assert!(schema.root().unwrap().check_cbor(&[0xa2, 1, 0, 2, 0]).is_ok()); // {1: 0, 2: 0}
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(mut self, selectors: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.open.extend(selectors.into_iter().map(Into::into));
        self
    }

    /// Refuses a known key with a wrong value that a wildcard would take, in the selected rules or with `"*"` in all.
    ///
    /// ```
    /// use cddl_core::Loader;
    ///
    /// let schema = Loader::new().text("header.cddl", "header = {? 1 => tstr, * int => any}").cut(["*"]).load()?;
    /// assert!(schema.root().unwrap().check_cbor(&[0xa1, 1, 0]).is_err()); // {1: 0}
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cut(mut self, selectors: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.cut.extend(selectors.into_iter().map(Into::into));
        self
    }

    /// Reads the sources in another dialect: `"draft-04"`, that of 2014.
    pub fn dialect(mut self, name: impl Into<String>) -> Self {
        self.options.dialect = Some(name.into());
        self
    }

    /// Makes the types marked with these `.feature`s match nothing.
    pub fn disable_features(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.disable_features.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds folders in which to look for modules.
    pub fn include_paths(mut self, folders: impl IntoIterator<Item: Into<PathBuf>>) -> Self {
        self.options.include_paths.extend(folders.into_iter().map(Into::into));
        self
    }

    /// Reads and checks the schema.
    ///
    /// # Errors
    /// If a file cannot be read, or the schema has mistakes.
    pub fn load(&self) -> Result<Schema, SchemaError> {
        Schema::load(&self.inputs, &self.options)
    }
}

impl Schema {
    /// Reads a schema from text, with the default options.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// assert!(Schema::parse("port = 1..65535").is_ok());
    /// assert!(Schema::parse("port = unit").unwrap_err().to_string().contains("`unit` is not defined"));
    /// ```
    ///
    /// # Errors
    /// If the schema has mistakes.
    pub fn parse(text: &str) -> Result<Self, SchemaError> {
        Loader::new().text("schema", text).load()
    }

    /// For the front ends, which have their own way to gather options.
    #[doc(hidden)]
    pub fn load(inputs: &[Input], options: &Options) -> Result<Self, SchemaError> {
        limits::with_deep_stack(|| {
            let loaded = modules::load(&Disk, draft04::DIALECT, inputs, options);
            let (model, diagnostics, _) = pipeline::analyse(loaded, options);
            let warnings = lint::conclude(diagnostics, &model.sources, options)?;
            Matcher::supports(&model).map(|()| Self { model, warnings })
        })
    }

    /// The first rule, unless it is a group or is generic.
    pub fn root(&self) -> Option<Rule<'_>> {
        self.as_type(self.model.root?)
    }

    /// The rule with this name, unless it is a group or is generic.
    pub fn rule(&self, name: &str) -> Option<Rule<'_>> {
        self.as_type(self.model.rule_named(name)?)
    }

    /// The schema's own rules that are types, in order.
    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
        self.model.own_rules().filter_map(|id| self.as_type(id))
    }

    /// The report on each thing in the schema that is allowed, but is probably not meant.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("job = { retries: uint .default 3 }")?;
    /// assert_eq!(schema.warnings()[0].lint(), Some("useless_default"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> &[Report] {
        &self.warnings
    }

    /// The lines of this schema that refused the item, for an error that one of its rules gave.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("level = 0..7")?;
    /// let error = schema.root().unwrap().check_cbor(&[0x08]).unwrap_err();
    /// assert!(schema.excerpt(&error).unwrap().contains("level = 0..7"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn excerpt(&self, error: &Error) -> Option<String> {
        let origin = self.model.nodes.get(error.origin()?)?;
        // A socket with no plug is written nowhere, so its first use is shown.
        let is_use = |node: &&Node| matches!(node.kind, Kind::Rule(rule) if Some(rule) == origin.owner);
        let span =
            if origin.span == Span::default() { self.model.nodes.iter().find(is_use)?.span } else { origin.span };
        let report = Diagnostic::error("").at(span, "").render(&self.model.sources, annotate_snippets::Level::ERROR);
        report.split_once('\n').map(|(_title, excerpt)| excerpt.into())
    }

    /// Makes the root an array around the group with this name, or around the first rule if that is a group. Its
    /// elements are the items of a CBOR sequence (RFC 8742 section 4.1). Gives `false` if there is no such group.
    #[doc(hidden)]
    pub fn root_at_group(&mut self, name: Option<&str>) -> bool {
        let rule = name.map_or(self.model.root, |name| self.model.rule_named(name));
        let Some(group) = rule.filter(|&rule| self.model.is_group(self.model[rule].body)) else { return false };
        self.model.root = Some(self.model.add_array_of(group));
        true
    }

    fn as_type(&self, id: RuleId) -> Option<Rule<'_>> {
        (!self.model.is_group(self.model[id].body)).then_some(Rule { model: &self.model, id, limits: Limits::new() })
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rules()).finish()
    }
}
