//! The `cddl` command, run as a user runs it.

mod conversion;
mod data;
mod extended_json;
mod formats;
mod generated_code;
mod language_server;
mod modules;
mod near_misses;
mod samples;
mod schemas;
mod sequences;

use std::io::Write;
use std::process::{Command, Stdio};

const SCHEMA: &str = "reading = { &(sensor: 1) => tstr .size (1..8), ? &(state: 2) => &(ok: 0, low: 1) }
named = { name: tstr, ? age: 0..150 }
";

/// A folder that holds `SCHEMA` as `s.cddl`.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("s.cddl", SCHEMA);
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cddl"));
        command.args(line.split(' ')).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, line: &str) -> Run {
        self.pipe(line, b"")
    }

    fn pipe(&self, line: &str, input: &[u8]) -> Run {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let out = text(&output.stdout);
        let err = text(&output.stderr);
        Run { status: output.status.code().unwrap(), bytes: output.stdout, out, err }
    }
}

impl Run {
    #[track_caller]
    fn succeeds(self) -> Self {
        assert_eq!((self.status, self.err.as_str()), (0, ""));
        self
    }

    #[track_caller]
    fn fails(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{}", self.err);
        assert!(parts.iter().all(|part| self.err.contains(part)) && !self.err.contains('\x1b'), "{}", self.err);
    }
}

#[test]
fn bad_usage_and_unreadable_files_exit_with_2() {
    let folder = Folder::new();
    folder.run("frobnicate").fails(2, &["frobnicate"]);
    folder.run("check absent.cddl").fails(2, &["cannot read absent.cddl"]);
    folder.run("validate s.cddl absent.cbor").fails(2, &["cannot read absent.cbor"]);
    folder.run("validate s.cddl s.cddl").fails(2, &["--from"]);
    folder.run("generate s.cddl --rule nmed").fails(2, &["`named`"]);
    folder.run("rust s.cddl -o s.cddl/s.rs").fails(2, &["cannot write s.cddl/s.rs"]);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    let mut child = folder.command("generate s.cddl -n 1000000000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn completions_name_the_commands() {
    assert!(Folder::new().run("completions bash").succeeds().out.contains("validate"));
}
