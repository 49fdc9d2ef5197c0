//! Schemas that are known only at run time.

use std::fmt;
use std::path::{Path, PathBuf};

use cddl_runtime::rt::{self, Format};
use cddl_runtime::{Error, Limits};

use crate::diagnostic::Diagnostic;
use crate::loaded::Loaded;
use crate::matcher::Matcher;
use crate::model::{Kind, Model, Node, RuleId};
use crate::options::Options;
use crate::source::{Input, Span};
use crate::{Report, SchemaError, adapt, limits, lint, modules, resolve, supplied};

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

/// The files that were read for a schema, and those that would have been if they were there.
pub(crate) struct Files {
    pub read: Vec<PathBuf>,
    pub absent: Vec<PathBuf>,
}

/// Resolves and lints a schema.
pub(crate) fn analyse(mut loaded: Loaded, options: &Options) -> (Model, Vec<Diagnostic>, Files) {
    let files = Files { read: std::mem::take(&mut loaded.files), absent: std::mem::take(&mut loaded.absent_files) };
    let mut diagnostics = Vec::from_iter(options.check());
    let supplied_rules = std::mem::take(&mut loaded.supplied);
    let mut model = resolve::resolve(loaded, options, &mut diagnostics);
    if !resolve::has_errors(&diagnostics) {
        model.warm_facts();
        lint::lint(&model, &mut diagnostics);
        supplied::drop_doubtful_warnings(&model, &supplied_rules, &mut diagnostics);
        adapt::adapt(&mut model, options, &mut diagnostics);
    }
    (model, diagnostics, files)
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
            let (model, diagnostics, _) = analyse(modules::load(inputs, options), options);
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

/// A type of a [`Schema`], against which data can be checked.
///
/// Get one from [`Schema::rule`] or [`Schema::root`], and then call [`check_cbor`](Self::check_cbor).
#[derive(Clone, Copy)]
pub struct Rule<'s> {
    pub(crate) model: &'s Model,
    pub(crate) id: RuleId,
    pub(crate) limits: Limits,
}

/// What checking found out about data that matches.
///
/// ```
/// use cddl_core::Schema;
///
/// let schema = Schema::parse(r#"id = uint / tstr .feature "names""#)?;
/// let id = schema.root().unwrap();
/// assert_eq!(id.check_cbor(b"\x63ada")?.features(), ["names"]);
/// assert!(id.check_cbor(&[0x07])?.features().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match<'s> {
    features: Vec<&'s str>,
}

impl<'s> Match<'s> {
    /// The names of the `.feature`s that the data used, sorted (RFC 9165 section 4).
    pub fn features(&self) -> &[&'s str] {
        &self.features
    }
}

impl<'s> Rule<'s> {
    /// The name, as the schema spells it.
    pub fn name(&self) -> &'s str {
        &self.model[self.id].name
    }

    /// The same rule, checked within other limits than the default ones.
    ///
    /// ```
    /// use cddl_core::{ErrorKind, Limits, Schema};
    ///
    /// let schema = Schema::parse("tree = [* tree]")?;
    /// let tree = schema.root().unwrap().with_limits(Limits::new().depth(1));
    /// assert_eq!(tree.check_cbor(&[0x81, 0x81, 0x80]).unwrap_err().kind(), ErrorKind::Limit);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Checks the one CBOR item that fills `bytes`.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("point = [x: int, y: int]")?;
    /// let point = schema.root().unwrap();
    /// assert!(point.check_cbor(&[0x82, 1, 2]).is_ok());
    /// assert_eq!(point.check_cbor(&[0x82, 1, 0xf5]).unwrap_err().path(), "y");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When `from_cbor` of the generated type fails, unless an option such as `replace` or `int` has changed what
    /// that type accepts. The two take different amounts of memory and stack, and so meet those limits apart.
    pub fn check_cbor(&self, bytes: &[u8]) -> Result<Match<'s>, Error> {
        let matcher = Matcher::new(self.model);
        rt::decode_all(bytes, Format::Cbor, self.limits, |decoder| matcher.rule(self.id, decoder))?;
        Ok(Match { features: matcher.into_features() })
    }

    /// Makes valid instances of the rule. The same seed gives the same ones, within one release.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("die = 1..6")?;
    /// let mut sampler = schema.root().unwrap().sampler(42);
    /// for _ in 0..10 {
    ///     assert!(matches!(sampler.sample()?.as_int(), Some(1..=6)));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "sample")]
    pub fn sampler(&self, seed: u64) -> crate::Sampler<'s> {
        crate::Sampler::new(self.model, self.id, seed)
    }

    /// Checks a JSON text, as RFC 8610 Appendix E relates it to the rule.
    ///
    /// ```
    /// use cddl_core::Schema;
    ///
    /// let schema = Schema::parse("user = { name: tstr, ? age: 0..150 }")?;
    /// let user = schema.root().unwrap();
    /// assert!(user.check_json(r#"{"name": "Ada"}"#).is_ok());
    /// assert_eq!(user.check_json(r#"{"name": "Ada", "age": 200}"#).unwrap_err().path(), "age");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// When `from_json` of the generated type fails, with the same exceptions as [`check_cbor`](Self::check_cbor).
    #[cfg(feature = "json")]
    pub fn check_json(&self, text: &str) -> Result<Match<'s>, Error> {
        let matcher = Matcher::new(self.model);
        rt::decode_converted_json(text, self.limits, &mut |decoder| matcher.rule(self.id, decoder))?;
        Ok(Match { features: matcher.into_features() })
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
