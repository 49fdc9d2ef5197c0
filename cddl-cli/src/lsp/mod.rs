//! `cddl lsp`, a server for the Language Server Protocol.
//!
//! What is known about a schema comes from [`cddl_core::editor`]. This folder only keeps the editor's text, and
//! translates. Messages are handled one at a time. Schemas are checked when none is waiting, so that a burst of edits
//! costs one check.

mod assistance;
mod capabilities;
mod diagnostics;
mod documents;
mod navigation;
mod positions;
mod server;
mod transport;
mod uris;
mod workspace;

use std::io::{stdin, stdout};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc;

use cddl_core::generate::Options;

use crate::outcome::{Failure, Outcome};
use server::Server;

/// Serves until the editor says `exit` or goes away. The protocol asks for status 1 if it did not say `shutdown` first.
pub fn serve(schemas: &[PathBuf], options: Options) -> Outcome {
    let (sender, messages) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = stdin().lock();
        while let Some(message) = transport::read(&mut input) {
            if sender.send(message).is_err() {
                break;
            }
        }
    });
    let mut server = Server::new(schemas, options, stdout().lock());
    'serving: while let Ok(first) = messages.recv() {
        for message in std::iter::once(first).chain(messages.try_iter()) {
            if server.handle(message)? == ControlFlow::Break(()) {
                break 'serving;
            }
        }
        server.publish_diagnostics()?;
    }
    if server.is_shut_down() { Ok(()) } else { Err(Failure::Wrong) }
}
