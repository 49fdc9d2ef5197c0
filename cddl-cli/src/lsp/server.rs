//! The life of the server, and which function answers which message.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use cddl_core::generate::Options;
use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::notification::{self as notes, Notification as _};
use lsp_types::request::{self as requests, Request as _};
use lsp_types::{Diagnostic, LogMessageParams, MarkupKind, MessageType, PublishDiagnosticsParams, Uri};
use serde_json::{Value, json};

use super::capabilities::{self, Client};
use super::transport::Unreadable;
use super::workspace::Workspace;
use super::{assistance, diagnostics, navigation, uris};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub struct Server<W> {
    output: W,
    phase: Phase,
    client: Client,
    workspace: Workspace,
    /// What was last published for each file: under which URI, for which version of its text, and what.
    published: BTreeMap<PathBuf, (Uri, Option<i32>, Vec<Diagnostic>)>,
    /// Something has happened since then that may change the diagnostics.
    is_stale: bool,
}

type Answer = Result<Value, ResponseError>;

impl<W: Write> Server<W> {
    pub fn new(schemas: &[PathBuf], options: Options, output: W) -> Self {
        let client = Client::default();
        let workspace = Workspace::new(schemas, options);
        Self { output, phase: Phase::Starting, client, workspace, published: BTreeMap::new(), is_stale: false }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    /// Fails only if the output does.
    pub fn handle(&mut self, message: Result<Message, Unreadable>) -> io::Result<ControlFlow<()>> {
        match message {
            Err(unreadable) => unreadable.answer(&mut self.output)?,
            Ok(Message::Request(Request { id, method, params })) => {
                let answer = surviving(|| self.answer(&method, params));
                let response_result = answer.unwrap_or_else(|bug| Err(error(ErrorCode::InternalError, bug)));
                self.send(Response { id, response_result })?;
            }
            Ok(Message::Notification(note)) => match note.method.as_str() {
                notes::Exit::METHOD => return Ok(ControlFlow::Break(())),
                _ if self.phase != Phase::Running => {}
                notes::Initialized::METHOD if self.client.watches_files => self.send(capabilities::watch_schemas())?,
                method => {
                    if let Err(problem) = self.take_note(method, note.params) {
                        self.log(format!("`{method}` has wrong parameters: {problem}"))?;
                    }
                }
            },
            // Nothing depends on the answer to the one request that is made of the editor.
            Ok(Message::Response(_)) => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        match (self.phase, method) {
            (Phase::Starting, requests::Initialize::METHOD) => {
                self.client = Client::new(&params);
                self.workspace.encoding = self.client.encoding;
                self.workspace.folders = self.client.folders.clone();
                self.phase = Phase::Running;
                Ok(json!(capabilities::of_server(self.client.encoding)))
            }
            (Phase::Starting, _) => Err(error(ErrorCode::ServerNotInitialized, "`initialize` has to come first")),
            (Phase::Running, requests::Initialize::METHOD) => {
                Err(error(ErrorCode::InvalidRequest, "the server is initialized already"))
            }
            (Phase::Running, requests::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => self.answer_about_schema(method, params),
            (Phase::ShutDown, _) => Err(error(ErrorCode::InvalidRequest, "the server has been shut down")),
        }
    }

    fn answer_about_schema(&self, method: &str, params: Value) -> Answer {
        let workspace = &self.workspace;
        let client = &self.client;
        let markup = if client.shows_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        macro_rules! dispatch {
            ($($request:ident => $handler:expr,)*) => {
                match method {
                    $(requests::$request::METHOD => call::<requests::$request>(params, $handler),)*
                    _ => Err(error(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
                }
            };
        }
        dispatch! {
            GotoDefinition => |params| Ok(navigation::definition(workspace, params)),
            References => |params| Ok(navigation::references(workspace, params)),
            PrepareRenameRequest => |params| navigation::prepare_rename(workspace, params),
            Rename => |params| navigation::rename(workspace, params),
            DocumentSymbolRequest => |params| Ok(navigation::outline(workspace, params, client.nests_symbols)),
            HoverRequest => |params| Ok(assistance::hover(workspace, params, markup)),
            Completion => |params| Ok(assistance::completion(workspace, params)),
            Formatting => |params| Ok(assistance::formatting(workspace, params)),
            CodeActionRequest => |params| Ok(diagnostics::quick_fixes(workspace, params)),
        }
    }

    fn take_note(&mut self, method: &str, params: Value) -> serde_json::Result<()> {
        fn read<N: notes::Notification>(params: Value) -> serde_json::Result<N::Params> {
            serde_json::from_value(params)
        }
        let workspace = &mut self.workspace;
        match method {
            notes::DidOpenTextDocument::METHOD => {
                workspace.open(read::<notes::DidOpenTextDocument>(params)?.text_document)
            }
            notes::DidChangeTextDocument::METHOD => {
                let params = read::<notes::DidChangeTextDocument>(params)?;
                workspace.change(&params.text_document.uri, params.text_document.version, params.content_changes);
            }
            notes::DidCloseTextDocument::METHOD => {
                workspace.close(&read::<notes::DidCloseTextDocument>(params)?.text_document.uri)
            }
            notes::DidSaveTextDocument::METHOD | notes::DidChangeWatchedFiles::METHOD => workspace.forget_analyses(),
            notes::DidChangeWorkspaceFolders::METHOD => {
                let event = read::<notes::DidChangeWorkspaceFolders>(params)?.event;
                workspace
                    .folders
                    .retain(|folder| event.removed.iter().all(|removed| uris::to_path(&removed.uri) != *folder));
                workspace.folders.extend(event.added.iter().map(|added| uris::to_path(&added.uri)));
            }
            _ => return Ok(()),
        }
        self.is_stale = true;
        Ok(())
    }

    /// Publishes the diagnostics of each file that has other ones than before, or another text.
    pub fn publish_diagnostics(&mut self) -> io::Result<()> {
        if self.phase != Phase::Running || !std::mem::take(&mut self.is_stale) {
            return Ok(());
        }
        let by_file = match surviving(|| diagnostics::all(&self.workspace)) {
            Ok(by_file) => by_file,
            Err(bug) => return self.log(bug),
        };
        let mut before = std::mem::take(&mut self.published);
        for (path, diagnostics) in by_file {
            let documents = &self.workspace.documents;
            let Some(uri) = documents.uri_of(&path) else { continue };
            let now = (uri, documents.0.get(&path).map(|document| document.version), diagnostics);
            if before.remove(&path).as_ref() != Some(&now) {
                self.publish(now.clone())?;
            }
            self.published.insert(path, now);
        }
        before.into_values().try_for_each(|(uri, ..)| self.publish((uri, None, Vec::new())))
    }

    fn publish(&mut self, (uri, version, diagnostics): (Uri, Option<i32>, Vec<Diagnostic>)) -> io::Result<()> {
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        self.send(Notification::new(notes::PublishDiagnostics::METHOD.into(), params))
    }

    fn log(&mut self, message: String) -> io::Result<()> {
        let params = LogMessageParams { typ: MessageType::ERROR, message };
        self.send(Notification::new(notes::LogMessage::METHOD.into(), params))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

fn call<R: requests::Request>(params: Value, handler: impl FnOnce(R::Params) -> Result<R::Result, String>) -> Answer {
    let params =
        serde_json::from_value(params).map_err(|problem| error(ErrorCode::InvalidParams, problem.to_string()))?;
    handler(params).map(|result| json!(result)).map_err(|reason| error(ErrorCode::RequestFailed, reason))
}

fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// A bug in the compiler should cost one answer, and not the editor's session. The work only reads documents, and an
/// analysis is kept only once it is whole, so nothing is left half done.
fn surviving<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|_| "cddl has a bug; standard error has the details".into())
}
