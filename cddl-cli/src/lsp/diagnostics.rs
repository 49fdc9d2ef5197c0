//! Errors and warnings, and their quick fixes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use cddl_core::editor::{Analysis, Problem};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionResponse, Diagnostic,
    DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
};

use super::positions::Locator;
use super::workspace::Workspace;

/// The diagnostics of the schemas of all open documents, by file. A module has its own even if it is not open.
pub fn all(workspace: &Workspace) -> BTreeMap<PathBuf, Vec<Diagnostic>> {
    let mut by_file = BTreeMap::<_, Vec<_>>::new();
    for path in workspace.documents.0.keys() {
        by_file.entry(path.clone()).or_default();
        let analysis = workspace.analysis(path);
        let mut locator = workspace.locator();
        for problem in analysis.problems() {
            let (file, diagnostic) = translate(problem, &analysis, &mut locator);
            let in_file = by_file.entry(file.unwrap_or(path).to_owned()).or_default();
            // A module is checked with each schema that takes it in.
            if !in_file.contains(&diagnostic) {
                in_file.push(diagnostic);
            }
        }
    }
    by_file
}

/// A problem that is in no file, such as one in the options, has no path and stands at the start of a document.
fn translate<'a>(
    problem: &Problem,
    analysis: &'a Analysis,
    locator: &mut Locator<'a>,
) -> (Option<&'a Path>, Diagnostic) {
    let mut labels = problem.labels.iter().filter_map(|(span, label)| Some((analysis.place(*span)?, label)));
    let main = labels.next();
    let related = labels.filter_map(|(place, label)| {
        Some(DiagnosticRelatedInformation { location: locator.location(&place)?, message: label.clone() })
    });
    let related: Vec<_> = related.collect();
    let mut message = problem.message.clone();
    message.extend(main.iter().filter(|(_, label)| !label.is_empty()).map(|(_, label)| format!(" ({label})")));
    message.extend(problem.help.iter().map(|help| format!("\nhelp: {help}")));
    let diagnostic = Diagnostic {
        range: main.as_ref().map(|(place, _)| locator.range(place)).unwrap_or_default(),
        severity: Some(if problem.is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING }),
        code: problem.lint.map(|lint| NumberOrString::String(lint.into())),
        source: Some("cddl".into()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        ..Diagnostic::default()
    };
    (main.map(|(place, _)| place.path), diagnostic)
}

pub fn quick_fixes(workspace: &Workspace, params: CodeActionParams) -> Option<CodeActionResponse> {
    if params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
        return None;
    }
    let path = workspace.documents.path_of(&params.text_document.uri);
    let analysis = workspace.analysis(&path);
    let mut locator = workspace.locator();
    let mut actions = Vec::new();
    for problem in analysis.problems() {
        let (file, diagnostic) = translate(problem, &analysis, &mut locator);
        if file != Some(&path) || diagnostic.range.end < params.range.start || params.range.end < diagnostic.range.start
        {
            continue;
        }
        for fix in &problem.fixes {
            let edits = fix.edits.iter().filter_map(|(span, text)| Some((analysis.place(*span)?, text.as_str())));
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(locator.edit(edits)),
                is_preferred: Some(problem.fixes.len() == 1),
                ..CodeAction::default()
            }));
        }
    }
    Some(actions)
}
