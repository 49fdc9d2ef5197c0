//! What the editor and the server tell each other that they can do.

use std::path::PathBuf;

use lsp_server::Request;
use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::request::{RegisterCapability, Request as _};
use lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, InitializeResult, OneOf, PositionEncodingKind, Registration,
    RegistrationParams, RenameOptions, ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions,
    WorkspaceFoldersServerCapabilities, WorkspaceServerCapabilities,
};
use serde_json::{Value, json};

use super::positions::Encoding;
use super::uris;

#[derive(Default)]
pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    pub watches_files: bool,
}

impl Client {
    /// Picks from the parameters of `initialize`. Reading them whole would fail on any odd part that is not needed.
    pub fn new(params: &Value) -> Self {
        let capability = |path: &str| params["capabilities"].pointer(path).unwrap_or(&Value::Null);
        let words = |path: &str| capability(path).as_array().map(|all| all.iter().filter_map(Value::as_str));
        let encodings = words("/general/positionEncodings").into_iter().flatten();
        let encodings: Vec<_> = encodings.map(|word| PositionEncodingKind::from(word.to_owned())).collect();
        let folders = match params["workspaceFolders"].as_array() {
            Some(folders) => folders.iter().map(|folder| &folder["uri"]).collect(),
            None => vec![&params["rootUri"]],
        };
        Self {
            encoding: Encoding::agree(&encodings),
            folders: folders
                .iter()
                .filter_map(|uri| uri.as_str()?.parse().ok())
                .map(|uri| uris::to_path(&uri))
                .collect(),
            shows_markdown: words("/textDocument/hover/contentFormat")
                .is_none_or(|mut all| all.any(|each| each == "markdown")),
            nests_symbols: capability("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            watches_files: capability("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
        }
    }
}

pub fn of_server(encoding: Encoding) -> InitializeResult {
    // With whole texts, one message that is lost does not spoil all later ones.
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    let quick_fixes =
        CodeActionOptions { code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]), ..Default::default() };
    let capabilities = ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into(), "$".into()]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(quick_fixes.into()),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        ..Default::default()
    };
    let server_info = ServerInfo { name: "cddl".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
    InitializeResult { capabilities, server_info: Some(server_info) }
}

/// Asks the editor to say when a schema file changes outside it, since that may be a module of an open one.
pub fn watch_schemas() -> Request {
    let registration = Registration {
        id: "schemas".into(),
        method: DidChangeWatchedFiles::METHOD.into(),
        register_options: Some(json!({ "watchers": [{ "globPattern": "**/*.cddl" }] })),
    };
    Request::new(1.into(), RegisterCapability::METHOD.into(), RegistrationParams { registrations: vec![registration] })
}
