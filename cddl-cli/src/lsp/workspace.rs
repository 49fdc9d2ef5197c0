//! Which files make up a schema, and the latest analysis of each schema that is being edited.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cddl_core::editor::{Analysis, FileSystem};
use cddl_core::generate::Options;
use lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, TextDocumentPositionParams, Uri};

use super::documents::{Document, Documents};
use super::positions::{Encoding, Lines, Locator};

pub struct Workspace {
    pub documents: Documents,
    pub encoding: Encoding,
    /// The folders that are open in the editor.
    pub folders: Vec<PathBuf>,
    /// The files that the command line makes one schema.
    given_files: Vec<PathBuf>,
    options: Options,
    /// By the files of each schema.
    analyses: RefCell<BTreeMap<Vec<PathBuf>, Rc<Analysis>>>,
}

/// A position in a document, with what is known about its schema.
pub struct Cursor {
    pub analysis: Rc<Analysis>,
    pub path: PathBuf,
    pub offset: usize,
}

impl Workspace {
    pub fn new(schemas: &[PathBuf], options: Options) -> Self {
        let documents = Documents::default();
        let identity = |path: &PathBuf| documents.identity(&std::path::absolute(path).unwrap_or_else(|_| path.clone()));
        let given_files = schemas.iter().map(identity).collect();
        Self {
            documents,
            encoding: Encoding::default(),
            folders: Vec::new(),
            given_files,
            options,
            analyses: Default::default(),
        }
    }

    pub fn open(&mut self, TextDocumentItem { uri, text, version, .. }: TextDocumentItem) {
        self.documents.0.insert(self.documents.path_of(&uri), Document { uri, text, version });
        self.forget_analyses();
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let path = self.documents.path_of(uri);
        let Some(document) = self.documents.0.get_mut(&path) else { return };
        document.version = version;
        for change in changes {
            let lines = Lines::new(&document.text, self.encoding);
            let offsets = change.range.map(|range| (lines.offset(range.start), lines.offset(range.end)));
            let (start, end) = offsets.unwrap_or((0, document.text.len()));
            document.text.replace_range(start..end.max(start), &change.text);
        }
        self.analyses.get_mut().retain(|_, analysis| !analysis.dependencies().contains(&path));
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.0.remove(&self.documents.path_of(uri));
        self.forget_analyses();
    }

    /// For when any saved file may have changed.
    pub fn forget_analyses(&mut self) {
        self.analyses.get_mut().clear();
    }

    pub fn locator(&self) -> Locator<'_> {
        Locator::new(&self.documents, self.encoding)
    }

    /// The files of the schema that a file is edited as part of, and its options.
    fn schema_of(&self, path: &Path) -> (Vec<PathBuf>, Options) {
        if self.given_files.iter().any(|given| given == path) {
            return (self.given_files.clone(), self.options.clone());
        }
        let mut options = self.options.clone();
        if !self.given_files.is_empty() {
            // The other options name rules of the given schema, which this one does not have.
            let Options { edition, strict, dialect, include_paths, allow, deny, .. } = std::mem::take(&mut options);
            options.edition = edition;
            options.strict = strict;
            options.dialect = dialect;
            options.include_paths = include_paths;
            options.allow = allow;
            options.deny = deny;
        }
        (vec![path.into()], options)
    }

    pub fn analysis(&self, path: &Path) -> Rc<Analysis> {
        let (files, options) = self.schema_of(path);
        let known = self.analyses.borrow().get(&files).cloned();
        known.unwrap_or_else(|| {
            let analysis = Rc::new(Analysis::new(&self.documents, &files, &options));
            self.analyses.borrow_mut().insert(files, analysis.clone());
            analysis
        })
    }

    pub fn cursor(&self, at: &TextDocumentPositionParams) -> Option<Cursor> {
        let path = self.documents.path_of(&at.text_document.uri);
        let analysis = self.analysis(&path);
        let offset = self.locator().lines(&analysis.start_of(&path)?).offset(at.position);
        Some(Cursor { analysis, path, offset })
    }

    /// The schemas in which a name of the file at `path` may be used: those of the open documents, those of the saved
    /// files that take in modules, and each of their modules by itself, since a schema may take in only part of one.
    pub fn schemas_around(&self, path: &Path) -> Vec<Analysis> {
        let has_directive = |path: &PathBuf| {
            // In UTF-16 there is a zero between the two.
            let bytes = self.documents.read(path).unwrap_or_default();
            bytes.windows(3).any(|three| matches!(three, [b';', b'#', _] | [b';', 0, b'#']))
        };
        let mut waiting: Vec<_> = self.saved_schemas(path).into_iter().filter(has_directive).collect();
        waiting.extend(self.documents.0.keys().chain(&self.given_files).cloned().chain([path.into()]));
        let mut seen = BTreeSet::new();
        let mut analyses = Vec::new();
        while let Some(path) = waiting.pop() {
            let (files, options) = self.schema_of(&self.documents.identity(&path));
            if self.documents.is_file(&path) && seen.insert(files.clone()) {
                let analysis = Analysis::of_names(&self.documents, &files, &options);
                waiting.extend_from_slice(analysis.dependencies());
                analyses.push(analysis);
            }
        }
        analyses
    }

    /// The `.cddl` files beside `path` and anywhere in the editor's folders.
    fn saved_schemas(&self, path: &Path) -> Vec<PathBuf> {
        let mut waiting: Vec<_> = self.folders.iter().map(|folder| (folder.clone(), true)).collect();
        waiting.extend(path.parent().map(|folder| (folder.into(), false)));
        let mut files = Vec::new();
        while let Some((folder, descends)) = waiting.pop() {
            for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
                let name = entry.file_name();
                let path = entry.path();
                let is_skipped =
                    name.as_encoded_bytes().starts_with(b".") || name == "target" || name == "node_modules";
                // A link is not taken for a folder here, so there is no going in circles.
                if descends && !is_skipped && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    waiting.push((path, true));
                } else if path.extension().is_some_and(|extension| extension == "cddl") {
                    files.push(path);
                }
            }
        }
        files
    }
}
