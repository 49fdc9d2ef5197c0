//! Reads a schema's files, and the modules that `;# import` and `;# include` name
//! (draft-ietf-cbor-cddl-modules).

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::model::is_socket;
use crate::options::Options;
use crate::resolve::prelude;
use crate::source::{Input, Sources, Span};
use crate::syntax::ast::{Assign, Entry, Expr, ExprKind, Name, Rule};
use crate::syntax::{self, comments, lexer};
use crate::{draft04, limits};

#[derive(Default)]
pub(crate) struct Loaded {
    pub sources: Sources,
    pub rules: Vec<Rule>,
    /// Every file that was read, for rebuilds.
    pub files: Vec<PathBuf>,
    /// Every place where a module was looked for in vain. A file that appears there changes the schema.
    pub absent_files: Vec<PathBuf>,
    /// The canonical path of each source that is a file.
    pub locations: BTreeMap<usize, PathBuf>,
    /// The sources that were given, as opposed to the modules that they take in.
    pub inputs: Vec<usize>,
    pub missing_modules: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// Some rules could not be read at all, so undefined names would say nothing new.
    pub is_incomplete: bool,
}

struct Directive {
    is_import: bool,
    /// `None` if there is no `from`.
    names: Option<Vec<String>>,
    module: String,
    prefix: Option<String>,
    span: Span,
}

struct Loader<'a> {
    loaded: Loaded,
    options: &'a Options,
    /// `None` while a module is being loaded.
    modules: HashMap<PathBuf, Option<Rc<Vec<Rule>>>>,
    open_sockets: OpenSockets,
    depth: usize,
}

/// For each socket that got a prefix although its module only uses it, the name that it had before.
type OpenSockets = HashMap<String, String>;

pub(crate) fn load(inputs: &[Input], options: &Options) -> Loaded {
    let mut loader =
        Loader { loaded: Loaded::default(), options, modules: HashMap::new(), open_sockets: HashMap::new(), depth: 0 };
    let mut files = Vec::new();
    for input in inputs {
        files.extend(match input {
            Input::File { path, name } => loader.read(path, name).map(|file| (file, path.parent())),
            Input::Text { text, name, line, folder } => {
                Some((loader.loaded.sources.add(name, text, *line), folder.as_deref()))
            }
        });
    }
    loader.loaded.inputs = files.iter().map(|&(file, _)| file).collect();
    loader.loaded.rules = loader.rules_of(&files);
    loader.loaded
}

impl Loader<'_> {
    fn fail(&mut self, error: Diagnostic) {
        self.loaded.diagnostics.push(error);
        self.loaded.is_incomplete = true;
    }

    fn read(&mut self, path: &Path, name: &str) -> Option<usize> {
        let bytes = std::fs::read(path).map_err(|error| Diagnostic::error(format!("cannot read {name}: {error}")));
        if bytes.is_ok() {
            self.loaded.files.push(path.into());
        }
        let file = bytes.and_then(|bytes| self.loaded.sources.add_bytes(name, &bytes));
        let file = file.map_err(|error| self.fail(error)).ok()?;
        self.loaded.locations.insert(file, path.canonicalize().unwrap_or_else(|_| path.into()));
        Some(file)
    }

    fn parse(&mut self, file: usize) -> Vec<Rule> {
        let (sources, mut errors) = (&mut self.loaded.sources, Vec::new());
        let translated = match self.options.dialect.as_deref() {
            None => Ok(file),
            Some("draft-04") => draft04::translate(sources, file)
                .map(|text| sources.add(&format!("{}, upgraded", sources.files[file].name), &text, 1)),
            Some(other) => Err(vec![
                Diagnostic::error(format!("there is no dialect `{other}`")).help("the one other dialect is `draft-04`"),
            ]),
        };
        // A translation stands for the file that it was made from.
        if let Ok(&translation) = translated.as_ref()
            && translation != file
        {
            let (locations, inputs) = (&mut self.loaded.locations, &mut self.loaded.inputs);
            locations.extend(locations.get(&file).cloned().map(|location| (translation, location)));
            inputs.extend(inputs.contains(&file).then_some(translation));
        }
        let parsed =
            translated.map(|file| syntax::parse(sources, file, &mut errors)).and_then(|rules| match errors.first() {
                Some(first) if draft04::resembles(&sources.files[file].text) => {
                    let error = Diagnostic {
                        message: "this schema is in the CDDL dialect of 2014".into(),
                        help: Vec::new(),
                        ..first.clone()
                    };
                    Err(vec![
                        error.help("set the option `dialect = \"draft-04\"`, or translate it with `cddl upgrade`"),
                    ])
                }
                _ => Ok(rules),
            });
        self.loaded.diagnostics.extend(errors.into_iter().filter(|_| parsed.is_ok()));
        parsed.map_err(|errors| errors.into_iter().for_each(|error| self.fail(error))).unwrap_or_default()
    }

    /// The rules of files that form one module, then those that their directives add.
    fn rules_of(&mut self, files: &[(usize, Option<&Path>)]) -> Vec<Rule> {
        let mut rules = Vec::new();
        for &(file, _) in files {
            rules.extend(self.parse(file));
        }
        for &(file, folder) in files {
            for directive in directives(&self.loaded.sources, file) {
                let added = directive.and_then(|directive| match self.module(&directive, folder)? {
                    Some(module) => select(&directive, &module, &rules, &mut self.open_sockets),
                    None => Ok(Vec::new()),
                });
                rules.extend(added.map_err(|error| self.fail(error)).unwrap_or_default());
            }
        }
        connect_sockets(&mut rules, &self.open_sockets);
        rules
    }

    fn module(&mut self, directive: &Directive, folder: Option<&Path>) -> Result<Option<Rc<Vec<Rule>>>, Diagnostic> {
        let Directive { module, span, .. } = directive;
        let file_names = [format!("{module}.cddl"), format!("{}.cddl", module.to_lowercase())];
        let folders = folder.into_iter().chain(self.options.include_paths.iter().map(PathBuf::as_path));
        let paths: Vec<_> = folders.flat_map(|folder| file_names.iter().map(move |name| folder.join(name))).collect();
        let absent = paths.iter().take_while(|path| !path.is_file()).count();
        self.loaded.absent_files.extend_from_slice(&paths[..absent]);
        let Some(path) = paths.into_iter().nth(absent) else {
            let warning = Diagnostic::warning("missing_module", format!("module `{module}` was not found"));
            let help = format!("put {} beside this file, or name its folder in `include_paths`", file_names[1]);
            if !self.loaded.missing_modules.contains(module) {
                self.loaded.diagnostics.push(warning.at(*span, "").help(help));
                self.loaded.missing_modules.push(module.clone());
            }
            return Ok(None);
        };
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        let error = |message| Diagnostic::error(message).at(*span, "");
        match self.modules.get(&identity) {
            Some(Some(rules)) => return Ok(Some(rules.clone())),
            Some(None) => {
                return Err(error(format!("module `{module}` takes rules from itself, directly or through others")));
            }
            None if self.depth == limits::IMPORT_DEPTH => {
                return Err(error(format!("modules nest deeper than the limit of {}", limits::IMPORT_DEPTH)));
            }
            None => self.modules.insert(identity.clone(), None),
        };
        let here = std::env::current_dir().unwrap_or_default();
        let name = path.strip_prefix(here).unwrap_or(&path).display().to_string();
        let file = self.read(&path, &name).map(|file| (file, path.parent()));
        self.depth += 1;
        let rules = Rc::new(self.rules_of(file.as_slice()));
        self.depth -= 1;
        self.modules.insert(identity, Some(rules.clone()));
        Ok(Some(rules))
    }
}

