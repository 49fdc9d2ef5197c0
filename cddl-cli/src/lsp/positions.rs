//! Offsets in bytes, and the lines and columns that the protocol has.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use cddl_core::editor::Place;
use lsp_types::{Location, Position, PositionEncodingKind, Range, TextEdit, WorkspaceEdit};

use super::documents::Documents;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    /// The first that the editor offers. Every editor has UTF-16.
    pub fn agree(offered: &[PositionEncodingKind]) -> Self {
        let known = |kind: &PositionEncodingKind| {
            [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|each| each.kind() == *kind)
        };
        offered.iter().find_map(known).unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn width(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// The lines of a text. LF, CRLF and CR each end one.
pub struct Lines<'t> {
    text: &'t str,
    starts: Vec<usize>,
    /// For each character outside ASCII: its end, and how many more bytes than columns the text has up to there.
    wide_characters: Vec<(usize, usize)>,
    encoding: Encoding,
    /// The columns at the start of the first line that the editor has and this text has not.
    hidden_columns: usize,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str, encoding: Encoding) -> Self {
        let breaks = text.match_indices(['\n', '\r']).filter(|&(index, _)| !text[index..].starts_with("\r\n"));
        let starts = std::iter::once(0).chain(breaks.map(|(index, _)| index + 1)).collect();
        let mut wide_characters = Vec::new();
        let mut surplus = 0;
        for (index, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
            surplus += c.len_utf8() - encoding.width(c);
            wide_characters.push((index + c.len_utf8(), surplus));
        }
        Self { text, starts, wide_characters, encoding, hidden_columns: 0 }
    }

    /// For the compiler's text of a document, which lacks any byte-order mark.
    pub fn of_compiled(text: &'t str, path: &Path, documents: &Documents, encoding: Encoding) -> Self {
        let has_mark = documents.0.get(path).is_some_and(|document| document.text.starts_with(BYTE_ORDER_MARK));
        Self { hidden_columns: if has_mark { encoding.width(BYTE_ORDER_MARK) } else { 0 }, ..Self::new(text, encoding) }
    }

    fn hidden_columns(&self, line: usize) -> usize {
        if line == 0 { self.hidden_columns } else { 0 }
    }

    /// Counts from the start of the text. Counting along the line would be slow for a schema that is all on one.
    fn columns_before(&self, offset: usize) -> usize {
        let before = &self.wide_characters[..self.wide_characters.partition_point(|&(end, _)| end <= offset)];
        offset - before.last().map_or(0, |&(_, surplus)| surplus)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let column = self.columns_before(offset) - self.columns_before(self.starts[line]);
        Position::new(line as u32, (column + self.hidden_columns(line)) as u32)
    }

    pub fn range(&self, offsets: &std::ops::Range<usize>) -> Range {
        Range::new(self.position(offsets.start), self.position(offsets.end))
    }

    /// A position past the end of its line or of the text means that end. One inside a character means its start.
    pub fn offset(&self, position: Position) -> usize {
        let line = position.line as usize;
        let Some(&start) = self.starts.get(line) else { return self.text.len() };
        let mut columns_left = (position.character as usize).saturating_sub(self.hidden_columns(line));
        for (index, c) in self.text[start..].char_indices() {
            match columns_left.checked_sub(self.encoding.width(c)) {
                Some(left) if !matches!(c, '\n' | '\r') => columns_left = left,
                _ => return start + index,
            }
        }
        self.text.len()
    }
}

/// Translates places in any number of files, and finds the lines of each file once.
pub struct Locator<'a> {
    documents: &'a Documents,
    encoding: Encoding,
    lines: HashMap<&'a Path, Lines<'a>>,
}

impl<'a> Locator<'a> {
    pub fn new(documents: &'a Documents, encoding: Encoding) -> Self {
        Self { documents, encoding, lines: HashMap::new() }
    }

    pub fn lines(&mut self, place: &Place<'a>) -> &Lines<'a> {
        let new = || Lines::of_compiled(place.text, place.path, self.documents, self.encoding);
        self.lines.entry(place.path).or_insert_with(new)
    }

    pub fn range(&mut self, place: &Place<'a>) -> Range {
        self.lines(place).range(&place.range)
    }

    pub fn location(&mut self, place: &Place<'a>) -> Option<Location> {
        Some(Location::new(self.documents.uri_of(place.path)?, self.range(place)))
    }

    /// The edit that puts each text in its place.
    pub fn edit<'t>(&mut self, edits: impl Iterator<Item = (Place<'a>, &'t str)>) -> WorkspaceEdit {
        let mut by_file = BTreeMap::<_, Vec<_>>::new();
        for (place, text) in edits {
            by_file.entry(place.path).or_default().push(TextEdit::new(self.range(&place), text.into()));
        }
        let by_uri = by_file.into_iter().filter_map(|(path, edits)| Some((self.documents.uri_of(path)?, edits)));
        WorkspaceEdit::new(by_uri.collect())
    }
}
