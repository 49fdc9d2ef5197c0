//! Messages on a stream of bytes.
//!
//! `lsp_server::Connection` stops reading at the first message that it cannot make sense of. This reads on, from the
//! next `Content-Length` header that it finds.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// A longer message is taken for a damaged header. Waiting for it would swallow all that follows.
const LONGEST_MESSAGE: u64 = 256 << 20;

/// What was sent in the place of a message.
pub struct Unreadable {
    /// That of the request, or null if there is no telling.
    id: Value,
    code: ErrorCode,
    reason: String,
}

impl Unreadable {
    /// Writes the error that JSON-RPC asks for. `lsp_server::Response` cannot have a null id.
    pub fn answer(self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.reason });
        let text = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
        output.flush()
    }
}

/// The next message, or `None` when the input ends.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Unreadable>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        // After a length that was too small, the rest of that message stands before the next header.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok().filter(|&length| length <= LONGEST_MESSAGE),
            (None, Some(length)) if line.trim().is_empty() => break length,
            (None, _) => {}
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(parse(&body))
}

fn parse(body: &[u8]) -> Result<Message, Unreadable> {
    let value: Value = serde_json::from_slice(body).map_err(|error| Unreadable {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason: format!("the message is not JSON: {error}"),
    })?;
    let id = value.get("id").cloned();
    let message = match (&id, value.get("method")) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (None, _) => serde_json::from_value(value).map(Message::Notification),
        (Some(_), None) => serde_json::from_value(value).map(Message::Response),
    };
    message.map_err(|error| Unreadable {
        id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        reason: format!("the message is not one of JSON-RPC: {error}"),
    })
}
