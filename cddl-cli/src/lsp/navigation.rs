//! Definitions, references, renaming and the outline.

use cddl_core::editor::{self, Heading, HeadingKind, Usages};
use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, GotoDefinitionParams, GotoDefinitionResponse,
    Location, PrepareRenameResponse, ReferenceParams, RenameParams, SymbolInformation, SymbolKind,
    TextDocumentPositionParams, WorkspaceEdit,
};

use super::positions::Lines;
use super::workspace::{Cursor, Workspace};

pub fn definition(workspace: &Workspace, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let at = params.text_document_position_params;
    let Cursor { analysis, path, offset } = workspace.cursor(&at)?;
    let mut locator = workspace.locator();
    let heads: Vec<_> = analysis.definitions(&path, offset).iter().filter_map(|head| locator.location(head)).collect();
    // The plugs of a module's socket are in the files that take the module in.
    let heads = if heads.is_empty() { locations(workspace, &at, |is_head| is_head)? } else { heads };
    Some(GotoDefinitionResponse::Array(heads))
}

pub fn references(workspace: &Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    locations(workspace, &params.text_document_position, |is_head| !is_head || params.context.include_declaration)
}

fn locations(
    workspace: &Workspace,
    at: &TextDocumentPositionParams,
    is_wanted: impl Fn(bool) -> bool,
) -> Option<Vec<Location>> {
    with_usages(workspace, at, |usages| {
        let mut locator = workspace.locator();
        let wanted = usages.places().filter(|&(_, is_head)| is_wanted(is_head));
        wanted.filter_map(|(place, _)| locator.location(&place)).collect()
    })
}

/// Runs `work` on the usages of the name at a position, if there is a name.
fn with_usages<T>(
    workspace: &Workspace,
    at: &TextDocumentPositionParams,
    work: impl FnOnce(Usages<'_>) -> T,
) -> Option<T> {
    let Cursor { path, offset, .. } = workspace.cursor(at)?;
    let analyses = workspace.schemas_around(&path);
    Usages::find(&analyses, &path, offset).map(work)
}

pub fn prepare_rename(
    workspace: &Workspace,
    at: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>, String> {
    let range =
        with_usages(workspace, &at, |usages| usages.renamed_part().map(|part| workspace.locator().range(&part)));
    Ok(range.transpose()?.map(PrepareRenameResponse::Range))
}

pub fn rename(workspace: &Workspace, params: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let edit = with_usages(workspace, &params.text_document_position, |usages| {
        let (places, name) = usages.rename(&params.new_name)?;
        Ok(workspace.locator().edit(places.into_iter().map(|place| (place, name))))
    });
    edit.transpose()
}

/// `is_nested` is whether the editor can show a tree. If not, it gets only the rules.
#[allow(deprecated, reason = "the structs have a deprecated field, which has to be filled in")]
pub fn outline(workspace: &Workspace, params: DocumentSymbolParams, is_nested: bool) -> Option<DocumentSymbolResponse> {
    let uri = params.text_document.uri;
    let path = workspace.documents.path_of(&uri);
    let (text, headings) = editor::outline(&workspace.documents.0.get(&path)?.text);
    let lines = Lines::of_compiled(&text, &path, &workspace.documents, workspace.encoding);
    let flat = |heading: Heading| SymbolInformation {
        name: heading.name,
        kind: symbol_kind(heading.kind),
        tags: None,
        deprecated: None,
        location: Location::new(uri.clone(), lines.range(&heading.range)),
        container_name: None,
    };
    Some(match is_nested {
        true => DocumentSymbolResponse::Nested(nested(headings, &lines)),
        false => DocumentSymbolResponse::Flat(headings.into_iter().map(flat).collect()),
    })
}

#[allow(deprecated, reason = "the struct has a deprecated field, which has to be filled in")]
fn nested(headings: Vec<Heading>, lines: &Lines<'_>) -> Vec<DocumentSymbol> {
    let symbol = |heading: Heading| DocumentSymbol {
        name: heading.name,
        detail: Some(heading.detail),
        kind: symbol_kind(heading.kind),
        tags: None,
        deprecated: None,
        range: lines.range(&heading.range),
        selection_range: lines.range(&heading.name_range),
        children: Some(nested(heading.children, lines)),
    };
    headings.into_iter().map(symbol).collect()
}

fn symbol_kind(kind: HeadingKind) -> SymbolKind {
    match kind {
        HeadingKind::Container => SymbolKind::STRUCT,
        HeadingKind::Choice => SymbolKind::ENUM,
        HeadingKind::Constant => SymbolKind::CONSTANT,
        HeadingKind::Type => SymbolKind::CLASS,
        HeadingKind::Entry => SymbolKind::FIELD,
    }
}
