//! Puts tokens and comments on lines.

use std::ops::Range;

use super::indent::Indenter;
use super::lines::Line;
use super::parsed::Parsed;
use super::{roles, spacing};
use crate::syntax::comments::end_of_continuation;

const INDENT: &str = "  ";

pub(super) fn lay_out(parsed: &Parsed) -> Vec<Line<'_>> {
    let file = parsed.file();
    let words = roles::words(parsed);
    let mut continues = vec![false; file.comments.len()];
    for next in 1..continues.len() {
        continues[next..end_of_continuation(file, next)].fill(true);
    }
    let mut comments = file.comments.iter().zip(continues).peekable();
    let mut indenter = Indenter::default();
    let mut page = Page { source: &file.text, lines: Vec::new(), position: 0, comment_column: 0 };
    for (index, word) in words.iter().enumerate() {
        while let Some((comment, continues)) = comments.next_if(|(comment, _)| comment.start < word.start) {
            page.add_comment(comment, continues, indenter.level_above(word));
        }
        if word.starts_line {
            page.start_line(word.start, indenter.level_of(word));
        } else {
            page.add_code(&" ".repeat(spacing::spaces_before(&words, index)));
        }
        page.add_code(word.text);
        page.position = word.end();
        indenter.advance(word);
    }
    for (comment, continues) in comments {
        page.add_comment(comment, continues, 0);
    }
    page.lines
}

struct Page<'a> {
    source: &'a str,
    lines: Vec<Line<'a>>,
    /// The end of what has been taken from the source.
    position: usize,
    /// Where the latest comment stood in its line of the source.
    comment_column: usize,
}

impl<'a> Page<'a> {
    fn breaks_before(&self, start: usize) -> usize {
        self.source[self.position..start].matches('\n').count()
    }

    fn start_line(&mut self, start: usize, level: usize) {
        if !self.lines.is_empty() && self.breaks_before(start) > 1 {
            self.lines.push(Line::default());
        }
        self.lines.push(Line { code: INDENT.repeat(level), ..Line::default() });
    }

    /// The later lines of a byte string are part of its value, so they are not indented.
    fn add_code(&mut self, code: &str) {
        let mut parts = code.split('\n');
        if let Some(line) = self.lines.last_mut() {
            line.code.extend(parts.next());
        }
        self.lines.extend(parts.map(|part| Line { code: part.into(), ..Line::default() }));
    }

    /// A comment that `continues` the one above has to stay under it, or it would pass to the next entry.
    fn add_comment(&mut self, comment: &Range<usize>, continues: bool, level: usize) {
        let column = self.source[..comment.start].chars().rev().take_while(|&c| c != '\n').count();
        let is_trailing = !self.lines.is_empty() && self.breaks_before(comment.start) == 0;
        if !is_trailing {
            self.start_line(comment.start, level);
        }
        // A comment that is only indented may come to stand under a trailing one by chance.
        let is_set_under = (continues || column == self.comment_column) && column > INDENT.len() * level;
        let stays_under =
            is_set_under && matches!(&self.lines[..], [.., above, this] if above.is_aligned() && this.fits());
        if let Some(line) = self.lines.last_mut() {
            line.comment = self.source[comment.clone()].trim_end();
            line.is_in_margin = is_trailing || stays_under;
        }
        self.position = comment.end;
        self.comment_column = column;
    }
}
