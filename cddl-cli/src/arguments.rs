//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

use crate::flags::{CodeFlags, SchemaFlags};

/// Checks, formats and compiles CDDL schemas, and validates, generates and converts data.
#[derive(Parser)]
#[command(name = "cddl", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

const AFTER_HELP: &str = "\
The forms of RFC 8610 Appendix F work too:
  cddl SCHEMA generate [N]
  cddl SCHEMA json-generate [N]
  cddl SCHEMA validate DATA

Exit status: 0 if all is well, 1 if the schema or the data is wrong, 2 for bad usage or an I/O error.";

#[derive(Subcommand)]
pub enum Command {
    /// Report the errors and lints of a schema
    Check {
        /// The files of one schema
        #[arg(required = true, value_name = "SCHEMA")]
        schemas: Vec<PathBuf>,
        #[arg(long, value_enum, default_value = "human")]
        message_format: MessageFormat,
        #[command(flatten)]
        options: CodeFlags,
    },
    /// Check data against a rule
    Validate {
        schema: PathBuf,
        /// Files, or - for standard input. Those that end in .cddl are more files of the schema
        #[arg(required = true)]
        data: Vec<PathBuf>,
        /// One more file of the schema, with any name
        #[arg(long = "schema", value_name = "FILE")]
        more_schemas: Vec<PathBuf>,
        /// A type, or a group for a sequence of items [default: the first rule]
        #[arg(long)]
        rule: Option<String>,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        json: JsonFlags,
        #[command(flatten)]
        options: SchemaFlags,
    },
    /// Make valid instances of a rule, or near misses
    Generate {
        /// The files of one schema
        #[arg(required = true, value_name = "SCHEMA")]
        schemas: Vec<PathBuf>,
        /// A type, or a group for a sequence of items [default: the first rule]
        #[arg(long)]
        rule: Option<String>,
        #[command(flatten)]
        wanted: Wanted,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        json: JsonFlags,
        #[command(flatten)]
        options: SchemaFlags,
    },
    /// Write data in another format
    Convert {
        /// A file, or - for standard input. Further files that end in .cddl are files of the schema
        #[arg(required = true)]
        data: Vec<PathBuf>,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        output: Output,
        /// Check the data, write numbers as the schema has them, and annotate diagnostic notation. Repeat it for more files
        #[arg(long = "schema", value_name = "SCHEMA")]
        schemas: Vec<PathBuf>,
        /// A type, or a group for a sequence of items [default: the first rule]
        #[arg(long)]
        rule: Option<String>,
        #[command(flatten)]
        json: JsonFlags,
        #[command(flatten)]
        options: SchemaFlags,
    },
    /// Print the Rust for a schema
    Rust {
        /// The files of one schema
        #[arg(required = true, value_name = "SCHEMA")]
        schemas: Vec<PathBuf>,
        /// Write to this file
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        /// Write nothing, and fail if the file is out of date
        #[arg(long, requires = "output")]
        check: bool,
        #[command(flatten)]
        options: CodeFlags,
    },
    /// Format schema files in place
    Fmt {
        /// Files, or - to format standard input to standard output
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Change nothing, and fail if a file would change
        #[arg(long)]
        check: bool,
    },
    /// Print today's CDDL for a schema in the dialect of 2014 (draft-04)
    Upgrade {
        /// A file, or - for standard input
        old: PathBuf,
    },
    /// Run a language server for an editor, on standard input and output
    Lsp {
        /// Files that together are one schema [default: each file is a schema of its own]
        #[arg(value_name = "SCHEMA")]
        schemas: Vec<PathBuf>,
        /// Some editors add this to the command
        #[arg(long, hide = true)]
        stdio: bool,
        #[command(flatten)]
        options: CodeFlags,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    /// One object on each line
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum InputFormat {
    Cbor,
    /// CBOR items one after another
    Cborseq,
    Json,
    /// One JSON text on each line
    Jsonl,
    /// Diagnostic notation for one item or several
    #[value(alias = "diag")]
    Edn,
    Hex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    /// Diagnostic notation
    #[value(alias = "diag")]
    Edn,
    Json,
    Cbor,
    Hex,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Notation {
    /// Commas are required, and strings that stand side by side are one
    Rfc8610,
    /// Commas are optional, and only + joins strings
    Draft,
}

/// How data is read.
#[derive(Args)]
pub struct Input {
    /// [default: by the extension, or else by the content; cbor for standard input]
    #[arg(long, value_enum)]
    pub from: Option<InputFormat>,
    /// The dialect of diagnostic notation [default: rfc8610 if the text is valid by it, and otherwise draft]
    #[arg(long, value_enum)]
    pub notation: Option<Notation>,
    /// Take the constants for e'name' in diagnostic notation from this schema [default: the one for the data]
    #[arg(long, value_name = "SCHEMA")]
    pub constants: Vec<PathBuf>,
}

#[derive(Args, Clone, Copy)]
pub struct JsonFlags {
    /// In JSON, byte strings are base64url, integer keys are decimal text, and tags are left out
    #[arg(long)]
    pub extended_json: bool,
}

/// Which items `generate` makes.
#[derive(Args, Clone, Copy)]
pub struct Wanted {
    /// How many
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
    pub count: u64,
    /// The same seed gives the same instances [default: a random one]
    #[arg(long)]
    pub seed: Option<u64>,
    /// Make the smallest instance: nothing optional, the shortest strings, and numbers nearest to 0
    #[arg(long)]
    pub minimal: bool,
    /// Make items that one change has made invalid, and say what each breaks
    #[arg(long)]
    pub invalid: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Output {
    #[arg(long, value_enum, default_value = "edn")]
    pub to: OutputFormat,
    /// Indent hex and comment on each head, or indent JSON
    #[arg(long)]
    pub pretty: bool,
}

pub fn is_named_as_schema(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cddl"))
}

/// Takes the files of a schema out of a list of data files.
pub fn take_schemas(files: &mut Vec<PathBuf>, input: &Input) -> Vec<PathBuf> {
    // With `--from` the name of the data does not matter, and some file has to be the data.
    let is_last_data = input.from.is_some() && files.iter().all(|file| is_named_as_schema(file));
    let candidates = files.len() - usize::from(is_last_data);
    files.extract_if(..candidates, |file| is_named_as_schema(file)).collect()
}

/// Rewrites `cddl SCHEMA... generate [N]` and its kin, which have the schema first.
pub fn from_appendix_f(arguments: Vec<OsString>) -> Vec<OsString> {
    let [program, first, others @ ..] = arguments.as_slice() else { return arguments };
    let (more, rest) = others.split_at(others.iter().take_while(|each| is_named_as_schema(each.as_ref())).count());
    let [verb, rest @ ..] = rest else { return arguments };
    let (command, format) = match verb.to_str() {
        _ if first == "help" || Cli::command().find_subcommand(first).is_some() => return arguments,
        Some("validate") => ("validate", None),
        Some("generate") => ("generate", None),
        Some("json-generate") => ("generate", Some("--to=json")),
        _ => return arguments,
    };
    let has_count =
        command == "generate" && rest.first().is_some_and(|first| !first.to_string_lossy().starts_with('-'));
    let flags: Vec<_> = format.into_iter().chain(has_count.then_some("-n")).map(OsString::from).collect();
    [&[program.clone(), command.into(), first.clone()], more, &flags, rest].concat()
}
