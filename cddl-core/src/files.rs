//! Where the bytes of schema files come from, and how they become text.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, SchemaError};
use crate::source::{Sources, Span};

/// The files that a schema can be read from. An editor has text in them that is not saved yet.
pub trait FileSystem: Sync {
    /// The content of a file.
    ///
    /// # Errors
    /// If it is not there, or cannot be read.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether there is such a file.
    fn is_file(&self, path: &Path) -> bool;

    /// The one path that stands for all the paths to a file.
    fn identity(&self, path: &Path) -> PathBuf;
}

/// The files as they are saved.
pub struct Disk;

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        std::fs::read(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.into())
    }
}

/// The text of any file that people write, read as a schema's is.
#[doc(hidden)]
pub fn decode_text(name: &str, bytes: &[u8]) -> Result<String, SchemaError> {
    let mut sources = Sources::default();
    match add_bytes(&mut sources, name, bytes) {
        Ok(file) => Ok(sources.files.swap_remove(file).text),
        Err(error) => Err(SchemaError::new(vec![error], &sources)),
    }
}

/// Adds a file in UTF-8, or in UTF-16 with a byte-order mark.
pub(crate) fn add_bytes(sources: &mut Sources, name: &str, bytes: &[u8]) -> Result<usize, Diagnostic> {
    const ADVICE: &str = "save the file as UTF-8";
    let whole_file = |problem: &str| Diagnostic::error(format!("{name} {problem}")).help(ADVICE);
    let utf16 = |units: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = units.as_chunks::<2>();
        let text = String::from_utf16(&pairs.iter().map(|&pair| unit(pair)).collect::<Vec<_>>());
        text.ok().filter(|_| rest.is_empty()).ok_or_else(|| whole_file("is not valid UTF-16"))
    };
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(whole_file("is in UTF-32")),
        [0xff, 0xfe, units @ ..] => utf16(units, u16::from_le_bytes)?,
        [0xfe, 0xff, units @ ..] => utf16(units, u16::from_be_bytes)?,
        [0, 1..=255, ..] | [1..=255, 0, ..] => {
            return Err(whole_file("looks like UTF-16, but has no byte-order mark"));
        }
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            let valid = error.utf8_error().valid_up_to();
            let before = sources.add(name, &String::from_utf8_lossy(&bytes[..valid]), 1);
            let start = sources.files[before].text.len();
            let file = sources.add(name, &String::from_utf8_lossy(bytes), 1);
            let span = Span { file, start, end: start + char::REPLACEMENT_CHARACTER.len_utf8() };
            Diagnostic::error("the file is not in UTF-8")
                .at(span, format!("byte 0x{:02X}, perhaps from a legacy code page", bytes[valid]))
                .help(ADVICE)
        })?,
    };
    Ok(sources.add(name, &text, 1))
}
