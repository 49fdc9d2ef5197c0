//! Reads a schema's files, and the modules that `;# import` and `;# include` name (draft-ietf-cbor-cddl-modules).
//!
//! A schema may take rules from other files, which may in turn take rules from more. The later stages want one flat
//! list, so this stage finds each module, parses it once, and copies the rules that are asked for.
//!
//! ```cddl
//! ;# import units as u          ; units.cddl has  celsius = degrees,  degrees = -80..60  and  pascal = uint
//! reading = [u.celsius]
//! ```
//!
//! This gives the rules `reading`, `u.celsius = u.degrees` and `u.degrees = -80..60`. An `import` takes only what is
//! used, so `u.pascal` is left out; an `include` would take it too. [`directives`] parses the comment lines, and
//! [`selection`] picks and renames the rules.

mod directives;
mod selection;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::files::{self, FileSystem};
use crate::loaded::{Loaded, MissingModule};
use crate::options::Options;
use crate::source::{Input, Sources};
use crate::syntax::ast::Rule;
use crate::{limits, supplied, syntax};
use directives::{Directive, directives};
use selection::{OpenSockets, connect_sockets, select};

/// How to read the CDDL dialect of 2014. Its translator is a tool that calls the compiler, so it is handed in.
#[derive(Clone, Copy)]
pub(crate) struct OldDialect {
    /// Gives today's CDDL for a source that is in the old dialect.
    pub translate: fn(&Sources, usize) -> Result<String, Vec<Diagnostic>>,
    /// Whether a text that does not parse looks as if it were in the old dialect.
    pub resembles: fn(&str) -> bool,
}

/// A source that has been read, and the folder in which its modules are looked for first.
#[derive(Clone, Copy)]
struct OpenFile<'p> {
    file: usize,
    folder: Option<&'p Path>,
}

/// How far a module has got. To meet one that is still loading means that modules import each other.
enum ModuleState {
    Loading,
    Loaded(Rc<Vec<Rule>>),
}

struct ModuleLoader<'a> {
    loaded: Loaded,
    options: &'a Options,
    file_system: &'a dyn FileSystem,
    old_dialect: OldDialect,
    /// Each module that has been met, by the identity of its file.
    modules: HashMap<PathBuf, ModuleState>,
    open_sockets: OpenSockets,
    /// How many directives lead to the module being read. It is 0 for the schema's own files.
    depth: usize,
}

/// Reads the inputs as one schema. Mistakes are among the diagnostics of the result.
pub(crate) fn load(
    file_system: &dyn FileSystem,
    old_dialect: OldDialect,
    inputs: &[Input],
    options: &Options,
) -> Loaded {
    let mut loader = ModuleLoader {
        loaded: Loaded::default(),
        options,
        file_system,
        old_dialect,
        modules: HashMap::new(),
        open_sockets: OpenSockets::new(),
        depth: 0,
    };
    let files: Vec<_> = inputs.iter().filter_map(|input| loader.open(input)).collect();
    loader.loaded.inputs = files.iter().map(|open| open.file).collect();
    loader.loaded.rules = loader.rules_of(&files);
    supplied::add_rules(&mut loader.loaded, options);
    loader.loaded
}

