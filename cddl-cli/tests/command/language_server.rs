//! `cddl lsp` on the wire: broken messages, broken files and positions. Its features are tested with an independent
//! client, in `tests/lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::Folder;

/// It is in no file, so the tests need no URIs of real paths.
const URI: &str = "untitled:schema";

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
}

impl Editor {
    fn start(folder: &Folder, line: &str) -> Self {
        let mut server = folder.command(line).spawn().unwrap();
        Self { output: BufReader::new(server.stdout.take().unwrap()), server }
    }

    /// Also gives the encoding that the server chose.
    fn initialized(folder: &Folder, line: &str, encodings: &[&str]) -> (Self, Value) {
        let mut editor = Self::start(folder, line);
        let answer =
            editor.ask("initialize", json!({ "capabilities": { "general": { "positionEncodings": encodings } } }));
        (editor, answer["result"]["capabilities"]["positionEncoding"].clone())
    }

    fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes());
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params }).to_string().as_bytes());
        self.receive()
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has ended");
        }
        let mut body = vec![0; header.trim().trim_start_matches("Content-Length: ").parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    /// Gives the diagnostics.
    fn open(&mut self, version: i32, text: &str) -> Value {
        let document = json!({ "uri": URI, "languageId": "cddl", "version": version, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.receive()["params"]["diagnostics"].take()
    }

    fn ask_at(&mut self, method: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let mut answer = self.ask(
            &format!("textDocument/{method}"),
            json!({
                "textDocument": { "uri": URI },
                "position": position,
                "range": { "start": position, "end": position },
                "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
                "options": { "tabSize": 2, "insertSpaces": true },
            }),
        );
        assert_eq!(answer["error"], Value::Null, "{method}");
        answer["result"].take()
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn columns_are_in_the_agreed_encoding() {
    for (offered, agreed, mark, clef) in [
        (&[][..], "utf-16", 1, 2),
        (&["latin-1", "utf-16", "utf-8"], "utf-16", 1, 2),
        (&["utf-8", "utf-16"], "utf-8", 3, 4),
        (&["utf-32"], "utf-32", 1, 1),
    ] {
        let (mut editor, encoding) = Editor::initialized(&Folder::new(), "lsp", offered);
        assert_eq!(encoding, agreed);
        let diagnostics = editor.open(1, "\u{feff}a = [\"𝄞\", b, nope]\r\nc = \"𝄞\"  b = 1\r\n");
        let use_of_b = mark + clef + 9;
        assert_eq!(diagnostics[0]["range"], range(0, use_of_b + 3, use_of_b + 7));
        assert_eq!(editor.ask_at("definition", 0, use_of_b)[0]["range"], range(1, clef + 8, clef + 9));

        let change = json!({ "range": diagnostics[0]["range"], "text": "c" });
        editor.tell(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [change] }),
        );
        assert_eq!(editor.receive()["params"], json!({ "uri": URI, "version": 2, "diagnostics": [] }));
        editor.exit();
    }
}

#[test]
fn a_broken_message_gets_an_error_and_the_next_an_answer() {
    let (mut editor, _) = Editor::initialized(&Folder::new(), "lsp --stdio", &[]);
    let too_deep = "[".repeat(10_000);
    for (body, id, code) in [
        (&b"{ not json"[..], json!(null), -32700),
        (b"", json!(null), -32700),
        (b"\"\xff\"", json!(null), -32700),
        (too_deep.as_bytes(), json!(null), -32700),
        (b"[1, 2]", json!(null), -32600),
        (br#"{"id": "a", "method": 5}"#, json!("a"), -32600),
        (br#"{"id": 1, "method": "frobnicate"}"#, json!(1), -32601),
        (br#"{"id": 2, "method": "textDocument/hover", "params": {"position": -1}}"#, json!(2), -32602),
    ] {
        editor.send(body);
        let answer = editor.receive();
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)));
    }
    editor.write(b"noise \xff\r\n\r\nContent-Length: many\r\n\r\n{}Content-Length: 99999999999999\r\n\r\n{}");
    editor.write(b"Content-Length: 3\r\n\r\n{\"id\": 1}");
    assert_eq!(editor.receive()["error"]["code"], -32700);
    editor.tell("textDocument/didOpen", json!({ "textDocument": 5 }));
    assert_eq!(editor.receive()["method"], "window/logMessage");

    assert_eq!(editor.open(1, "a = nope")[0]["range"], range(0, 4, 8));
    editor.exit();
}

#[test]
fn every_request_is_answered_in_a_broken_file() {
    let (mut editor, _) = Editor::initialized(&Folder::new(), "lsp", &[]);
    let too_deep = format!("a = {}", "{b: ".repeat(2000));
    let texts = [
        "",
        "\0a\0",
        "a = { é𝄞: \"",
        "a<",
        ";# import\na = b",
        "a = 1\rb = 2\r",
        "~~~\n",
        "a = [,,] a = #6.",
        &too_deep,
    ];
    for (version, text) in (1..).zip(texts) {
        assert_eq!(editor.open(version, text)[0]["severity"], 1, "{text}");
        for method in ["hover", "definition", "references", "completion", "documentSymbol", "formatting", "codeAction"]
        {
            for (line, character) in [(0, 0), (0, 8), (1, u32::MAX), (u32::MAX, 0)] {
                editor.ask_at(method, line, character);
            }
        }
    }
    editor.exit();
}

#[test]
fn a_module_that_is_no_text_is_reported_in_the_document() {
    let folder = Folder::new();
    folder.write("legacy.cddl", b"; gr\xf6\xdfe\nb = 1");
    let (mut editor, _) = Editor::initialized(&folder, "lsp -I .", &[]);
    let diagnostics = editor.open(1, ";# import legacy\na = b");
    assert!(diagnostics[0]["message"].as_str().unwrap().contains("not in UTF-8"), "{diagnostics}");
    editor.exit();
}

#[test]
fn the_status_says_whether_the_editor_shut_it_down() {
    let folder = Folder::new();
    let mut editor = Editor::start(&folder, "lsp");
    assert_eq!(editor.ask("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(editor.exit(), Some(1));

    let (mut editor, _) = Editor::initialized(&folder, "lsp", &[]);
    assert_eq!(editor.ask("shutdown", Value::Null), json!({ "jsonrpc": "2.0", "id": 7, "result": null }));
    assert_eq!(editor.ask("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.exit(), Some(0));

    folder.pipe("lsp", b"Content-Length: 50\r\n\r\n{").fails(1, &[]);
}
