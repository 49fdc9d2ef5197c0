//! Mistakes in a schema, as data and as a report.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::{Sources, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub message: String,
    /// The lint's name, if this is a warning.
    pub lint: Option<&'static str>,
    /// What an editor can offer to do about it. The help says the same in words.
    pub fixes: Vec<Fix>,
    /// The place of the mistake, then the places that bear on it.
    pub labels: Vec<(Span, String)>,
    pub help: Vec<String>,
    /// The option `deny` may make this warning an error.
    pub can_be_denied: bool,
}

/// A change to the schema that follows the advice about a mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, for a menu.
    pub title: String,
    /// Spans that do not overlap, each with the text that takes its place.
    pub edits: Vec<(Span, String)>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            lint: None,
            labels: Vec::new(),
            help: Vec::new(),
            fixes: Vec::new(),
            can_be_denied: true,
        }
    }

    pub fn warning(lint: &'static str, message: impl Into<String>) -> Self {
        Self { lint: Some(lint), ..Self::error(message) }
    }

    /// For a finding that the release of edition 1 did not make. A schema that compiled then still has to.
    pub fn never_denied(self) -> Self {
        Self { can_be_denied: false, ..self }
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Self {
        self.labels.push((span, label.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    pub fn help_if(mut self, help: Option<String>) -> Self {
        self.help.extend(help);
        self
    }

    pub fn fix<T: Into<String>>(
        mut self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = (Span, T)>,
    ) -> Self {
        let edits = edits.into_iter().map(|(span, text)| (span, text.into())).collect();
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Adds the fix that puts `text` in the place of `span`.
    pub fn replacing(self, span: Span, text: &str) -> Self {
        let title = match text {
            "" => "Remove this".into(),
            " " => "Change to a plain space".into(),
            _ => format!("Change to `{}`", text.trim()),
        };
        self.fix(title, [(span, text)])
    }

    /// Adds the fix that puts `span` in parentheses.
    pub fn parenthesising(self, span: Span) -> Self {
        self.fix("Add parentheses", [(span.before(), "("), (span.after(), ")")])
    }

    /// Where the mistake is, unless it is in no file.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|&(span, _)| span)
    }

    pub fn render(&self, sources: &Sources, level: Level<'_>) -> String {
        let mut group = Group::with_title(level.primary_title(&self.message));
        let mut files: Vec<usize> = Vec::new();
        for (span, _) in &self.labels {
            if !files.contains(&span.file) {
                files.push(span.file);
            }
        }
        for file in files {
            let source = &sources.files[file];
            let in_file = self.labels.iter().enumerate().filter(|(_, (span, _))| span.file == file);
            let annotations = in_file.map(|(index, (span, label))| {
                let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(span.range()).label((!label.is_empty()).then_some(label))
            });
            let snippet = Snippet::source(&source.text).path(&source.name).line_start(source.first_line);
            group = group.element(snippet.annotations(annotations));
        }
        let group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        Renderer::plain().render(&[group])
    }
}

/// One mistake or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    text: String,
    message: String,
    lint: Option<&'static str>,
    location: Option<(String, usize, usize)>,
}

/// Puts diagnostics in the order of the files, each once.
pub(crate) fn sort(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by(|a, b| (a.span(), &a.message).cmp(&(b.span(), &b.message)));
    // Each use of a generic rule repeats the mistakes in its body.
    diagnostics.dedup_by(|a, b| a.message == b.message && a.labels.first() == b.labels.first());
}

impl Report {
    /// Renders diagnostics in the order of the files.
    pub(crate) fn all(mut diagnostics: Vec<Diagnostic>, sources: &Sources, is_error: bool) -> Vec<Self> {
        const MOST_SHOWN: usize = 100;
        sort(&mut diagnostics);
        if diagnostics.len() > MOST_SHOWN {
            let more = diagnostics.drain(MOST_SHOWN..).count();
            diagnostics.push(Diagnostic::error(format!("and {more} more")));
        }
        let report = |diagnostic: Diagnostic| Self {
            text: diagnostic.render(sources, if is_error { Level::ERROR } else { Level::WARNING }),
            location: diagnostic.span().map(|span| sources.location(span)),
            message: diagnostic.message,
            lint: diagnostic.lint,
        };
        diagnostics.into_iter().map(report).collect()
    }

    /// What is wrong, in one line. `Display` adds the place, an excerpt and advice.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name of the lint that found it, if one did.
    pub fn lint(&self) -> Option<&str> {
        self.lint
    }

    /// The file, the line and the column, counted in characters from 1.
    pub fn location(&self) -> Option<(&str, usize, usize)> {
        self.location.as_ref().map(|(file, line, column)| (file.as_str(), *line, *column))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The mistakes that keep a schema from being used.
///
/// Both `Display` and `Debug` give the whole report, each mistake with its file, line, column and
/// excerpt, so that `unwrap` and `?` in `main` show it.
///
/// ```
/// use cddl_core::Loader;
///
/// let error = Loader::new().text("user.cddl", "user = [name: txt]").load().unwrap_err();
/// let report = &error.reports()[0];
/// assert_eq!(report.message(), "`txt` is not defined");
/// assert_eq!(report.location(), Some(("user.cddl", 1, 15)));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct SchemaError {
    reports: Vec<Report>,
}

impl SchemaError {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        Self { reports: Report::all(diagnostics, sources, true) }
    }

    /// An error that has no place in a schema.
    #[doc(hidden)]
    pub fn message(message: impl Into<String>) -> Self {
        Self::new(vec![Diagnostic::error(message)], &Sources::default())
    }

    /// Each mistake, in the order of the files.
    pub fn reports(&self) -> &[Report] {
        &self.reports
    }
}

impl fmt::Display for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reports.iter().map(Report::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

impl fmt::Debug for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}\n")
    }
}

impl std::error::Error for SchemaError {}

/// "did you mean" for the candidate that is a likely slip away from `word`.
pub fn suggestion<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(word, candidates).map(|best| format!("did you mean `{best}`?"))
}

/// The candidate that is a likely slip away from `word`.
pub(crate) fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = (word.len() / 3).clamp(1, 3);
    let near = candidates.into_iter().filter(|each| each.len().abs_diff(word.len()) <= allowed && each.len() < 100);
    let (distance, best) = near.map(|each| (edit_distance(word, each), each)).min()?;
    (distance <= allowed && distance < word.len()).then_some(best)
}

/// Counts insertions, deletions, changes and swaps, ignoring case and the kind of dash.
fn edit_distance(a: &str, b: &str) -> usize {
    let fold = |text: &str| text.to_ascii_lowercase().replace('_', "-").into_bytes();
    let a = fold(a);
    let b = fold(b);
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let change = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let swap = if swapped { rows[i - 2][j - 2] + 1 } else { usize::MAX };
            row.push(change.min(swap).min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
