//! The comments that start with `;# import` or `;# include`.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::syntax::ast::Name;
use crate::syntax::{self, comments};

pub(super) struct Directive {
    pub is_import: bool,
    /// `None` if there is no `from`.
    pub names: Option<Vec<Name>>,
    pub module: String,
    pub prefix: Option<String>,
    pub span: Span,
}

pub(super) fn directives(sources: &Sources, file: usize) -> Vec<Result<Directive, Diagnostic>> {
    let source = &sources.files[file];
    let on_own_line = source.comments.iter().filter(|comment| comments::starts_line(source, comment.start));
    let directive = |comment: &Range<usize>| {
        let span = Span { file, start: comment.start, end: comment.end };
        let words = words(sources.text(span).strip_prefix(";#")?, Span { start: span.start + 2, ..span });
        let verb =
            words.first().map(|first| first.text.as_str()).filter(|&verb| matches!(verb, "import" | "include"))?;
        Some(parse(&words, span).ok_or_else(|| {
            let form = format!("write `;# {verb} [NAMES from] MODULE [as PREFIX]`, with no folder or quotes");
            Diagnostic::error("malformed directive").at(span, "").help(form)
        }))
    };
    on_own_line.filter_map(directive).collect()
}

/// The words of the text at `span`.
fn words(text: &str, span: Span) -> Vec<Name> {
    let mut words = Vec::new();
    let mut start = span.start;
    for piece in text.split_inclusive(char::is_whitespace) {
        let word = piece.trim_end();
        if !word.is_empty() {
            words.push(Name { text: word.into(), span: Span { start, end: start + word.len(), ..span } });
        }
        start += piece.len();
    }
    words
}

fn parse(words: &[Name], span: Span) -> Option<Directive> {
    let is_name = |word: &str| syntax::name(word) == Some(word);
    let without_comma = |word: &Name| {
        let text = word.text.trim_end_matches(',');
        Name { text: text.into(), span: Span { end: word.span.start + text.len(), ..word.span } }
    };
    let (rest, prefix) = match &words[1..] {
        [rest @ .., word, prefix] if word.text == "as" && is_name(&prefix.text) => (rest, Some(prefix.text.clone())),
        rest => (rest, None),
    };
    let (names, module) = match rest {
        [module] => (None, module.text.clone()),
        [names @ .., word, module] if word.text == "from" && !names.is_empty() => {
            (Some(names.iter().map(without_comma).collect::<Vec<_>>()), module.text.clone())
        }
        _ => return None,
    };
    let is_valid = module.chars().all(|c| c.is_ascii_alphanumeric() || "-._".contains(c))
        && names.iter().flatten().all(|name| name.text == "*" || is_name(&name.text));
    is_valid.then(|| Directive { is_import: words[0].text == "import", names, module, prefix, span })
}