impl ModuleLoader<'_> {
    /// Reports a mistake that leaves rules out, so that later stages do not report their names as undefined.
    fn fail(&mut self, error: Diagnostic) {
        self.loaded.diagnostics.push(error);
        self.loaded.is_incomplete = true;
    }

    fn open<'p>(&mut self, input: &'p Input) -> Option<OpenFile<'p>> {
        match input {
            Input::File { path, name } => self.read(path, name),
            Input::Text { text, name, line, folder } => {
                let file = self.loaded.sources.add(name, text, *line);
                Some(OpenFile { file, folder: folder.as_deref() })
            }
        }
    }

    /// Adds a file to the sources, or reports why it cannot be read as text.
    fn read<'p>(&mut self, path: &'p Path, name: &str) -> Option<OpenFile<'p>> {
        let added = match self.file_system.read(path) {
            Ok(bytes) => {
                self.loaded.files.push(path.into());
                files::add_bytes(&mut self.loaded.sources, name, &bytes)
            }
            Err(error) => Err(Diagnostic::error(format!("cannot read {name}: {error}"))),
        };
        match added {
            Ok(file) => {
                self.loaded.locations.insert(file, self.file_system.identity(path));
                Some(OpenFile { file, folder: path.parent() })
            }
            Err(error) => {
                self.fail(error);
                None
            }
        }
    }

    /// The source that has a file's rules in today's CDDL.
    fn translate(&mut self, file: usize) -> Result<usize, Vec<Diagnostic>> {
        let Loaded { sources, locations, inputs, translations, .. } = &mut self.loaded;
        let text = match self.options.dialect.as_deref() {
            None => return Ok(file),
            Some("draft-04") => (self.old_dialect.translate)(sources, file)?,
            Some(other) => {
                let error = Diagnostic::error(format!("there is no dialect `{other}`"));
                return Err(vec![error.help("the one other dialect is `draft-04`")]);
            }
        };
        let translation = sources.add(&format!("{}, upgraded", sources.files[file].name), &text, 1);
        // A translation stands for the file that it was made from.
        if let Some(location) = locations.get(&file).cloned() {
            locations.insert(translation, location);
        }
        if inputs.contains(&file) {
            inputs.push(translation);
        }
        translations.push(translation);
        Ok(translation)
    }

    /// The rules of one file. It fails only where one cause explains all the mistakes, and the rules are then of no use.
    fn parse(&mut self, file: usize) -> Result<Vec<Rule>, Vec<Diagnostic>> {
        let file = self.translate(file)?;
        let mut errors = Vec::new();
        let sources = &mut self.loaded.sources;
        let rules = syntax::parse(sources, file, &mut errors);
        let Some(first) = errors.first() else { return Ok(rules) };
        if (self.old_dialect.resembles)(&sources.files[file].text) {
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
    fn rules_of(&mut self, files: &[OpenFile<'_>]) -> Vec<Rule> {
        let mut rules = Vec::new();
        for open in files {
            match self.parse(open.file) {
                Ok(parsed) => rules.extend(parsed),
                Err(errors) => {
                    for error in errors {
                        self.fail(error);
                    }
                }
            }
        }
        for open in files {
            for directive in directives(&self.loaded.sources, open.file) {
                let outcome = directive.and_then(|directive| self.follow(&directive, open.folder, &mut rules));
                if let Err(error) = outcome {
                    self.fail(error);
                }
            }
        }
        connect_sockets(&mut rules, &self.open_sockets);
        rules
    }

    /// Adds the rules that a directive asks for to `rules`.
    fn follow(
        &mut self,
        directive: &Directive,
        folder: Option<&Path>,
        rules: &mut Vec<Rule>,
    ) -> Result<(), Diagnostic> {
        let Some(path) = self.find_module(&directive.module, folder) else {
            self.note_missing(directive, folder);
            return Ok(());
        };
        let module = self.load_module(directive, &path)?;
        let imported = select(directive, &module, rules, &mut self.open_sockets)?;
        rules.extend(imported.rules);
        if self.depth == 0 {
            self.loaded.listed_names.extend(imported.listed_names);
            self.loaded.importable.extend(imported.importable);
        }
        Ok(())
    }

    /// Looks beside the importing file, and then in the include paths.
    fn find_module(&mut self, module: &str, own_folder: Option<&Path>) -> Option<PathBuf> {
        let file_names = [format!("{module}.cddl"), format!("{}.cddl", module.to_lowercase())];
        let include_paths = self.options.include_paths.iter().map(PathBuf::as_path);
        for folder in own_folder.into_iter().chain(include_paths) {
            for name in &file_names {
                let path = folder.join(name);
                if self.file_system.is_file(&path) {
                    return Some(path);
                }
                // A file that appears here later changes the schema, so a build has to watch for it.
                self.loaded.absent_files.push(path);
            }
        }
        None
    }

    /// All the rules of a module, which is read only the first time that a directive names it.
    fn load_module(&mut self, directive: &Directive, path: &Path) -> Result<Rc<Vec<Rule>>, Diagnostic> {
        let Directive { module, span, .. } = directive;
        let error = |message| Diagnostic::error(message).at(*span, "");
        let identity = self.file_system.identity(path);
        match self.modules.get(&identity) {
            Some(ModuleState::Loaded(rules)) => return Ok(rules.clone()),
            Some(ModuleState::Loading) => {
                return Err(error(format!("module `{module}` takes rules from itself, directly or through others")));
            }
            None => {}
        }
        if self.depth == limits::IMPORT_DEPTH {
            return Err(error(format!("modules nest deeper than the limit of {}", limits::IMPORT_DEPTH)));
        }

        self.modules.insert(identity.clone(), ModuleState::Loading);
        let here = std::env::current_dir().unwrap_or_default();
        let shown_name = path.strip_prefix(here).unwrap_or(path).display().to_string();
        let file = self.read(path, &shown_name);
        self.depth += 1;
        let rules = Rc::new(self.rules_of(file.as_slice()));
        self.depth -= 1;
        self.modules.insert(identity, ModuleState::Loaded(rules.clone()));
        Ok(rules)
    }

    /// Warns, once for each module, and says where to put it. That is no error, since the schema may use none of its rules.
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
