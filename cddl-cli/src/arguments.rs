//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use cddl_core::generate::{ALL, Options};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};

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
        options: CodeOptions,
    },
    /// Check data against a rule
    Validate {
        schema: PathBuf,
        /// Files, or - for standard input
        #[arg(required = true)]
        data: Vec<PathBuf>,
        /// [default: the first rule]
        #[arg(long)]
        rule: Option<String>,
        /// [default: by the extension; cbor for standard input]
        #[arg(long, value_enum)]
        from: Option<InputFormat>,
        #[command(flatten)]
        options: SchemaOptions,
    },
    /// Make valid instances of a rule
    Generate {
        schema: PathBuf,
        /// [default: the first rule]
        #[arg(long)]
        rule: Option<String>,
        /// How many
        #[arg(short = 'n', long, value_name = "N", default_value_t = 1)]
        count: u64,
        /// The same seed gives the same instances [default: a random one]
        #[arg(long)]
        seed: Option<u64>,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        options: SchemaOptions,
    },
    /// Write data in another format
    Convert {
        /// A file, or - for standard input
        data: PathBuf,
        /// [default: by the extension; cbor for standard input]
        #[arg(long, value_enum)]
        from: Option<InputFormat>,
        #[command(flatten)]
        output: Output,
        /// Check the data, and annotate diagnostic notation with the schema's names
        #[arg(long)]
        schema: Option<PathBuf>,
        /// [default: the first rule]
        #[arg(long, requires = "schema")]
        rule: Option<String>,
        #[command(flatten)]
        options: SchemaOptions,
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
        options: CodeOptions,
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
    /// Diagnostic notation, with commas between items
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

#[derive(Args, Clone, Copy)]
pub struct Output {
    #[arg(long, value_enum, default_value = "edn")]
    pub to: OutputFormat,
    /// Indent hex and comment on each head, or indent JSON
    #[arg(long)]
    pub pretty: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the schema")]
pub struct SchemaOptions {
    /// Match by the letter of RFC 8610
    #[arg(long)]
    strict: bool,
    /// Read another dialect: draft-04
    #[arg(long, value_name = "NAME")]
    dialect: Option<String>,
    /// Make the types with these .features match nothing
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    disable_features: Vec<String>,
    /// Look for modules here, and then in CDDL_INCLUDE_PATH
    #[arg(short = 'I', long, value_name = "FOLDER")]
    include_paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct CodeOptions {
    #[command(flatten)]
    schema: SchemaOptions,
    /// Silence these lints, or all
    #[arg(long, value_name = "LINTS", value_delimiter = ',')]
    allow: Vec<String>,
    /// Make these lints errors, or all
    #[arg(long, value_name = "LINTS", value_delimiter = ',')]
    deny: Vec<String>,
    #[command(flatten)]
    types: TypeOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Generating Rust")]
struct TypeOptions {
    /// Generate only what these rules reach
    #[arg(long, value_name = "RULES", value_delimiter = ',')]
    roots: Vec<String>,
    /// Name a type, a field or a variant
    #[arg(long, value_name = "SELECTOR=NAME", value_parser = pair)]
    rename: Vec<(String, String)>,
    /// Add a derive to all types, or to some
    #[arg(long, value_name = "[SELECTOR=]PATH")]
    derive: Vec<String>,
    /// Add an attribute to all types, or to a type, a field or a variant
    #[arg(long, value_name = "[SELECTOR=]#[...]")]
    attribute: Vec<String>,
    /// Use your own type for a rule
    #[arg(long, value_name = "RULE=TYPE", value_parser = pair)]
    replace: Vec<(String, String)>,
    /// Make newtypes of rules that would be aliases
    #[arg(long, value_name = "RULE")]
    newtype: Vec<String>,
    /// Hold a rule, a field or a variant in a Box
    #[arg(long, value_name = "SELECTOR")]
    boxed: Vec<String>,
    /// Mark a type, or with * all of them, as non_exhaustive
    #[arg(long, value_name = "SELECTOR")]
    non_exhaustive: Vec<String>,
    /// Keep the bytes that a rule's values were decoded from
    #[arg(long, value_name = "RULE")]
    keep_bytes: Vec<String>,
    #[arg(long, default_value_t = Options::default().visibility)]
    visibility: String,
    /// The path to the runtime crate
    #[arg(long, value_name = "PATH", default_value_t = Options::default().runtime)]
    runtime: String,
    /// The type for integers that no smaller primitive holds: i128 or i64
    #[arg(long, value_name = "TYPE", default_value_t = Options::default().int)]
    int: String,
    /// Give the types a lifetime, and borrow strings from the input
    #[arg(long)]
    borrow: bool,
    /// Leave out Serialize and Deserialize
    #[arg(long)]
    no_serde: bool,
    /// Let byte strings, integer keys and tags pass through JSON
    #[arg(long)]
    extended_json: bool,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(selector, value)| (selector.into(), value.into()))
        .ok_or("expected two parts with `=` between")
}

/// An attribute may have `=` in it, but only a selector's comes before the `#`.
fn for_some_or_all(text: String) -> (String, String) {
    pair(&text).ok().filter(|_| !text.starts_with('#')).unwrap_or((ALL.into(), text))
}

impl From<SchemaOptions> for Options {
    fn from(given: SchemaOptions) -> Self {
        let from_environment = std::env::var_os("CDDL_INCLUDE_PATH").unwrap_or_default();
        let from_environment = std::env::split_paths(&from_environment).filter(|folder| !folder.as_os_str().is_empty());
        let mut options = Self::default();
        (options.strict, options.dialect, options.disable_features) =
            (given.strict, given.dialect, given.disable_features);
        options.include_paths = given.include_paths.into_iter().chain(from_environment).collect();
        options
    }
}

impl From<CodeOptions> for Options {
    fn from(CodeOptions { schema, allow, deny, types }: CodeOptions) -> Self {
        let mut options = Self::from(schema);
        (options.allow, options.deny, options.roots) = (allow, deny, types.roots);
        (options.rename, options.replace) = (types.rename, types.replace);
        options.derive = types.derive.into_iter().map(for_some_or_all).collect();
        options.attribute = types.attribute.into_iter().map(for_some_or_all).collect();
        (options.newtype, options.boxed) = (types.newtype, types.boxed);
        (options.non_exhaustive, options.keep_bytes) = (types.non_exhaustive, types.keep_bytes);
        (options.visibility, options.runtime, options.int) = (types.visibility, types.runtime, types.int);
        (options.borrow, options.serde, options.extended_json) = (types.borrow, !types.no_serde, types.extended_json);
        options
    }
}

/// Rewrites `cddl SCHEMA generate [N]` and its kin, which have the schema first.
pub fn from_appendix_f(arguments: Vec<OsString>) -> Vec<OsString> {
    let [program, schema, verb, rest @ ..] = arguments.as_slice() else { return arguments };
    let (command, format) = match verb.to_str() {
        _ if schema == "help" || Cli::command().find_subcommand(schema).is_some() => return arguments,
        Some("validate") => ("validate", None),
        Some("generate") => ("generate", None),
        Some("json-generate") => ("generate", Some("--to=json")),
        _ => return arguments,
    };
    let has_count =
        command == "generate" && rest.first().is_some_and(|first| !first.to_string_lossy().starts_with('-'));
    let flags = format.into_iter().chain(has_count.then_some("-n")).map(OsString::from);
    [program.clone(), command.into(), schema.clone()].into_iter().chain(flags).chain(rest.iter().cloned()).collect()
}
