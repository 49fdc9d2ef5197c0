//! Schema files: their text, and places in it.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, SchemaError};

/// A stretch of one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

/// Where a schema comes from.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Input {
    /// A file, and the name to show for it.
    File { path: PathBuf, name: String },
    /// Text that starts at `line` of whatever `name` names. Modules are looked for in `folder`.
    Text { text: String, name: String, line: usize, folder: Option<PathBuf> },
}

impl Input {
    /// A file that is shown by its path.
    pub fn file(path: &Path) -> Self {
        Self::File { path: path.into(), name: path.display().to_string() }
    }

    /// The name to show, without any folder.
    pub fn short_name(&self) -> &str {
        let (Self::File { name, .. } | Self::Text { name, .. }) = self;
        name.rsplit(std::path::is_separator).next().unwrap_or(name)
    }
}

/// The text of any file that people write, read as a schema's is.
#[doc(hidden)]
pub fn decode_text(name: &str, bytes: &[u8]) -> Result<String, SchemaError> {
    let mut sources = Sources::default();
    match sources.add_bytes(name, bytes) {
        Ok(file) => Ok(sources.files.swap_remove(file).text),
        Err(error) => Err(SchemaError::new(vec![error], &sources)),
    }
}

#[derive(Debug, Default)]
pub(crate) struct SourceFile {
    pub name: String,
    pub text: String,
    pub first_line: usize,
    /// From each semicolon to the end of its line, in order.
    pub comments: Vec<Range<usize>>,
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    pub files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, name: &str, text: &str, first_line: usize) -> usize {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n");
        self.files.push(SourceFile { name: name.into(), text, first_line, comments: Vec::new() });
        self.files.len() - 1
    }

    /// Adds a file in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<usize, Diagnostic> {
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
                let before = self.add(name, &String::from_utf8_lossy(&bytes[..valid]), 1);
                let start = self.files[before].text.len();
                let file = self.add(name, &String::from_utf8_lossy(bytes), 1);
                let span = Span { file, start, end: start + char::REPLACEMENT_CHARACTER.len_utf8() };
                Diagnostic::error("the file is not in UTF-8")
                    .at(span, format!("byte 0x{:02X}, perhaps from a legacy code page", bytes[valid]))
                    .help(ADVICE)
            })?,
        };
        Ok(self.add(name, &text, 1))
    }

    pub fn text(&self, span: Span) -> &str {
        &self.files[span.file].text[span.range()]
    }

    /// The name of the file, the line and the column.
    pub fn location(&self, span: Span) -> (String, usize, usize) {
        let file = &self.files[span.file];
        let before = &file.text[..span.start];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        (file.name.clone(), file.first_line + before.matches('\n').count(), column)
    }

    /// The text without its comments, in pieces.
    fn code(&self, span: Span) -> impl Iterator<Item = &str> {
        let file = &self.files[span.file];
        let first = file.comments.partition_point(|comment| comment.start < span.start);
        let comments = file.comments[first..].iter().take_while(move |comment| comment.end <= span.end);
        let starts = std::iter::once(span.start).chain(comments.clone().map(|comment| comment.end));
        let ends = comments.map(|comment| comment.start).chain([span.end]);
        starts.zip(ends).map(|(start, end)| &file.text[start..end])
    }

    /// The text on one line and without comments, cut short for a message.
    pub fn snippet(&self, span: Span) -> String {
        const LONGEST: usize = 72;
        let words = self.code(span).flat_map(str::split_ascii_whitespace);
        let mut chars = words.flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
        let mut snippet: String = chars.by_ref().take(LONGEST).collect();
        snippet.extend(chars.next().map(|_| '…'));
        snippet
    }

    /// The text as it was laid out, without comments.
    pub fn listing(&self, span: Span) -> String {
        let code: String = self.code(span).collect();
        code.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
    }
}
