//! Reads a schema's files, and the modules that `;# import` and `;# include` name
//! (draft-ietf-cbor-cddl-modules).

mod directives;
mod selection;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::files::{self, Disk, FileSystem};
use crate::loaded::{Loaded, MissingModule};
use crate::options::Options;
use crate::source::Input;
use crate::syntax::ast::Rule;
use crate::{draft04, limits, supplied, syntax};
use directives::{Directive, directives};
use selection::{OpenSockets, Selection, connect_sockets, select};

struct Loader<'a> {
    loaded: Loaded,
    options: &'a Options,
    file_system: &'a dyn FileSystem,
    /// `None` while a module is being loaded.
    modules: HashMap<PathBuf, Option<Rc<Vec<Rule>>>>,
    open_sockets: OpenSockets,
    depth: usize,
}

/// Reads a schema from the files as they are saved.
pub(crate) fn load(inputs: &[Input], options: &Options) -> Loaded {
    load_from(&Disk, inputs, options)
}

pub(crate) fn load_from(file_system: &dyn FileSystem, inputs: &[Input], options: &Options) -> Loaded {
    let (loaded, modules, open_sockets) = Default::default();
    let mut loader = Loader { loaded, options, file_system, modules, open_sockets, depth: 0 };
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
    supplied::add_rules(&mut loader.loaded, options);
    loader.loaded
}

impl Loader<'_> {
    fn fail(&mut self, error: Diagnostic) {
        self.loaded.diagnostics.push(error);
        self.loaded.is_incomplete = true;
    }

    fn read(&mut self, path: &Path, name: &str) -> Option<usize> {
        let bytes =
            self.file_system.read(path).map_err(|error| Diagnostic::error(format!("cannot read {name}: {error}")));
        if bytes.is_ok() {
            self.loaded.files.push(path.into());
        }
        let file = bytes.and_then(|bytes| files::add_bytes(&mut self.loaded.sources, name, &bytes));
        let file = file.map_err(|error| self.fail(error)).ok()?;
        self.loaded.locations.insert(file, self.file_system.identity(path));
        Some(file)
    }

    /// The source that has a file's rules in today's CDDL.
    fn translate(&mut self, file: usize) -> Result<usize, Vec<Diagnostic>> {
        let Loaded { sources, locations, inputs, translations, .. } = &mut self.loaded;
        let text = match self.options.dialect.as_deref() {
            None => return Ok(file),
            Some("draft-04") => draft04::translate(sources, file)?,
            Some(other) => {
                let error = Diagnostic::error(format!("there is no dialect `{other}`"));
                return Err(vec![error.help("the one other dialect is `draft-04`")]);
            }
        };
        let translation = sources.add(&format!("{}, upgraded", sources.files[file].name), &text, 1);
        // A translation stands for the file that it was made from.
        locations.extend(locations.get(&file).cloned().map(|location| (translation, location)));
        inputs.extend(inputs.contains(&file).then_some(translation));
        translations.push(translation);
        Ok(translation)
    }

    fn parse(&mut self, file: usize) -> Result<Vec<Rule>, Vec<Diagnostic>> {
        let (file, mut errors) = (self.translate(file)?, Vec::new());
        let sources = &mut self.loaded.sources;
        let rules = syntax::parse(sources, file, &mut errors);
        let Some(first) = errors.first() else { return Ok(rules) };
        if draft04::resembles(&sources.files[file].text) {
            let error = Diagnostic::error("this schema is in the CDDL dialect of 2014")
                .help("set the option `dialect = \"draft-04\"`, or translate it with `cddl upgrade`");
            return Err(vec![Diagnostic { labels: first.labels.clone(), ..error }]);
        }
        if let Some(cause) = syntax::sole_cause(sources, file, &errors) {
            return Err(vec![cause]);
        }
        self.loaded.diagnostics.extend(errors);
        Ok(rules)
    }

    /// The rules of files that form one module, then those that their directives add.
    fn rules_of(&mut self, files: &[(usize, Option<&Path>)]) -> Vec<Rule> {
        let mut rules = Vec::new();
        for &(file, _) in files {
            match self.parse(file) {
                Ok(parsed) => rules.extend(parsed),
                Err(errors) => errors.into_iter().for_each(|error| self.fail(error)),
            }
        }
        for &(file, folder) in files {
            for directive in directives(&self.loaded.sources, file) {
                let added = directive.and_then(|directive| match self.module(&directive, folder)? {
                    Some(module) => select(&directive, &module, &rules, &mut self.open_sockets),
                    None => Ok(Selection::default()),
                });
                let added = added.map_err(|error| self.fail(error)).unwrap_or_default();
                rules.extend(added.rules);
                if self.depth == 0 {
                    self.loaded.listed_names.extend(added.listed_names);
                    self.loaded.importable.extend(added.importable);
                }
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
        let absent = paths.iter().take_while(|path| !self.file_system.is_file(path)).count();
        self.loaded.absent_files.extend_from_slice(&paths[..absent]);
        let Some(path) = paths.into_iter().nth(absent) else {
            self.note_missing(directive, folder);
            return Ok(None);
        };
        let identity = self.file_system.identity(&path);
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

    fn note_missing(&mut self, Directive { module, span, .. }: &Directive, folder: Option<&Path>) {
        if self.loaded.missing_modules.iter().any(|missing| missing.name == *module) {
            return;
        }
        let lower_case = module.to_lowercase();
        let beside = match folder {
            Some(_) if self.loaded.locations.contains_key(&span.file) => {
                format!("beside {}, or ", self.loaded.sources.files[span.file].name)
            }
            Some(folder) if self.file_system.is_file(&folder.join("Cargo.toml")) => "beside Cargo.toml, or ".into(),
            Some(folder) => format!("in `{}`, or ", folder.display()),
            None => String::new(),
        };
        let place = format!("as {lower_case}.cddl {beside}in a folder that `include_paths` (the flag `-I`) names");
        let advice = match (module.strip_suffix(".cddl"), lower_case.strip_prefix("rfc")) {
            (Some(stem), _) => format!("a module is named without its extension: `{stem}`"),
            (_, Some(number)) if number.parse::<u32>().is_ok() => {
                format!("no module is built in: save the CDDL of RFC {number} {place}")
            }
            _ => format!("save the module {place}"),
        };
        let warning = Diagnostic::warning("missing_module", format!("module `{module}` was not found"));
        self.loaded.diagnostics.push(warning.at(*span, "").help(&advice));
        self.loaded.missing_modules.push(MissingModule { name: module.clone(), advice });
    }
}
