//! Hover, completion and formatting.

use cddl_build::output::format_items;
use cddl_core::editor::{Completion, CompletionKind, Description, RustType};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, CompletionTextEdit,
    DocumentFormattingParams, Hover, HoverContents, HoverParams, MarkupContent, MarkupKind, TextEdit,
};

use super::positions::Lines;
use super::workspace::{Cursor, Workspace};
use crate::text_style;

pub fn hover(workspace: &Workspace, params: HoverParams, markup: MarkupKind) -> Option<Hover> {
    let Cursor { analysis, path, offset } = workspace.cursor(&params.text_document_position_params)?;
    let Description { place, comment, cddl, rust, remark, .. } = analysis.describe(&path, offset)?;
    let rust: Vec<_> = rust.into_iter().filter_map(rust_text).collect();
    let cddl = shortened(&cddl);
    let rust = rust.join("\n\n");
    let parts = match markup {
        MarkupKind::PlainText => [comment, cddl, rust],
        MarkupKind::Markdown => [escaped(&comment), fenced("cddl", &cddl), fenced("rust", &rust)],
    };
    let parts: Vec<_> = parts.iter().map(String::as_str).chain(remark).filter(|part| !part.is_empty()).collect();
    let contents = HoverContents::Markup(MarkupContent { kind: markup, value: parts.join("\n\n") });
    Some(Hover { contents, range: Some(workspace.locator().range(&place)) })
}

fn rust_text(RustType { module, definition, .. }: RustType) -> Option<String> {
    let definition = shortened(&format_items(definition)?);
    Some(if module.is_empty() { definition } else { format!("// in the module {}\n{definition}", module.join("::")) })
}

fn shortened(text: &str) -> String {
    const MOST_LINES: usize = 30;
    let mut lines: Vec<_> = text.lines().take(MOST_LINES + 1).collect();
    if let Some(last) = lines.get_mut(MOST_LINES) {
        *last = "…";
    }
    lines.join("\n")
}

/// A comment is not Markdown, so it is made to show as it was typed.
fn escaped(comment: &str) -> String {
    let mut markdown = String::new();
    for c in comment.chars() {
        markdown.extend("\\*_[]<>#&~|".contains(c).then_some('\\'));
        markdown.push(c);
    }
    markdown
}

fn fenced(language: &str, code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    if code.is_empty() { String::new() } else { format!("{fence}{language}\n{code}\n{fence}") }
}

pub fn completion(workspace: &Workspace, params: CompletionParams) -> Option<CompletionResponse> {
    let Cursor { analysis, path, offset } = workspace.cursor(&params.text_document_position)?;
    let completions = analysis.complete(&path, offset)?;
    // Editors end a word at a dash or a dot, so they have to be told what to replace.
    let typed = workspace.locator().range(&completions.typed);
    let item = |Completion { text, kind, rule, .. }| CompletionItem {
        kind: Some(match kind {
            CompletionKind::Parameter => CompletionItemKind::TYPE_PARAMETER,
            CompletionKind::Rule => CompletionItemKind::STRUCT,
            CompletionKind::Prelude => CompletionItemKind::KEYWORD,
            CompletionKind::Control => CompletionItemKind::OPERATOR,
        }),
        detail: rule,
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(typed, text.clone()))),
        label: text,
        ..CompletionItem::default()
    };
    Some(CompletionResponse::Array(completions.candidates.into_iter().map(item).collect()))
}

/// A file with a syntax error is left as it is. The diagnostics say why, and an error here would come at every save.
pub fn formatting(workspace: &Workspace, params: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let uri = params.text_document.uri;
    let text = &workspace.documents.0.get(&workspace.documents.path_of(&uri))?.text;
    let formatted = cddl_core::format::format(uri.as_str(), text.as_bytes()).ok()?;
    let formatted = String::from_utf8(text_style::saved_like(text.as_bytes(), &formatted)).ok()?;
    let everything = Lines::new(text, workspace.encoding).range(&(0..text.len()));
    Some(Vec::from_iter((formatted != *text).then(|| TextEdit::new(everything, formatted))))
}
