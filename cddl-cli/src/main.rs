//! The `cddl` command checks, formats and compiles CDDL schemas (RFC 8610). It also validates, generates and converts
//! CBOR and JSON data, and is a language server for editors.
//!
//! ```sh
//! echo 'person = { name: tstr, ? age: 0..150 }' >person.cddl
//! cddl check person.cddl                              # Is the schema free of mistakes?
//! cddl generate person.cddl --to json >person.json    # Make an instance of it.
//! cddl validate person.cddl person.json               # Does this data match?
//! cddl convert person.json --to hex                   # Show the same data as CBOR.
//! cddl rust person.cddl --edition 2                   # Print the Rust types.
//! ```
//!
//! `cddl --help` lists the commands, and `cddl COMMAND --help` gives the flags of one.

mod arguments;
mod constants;
mod data;
mod detect;
mod flags;
mod instances;
mod json_layout;
mod lsp;
mod outcome;
mod output;
mod rust_file;
mod schemas;
mod sequence;
mod target;
mod text_style;
mod validate;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Cli, Command, take_schemas};
use outcome::{Outcome, unusable};
use target::Target;

const NO_DATA: &str =
    "no data is given, since a file that ends in .cddl is part of the schema; if it is data, give --from";

fn main() -> ExitCode {
    let words = flags::keep_files_from_flags(std::env::args_os().collect());
    let command = Cli::parse_from(arguments::from_appendix_f(words)).command;
    outcome::exit_code(run(command))
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Check { schemas, message_format, options } => schemas::check(&schemas, message_format, &options.0),
        Command::Validate { schema, mut data, more_schemas, rule, input, json, options } => {
            let schemas = [vec![schema], take_schemas(&mut data, &input), more_schemas].concat();
            if data.is_empty() {
                return Err(unusable(NO_DATA));
            }
            target::with_rule(&schemas, rule.as_deref(), json, &options.0, |target| {
                constants::with_reader(&input, Some(target.schema), &options.0, |reader| {
                    validate::validate(target, &data, reader)
                })
            })
        }
        Command::Generate { schemas, rule, wanted, output, json, options } => {
            target::with_rule(&schemas, rule.as_deref(), json, &options.0, |target| {
                instances::generate(target, wanted, output)
            })
        }
        Command::Convert { mut data, input, output, mut schemas, rule, json, options } => {
            schemas.extend(take_schemas(&mut data, &input));
            let [data] = data.as_slice() else {
                return Err(unusable(if data.is_empty() { NO_DATA } else { "`convert` takes one file of data" }));
            };
            let convert = |target: Option<Target<'_>>| {
                constants::with_reader(&input, target.map(|target| target.schema), &options.0, |reader| {
                    instances::convert(data, reader, output, json, target)
                })
            };
            match (schemas.is_empty(), &rule) {
                (true, Some(_)) => Err(unusable("--rule needs --schema")),
                (true, None) => convert(None),
                (false, _) => {
                    target::with_rule(&schemas, rule.as_deref(), json, &options.0, |target| convert(Some(target)))
                }
            }
        }
        Command::Rust { schemas, output, check, options } => {
            schemas::rust(&schemas, output.as_deref(), check, &options.0)
        }
        Command::Fmt { files, check } => schemas::format(&files, check),
        Command::Upgrade { old } => schemas::upgrade(&old),
        Command::Lsp { schemas, options, .. } => lsp::serve(&schemas, options.0),
        Command::Completions { shell } => {
            // The generator panics if it cannot write, as to a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "cddl", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
    }
}