fn directives(sources: &Sources, file: usize) -> Vec<Result<Directive, Diagnostic>> {
    let source = &sources.files[file];
    let on_own_line = source.comments.iter().filter(|comment| comments::starts_line(source, comment.start));
    let directive = |comment: &std::ops::Range<usize>| {
        let words: Vec<&str> = source.text[comment.clone()].strip_prefix(";#")?.split_whitespace().collect();
        let span = Span { file, start: comment.start, end: comment.end };
        matches!(words.first(), Some(&("import" | "include"))).then(|| {
            parse_directive(&words, span).ok_or_else(|| {
                let form = format!("write `;# {} [NAMES from] MODULE [as PREFIX]`, with no folder or quotes", words[0]);
                Diagnostic::error("malformed directive").at(span, "").help(form)
            })
        })
    };
    on_own_line.filter_map(directive).collect()
}

fn parse_directive(words: &[&str], span: Span) -> Option<Directive> {
    let is_name = |word: &str| lexer::name(word) == Some(word);
    let (rest, prefix) = match &words[1..] {
        [rest @ .., "as", prefix] if is_name(prefix) => (rest, Some(prefix.to_string())),
        rest => (rest, None),
    };
    let (names, module) = match rest {
        [module] => (None, module),
        [names @ .., "from", module] if !names.is_empty() => {
            (Some(names.iter().map(|name| name.trim_end_matches(',').to_owned()).collect::<Vec<_>>()), module)
        }
        _ => return None,
    };
    let is_valid = module.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c))
        && names.iter().flatten().all(|name| name == "*" || is_name(name));
    is_valid.then(|| Directive { is_import: words[0] == "import", names, module: module.to_string(), prefix, span })
}

/// The names that a rule uses, other than its parameters.
pub(crate) fn references(rule: &Rule) -> Vec<String> {
    let mut names = Vec::new();
    let Some(body) = &rule.body else { return names };
    body.walk(&mut |expr| {
        if let ExprKind::Name(name, _) = &expr.kind
            && rule.params.iter().all(|param| param.text != name.text)
        {
            names.push(name.text.clone());
        }
    });
    names
}

/// Calls `rename` on each name that a rule uses, other than its parameters.
fn rename_references(rule: &mut Rule, mut rename: impl FnMut(&mut Name)) {
    let Some(body) = &mut rule.body else { return };
    body.walk_mut(&mut |expr| {
        if let ExprKind::Name(name, _) = &mut expr.kind
            && rule.params.iter().all(|param| param.text != name.text)
        {
            rename(name);
        }
    });
}

