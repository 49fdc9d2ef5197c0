//! Schema files: their text, and places in it.

use std::ops::Range;
use std::path::{Path, PathBuf};

/// A stretch of one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The number of the file among the schema's sources.
    pub file: usize,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The offsets of its bytes.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    pub(crate) fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// The empty span at its start.
    pub(crate) fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at its end.
    pub(crate) fn after(self) -> Self {
        Self { start: self.end, ..self }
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

    pub fn text(&self, span: Span) -> &str {
        &self.files[span.file].text[span.range()]
    }

    /// The text from the end of `span` to the end of its file.
    pub fn text_after(&self, span: Span) -> &str {
        &self.files[span.file].text[span.end..]
    }

    /// The text from the start of the file to the start of `span`.
    pub fn text_before(&self, span: Span) -> &str {
        &self.files[span.file].text[..span.start]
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
