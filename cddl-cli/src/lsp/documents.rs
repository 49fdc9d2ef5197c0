//! The documents that are open in the editor. Their text stands in front of what is saved.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use cddl_core::editor::{Disk, FileSystem};
use lsp_types::Uri;

use super::uris;

pub struct Document {
    /// As the editor spells it, which is how it has to be given back.
    pub uri: Uri,
    pub text: String,
    pub version: i32,
}

/// By the identity of each file.
#[derive(Default)]
pub struct Documents(pub BTreeMap<PathBuf, Document>);

impl Documents {
    pub fn path_of(&self, uri: &Uri) -> PathBuf {
        self.identity(&uris::to_path(uri))
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        self.0.get(path).map(|document| document.uri.clone()).or_else(|| uris::from_path(path))
    }
}

impl FileSystem for Documents {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.0.get(&self.identity(path)) {
            Some(document) => Ok(document.text.clone().into_bytes()),
            None if Disk.is_file(path) => Disk.read(path),
            // Reading a pipe or a device might never end.
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        self.0.contains_key(&self.identity(path)) || Disk.is_file(path)
    }

    /// A new document has no file until it is saved, and keeps its identity when it is.
    fn identity(&self, path: &Path) -> PathBuf {
        match path.parent().zip(path.file_name()) {
            Some((folder, name)) if !path.exists() => Disk.identity(folder).join(name),
            _ => Disk.identity(path),
        }
    }
}