fn with_prefix(rule: &Rule, prefix: &str, own_names: &HashSet<&str>, open_sockets: &mut OpenSockets) -> Rule {
    let mut renamed = rule.clone();
    let mut rename = |name: &mut Name| {
        let (is_own, prefixed) = (own_names.contains(name.text.as_str()), format!("{prefix}.{}", name.text));
        if !is_own && is_socket(&name.text) {
            let first_name = open_sockets.get(&name.text).unwrap_or(&name.text).clone();
            open_sockets.insert(prefixed.clone(), first_name);
        }
        if (is_own || is_socket(&name.text)) && !prelude::defines(&name.text) {
            name.text = prefixed;
        }
    };
    rename(&mut renamed.name);
    rename_references(&mut renamed, rename);
    renamed
}

/// A socket that a module only uses is there for the importer to plug. So if `lib.$scheme` has no plug under that
/// name, and `$scheme` has one, it is `$scheme` again.
fn connect_sockets(rules: &mut [Rule], open_sockets: &OpenSockets) {
    if open_sockets.is_empty() {
        return;
    }
    let plugged: HashSet<_> = rules.iter().map(|rule| rule.name.text.clone()).collect();
    for rule in rules {
        rename_references(rule, |name| {
            let first_name = open_sockets.get(&name.text).filter(|_| !plugged.contains(&name.text));
            if let Some(first_name) = first_name.filter(|&first_name| plugged.contains(first_name)) {
                name.text.clone_from(first_name);
            }
        });
    }
}

/// The rules that a directive adds to those that are `present`.
fn select(
    directive: &Directive,
    module: &[Rule],
    present: &[Rule],
    open_sockets: &mut OpenSockets,
) -> Result<Vec<Rule>, Diagnostic> {
    let error = |message| Diagnostic::error(message).at(directive.span, "");
    let own_names = module.iter().map(|rule| rule.name.text.as_str()).collect();
    let offered: Vec<Rule> = match &directive.prefix {
        Some(prefix) => module.iter().map(|rule| with_prefix(rule, prefix, &own_names, open_sockets)).collect(),
        None => module.to_vec(),
    };
    let mut by_name: HashMap<&str, Vec<&Rule>> = HashMap::new();
    offered.iter().for_each(|rule| by_name.entry(&rule.name.text).or_default().push(rule));

    let defined: HashSet<&str> =
        present.iter().filter(|rule| rule.assign == Assign::Define).map(|rule| &*rule.name.text).collect();
    let mut aliases = Vec::new();
    let mut wanted: Vec<String> = match &directive.names {
        None if directive.is_import => {
            let extended = present.iter().map(|rule| rule.name.text.clone());
            present
                .iter()
                .flat_map(references)
                .flat_map(|name| open_sockets.get(&name).cloned().into_iter().chain([name]))
                .chain(extended)
                .filter(|name| !defined.contains(name.as_str()))
                .collect()
        }
        Some(names) if names.iter().all(|name| name != "*") => {
            let mut find = |name: &String| {
                if by_name.contains_key(name.as_str()) {
                    return Ok(name.clone());
                }
                let prefixed =
                    directive.prefix.as_ref().and_then(|prefix| by_name.get(format!("{prefix}.{name}").as_str()));
                let rule =
                    prefixed.ok_or_else(|| error(format!("module `{}` has no rule `{name}`", directive.module)))?[0];
                aliases.push(alias(name, rule, directive.span));
                Ok(rule.name.text.clone())
            };
            names.iter().map(&mut find).collect::<Result<_, _>>()?
        }
        _ => by_name.keys().map(|name| name.to_string()).collect(),
    };

    let mut selected = HashSet::new();
    while let Some(name) = wanted.pop() {
        if let Some((&name, rules)) = by_name.get_key_value(name.as_str())
            && selected.insert(name)
            && directive.is_import
        {
            wanted.extend(rules.iter().flat_map(|rule| references(rule)));
        }
    }
    // A module that arrives by two routes adds its plugs once.
    let known: HashSet<_> = present.iter().map(|rule| (&rule.name.text, rule.span)).collect();
    let is_new =
        |rule: &&Rule| selected.contains(rule.name.text.as_str()) && !known.contains(&(&rule.name.text, rule.span));
    aliases.extend(offered.iter().filter(is_new).cloned());
    match present.len() + aliases.len() > limits::MODULE_RULES {
        true => Err(error(format!("this takes the module past the limit of {} rules", limits::MODULE_RULES))),
        false => Ok(aliases),
    }
}

/// `name<params> = target<params>`.
fn alias(name: &str, target: &Rule, span: Span) -> Rule {
    let reference = |text: &str, args| Expr { kind: ExprKind::Name(Name { text: text.into(), span }, args), span };
    let args = target.params.iter().map(|param| reference(&param.text, Vec::new())).collect();
    let body = Entry { occurs: None, key: None, value: reference(&target.name.text, args), span };
    let name = Name { text: name.into(), span };
    Rule { name, params: target.params.clone(), assign: Assign::Define, body: Some(body), span }
}
